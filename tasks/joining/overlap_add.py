"""Laying the grains out as sound: each fades into the next, and is read at its own rate.

Reading faster or slower changes the pitch and keeps everything else about a period, which spacing
the periods apart (PSOLA) does not. A grain that runs on into its own successor is simply played.
"""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.joining.grains import Grains
from jogak.tasks.joining.schedule import Schedule
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.kernels.lanes import (
    COUNTING,
    WIDTH,
    Lanes,
    below,
    every,
    greater,
    lesser,
    load,
    store,
    totals,
)

_FRACTIONS = 256  # of a sample, at which the tape can be read
_PLACE_BITS = 32  # after the point, in a place on the tape


def _interpolators() -> Floats:
    offsets = np.arange(WIDTH) - (WIDTH // 2 - 1) - np.arange(_FRACTIONS)[:, None] / _FRACTIONS
    taps = np.sinc(offsets) * np.i0(5 * np.sqrt(1 - (offsets / (WIDTH // 2)) ** 2))
    return np.asarray(taps / taps.sum(axis=1, keepdims=True), np.float32)


_INTERPOLATORS = _interpolators()


class _Reads(NamedTuple):
    """Stretches of the tape, each played between the times of two grains."""

    start: Floats  # in samples of the output
    end: Floats
    position: Floats  # on the tape, at the start
    rate: Floats
    # The gains at the two ends, each of which fades out over `width` samples
    first_gain: Floats
    last_gain: Floats
    width: Floats


def overlap_add(samples: Floats, grains: Grains, schedule: Schedule) -> Floats:
    """The sentence, with a little room after its end."""
    return _play(samples, _list_reads(grains, schedule), schedule.length, _INTERPOLATORS)


@kernel
def _list_reads(grains: Grains, schedule: Schedule) -> _Reads:
    played, most = len(schedule.grain), 4 * len(schedule.grain)
    reads = _Reads(
        start=np.empty(most), end=np.empty(most), position=np.empty(most), rate=np.empty(most),
        first_gain=np.empty(most), last_gain=np.empty(most), width=np.empty(most),
    )  # fmt: skip
    count = 0
    for number in range(played):
        grain, start, step = schedule.grain[number], schedule.time[number], schedule.step[number]
        runs_on = number + 1 < played and schedule.time[number + 1] < start + step + 0.01
        width = step
        if grains.voiced[grain]:  # no wider than it was recorded, or its neighbours would echo
            width = min(step, grains.period[grain] / schedule.rate[grain])
        first = count
        for rising in range(2 if runs_on else 1):
            own, falling = schedule.grain[number + rising], count
            for partner in range(2 if grains.partner_share[own] else 1):
                position, rate, gain = _layer(grains, schedule, own, partner)
                position += schedule.shift[number + rising]
                row = first
                while (
                    row < falling
                    and abs(reads.position[row] + step * reads.rate[row] - position) > 0.01
                ):
                    row += 1
                if row < falling:
                    reads.last_gain[row] = gain
                    continue
                reads.start[count], reads.end[count], reads.width[count] = (
                    start,
                    start + step,
                    width,
                )
                reads.position[count], reads.rate[count] = position - rising * step * rate, rate
                reads.first_gain[count], reads.last_gain[count] = (1 - rising) * gain, rising * gain
                count += 1
    return _Reads(
        start=reads.start[:count], end=reads.end, position=reads.position, rate=reads.rate,
        first_gain=reads.first_gain, last_gain=reads.last_gain, width=reads.width,
    )  # fmt: skip


@inner
def _layer(
    grains: Grains, schedule: Schedule, grain: int, partner: int
) -> tuple[float, float, float]:
    """Where a grain or its partner is on the tape, how fast it is read, and how loudly."""
    share, rate = grains.partner_share[grain], schedule.rate[grain]
    share = share if partner else 1 - share
    # Periods that are in phase add up, but only the powers of two noises do.
    gain = schedule.gain[grain] * (share if grains.voiced[grain] else np.sqrt(share))
    if partner:
        rate *= grains.partner_period[grain] / grains.period[grain]
    return grains.partner_position[grain] if partner else grains.position[grain], rate, gain


@kernel
def _play(samples: Floats, reads: _Reads, length: int, interpolators: Floats) -> Floats:
    output, terms = np.zeros(length + 8 * WIDTH, np.float32), np.empty((WIDTH, WIDTH), np.float32)
    last, counted = (len(samples) - WIDTH) << _PLACE_BITS, load(COUNTING, 0)
    for row in range(len(reads.start)):
        start, end, rate = reads.start[row], reads.end[row], reads.rate[row]
        first, stop = max(0, int(np.ceil(start))), min(length, int(np.ceil(end)))
        origin = reads.position[row] - (WIDTH // 2 - 1) + (first - start) * rate + 0.5 / _FRACTIONS
        place, step = int(origin * (1 << _PLACE_BITS)), int(rate * (1 << _PLACE_BITS))
        per_sample = every(1 / reads.width[row])
        for block in range(first, stop, WIDTH):
            for lane in range(WIDTH):
                at = min(max(place, 0), last)
                taps = load(interpolators, (at >> (_PLACE_BITS - 8) & (_FRACTIONS - 1)) * WIDTH)
                store(terms, lane * WIDTH, taps * load(samples, at >> _PLACE_BITS))
                place += step
            since, until = every(block - start) + counted, every(end - block) - counted
            gain = every(reads.first_gain[row]) * fading(since * per_sample)
            gain = gain + every(reads.last_gain[row]) * fading(until * per_sample)
            gain = gain * below(counted, every(stop - block))
            store(output, block, load(output, block) + gain * totals(terms))
    return output


@inner
def fading(along: Lanes) -> Lanes:
    """Half of Hann's window, as 0.5 plus an odd polynomial, so that two add up to exactly 1."""
    x = every(0.5) - greater(lesser(along, every(1)), every(0))
    square = x * x
    return every(0.5) + x * (every(1.5703) + square * (every(-2.568) + square * every(1.1472)))
