import numpy as np
import pytest

from jogak.tasks.indexing import transitions


def test_a_steady_place_has_a_small_spread_however_far_it_always_moves():
    chance, phone = np.random.default_rng(0), np.tile(np.array([1, 2], np.uint8), 2_000)
    cepstra, pitch = np.zeros((len(phone), 5, 16)), np.zeros((len(phone), 5))
    cepstra[phone == 1, 3] = 10 + chance.normal(0, 1, (2_000, 16))
    pitch[phone == 2, 3] = chance.normal(0, 3, 2_000)
    units = {"phone": phone, "cepstra": cepstra, "pitch": pitch}
    spreads = transitions.estimate(transitions.accumulate(units, 4))
    assert spreads[1, 1, :16] == pytest.approx(1, rel=0.1)
    assert spreads[2, 1, 16] == pytest.approx(3, rel=0.1)
    assert spreads[2, 1, :16].max() < 0.1
    assert 0 < spreads[3, 1, 0] < 1  # a phone that was never recorded has the common spread
