"""Words as this speaker says them, since those are the sounds that the voice has."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from jogak.storage.arrays import Arrays
from jogak.tasks.segmentation.habits import changes, vowels_after
from jogak.tasks.text.language import Language
from jogak.tasks.text.phones import PAUSE_ID
from jogak.tasks.text.reading import Reading, Word

_SETTLED = 1.7  # log odds: a change that is made 85 times in 100


class Accent:
    """The habits in a voice's aligner that are all but rules. Most voices have none."""

    def __init__(self, aligner: Arrays | None, language: Language) -> None:
        self._language = language
        habits = (aligner or {}).get("habits", np.zeros((0, 0, 0, 0)))
        self._settled = set(map(tuple, np.argwhere(habits > _SETTLED).tolist()))
        self._changing = {change[0:3:2] for change in self._settled}  # phones, with their tones
        self._say = lru_cache(maxsize=1 << 12)(self._as_spoken)

    def apply(self, reading: Reading) -> Reading:
        if not self._settled:
            return reading
        vowels = vowels_after(reading, self._language.phones)
        return replace(reading, words=tuple(map(self._say, reading.words, vowels)))

    def _as_spoken(self, word: Word, vowel_after: bool) -> Word:
        phones, own = self._language.phones, word.syllables
        if self._changing.isdisjoint((phones.ids[p], s.tone) for s in own for p in s.phones):
            return word
        best, most = own, 0
        for form in self._language.reader.alternatives(word):
            made = changes(own, form, vowel_after, phones)
            # In a longer word, another stress or a lost consonant makes another word of it:
            # REcord of reCORD, and "open" of "opened".
            same_word = len(own) == len(form) == 1 or (
                [s.tone for s in form] == [s.tone for s in own]
                and not any(phones[c.old].is_obstruent and c.new == PAUSE_ID for c in made)
            )
            if same_word and len(made) > most and self._settled.issuperset(made):
                best, most = form, len(made)
        return replace(word, syllables=best)
