"""The frame features of one recording."""

from dataclasses import dataclass, fields

import numpy as np

from jogak.storage.arrays import Arrays, Floats, Seconds

ANALYSIS_RATE = 16_000
HOP: Seconds = 0.005  # frame i is centred on i * HOP
BANDS = 40
BAND_LIMITS = (50.0, 7_600.0)
CEPSTRA = 20
FORMANTS = 3


@dataclass(frozen=True)
class Features:
    """One row a frame, after `gain` has brought the recording to the common level.

    Nothing here depends on the rest of the corpus, so a recording is only ever analysed once.
    """

    seconds: Seconds
    gain: float
    filter_bank: Floats  # (frames, BANDS) mel bands to 8 kHz, dB
    cepstra: Floats  # (frames, CEPSTRA) with c0; Euclidean distance is the RMS band difference, dB
    energy: Floats  # dB of full scale
    low_energy: Floats  # the same between 50 Hz and 1.5 kHz
    high_energy: Floats  # the same above 3 kHz
    formants: Floats  # (frames, FORMANTS) Hz
    bandwidths: Floats  # (frames, FORMANTS) Hz
    pitch_candidates: Floats  # (frames, candidates) Hz, 0 where there is none
    pitch_strengths: Floats  # (frames, candidates) normalised autocorrelation, 0 to 1
    clipped: Floats  # the share of the frame's samples that are clipped

    def __len__(self) -> int:
        return len(self.energy)

    def to_arrays(self) -> Arrays:
        return {field.name: np.asarray(getattr(self, field.name)) for field in fields(self)}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Features":
        tracks = {name: values for name, values in arrays.items() if values.ndim}
        return cls(float(arrays["seconds"]), float(arrays["gain"]), **tracks)


def band_position(hertz: Floats) -> Floats:
    """Where frequencies lie among the mel bands, with the centre of band i at i."""

    def mels(frequency: Floats) -> Floats:  # Slaney's scale, as librosa's filter bank uses
        above = 15 + 27 * np.log(np.maximum(frequency, 1_000) / 1_000) / np.log(6.4)
        return np.where(frequency < 1_000, frequency * 0.015, above)

    low, high = mels(np.array(BAND_LIMITS))
    return np.asarray((mels(hertz) - low) / (high - low) * (BANDS + 1) - 1)


def ripples(bands: Floats, count: int) -> Floats:
    """(bands, count): the dB that each of the first cepstra stands for at these band positions."""
    orders = np.arange(count)
    cosines = np.cos(np.pi * orders * (bands[:, None] + 0.5) / BANDS)
    return np.where(orders, np.sqrt(2) * cosines, 1)
