"""Pitch marks: one instant in every glottal period, at the same phase in every recording.

Marks follow the phase of the first harmonic, which is smooth and free of jitter, and are then
moved together onto the period's burst of energy, where overlap-add needs them.
"""

import numpy as np

from jogak.storage.arrays import Array, Floats, Integers
from jogak.tasks.features.frames import HOP
from jogak.tasks.kernels.numba_cache import exact_loop

_SMOOTHING = 8  # marks on either side that share in a mark's move
_RECORDING_WEIGHT = 0.5  # how much the whole recording's move counts beside the local one
_WINDOW = np.hanning(2 * _SMOOTHING + 3)[1:-1]
_WINDOW /= _WINDOW.sum()


def find_pitch_marks(samples: Floats, rate: int, f0: Floats) -> tuple[Floats, Integers]:
    """Rising positions in samples, from the first to the last, and 1 for each that is voiced.

    Unvoiced stretches are marked about every 5 ms.
    """
    signal = samples.astype(np.float64)
    changes = np.flatnonzero(np.diff((f0 > 0).astype(np.int8), prepend=0, append=0))
    periods = rate / np.where(f0 > 0, f0, 100).astype(np.float64)
    excitation = signal.copy()
    excitation[1:] -= signal[:-1]
    excitation *= excitation
    runs = [
        _follow_harmonic(signal, excitation, periods, first, stop, rate * HOP)
        for first, stop in changes.reshape(-1, 2)
    ]
    runs = [run for run in runs if len(run[0]) > 1]
    usual = np.concatenate([bursts for _, bursts in runs]).mean() if runs else 0
    marks, voiced = [np.zeros(1)], [np.zeros(1, np.uint8)]
    step, last = rate * HOP, float(max(len(signal) - 1, 1))
    for positions, bursts in runs:
        moved = _move_to_bursts(positions, bursts, usual)
        moved = moved[(moved > marks[-1][-1] + step / 2) & (moved < last - step / 2)]
        if len(moved):
            filler = _fill(marks[-1][-1], moved[0], step)
            marks.append(np.concatenate([filler, moved]))
            voiced += [np.zeros(len(filler), np.uint8), np.ones(len(moved), np.uint8)]
    marks.append(np.append(_fill(marks[-1][-1], last, step), last))
    voiced.append(np.zeros(len(marks[-1]), np.uint8))
    return np.concatenate(marks), np.concatenate(voiced)


def _fill(start: float, end: float, step: float) -> Floats:
    # At least one mark, so that two voiced marks side by side are always one period apart.
    count = max(2, round((end - start) / step))
    return np.arange(1, count) * ((end - start) / count) + start


def _move_to_bursts(positions: Floats, bursts: Array, usual: complex) -> Floats:
    local = np.convolve(bursts, _WINDOW)[_SMOOTHING:-_SMOOTHING]
    # Measured from the usual phase, and bounded, so that a move never wraps around a period.
    deviation = np.angle((local + _RECORDING_WEIGHT * usual) * np.conj(usual)).clip(-1.2, 1.2)
    turns = (np.angle(usual) + deviation) / (2 * np.pi)
    moved = positions + turns * np.gradient(positions)
    farthest = np.maximum.accumulate(moved)
    return np.asarray(moved[np.append(True, farthest[1:] - farthest[:-1] > 2)])


@exact_loop
def _follow_harmonic(
    signal: Floats, excitation: Floats, periods: Floats, first: int, stop: int, hop: float
) -> tuple[Floats, Array]:
    """The first harmonic's peaks in a voiced run, and the phase of the excitation around each."""
    capacity = int((stop - first + 1) * hop / (0.6 * periods[first:stop].min())) + 2
    positions, bursts = np.zeros(capacity), np.zeros(capacity, np.complex128)
    count, position = 0, (first - 0.5) * hop
    while position < (stop - 0.5) * hop and count < capacity:
        period = periods[min(max(round(position / hop), first), stop - 1)]
        turn = np.angle(_harmonic(signal, position, period)) / (2 * np.pi)
        position += period * (min(max(turn, -0.2), 0.2) if count else turn)
        positions[count], bursts[count] = position, _harmonic(excitation, position, period)
        count += 1
        position += period
    return positions[:count], bursts[:count]


# No fastmath: a callee is optimised again inside its cached caller, and would round differently.
@exact_loop
def _harmonic(signal: Floats, centre: float, period: float) -> complex:
    """The first Fourier coefficient over two periods, against the signal's mean magnitude."""
    first, stop = max(0, int(centre - period) + 1), min(len(signal), int(centre + period) + 1)
    half_step = np.exp(1j * np.pi / period)
    half_turn = np.exp(1j * np.pi * (first - centre) / period)
    total, magnitude = 0j, 1e-20
    for index in range(first, stop):
        value = signal[index] * (1 + half_turn.real)
        total += value * half_turn * half_turn
        magnitude += abs(value)
        half_turn *= half_step
    return total / magnitude
