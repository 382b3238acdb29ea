"""Markdown's blocks, told by how each line starts.

markdown-it needs a whole document to find blocks, and a stream cannot wait for that. It would also
take an indented paragraph for code, and `2024. 3. 5.` for three lists.
"""

import re
import sys
from collections.abc import Iterable, Iterator

from jogak.tasks.text.lookahead import Lookahead
from jogak.tasks.text.markdown.inline import LINE_END, LONGEST_MARKUP, read_inline
from jogak.tasks.text.markdown.marks import BREAK

_NOT_A_MARKER = re.compile(r"[^ \t\ufeff>#*+\-_=~`|:.)\[\]xX0-9•]")
_QUOTE = r">(?=[ \t>*#`\[\n]|[^\W\d_]|\Z)"
_QUOTES = re.compile(rf"(?:[ \t\ufeff]*+{_QUOTE})*+[ \t\ufeff]*")
_ITEM = re.compile(r"(?:[-+*•]|(?P<number>[0-9]{1,2}[.)]))[ \t]+(?:\[[ xX]\][ \t]+)?")
_HEADING = re.compile(r"#{1,6}[ \t]+(?=\S)|#{2,6}(?=[^\W\d_]|\s*\Z)")
_HEADING_END = re.compile(r"[ \t]#+\Z")
_RULE = re.compile(r"(?:([-*_])(?:[ \t]*+\1){2,}+|={3,}+|~{5,}+)\s*+\Z")
_FENCE = re.compile(r"(`{3,}+|~{3,}+)[ \t]*+(?:([A-Za-z{][!-_a-~]*+)(?:[ \t]++[\w-]*+[={].*)?)?")
_TABLE_RULE = re.compile(r"(?=.*\|)\|?(?:[ \t]*+:?-++:?[ \t]*+(?:\||\Z))++")
_END_OR_STOP = re.compile(r"[\n.!?。！？]")
_LONGEST_HEADER = 200
_CELL_EDGE = re.compile(r"(?<!\\)\|")
_LABEL_END = re.compile(r"[\]\n]")
_ALERT = re.compile(r"\[!([A-Za-z]+)\]")
_DEFINITION = re.compile(
    r"\[[^\]]+\]:[ \t]*(?:<?(?:[a-z]+://|mailto:|data:|www\.|\.{0,2}/|#(?!\d))\S*"
    r"|<>|[\w/-]+\.[a-z]{2,4})(?:[ \t]+[\"'(].*[\"')])?"
)


def read_markdown(chunks: Iterable[str], *, wrapped: bool = False) -> Iterator[str]:
    """The text without its markup, as early as is safe, and the same however it is chunked.

    `BREAK` is added at the edges of blocks. In `wrapped` text any markup may run on to the next
    line. Otherwise only bold and HTML tags do, and the number of lines is kept.
    """
    return _Blocks(Lookahead(chunks), wrapped).read()


def read_lines(lines: list[str]) -> list[str]:
    """One line out for each line in."""
    text = "\n".join(line.rstrip("\r").replace("\r", BREAK) for line in lines)
    return [line.strip(BREAK) for line in "".join(read_markdown([text])).split("\n")]


