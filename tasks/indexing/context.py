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
from jogak.tasks.prosody.marks import Prosody
from jogak.tasks.text.phones import PAUSE_ID, PhoneTable
from jogak.tasks.text.reading import Break, Reading

ENDINGS = ("", ",", ".", "?", "!")
NO_PHONE = 255  # before a recording's first pause and after its last
_FARTHEST = 60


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


_WORD, _MAJOR, _PAUSE = Boundary.WORD.value, Boundary.MAJOR_PHRASE.value, Boundary.PAUSE.value


@dataclass(frozen=True)
class Context:
    """One row for each phone and pause, the first and last of which are pauses."""

    columns: dict[str, Integers]  # bytes, by the names in the schemas' CONTEXT_COLUMNS
    syllables: Integers  # the index of each row's syllable, -1 for a pause

    def __len__(self) -> int:
        return len(self.syllables)

    def __getitem__(self, name: str) -> Integers:
        return self.columns[name]

    def replace_phones(self, replacements: Integers) -> None:
        """Put `replacements[phone]` for each phone."""
        self.columns.update(_with_neighbours(replacements[self["phone"]]))


def describe(reading: Reading, prosody: Prosody, phones: PhoneTable) -> Context:
    breaks, pauses = prosody.breaks.tolist(), [*prosody.pauses.tolist()[:-1], True]
    word_ends = accumulate(len(word.syllables) for word in reading.words)
    marks = {end - 1: word.punctuation for word, end in zip(reading.words, word_ends, strict=True)}
    sounds, roles, owners = [PAUSE_ID], [Role.PAUSE.value], [-1]
    endings: list[int] = []
    for number, syllable in enumerate(reading.syllables):
        own_sounds, own_roles = _sounds(syllable.phones, phones)
        sounds += own_sounds
        roles += own_roles
        owners += [number] * len(own_sounds)
        if pauses[number]:
            sounds.append(PAUSE_ID)
            roles.append(Role.PAUSE)
            owners.append(-1)
        if pauses[number] or marks.get(number):
            endings += [ENDINGS.index(marks.get(number, ""))] * (number + 1 - len(endings))
    syllables = np.array(owners)
    latest = np.maximum.accumulate(syllables)  # for a pause, the syllable before it

    def spread(values: list[int], rows: Integers = syllables, outside: int = 0) -> Integers:
        return np.array([*values, outside], np.uint8).take(rows)

    # Each `Break` up to a major phrase's is the `Boundary` of the next number.
    closings = [
        _PAUSE if pause else min(max(level, number in marks) + 1, _MAJOR)
        for number, (level, pause) in enumerate(zip(breaks, pauses, strict=True))
    ]
    boundary_after = spread(closings, outside=Boundary.PAUSE)
    boundary_after[:-1][syllables[:-1] == syllables[1:]] = Boundary.PHONE
    phrase_ends = [closing > _WORD for closing in closings]
    columns = _with_neighbours(sounds) | {
        "role": np.array(roles, np.uint8),
        "tone": spread([syllable.tone for syllable in reading.syllables]),
        "accent": spread(prosody.accents.tolist()),
        "break_before": spread(breaks, latest - (syllables >= 0), Break.SENTENCE),
        "break_after": spread(breaks, latest, Break.SENTENCE),
        "boundary_after": boundary_after,
        "ending": spread(endings, latest),
    }
    columns["from_phrase_start"], columns["to_phrase_end"] = map(spread, _positions(phrase_ends))
    columns["from_pause"], columns["to_pause"] = map(spread, _positions(pauses))
    return Context(columns, syllables)


def _with_neighbours(phone: Integers | list[int]) -> dict[str, Integers]:
    padded = np.full(len(phone) + 2, NO_PHONE, np.uint8)
    padded[1:-1] = phone
    return {"previous_phone": padded[:-2], "phone": padded[1:-1], "next_phone": padded[2:]}


@lru_cache(maxsize=1 << 13)
def _sounds(symbols: tuple[str, ...], phones: PhoneTable) -> tuple[list[int], list[int]]:
    """A syllable's phones and their roles."""
    ids = [phones.ids[symbol] for symbol in symbols]
    nucleus = next((place for place, phone in enumerate(ids) if phones[phone].is_vowel), -1)
    return ids, [Role.NUCLEUS + (place > nucleus) - (place < nucleus) for place in range(len(ids))]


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
