"""How easily each unit could be taken for another phone.

Speakers swallow a good share of their phones. A listener restores them from the context that they
were spoken in, but not from the new one that synthesis puts them in.
"""

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import Floats, from_column
from jogak.tasks.indexing.target_inputs import MEASURED, measure

_DIMENSIONS = 24
_POOLED_UNITS = 60  # a phone's covariance is smoothed with this many units' worth of the common one
_TEMPERATURE = 2.0  # Gaussians are overconfident
_MOST = 6.0


def measure_ambiguity(units: pa.Table) -> Floats:
    """Minus the log probability of each unit's own phone, by Gaussians in a discriminant space."""
    points = measure({name: from_column(units[name]) for name in MEASURED})
    classes = np.unique(from_column(units["phone"]), return_inverse=True)[1]
    counts = np.bincount(classes)
    means = np.array([points[classes == n].mean(axis=0) for n in range(len(counts))])
    spread = points - means[classes]
    within = (spread.T @ spread).astype(np.float64) / len(points)
    within += np.diag(0.05 * within.diagonal() + 1e-4)
    whitening = np.linalg.inv(np.linalg.cholesky(within)).T
    centres = (means - points.mean(axis=0)) @ whitening * np.sqrt(counts)[:, None]
    axes = whitening @ np.linalg.svd(centres, full_matrices=False)[2][:_DIMENSIONS].T
    points, means = points @ axes.astype(np.float32), means @ axes

    own, total = np.zeros(len(points)), np.full(len(points), -np.inf)
    for number, count in enumerate(counts):
        members, offsets = classes == number, points - means[number]
        scatter = offsets[members].T @ offsets[members] + _POOLED_UNITS * np.eye(axes.shape[1])
        root = np.linalg.cholesky(scatter / (count + _POOLED_UNITS))
        distances = ((offsets @ np.linalg.inv(root).T) ** 2).sum(axis=1)
        scores = (-distances / 2 - np.log(root.diagonal()).sum()) / _TEMPERATURE
        own[members], total = scores[members], np.logaddexp(total, scores)
    return np.asarray(np.minimum(total - own, _MOST).round(2), dtype=np.float32)
