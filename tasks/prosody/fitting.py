"""Maximum-entropy classifiers and robust linear regressions over template features."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import minimize
from scipy.sparse.linalg import LinearOperator, cg

from jogak.storage.arrays import Array, Flags, Floats, Integers
from jogak.tasks.prosody.features import Attributes, FeatureSet, WeightTable
from jogak.tasks.text.prosody_features import Templates

_LBFGS_ROUNDS = 60
_REWEIGHTINGS = 3
_OUTLIER_SEMITONES = 2.5  # a residual of this size counts half; one of an octave, a twentieth


@dataclass(frozen=True)
class Design:
    """Which features each training row has."""

    features: FeatureSet
    keys: Integers
    matrix: sparse.csr_array  # (rows, keys)
    variances: Floats  # of each key's prior

    def table(self, weights: Floats) -> WeightTable:
        order = np.argsort(self.keys)
        return WeightTable(self.features, self.keys[order], weights[order].astype(np.float32))


def make_design(
    templates: Templates,
    texts: Iterable[Attributes],
    rows: Flags | None = None,
    *,
    least_count: int = 1,
) -> Design:
    """One row for each syllable of the texts, or for each of those that `rows` picks."""
    features = FeatureSet(templates)
    keys = np.concatenate([features.keys(text) for text in texts])
    keys = keys if rows is None else keys[rows]
    columns = np.empty(keys.shape, dtype=np.int32)
    kept, variances, total = [], [], 0
    for number, variance in enumerate(templates.values()):
        distinct, which, counts = np.unique(
            keys[:, number], return_inverse=True, return_counts=True
        )
        common = counts >= min(least_count, counts.max())
        columns[:, number] = np.where(common, total + np.cumsum(common) - 1, -1)[which]
        kept.append(distinct[common])
        variances.append(np.full(len(kept[-1]), variance))
        total += len(kept[-1])
    present = columns >= 0
    starts = np.concatenate([[0], np.cumsum(present.sum(axis=1))])
    ones = np.ones(starts[-1], dtype=np.float32)
    matrix = sparse.csr_array((ones, columns[present], starts), shape=(len(keys), total))
    return Design(features, np.concatenate(kept), matrix, np.concatenate(variances))


def fit_maximum_entropy(
    design: Design, labels: Integers, prior_scores: Floats, basis: Floats
) -> Floats:
    """Weights of a conditional maximum-entropy model, by L-BFGS under a Gaussian prior.

    The model's log probabilities are `prior_scores` (rows, classes) plus the features' weights.
    A feature's weights are a sum of the rows of `basis`, which says which classes move together.
    """
    matrix, rows = design.matrix, np.arange(len(labels))
    precisions = 1 / design.variances[:, None]
    # Searching in units of each weight's rough uncertainty takes several times fewer rounds.
    scales = (0.05 * matrix.sum(axis=0)[:, None] + precisions) ** -0.5
    shape = (len(design.keys), len(basis))
    basis = basis.astype(np.float32)

    def loss_and_gradient(flat: Floats) -> tuple[float, Floats]:
        weights = flat.reshape(shape) * scales
        scores = matrix @ weights.astype(np.float32) @ basis + prior_scores
        scores -= scores.max(axis=1, keepdims=True)
        errors = np.exp(scores)
        totals = errors.sum(axis=1, keepdims=True)
        pull = weights * precisions
        loss = np.log(totals).sum(dtype=np.float64) - scores[rows, labels].sum(dtype=np.float64)
        errors /= totals
        errors[rows, labels] -= 1
        gradient = (matrix.T @ (errors @ basis.T).astype(np.float32) + pull) * scales
        return float(loss + 0.5 * (pull * weights).sum()), gradient.ravel()

    options = {"maxiter": _LBFGS_ROUNDS, "maxcor": 6, "ftol": 1e-5}
    start = np.zeros(shape).ravel()
    result = minimize(loss_and_gradient, start, jac=True, method="L-BFGS-B", options=options)
    weights: Floats = result.x.reshape(shape) * scales @ basis
    return weights


def fit_regression(design: Design, targets: Floats, groups: Integers) -> Floats:
    """Ridge weights for each column of `targets`, with large residuals counting for little.

    Each group (recording) has an offset of its own, which is fitted and then dropped: a take
    spoken high says nothing about its words.
    """
    rows = len(targets)
    offsets = sparse.csr_array((np.ones(rows), (np.arange(rows), groups)))
    matrix = sparse.hstack([design.matrix, offsets], format="csr")
    precisions = np.concatenate([1 / design.variances, np.full(offsets.shape[1], 8.0)])
    weights = np.zeros((matrix.shape[1], targets.shape[1]))
    for column, target in enumerate(targets.T):
        trust = np.ones(rows)
        for _ in range(_REWEIGHTINGS):
            weights[:, column] = _solve(matrix, trust, precisions, target, weights[:, column])
            residuals = target - matrix @ weights[:, column]
            trust = 1 / (1 + (residuals / _OUTLIER_SEMITONES) ** 2)
    return weights[: len(design.keys)]


def _solve(
    matrix: sparse.csr_array, trust: Floats, precisions: Floats, target: Floats, start: Floats
) -> Array:
    transposed, shape = matrix.T, (len(start), len(start))

    def normal(weights: Floats) -> Array:
        return np.asarray(transposed @ (trust * (matrix @ weights)) + precisions * weights)

    solution, _ = cg(
        LinearOperator(shape, normal, dtype=np.float64),
        transposed @ (trust * target),
        start,
        rtol=1e-3,
        maxiter=60,
        M=sparse.diags_array(1 / (transposed @ trust + precisions)),
    )
    return np.asarray(solution)
