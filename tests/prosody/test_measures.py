import numpy as np
import pytest

from jogak.tasks.prosody.measures import break_measures, pitch_measures


def test_break_measures_follow_the_papers_equations():
    # N = 8 and B = 5, with one deletion, one substitution and one insertion. The last place is
    # inside a word and has no break, so it is no juncture.
    truth = np.array([0, 0, 0, 1, 1, 2, 2, 3, 0])
    predicted = np.array([0, 0, 1, 0, 1, 1, 2, 3, 0])
    measures = break_measures(truth, predicted, np.arange(9) < 8)
    assert measures == pytest.approx(
        {
            "junctures": 8,
            "break_correct": 60,
            "juncture_correct": 62.5,
            "adjusted_score": (5 / 8 - 3 / 8) / (1 - 3 / 8),
            "f1_1": 80,
            "f1_2": 80,
            "f1_3": 100,
        }
    )


def test_pitch_error_is_in_hertz_and_in_semitones():
    truth = np.array([[0.0, 12.0]])
    assert pitch_measures(truth, truth - 12, 200) == pytest.approx(
        {"rmse_hz": np.sqrt((100**2 + 200**2) / 2), "rmse_semitones": 12, "correlation": 1}
    )
