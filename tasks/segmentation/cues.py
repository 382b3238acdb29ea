"""What the aligners look at: tracks that mean the same for every speaker, and the spectrum."""

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np
import scipy.fft
from scipy.ndimage import uniform_filter1d

from jogak.storage.arrays import Flags, Floats, Seconds
from jogak.tasks.features.frames import HOP
from jogak.tasks.segmentation.alignment import AnalysedUtterance

CEPSTRA = 14
DIMENSIONS = 2 * CEPSTRA + 1
SPEECH_DB = -38.0  # where speech begins and ends, in a quiet room

# Sound this far below the speech is silence, however clean the studio or the noise gate.
_SILENCE_DB = -52.0
_BAND_SILENCE_DB = -62.0
_PAPER_HOP: Seconds = 0.01


def frames(seconds: Seconds) -> int:
    return round(seconds / HOP)


def smooth(track: Floats, reach: int) -> Floats:
    """The mean over `reach` frames on each side."""
    return np.asarray(uniform_filter1d(track, 2 * reach + 1, axis=0, mode="nearest"))


def strongest_peak(track: Floats, first: int, last: int) -> int | None:
    """The highest local maximum from frame `first` to frame `last`."""
    first, last = max(first, 1), min(last, len(track) - 2)
    values = track[first - 1 : last + 2].tolist()
    peaks = [i for i in range(1, len(values) - 1) if values[i - 1] < values[i] >= values[i + 1]]
    return first - 1 + max(peaks, key=values.__getitem__) if peaks else None


def spectral_variation(bands: Floats, *, p: int = 3, q: int = 2) -> Floats:
    """The spectral variation function of Koo and Wang (2002), equations 1 and 2, from 0 to 1.

    Each spectrum loses the mean of the `p` on either side, and the `q` remainders before a frame
    are compared by their cosines with the `q` after it. Both count the paper's 10 ms frames.
    """
    step, length = frames(_PAPER_HOP), len(bands)

    def around(values: Floats, reach: int) -> list[Floats]:
        padded = np.pad(values, ((reach * step, reach * step), (0, 0)), mode="edge")
        return [padded[k * step : k * step + length] for k in range(2 * reach + 1)]

    remainders = bands - reduce(np.add, around(bands, p)) / (2 * p + 1)
    directions = around(remainders / (np.linalg.norm(remainders, axis=1)[:, None] + 1e-3), q)
    before, after = reduce(np.add, directions[:q]), reduce(np.add, directions[q + 1 :])
    return np.asarray((1 - (before * after).sum(axis=1) / q**2) / 2)


@dataclass(frozen=True)
class Cues:
    """One row a frame. Levels are in dB from the recording's loud speech."""

    utterance: AnalysedUtterance

    def __len__(self) -> int:
        return len(self.utterance.features)

    @cached_property
    def level(self) -> Floats:
        return self._relative(self.utterance.features.energy, _SILENCE_DB)

    @cached_property
    def low(self) -> Floats:
        return self._relative(self.utterance.features.low_energy, _SILENCE_DB)

    @cached_property
    def high(self) -> Floats:
        return self._relative(self.utterance.features.high_energy, _SILENCE_DB)

    @cached_property
    def middle(self) -> Floats:
        """The level of the first two formants, without the murmur of a nasal or a voice bar."""
        power = 10 ** (self.bands[:, 6:26] / 10)
        return np.asarray(10 * np.log10(power.sum(axis=1)))

    @cached_property
    def bands(self) -> Floats:
        return self._relative(self.utterance.features.filter_bank, _BAND_SILENCE_DB)

    @cached_property
    def noise(self) -> float:
        """The level of the background."""
        return min(float(np.quantile(self.level, 0.03)), -28.0)

    @cached_property
    def band_ratio(self) -> Floats:
        """The lower half of the filter bank over the upper half (Koo and Wang's G), in dB."""
        halves = np.split(10 ** (self.bands / 10), 2, axis=1)
        return np.asarray(10 * np.log10(halves[0].sum(axis=1) / halves[1].sum(axis=1)))

    @cached_property
    def variation(self) -> Floats:
        return spectral_variation(self.bands)

    @cached_property
    def voiced(self) -> Flags:
        return np.asarray(self.utterance.f0 > 0)

    @cached_property
    def cepstra(self) -> Floats:
        return np.asarray(scipy.fft.dct(self.bands, norm="ortho")[:, :CEPSTRA] / 10)

    @cached_property
    def observations(self) -> Floats:
        """Cepstra, their slopes and periodicity. The slopes are short, to keep edges sharp."""
        padded = np.pad(self.cepstra, ((2, 2), (0, 0)), mode="edge")
        slopes = (padded[4:] + padded[3:-1] - padded[1:-3] - padded[:-4]) / 2
        audible = np.clip((self.low - SPEECH_DB) / 10 + 1, 0, 1)
        periodicity = self.utterance.features.pitch_strengths.max(axis=1) * audible
        return np.column_stack([self.cepstra, slopes, 3 * periodicity]).astype(np.float32)

    @cached_property
    def _loud(self) -> float:
        energy = self.utterance.features.energy
        return float(np.quantile(energy[energy > np.quantile(energy, 0.99) - 25], 0.75))

    def _relative(self, decibels: Floats, floor: float) -> Floats:
        power = np.exp((decibels - np.float32(self._loud)) * np.float32(np.log(10) / 10))
        return np.asarray(10 * np.log10(power + np.float32(10 ** (floor / 10))))
