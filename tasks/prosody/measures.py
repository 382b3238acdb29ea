"""The measures of section 5.2 of Kim, Zheng, Lee and Kim (2005), and F1 by break level."""

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.tasks.text.reading import Break


def break_measures(truth: Integers, predicted: Integers, ends_word: Flags) -> dict[str, float]:
    """Percentages, but for the adjusted score. Leave out each sentence's last break first.

    A juncture is the end of a word, or a place inside one where either side has a break.
    """
    junctures = ends_word | (truth > 0) | (predicted > 0)
    truth, predicted = (np.minimum(side[junctures], Break.MAJOR) for side in (truth, predicted))
    right, breaks = truth == predicted, truth > 0
    measures = {
        "junctures": len(truth),
        "break_correct": percent(right[breaks].sum(), breaks.sum()),
        "juncture_correct": percent(right.sum(), len(truth)),
        "adjusted_score": percent(right.sum() - (~breaks).sum(), breaks.sum()) / 100,
    }
    for level in (1, 2, 3):
        wanted, placed = truth >= level, predicted >= level
        measures[f"f1_{level}"] = percent(2 * (wanted & placed).sum(), wanted.sum() + placed.sum())
    return measures


def pitch_measures(truth: Floats, predicted: Floats, median_pitch: float) -> dict[str, float]:
    """Of contours in semitones from the median. As in the paper, the correlation is of hertz."""
    true_hertz, hertz = (median_pitch * 2 ** (side.ravel() / 12) for side in (truth, predicted))
    varies = hertz.std() > 0 and true_hertz.std() > 0
    return {
        "rmse_hz": float(np.sqrt(np.mean((true_hertz - hertz) ** 2))),
        "rmse_semitones": float(np.sqrt(np.mean((truth - predicted) ** 2))),
        "correlation": float(np.corrcoef(true_hertz, hertz)[0, 1]) if varies else 0.0,
    }


def percent(part: float | np.integer, whole: float | np.integer) -> float:
    return float(100 * part / whole) if whole else 0.0
