"""From the pieces of text and the breaks between SSML's tags to sentences of spans."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, groupby

from jogak.storage.arrays import Seconds
from jogak.tasks.text.language import Language
from jogak.tasks.text.notation.wording import wording_of
from jogak.tasks.text.sentences import LONGEST, split_sentences
from jogak.tasks.text.spans import Span
from jogak.tasks.text.ssml.manner import Manner
from jogak.tasks.text.ssml.pronunciations import Part, fit_pronunciations

PARAGRAPH_PAUSE: Seconds = 0.8

_PUNCTUATION = re.compile(r"(?:\s*(?:[,.](?!\d)|[!?;:…，。、！？；：”’」』)）]))+")


@dataclass(frozen=True)
class Piece:
    """Some text, or a break."""

    text: str = ""
    manner: Manner = field(default_factory=Manner)
    pronunciation: str | None = None
    pause: Seconds | None = None


@dataclass
class Passage:
    """What lies between one `p` or `s` tag and the next."""

    pieces: list[Piece] = field(default_factory=list)
    is_one_sentence: bool = False
    opens_paragraph: bool = False


def speak_passages(passages: Sequence[Passage], language: Language) -> Iterator[list[Span]]:
    """A break between two sentences is the whole gap between them, not an addition to it."""
    held: list[Span] = []
    has_begun = new_paragraph = False
    for passage in passages:
        new_paragraph |= passage.opens_paragraph
        for pieces in _sentences(passage, language.code):
            spans = _spans(pieces, language)
            first = next((n for n, span in enumerate(spans) if span.text), len(spans))
            if not has_begun:
                held += spans
                has_begun, new_paragraph = first < len(spans), False
                continue
            held += spans[:first]
            if first == len(spans):
                continue
            if new_paragraph and held[-1].pause is None:
                held.append(Span("", pause=PARAGRAPH_PAUSE))
            yield held
            held = [Span("", pause=0.0)] * (held[-1].pause is not None) + spans[first:]
            new_paragraph = False
    if held:
        yield held


def _sentences(passage: Passage, code: str) -> Iterator[list[Piece]]:
    """Cut where plain text would be cut, but never inside a `phoneme`."""
    pieces = _tidy(passage.pieces)
    text = "".join(piece.text for piece in pieces)
    if passage.is_one_sentence and len(text) <= LONGEST:
        yield pieces
        return
    ends, end = [], 0
    for sentence in split_sentences([text], code):
        end = text.index(sentence, end) + len(sentence)
        ends.append(end)
    current: list[Piece] = []
    starts = accumulate((len(piece.text) for piece in pieces), initial=0)
    for piece, start in zip(pieces, starts, strict=False):
        cuts = ends[bisect_right(ends, start) : bisect_right(ends, start + len(piece.text))]
        if piece.pronunciation is not None:
            cuts = [cut for cut in cuts if cut == start + len(piece.text)]
        done = 0
        for cut in cuts:
            yield [*current, replace(piece, text=piece.text[done : cut - start])]
            current, done = [], cut - start
        if piece.text[done:] or piece.pause is not None:
            current.append(replace(piece, text=piece.text[done:]))
    yield current


def _tidy(pieces: Sequence[Piece]) -> list[Piece]:
    """In XML a line's end is layout, so all white space is one space."""
    tidied, spaced = [], True
    for piece in pieces:
        text = re.sub(r"\s+", " ", piece.text)
        text = text.lstrip() if spaced else text
        spaced = text.endswith(" ") if text else spaced
        tidied.append(replace(piece, text=text))
    return tidied


def _spans(pieces: Sequence[Piece], language: Language) -> list[Span]:
    spans: list[Span] = []
    for (manner, pause), run in groupby(_attach(pieces, language), lambda p: (p.manner, p.pause)):
        if pause is not None:
            spans += [Span("", pause=pause) for _ in run]
            continue
        parts: list[Part] = []
        for is_plain, alike in groupby(run, lambda piece: piece.pronunciation is None):
            given = [(piece.text, piece.pronunciation) for piece in alike]
            parts += [("".join(text for text, _ in given), None)] if is_plain else given
        spans += [manner.span(*part) for part in fit_pronunciations(parts, language)]
    return _with_punctuation(spans)


def _attach(pieces: Sequence[Piece], language: Language) -> Iterator[Piece]:
    """A particle just after `</prosody>` is part of the word inside, and takes its manner."""
    previous = Piece()
    for piece in pieces:
        is_closing = previous.text[-1:].isalnum() and piece.manner.depth < previous.manner.depth
        can_move = is_closing and piece.pronunciation is None
        if can_move and (particle := wording_of(language.code).particles.match(piece.text)):
            yield Piece(particle[0], previous.manner)
            piece = replace(piece, text=piece.text[particle.end() :])
        yield piece
        previous = piece


def _with_punctuation(spans: Sequence[Span]) -> list[Span]:
    """Give each mark to the words before it, whose intonation it decides, and trim the texts."""
    kept: list[Span] = []
    latest: int | None = None
    for span in spans:
        text = span.text
        if latest is not None and not span.pronunciation and (mark := _PUNCTUATION.match(text)):
            kept[latest] = replace(kept[latest], text=kept[latest].text + mark[0].strip())
            text = text[mark.end() :]
        if text.strip():
            latest = len(kept)
        if text.strip() or span.pause is not None:
            kept.append(replace(span, text=text.strip()))
    return kept
