"""The sentence as one run of pitch periods, in phase and cross-faded where two pieces meet."""

from typing import NamedTuple

import numba
import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.tasks.joining.pieces import Tape

_LAG_SHARE = 0.3  # of a period, that a join may slip to bring its two sides into phase
_SLIP_PERIODS = 6  # over which each piece takes up its half of that slip
_kernel = numba.njit(cache=True, fastmath=True, nogil=True, error_model="numpy")


class Grains(NamedTuple):
    """One row for each pitch mark used. A partner is the other piece's grain in a cross-fade."""

    piece: Integers
    source: Floats  # in samples of its recording
    position: Floats  # on the tape
    period: Floats  # samples to the next grain
    voiced: Flags
    partner_piece: Integers
    partner_position: Floats
    partner_share: Floats
    firsts: Integers  # (pieces + 1): each piece's first grain
    pitch_jumps: Floats  # (pieces): semitones from the piece before


def lay_grains(
    tape: Tape, cuts: Floats, joined: Flags, *, fade: float, synchronous: bool
) -> Grains:
    """`cuts` is (pieces, 2), in samples of each recording, and so is `fade`."""
    return Grains(*_lay(tape, cuts, joined, fade, synchronous))


@_kernel
def _lay(
    tape: Tape, cuts: Floats, joined: Flags, fade: float, synchronous: bool
) -> tuple[Integers, Floats, Floats, Floats, Flags, Integers, Floats, Floats, Integers, Floats]:
    marks, voicing, bounds = tape.marks, tape.mark_voicing, tape.mark_bounds
    count = len(cuts)
    spans, firsts = np.empty((count, 2), np.int64), np.zeros(count + 1, np.int64)
    for p in range(count):
        last = bounds[p + 1] - 1
        spans[p, 0] = _nearest(marks, bounds[p], last - 1, cuts[p, 0])
        spans[p, 1] = _nearest(marks, spans[p, 0] + 1, last, cuts[p, 1])
        firsts[p + 1] = firsts[p] + spans[p, 1] - spans[p, 0]

    size = firsts[-1]
    piece, partner_piece = np.empty(size, np.int64), np.zeros(size, np.int64)
    source, position, period = np.empty(size), np.empty(size), np.empty(size)
    partner_position, partner_share = np.zeros(size), np.zeros(size)
    voiced, pitch_jumps = np.empty(size, np.bool_), np.zeros(count)
    for p in range(count):
        for mark in range(spans[p, 0], spans[p, 1]):
            grain = firsts[p] + mark - spans[p, 0]
            piece[grain], source[grain], voiced[grain] = p, marks[mark], voicing[mark] > 0
            position[grain] = marks[mark] + tape.sample_offset[p]
            period[grain] = marks[mark + 1] - marks[mark]

    for p in range(1, count):
        if not joined[p]:
            continue
        a, b, seam = spans[p - 1, 1], spans[p, 0], firsts[p]
        period_a = _voiced_period(marks, voicing, a, bounds[p - 1], bounds[p])
        period_b = _voiced_period(marks, voicing, b, bounds[p], bounds[p + 1])
        if period_a and period_b:
            pitch_jumps[p] = 12 * np.log2(period_a / period_b)
        offset_a, offset_b = tape.sample_offset[p - 1], tape.sample_offset[p]
        slip_a, slip_b = cuts[p - 1, 1] - marks[a], cuts[p, 0] - marks[b]
        if synchronous:
            at_a, at_b = marks[a] + offset_a, marks[b] + offset_b
            slip_b = _lag(tape.samples, at_a, at_b, min(period_a, period_b)) / 2
            slip_a = -slip_b
        room_a, room_b = seam - firsts[p - 1], firsts[p + 1] - seam
        for away in range(min(_SLIP_PERIODS, room_a)):
            position[seam - 1 - away] += slip_a * (1 - away / min(_SLIP_PERIODS, room_a))
        for away in range(min(_SLIP_PERIODS, room_b)):
            position[seam + away] += slip_b * (1 - away / min(_SLIP_PERIODS, room_b))

        # A fade lasts only while both recordings are voiced, or both are not.
        reach = int(fade / period[seam] + 0.5)
        before = after = 0
        while (
            before < min(reach, room_a // 2, b - bounds[p])
            and voicing[a - 1 - before] == voicing[b - 1 - before]
        ):
            before += 1
        while (
            after < min(reach, (room_b + 1) // 2, bounds[p] - a)
            and voicing[a + after] == voicing[b + after]
        ):
            after += 1
        for away in range(-before, after):
            grain, faded = seam + away, (away + before + 1) / (before + after + 1)
            if away < 0:
                partner_piece[grain], partner_share[grain] = p, faded
                partner_position[grain] = marks[b + away] + offset_b + slip_b
            else:
                partner_piece[grain], partner_share[grain] = p - 1, 1 - faded
                partner_position[grain] = marks[a + away] + offset_a + slip_a
    return (
        piece, source, position, period, voiced,
        partner_piece, partner_position, partner_share, firsts, pitch_jumps,
    )  # fmt: skip


@_kernel
def _nearest(marks: Floats, first: int, last: int, position: float) -> int:
    while first < last and marks[first] + marks[first + 1] < 2 * position:
        first += 1
    return first


@_kernel
def _voiced_period(marks: Floats, voicing: Integers, mark: int, low: int, stop: int) -> float:
    """The mean period around a mark, or 0 where it is not voiced."""
    if not voicing[mark]:
        return 0.0
    first = mark - 1 if mark > low and voicing[mark - 1] else mark
    last = mark + 1 if mark + 1 < stop and voicing[mark + 1] else mark
    return float((marks[last] - marks[first]) / max(last - first, 1))


@_kernel
def _lag(samples: Integers, at_a: float, at_b: float, period: float) -> float:
    """How many samples later than its mark B's period best matches A's."""
    half, most = int(0.75 * period), int(_LAG_SHARE * period)
    a, b = int(at_a + 0.5), int(at_b + 0.5)
    if most < 2 or min(a, b - most) < half or max(a, b + most) + half > len(samples):
        return 0.0
    template = samples[a - half : a + half].astype(np.float32)
    for i in range(2 * half):
        template[i] *= 1 - ((i - half) / half) ** 2
    other = samples[b - half - most : b + half + most].astype(np.float32)
    scores = np.empty(2 * most + 1)
    for lag in range(2 * most + 1):
        window, total = other[lag:], np.float32(0)
        for i in range(2 * half):
            total += template[i] * window[i]
        scores[lag] = total
    best = 1 + np.argmax(scores[1:-1])
    curve = 2 * scores[best] - scores[best - 1] - scores[best + 1]
    fraction = 0.5 * (scores[best + 1] - scores[best - 1]) / curve if curve > 0 else 0.0
    return float(best - most + min(max(fraction, -1.0), 1.0) + (b - at_b) - (a - at_a))
