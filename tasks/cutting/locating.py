"""Where in a whole text some seconds of speech come from, by trying every place."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.ndimage import binary_opening

from jogak.storage.arrays import Floats, Integers
from jogak.tasks.cutting.script import Script
from jogak.tasks.cutting.sections import STEP, frames
from jogak.tasks.kernels.compiling import kernel
from jogak.tasks.segmentation.states import BREATH_STATE, states_of, usual_seconds
from jogak.tasks.text.phones import PhoneTable

_POOLED = 3  # frames in a step of the search
_LONGEST = 8  # steps in a phone
_PAUSE = frames(0.21)  # anything longer is shortened to one step
_WORST_FIT = 8.0
_LENGTH_SPREAD = 0.45  # of the logarithm
_LENGTH_WEIGHT = 1.5
# What a pause costs after each kind of `Gap`, and inside a word
_PAUSE_COSTS, _INNER_PAUSE_COST = np.array([7, 7, 0, 0, 0], np.float32), 16.0


@dataclass(frozen=True)
class Place:
    """Words of the script."""

    first: int  # estimated from the usual pace
    stop: int
    lead: float  # of its score over those of all places, in standard deviations


def locate(fits: Floats, script: Script, phones: PhoneTable) -> Place | None:
    """The words that fit these frames best, or None if there are none or too little sound."""
    by_phone = np.maximum.reduceat(fits, states_of(phones).first[:-1], axis=1)
    paused = binary_opening(fits[:, : BREATH_STATE + 1].max(axis=1) > -2, np.ones(_PAUSE))
    spoken = np.flatnonzero(~paused)
    steps = spoken[: len(spoken) // _POOLED * _POOLED].reshape(-1, _POOLED)
    if len(steps) < 2 * _LONGEST or not len(script):
        return None
    pooled = np.maximum(by_phone[steps].mean(axis=1), -_WORST_FIT)
    sums = np.pad(np.cumsum(pooled, axis=0), ((1, 0), (0, 0))).T
    pauses = np.concatenate([[0], np.diff(steps[:, 1]) > _PAUSE, [0]]).astype(np.float32)
    costs = np.full(len(script.string), _INNER_PAUSE_COST, np.float32)
    costs[script.places[1:] - 1] = _PAUSE_COSTS[script.gaps]
    scores = _end_scores(
        np.ascontiguousarray(sums, np.float32), pauses, script.string, costs, _lengths(phones)
    )
    end, possible = int(scores.argmax()), scores[scores > -1e8]
    if not len(possible):
        return None
    middle, high = np.quantile(possible[:: 1 + len(possible) // 5_000], [0.5, 0.84])
    first = end - int(len(spoken) * STEP / 0.075)
    first, stop = np.searchsorted(script.places, [first, end + 1]).tolist()
    return Place(first, stop, float((scores[end] - middle) / (high - middle + 1e-3)))


@lru_cache(maxsize=4)
def _lengths(phones: PhoneTable) -> Floats:
    """Shape (phones, _LONGEST): the score of lasting one step, two steps and so on."""
    usual = np.array([usual_seconds(phone) for phone in phones]) / (_POOLED * STEP)
    apart = np.log(np.arange(1, _LONGEST + 1) / usual[:, None]) / _LENGTH_SPREAD
    return np.asarray(-_LENGTH_WEIGHT * apart**2 / 2, np.float32)


@kernel
def _end_scores(
    sums: Floats, pauses: Floats, string: Integers, costs: Floats, lengths: Floats
) -> Floats:
    """For each phone of the string, the score of the best path that ends with it.

    `sums` has each phone's running sum of fits. No step depends on the step before it in the same
    phone, so the loops over time compile to vector instructions.
    """
    size = len(pauses)
    scores = np.empty(len(string), np.float32)
    totals = np.full(size, -1e9, np.float32)
    before = np.full(size + _LONGEST, -1e9, np.float32)
    for place in range(len(string)):
        own, length = sums[string[place]], lengths[string[place]]
        totals[0] = 0
        for step in range(size):
            before[step + _LONGEST] = totals[step] - own[step]
        bonus = np.float32(_INNER_PAUSE_COST) - costs[place]
        for step in range(size):
            best = before[step] + length[_LONGEST - 1]
            for back in range(1, _LONGEST):
                best = max(best, before[step + back] + length[_LONGEST - 1 - back])
            totals[step] = best + own[step] + bonus * pauses[step]
        scores[place] = totals[size - 1]
    return scores
