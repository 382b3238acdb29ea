"""Numbers, signs and abbreviations, written out as words."""

import re

from jogak.tasks.text.en.abbreviations import expand_abbreviations
from jogak.tasks.text.en.wording import WORDING

# The stop in notes.txt, os.path or .env. One that merely lacks its space has a capital after it.
_DOT = re.compile(r"(?:(?<=[A-Za-z]{2})|(?<![^\s(]))\.(?=[a-z]{2})|(?<=\b[a-z])\.(?=[a-z]{3})")
_PATH = re.compile(r"(?<![^\s(])[~.]{0,2}(?:/[\w.-]+)+/?")
_SPACES = re.compile("  +")


def spell(text: str) -> str:
    words = WORDING.write_out(expand_abbreviations(text))
    if "/" in words:
        words = _PATH.sub(lambda path: path[0].replace("/", " slash "), words)
    return _SPACES.sub(" ", _DOT.sub(" dot ", words))
