"""A speaker's habits: how often they make each change of a sound that their words offer.

A change is one phone for another, or for none, with the tone of its syllable and whether a vowel
follows. Habits are counted while the aligner trains, and are then its prior for choosing among a
word's pronunciations. So an r that an accent drops is missed where it is faint, and only then.
"""

from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

import numpy as np

from jogak.storage.arrays import Arrays, Floats
from jogak.tasks.text.phones import PAUSE_ID, PhoneTable
from jogak.tasks.text.reading import Reading, Syllable

Form: TypeAlias = tuple[Syllable, ...]  # one pronunciation of a word

_TONES = 6
_USUAL_CHANCE = 0.15
_PRIOR_COUNT = 8.0
_LEAST_CHANCE = 0.02
# An accent is nearly all or nothing, so its odds count double. Otherwise a vowel's model takes in
# the r after it, and a fifth of an American's would be lost.
_CONSISTENCY = 2.0


class Change(NamedTuple):
    """An index into the table of habits. The pause stands for no phone."""

    old: int
    new: int
    tone: int
    before_vowel: int


def count(
    statistics: Arrays, offered: set[Change], made: Sequence[Change], phones: PhoneTable
) -> None:
    """Count one word. A language whose words offer nothing gets no table."""
    for change in offered:
        if "changes" not in statistics:
            statistics["changes"] = np.zeros((len(phones), len(phones), _TONES, 2, 2))
        statistics["changes"][change] += (1, change in made)


def estimate(statistics: Arrays) -> Arrays:
    """`habits` holds the log odds that the speaker makes each change."""
    if "changes" not in statistics:
        return {}
    offered, made = np.moveaxis(statistics["changes"], -1, 0)
    chances = (made + _PRIOR_COUNT * _USUAL_CHANCE) / (offered + _PRIOR_COUNT)
    return {"habits": _log_odds(chances.clip(_LEAST_CHANCE, 1 - _LEAST_CHANCE)).astype(np.float32)}


def log_odds(changes: Sequence[Change], habits: Floats | None) -> float:
    """Of a form with these changes, against the reader's own."""
    if habits is None:
        return len(changes) * float(_log_odds(np.array(_USUAL_CHANCE)))
    return _CONSISTENCY * sum(float(habits[change]) for change in changes)


def vowels_after(reading: Reading, phones: PhoneTable) -> list[bool]:
    """For each word, whether it runs on into a vowel."""
    return [
        not word.punctuation and any(phones[p].is_vowel for p in after.syllables[0].phones[:1])
        for word, after in zip(reading.words, reading.words[1:], strict=False)
    ] + [False]


def phones_of(form: Form) -> tuple[str, ...]:
    return tuple(phone for syllable in form for phone in syllable.phones)


@lru_cache(maxsize=1 << 14)
def changes(own: Form, other: Form, vowel_after: bool, phones: PhoneTable) -> tuple[Change, ...]:
    """What turns the reader's form of a word into another."""
    old, new = ([phones.ids[symbol] for symbol in phones_of(form)] for form in (own, other))
    tones = [min(syllable.tone, _TONES - 1) for syllable in own for _ in syllable.phones]
    vowels = [*(phones[phone].is_vowel for phone in old), vowel_after]
    return tuple(
        Change(before, after, tones[min(first, len(old) - 1)], int(vowels[stop]))
        for kind, first, stop, start, end in SequenceMatcher(None, old, new, False).get_opcodes()
        if kind != "equal"
        for before, after in zip_longest(old[first:stop], new[start:end], fillvalue=PAUSE_ID)
    )


def _log_odds(chances: Floats) -> Floats:
    return np.asarray(np.log(chances / (1 - chances)))
