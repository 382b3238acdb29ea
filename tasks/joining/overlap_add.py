"""Pitch-synchronous overlap-add (PSOLA): each grain is filtered, windowed and added to the rest."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.storage.voice.schemas import UNIT_CEPSTRA
from jogak.tasks.joining.corrections import Corrections
from jogak.tasks.joining.filters import DELAY_TAPS, Filters, make_filters
from jogak.tasks.joining.grains import Grains
from jogak.tasks.joining.schedule import Schedule
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.kernels.lanes import WIDTH, Lanes, every, greater, lesser, load, store

_KNEE, _FULL_SCALE = np.float32(28_000), np.float32(32_760)
_DITHER = np.random.default_rng(0).triangular(-2, 0, 2, 1 << 16).astype(np.float32)
_STRIDE = 4 * WIDTH  # samples that are filtered at once
_COUNTING = np.arange(WIDTH, dtype=np.float32)


class _Windows(NamedTuple):
    """One row for each grain that is played, and another for its partner in a cross-fade."""

    peak: Floats  # in samples of the output
    left: Floats  # how far it reaches on each side
    right: Floats
    lead: Integers  # whole samples from the output's time to the tape's
    fraction: Floats  # and the rest
    gain: Floats
    cepstra: Floats  # its correction


def overlap_add(
    samples: Integers,
    grains: Grains,
    schedule: Schedule,
    corrections: Corrections,
    rate: int,
    most_decibels: float,
) -> Integers:
    """The sentence's 16-bit samples."""
    windows = _list_windows(grains, schedule, corrections)
    filters = make_filters(windows.cepstra, windows.fraction, rate, most_decibels)
    return _add_windows(samples, windows, filters, schedule.length, _DITHER)


@kernel
def _list_windows(grains: Grains, schedule: Schedule, corrections: Corrections) -> _Windows:
    size = 0
    for grain in schedule.grain:
        size += 2 if grains.partner_share[grain] else 1
    windows = _Windows(
        peak=np.empty(size), left=np.empty(size), right=np.empty(size), gain=np.empty(size),
        lead=np.empty(size, np.int64), fraction=np.empty(size),
        cepstra=np.empty((size, UNIT_CEPSTRA), np.float32),
    )  # fmt: skip
    row = 0
    for number, grain in enumerate(schedule.grain):
        time, share = schedule.time[number], grains.partner_share[grain]
        left, right = schedule.step[max(number - 1, 0)], schedule.step[number]
        if grains.voiced[grain]:  # no wider than it was recorded, or its neighbours would echo
            left = min(left, grains.period[max(grain - 1, 0)])
            right = min(right, grains.period[grain])
        own, other = grains.piece[grain], grains.partner_piece[grain]
        for partner in range(2 if share else 1):
            position = grains.partner_position[grain] if partner else grains.position[grain]
            lead = position + schedule.shift[number] - time
            weight = share if partner else 1 - share
            weight = weight if grains.voiced[grain] else np.sqrt(weight)
            windows.peak[row], windows.left[row], windows.right[row] = time, left, right
            windows.lead[row], windows.fraction[row] = np.floor(lead), lead - np.floor(lead)
            windows.gain[row] = schedule.gain[grain] * weight
            for band in range(UNIT_CEPSTRA):
                seam = partner * (other - own) * corrections.seams[max(own, other), band]
                windows.cepstra[row, band] = corrections.cepstra[grain, band] + seam
            row += 1
    return windows


@kernel
def _add_windows(
    samples: Integers, windows: _Windows, filters: Filters, length: int, dither: Floats
) -> Integers:
    widest, most_taps = 0, filters.taps.shape[1]
    for row in range(len(windows.peak)):
        widest = max(widest, int(windows.left[row] + windows.right[row]))
    output = np.zeros(length + 2 * _STRIDE, np.float32)
    excerpt = np.empty(widest + most_taps + 2 * _STRIDE, np.float32)
    for row, peak in enumerate(windows.peak):
        left, right, count = windows.left[row], windows.right[row], filters.counts[row]
        first, stop = max(0, int(np.ceil(peak - left))), min(length, int(np.ceil(peak + right)))
        size = (stop - first + _STRIDE - 1) // _STRIDE * _STRIDE
        earliest = first + windows.lead[row] + DELAY_TAPS // 2 + 1 - count
        _copy_excerpt(excerpt, samples, earliest, size + count if size > 0 else 0)
        taps = filters.taps[row // WIDTH, :, row % WIDTH]
        rising, falling = every(-1 / left), every(1 / right)
        gain = every(windows.gain[row] * filters.gains[row])
        for start in range(0, size, _STRIDE):
            a = b = c = d = every(0)
            for tap in range(count):
                weight, at = every(taps[tap]), start + count - 1 - tap
                a = a + weight * load(excerpt, at)
                b = b + weight * load(excerpt, at + WIDTH)
                c = c + weight * load(excerpt, at + 2 * WIDTH)
                d = d + weight * load(excerpt, at + 3 * WIDTH)
            for part, filtered in enumerate((a, b, c, d)):
                at = first + start + part * WIDTH
                window = _window(load(_COUNTING, 0) + every(at - peak), rising, falling)
                store(output, at, load(output, at) + gain * window * filtered)
    pcm = np.empty(length, np.int16)
    _to_pcm(output, dither, pcm)
    return pcm


@inner
def _window(from_peak: Lanes, rising: Lanes, falling: Lanes) -> Lanes:
    """Hann's, as 0.5 plus an odd polynomial, so that two halves add up to exactly 1."""
    x = every(0.5) - lesser(greater(from_peak * rising, from_peak * falling), every(1))
    square = x * x
    return every(0.5) + x * (every(1.5703) + square * (every(-2.568) + square * every(1.1472)))


@inner
def _copy_excerpt(excerpt: Floats, samples: Integers, first: int, size: int) -> None:
    low, high = min(max(-first, 0), size), max(min(size, len(samples) - first), 0)
    if high - low < size:
        for i in range(size):
            excerpt[i] = 0
    source, target = samples[max(first, 0) :], excerpt[low:]
    for i in range(high - low):
        target[i] = source[i]


@inner
def _to_pcm(waveform: Floats, dither: Floats, pcm: Integers) -> None:
    """Dither and round to 16 bits, bending the rare peak that would otherwise clip."""
    room = _FULL_SCALE - _KNEE
    for start in range(0, len(pcm), len(dither)):
        block, target = waveform[start:], pcm[start:]
        for i in range(min(len(dither), len(target))):
            within = min(max(block[i], -_KNEE), _KNEE)
            excess = block[i] - within
            target[i] = np.int32(np.rint(within + room * excess / (room + abs(excess)) + dither[i]))
