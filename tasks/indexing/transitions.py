"""How freely the speaker's sound changes at each place where a join could fall.

A jump is heard where natural speech is steady, and hidden where it varies anyway.
"""

from collections.abc import Mapping

import numpy as np

from jogak.storage.arrays import Array, Floats
from jogak.storage.voice.schemas import UNIT_CEPSTRA

PLACES = 3  # a phone's start, middle and end
TRACKS = UNIT_CEPSTRA + 1  # the cepstra, then the pitch

_POOLED_UNITS = 20  # each phone's spread is smoothed with this many units' worth of the common one


def accumulate(units: Mapping[str, Array], phone_count: int) -> Floats:
    """(phones, 3, PLACES, TRACKS): counts, sums and squares of the change across each place."""
    tracks = np.concatenate([units["cepstra"], units["pitch"][:, :, None]], axis=2)
    halves = tracks[:, 1::2].reshape(-1, TRACKS)
    changes = np.diff(halves, axis=0, prepend=halves[:1], append=halves[-1:])
    changes = np.stack([changes[:-2:2], changes[1::2], changes[2::2]], axis=1)
    changes = changes.reshape(len(changes), -1).astype(np.float64)
    phone = units["phone"]
    sums = np.zeros((phone_count, 3, PLACES * TRACKS))
    for number in np.flatnonzero(np.bincount(phone)):
        own = changes[phone == number]
        sums[number] = np.full(own.shape[1], len(own)), own.sum(axis=0), (own * own).sum(axis=0)
    return sums.reshape(phone_count, 3, PLACES, TRACKS)


def estimate(sums: Floats) -> Floats:
    """(phones, PLACES, TRACKS): the standard deviation of each change."""
    counts, totals, squares = sums.swapaxes(0, 1)
    scatters = squares - totals**2 / np.maximum(counts, 1)
    common = scatters.sum(axis=0) / counts.sum(axis=0) + 1e-4
    variances = (scatters + _POOLED_UNITS * common) / (counts + _POOLED_UNITS)
    return np.asarray(np.sqrt(variances), np.float32)
