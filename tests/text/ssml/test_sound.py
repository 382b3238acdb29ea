"""SSML through to the samples."""

import numpy as np
import pytest

from jogak import Voice
from jogak.tasks.features.analysis import analyse
from jogak.tasks.features.pitch import WIDEST_RANGE, track_pitch

pytestmark = pytest.mark.filterwarnings("ignore::jogak.storage.errors.JogakWarning")

TEXT = "나무 아래에 누나가 있어요."


@pytest.fixture(scope="module")
def voice(built_voice):
    return Voice.load(built_voice)


def with_prosody(voice, attributes):
    return voice.say(f"<speak><prosody {attributes}>{TEXT}</prosody></speak>")


def test_markup_that_changes_nothing_gives_the_same_samples(voice):
    marked = voice.say(f'<speak><p><sub alias="{TEXT}">x</sub>\n{TEXT}</p></speak>')
    assert np.array_equal(marked.pcm, voice.say(f"{TEXT} {TEXT}").pcm)


@pytest.mark.parametrize("mark", ["", "."])
def test_a_break_is_the_gap_between_two_words(voice, mark):
    first, second = voice.say(f'<speak>나무{mark} <break time="1.5s"/> 아래</speak>').words
    assert second.start - first.end == pytest.approx(1.5, abs=0.15)


def test_rate_pitch_and_volume_are_heard(voice):
    def median_f0(speech):
        f0 = track_pitch(analyse(speech.samples, speech.sample_rate), WIDEST_RANGE)
        return np.median(f0[f0 > 0])

    plain = voice.say(TEXT)
    assert with_prosody(voice, 'rate="50%"').seconds == pytest.approx(2 * plain.seconds, rel=0.1)
    higher = median_f0(with_prosody(voice, 'pitch="+25%"'))
    assert higher == pytest.approx(1.25 * median_f0(plain), rel=0.05)
    softer = with_prosody(voice, 'volume="-6dB"').samples.std()
    assert softer == pytest.approx(plain.samples.std() / 2, rel=0.05)
    assert np.abs(with_prosody(voice, 'volume="silent"').samples).max() < 0.001
