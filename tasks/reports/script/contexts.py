"""The phone contexts of a text or a voice, each as one integer."""

from typing import TypeAlias

import numpy as np

from jogak.storage.arrays import Integers
from jogak.tasks.text.phones import PAUSE_ID, PhoneTable
from jogak.tasks.text.reading import Reading

# The most valuable first. A tone context is a vowel in one tone after one phone.
KINDS = ("diphones", "tones", "triphones")

Contexts: TypeAlias = Integers  # sorted and distinct

_BASE = 1 << 10  # above any phone id


def kind_of(contexts: Contexts) -> Integers:
    """Each context's place in `KINDS`."""
    return contexts // _BASE**3


def of_reading(reading: Reading, phones: PhoneTable) -> Contexts:
    """The contexts that a speaker would record, pausing at punctuation."""
    string = [(PAUSE_ID, 0)]
    for word in reading.words:
        string += [(phones.ids[p], s.tone) for s in word.syllables for p in s.phones]
        if word.punctuation or word is reading.words[-1]:
            string.append((PAUSE_ID, 0))
    ids, tones = np.array(string).T
    return of_string(ids, tones, phones)


def of_string(ids: Integers, tones: Integers, phones: PhoneTable) -> Contexts:
    """The contexts in a string of phone ids, with each phone's tone or 0."""
    ids, tones = ids.astype(np.int64), tones.astype(np.int64)
    pairs = ids[:-1] * _BASE + ids[1:]
    vowels = np.array([phone.is_vowel for phone in phones])
    toned = vowels[ids[1:]] & (tones[1:] > 0)
    by_kind = (
        pairs[pairs != PAUSE_ID * _BASE + PAUSE_ID],
        (pairs * _BASE + tones[1:])[toned],
        (pairs[:-1] * _BASE + ids[2:])[ids[1:-1] != PAUSE_ID],  # a pause parts its neighbours
    )
    return np.unique(np.concatenate([kind * _BASE**3 + c for kind, c in enumerate(by_kind)]))
