"""How far apart two utterances' spectra are, by other code than Jogak's own analysis."""

import librosa
import numpy as np

from jogak.storage.arrays import Floats

BANDS = 40


def cepstra(samples: Floats, rate: int) -> Floats:
    """Without the level, scaled so that a distance is the RMS difference of the mel bands in dB."""
    speech = librosa.effects.trim(samples, top_db=35)[0]
    power = librosa.feature.melspectrogram(
        y=speech, sr=rate, n_fft=512, hop_length=rate // 100, n_mels=BANDS, fmax=7_600
    )
    decibels = librosa.power_to_db(power, top_db=70)
    return np.asarray(librosa.feature.mfcc(S=decibels, n_mfcc=16)[1:] / BANDS**0.5)


def distance(first: Floats, second: Floats) -> float:
    """The mean along the best warping of time."""
    totals, path = librosa.sequence.dtw(first, second)
    return float(totals[-1, -1] / len(path))
