"""Text in the recordings' file names."""

import re
from collections.abc import Sequence

from jogak.storage.formats import writing

_GAP = r"[-_. ]"
_MANY = 20  # names that all start with the same words do so by design


def may_be_text(stem: str) -> bool:
    return writing.has_cjk(stem) or bool(
        re.search(r"(?i)[a-z][_ ][a-z]+(?:[_ ]|$)|^[a-z']{3,}$", stem)
    )


def texts_in_names(stems: Sequence[str]) -> list[str]:
    """Each name without what only labels it: a shared prefix, a serial number, a take's number."""
    stems = [re.sub(r"(?i)\s*\(\d+\)$|(?<=.)[-_ ]+(?:re)?take ?\d+$", "", stem) for stem in stems]
    script = writing.CJK if any(map(writing.has_cjk, stems)) else writing.ALPHABETIC
    first, last = min(stems, default=""), max(stems, default="")
    prefixes = (first[: gap.end()] for gap in re.finditer(_GAP, first))
    shared = [p for p in prefixes if last.startswith(p) and _is_label(p, stems, script)]
    prefix = shared[-1] if shared else ""
    stems = [stem.removeprefix(prefix) for stem in stems]
    # Where only some names have a number, it is part of their text unless it is zero-padded.
    for serial in (rf"^[A-Za-z]*\d+{_GAP}+(?=.)", r"(?<=.)[-_]\d+$"):
        everywhere = all(re.search(serial, stem) for stem in stems if script.unit.search(stem))
        pattern = serial if everywhere else serial.replace(r"\d+", r"0\d+")
        stems = [re.sub(pattern, "", stem) for stem in stems]
    return [" ".join(stem.replace("_", " ").split()) for stem in stems]


def _is_label(prefix: str, stems: Sequence[str], script: writing.Script) -> bool:
    """Whether what all the names start with is no part of their text."""
    if script is writing.CJK:
        return len(stems) >= _MANY or prefix.isascii()
    rests = "".join(stem.removeprefix(prefix) for stem in stems)
    between_words = next((gap for gap in " _-" if gap in rests), " ")
    return prefix[-1] != between_words and (between_words in rests or len(stems) >= _MANY)
