"""Clauses that the speaker has recorded, which are played as they were said."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Integers
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.recordings import Recordings
from jogak.tasks.selection.lookalikes import find_lookalikes
from jogak.tasks.text.language import Language, load_language
from jogak.tasks.text.phones import PAUSE_ID
from jogak.tasks.text.reading import Reading, Syllable, Word

_UNMISTAKABLE = 8  # syllables: a shorter clause could be a homophone with another accent


class Recalled(NamedTuple):
    """A stretch of a sentence, and the recording of it."""

    first_syllable: int
    pauses: Flags  # whether the speaker paused after each of its syllables
    units: range  # from the pause before it to the pause after


class _Take(NamedTuple):
    """One recorded utterance. Its places are counted in syllables."""

    syllables: tuple[Syllable, ...]
    starting: dict[int, Word]
    marks: dict[int, str]  # the punctuation at each place that has some
    units: Integers  # the first of each syllable, and one past the closing pause
    paused: Flags  # whether a pause lies at each place


class Memory:
    def __init__(self, database: UnitDatabase, recordings: Recordings, language: Language) -> None:
        self._database, self._recordings, self._language = database, recordings, language
        self._take = lru_cache(maxsize=256)(self._read_take)

    def recall(self, text: str, reading: Reading, usable: Flags) -> tuple[Reading, list[Recalled]]:
        """The reading as the speaker pronounced it, and its recorded stretches in order.

        A stretch runs from punctuation to punctuation in the text, and from pause to pause in the
        recording, where it ends with the same mark.
        """
        takes = self._likely_takes(reading)
        words, found, first = list(reading.words), [], 0
        while takes and first < len(words):
            opens_clause = not first or words[first - 1].punctuation
            options = [
                (said, take, place)
                for take in (takes if opens_clause else ())
                for place in np.flatnonzero(take.paused).tolist()
                if (said := _follow(words[first:], take, place))
                and usable[_halves(_span(take, place, said))].all()
                and (said == words[first : first + len(said)] or self._may_differ(text))
            ]
            if options:
                said, take, place = max(options, key=lambda option: len(option[0]))
                words[first : first + len(said)] = said
                pauses = take.paused[place + 1 : place + 1 + _length(said)]
                found.append(Recalled(_length(words[:first]), pauses, _span(take, place, said)))
            first += len(said) if options else 1
        return (replace(reading, words=tuple(words)) if found else reading), found

    def _likely_takes(self, reading: Reading) -> list[_Take]:
        ids, wanted, database = self._language.phones.ids, [PAUSE_ID], self._database
        for number, word in enumerate(reading.words, 1):
            wanted += [ids[phone] for syllable in word.syllables for phone in syllable.phones]
            if word.punctuation or number == len(reading.words):
                wanted.append(PAUSE_ID)
        units = find_lookalikes(np.array(wanted, np.uint8), database.string, database.index.suffix)
        spans = dict.fromkeys(map(database.units.utterance_at, units.tolist()))
        return [take for span in spans if (take := self._take(*span))]

    def _read_take(self, utterance: int, units: range) -> _Take | None:
        try:
            reading = Reading.from_json(self._recordings.describe(utterance, "reading"))
            ids = [self._database.phones.ids[phone] for phone in reading.phones]
        except (ValueError, KeyError, TypeError):
            return None
        string = self._database.string
        spoken = units.start + np.flatnonzero(string[units.start : units.stop])
        if string[spoken].tolist() != ids:
            return None
        sizes = [len(syllable.phones) for syllable in reading.syllables]
        starts = np.append(spoken, units.stop)[np.cumsum([0, *sizes])]
        places = list(accumulate((len(word.syllables) for word in reading.words), initial=0))
        marks = {end: word.punctuation for end, word in zip(places[1:], reading.words, strict=True)}
        starting = dict(zip(places, reading.words, strict=False))
        return _Take(reading.syllables, starting, marks, starts, string[starts - 1] == PAUSE_ID)

    def _may_differ(self, text: str) -> bool:
        """Whether the speaker's pronunciation stands: not where the user's dictionary has a say."""
        own, plain = self._language.reader, load_language(self._language.code).reader
        return own is plain or _sounds(own.read(text).syllables) == _sounds(
            plain.read(text).syllables
        )


def _follow(words: Sequence[Word], take: _Take, start: int) -> list[Word]:
    """As many of the clauses of `words` as the take says from `start` on, as it says them."""
    said: list[Word] = []
    place, longest, is_sure = start, 0, True
    for word in words:
        recorded = take.starting.get(place)
        if recorded and recorded.text.casefold() == word.text.casefold():
            syllables = recorded.syllables
        else:
            syllables = take.syllables[place : place + len(word.syllables)]
            if _sounds(syllables) != _sounds(word.syllables):
                written = [syllable.text for syllable in word.syllables]
                if not all(written) or written != [syllable.text for syllable in syllables]:
                    break
                is_sure = False
        place += len(syllables)
        is_same = _sounds(syllables) == _sounds(word.syllables)
        said.append(word if is_same else replace(word, syllables=syllables))
        mark = take.marks.get(place) or ("." if place == len(take.syllables) else ",")
        own = word.punctuation or ("." if len(said) == len(words) else "")
        if (own == "?") != (mark == "?"):
            break
        ends_alike = own and (own == ",") == (mark == ",")
        if ends_alike and take.paused[place] and (is_sure or place - start >= _UNMISTAKABLE):
            longest = len(said)
    return said[:longest]


def _sounds(syllables: Sequence[Syllable]) -> list[tuple[tuple[str, ...], int]]:
    return [(syllable.phones, syllable.tone) for syllable in syllables]


def _length(words: Sequence[Word]) -> int:
    return sum(len(word.syllables) for word in words)


def _span(take: _Take, place: int, words: Sequence[Word]) -> range:
    return range(take.units[place] - 1, take.units[place + _length(words)])


def _halves(units: range) -> slice:
    """Of the pauses at the ends, only the halves that touch speech."""
    return slice(2 * units.start + 1, 2 * units.stop - 1)


def recalled_path(recalled: Sequence[Recalled], syllables: Integers) -> Integers:
    """The half-phone for each step that is recalled, and -1 elsewhere. See `Context.syllables`."""
    path = np.full(2 * len(syllables), -1)
    for stretch in recalled:
        first, halves = (
            2 * int((syllables == stretch.first_syllable).argmax()) - 1,
            _halves(stretch.units),
        )
        path[first : first + halves.stop - halves.start] = range(halves.start, halves.stop)
    return path
