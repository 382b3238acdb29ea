"""Pitch-synchronous overlap-add (PSOLA), with a short filter on each grain.

The filter applies the grain's level and spectrum correction, and delays it by the fraction of a
sample that its new place needs: rounding to whole samples would add audible jitter.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.storage.schemas import UNIT_CEPSTRA
from jogak.tasks.features.frames import BANDS, band_position
from jogak.tasks.joining.corrections import Corrections
from jogak.tasks.joining.grains import Grains
from jogak.tasks.kernels import inner, kernel

_FILTER_SECONDS = 0.002
_DELAYS = 16  # fractions of a sample
_RAMP_POINTS = 1024
_RAMP = (np.sin(np.linspace(0, np.pi / 2, _RAMP_POINTS + 1)) ** 2).astype(np.float32)
_SCATTER = np.random.default_rng(0).uniform(-1, 1, 257)
_LEEWAY = 0.75  # periods that the timing may slip before a grain is repeated or left out


class Schedule(NamedTuple):
    """One row for each grain that is played."""

    grain: Integers
    time: Floats  # in samples of the output
    step: Floats  # to the next, or to where the phrase ends
    shift: Floats  # samples from the grain's own place, at which it is read
    starts: Floats  # (grains + 1): when each grain of the sentence is first due


def schedule_grains(
    grains: Grains, corrections: Floats, shifts: Floats, stretches: Floats, silences: Floats
) -> Schedule:
    """When to play each grain. `silences` is the samples to leave before each.

    `corrections` and `shifts` are in semitones. A shift keeps the timing, by repeating grains or
    leaving them out. A correction lets it drift, which is less audible.
    """
    natural = grains.period * np.exp2(-corrections / 12 * grains.voiced)
    steps = natural * np.exp2(-shifts / 12 * grains.voiced)
    repeats = np.empty(len(steps), np.int64)
    _count_repeats(grains.voiced, natural * stretches, steps, repeats)
    starts = np.concatenate([[0], np.cumsum(repeats * steps + silences)])
    starts[:-1] += silences
    played = np.repeat(np.arange(len(steps)), repeats)
    turn = np.arange(len(played)) - (np.cumsum(repeats) - repeats)[played]
    step = steps[played]
    # Noise repeated at a steady rate would buzz, so each repeat is read from somewhere near.
    scatter = _SCATTER[np.arange(len(played)) % len(_SCATTER)]
    shift = scatter * step * ((turn > 0) & ~grains.voiced[played])
    return Schedule(played, starts[played] + turn * step, step, shift, starts)


@kernel
def _count_repeats(voiced: Flags, lengths: Floats, steps: Floats, repeats: Integers) -> None:
    owed = 0.0
    for grain in range(len(steps)):
        owed += lengths[grain]
        repeats[grain] = 1
        if not voiced[grain]:  # noise has no period to keep
            repeats[grain] = max(1, int(lengths[grain] / steps[grain] + 0.5))
            steps[grain] = lengths[grain] / repeats[grain]
        elif abs(owed - steps[grain]) > _LEEWAY * steps[grain]:
            repeats[grain] = max(0, int(owed / steps[grain] + 0.5))
        owed -= repeats[grain] * steps[grain]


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
    output = np.zeros(length, np.float32)
    widest = 2 * int(max(grains.period.max(), schedule.step.max())) + 40
    design = _filter_design(rate)
    _add_grains(
        samples, grains, schedule, corrections, gains, most_decibels, *design, widest, output
    )
    return output


@cache
def _filter_design(rate: int) -> tuple[Floats, Floats]:
    """From cepstra to dB on a grid of frequencies, and for each delay from gains to taps."""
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


@kernel
def _add_grains(
    samples: Integers,
    grains: Grains,
    schedule: Schedule,
    corrections: Corrections,
    gains: Floats,
    most_decibels: float,
    to_decibels: Floats,
    to_taps: Floats,
    widest: int,
    output: Floats,
) -> None:
    length, tap_count = len(output), to_taps.shape[2]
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
            read = first + position + schedule.shift[number] - time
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


@inner
def _accumulate(total: Floats, values: Floats, factor: np.float32, size: int) -> None:
    for i in range(size):
        total[i] += factor * values[i]


@inner
def _convolve(total: Floats, excerpt: Floats, taps: Floats, size: int) -> None:
    for tap in range(0, len(taps), 4):
        a, b, c, d = taps[tap], taps[tap + 1], taps[tap + 2], taps[tap + 3]
        part = excerpt[tap:]
        for i in range(size):
            total[i] += a * part[i] + b * part[i + 1] + c * part[i + 2] + d * part[i + 3]


@inner
def _copy_excerpt(excerpt: Floats, samples: Integers, first: int, size: int) -> None:
    low, high = min(max(-first, 0), size), max(min(size, len(samples) - first), 0)
    for i in range(size):
        excerpt[i] = 0
    source, target = samples[max(first, 0) :], excerpt[low:]
    for i in range(high - low):
        target[i] = source[i]
