"""What HTML tags do to the text around them."""

import html
import re

from jogak.tasks.text.markdown.marks import BREAK

_BLOCKS = {
    "address", "article", "aside", "blockquote", "body", "br", "caption", "center", "dd", "details",
    "div", "dl", "dt", "figcaption", "figure", "footer", "h1", "h2", "h3", "h4", "h5", "h6", "head",
    "header", "hr", "html", "li", "main", "nav", "ol", "p", "pre", "section", "summary", "table",
    "tbody", "tfoot", "thead", "think", "title", "tr", "ul",
}  # fmt: skip
_INLINE = {
    "a", "abbr", "b", "big", "cite", "code", "del", "em", "font", "i", "img", "ins", "kbd", "mark",
    "q", "rb", "rp", "rt", "ruby", "s", "samp", "small", "span", "speak", "strike", "strong", "sub",
    "sup", "td", "th", "tt", "u", "var", "wbr",
}  # fmt: skip
_NAMES = _BLOCKS | _INLINE
_RAISED_OR_LOWERED = ("sup", "sub", "rt", "rp")
_START = re.compile(
    r"<(?:!--|!DOCTYPE|!doctype|(?P<closing>/?)(?P<name>[A-Za-z][A-Za-z0-9:-]*+)"
    r"(?:\s*+(?P<empty>/)>|\s*+(?P<bare>>)|\s++(?:open>|(?:[a-z]++\s++){0,2}[\w:-]++\s*+=)))"
)
_ALT = re.compile(r"""\salt\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))""", re.IGNORECASE)
_BASE = re.compile(r"(?:[\d)]|(?<![A-Za-z])[A-Za-z]{1,2}|[α-ω]|미터|メートル|米)\Z")
_ORDINAL = ("st", "nd", "rd", "th")


def is_tag(text: str, start: int) -> bool:
    """As against `List<String>`, `<Enter>` and `a<b and c>d`."""
    found = _START.match(text, start)
    if not found or not found["bare"] or found["closing"]:
        return bool(found)
    name = found["name"]
    return name in _NAMES or (len(name) > 1 and name.isupper() and name.lower() in _NAMES)


class Page:
    """Gathers text, with what the tags among it do."""

    def __init__(self, before: str) -> None:
        self._parts = [before]
        self._open: tuple[str, int] | None = None  # a tag that changes its content, and its place
        self._edges: list[int] = []

    def add(self, text: str) -> None:
        self._parts.append(text)

    def separate(self) -> None:
        """A number that ends here does not run into the next, as in `~~100~~80`."""
        self._edges.append(len(self._parts))
        self.add("")

    def add_tag(self, tag: str) -> None:
        found = _START.match(tag)
        if not found or not found["name"]:
            return
        name = found["name"].lower()
        if name in _BLOCKS:
            self.add(BREAK)
        elif name in ("td", "th") and found["closing"]:
            self.add(", ")
        elif name == "img" and (alt := _ALT.search(tag)):
            self.add(html.unescape(alt[alt.lastindex or 0]))
        elif name in ("s", "del", "strike", "ins", "td", "th"):
            self.separate()
        elif name in _RAISED_OR_LOWERED and not found["closing"]:
            self._open = name, len(self._parts)
        elif self._open and name in (self._open[0], "ruby"):
            self._close(*self._open)

    @property
    def unclosed(self) -> str:
        return f"<{self._open[0]}>" if self._open else ""

    def finish(self, after: str) -> str:
        parts = [*self._parts, after]
        for edge in self._edges:
            left = "".join(parts[max(edge - 4, 0) : edge])
            right = "".join(parts[edge : edge + 5])[:1]
            if left[-1:].isdigit() and (right.isdigit() or right == " "):
                parts[edge] = "," if right == " " else ", "
        return "".join(parts[1:-1])

    def _close(self, name: str, start: int) -> None:
        before = "".join(self._parts[max(start - 4, 0) : start])[-8:]
        content = "".join(self._parts[start:])
        self._parts[start:] = [""] * (len(self._parts) - start)
        self._open = None
        if name == "sup":
            self.add(_raised(before, content.strip()))
        elif name == "sub":
            self.add(f" {content}" if before[-1:].isdigit() else content)


def _raised(before: str, content: str) -> str:
    if content in _ORDINAL or not any(map(str.isalnum, content)) or content.startswith("["):
        return content
    if not _BASE.search(before) or content == "TM" or content.endswith("+"):
        return f" ({content})"  # a note's number, or an ion's charge
    if content in ("2", "3") and before[-1].isalpha():
        return "²" if content == "2" else "³"
    return f"^{content}" if re.fullmatch(r"\d+|\w", content) else f"^({content})".replace("-", "−")
