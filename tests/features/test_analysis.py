import numpy as np
import pytest
import scipy.signal

from jogak.tasks.features.analysis import SPEECH_LEVEL_DB, analyse
from jogak.tasks.features.frames import HOP, Features
from jogak.tasks.features.pitch import PitchRange, pitch_histogram, track_pitch
from jogak.tasks.features.pitch_marks import find_pitch_marks

FORMANTS = ((700, 80), (1300, 100), (2700, 140), (3600, 200), (4600, 250))


def vowel(f0, rate, seconds=0.6):
    """Pulses through known resonances, with 0.2 s of near silence on each side."""
    time = np.arange(int(rate * seconds)) / rate
    harmonics = np.arange(1, int(3900 / f0))[:, None]
    signal = (np.cos(2 * np.pi * f0 * harmonics * time) / harmonics).sum(axis=0)
    for hertz, width in FORMANTS[: 5 if rate > 10_000 else 3]:
        radius = np.exp(-np.pi * width / rate)
        poles = [1, -2 * radius * np.cos(2 * np.pi * hertz / rate), radius**2]
        signal = scipy.signal.lfilter([1], poles, signal)
    padded = np.pad(0.3 * signal / np.abs(signal).max(), rate // 5)
    return (padded + 1e-4 * np.random.default_rng(0).standard_normal(len(padded))).astype("f")


def between(start, end):
    return slice(round(start / HOP), round(end / HOP))


def pitch_of(features):
    return track_pitch(features, PitchRange.from_histogram(pitch_histogram(features)))


@pytest.mark.parametrize(("f0", "rate"), [(75, 8000), (110, 16000), (220, 22050), (450, 48000)])
def test_pitch_and_voicing_of_any_voice_at_any_rate(f0, rate):
    track = pitch_of(analyse(vowel(f0, rate), rate))
    assert track[between(0.25, 0.75)] == pytest.approx(f0, rel=0.01)
    assert not track[between(0, 0.15)].any()
    assert not track[between(0.85, 1)].any()


def test_noise_is_unvoiced():
    noise = 0.1 * np.random.default_rng(1).standard_normal(16000).astype("f")
    assert (pitch_of(analyse(noise, 16000)) > 0).mean() < 0.02


def test_the_range_follows_the_speaker():
    low, high = (
        PitchRange.from_histogram(pitch_histogram(analyse(vowel(f0, 16000), 16000)))
        for f0 in (95, 300)
    )
    assert low.floor < 95 < low.ceiling < 300 < high.ceiling
    assert high.median == pytest.approx(300, rel=0.03)


def test_formants():
    features = analyse(vowel(100, 22050), 22050)
    found = np.median(features.formants[between(0.3, 0.7)], axis=0)
    assert found == pytest.approx([700, 1300, 2700], rel=0.08)
    assert (np.median(features.bandwidths[between(0.3, 0.7)], axis=0) < 400).all()


def test_features_do_not_depend_on_the_recording_level():
    loud, quiet = (analyse(gain * vowel(150, 16000), 16000) for gain in (1, 0.05))
    assert np.median(loud.energy[between(0.3, 0.7)]) == pytest.approx(SPEECH_LEVEL_DB, abs=1)
    assert quiet.cepstra == pytest.approx(loud.cepstra, abs=0.05)


def test_clipping_is_found_where_it_is():
    samples = vowel(150, 16000)
    assert not analyse(samples, 16000).clipped.any()
    clipped = analyse(samples.clip(-0.1, 0.1), 16000).clipped
    assert clipped[between(0.3, 0.7)].mean() > 0.1
    assert not clipped[between(0, 0.15)].any()


def test_a_long_recording_has_no_seams_between_blocks():
    features = analyse(vowel(200, 16000, seconds=12), 16000)
    assert len(features) == round(12.4 / HOP) + 1
    assert np.ptp(features.energy[between(1, 12)]) < 0.5
    assert Features.from_arrays(features.to_arrays()).seconds == pytest.approx(12.4)


@pytest.mark.parametrize("polarity", [1, -1])
def test_pitch_marks_fall_once_a_period_on_the_excitation(polarity):
    rate, f0 = 22050, 125
    samples = polarity * vowel(f0, rate)
    marks, voiced = find_pitch_marks(samples, rate, pitch_of(analyse(samples, rate)))
    assert (np.diff(marks) > 0).all()
    steady = marks[(marks > 0.3 * rate) & (marks < 0.7 * rate)]
    assert np.diff(steady) == pytest.approx(rate / f0, abs=0.5)
    phases = (steady / rate - 0.2) * f0 % 1
    assert ((phases > 0.02) & (phases < 0.35)).all()
    assert not voiced[marks < 0.15 * rate].any()
