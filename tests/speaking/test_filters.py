import numpy as np
import pytest

from jogak.tasks.features.frames import BANDS, band_position
from jogak.tasks.joining.filters import DELAY_TAPS, make_filters

HERTZ = np.geomspace(150, 5_500, 60)


def responses(cepstra, fractions, rate, most=100.0):
    taps, counts, gains = make_filters(cepstra.astype(np.float32), fractions, rate, most)
    for number in range(len(cepstra)):
        own = gains[number] * taps[number // 16, : counts[number], number % 16]
        yield np.exp(-2j * np.pi * HERTZ[:, None] / rate * np.arange(len(own))) @ own


@pytest.mark.parametrize("rate", [16_000, 22_050, 48_000])
def test_a_filter_has_the_spectrum_of_its_correction(rate):
    cepstra = np.random.default_rng(0).normal(size=(20, 16)) * 2 / np.arange(1, 17) ** 0.7
    bands = np.pi * (band_position(HERTZ) + 0.5) / BANDS
    wanted = cepstra[:, :1] + cepstra[:, 1:] @ (np.sqrt(2) * np.cos(np.c_[1:16] * bands))
    found = 20 * np.log10(np.abs(list(responses(cepstra, np.zeros(20), rate))))
    assert np.std(found - wanted) < 0.15 * np.std(wanted)


def test_without_a_correction_a_filter_only_delays():
    fractions = np.array([0, 0.25, 0.5, 0.9375])
    for fraction, found in zip(
        fractions, responses(np.zeros((4, 16)), fractions, 22_050), strict=True
    ):
        delay = np.exp(-2j * np.pi * HERTZ / 22_050 * (DELAY_TAPS / 2 - fraction))
        assert np.abs(found - delay).max() < 0.02


@pytest.mark.parametrize(("level", "bounded"), [(3, 3), (20, 6), (-30, -12)])
def test_a_correction_is_bounded(level, bounded):
    (found,) = responses(level * np.eye(1, 16), np.zeros(1), 22_050, most=6.0)
    assert 20 * np.log10(np.abs(found)) == pytest.approx(bounded, abs=0.1)
