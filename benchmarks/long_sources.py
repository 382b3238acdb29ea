"""Long recordings made from corpora of sentences, so that what is said when is known."""

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import soundfile
import soxr

from jogak.storage.arrays import Floats
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.formats.audio import frame_levels, read_audio
from jogak.storage.formats.writing import without_marks


@dataclass(frozen=True)
class Take:
    samples: Floats
    rate: int
    text: str
    kind: str = ""  # the reason for which it ought to be left out


@dataclass(frozen=True)
class Said:
    start: float  # of the speech, without the silence around it
    end: float
    text: str
    kind: str


def takes(corpus: str, rate: int | None = None) -> Iterator[Take]:
    for recording in read_corpus(corpus).recordings:
        samples, own = read_audio(recording.audio)
        samples = soxr.resample(samples, own, rate) if rate and rate != own else samples
        yield Take(samples, rate or own, without_marks(recording.text))


def join(parts: Iterable[Take], path: Path, minutes: float = np.inf) -> list[Said]:
    path.parent.mkdir(parents=True, exist_ok=True)
    said, time, file = [], 0.0, None
    for take in parts:
        file = file or soundfile.SoundFile(path, "w", take.rate, 1)
        file.write(take.samples.clip(-1, 1))
        levels = frame_levels(take.samples, take.rate)
        loud = np.flatnonzero(levels > levels.max() / 20) / 40
        said.append(Said(time + loud[0], time + loud[-1], take.text, take.kind))
        if (time := time + len(take.samples) / take.rate) > 60 * minutes:
            break
    if file:
        file.close()
    return said


def loosen(texts: Sequence[str], unread: Sequence[str], chance: random.Random) -> list[str]:
    """With 3% of the sentences missing, and as many of the others added."""
    count = round(0.03 * len(texts))
    missing = set(chance.sample(range(len(texts)), count))
    loose = [text for number, text in enumerate(texts) if number not in missing]
    for text in chance.sample(list(unread), count):
        loose.insert(chance.randrange(len(loose)), text)
    return loose


def misprint(text: str, words: Sequence[str], chance: random.Random) -> str:
    """With one inner word changed, dropped or added."""
    own = text.split()
    if len(own) < 4:
        return text
    place, other = chance.randrange(1, len(own) - 1), chance.choice(words)
    own[place : place + 1] = chance.choice([[other], [], [other, own[place]]])
    return " ".join(own)


def music(seconds: float, rate: int, seed: int) -> Floats:
    """Plucked chords, two a second, with an RMS level of 1."""
    chance, time = np.random.default_rng(seed), np.arange(rate // 2) / rate
    chords = []
    for _ in range(int(2 * seconds) + 1):
        notes = 110 * 2 ** ((chance.integers(24) + np.array([0, 4, 7, 12])) / 12)
        partials = [np.sin(2 * np.pi * note * n * time) / n for note in notes for n in range(1, 6)]
        chords.append(np.sum(partials, axis=0) * np.exp(-2 * time) * np.minimum(200 * time, 1))
    samples = np.concatenate(chords)[: round(seconds * rate)]
    return np.asarray(samples / samples.std(), np.float32)


def spoil(parts: Iterable[Take], guests: Iterator[Take], decibels: float) -> Iterator[Take]:
    """Of every 40 takes, 4 are a guest's, 2 have music under them, 2 noise, one is only music."""
    for number, take in enumerate(parts):
        level, size = take.samples.std(), len(take.samples)
        tune = music(size / take.rate + 1, take.rate, number)[:size]
        under = np.float32(level * 10 ** (-decibels / 20))
        if number % 40 in (5, 6, 7, 30):
            guest = next(guests)
            yield Take(
                guest.samples * level / guest.samples.std(), take.rate, guest.text, "other speakers"
            )
        elif number % 40 in (12, 13):
            yield replace(take, samples=take.samples + under * tune, kind="music")
        elif number % 40 in (20, 21):
            hiss = np.random.default_rng(number).standard_normal(size, np.float32)
            yield replace(take, samples=take.samples + under * hiss, kind="noise")
        elif number % 40 == 35:
            yield Take(level * tune, take.rate, "", "music")
        else:
            yield take
