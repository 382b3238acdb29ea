"""All the frame features of a recording, most of them from one spectrogram."""

from functools import cache

import librosa
import numpy as np
import scipy.fft
import scipy.signal
import soxr

from jogak.storage.arrays import Flags, Floats
from jogak.tasks.features.formants import FORMANT_RATE, find_formants
from jogak.tasks.features.frames import ANALYSIS_RATE, BAND_LIMITS, BANDS, CEPSTRA, HOP, Features
from jogak.tasks.features.pitch import CORRELATION_RATE, find_candidates

VERSION = 1
SPEECH_LEVEL_DB = -22.0

_FFT = 512
_WINDOW = 320
_HOP_SAMPLES = round(HOP * ANALYSIS_RATE)
_BLOCK = 2_000  # frames at a time, so that a long recording needs no more memory than a short one
_FLOOR = 1e-10
_ENERGY_BANDS = ((50, 8_000), (50, 1_500), (3_000, 8_000))


def analyse(samples: Floats, rate: int, *, clipped: Flags | None = None) -> Features:
    """Analyse mono samples between -1 and 1, at any rate in Hz.

    `clipped` marks the samples that were found to be so before the channels were mixed.
    """
    resampled = soxr.resample(samples, rate, ANALYSIS_RATE)
    resampled -= resampled.mean()
    powers = _band_powers(resampled)
    gain = _levelling_gain(powers[:, BANDS], float(np.abs(samples).max()))
    decibels = 10 * np.log10(powers * np.float32(gain**2) + np.float32(_FLOOR))
    filter_bank = np.ascontiguousarray(decibels[:, :BANDS])
    cepstra = scipy.fft.dct(filter_bank, norm="ortho")[:, :CEPSTRA] / np.float32(np.sqrt(BANDS))
    energy, low_energy, high_energy = np.ascontiguousarray(decibels[:, BANDS:].T)
    frames = len(energy)

    narrow = soxr.resample(resampled * np.float32(gain), ANALYSIS_RATE, CORRELATION_RATE)
    # The first harmonics carry the period; rumble and the upper formants only confuse it.
    harmonics = scipy.signal.sosfiltfilt(_harmonic_filter(), narrow, padlen=0)
    return Features(
        len(samples) / rate,
        gain,
        filter_bank,
        cepstra,
        energy,
        low_energy,
        high_energy,
        *find_formants(soxr.resample(resampled, ANALYSIS_RATE, FORMANT_RATE), frames),
        *find_candidates(harmonics, frames),
        _clipped_shares(samples, clipped, rate, frames),
    )


def _band_powers(samples: Floats) -> Floats:
    """Mean-square power of each frame in the mel bands, then in the energy bands."""
    padded = np.pad(samples, _FFT // 2)
    blocks = []
    for start in range(0, len(samples) + 1, _BLOCK * _HOP_SAMPLES):
        block = padded[start : start + (_BLOCK - 1) * _HOP_SAMPLES + _FFT]
        spectrum = librosa.stft(
            block, n_fft=_FFT, hop_length=_HOP_SAMPLES, win_length=_WINDOW, center=False
        )
        blocks.append((spectrum.real**2 + spectrum.imag**2).T @ _band_weights())
    return np.concatenate(blocks)


@cache
def _band_weights() -> Floats:
    lowest, highest = BAND_LIMITS
    mel = librosa.filters.mel(
        sr=ANALYSIS_RATE, n_fft=_FFT, n_mels=BANDS, fmin=lowest, fmax=highest, norm=None
    )
    hertz = librosa.fft_frequencies(sr=ANALYSIS_RATE, n_fft=_FFT)
    plain = [(hertz >= low) & (hertz <= high) for low, high in _ENERGY_BANDS]
    to_mean_square = 2 / (_FFT * _WINDOW * 3 / 8)  # 3/8 is a Hann window's mean square
    return np.asarray(np.vstack([mel, plain]).T * to_mean_square, dtype=np.float32)


@cache
def _harmonic_filter() -> Floats:
    return np.asarray(
        scipy.signal.butter(2, (60, 1_200), "band", fs=CORRELATION_RATE, output="sos")
    )


def _levelling_gain(power: Floats, peak: float) -> float:
    """The gain that brings the speech, pauses aside, to the common level without clipping it."""
    active = power[power >= np.quantile(power, 0.98) / 300]
    level = 10 * np.log10(float(active.mean()) + 1e-20)
    return float(min(10 ** ((SPEECH_LEVEL_DB - level) / 20), 0.98 / max(peak, 1e-9)))


def _clipped_shares(samples: Floats, known: Flags | None, rate: int, frames: int) -> Floats:
    """Clipping is a flat run at the recording's extreme, at whatever level it was saved."""
    extreme = np.abs(samples) >= 0.999 * np.abs(samples).max()
    flat = np.flatnonzero(extreme[:-2] & extreme[1:-1] & extreme[2:])
    flat = np.flatnonzero(known) if known is not None and known.any() else flat
    counts = np.bincount(np.rint(flat / (rate * HOP)).astype(np.int64), minlength=frames)
    return (counts[:frames] / (rate * HOP)).astype(np.float32)
