"""A generated British reader, whose accent is not the dictionary's."""

from dataclasses import dataclass

import numpy as np
import pytest
import soundfile

from jogak.demo import english, espeak
from jogak.flows.cutting import try_cutting
from jogak.storage.corpus.reader import read_corpus


@dataclass
class Tape:
    """A long recording in the making, with the time of each sentence."""

    samples: np.ndarray
    said: list
    rate: int = 22_050

    def add(self, samples, text=""):
        start = len(self.samples) / self.rate
        loud = np.flatnonzero(abs(samples) > 0.02) / self.rate
        self.said.append((start + loud[0], start + loud[-1], text))
        self.samples = np.concatenate([self.samples, samples, np.zeros(self.rate // 5, "f4")])
        return self

    def read(self, *texts, voice="en"):
        for text in texts:
            self.add(espeak.speak(text, voice)[0], text)
        return self

    def save(self, path):
        path.parent.mkdir(exist_ok=True)
        hiss = 3e-4 * np.random.default_rng(0).standard_normal(len(self.samples))
        soundfile.write(path, self.samples + hiss, self.rate)
        return self

    def heard(self, start, end):
        """The sentences in a span, which must hold each of them whole."""
        near = [row for row in self.said if row[0] < end and row[1] > start]
        assert start <= near[0][0] + 0.03, near
        assert end >= near[-1][1] - 0.03, near
        return " ".join(text for *_, text in near)


@pytest.fixture
def tape():
    pytest.importorskip("espeakng_loader", reason="needs the extra demo")
    return lambda: Tape(np.zeros(0, "f4"), [])


@pytest.fixture
def sentences():
    """With no commas, so that each is one utterance."""
    return [text for text in english.SENTENCES if not set(text[:-1]) & set(",.;:?!")]


@pytest.fixture
def cut():
    """Cuts in this process, and gives the corpus and the summary."""
    return lambda source: try_cutting(read_corpus(str(source)), str(source), "en", None)
