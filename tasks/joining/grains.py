"""The sentence as one run of pitch periods, in phase and cross-faded where two pieces meet."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.tasks.joining.join_points import Joins
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.tape import Tape
from jogak.tasks.joining.treatment import Treatment
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.kernels.lanes import WIDTH, every, load, total

_LAG_SHARE = 0.25  # of a period, that a join may slip to bring its two sides into phase
_SLIP_RETURN = 0.05  # of a period, that grains move back towards their marks in each period


class Grains(NamedTuple):
    """One row for each pitch mark used. A partner is the other piece's grain in a cross-fade."""

    piece: Integers
    source: Floats  # in samples of its recording
    position: Floats  # on the tape
    period: Floats  # samples to the next grain
    cycle: Floats  # samples between its mark and the next, or 0 unless both are voiced
    voiced: Flags
    partner_piece: Integers
    partner_position: Floats
    partner_period: Floats
    partner_share: Floats
    firsts: Integers  # (pieces + 1): each piece's first grain
    pitch_jumps: Floats  # (pieces): semitones from the piece before


@kernel
def lay_grains(tape: Tape, pieces: Pieces, joins: Joins, rate: int, treatment: Treatment) -> Grains:
    count, marks, voicing = len(pieces.start), tape.marks, tape.mark_voicing
    cuts = np.empty((count, 2))  # in samples of each recording
    for p in range(count):
        cuts[p, 0], cuts[p, 1] = pieces.start[p] * rate, pieces.end[p] * rate
    for join in range(len(joins.piece)):
        p = joins.piece[join]
        cuts[p - 1, 1], cuts[p, 0] = joins.cuts[join, 0] * rate, joins.cuts[join, 1] * rate
    spans, firsts = np.empty((count, 2), np.int64), np.zeros(count + 1, np.int64)
    for p in range(count):  # the marks nearest to its cuts, at least one apart
        last = tape.mark_bounds[p + 1] - 1
        spans[p, 0] = _nearest(marks, tape.mark_bounds[p], last - 1, cuts[p, 0])
        spans[p, 1] = _nearest(marks, spans[p, 0] + 1, last, cuts[p, 1])
        firsts[p + 1] = firsts[p] + spans[p, 1] - spans[p, 0]
    size = firsts[count]
    grains = Grains(
        piece=np.empty(size, np.int64), source=np.empty(size), position=np.empty(size),
        period=np.empty(size), cycle=np.empty(size), voiced=np.empty(size, np.bool_),
        partner_piece=np.zeros(size, np.int64), partner_position=np.zeros(size),
        partner_period=np.zeros(size), partner_share=np.zeros(size), firsts=firsts,
        pitch_jumps=np.zeros(count),
    )  # fmt: skip
    fades = np.zeros((count + 1, 2), np.int64)  # grains before and after each piece's start
    for p in range(1, count):
        if pieces.joined[p]:
            fades[p, 0], fades[p, 1] = _fade_lengths(tape, spans, p, treatment.fade * rate)

    template = np.empty(rate // 25, np.float32)
    slip = 0.0  # samples from a mark to its grain
    for p in range(count):
        a, b = spans[max(p - 1, 0), 1], spans[p, 0]
        at_a = marks[a] + slip + tape.sample_offset[max(p - 1, 0)]
        if not pieces.joined[p]:
            slip = 0.0
        elif treatment.pitch_synchronous:
            period_a = _voiced_period(tape, a, p - 1)
            period_b = _voiced_period(tape, b, p)
            at_b = marks[b] + tape.sample_offset[p]
            slip = _lag(tape.samples, at_a, at_b, min(period_a, period_b), template)
            if period_a and period_b:
                grains.pitch_jumps[p] = 12 * np.log2(period_a / period_b)
        else:
            slip = (cuts[p, 0] - marks[b]) - (cuts[p - 1, 1] - marks[a] - slip)
        for mark in range(b, spans[p, 1]):
            grain, cycle = firsts[p] + mark - b, marks[mark + 1] - marks[mark]
            grains.piece[grain], grains.voiced[grain] = p, voicing[mark] > 0
            grains.cycle[grain] = cycle if voicing[mark] and voicing[mark + 1] else 0.0
            grains.source[grain] = marks[mark] + slip
            grains.position[grain] = marks[mark] + slip + tape.sample_offset[p]
            is_fading = mark - b < fades[p, 1] or spans[p, 1] - mark <= fades[p + 1, 0]
            back = 0.0 if is_fading else min(max(slip, -_SLIP_RETURN * cycle), _SLIP_RETURN * cycle)
            grains.period[grain], slip = cycle - back, slip - back
        _pair(grains, tape, p, a, b, at_a, fades[p, 0], fades[p, 1])
    return grains


@inner
def _nearest(marks: Floats, mark: int, last: int, sample: float) -> int:
    while mark < last and marks[mark] + marks[mark + 1] < 2 * sample:
        mark += 1
    return mark


@inner
def _fade_lengths(tape: Tape, spans: Integers, p: int, fade: float) -> tuple[int, int]:
    """A fade lasts only while both recordings are voiced, or both are not."""
    a, b, voicing, bounds = spans[p - 1, 1], spans[p, 0], tape.mark_voicing, tape.mark_bounds
    reach = int(fade / (tape.marks[b + 1] - tape.marks[b]) + 0.5)
    before = after = 0
    while (
        before < min(reach, (a - spans[p - 1, 0]) // 2, b - bounds[p])
        and voicing[a - 1 - before] == voicing[b - 1 - before]
    ):
        before += 1
    while (
        after < min(reach, (spans[p, 1] - b + 1) // 2, bounds[p] - a - 1)
        and voicing[a + after] == voicing[b + after]
    ):
        after += 1
    return before, after


@inner
def _pair(
    grains: Grains, tape: Tape, p: int, a: int, b: int, at_a: float, before: int, after: int
) -> None:
    """Give partners to the grains around the join of mark `a` to mark `b`, which starts piece p."""
    seam, marks = grains.firsts[p], tape.marks
    for onward in range(2):
        position = at_a if onward else grains.position[seam]
        for turn in range(after if onward else before):
            away = turn if onward else -1 - turn
            grain, mark = seam + away, (a if onward else b) + away
            period = marks[mark + 1] - marks[mark]
            if not grains.cycle[grain] or not 0.7 < period / grains.period[grain] < 1.4:
                period = grains.period[grain]  # there are no cycles to keep in step
            faded = (away + before + 1) / (before + after + 1)
            grains.partner_piece[grain], grains.partner_period[grain] = p - onward, period
            grains.partner_share[grain] = 1 - faded if onward else faded
            grains.partner_position[grain] = position if onward else position - period
            position += period if onward else -period


@inner
def _voiced_period(tape: Tape, mark: int, piece: int) -> float:
    """The mean period around a mark, or 0 where it is not voiced."""
    voicing = tape.mark_voicing
    if not voicing[mark]:
        return 0.0
    first = mark - 1 if mark > tape.mark_bounds[piece] and voicing[mark - 1] else mark
    last = mark + 1 if mark + 1 < tape.mark_bounds[piece + 1] and voicing[mark + 1] else mark
    return float((tape.marks[last] - tape.marks[first]) / max(last - first, 1))


@inner
def _lag(samples: Floats, at_a: float, at_b: float, period: float, template: Floats) -> float:
    """How many samples later than its mark B's period best matches A's."""
    half, most = int(0.75 * period), int(_LAG_SHARE * period)
    a, b, size = int(at_a + 0.5), int(at_b + 0.5), (2 * half + WIDTH - 1) // WIDTH * WIDTH
    is_inside = min(a, b - most) >= half and max(a, b + most) - half + size <= len(samples)
    if most < 2 or size > len(template) or not is_inside:
        return 0.0
    for i in range(size):
        template[i] = samples[a - half + i] * max(1 - ((i - half) / half) ** 2, 0.0)
    best, best_score = 0, np.float32(-1e30)
    before = after = latest = np.float32(0)
    for lag in range(-most, most + 1):
        sums = every(0)
        for i in range(0, size, WIDTH):
            sums = sums + load(template, i) * load(samples, b - half + lag + i)
        score = np.float32(total(sums))
        if lag == best + 1:
            after = score
        if abs(lag) < most and score > best_score:
            best, best_score, before = lag, score, latest
        latest = score
    curve = 2 * best_score - before - after
    fraction = 0.5 * (after - before) / curve if curve > 0 else 0.0
    return float(best + min(max(fraction, -1.0), 1.0) + (b - at_b) - (a - at_a))
