import io

import numpy as np
import pytest
import soundfile
import soxr

from jogak.tasks.features.flaws import clipped_samples, is_muffled

RATE = 22_050


@pytest.fixture
def vowels():
    time = np.arange(2 * RATE) / RATE
    harmonics = sum(np.sin(2 * np.pi * 150 * n * time + n * n) / n**1.5 for n in range(1, 60))
    sound = harmonics * np.sin(np.pi * 3 * time) ** 2
    return (sound / np.abs(sound).max()).astype(np.float32)


@pytest.mark.parametrize("peak", [0.3, 1, 1.1, 1.5, 2.4])
def test_a_float_recording_may_pass_full_scale(vowels, peak):
    assert not clipped_samples(peak * vowels[:, None]).any()


@pytest.mark.parametrize("kind", ["WAV", "MP3"])
def test_clipping_is_found_after_a_lossy_codec_too(vowels, kind):
    soundfile.write(saved := io.BytesIO(), (3 * vowels).clip(-1, 1), RATE, format=kind)
    saved.seek(0)
    assert clipped_samples(soundfile.read(saved, always_2d=True)[0]).mean() > 0.05


def test_a_telephone_band_is_found_at_any_rate(vowels):
    narrow = soxr.resample(vowels, RATE, 8_000)
    assert not is_muffled(vowels, RATE)
    assert is_muffled(narrow, 8_000)
    assert is_muffled(soxr.resample(narrow, 8_000, RATE), RATE)
