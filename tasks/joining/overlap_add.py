"""Pitch-synchronous overlap-add (PSOLA), with a short filter on each grain.

The filter applies the grain's level and spectrum correction, and delays it by the fraction of a
sample that its new place needs: rounding to whole samples would add audible jitter.
"""

from functools import cache
from typing import NamedTuple

import numba
import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.storage.schemas import UNIT_CEPSTRA
from jogak.tasks.features.frames import BANDS, band_position
from jogak.tasks.joining.corrections import Corrections
from jogak.tasks.joining.grains import Grains

_kernel = numba.njit(cache=True, fastmath=True, nogil=True, error_model="numpy")
_FILTER_SECONDS = 0.002
_DELAYS = 16  # fractions of a sample
_RAMP_POINTS = 1024
_RAMP = (np.sin(np.linspace(0, np.pi / 2, _RAMP_POINTS + 1)) ** 2).astype(np.float32)
_LEEWAY = 0.75  # periods that the timing may slip before a grain is repeated or left out


class Schedule(NamedTuple):
    """One row for each grain that is played."""

    grain: Integers
    time: Floats  # in samples of the output
    step: Floats  # to the next, or to where the phrase ends
    starts: Floats  # (grains + 1): when each grain of the sentence is first due


@_kernel
def schedule_grains(
    grains: Grains, semitones: Floats, stretches: Floats, silences: Floats
) -> tuple[Integers, Floats, Floats, Floats]:
    """The fields of a `Schedule`. `silences` is the samples to leave before each grain."""
    size = len(stretches)
    played, times, steps = [0], [0.0], [0.0]
    starts = np.empty(size + 1)
    time = owed = 0.0
    for grain in range(size):
        time += silences[grain]
        starts[grain] = time
        period = grains.period[grain]
        owed += period * stretches[grain]
        repeats, step = 1, period
        if grains.voiced[grain]:
            step = period * 2 ** (-semitones[grain] / 12)
            if abs(owed - step) > _LEEWAY * step:
                repeats = max(0, int(owed / step + 0.5))
        elif abs(stretches[grain] - 1) > 1e-3:
            # Noise has no period to keep, and a steady rate of repeats would give it one.
            repeats = max(1, int(stretches[grain] + 0.5))
            step = period * stretches[grain] / repeats
        for _ in range(repeats):
            played.append(grain)
            times.append(time)
            steps.append(step)
            time += step
            owed -= step
    starts[size] = time
    return np.array(played[1:]), np.array(times[1:]), np.array(steps[1:]), starts


def overlap_add(
    samples: Integers,
    grains: Grains,
    schedule: Schedule,
    corrections: Corrections,
    gains: Floats,
    *,
    length: int,
    rate: int,
    most_decibels: float,
) -> Floats:
    """The waveform, on the scale of 16-bit samples. `gains` multiplies each grain."""
    return _add_grains(
        samples, grains, schedule, corrections, gains, length, most_decibels, *_filter_design(rate)
    )


@cache
def _filter_design(rate: int) -> tuple[Floats, Floats]:
    """From cepstra to dB on a grid of frequencies; and, for each delay, from gains there to taps."""
    half = 8 * max(1, round(_FILTER_SECONDS * rate / 16))
    grid = np.linspace(0, 1, half + 1)
    # Averaged over each cell of the grid, since the low mel bands are narrower than a cell.
    spread = grid[:, None] + np.linspace(-0.5, 0.5, 9) / half
    bands = band_position(np.abs(spread) * rate / 2).clip(0, BANDS - 1)
    orders = np.arange(UNIT_CEPSTRA)[:, None, None]
    to_decibels = (np.cos(np.pi * orders * (bands + 0.5) / BANDS) * np.sqrt(2)).mean(axis=2)
    to_decibels[0] = 1

    offsets = np.arange(1 - half, half + 1) - np.arange(_DELAYS + 1)[:, None, None] / _DELAYS
    weights = np.where((grid == 0) | (grid == 1), 0.5, 1.0)[:, None] / half
    window = np.cos(np.pi * offsets / (2 * half + 1)) ** 2
    to_taps = weights * np.cos(np.pi * grid[:, None] * offsets) * window
    return to_decibels.astype(np.float32), to_taps.astype(np.float32)


