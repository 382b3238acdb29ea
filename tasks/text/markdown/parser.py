"""Inline Markdown through markdown-it, with rules for maths, footnotes and later definitions."""

import re
from collections.abc import Iterator
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.parser_inline import ParserInline
from markdown_it.rules_inline import StateInline, html_inline
from markdown_it.rules_inline.state_inline import Scanned
from markdown_it.token import Token
from markdown_it.utils import EnvType

from jogak.tasks.text.markdown import tags
from jogak.tasks.text.markdown.marks import BREAK, CJK, emphasis_sides, is_ascii_word
from jogak.tasks.text.markdown.maths import read_maths

_PARSED = "\ufffc"  # stands for finished markup among what is left unparsed
_MATHS = re.compile(
    r"\$\$(?P<shown>[^$]++)\$\$|\\\((?P<round>(?:(?!\\[()]).)++)\\\)"
    r"|\\\[(?P<square>(?:(?!\\[\[\]]).)++)\\\]|\$(?P<dollar>(?:[^$\\]|\\.)++)\$",
    re.DOTALL,
)
_PROSE = re.compile(rf"[{CJK}]|[A-Za-z]{{3}},?\s+\w|\s(?:and|or|to)\s|[.!?]\s")
_NOTATION = re.compile(r"[\\^_=]|\A\s*[A-Za-z]\s*\Z")
_CONDITION = re.compile(r"(?=.*[=<>^])[^\W\d][^。，.!?]*")  # $x>0且y>0$
_FOOTNOTE = re.compile(r"\[\^(?:\d{1,3}|[^\W\d][\w-]{0,40})\]")
# Its definition comes later, if at all. `[공지][필독]`, `[1][2]` and `[INFO][MAIN]` are not links.
_REFERENCE = re.compile(r"\[([^\[\]]++)\]\[(?:\d{1,2}|[A-Za-z]?[a-z][A-Za-z0-9 ._-]*+)?\](?!\()")
_TARGET = re.compile(r"[/#]|\.[A-Za-z]|\A(?:[A-Za-z][!-~]*)?\Z")


def parse_inline(before: str, text: str, after: str) -> tuple[str, str]:
    """What a stretch shows, and what of it was not taken as markup. Its neighbours are given."""
    env = {"before": before, "after": after}
    tokens = list(_flattened(_markdown().inline.parse(text, _markdown(), env, [])))
    page = tags.Page(before)
    unparsed = []
    for token in tokens:
        if token.type == "html_inline":
            page.add_tag(token.content)
        elif token.type in ("s_open", "s_close"):
            page.separate()
        else:
            breaks = {"softbreak": "\n", "hardbreak": BREAK + "\n"}
            page.add(breaks.get(token.type, token.content))
        is_opening = token.type == "text_special" and token.markup in ("\\(", "\\[")
        unparsed.append(
            token.markup if is_opening else token.content if token.type == "text" else _PARSED
        )
    return page.finish(after), "".join(unparsed) + page.unclosed


def _flattened(tokens: list[Token]) -> Iterator[Token]:
    for token in tokens:
        if token.type == "image":
            yield from _flattened(token.children or [])
        else:
            yield token


class _State(StateInline):
    def beside(self, start: int, end: int) -> tuple[str, str]:
        before = self.src[start - 1] if start else self.env["before"][-1:]
        return before, self.src[end : end + 1] or self.env["after"]

    def scanDelims(self, start: int, canSplitWord: bool) -> Scanned:
        end = start
        while end < self.posMax and self.src[end] == self.src[start]:
            end += 1
        before, after = self.beside(start, end)
        return Scanned(*emphasis_sides(before, self.src[start:end], after), end - start)


class _Inline(ParserInline):
    def parse(self, src: str, md: MarkdownIt, env: EnvType, tokens: list[Token]) -> list[Token]:
        state = _State(src, md, env, tokens)
        self.tokenize(state)
        for rule in self.ruler2.getRules(""):
            rule(state)
        return state.tokens


class _Markdown(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        """What is plainly no address, as in `[속보](3명 구조)`, is text and is spoken."""
        return bool(_TARGET.search(url)) and not re.fullmatch(r"[\d/.-]{2,}", url)

    def normalizeLink(self, url: str) -> str:
        return url

    def normalizeLinkText(self, link: str) -> str:
        return link


@cache
def _markdown() -> MarkdownIt:
    markdown = _Markdown("commonmark", {"maxNesting": 8})
    markdown.inline = _Inline()
    rules = markdown.inline.ruler
    rules.disable("linkify")
    rules.at("html_inline", _tag)
    rules.before("escape", "maths", _maths)
    rules.after("link", "reference", _reference)
    rules.getRules("")  # compiled now, before threads share it
    markdown.inline.ruler2.getRules("")
    return markdown


def _tag(state: StateInline, silent: bool) -> bool:
    return tags.is_tag(state.src, state.pos) and html_inline(state, silent)


def _maths(state: StateInline, silent: bool) -> bool:
    found = _MATHS.match(state.src, state.pos, state.posMax)
    if not found or not isinstance(state, _State):
        return False
    formula = found[found.lastgroup or 0]
    if found["dollar"] and not _is_formula(formula, *state.beside(*found.span())):
        return False
    if found["shown"] and _PROSE.search(formula) and not _NOTATION.search(formula):
        return False
    return _push(state, silent, read_maths(formula), found.end())


def _is_formula(text: str, before: str, after: str) -> bool:
    """Whether what lies between two dollar signs is maths, and they are not prices."""
    if after.isdigit() or text[-1] in "(-/,~" or text[0].isspace() != text[-1].isspace():
        return False
    if "\\" not in text and _PROSE.search(text):
        return bool(_CONDITION.fullmatch(text))
    is_apart = not (text[0].isspace() or is_ascii_word(before) or is_ascii_word(after))
    return is_apart or bool(_NOTATION.search(text))


def _reference(state: StateInline, silent: bool) -> bool:
    """A footnote's mark, which is not spoken, or a link whose target is defined elsewhere."""
    if silent or not isinstance(state, _State):  # a link's label is being measured
        return False
    if found := _FOOTNOTE.match(state.src, state.pos, state.posMax):
        return _push(state, silent, "", found.end())
    found = _REFERENCE.match(state.src, state.pos, state.posMax)
    if not found or not any(map(str.isalpha, found[1])):
        return False
    before, _ = state.beside(*found.span())
    if is_ascii_word(before) or before == "]" or len(found[1]) < 2:  # as in a[i][j]
        return False
    return _push(state, silent, parse_inline("", found[1], "")[0], found.end())


def _push(state: StateInline, silent: bool, shown: str, end: int) -> bool:
    if not silent:
        state.push("shown", "", 0).content = shown
    state.pos = end
    return True
