"""A voice of one woman's real recordings, against others of hers that it was not built from.

Beside each limit is what the voice measures, and what a fault that the limit catches gives.
"""

import random
import runpy
import shutil
import warnings
from operator import itemgetter
from pathlib import Path

import numpy as np
import pytest
import soundfile

from jogak import JogakWarning, Voice
from jogak.storage.voice.snapshots import open_snapshot
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.text.phones import PAUSE_ID

DATA = Path(__file__).parents[3] / "shared/data/ko"
SPECTRA = Path(__file__).parents[2] / "benchmarks/spectra.py"
RECORDINGS = 100

pytestmark = pytest.mark.skipif(not (DATA / "lmy").exists(), reason="../shared is absent")


@pytest.fixture(scope="module")
def folder(started_services, tmp_path_factory):
    from jogak.flows import build_voice

    corpus, voice = tmp_path_factory.mktemp("lmy"), tmp_path_factory.mktemp("real") / "voice"
    for path in random.Random(0).sample(sorted(DATA.glob("lmy/wav/*.wav")), RECORDINGS):
        shutil.copy(path, corpus)
        shutil.copy(DATA / "lmy/transcript" / f"{path.stem}.txt", corpus)
    with started_services.in_use():
        assert build_voice(corpus, voice).utterances >= 0.97 * RECORDINGS
    return voice


def held_out():
    lines = (DATA / "lmy-test/sentences.tsv").read_text("utf-8").splitlines()
    return [line.split("\t") for line in lines]


@pytest.fixture(scope="module")
def spoken(folder):
    """The voice's speech for each held-out sentence, by the name of her recording of it."""
    voice = Voice.load(folder)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", JogakWarning)  # so small a voice lacks some rare phones
        return {name: voice.say(text) for name, text in held_out()}


def spectral_distances(speeches):
    """From her recordings, whose names are the keys."""
    cepstra, distance = itemgetter("cepstra", "distance")(runpy.run_path(str(SPECTRA)))
    return [
        distance(
            cepstra(speech.samples, speech.sample_rate),
            cepstra(*soundfile.read(DATA / "lmy-test" / f"{name}.wav", dtype="float32")),
        )
        for name, speech in speeches.items()
    ]


def test_phones_are_aligned_with_confidence(folder):
    database = UnitDatabase(open_snapshot(str(folder)))
    confidence = 1 - database.units.take("penalty", np.flatnonzero(database.string != PAUSE_ID))
    assert confidence.mean() > 0.96  # 0.970
    assert np.mean(confidence < 0.5) < 0.025  # 0.016


def test_joins_are_few_and_close(spoken):
    distances = [join.distance for speech in spoken.values() for join in speech.joins]
    seconds = sum(speech.seconds for speech in spoken.values())
    assert np.mean(distances) < 5.9  # 5.64 dB; 7.33 if cut at the labels
    assert np.percentile(distances, 95) < 11  # 9.9 dB; 13.3 if cut at the labels
    assert len(distances) / seconds < 8  # 7.3; 8.6 with a third of the fee for joining


def test_speech_is_near_her_own_recordings(folder, spoken):
    engine = Engine.open(str(folder))
    engine.adjust({"sharpening": 0.0, "contrast": 0.0})
    plain = spectral_distances({name: engine.speak(text) for name, text in held_out()})
    assert np.mean(plain) < 4.6  # 4.43 dB; 4.79 by longest match, 4.96 if corrected backwards
    # Sharpening goes beyond her own formants.
    sharpened = spectral_distances(spoken)
    assert np.mean(sharpened) < 4.85  # 4.75 dB; 4.94 with twice the sharpening
