"""The sentence as one run of pitch periods, in phase and cross-faded where two pieces meet."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers, Seconds
from jogak.tasks.joining.join_points import Joins
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.tape import Tape
from jogak.tasks.kernels.compiling import inner, kernel

_LAG_SHARE = 0.3  # of a period, that a join may slip to bring its two sides into phase
_SLIP_PERIODS = 6  # over which each piece takes up its half of that slip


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


@kernel
def lay_grains(
    tape: Tape, pieces: Pieces, joins: Joins, rate: int, fade: Seconds, synchronous: bool
) -> Grains:
    count = len(pieces.start)
    cuts = np.empty((count, 2))  # in samples of each recording
    for p in range(count):
        cuts[p, 0], cuts[p, 1] = pieces.start[p] * rate, pieces.end[p] * rate
    for join, p in enumerate(joins.piece):
        cuts[p - 1, 1], cuts[p, 0] = joins.cuts[join, 0] * rate, joins.cuts[join, 1] * rate
    spans, firsts = np.empty((count, 2), np.int64), np.zeros(count + 1, np.int64)
    for p in range(count):  # the marks nearest to its cuts, at least one apart
        last = tape.mark_bounds[p + 1] - 1
        spans[p, 0] = _nearest(tape.marks, tape.mark_bounds[p], last - 1, cuts[p, 0])
        spans[p, 1] = _nearest(tape.marks, spans[p, 0] + 1, last, cuts[p, 1])
        firsts[p + 1] = firsts[p] + spans[p, 1] - spans[p, 0]
    size = firsts[count]
    grains = Grains(
        piece=np.empty(size, np.int64), source=np.empty(size), position=np.empty(size),
        period=np.empty(size), voiced=np.empty(size, np.bool_), firsts=firsts,
        partner_piece=np.zeros(size, np.int64), partner_position=np.zeros(size),
        partner_share=np.zeros(size), pitch_jumps=np.zeros(count),
    )  # fmt: skip
    for p in range(count):
        for mark in range(spans[p, 0], spans[p, 1]):
            grain, source = firsts[p] + mark - spans[p, 0], tape.marks[mark]
            grains.piece[grain], grains.voiced[grain] = p, tape.mark_voicing[mark] > 0
            grains.source[grain], grains.position[grain] = source, source + tape.sample_offset[p]
            grains.period[grain] = tape.marks[mark + 1] - source
    _join(grains, tape, spans, cuts, pieces.joined, fade * rate, synchronous)
    return grains


@inner
def _nearest(marks: Floats, mark: int, last: int, sample: float) -> int:
    while mark < last and marks[mark] + marks[mark + 1] < 2 * sample:
        mark += 1
    return mark


@inner
def _join(
    grains: Grains,
    tape: Tape,
    spans: Integers,
    cuts: Floats,
    joined: Flags,
    fade: float,
    synchronous: bool,
) -> None:
    """Give the grains around each join their slips and partners."""
    marks, voicing, bounds = tape.marks, tape.mark_voicing, tape.mark_bounds
    position, firsts = grains.position, grains.firsts
    for p in range(1, len(cuts)):
        if not joined[p]:
            continue
        a, b, seam = spans[p - 1, 1], spans[p, 0], firsts[p]
        period_a = _voiced_period(marks, voicing, a, bounds[p - 1], bounds[p])
        period_b = _voiced_period(marks, voicing, b, bounds[p], bounds[p + 1])
        if period_a and period_b:
            grains.pitch_jumps[p] = 12 * np.log2(period_a / period_b)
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
        reach = int(fade / grains.period[seam] + 0.5)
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
                grains.partner_piece[grain], grains.partner_share[grain] = p, faded
                grains.partner_position[grain] = marks[b + away] + offset_b + slip_b
            else:
                grains.partner_piece[grain], grains.partner_share[grain] = p - 1, 1 - faded
                grains.partner_position[grain] = marks[a + away] + offset_a + slip_a


@inner
def _voiced_period(marks: Floats, voicing: Integers, mark: int, low: int, stop: int) -> float:
    """The mean period around a mark, or 0 where it is not voiced."""
    if not voicing[mark]:
        return 0.0
    first = mark - 1 if mark > low and voicing[mark - 1] else mark
    last = mark + 1 if mark + 1 < stop and voicing[mark + 1] else mark
    return float((marks[last] - marks[first]) / max(last - first, 1))


@inner
def _lag(samples: Integers, at_a: float, at_b: float, period: float) -> float:
    """How many samples later than its mark B's period best matches A's."""
    half, most = int(0.75 * period), int(_LAG_SHARE * period)
    a, b = int(at_a + 0.5), int(at_b + 0.5)
    if most < 2 or min(a, b - most) < half or max(a, b + most) + half > len(samples):
        return 0.0
    best, best_score = 0, np.float32(-1e30)
    before = after = latest = np.float32(0)
    template = samples[a - half : a + half]
    for lag in range(-most, most + 1):
        other, total = samples[b - half + lag :], np.float32(0)
        for i in range(len(template)):
            away = np.float32(i - half) / np.float32(half)
            total += np.float32(template[i]) * np.float32(other[i]) * (np.float32(1) - away * away)
        if lag == best + 1:
            after = total
        if abs(lag) < most and total > best_score:
            best, best_score, before = lag, total, latest
        latest = total
    curve = 2 * best_score - before - after
    fraction = 0.5 * (after - before) / curve if curve > 0 else 0.0
    return float(best + min(max(fraction, -1.0), 1.0) + (b - at_b) - (a - at_a))
