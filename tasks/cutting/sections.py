"""A long recording as sections of a few minutes, each with its frame features."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import scipy.fft
import soxr
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import uniform_filter1d

from jogak.storage.arrays import Arrays, Flags, Floats, Hertz, Seconds
from jogak.tasks.features.frames import ANALYSIS_RATE, BANDS, band_position

VERSION = 1
STEP: Seconds = 0.01  # frame i covers i * STEP to (i + 1) * STEP
SECTION_SECONDS = (120, 180)  # the least and the most, but for a recording's last
SPEECH_DB = -30.0  # from loud speech

_HOP = round(STEP * ANALYSIS_RATE)
_SHORT, _LONG = 400, 768  # samples in the windows for the envelope and for the harmonics
_BLOCK = 1_000  # frames analysed at a time
_HELD = 15  # frames for which a note stays put, and a voice does not
_LAGS = range(16, 134)  # at 8 kHz: 500 to 60 Hz
_SILENCE_DB = -62.0  # in one band. Anything quieter is silence, however clean the studio.


def frames(seconds: Seconds) -> int:
    return round(seconds / STEP)


@dataclass(frozen=True)
class Section:
    first: int  # its first frame's number in the recording
    # One row a frame: the mel bands in dB, then periodicity, pitch in Hz and steadiness
    tracks: Floats

    def __len__(self) -> int:
        return len(self.tracks)

    def to_arrays(self) -> Arrays:
        return {"first": np.array(self.first), "tracks": self.tracks}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Section":
        return cls(int(arrays["first"]), arrays["tracks"])

    @cached_property
    def periodicity(self) -> Floats:
        return self.tracks[:, BANDS].astype(np.float32)

    @cached_property
    def pitch(self) -> Floats:
        """In Hz. It means something only where the frame is voiced."""
        return self.tracks[:, BANDS + 1].astype(np.float32)

    @cached_property
    def steadiness(self) -> Floats:
        """How like a moment before the spectrum's fine peaks are: near 1 in a held note."""
        return self.tracks[:, BANDS + 2].astype(np.float32)

    @cached_property
    def power(self) -> Floats:
        """Of each band, as a share of that of loud speech."""
        power = 10 ** (self.tracks[:, :BANDS].astype(np.float32) / 10)
        total = power.sum(axis=1)
        speech = total[(self.periodicity > 0.6) & (self.steadiness < 0.5)]
        speech = speech if len(speech) > frames(0.2) else total
        loud = np.quantile(speech[speech >= np.quantile(speech, 0.95) / 300], 0.75)
        return np.asarray(
            power / np.float32(max(loud, 1e-9)) + np.float32(10 ** (_SILENCE_DB / 10))
        )

    @cached_property
    def level(self) -> Floats:
        return self.between(0, ANALYSIS_RATE / 2)

    @cached_property
    def sounding(self) -> Flags:
        """The frames that stand out from the background."""
        return np.asarray(self.level > min(max(SPEECH_DB, self.background + 8), -15))

    @cached_property
    def background(self) -> float:
        return float(np.quantile(self.level, 0.08))

    @cached_property
    def voiced(self) -> Flags:
        return np.asarray((self.periodicity > 0.6) & self.sounding)

    @cached_property
    def cepstra(self) -> Floats:
        return np.asarray(scipy.fft.dct(np.log10(self.power), norm="ortho"))

    def during(self, start: Seconds, end: Seconds) -> slice:
        """Its frames between these times of the recording."""
        return slice(*(max(frames(time) - self.first, 0) for time in (start, end)))

    def between(self, low: Hertz, high: Hertz) -> Floats:
        """The level of the bands that are centred in this range, in dB from loud speech."""
        first, stop = np.ceil(band_position(np.array([low, high]))).clip(0).astype(int)
        return np.asarray(10 * np.log10(self.power[:, first:stop].sum(axis=1)))


