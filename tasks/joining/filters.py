"""The short filters that correct the level and the spectrum.

They have minimum phase, as a change of the vocal tract would, and each fades into the next.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Floats, Integers, Seconds
from jogak.storage.voice.schemas import UNIT_CEPSTRA
from jogak.tasks.features.frames import BANDS, band_position, ripples
from jogak.tasks.joining.overlap_add import fading
from jogak.tasks.joining.schedule import Schedule
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.kernels.lanes import COUNTING, WIDTH, Lanes, every, greater, load, store

_HOP: Seconds = 0.012  # between filters
_STRIDE = 4 * WIDTH  # samples that are filtered at once
_FILTER_SECONDS = 0.003  # the finest ripple that the cepstra describe is an echo at 2.6 ms
_PROBES = 32  # frequencies at which a filter's gain is bounded
_SPARED_BANDS = 6  # lower down, the cepstra describe single harmonics and not formants
_GRID = 512
_NEPERS = np.log(10) / 20  # in a decibel
_FAINT = 154.35  # times the sample period: a filter ends with its last tap that is larger


class Filters(NamedTuple):
    taps: Floats  # (blocks, taps, WIDTH): filter n is column n % WIDTH of block n // WIDTH
    counts: Integers  # how many of its taps each needs
    gains: Floats  # to multiply them by


class _Design(NamedTuple):
    """The last axis of the first two is that of a correction's mel cepstra, in dB."""

    to_decibels: Floats  # at the probes
    to_terms: Floats  # the filter's own cepstrum, with term n multiplied by n
    faint: float


def equalise(
    waveform: Floats, cepstra: Floats, schedule: Schedule, rate: int, most_decibels: float
) -> None:
    """Apply each grain's correction where it is due.

    A correction shrinks if it would raise a band by more than the most, or lower it by twice that.
    """
    hop = max(round(_HOP * rate / _STRIDE), 1) * _STRIDE
    grains = schedule.done.searchsorted(np.arange(0, schedule.length + hop, hop))
    changes = cepstra[np.minimum(grains, len(cepstra) - 1)]
    _apply(waveform, _make_filters(changes, _design(rate), max(most_decibels, 1e-6)), hop)


def filter_ripples(bands: Floats) -> Floats:
    """(bands, cepstra): the dB by which a filter changes each band for each cepstrum."""
    shapes = ripples(bands, UNIT_CEPSTRA)
    shapes[:, 1:] *= np.clip(bands[:, None] / _SPARED_BANDS - 0.5, 0, 1)
    return shapes


@cache
def _design(rate: int) -> _Design:
    grid = (np.arange(_GRID) + 0.5) / _GRID
    log_gains = _NEPERS * filter_ripples(band_position(grid * rate / 2).clip(0, BANDS - 1))
    terms = np.arange(max(16, round(_FILTER_SECONDS * rate)))[:, None]
    cepstra = np.einsum("nf,fb->nb", np.cos(np.pi * grid * terms), log_gains) / _GRID
    fading = np.cos(np.pi / 2 * np.maximum(5 * terms / len(terms) - 4, 0)) ** 2
    cepstra *= np.where(terms, 2 * terms, 1) * fading

    return _Design(
        to_decibels=filter_ripples(np.linspace(0, BANDS - 1, _PROBES)).astype(
            np.float32, order="C"
        ),
        to_terms=cepstra.astype(np.float32, order="C"),
        faint=_FAINT / rate,
    )


@kernel
def _make_filters(cepstra: Floats, design: _Design, most: float) -> Filters:
    """A block at a time, with a filter in each lane."""
    order, blocks = len(design.to_terms), (len(cepstra) + WIDTH - 1) // WIDTH
    taps = np.empty((blocks, order, WIDTH), np.float32)
    counts, gains = np.empty(blocks * WIDTH, np.int64), np.empty(blocks * WIDTH, np.float32)
    change, terms = (
        np.empty((UNIT_CEPSTRA, WIDTH), np.float32),
        np.empty((order, WIDTH), np.float32),
    )
    for block in range(blocks):
        for lane in range(WIDTH):
            for band in range(UNIT_CEPSTRA):
                change[band, lane] = cepstra[min(block * WIDTH + lane, len(cepstra) - 1), band]
        farthest = every(most)
        for probe in range(_PROBES):
            decibels = mix(design.to_decibels[probe], change)
            farthest = greater(farthest, greater(decibels, every(-0.5) * decibels))
        shrinking = every(most) / farthest
        for n in range(order):
            store(terms, n * WIDTH, shrinking * mix(design.to_terms[n], change))
        _respond(terms, taps[block])
        for lane in range(WIDTH):
            count = order
            while count > 1 and abs(taps[block, count - 1, lane]) < design.faint:
                count -= 1
            counts[block * WIDTH + lane] = count
            gains[block * WIDTH + lane] = np.exp(terms[0, lane])
    return Filters(taps, counts, gains)


@kernel
def _apply(waveform: Floats, filters: Filters, hop: int) -> None:
    """Filter n is wholly in force at n hops. Backwards, so as to read samples still unchanged."""
    order, stop = filters.taps.shape[1], (len(waveform) - _STRIDE) // _STRIDE * _STRIDE
    sums = np.empty(_STRIDE, np.float32)
    for start in range(stop, order - 1, -_STRIDE):
        number = min(start // hop, len(filters.counts) - 2)
        along = (every(start - number * hop) + load(COUNTING, 0)) * every(1 / hop)
        for later in range(2):
            row = number + later
            taps = filters.taps[row // WIDTH, :, row % WIDTH]
            a = b = c = d = every(0)
            for tap in range(filters.counts[row]):
                weight, at = every(taps[tap]), start - tap
                a = a + weight * load(waveform, at)
                b = b + weight * load(waveform, at + WIDTH)
                c = c + weight * load(waveform, at + 2 * WIDTH)
                d = d + weight * load(waveform, at + 3 * WIDTH)
            for part, filtered in enumerate((a, b, c, d)):
                filtered = filtered * every(filters.gains[row])
                if later:
                    share = fading(along + every(part * WIDTH / hop))
                    filtered = filtered + share * (load(sums, part * WIDTH) - filtered)
                store(waveform if later else sums, later * start + part * WIDTH, filtered)


@inner
def mix(weights: Floats, rows: Floats) -> Lanes:
    """The weighted sum of one row of lanes for each cepstrum."""
    mixed = every(0)
    for band in range(UNIT_CEPSTRA):
        mixed = mixed + every(weights[band]) * load(rows, band * WIDTH)
    return mixed


@inner
def _respond(terms: Floats, response: Floats) -> None:
    """The usual recursion from a cepstrum to its impulse response, without the gain of term 0."""
    store(response, 0, every(1))
    for n in range(1, len(terms)):
        weighted = every(0)
        for k in range(n):
            weighted = weighted + load(terms, (n - k) * WIDTH) * load(response, k * WIDTH)
        store(response, n * WIDTH, weighted * every(1 / n))
