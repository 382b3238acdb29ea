"""The paragraphs of a book in HTML, XHTML or DAISY's DTBook."""

import codecs
import contextlib
import html
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from jogak.storage.formats import writing
from jogak.storage.formats.text_files import decode_text, is_plainly_unicode, tidy

# html.parser takes quadratic time over unclosed tags in the Python releases that many people have.
_TOKEN = re.compile(
    r"<!--.*?(?:-->|\Z)|<(script|style)\b[^<>]*+(?<!/)>.*?(?:</\1\s*+>|\Z)|<[!?][^<>]*+>"
    r"""|<(?P<end>/?)(?P<tag>[A-Za-z][\w:.-]*+)(?P<rest>(?:="[^"<]*+"|='[^'<]*+'|[^<>])*+)>"""
    r"|(?P<text><?[^<]*+)",
    re.DOTALL | re.IGNORECASE,
)
_ATTRIBUTE = re.compile(r"""([\w:.-]++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|(\S++)))?""")
_CHARSET = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
# Pages name the standard, and are written in Microsoft's extension of it.
_SUPERSETS = {
    "iso8859-1": "cp1252", "ascii": "cp1252", "euc_kr": "cp949", "shift_jis": "cp932",
    "gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950",
}  # fmt: skip
_BLOCK = re.compile(
    r"p|div|h[1-6d]|li|d[dlt]|t[dhr]|[ou]l|table|blockquote|section|article|aside|header|footer|pre"
    r"|(?:fig)?caption|figure|hr|body|center|address|main|level\d?|doc(?:title|author)|note|prodnote"
    r"|sidebar|line|byline|bridgehead"
)
_VOID = re.compile(r"br|hr|img|meta|link|input|col|area|base|wbr|source|track|embed|param")
_UNREAD_TAG = re.compile(
    r"title|nav|r[tp]|rtc|svg|math|noscript|template|button|select|del|pagenum|(?:note|anno)ref"
)
_UNREAD_KIND = re.compile(
    r"(?i)(?<!\S)(?:page-(?:normal|front|special)|(?:doc-)?page-?(?:num(?:ber)?|no|break)"
    r"|(?:doc-|foot)?note-?ref|fnanchor|linenum|pg-boilerplate|mw-editsection)(?!\S)"
)
_NOTE_NUMBER = re.compile(r"\s*+(?:[\[(]?[\d*†‡]{1,3}[\])]?|[\[\]])\s*+")
_MAX_DEPTH = 500


class Piece(NamedTuple):
    text: str  # a line end parts two paragraphs
    depth: int  # the elements that are open
    id: str = ""  # of an element that starts here


def decode_markup(data: bytes, name: str) -> str:
    """Bytes that are Unicode are taken so, since editors keep a declaration that they outdate."""
    declared = _CHARSET.search(data[:4096])
    if declared and not is_plainly_unicode(data):
        with contextlib.suppress(LookupError, UnicodeError):
            encoding = codecs.lookup(declared[1].decode()).name
            if not encoding.startswith("utf"):
                return tidy(data.decode(_SUPERSETS.get(encoding, encoding)))
    return decode_text(data, name)


def tags(content: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Each tag's name, after a slash if it closes, and its attributes."""
    for token in _TOKEN.finditer(content):
        if token["tag"]:
            yield token["end"] + _name(token), _attributes(token)


def parse_markup(content: str) -> list[str]:
    return paragraphs_of(list(pieces(content)))


def paragraphs_of(found: list[Piece]) -> list[str]:
    blocks = "".join(piece.text for piece in found).split("\n")
    lines = (tidy(writing.joined(block.split("\r"))) for block in blocks)
    return [line for line in lines if any(map(str.isalnum, line))]


def pieces(content: str) -> Iterator[Piece]:
    """The text that a reader would read aloud, with the places that links can point to."""
    stack: list[str] = []
    opened: Counter[str] = Counter()
    unread: int | None = None  # the depth of the element that is passed over
    for token in _TOKEN.finditer(content):
        if text := token["text"]:
            is_mark = (opened["sup"] or stack[-1:] == ["a#"]) and _NOTE_NUMBER.fullmatch(text)
            if unread is None and not is_mark:
                text = text.replace("\n\n", "\0") if opened["pre"] else text
                text = html.unescape(text).replace("\n", "\r").replace("\0", "\n")
                yield Piece(text, len(stack))
        if not token["tag"]:
            continue
        tag, attributes = _name(token), _attributes(token)
        if tag == "a" and ("#" in attributes.get("href", "") or (token["end"] and opened["a#"])):
            tag = "a#"
        # HTML lets these go unclosed.
        ended = tag if token["end"] else {"rb": "rt"}.get(tag, "")
        if not token["end"] and tag in ("p", "li", "rt", "rp") and stack[-1:] == [tag]:
            ended = tag
        while opened[ended]:
            opened[last := stack.pop()] -= 1
            if last == ended:
                break
        if unread is not None and len(stack) <= unread:
            unread = None
        is_empty = token["end"] or token["rest"].endswith("/") or _VOID.fullmatch(tag)
        if not is_empty and len(stack) < _MAX_DEPTH:
            if unread is None and _is_unread(tag, attributes):
                unread = len(stack)
            stack.append(tag)
            opened[tag] += 1
        gap = "\n" if _BLOCK.fullmatch(tag) else "\r" if tag == "br" else ""
        yield Piece(gap, len(stack), attributes.get("id", ""))


def _name(token: re.Match[str]) -> str:
    return token["tag"].lower().rpartition(":")[2]


def _attributes(token: re.Match[str]) -> dict[str, str]:
    found = _ATTRIBUTE.findall(token["rest"])
    return {name.lower(): html.unescape("".join(values)) for name, *values in found}


def _is_unread(tag: str, attributes: dict[str, str]) -> bool:
    kinds = " ".join(attributes.get(name, "") for name in ("class", "epub:type", "role"))
    is_hidden = "hidden" in attributes or "display:none" in attributes.get("style", "").replace(
        " ", ""
    )
    return is_hidden or bool(_UNREAD_TAG.fullmatch(tag) or _UNREAD_KIND.search(kinds))
