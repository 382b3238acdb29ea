"""Reading an SSML document (W3C Speech Synthesis Markup Language 1.1)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NoReturn
from xml.parsers import expat

from jogak.storage.arrays import Hertz
from jogak.storage.errors import InputError
from jogak.tasks.text.language import Language
from jogak.tasks.text.notation.wording import wording_of
from jogak.tasks.text.spans import Span
from jogak.tasks.text.ssml.manner import Manner, break_seconds, with_emphasis, with_prosody
from jogak.tasks.text.ssml.passages import Passage, Piece, speak_passages
from jogak.tasks.text.ssml.pronunciations import read_phoneme
from jogak.tasks.text.ssml.say_as import ordinal_number, say_as

DEEPEST = 32

_NAMESPACE = "http://www.w3.org/2001/10/synthesis"
# SSML 1.0's documents name their DTD, which says nothing that is needed.
_PLAIN_DOCTYPE = re.compile(
    r"""<!DOCTYPE\s+[\w:.-]+\s+(?:PUBLIC|SYSTEM)(?:\s+(["'])[^<>]*?\1){1,2}\s*>"""
)
_LEADING = re.compile(r"[\s\ufeff]*")
# Each element's attributes, with a star on one that it must have.
_ELEMENTS = {
    "speak": ("version", "onlangfailure"),
    "p": ("onlangfailure",),
    "s": ("onlangfailure",),
    "break": ("time", "strength"),
    "say-as": ("interpret-as*", "format", "detail"),
    "sub": ("alias*",),
    "phoneme": ("ph*", "alphabet", "type"),
    "prosody": ("rate", "pitch", "volume"),
    "emphasis": ("level",),
    # Other engines' documents are full of these, which have nothing to change in one voice.
    "voice": ("name", "gender", "age", "variant", "languages", "language", "required", "ordering"),
    "lang": ("onlangfailure",),
    "w": ("role", "onlangfailure"),
    "token": ("role", "onlangfailure"),
    "mark": ("name",),
    # Nothing is fetched, so its content is spoken, as the standard asks when the sound is missing.
    "audio": (
        *("src", "fetchtimeout", "fetchhint", "maxage", "maxstale", "clipBegin", "clipEnd"),
        *("repeatCount", "repeatDur", "soundLevel", "speed"),
    ),
}
_UNSPOKEN = ("meta", "metadata", "desc")  # whatever is inside them
_TEXT_ONLY = ("say-as", "sub", "phoneme")
_REMEDIES = {
    expat.errors.XML_ERROR_INVALID_TOKEN: "Write & as &amp; and < as &lt;, and quote attributes.",
    expat.errors.XML_ERROR_UNDEFINED_ENTITY: (
        "Only &amp; &lt; &gt; &quot; &apos; and numbered characters are known."
    ),
    expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT: "Put everything inside one <speak>.",
}


def parse_ssml(
    document: str, language: Language, *, median_pitch: Hertz | None = None
) -> Iterator[list[Span]]:
    """The sentences. Any mistake in the document is an InputError from this call, not later.

    Without the speaker's `median_pitch`, a pitch in hertz is such a mistake.
    """
    return speak_passages(_Document(language, median_pitch).read(document), language)


@dataclass
class _Element:
    name: str
    attributes: dict[str, str]
    line: int
    manner: Manner
    pieces_before: int  # in the whole document
    content: list[str] = field(default_factory=list)


class _Document:
    def __init__(self, language: Language, median_pitch: Hertz | None) -> None:
        self._language, self._wording = language, wording_of(language.code)
        self._median_pitch = median_pitch
        self._passages = [Passage()]
        self._open: list[_Element] = []
        self._text: list[str] = []
        self._bare_ordinal: str | None = None  # for the latest piece, if that is an ordinal
        self._skipped_lines = self._pieces = self._unspoken_depth = 0
        self._prefixes: set[str] = set()  # that stand for SSML's namespace
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        # Entities can only be declared in a DOCTYPE, so refusing that refuses them all.
        parser.StartDoctypeDeclHandler = self._refuse_doctype

    def read(self, document: str) -> list[Passage]:
        leading = _LEADING.match(document)
        start = leading.end() if leading else 0  # XML allows nothing before its declaration
        self._skipped_lines = document.count("\n", 0, start)
        if doctype := _PLAIN_DOCTYPE.search(document, 0, start + 2000):
            document = document.replace(doctype[0], re.sub(".", " ", doctype[0]), 1)
        try:
            self._parser.Parse(document[start:].encode("utf-8", "replace"), True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            remedy = _REMEDIES.get(cause, "")
            if self._open and not remedy:
                remedy = f"Close the <{self._open[-1].name}> of line {self._open[-1].line}."
            raise InputError(
                f"SSML, line {error.lineno + self._skipped_lines}, column {error.offset + 1}: "
                f"{cause}. {remedy}".rstrip()
            ) from None
        return self._passages

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def _refuse_doctype(self, *_: object) -> NoReturn:
        raise InputError(
            f"SSML, line {self._line}: a DOCTYPE and its entities are not allowed. Remove it."
        )

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._take_text()
        name = self._own_name(name, attributes)
        if self._unspoken_depth or (name in _UNSPOKEN and self._open):
            self._unspoken_depth += 1
            return
        # xml:lang, namespace declarations and other vendors' attributes say nothing to us.
        own = {k: v.strip() for k, v in attributes.items() if ":" not in k and k != "xmlns"}
        manner = self._open[-1].manner if self._open else Manner()
        element = _Element(name, own, self._line, manner, self._pieces)
        try:
            self._check(element)
            self._begin(element)
        except InputError as error:
            raise _located(element, error) from None
        self._open.append(element)

    def _own_name(self, name: str, attributes: dict[str, str]) -> str:
        """Without a prefix that means SSML. The root's does, even if it is never declared."""
        prefix, _, local = name.rpartition(":")
        self._prefixes.update(
            key.removeprefix("xmlns:") for key, value in attributes.items() if value == _NAMESPACE
        )
        if not self._open:
            self._prefixes.add(prefix)
        return local if prefix in self._prefixes else name

    def _end(self, _: str) -> None:
        self._take_text()
        if self._unspoken_depth:
            self._unspoken_depth -= 1
            return
        element = self._open.pop()
        try:
            self._finish(element)
        except InputError as error:
            raise _located(element, error) from None

    def _check(self, element: _Element) -> None:
        if (element.name == "speak") == bool(self._open):
            raise InputError("A document is one <speak>, with everything else inside it.")
        if element.name not in _ELEMENTS:
            raise InputError(f"Jogak has no such element. Use {', '.join(list(_ELEMENTS)[1:9])}.")
        if len(self._open) >= DEEPEST:
            raise InputError(f"Elements are nested more than {DEEPEST} deep. Flatten them.")
        if self._open and self._open[-1].name in _TEXT_ONLY:
            raise InputError(f"<{self._open[-1].name}> holds only text. Move this out of it.")
        known = [name.rstrip("*") for name in _ELEMENTS[element.name]]
        for name in element.attributes:
            if name not in known:
                choice = f"Use {', '.join(known)}." if known else "Remove it."
                raise InputError(f"Jogak has no attribute '{name[:40]}' for it. {choice}")
        for name in _ELEMENTS[element.name]:
            if name.endswith("*") and name[:-1] not in element.attributes:
                raise InputError(f"Give it the attribute {name[:-1]}.")

    def _begin(self, element: _Element) -> None:
        match element.name:
            case "p" | "s":
                self._passages.append(Passage([], element.name == "s", element.name == "p"))
            case "break":
                self._add(Piece(pause=break_seconds(element.attributes)))
            case "prosody":
                element.manner = with_prosody(
                    element.manner, element.attributes, self._median_pitch
                )
            case "emphasis":
                level = element.attributes.get("level", "moderate")
                element.manner = with_emphasis(element.manner, level)

    def _finish(self, element: _Element) -> None:
        attributes, content = element.attributes, " ".join("".join(element.content).split())
        match element.name:
            case "p" | "s":
                self._passages.append(Passage(opens_paragraph=element.name == "p"))
            case "sub":
                self._add(Piece(attributes["alias"], element.manner))
            case "phoneme":
                alphabet = attributes.get("alphabet")
                given = read_phoneme(content, attributes["ph"], alphabet, self._language)
                self._add(Piece(content, element.manner, given))
            case "say-as":
                self._say_as(element, content)
            case "audio" if self._pieces == element.pieces_before:
                raise InputError("Jogak plays no sound files. Put the words to say inside it.")

    def _say_as(self, element: _Element, content: str) -> None:
        kind, pieces = element.attributes["interpret-as"], self._passages[-1].pieces
        before = pieces[-1].text if pieces else ""
        text = say_as(kind, content, element.attributes.get("format"), self._wording)
        bare = str(ordinal_number(content)) if kind == "ordinal" else None
        if bare and before.endswith(self._wording.ordinal_prefixes):
            text = bare
        if before[-1:].isdigit() and text[0].isdigit():  # two numbers must not become one
            text = self._wording.comma + text
        self._add(Piece(text, element.manner))
        self._bare_ordinal = bare

    def _take_text(self) -> None:
        text = "".join(self._text)
        self._text.clear()
        if not text or self._unspoken_depth:
            return
        element = self._open[-1]
        if element.name in _TEXT_ONLY:
            element.content.append(text)
            return
        pieces = self._passages[-1].pieces
        is_counted = text.lstrip().startswith(self._wording.ordinal_suffixes)
        if pieces and self._bare_ordinal and is_counted:
            pieces[-1] = replace(pieces[-1], text=self._bare_ordinal)
        self._add(Piece(text, element.manner))

    def _add(self, piece: Piece) -> None:
        self._passages[-1].pieces.append(piece)
        self._pieces += bool(piece.text.strip()) or piece.pause is not None
        self._bare_ordinal = None


def _located(element: _Element, error: InputError) -> InputError:
    cause = str(error)
    cause = cause if len(cause) < 400 else f"{cause[:150]}…{cause[-200:]}"
    return InputError(f"SSML, line {element.line}, <{element.name[:40]}>: {cause}")
