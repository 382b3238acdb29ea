"""Fit a `Chooser`: conditional logistic regression with a Gaussian prior on the weights."""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_matrix

from jogak.storage.arrays import Arrays, Floats
from jogak.tasks.text.choices import Choice

_STEPS_PER_UNIT = 256  # weights are stored as 16-bit integers


class Example(NamedTuple):
    choice: Choice
    answer: int  # the number of the right option
    weight: float = 1.0


def fit(examples: Iterable[Example], *, penalty: float = 0.1, smallest: float = 0.02) -> Arrays:
    """The arrays of a `Chooser`, without the weights that are nearer to zero than `smallest`."""
    choices, answers, importance = zip(*examples, strict=True)
    rows = [keys for choice in choices for keys in choice.hashes()]
    keys, columns = np.unique(np.fromiter(chain(*rows), np.uint32), return_inverse=True)
    matrix = csr_matrix((np.ones(len(columns)), columns, np.cumsum([0, *map(len, rows)])))
    sizes = np.array([len(choice.options) for choice in choices])
    starts = np.cumsum(sizes) - sizes
    right, counts = starts + answers, np.array(importance)

    def loss(weights: Floats) -> tuple[float, Floats]:
        scores = matrix @ weights
        scores -= np.repeat(np.maximum.reduceat(scores, starts), sizes)
        totals = np.add.reduceat(np.exp(scores), starts)
        slopes = np.exp(scores) * np.repeat(counts / totals, sizes)
        slopes[right] -= counts
        value = counts @ (np.log(totals) - scores[right]) + penalty / 2 * weights @ weights
        return value, matrix.T @ slopes + penalty * weights

    options = {"maxiter": 300, "ftol": 1e-6}
    found = minimize(loss, np.zeros(len(keys)), jac=True, method="L-BFGS-B", options=options).x
    kept = np.abs(found) >= smallest
    return {"keys": keys[kept], "weights": np.round(found[kept] * _STEPS_PER_UNIT).astype(np.int16)}