def listen(blocks: Iterable[tuple[Floats, int]]) -> Iterator[Section]:
    """From mono samples and their rate in Hz, block by block. Sections end in long pauses."""
    least, most = map(frames, SECTION_SECONDS)
    first, pending = 0, np.empty((0, BANDS + 3), np.float16)
    for tracks in _analyse(_resample(blocks)):
        pending = np.concatenate([pending, tracks])
        while len(pending) > most + least // 2:
            stop = deepest_pause(Section(first, pending).level, least, most)
            yield Section(first, pending[:stop])
            first, pending = first + stop, pending[stop:]
    if len(pending):
        yield Section(first, pending)


def deepest_pause(level: Floats, first: int, stop: int) -> int:
    """The frame in this range that lies in the longest quiet."""
    quiet = np.maximum(level, np.quantile(level[first:stop], 0.1))
    reaches = (frames(0.15), frames(0.5), frames(1.2))
    return first + int(np.argmin(sum(uniform_filter1d(quiet, n)[first:stop] for n in reaches)))


def _resample(blocks: Iterable[tuple[Floats, int]]) -> Iterator[Floats]:
    stream = None
    for samples, rate in blocks:
        stream = stream or soxr.ResampleStream(rate, ANALYSIS_RATE, 1, quality="MQ")
        yield stream.resample_chunk(samples)
    if stream:
        yield stream.resample_chunk(np.empty(0, np.float32), last=True)


def _analyse(blocks: Iterable[Floats]) -> Iterator[Floats]:
    margin = (_LONG - _HOP) // 2
    pending = np.zeros(margin + _HELD * _HOP, np.float32)
    needed = (_BLOCK + _HELD - 1) * _HOP + _LONG
    for samples in blocks:
        pending = np.concatenate([pending, samples])
        while len(pending) >= needed:
            yield _tracks(pending[:needed])
            pending = pending[_BLOCK * _HOP :]
    if len(pending := np.pad(pending, (0, margin))) >= _HELD * _HOP + _LONG:
        yield _tracks(pending)


def _tracks(samples: Floats) -> Floats:
    """The first `_HELD` frames are only there to be compared with."""
    windows = sliding_window_view(samples, _LONG)[::_HOP]
    windows = windows - windows.mean(axis=1, keepdims=True)
    middle = windows[_HELD:, (_LONG - _SHORT) // 2 :][:, :_SHORT]
    bands = 10 * np.log10(_power(middle, 512) @ _mel_weights() + np.float32(1e-10))

    fine = _power(windows, 1024)[:, :257]  # to 4 kHz
    harmonics = np.sqrt(fine[_HELD:, :97])  # to 1.5 kHz, and flattened, or a formant would win
    harmonics[:, :4] = 0
    correlation = scipy.fft.irfft(harmonics * np.sqrt(harmonics), 512)[:, : _LAGS.stop]
    lags = np.arange(_LAGS.start, _LAGS.stop)
    taper = np.exp(-((lags / 125) ** 2) * 0.8).astype(np.float32)  # the window's own correlation
    strengths = correlation[:, _LAGS.start :] / (correlation[:, :1] + np.float32(1e-12)) / taper
    best = np.argmax(strengths - 0.04 * np.log2(lags, dtype=np.float32), axis=1)

    peaks = np.log(fine[:, 8:] + np.float32(1e-4) * fine.mean(axis=1, keepdims=True) + 1e-12)
    peaks -= uniform_filter1d(peaks, 13, axis=1)
    peaks /= np.linalg.norm(peaks, axis=1, keepdims=True) + np.float32(1e-6)
    steadiness = np.einsum("fb,fb->f", peaks[_HELD:], peaks[:-_HELD])
    periodicity = strengths[np.arange(len(best)), best].clip(0, 1)
    return np.column_stack([bands, periodicity, 8_000 / lags[best], steadiness]).astype(np.float16)


def _power(windows: Floats, size: int) -> Floats:
    spectrum = scipy.fft.rfft(windows * np.hanning(windows.shape[1]).astype(np.float32), size)
    return np.asarray(spectrum.real**2 + spectrum.imag**2)


@cache
def _mel_weights() -> Floats:
    places = band_position(np.fft.rfftfreq(512, 1 / ANALYSIS_RATE))
    return np.asarray(np.maximum(1 - np.abs(places[:, None] - np.arange(BANDS)), 0), np.float32)
