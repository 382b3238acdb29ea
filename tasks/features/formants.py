"""Formants and their bandwidths, from the roots of Burg's linear prediction."""

import librosa
import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.features.frames import FORMANTS, HOP
from jogak.tasks.kernels import numba_cache  # noqa: F401  (librosa needs it where it cannot write)

FORMANT_RATE = 11_000

_ORDER = 10
_WINDOW = 275
_STRIDE = 3  # formants are averaged over 30 ms, so every third frame is enough
_BLOCK = 64  # frames at a time, to stay in the processor's cache
_WIDEST = 900.0  # Hz; a wider resonance only shapes the spectrum's slope
_NEUTRAL = np.array([500.0, 1500.0, 2500.0])


def find_formants(samples: Floats, frames: int) -> tuple[Floats, Floats]:
    """Frequencies and bandwidths in Hz, each (frames, FORMANTS), from samples at FORMANT_RATE."""
    hop = _STRIDE * round(HOP * FORMANT_RATE)
    emphasised = np.diff(samples.astype(np.float64), prepend=0.0)
    padded = np.pad(emphasised, (_WINDOW // 2, _WINDOW + 2 * hop))
    windows = librosa.util.frame(padded, frame_length=_WINDOW, hop_length=hop, axis=0)
    # Digital silence would make the prediction singular.
    dither = 1e-7 * np.random.default_rng(0).standard_normal(_WINDOW)
    taper = np.hamming(_WINDOW)
    polynomials = np.concatenate(
        [
            _burg(windows[start : start + _BLOCK] * taper + dither)
            for start in range(0, len(windows), _BLOCK)
        ]
    )
    frequencies, bandwidths = _resonances(polynomials)
    nearest = (np.arange(frames) + _STRIDE // 2) // _STRIDE
    return frequencies[nearest].astype(np.float32), bandwidths[nearest].astype(np.float32)


def _burg(windows: Floats) -> Floats:
    """Prediction polynomials. `librosa.lpc` gives the same, but takes half a minute to compile."""
    polynomials = np.zeros((len(windows), _ORDER + 1))
    polynomials[:, 0] = 1
    forward, backward = windows[:, 1:], windows[:, :-1]
    for order in range(1, _ORDER + 1):
        power = np.vecdot(forward, forward) + np.vecdot(backward, backward)
        reflection = (-2 * np.vecdot(forward, backward) / power)[:, None]
        polynomials[:, : order + 1] += reflection * polynomials[:, order::-1]
        forward, backward = forward + reflection * backward, backward + reflection * forward
        forward, backward = forward[:, 1:], backward[:, :-1]
    return polynomials


def _resonances(polynomials: Floats) -> tuple[Floats, Floats]:
    companions = np.tile(np.eye(_ORDER, k=-1), (len(polynomials), 1, 1))
    companions[:, 0] = -polynomials[:, 1:]
    roots = np.linalg.eigvals(companions)
    hertz = np.angle(roots) * FORMANT_RATE / (2 * np.pi)
    widths = -np.log(np.abs(roots) + 1e-12) * FORMANT_RATE / np.pi
    hertz[(hertz < 150) | (hertz > FORMANT_RATE / 2 - 50) | (widths > _WIDEST)] = np.inf
    lowest = np.argsort(hertz, axis=1)[:, :FORMANTS]
    hertz, widths = np.take_along_axis(hertz, lowest, 1), np.take_along_axis(widths, lowest, 1)
    found = np.isfinite(hertz)
    return np.sort(np.where(found, hertz, _NEUTRAL)), np.where(found, widths, _WIDEST)
