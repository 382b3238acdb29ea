from types import SimpleNamespace

import numpy as np
import pytest

from jogak.tasks.features.frames import BANDS, band_position
from jogak.tasks.joining.filters import equalise

HERTZ = np.geomspace(800, 5_500, 60)
LENGTH = 4_096


def filtered(waveform, cepstra, rate, most=100.0):
    """The rows of `cepstra` are due one after another, evenly."""
    done = np.linspace(0, LENGTH, len(cepstra) + 1)[1:]
    padded = np.pad(waveform, (0, 128)).astype(np.float32)
    schedule = SimpleNamespace(done=done, length=LENGTH)
    equalise(padded, np.array(cepstra, np.float32), schedule, rate, most)
    return padded[:LENGTH]


def decibels(correction, rate, most=100.0):
    response = filtered(np.eye(1, LENGTH, 1_000)[0], [correction], rate, most)
    turns = np.exp(-2j * np.pi * HERTZ[:, None] / rate * np.arange(LENGTH))
    return 20 * np.log10(abs(turns @ response))


@pytest.mark.parametrize("rate", [16_000, 22_050, 48_000])
def test_a_filter_has_the_spectrum_of_its_correction(rate):
    cepstra = np.random.default_rng(0).normal(size=(20, 16)) * 2 / np.arange(1, 17) ** 0.7
    bands = np.pi * (band_position(HERTZ) + 0.5) / BANDS
    wanted = cepstra[:, :1] + cepstra[:, 1:] @ (np.sqrt(2) * np.cos(np.c_[1:16] * bands))
    found = [decibels(correction, rate) for correction in cepstra]
    assert np.std(found - wanted) < 0.15 * np.std(wanted)


def test_without_a_correction_nothing_changes():
    noise = np.random.default_rng(0).normal(size=LENGTH).astype(np.float32)
    assert (filtered(noise, np.zeros((5, 16)), 22_050) == noise).all()


@pytest.mark.parametrize(("level", "bounded"), [(3, 3), (20, 6), (-30, -12)])
def test_a_correction_is_bounded(level, bounded):
    assert decibels(level * np.eye(16)[0], 22_050, most=6.0) == pytest.approx(bounded, abs=0.1)


def test_each_filter_fades_into_the_next():
    gains = filtered(np.ones(LENGTH), [np.zeros(16), 6.02 * np.eye(16)[0]], 22_050)
    assert gains[[LENGTH // 4, 3 * LENGTH // 4]] == pytest.approx([1, 2], abs=0.01)
    assert abs(np.diff(gains[:-100])).max() < 0.01
