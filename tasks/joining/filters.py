"""The short filter that each grain goes through.

It applies the grain's level and spectrum correction, with minimum phase, as a change of the vocal
tract would. It also moves the grain by the fraction of a sample that its new place needs: rounding
to whole samples would add audible jitter.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.storage.voice.schemas import UNIT_CEPSTRA
from jogak.tasks.features.frames import BANDS, band_position
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.kernels.lanes import WIDTH, Lanes, every, greater, load, store

DELAY_TAPS = 8  # every filter is half as many samples late, less its fraction

_FRACTIONS = 16
_FILTER_SECONDS = 0.003  # the finest ripple that the cepstra describe is an echo at 2.6 ms
_PROBES = 32  # frequencies at which a filter's gain is bounded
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
    delays: Floats  # (fractions + 1, DELAY_TAPS)
    faint: float


def make_filters(cepstra: Floats, fractions: Floats, rate: int, most_decibels: float) -> Filters:
    """A correction shrinks if it would raise a band by more than the most, or lower it by twice."""
    return _make_filters(cepstra, fractions, _design(rate), max(most_decibels, 1e-6))


@cache
def _design(rate: int) -> _Design:
    def ripples(bands: Floats) -> Floats:
        orders = np.arange(UNIT_CEPSTRA)
        cosines = np.cos(np.pi * orders * (bands[:, None] + 0.5) / BANDS)
        return np.where(orders, np.sqrt(2) * cosines, 1)

    grid = (np.arange(_GRID) + 0.5) / _GRID
    log_gains = _NEPERS * ripples(band_position(grid * rate / 2).clip(0, BANDS - 1))
    terms = np.arange(max(16, round(_FILTER_SECONDS * rate)))[:, None]
    cepstra = np.einsum("nf,fb->nb", np.cos(np.pi * grid * terms), log_gains) / _GRID
    fading = np.cos(np.pi / 2 * np.maximum(5 * terms / len(terms) - 4, 0)) ** 2
    cepstra *= np.where(terms, 2 * terms, 1) * fading

    offsets = np.arange(DELAY_TAPS) - DELAY_TAPS // 2 + np.linspace(0, 1, _FRACTIONS + 1)[:, None]
    delays = np.sinc(offsets) * np.cos(np.pi * offsets / (DELAY_TAPS + 2)) ** 2
    return _Design(
        to_decibels=ripples(np.linspace(0, BANDS - 1, _PROBES)).astype(np.float32, order="C"),
        to_terms=cepstra.astype(np.float32, order="C"),
        delays=(delays / delays.sum(axis=1, keepdims=True)).astype(np.float32),
        faint=_FAINT / rate,
    )


@kernel
def _make_filters(cepstra: Floats, fractions: Floats, design: _Design, most: float) -> Filters:
    """A block at a time, with a filter in each lane."""
    order, blocks = len(design.to_terms), (len(cepstra) + WIDTH - 1) // WIDTH
    length = order + DELAY_TAPS - 1
    taps = np.empty((blocks, length, WIDTH), np.float32)
    counts, gains = np.empty(blocks * WIDTH, np.int64), np.empty(blocks * WIDTH, np.float32)
    change = np.empty((UNIT_CEPSTRA, WIDTH), np.float32)
    delay, terms = np.empty((DELAY_TAPS, WIDTH), np.float32), np.empty((order, WIDTH), np.float32)
    response = np.zeros((DELAY_TAPS + length, WIDTH), np.float32)  # from row DELAY_TAPS on
    for block in range(blocks):
        for lane in range(WIDTH):
            row = min(block * WIDTH + lane, len(cepstra) - 1)
            for band in range(UNIT_CEPSTRA):
                change[band, lane] = cepstra[row, band]
            for tap in range(DELAY_TAPS):
                delay[tap, lane] = design.delays[int(fractions[row] * _FRACTIONS + 0.5), tap]
        farthest = every(most)
        for probe in range(_PROBES):
            decibels = _mix(design.to_decibels[probe], change)
            farthest = greater(farthest, greater(decibels, every(-0.5) * decibels))
        shrinking = every(most) / farthest
        for n in range(order):
            store(terms, n * WIDTH, shrinking * _mix(design.to_terms[n], change))
        _respond(terms, response[DELAY_TAPS:])
        for n in range(length):
            delayed = every(0)
            for tap in range(DELAY_TAPS):
                earlier = load(response, (DELAY_TAPS + n - tap) * WIDTH)
                delayed = delayed + load(delay, tap * WIDTH) * earlier
            store(taps, (block * length + n) * WIDTH, delayed)
        for lane in range(WIDTH):
            count = length
            while count > DELAY_TAPS and abs(taps[block, count - 1, lane]) < design.faint:
                count -= 1
            counts[block * WIDTH + lane] = count
            gains[block * WIDTH + lane] = np.exp(terms[0, lane])
    return Filters(taps, counts, gains)


@inner
def _mix(weights: Floats, change: Floats) -> Lanes:
    mixed = every(0)
    for band in range(UNIT_CEPSTRA):
        mixed = mixed + every(weights[band]) * load(change, band * WIDTH)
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
