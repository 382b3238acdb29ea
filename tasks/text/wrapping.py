"""Joining the lines of hard-wrapped text."""

import re
from collections.abc import Iterable, Iterator

from jogak.tasks.text.lookahead import Lookahead

_LONGEST = 200  # characters of a word or of white space that are looked at
_SPACE_OR_HYPHEN = re.compile(r"[\s\-\u2010\xad]")
_NOT_SPACE = re.compile(r"\S")
_NOT_IN_WORD = re.compile(r"[^A-Za-z'’-]")
_LAST_WORD = re.compile(r"[A-Za-z'’-]*\Z")
# A hard break is two spaces before a line end; an ideographic space after one indents a paragraph.
_WRAP = re.compile(r"(?![^\n]*  \n)[ \t]*\n[ \t]*")
_UNSPACED = re.compile("[\u3001-\u30ff\u3400-\u9fff\uff01-\uff9f\U00020000-\U000323af]")
_HANGUL = re.compile("[\u1100-\u11ff\uac00-\ud7a3]")


def join_lines(chunks: Iterable[str]) -> Iterator[str]:
    """The text with each single line end taken out. A blank line still ends a paragraph."""
    source, recent = Lookahead(chunks), ""
    while True:
        for text in source.take_until(_SPACE_OR_HYPHEN):
            recent = (recent + text[-_LONGEST:])[-_LONGEST:]
            yield text
        if not source.at(0):
            return
        hyphen = "" if source.at(0).isspace() else source.take(1)
        gap = source.take(source.find(_NOT_SPACE, 0, _LONGEST))
        text = hyphen + gap
        if _WRAP.fullmatch(gap) and source.at(0) and recent.strip():
            text = _mended(recent, hyphen, source) if hyphen else _space(recent[-1], source.at(0))
        recent = (recent + text)[-_LONGEST:]
        yield text


def _space(before: str, after: str) -> str:
    """Chinese and Japanese write none, even beside a Latin word or a number."""
    if _HANGUL.search(before + after):
        return " "
    return "" if _UNSPACED.search(before + after) else " "


def _mended(before: str, hyphen: str, source: Lookahead) -> str:
    """What stands for a hyphen and the line end after it."""
    if hyphen == "\xad":
        return ""
    if before[-1].isspace():
        return hyphen + " "  # a dash
    found = _LAST_WORD.search(before[-40:])
    first, second = found[0] if found else "", source.peek(0, source.find(_NOT_IN_WORD, 0, 40))
    return "" if _is_one_word(first, second) else hyphen


def _is_one_word(first: str, second: str) -> bool:
    if not (first[-1:].islower() and second[:1].islower()):
        return False
    from jogak.tasks.text.en.lexicon import is_listed

    # Only the parts beside the line end matter: mother-in-law, twenty-sev-en.
    first, second = first.rpartition("-")[2].lower(), re.split("[-'’]", second)[0]
    return is_listed(first + second) or not (is_listed(first) and is_listed(second))
