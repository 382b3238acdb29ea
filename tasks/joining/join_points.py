"""Where to cut: the join-point search of Abe, Takeda and Sagisaka (1990), table 1.

Piece A ends with phone a1, which a2 followed in its recording; piece B begins with b2, which b1
preceded. These four decide the case, and the case decides the ranges and the criterion.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.storage.schemas import UNIT_CEPSTRA
from jogak.tasks.features.frames import HOP
from jogak.tasks.indexing.database import Units
from jogak.tasks.joining.pieces import REACH, Pieces, Tape
from jogak.tasks.kernels import inner, kernel
from jogak.tasks.text.phones import PhoneTable

_INWARD_SHARE = 0.4  # of a piece, that a cut at either end may take from it


class Case(IntEnum):
    I = 0  # noqa: E741  # a2 = b2, a voiceless consonant
    II_1 = 1  # a1 = b1 and a2 = b2, voiced
    II_2 = 2  # a1 = b1
    II_3 = 3  # a2 = b2, voiced
    II_4 = 4  # a1 = b2, a vowel
    III = 5  # nothing in common


class Criterion(IntEnum):
    LEAST_DISTANCE = 0
    LEAST_POWER = 1
    LEAST_LOW_POWER = 2
    GREATEST_CHANGE = 3


# For each case, whether A's range and B's take in the half-phone before and after the label.
_RANGES = np.array(
    [
        [[0, 1], [0, 1]],
        [[1, 1], [1, 1]],
        [[1, 0], [1, 0]],
        [[0, 1], [0, 1]],
        [[1, 0], [0, 1]],
        [[1, 1], [1, 1]],
    ]
)


class Joins(NamedTuple):
    """One row for each piece that is `joined` to the one before."""

    piece: Integers
    case: Integers
    cuts: Floats  # (joins, 2): seconds in A's recording and in B's
    distance: Floats  # cepstral, in dB, between the frames at the cuts
    label_distance: Floats  # the same had the cuts been at the labels


class JoinSearch:
    def __init__(self, phones: PhoneTable) -> None:
        self._is_vowel = np.zeros(256, np.bool_)
        self._criteria = np.full(256, Criterion.GREATEST_CHANGE)
        for number, phone in enumerate(phones):
            self._is_vowel[number] = phone.is_vowel
            if phone.manner == "pause" or (phone.is_obstruent and not phone.voiced):
                hisses = phone.manner == "fricative"
                self._criteria[number] = (
                    Criterion.LEAST_LOW_POWER if hisses else Criterion.LEAST_POWER
                )

    def classify(
        self, a1: Integers, a2: Integers, b1: Integers, b2: Integers, voiceless: Flags
    ) -> Integers:
        """The `Case` of each join. `voiceless` says whether b2 is a consonant spoken so."""
        cases = np.full(len(a1), Case.III)
        cases[(a1 == b2) & self._is_vowel[a1]] = Case.II_4
        cases[a2 == b2] = Case.II_3
        cases[a1 == b1] = Case.II_2
        cases[(a1 == b1) & (a2 == b2)] = Case.II_1
        cases[(a2 == b2) & voiceless] = Case.I
        return cases

    def find(
        self,
        path: Integers,
        pieces: Pieces,
        tape: Tape,
        units: Units,
        *,
        reach: float,
        drift: float,
    ) -> Joins:
        """Cuts move at most `reach` seconds, so that 0 leaves them at the labels.

        `drift` is the cost, in dB, of each frame that a cut moves: far from its label, it takes
        in some of a phone that was not asked for.
        """
        later = np.flatnonzero(pieces.joined)
        pairs = np.column_stack([later - 1, later])
        labels = np.column_stack([pieces.end[later - 1], pieces.start[later]])
        steps = pieces.first_step[later]
        # The half-phones before and after the label, in A's recording and in B's.
        halves = np.column_stack([path[steps - 1], path[steps] - 1])[:, :, None] + (0, 1)
        around = (halves // 2).clip(0, len(units.phone) - 1)
        phone = units.phone[around]
        criteria = np.where(
            units.voicing[around[:, :, 1]] < 0.5,  # Korean lax stops are often voiced
            self._criteria[phone[:, :, 1]],
            Criterion.GREATEST_CHANGE,
        )
        quiet = criteria != Criterion.GREATEST_CHANGE
        a1, a2, b1, b2 = phone.reshape(-1, 4).T
        cases = self.classify(a1, a2, b1, b2, quiet.all(axis=1))
        criteria[(cases != Case.I) & (cases != Case.III)] = Criterion.LEAST_DISTANCE

        middles = units.middle[around]
        lengths = np.where(halves % 2, units.end[around] - middles, middles - units.start[around])
        ranges = _RANGES[cases]
        ranges[(cases == Case.III)[:, None] & quiet] = 0, 1
        # A cut inside a phone has that phone on both sides: it may move a quarter of it either way.
        inside = (steps % 2 == 1)[:, None, None]
        extents = np.minimum(lengths * np.where(inside, 0.5, ranges), min(reach, REACH))
        inward = _INWARD_SHARE * (pieces.end - pieces.start)[pairs]
        extents[:, (0, 1), (0, 1)] = np.minimum(extents[:, (0, 1), (0, 1)], inward)

        first, last = tape.frame_bounds[pairs], tape.frame_bounds[pairs + 1] - 1
        frames = (np.rint(labels / HOP).astype(np.int64) + tape.frame_offset[pairs]).clip(
            first, last
        )
        steps_away = (extents / HOP).astype(np.int64)
        low = np.maximum(frames - steps_away[:, :, 0], first)
        high = np.minimum(frames + steps_away[:, :, 1], last)
        found, distances = frames.copy(), np.empty((2, len(later)))
        tracks = tape.cepstra, tape.energy, tape.low_energy
        _search(*tracks, frames, low, high, criteria, drift, found, distances)
        cuts = labels + (found - frames) * HOP
        return Joins(later, cases, cuts, distances[0], distances[1])


@kernel
def _search(
    cepstra: Floats,
    energy: Floats,
    low_energy: Floats,
    labels: Integers,
    low: Integers,
    high: Integers,
    criteria: Integers,
    drift: float,
    found: Integers,
    distances: Floats,
) -> None:
    for join in range(len(labels)):
        label_a, label_b = labels[join, 0], labels[join, 1]
        at_labels = best = _distance(cepstra, label_a, label_b)
        if criteria[join, 0] == Criterion.LEAST_DISTANCE:
            for a in range(low[join, 0], high[join, 0] + 1):
                for b in range(low[join, 1], high[join, 1] + 1):
                    cost = _distance(cepstra, a, b) + drift * _moved(a - label_a, b - label_b)
                    if cost < best:
                        best, found[join, 0], found[join, 1] = cost, a, b
        else:
            for side in range(2):
                best = 1e30
                for frame in range(low[join, side], high[join, side] + 1):
                    if criteria[join, side] == Criterion.LEAST_POWER:
                        cost = energy[frame]
                    elif criteria[join, side] == Criterion.LEAST_LOW_POWER:
                        cost = low_energy[frame]
                    else:
                        cost = -_distance(cepstra, max(frame - 1, low[join, side]), frame)
                    if cost < best:
                        best, found[join, side] = cost, frame
            # These criteria look at one piece alone, so they can part two frames that matched.
            a, b = found[join, 0], found[join, 1]
            if _distance(cepstra, a, b) + drift * _moved(a - label_a, b - label_b) > at_labels:
                found[join, 0], found[join, 1] = label_a, label_b
        distances[0, join] = _distance(cepstra, found[join, 0], found[join, 1])
        distances[1, join] = at_labels


@inner
def _moved(a: int, b: int) -> int:
    return max(abs(a), abs(b), abs(a - b))


@inner
def _distance(cepstra: Floats, a: int, b: int) -> float:
    total = np.float32(0)
    for band in range(UNIT_CEPSTRA):
        difference = cepstra[a, band] - cepstra[b, band]
        total += difference * difference
    return float(np.sqrt(total))