@_kernel
def _add_grains(
    samples: Integers,
    grains: Grains,
    schedule: Schedule,
    corrections: Corrections,
    gains: Floats,
    length: int,
    most_decibels: float,
    to_decibels: Floats,
    to_taps: Floats,
) -> Floats:
    output = np.zeros(length, np.float32)
    tap_count = to_taps.shape[2]
    widest = 2 * int(max(grains.period.max(), schedule.step.max())) + 8
    excerpt, filtered = np.empty(widest + tap_count, np.float32), np.empty(widest, np.float32)
    decibels, taps = np.empty(to_taps.shape[1], np.float32), np.empty(tap_count, np.float32)
    for number in range(len(schedule.grain)):
        grain, time = schedule.grain[number], schedule.time[number]
        left, right = schedule.step[max(number - 1, 0)], schedule.step[number]
        if grains.voiced[grain]:  # no wider than it was recorded, or its neighbours would echo
            left, right = (
                min(left, grains.period[max(grain - 1, 0)]),
                min(right, grains.period[grain]),
            )
        first, stop = max(0, int(np.ceil(time - left))), min(length, int(np.ceil(time + right)))
        size, share = stop - first, grains.partner_share[grain]
        if size <= 0:
            continue
        filtered[:size] = 0
        for partner in range(2 if share else 1):
            position = grains.partner_position[grain] if partner else grains.position[grain]
            weight = share if partner else 1 - share
            gain = gains[grain] * (weight if grains.voiced[grain] else np.sqrt(weight))
            own, other = grains.piece[grain], grains.partner_piece[grain]
            decibels[:] = 0
            for band in range(UNIT_CEPSTRA):
                change = corrections.cepstra[grain, band]
                if partner:
                    change += (other - own) * corrections.seams[max(own, other), band]
                _accumulate(decibels, to_decibels[band], np.float32(change), len(decibels))
            read = first + position - time
            whole = int(np.floor(read))
            design = to_taps[int((read - whole) * _DELAYS + 0.5)]
            taps[:] = 0
            for point in range(len(decibels)):
                bounded = min(max(decibels[point], -2 * most_decibels), most_decibels)
                factor = np.float32(gain) * np.exp(np.float32(bounded * 0.1151293))
                _accumulate(taps, design[point], factor, tap_count)
            _copy_excerpt(excerpt, samples, whole + 1 - tap_count // 2, size + tap_count)
            _convolve(filtered, excerpt, taps, size)
        peak = min(max(int(np.ceil(time)) - first, 0), size)
        target = output[first:stop]
        for i in range(peak):
            target[i] += filtered[i] * _RAMP[int((1 - (time - first - i) / left) * _RAMP_POINTS)]
        for i in range(peak, size):
            target[i] += filtered[i] * _RAMP[int((1 - (first + i - time) / right) * _RAMP_POINTS)]
    return output


@_kernel
def _accumulate(total: Floats, values: Floats, factor: np.float32, size: int) -> None:
    for i in range(size):
        total[i] += factor * values[i]


@_kernel
def _convolve(total: Floats, excerpt: Floats, taps: Floats, size: int) -> None:
    for tap in range(0, len(taps), 4):
        a, b, c, d = taps[tap], taps[tap + 1], taps[tap + 2], taps[tap + 3]
        part = excerpt[tap:]
        for i in range(size):
            total[i] += a * part[i] + b * part[i + 1] + c * part[i + 2] + d * part[i + 3]


@_kernel
def _copy_excerpt(excerpt: Floats, samples: Integers, first: int, size: int) -> None:
    low, high = min(max(-first, 0), size), max(min(size, len(samples) - first), 0)
    excerpt[:size] = 0
    source, target = samples[max(first, 0) :], excerpt[low:]
    for i in range(high - low):
        target[i] = source[i]
