"""Telling SSML from other text by its first characters."""

import re
from collections.abc import Iterable

from jogak.tasks.text.lookahead import Lookahead

_FARTHEST = 100_000  # characters of white space and comments before the root
_VISIBLE = re.compile(r"[^\s\ufeff]")
_COMMENT_END = re.compile("-->")
_NOT_IN_NAME = re.compile(r"[^A-Za-z0-9_:.?!-]")
_ROOT = re.compile(r"(?:[\w.-]+:)?speak|\?xml.*", re.IGNORECASE)


def looks_like_ssml(chunks: Iterable[str]) -> bool:
    """Whether a text starts with `<speak`, or with what only XML has. No more of it is read."""
    source = Lookahead(chunks)
    start = source.find(_VISIBLE, 0, _FARTHEST)
    while source.starts_with("<!--", start):  # Markdown may start with a comment too
        end = source.find(_COMMENT_END, start, _FARTHEST, width=3)
        start = source.find(_VISIBLE, end + 3, _FARTHEST)
    if source.at(start) != "<":
        return False
    end = source.find(_NOT_IN_NAME, start + 1, start + 100)
    name = source.peek(start + 1, end)
    if name.upper() == "!DOCTYPE":
        return source.peek(end, end + 5).lower() != " html"
    return bool(_ROOT.fullmatch(name))
