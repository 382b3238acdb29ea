"""Where to cut: the join-point search of Abe, Takeda and Sagisaka (1990), table 1.

Piece A ends with phone a1, which a2 followed in its recording; piece B begins with b2, which b1
preceded. These four decide the case, and the case decides the ranges and the criterion.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.storage.voice.schemas import UNIT_CEPSTRA
from jogak.tasks.features.frames import HOP
from jogak.tasks.indexing.unit_table import UnitTable, locate
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.tape import REACH, Tape
from jogak.tasks.kernels.compiling import inner, kernel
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
    """For a piece by itself. The cases II take the least distance between the two."""

    LEAST_POWER = 1
    LEAST_LOW_POWER = 2
    GREATEST_CHANGE = 3


_GREATEST_CHANGE = Criterion.GREATEST_CHANGE.value
# For each case, whether A's range and B's take in the half-phone before and after the label.
_BEFORE, _AFTER, _BOTH = (1, 0), (0, 1), (1, 1)
_SEARCHED = {
    Case.I: (_AFTER, _AFTER), Case.II_1: (_BOTH, _BOTH), Case.II_2: (_BEFORE, _BEFORE),
    Case.II_3: (_AFTER, _AFTER), Case.II_4: (_BEFORE, _AFTER), Case.III: (_BOTH, _BOTH),
}  # fmt: skip
_RANGES = np.array([_SEARCHED[case] for case in Case])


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

    def find(
        self,
        path: Integers,
        pieces: Pieces,
        tape: Tape,
        table: UnitTable,
        *,
        reach: float,
        drift: float,
    ) -> Joins:
        """Cuts move at most `reach` seconds, so that 0 leaves them at the labels.

        `drift` is the cost, in dB, of each frame that a cut moves: far from its label, it takes
        in some of a phone that was not asked for.
        """
        phones = self._is_vowel, self._criteria
        return _find_joins(path, pieces, tape, table, *phones, min(reach, REACH), drift)


@kernel
def _find_joins(
    path: Integers,
    pieces: Pieces,
    tape: Tape,
    table: UnitTable,
    is_vowel: Flags,
    phone_criteria: Integers,
    reach: float,
    drift: float,
) -> Joins:
    most, count = len(pieces.joined), 0
    laters, cases = np.empty(most, np.int64), np.empty(most, np.int64)
    cuts, distances = np.empty((most, 2)), np.empty((2, most))
    # Axis 0 is piece A and piece B, and axis 1 is before and after the label in its recording.
    phones, limits = np.empty((2, 2), np.int64), np.empty((2, 2), np.int64)
    lengths, criteria, frames = np.empty((2, 2)), np.empty(2, np.int64), np.empty(2, np.int64)
    for later in range(1, most):
        if not pieces.joined[later]:
            continue
        step, labels = pieces.first_step[later], (pieces.end[later - 1], pieces.start[later])
        for side, before in enumerate((path[step - 1], path[step] - 1)):
            for after in range(2):
                number = min(max((before + after) // 2, 0), table.firsts[-1] - 1)
                units, unit = locate(table, number)
                edge = units.end[unit] if (before + after) % 2 else units.start[unit]
                phones[side, after] = units.phone[unit]
                lengths[side, after] = abs(edge - units.middle[unit])
                voiceless = units.voicing[unit] < 0.5  # Korean lax stops are often voiced
            criteria[side] = phone_criteria[phones[side, 1]] if voiceless else _GREATEST_CHANGE
        case = _classify(phones, is_vowel, max(criteria[0], criteria[1]) != _GREATEST_CHANGE)

        for side in range(2):
            piece = later - 1 + side
            first, last = tape.frame_bounds[piece], tape.frame_bounds[piece + 1] - 1
            label = int(np.rint(labels[side] / HOP)) + tape.frame_offset[piece]
            frames[side] = label = min(max(label, first), last)
            for after in range(2):
                share = float(_RANGES[case, side, after])
                if step % 2:  # inside a phone, a cut may move a quarter of it either way
                    share = 0.5
                elif case == Case.III and criteria[side] != _GREATEST_CHANGE:
                    share = float(after)
                extent = min(lengths[side, after] * share, reach)
                if side == after:
                    extent = min(extent, _INWARD_SHARE * (pieces.end[piece] - pieces.start[piece]))
                limit = label + (2 * after - 1) * int(extent / HOP)
                limits[side, after] = min(max(limit, first), last)

        if case == Case.I or case == Case.III:
            found = _separately(tape, frames, limits, criteria, drift)
        else:
            found = _least_distance(tape.cepstra, frames, limits, drift)
        laters[count], cases[count] = later, case
        for side in range(2):
            cuts[count, side] = labels[side] + (found[side] - frames[side]) * HOP
        distances[0, count] = _distance(tape.cepstra, found[0], found[1])
        distances[1, count] = _distance(tape.cepstra, frames[0], frames[1])
        count += 1
    return Joins(
        piece=laters[:count], case=cases[:count], cuts=cuts[:count],
        distance=distances[0][:count], label_distance=distances[1][:count],
    )  # fmt: skip


@inner
def _classify(phones: Integers, is_vowel: Flags, voiceless: bool) -> int:
    """The `Case`. `voiceless` says whether a2 and b2 are consonants spoken so."""
    a1, a2, b1, b2 = phones[0, 0], phones[0, 1], phones[1, 0], phones[1, 1]
    if a2 == b2 and voiceless:
        return Case.I.value
    if a1 == b1:
        return Case.II_1.value if a2 == b2 else Case.II_2.value
    if a2 == b2:
        return Case.II_3.value
    return Case.II_4.value if a1 == b2 and is_vowel[a1] else Case.III.value


@inner
def _least_distance(
    cepstra: Floats, labels: Integers, limits: Integers, drift: float
) -> tuple[int, int]:
    found = labels[0], labels[1]
    best = _distance(cepstra, labels[0], labels[1])
    for a in range(limits[0, 0], limits[0, 1] + 1):
        for b in range(limits[1, 0], limits[1, 1] + 1):
            cost = _distance(cepstra, a, b) + drift * _moved(a - labels[0], b - labels[1])
            if cost < best:
                best, found = cost, (a, b)
    return found


@inner
def _separately(
    tape: Tape, labels: Integers, limits: Integers, criteria: Integers, drift: float
) -> tuple[int, int]:
    a = b = 0
    for side in range(2):
        a, b, best = b, labels[side], 1e30
        for frame in range(limits[side, 0], limits[side, 1] + 1):
            if criteria[side] == Criterion.LEAST_POWER:
                cost = tape.energy[frame]
            elif criteria[side] == Criterion.LEAST_LOW_POWER:
                cost = tape.low_energy[frame]
            else:
                cost = -_distance(tape.cepstra, max(frame - 1, limits[side, 0]), frame)
            if cost < best:
                best, b = cost, frame
    # These criteria look at one piece alone, so they can part two frames that matched.
    cost = _distance(tape.cepstra, a, b) + drift * _moved(a - labels[0], b - labels[1])
    is_worse = cost > _distance(tape.cepstra, labels[0], labels[1])
    return (labels[0], labels[1]) if is_worse else (a, b)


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
