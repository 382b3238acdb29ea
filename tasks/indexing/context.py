"""A sentence as a string of phones and pauses, each with its linguistic context.

Recorded units and the targets of synthesis are described by this one function. Voices store its
numbers, so their meanings never change.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from itertools import accumulate

import numpy as np

from jogak.storage.arrays import Integers
from jogak.storage.voice.schemas import CONTEXT_COLUMNS
from jogak.tasks.prosody.marks import Prosody
from jogak.tasks.text.phones import PAUSE_ID, PhoneTable
from jogak.tasks.text.reading import Break, Reading

ENDINGS = ("", ",", ".", "?", "!")
NO_PHONE = 255  # before a recording's first pause and after its last
_FARTHEST = 60
_BOUNDARY_FROM_END = CONTEXT_COLUMNS.index("boundary_after") - len(CONTEXT_COLUMNS)


class Role(IntEnum):
    PAUSE = 0
    ONSET = 1
    NUCLEUS = 2
    CODA = 3


class Boundary(IntEnum):
    """What lies between a phone and the next."""

    PHONE = 0
    SYLLABLE = 1
    WORD = 2
    MINOR_PHRASE = 3
    MAJOR_PHRASE = 4
    PAUSE = 5


@dataclass(frozen=True)
class Context:
    """One row for each phone and pause, the first and last of which are pauses."""

    columns: dict[str, Integers]  # by the names in CONTEXT_COLUMNS
    syllables: Integers  # the index of each row's syllable, -1 for a pause

    def __len__(self) -> int:
        return len(self.syllables)

    def __getitem__(self, name: str) -> Integers:
        return self.columns[name]

    def replace_phones(self, replacements: Integers) -> None:
        """Put `replacements[phone]` for each phone."""
        phone = self.columns["phone"]
        phone[:] = replacements[phone]
        self.columns["previous_phone"][1:], self.columns["next_phone"][:-1] = phone[:-1], phone[1:]


def describe(reading: Reading, prosody: Prosody, phones: PhoneTable) -> Context:
    count = len(reading.syllables)
    pauses = [*prosody.pauses.tolist()[:-1], True]
    breaks, accents = prosody.breaks.tolist(), prosody.accents.tolist()
    word_ends = [False] * count
    marks = [0] * count
    word_lengths = accumulate(len(word.syllables) for word in reading.words)
    for word, end in zip(reading.words, word_lengths, strict=True):
        word_ends[end - 1], marks[end - 1] = True, ENDINGS.index(word.punctuation)
    from_phrase, to_phrase = _positions(
        [level >= Break.MINOR or pause for level, pause in zip(breaks, pauses, strict=True)]
    )
    from_pause, to_pause = _positions(pauses)
    endings = [0] * count
    for number in reversed(range(count)):
        closes = marks[number] or pauses[number]
        endings[number] = marks[number] if closes else endings[number + 1]

    def pause_row(level: int, ending: int) -> tuple[int, ...]:
        return (PAUSE_ID, 0, 0, Role.PAUSE, 0, 0, level, level, Boundary.PAUSE, ending, 0, 0, 0, 0)

    rows, owners = bytearray(pause_row(Break.SENTENCE, 0)), [-1]
    for number, syllable in enumerate(reading.syllables):
        sounds = _sounds(syllable.phones, phones)
        shared = (
            syllable.tone,
            accents[number],
            breaks[number - 1] if number else Break.SENTENCE,
            breaks[number],
        )
        positions = (from_phrase[number], to_phrase[number], from_pause[number], to_pause[number])
        closing = _boundary(breaks[number], pause=pauses[number], word_end=word_ends[number])
        context = bytes((*shared, Boundary.PHONE, endings[number], *positions))
        rows += context.join(sounds) + context
        rows[_BOUNDARY_FROM_END] = closing
        owners += [number] * len(sounds)
        if pauses[number]:
            rows += bytes(pause_row(breaks[number], marks[number]))
            owners.append(-1)
    table = np.frombuffer(rows, np.uint8).reshape(len(owners), -1).T.copy()
    columns: dict[str, Integers] = dict(zip(CONTEXT_COLUMNS, table, strict=True))
    phone, previous, following = table[:3]
    previous[1:], following[:-1] = phone[:-1], phone[1:]
    previous[0] = following[-1] = NO_PHONE
    return Context(columns, np.array(owners))


@lru_cache(maxsize=1 << 13)
def _sounds(symbols: tuple[str, ...], phones: PhoneTable) -> tuple[bytes, ...]:
    """The first four columns of a syllable's phones, without their neighbours."""
    ids = [phones.ids[symbol] for symbol in symbols]
    nucleus = next((place for place, phone in enumerate(ids) if phones[phone].is_vowel), -1)
    return tuple(
        bytes((phone, 0, 0, Role.NUCLEUS + (place > nucleus) - (place < nucleus)))
        for place, phone in enumerate(ids)
    )


def _boundary(level: int, *, pause: bool, word_end: bool) -> Boundary:
    if pause:
        return Boundary.PAUSE
    if level >= Break.MINOR:
        return Boundary.MINOR_PHRASE if level == Break.MINOR else Boundary.MAJOR_PHRASE
    return Boundary.WORD if word_end or level == Break.WORD else Boundary.SYLLABLE


def _positions(closes_group: list[bool]) -> tuple[list[int], list[int]]:
    """For each syllable, how many of its group come before it and how many after."""
    before: list[int] = []
    after: list[int] = []
    for number, closes in enumerate(closes_group):
        if closes:
            places = [min(place, _FARTHEST) for place in range(number + 1 - len(before))]
            before += places
            after += reversed(places)
    return before, after
