"""The markup inside a paragraph: text passes at once, and markup is held until it closes."""

import re
from collections.abc import Callable, Iterator

from jogak.tasks.text.lookahead import Lookahead
from jogak.tasks.text.markdown.marks import (
    BREAK,
    emphasis_sides,
    is_ascii_word,
    is_unfinished,
    may_span_lines,
)

LONGEST_MARKUP = 2000  # characters; what has not closed by then is text
LONGEST_HIDDEN = 20_000  # the same for a comment, a script or a style sheet
LINE_END = re.compile("\n")

_MOST_LINES = 12
_FREE_TRIES = 6  # after these a piece grows by a quarter each time, which keeps the cost linear
_MARK = re.compile(r"[*_~`\[!<&$\\|\n]")
_PLACE_TO_STOP = re.compile(r"[*_~`>)\];$.!?。！？，、\s]")
_GOES_ON = frozenset("*_~`$()[]")
_NOT_IN_ENTITY = re.compile(r"[^#0-9A-Za-z]")
_NOT_BASE64 = re.compile(r"[^0-9A-Za-z+/=]")
_QUOTED_LINE = re.compile(r"\n[ \t]*>[ \t>]*")
# What any markup has, so that other text need not load the parser.
_HAS_MARKUP = re.compile(
    r"([*_~`]).*\1|\][(\[]|\[\^|<[/!A-Za-z].*>|&#?\w+;|\\[!-/:-@\[-`{-~\n]|\$.*\$(?!\d)", re.DOTALL
)
_HIDDEN = {"<!--": "-->", "<script": "</script>", "<style": "</style>"}
_DISPLAYED = {"$$": "$$", "\\[": "\\]"} | {
    f"\\begin{{{name}}}": f"\\end{{{name}}}"
    for name in ("equation", "equation*", "align", "align*", "aligned")
}
_END_OR_SIGN = re.compile(r"[\n\\^=]")
_FORMULA = re.compile(r"\s*\n|[^\n]*[\\^=]")


def read_inline(
    source: Lookahead, continues: Callable[[int], bool], *, wrapped: bool
) -> Iterator[str]:
    """The text up to a line end or a bar. `continues` says if a later line is in the paragraph."""
    hidden_lines = 0
    while True:
        yield from source.take_until(_MARK)
        if source.at(0) in ("", "\n", "|"):
            yield "" if wrapped else "\n" * hidden_lines
            return
        if source.starts_with("\\\n"):
            source.take(1)
            yield BREAK
        elif length := _literal_length(source):
            yield source.take(length)
        else:
            length, shown = _enclosed(source) or _piece(source, continues, wrapped)
            hidden_lines += source.take(length).count("\n") - shown.count("\n")
            yield shown


def _literal_length(source: Lookahead) -> int:
    """How many characters plainly open nothing."""
    mark, before = source.at(0), source.before[-1:]
    match mark:
        case "*" | "_" | "~":
            length = source.find(re.compile(f"[^{mark}]"), 0, LONGEST_MARKUP)
            opens, _ = emphasis_sides(before, mark * length, source.at(length))
            return 0 if opens else length
        case "!":
            opens = source.at(1) == "["
        case "<":
            opens = source.at(1) in ("/", "!") or is_ascii_word(source.at(1))
        case "&":
            opens = source.at(source.find(_NOT_IN_ENTITY, 1, 40)) == ";"
        case "$":
            opens = not is_ascii_word(before) or source.at(1) in ("$", "\\")
        case _:
            opens = True
    return 0 if opens else 1


def _enclosed(source: Lookahead) -> tuple[int, str] | None:
    """The length and text of a comment or a displayed formula, whose lines are not Markdown."""
    for opener, closer in _HIDDEN.items():
        if source.starts_with(opener) and (end := _end(source, opener, closer, LONGEST_HIDDEN)):
            return end, ""
    for opener, closer in _DISPLAYED.items():
        if not source.starts_with(opener):
            continue
        if opener == closer and (end := _end(source, opener, closer, LONGEST_MARKUP, "\n")):
            return end, _parse(source, end)[0]
        start = len(opener)
        rest = source.peek(start, source.find(_END_OR_SIGN, start, LONGEST_MARKUP) + 1)
        if _FORMULA.match(rest) and (end := _end(source, opener, closer, LONGEST_MARKUP, "\n\n")):
            from jogak.tasks.text.markdown.maths import read_maths

            formula = _QUOTED_LINE.sub("\n", source.peek(start, end - len(closer)))
            edge = BREAK * ("\n" in formula)
            return end, edge + read_maths(formula) + edge
    return None


def _end(source: Lookahead, opener: str, closer: str, limit: int, *stops: str) -> int:
    """The offset after the closer, or 0 if a stop or the limit comes first."""
    either = re.compile("|".join(map(re.escape, (closer, *stops))))
    found = source.find(either, len(opener), limit, width=len(closer))
    return found + len(closer) if source.starts_with(closer, found) else 0


def _piece(source: Lookahead, continues: Callable[[int], bool], wrapped: bool) -> tuple[int, str]:
    """The length and text of the shortest stretch that leaves no markup open."""
    end = tries = lines = 0
    limit = LONGEST_MARKUP
    while True:
        least = end + 1 + (end // 4 if tries >= _FREE_TRIES else 0)
        end = _next_place(source, end + (source.at(end) == "\n"), least, limit)
        if end == limit == LONGEST_MARKUP and ";base64," in source.peek(0, end):
            limit += source.find(_NOT_BASE64, end, 1 << 24)  # an image inside its own link
            continue
        after = source.at(end)
        shown, unparsed = _parse(source, end)
        tries, lines = tries + 1, lines + (after == "\n")
        if not after or end >= limit or not is_unfinished(unparsed):
            return end, shown
        if after == "\n" and not (
            lines < _MOST_LINES and (wrapped or may_span_lines(unparsed)) and continues(end + 1)
        ):
            return end, shown


def _parse(source: Lookahead, end: int) -> tuple[str, str]:
    text, after = _QUOTED_LINE.sub("\n", source.peek(0, end)), source.at(end)
    if not _HAS_MARKUP.search(text + after):
        return text, text
    from jogak.tasks.text.markdown.parser import parse_inline

    return parse_inline(source.before, text, after)


def _next_place(source: Lookahead, start: int, least: int, limit: int) -> int:
    """The next line end, or a place from `least` on where markup may just have closed."""
    while True:
        found = source.find(_PLACE_TO_STOP, start, limit)
        if found >= limit or source.at(found) in ("", "\n"):
            return found
        start = found + 1
        if start >= least and source.at(start) not in _GOES_ON:
            return start
