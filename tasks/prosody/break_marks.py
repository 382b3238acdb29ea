"""Baker's marks, `#1` to `#4`, written into a text and read out of one."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from difflib import SequenceMatcher

from jogak.tasks.prosody.model import ProsodyModel
from jogak.tasks.text.language import Language
from jogak.tasks.text.prosody_features import word_spans
from jogak.tasks.text.reading import Reading, Word

MARK = re.compile("[#＃]([1-4１-４])")
_MARK_IN_PROSE = re.compile(MARK.pattern + r"(?!\d|[.,]\d)")  # #12345 is a number
_SPOKEN_SIGNS = frozenset("%％‰°℃℉$￥¥€£₩")


def mark_breaks(text: str, language: Language, model: ProsodyModel) -> str:
    """The text with its predicted breaks, each before any punctuation that stands there.

    Breaks inside a number or a Latin word have no place in the text and are left out. Marks that
    the text already has are kept in preference to the prediction. A space parts a mark from
    a digit after it.
    """
    plain, marks = _take_marks(text, _MARK_IN_PROSE)
    reading = language.reader.read(plain)
    ends = syllable_ends(plain, reading)
    if marks:
        reading = with_given_breaks(reading, (marks.get(end) if end else None for end in ends))
    strengths = model.predict(reading).breaks.tolist()
    marks = {end: level for end, level in zip(ends, strengths, strict=True) if end and level}
    if not marks:
        return text
    return "".join(
        f"{character}#{marks[end]}" + " " * plain[end : end + 1].isdigit()
        if end in marks
        else character
        for end, character in enumerate(plain, 1)
    )


def read_marked(text: str, language: Language) -> Reading:
    """Read a fully marked text. Its words are those that the text has without the marks."""
    plain, marks = _take_marks(text, MARK)
    reading = language.reader.read(plain)
    ends = syllable_ends(plain, reading)
    word_ends = [ends[span[-1]] for span in word_spans(reading)]
    least = {end: int(language.prosody.least_word_break) for end in word_ends if end}
    marks = least | marks
    return with_given_breaks(reading, (marks.get(end, 0) if end else None for end in ends))


def syllable_ends(text: str, reading: Reading) -> list[int | None]:
    """Where in the text each syllable ends; None inside something that was spelled out."""
    places = [place for place, character in enumerate(text, 1) if _is_spoken(character)]
    written = [_fold(text[place - 1]) for place in places]
    spoken: list[str] = []
    lengths = []
    for piece in (piece for word in reading.words for piece in _pieces(word)):
        spoken += [_fold(character) for character in piece if _is_spoken(character)]
        lengths.append(len(spoken))

    ends: dict[int, int] = {}
    matcher = SequenceMatcher(None, written, spoken, autojunk=False)
    for _, start, stop, spoken_start, spoken_stop in matcher.get_opcodes():
        one_for_one = stop - start == spoken_stop - spoken_start and (
            written[start:stop] == spoken[spoken_start:spoken_stop]
            or not any(character.isascii() for character in written[start:stop])
        )
        if one_for_one:
            ends.update(
                zip(range(spoken_start + 1, spoken_stop + 1), places[start:stop], strict=True)
            )
        elif stop > start and spoken_stop > spoken_start:
            ends[spoken_stop] = places[stop - 1]
    if places:
        ends = {length: end for length, end in ends.items() if end != places[-1]}
        ends[len(spoken)] = places[-1]
    # Several syllables may share one piece of text, as a Latin word's do: it ends with the last.
    last_with = {length: index for index, length in enumerate(lengths)}
    return [ends.get(n) if last_with[n] == index else None for index, n in enumerate(lengths)]


def _pieces(word: Word) -> list[str]:
    """What each syllable has of the word's text. Kanji do not divide by mora: the first has all."""
    pieces = [syllable.text for syllable in word.syllables]
    return pieces if "".join(pieces) == word.text else [word.text] + [""] * (len(pieces) - 1)


def _take_marks(text: str, mark: re.Pattern[str]) -> tuple[str, dict[int, int]]:
    """The text without marks, and each mark by the end of the last spoken character before it."""
    plain, marks = "", {}
    for number, piece in enumerate(mark.split(text)):
        if number % 2 == 0:
            plain += piece
            continue
        end = len(plain)
        while end and not _is_spoken(plain[end - 1]):
            end -= 1
        marks[end] = int(piece)
    return plain, marks


def with_given_breaks(reading: Reading, breaks: Iterable[int | None]) -> Reading:
    given = iter(breaks)
    words = [
        replace(word, syllables=tuple(replace(s, given_break=next(given)) for s in word.syllables))
        for word in reading.words
    ]
    return replace(reading, words=tuple(words))


def _is_spoken(character: str) -> bool:
    return unicodedata.category(character)[0] in "LNM" or character in _SPOKEN_SIGNS


def _fold(character: str) -> str:
    return unicodedata.normalize("NFKC", character).lower()
