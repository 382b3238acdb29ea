"""Trimming a take, and telling what is wrong with it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import soxr

from jogak.storage.corpus.reader import read_corpus
from jogak.storage.formats.audio import read_audio
from jogak.studio.checks import judge
from jogak.studio.trimming import Capture, trim
from jogak.tasks.text.language import load_language

TEXT = "A parcel came for you this morning while you were at the shops."
PHONES = 42
LMY = Path(__file__).parents[3] / "shared/data/ko/lmy"


def with_clicks(capture, *times):
    samples, decay = capture.samples.copy(), np.exp(-np.arange(2000) / 150)
    for time in times:
        at = round((time + 0.03) * capture.rate)
        samples[at : at + len(decay)] += np.random.default_rng(1).normal(0, 0.2, len(decay)) * decay
    return replace(capture, samples=samples, keys=times)


def findings(capture, good, phones=PHONES, microphone="USB"):
    earlier = [judge(good, PHONES, "USB", []).measures] * 3
    return judge(capture, phones, microphone, earlier).findings


def test_the_keys_are_left_out_and_all_the_speech_is_kept(capture):
    plain = capture(TEXT, before=1.4, after=0.6, started=1.0)
    end = len(plain.samples) / plain.rate - 0.6
    clicked = with_clicks(replace(plain, stopped=end + 0.2), 1.0, 1.15, end + 0.2, end + 0.3)
    found = trim(clicked)
    assert 1.24 < found.start < 1.4
    assert end < found.end < end + 0.23
    assert findings(clicked, plain) == ()


@pytest.mark.parametrize("text", ["No.", "A cup of tea.", "Stop it.", "It is."])
@pytest.mark.parametrize("delay", [-0.1, 0.1, 0.25])
def test_a_first_syllable_close_to_the_key_is_not_taken_for_its_click(capture, text, delay):
    found = trim(with_clicks(capture(text, before=1 + delay, started=1.0), 1.0))
    assert found.start <= 1 + delay


def test_what_was_said_before_the_take_is_left_out(capture):
    earlier, take = capture("Yes.", before=0.1, after=0.3), capture(TEXT, before=0.7)
    started = len(earlier.samples) / take.rate
    found = trim(Capture(np.concatenate([earlier.samples, take.samples]), take.rate, started))
    assert found.start > started


def test_each_fault_is_named(capture):
    good = capture(TEXT)
    rate, samples = good.rate, good.samples
    end = len(samples) / rate - 1
    gap = samples.copy()
    gap[np.abs(samples).argmax() :][:200] = 0
    spoiled = {
        "silent": with_clicks(capture(TEXT, gain=0), 1.0, 3.0),
        "clipped": capture(TEXT, gain=5),
        "noisy": capture(TEXT, room=0.005),
        "quiet": capture(TEXT, gain=0.4),
        "loud": replace(good, samples=2 * samples.clip(-0.45, 0.45) * np.hanning(len(gap)) ** 0.01),
        "cut_end": replace(good, stopped=end - 0.4),
        "cut_start": replace(good, started=1.9),
        "dropout": replace(good, samples=gap),
        "muffled": replace(
            good, samples=soxr.resample(soxr.resample(samples, rate, 8e3), 8e3, rate)
        ),
        "short": capture("A parcel came for you."),
        "long": capture(f"{TEXT} {TEXT}"),
        "microphone": replace(good, samples=soxr.resample(samples, rate, 48_000), rate=48_000),
    }
    assert findings(good, good) == ()
    assert {name: findings(one, good)[:1] for name, one in spoiled.items()} == {
        name: (name,) for name in spoiled
    }
    assert findings(good, good, microphone="Headset") == ("microphone",)
    broken_off = replace(good, samples=samples[: np.abs(samples).argmax() + 200])
    assert "cut_end" in findings(broken_off, good)


def test_a_slow_speaker_is_judged_by_their_own_pace_and_may_stop_for_breath(capture):
    good, slow = capture(TEXT), capture(f"{TEXT} {TEXT} {TEXT}")
    assert judge(slow, PHONES, "USB", []).findings == ("long",)
    assert findings(slow, slow) == ()
    halves = capture("A parcel came for you this morning"), capture("while you were at the shops.")
    assert findings(replace(good, samples=np.hstack([one.samples for one in halves])), good) == ()


@pytest.mark.parametrize("length", [1, 100, 30_000])
def test_digital_silence_has_no_speech(length):
    assert judge(Capture(np.zeros(length, np.float32), 48_000), 9, "", []).findings == ("silent",)


@pytest.mark.skipif(not LMY.exists(), reason="the lmy corpus is not in ../shared")
def test_a_real_speaker_is_seldom_asked_to_record_again():
    reader, earlier, alarms = load_language("ko").reader, [], 0
    for recording in read_corpus(str(LMY)).recordings[1::10]:
        phones = len(reader.read(recording.text).phones)
        verdict = judge(Capture(*read_audio(recording.audio)), phones, "", earlier)
        earlier.append(verdict.measures)
        alarms += bool(verdict.findings)
    assert len(earlier) == 30
    assert alarms <= 1