class _Blocks:
    def __init__(self, source: Lookahead, wrapped: bool) -> None:
        self._source, self._wrapped = source, wrapped
        self._fence = ""  # that opened the code now being read
        self._is_maths = self._in_table = False
        self._depth = 0  # of quotation

    def read(self) -> Iterator[str]:
        source = self._source
        while source.at(0):
            yield from self._code() if self._fence else self._line()
            yield source.take(1)

    def _line(self) -> Iterator[str]:
        source = self._source
        head = self._head(0)
        quotes = _quotes(head)
        depth, start = quotes.count(">"), len(quotes)
        if depth > self._depth:
            yield BREAK
        self._depth = depth
        numbers = ""
        while not _RULE.match(head, start) and (item := _ITEM.match(head, start)):
            numbers += f"{item['number']} " if item["number"] else ""
            start = item.end() + len(_quotes(head[item.end() :]))
        if start > len(quotes):
            yield BREAK + numbers
        if start > len(quotes) or depth:
            source.take(start)
            head, start = head[start:], 0
        shown = self._whole_line(head[start:], start)
        if shown is not None:
            source.take(len(self._rest(0)))
            yield BREAK + shown + BREAK
            return
        if source.at(start) == "[":
            yield self._label(start)
        is_header = None
        while True:
            yield from read_inline(source, self._continues, wrapped=self._wrapped)
            if source.at(0) != "|":
                return
            is_header = self._is_header() if is_header is None else is_header
            yield source.take(1).replace("|", "," if is_header else "|")

    def _whole_line(self, head: str, start: int) -> str | None:
        """What a line shows if it is a block by itself. Only such a line is waited for."""
        was_in_table, self._in_table = self._in_table, False
        if _RULE.match(head):
            return ""
        if heading := _HEADING.match(head):
            return _inline(_HEADING_END.sub("", self._rest(start + heading.end()).rstrip()))
        if head.startswith(("```", "~~~")) and (
            fence := _FENCE.fullmatch(self._rest(start).rstrip())
        ):
            self._fence, self._is_maths = fence[1], fence[2] == "math"
            return ""
        if _TABLE_RULE.fullmatch(head.rstrip()):
            self._in_table = True
            return ""
        if head.startswith("[") and self._is_definition(start):
            return ""
        if was_in_table or head.startswith("|"):
            line = self._rest(start)
            if "|" in line and (was_in_table or self._is_first_row(line, start)):
                self._in_table = was_in_table
                return _row(line)
        return None

    def _is_first_row(self, line: str, start: int) -> bool:
        """As against `|x| = 3`."""
        if line.startswith("| "):
            return line.count("|") > 1
        return line.rstrip().endswith("|") and self._is_table_rule(start + len(line) + 1)

    def _is_header(self) -> bool:
        """Whether a line with a bar in the middle heads a table. A sentence is not kept waiting."""
        end = self._source.find(_END_OR_STOP, 0, _LONGEST_HEADER)
        return self._source.at(end) == "\n" and self._is_table_rule(end + 1)

    def _is_table_rule(self, start: int) -> bool:
        return bool(_TABLE_RULE.fullmatch(self._head(start).lstrip(" \t>").rstrip()))

    def _is_definition(self, start: int) -> bool:
        end = self._source.find(_LABEL_END, start, start + 100)
        if not self._source.starts_with("]:", end) or self._source.at(start + 1) == "^":
            return False
        return bool(_DEFINITION.fullmatch(self._rest(start).rstrip()))

    def _label(self, start: int) -> str:
        """Take a footnote's `[^1]:` or an alert's `[!NOTE]` off the line, if it has one."""
        source = self._source
        end = source.find(_LABEL_END, start, start + 100)
        if source.at(start + 1) == "^" and source.starts_with("]:", end):
            source.take(end + 2)
            return BREAK
        if alert := _ALERT.fullmatch(source.peek(start, end + 1)):
            source.take(end + 1)
            return alert[1].capitalize() + BREAK
        return ""

    def _code(self) -> Iterator[str]:
        head = self._head(0)
        if self._depth:
            self._source.take(len(_quotes(head)))
        bare = head.lstrip(" \t>").rstrip()
        if bare.startswith(self._fence) and not bare.strip(self._fence[0]):
            self._source.take(len(self._rest(0)))
            self._fence = ""
        elif self._is_maths:
            yield _inline(f"\\( {self._source.take(len(self._rest(0)))}\\)")
        yield from self._source.take_until(LINE_END)
        yield BREAK

    def _continues(self, start: int) -> bool:
        """Whether the line at this offset goes on with the paragraph."""
        head = self._head(start)
        head = head[len(_quotes(head)) :]
        starts_block = any(marker.match(head) for marker in (_ITEM, _HEADING, _RULE))
        return bool(head.strip()) and not (starts_block or head.startswith(("|", "```", "~~~")))

    def _head(self, start: int) -> str:
        """What may be markers, and the character after: all of a line that has nothing else."""
        end = self._source.find(_NOT_A_MARKER, start, start + LONGEST_MARKUP)
        head = self._source.peek(start, end + 1)
        return head + "…" if end == start + LONGEST_MARKUP else head

    def _rest(self, start: int) -> str:
        return self._source.peek(start, self._source.find(LINE_END, start, sys.maxsize // 2))


def _quotes(head: str) -> str:
    found = _QUOTES.match(head)
    return found[0] if found else ""


def _inline(text: str) -> str:
    source, parts = Lookahead([text]), []
    while source.at(0):
        parts += [*read_inline(source, lambda _: False, wrapped=False), source.take(1)]
    return "".join(parts)


def _row(line: str) -> str:
    """The cells that hold something, with a pause between them."""
    cells = [_inline(cell.replace("\\|", "|")).strip() for cell in _CELL_EDGE.split(line)]
    cells = [cell for cell in cells if cell.strip("-–—")]
    parted = [cell if cell[-1] in ".,!?:;。，、！？：；" else cell + "," for cell in cells[:-1]]
    return " ".join(parted + cells[-1:])
