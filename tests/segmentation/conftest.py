"""Synthetic speech whose phone boundaries are known exactly."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy.signal import butter, lfilter

from jogak.tasks.features.analysis import analyse
from jogak.tasks.features.pitch import WIDEST_RANGE, track_pitch
from jogak.tasks.segmentation import aligner
from jogak.tasks.segmentation.alignment import AnalysedUtterance
from jogak.tasks.text.ko.phones import PHONES
from jogak.tasks.text.reading import Reading, Syllable, Word

RATE = 16_000
FORMANTS = {
    "a": (800, 1300, 2700),
    "i": (320, 2300, 3000),
    "o": (450, 850, 2600),
    "e": (520, 1900, 2600),
    "u": (350, 900, 2400),
    "m": (250,),
    "N": (250,),
}


@dataclass
class Spoken:
    utterance: AnalysedUtterance
    samples: np.ndarray
    starts: np.ndarray
    ends: np.ndarray


def _sound(symbol, seconds, generator):
    length = round(seconds * RATE)
    if symbol in FORMANTS:
        wave = 1.0 * (np.arange(length) % 100 == 0) - 0.01
        for hertz in FORMANTS[symbol]:
            wave = lfilter([1], [1, -1.96 * np.cos(2 * np.pi * hertz / RATE), 0.98**2], wave)
        swell = 0.7 + 0.3 * np.sin(np.linspace(0, np.pi, length))
        return wave / wave.std() * (0.1 * swell if PHONES[symbol].is_vowel else 0.03)
    band = (4_000, 7_500) if symbol == "ss" else (1_000, 5_000)
    noise = lfilter(*butter(3, band, "band", fs=RATE), generator.standard_normal(length))
    if symbol != "ss":
        noise[: -RATE // 25] = 0  # the closure
    return 0.04 * noise


def _speak(text, seed=0, *, closure=None, gain=1.0):
    """Words are parted by spaces, syllables by dots and phones by hyphens; `_` is a pause."""
    generator = np.random.default_rng(seed)
    pieces, times, words = [np.zeros(RATE // 4)], [], []
    for word in text.split():
        if word == "_":
            pieces.append(np.zeros(round(0.3 * RATE)))
            continue
        syllables = [Syllable(s, s, tuple(s.split("-"))) for s in word.split(".")]
        words.append(Word(word, tuple(syllables)))
        for symbol in (phone for syllable in syllables for phone in syllable.phones):
            seconds = generator.uniform(*((0.1, 0.16) if PHONES[symbol].is_vowel else (0.07, 0.11)))
            if closure and symbol == "k":
                seconds = closure + 0.04
            start = sum(map(len, pieces))
            pieces.append(_sound(symbol, seconds, generator))
            times.append((start / RATE, (start + len(pieces[-1])) / RATE))
    samples = np.concatenate([*pieces, np.zeros(RATE // 4)])
    samples = (gain * samples + 1e-4 * generator.standard_normal(len(samples))).clip(-1, 1)
    features = analyse(samples.astype(np.float32), RATE)
    f0 = track_pitch(features, WIDEST_RANGE)
    utterance = AnalysedUtterance(f"u{seed}", Reading(tuple(words)), features, f0)
    return Spoken(utterance, samples, *np.array(times).T)


def _train(utterances, method):
    model = None
    for _ in range(aligner.training_rounds(method)):
        statistics = aligner.accumulate(utterances, PHONES, model, method)
        model = aligner.update(statistics, PHONES)
    return model


@pytest.fixture(scope="session")
def speak():
    return _speak


@pytest.fixture(scope="session")
def train():
    return _train


@pytest.fixture(scope="session")
def sentences():
    """Twenty of them. None has the vowel u."""
    generator = np.random.default_rng(0)

    def word():
        onsets, vowels = (generator.choice(s, 2) for s in (["ss", "k", "m"], list("aioe")))
        return ".".join(f"{onset}-{vowel}" for onset, vowel in zip(onsets, vowels, strict=True))

    return [_speak(f"{word()} {word()} _ {word()} {word()}", seed) for seed in range(20)]


@pytest.fixture(scope="session")
def models(sentences):
    utterances = [sentence.utterance for sentence in sentences]
    return {method: _train(utterances, method) for method in aligner.METHODS}
