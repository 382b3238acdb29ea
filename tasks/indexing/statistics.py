"""How the speaker says each phone, and how easily a unit could be taken for another.

Speakers swallow a good share of their phones. A listener restores them from the context that they
were spoken in, but not from the new one that synthesis puts them in.
"""

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import Arrays, Floats, from_column
from jogak.storage.errors import InputError
from jogak.tasks.indexing import transitions
from jogak.tasks.indexing.target_inputs import MEASURED, measure

VERSION = 2

_DIMENSIONS = 24
_POOLED_UNITS = 60  # a phone's covariance is smoothed with this many units' worth of the common one
_TEMPERATURE = 2.0  # Gaussians are overconfident
_MOST_AMBIGUOUS = 6.0


def accumulate(units: pa.Table, phone_count: int) -> Arrays:
    """A shard's statistics, to be summed key by key."""
    points, phone = _points(units).astype(np.float64), from_column(units["phone"])
    groups = [points[phone == number] for number in range(phone_count)]
    voicing = from_column(units["voicing"]).astype(np.float64) + 1e-6
    tracks = {name: from_column(units[name]) for name in ("phone", "cepstra", "pitch")}
    return {
        "counts": np.bincount(phone, minlength=phone_count),
        "sums": np.array([group.sum(axis=0) for group in groups]),
        "squares": np.array([group.T @ group for group in groups]),
        "voicing": np.array(voicing.sum()),
        "voiced_cepstra": voicing @ from_column(units["cepstra"])[:, 2],
        "transitions": transitions.accumulate(tracks, phone_count),
    }


def estimate(statistics: Arrays) -> Arrays:
    """Each phone's mean, and its Gaussian in the space that best tells the phones apart."""
    counts, sums = statistics["counts"][:, None], statistics["sums"]
    centre = sums.sum(axis=0) / counts.sum()
    means = np.where(counts, sums / np.maximum(counts, 1), centre)
    scatters = statistics["squares"] - sums[:, :, None] * means[:, None]
    within = scatters.sum(axis=0) / counts.sum()
    within += np.diag(0.05 * within.diagonal() + 1e-4)
    whitening = np.linalg.inv(np.linalg.cholesky(within)).T
    recorded = counts[:, 0] > 0
    centres = ((means - centre) @ whitening * np.sqrt(counts))[recorded]
    axes = whitening @ np.linalg.svd(centres, full_matrices=False)[2][:_DIMENSIONS].T
    pooled = axes.T @ scatters @ axes + _POOLED_UNITS * np.eye(axes.shape[1])
    roots = np.linalg.cholesky(pooled / (counts[:, None] + _POOLED_UNITS))
    return {
        "recorded": recorded,
        "spreads": transitions.estimate(statistics["transitions"]),
        "means": means.astype(np.float32),
        "axes": axes.astype(np.float32),
        "inverse_roots": np.linalg.inv(roots).astype(np.float32),
        "neutral": (statistics["voiced_cepstra"] / statistics["voicing"]).astype(np.float32),
    }


def measure_ambiguity(units: pa.Table, model: Arrays) -> Floats:
    """Minus the log probability of each unit's own phone. 0 for a phone that the model lacks."""
    points, phone = _points(units) @ model["axes"], from_column(units["phone"])
    own, total = np.full(len(points), np.inf), np.full(len(points), -np.inf)
    for number in np.flatnonzero(model["recorded"]):
        inverse, mean = model["inverse_roots"][number], model["means"][number] @ model["axes"]
        distances = (((points - mean) @ inverse.T) ** 2).sum(axis=1)
        scores = (np.log(inverse.diagonal()).sum() - distances / 2) / _TEMPERATURE
        own, total = np.where(phone == number, scores, own), np.logaddexp(total, scores)
    return np.asarray((total - own).clip(0, _MOST_AMBIGUOUS).round(2), dtype=np.float32)


def checked(model: Arrays, name: str, shape: tuple[int, ...], *, above: float = -np.inf) -> Floats:
    """A part of a stored model."""
    part = model.get(name, np.empty(0))
    if part.shape != shape or not (np.isfinite(part) & (part > above)).all():
        raise InputError("The voice's statistics are damaged. Build the voice again.")
    return part


def _points(units: pa.Table) -> Floats:
    return measure({name: from_column(units[name]) for name in MEASURED})
