"""The pronunciations that each word of a recording may have, and the choice of one."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher

import numpy as np

from jogak.storage.arrays import Arrays, Flags, Floats, Integers
from jogak.tasks.segmentation import habits
from jogak.tasks.segmentation.alignment import AnalysedUtterance
from jogak.tasks.segmentation.habits import Form, phones_of
from jogak.tasks.segmentation.phone_string import PRIOR_WEIGHT, PhoneString
from jogak.tasks.text.phones import PAUSE_ID, PhoneTable
from jogak.tasks.text.reading import Reading


class Offer:
    """Each word's forms, the reader's first. Forms that differ in stress alone count as one."""

    def __init__(self, utterance: AnalysedUtterance, phones: PhoneTable) -> None:
        self._reading, self._phones = utterance.reading, phones
        words = self._reading.words
        self._forms = [[word.syllables] for word in words]
        for forms, others in zip(self._forms, utterance.alternatives, strict=False):
            if not any(syllable.given_break for syllable in forms[0]):
                for other in others:
                    forms += [other] * (phones_of(other) not in map(phones_of, forms))
        vowels = habits.vowels_after(self._reading, phones)
        self._changes = [
            [(), *(habits.changes(own, other, vowel, phones) for other in others)]
            for (own, *others), vowel in zip(self._forms, vowels, strict=False)
        ]

    def __bool__(self) -> bool:
        return any(len(forms) > 1 for forms in self._forms)

    def side_by_side(self, model: Arrays) -> tuple[PhoneString, Floats]:
        """A string of all the forms, and the rivals' costs as `viterbi.best_links` takes them."""
        words, costs = [], []
        for word, forms, changes in zip(
            self._reading.words, self._forms, self._changes, strict=True
        ):
            for form, made in zip(forms, changes, strict=True):
                words.append(replace(word, syllables=form))
                cost = -PRIOR_WEIGHT * habits.log_odds(made, model.get("habits"))
                costs += [cost if made else np.nan] + [np.nan] * (len(phones_of(form)) - 1)
        return PhoneString.of(Reading(tuple(words)), self._phones), np.array(costs)

    def spoken(self, passed: Integers) -> Reading:
        """The reading whose phones have these places in `side_by_side`."""
        chosen, places, place = [], set(passed.tolist()), 0
        for forms in self._forms:
            for form in forms:
                chosen += [form] * (place in places)
                place += len(phones_of(form))
        return self._with(chosen)

    def nearest(self, labels: Sequence[str]) -> Reading:
        """The reading that is most like these phones, judged three words at a time."""
        own = self._reading.phones
        blocks = SequenceMatcher(None, own, labels, autojunk=False).get_matching_blocks()
        knots = [(0, 0)] + [(a + n, b + n) for a, b, size in blocks for n in (0, size)]
        chosen = [forms[0] for forms in self._forms]
        edges = np.cumsum([0, *(len(phones_of(form)) for form in chosen)])
        places = np.interp(edges, *np.array(knots).T).round().astype(int).tolist()
        places[0] = 0
        for at, forms in enumerate(self._forms):
            first, stop = max(at - 1, 0), min(at + 2, len(chosen))
            matcher = SequenceMatcher(None, (), labels[places[first] : places[stop]], False)
            likeness = []
            for chosen[at] in forms:
                matcher.set_seq1(
                    [phone for form in chosen[first:stop] for phone in phones_of(form)]
                )
                likeness.append(matcher.ratio())
            chosen[at] = forms[int(np.argmax(likeness))]
        return self._with(chosen)

    def count(self, statistics: Arrays, spoken: Reading) -> None:
        """Add the changes that were on offer, and those that were made, to the speaker's habits."""
        for word, forms, changes in zip(spoken.words, self._forms, self._changes, strict=True):
            offered = {change for made in changes for change in made}
            habits.count(statistics, offered, changes[forms.index(word.syllables)], self._phones)

    def droppable(self) -> Flags:
        """For each phone of the reader's forms, whether its word may be said without it."""
        flags = []
        for (own, *_), changes in zip(self._forms, self._changes, strict=True):
            dropped = {change.old for made in changes for change in made if change.new == PAUSE_ID}
            flags += [self._phones.ids[symbol] in dropped for symbol in phones_of(own)]
        return np.array(flags)

    def _with(self, forms: Sequence[Form]) -> Reading:
        pairs = zip(self._reading.words, forms, strict=True)
        return replace(self._reading, words=tuple(replace(w, syllables=f) for w, f in pairs))
