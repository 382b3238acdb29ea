"""Learning a speaker's sounds from recordings whose text is only roughly known.

Phonetics alone finds where a dozen seconds of speech lie in a whole book. A model trained on those
places follows the reader word by word, and is trained again on what it is sure of.
"""

from collections.abc import Sequence

import numpy as np

from jogak.storage.arrays import Arrays, Floats, Integers
from jogak.tasks.cutting import doubts, models
from jogak.tasks.cutting.following import OFF_TEXT, follow
from jogak.tasks.cutting.locating import Place, locate
from jogak.tasks.cutting.matching import divide, match, offer
from jogak.tasks.cutting.script import Script
from jogak.tasks.cutting.sections import Section, frames
from jogak.tasks.segmentation.states import states_of
from jogak.tasks.text.phones import PhoneTable

_PROBE = frames(9), frames(14)
_LIKELY_LEAD, _SURE_LEAD = 4.0, 6.5
_ANCHORED_ROUNDS, _ROUNDS = 3, 3
_NEVER_OFF_TEXT = -12.0


def learn(sample: Sequence[tuple[Section, Script]], phones: PhoneTable) -> Arrays | None:
    """A model, or None if nothing that is said can be found in its text."""
    states = states_of(phones)
    described = [models.describe(section) for section, _ in sample]
    fits = [models.untrained_fits(section, phones) for section, _ in sample]
    anchors = [_anchors(*pair, own, phones) for pair, own in zip(sample, fits, strict=True)]
    for _ in range(_ANCHORED_ROUNDS):
        paths = [
            _anchored_states(own, script, places, phones)
            for own, (_, script), places in zip(fits, sample, anchors, strict=True)
        ]
        if not (model := models.train(described, paths, states)):
            return None
        fits = [models.trained_fits(rows, states, model) for rows in described]
    for _ in range(_ROUNDS):
        found = [
            match(s, own, script, phones) for (s, script), own in zip(sample, fits, strict=True)
        ]
        usual = doubts.measure_usual(found, states)
        paths = [doubts.sure_states(one, usual, states) for one in found]
        if not (model := models.train(described, paths, states)):
            return None
        fits = [models.trained_fits(rows, states, model) for rows in described]
    return model and model | usual


def _anchors(
    section: Section, script: Script, fits: Floats, phones: PhoneTable
) -> list[tuple[slice, Place]]:
    """The probes that fit one place far better than any other, or that carry on from each other."""
    spans = [slice(*part) for part in divide(section.level, 0, len(section), _PROBE)]
    found = [(span, place) for span in spans if (place := locate(fits[span], script, phones))]
    sure = [place.lead > _SURE_LEAD for _, place in found]
    for number in range(1, len(found)):
        before, place = found[number - 1][1], found[number][1]
        end, first, stop = script.places[[before.stop, place.first, place.stop]]
        if abs(first - end) < 0.4 * (stop - first) and min(before.lead, place.lead) > _LIKELY_LEAD:
            sure[number - 1] = sure[number] = True
    return [anchor for anchor, is_sure in zip(found, sure, strict=True) if is_sure]


def _anchored_states(
    fits: Floats, script: Script, anchors: list[tuple[slice, Place]], phones: PhoneTable
) -> Integers:
    path = np.full(len(fits), -1)
    for span, place in anchors:
        off_text = np.full(len(fits[span]), _NEVER_OFF_TEXT, np.float32)
        route = follow(fits[span], off_text, script, offer(script, [place]), -1, states_of(phones))
        path[span] = np.where(route.words == OFF_TEXT, -1, route.states)
    return path
