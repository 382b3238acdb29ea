"""The acoustic model: a Gaussian for each state, with one full covariance for each kind of sound.

A few minutes of speech cannot train a rare phone by itself, so every mean is drawn towards those of
the states that are articulated most like it. A phone that was never heard gets its mean that way.
"""

import numpy as np

from jogak.storage.arrays import Arrays, Flags, Floats, Integers
from jogak.tasks.segmentation.cues import DIMENSIONS, Cues
from jogak.tasks.segmentation.states import Sound, States

_MEAN_PRIOR_FRAMES = 20.0
_COVARIANCE_PRIOR_FRAMES = 300.0
_VARIANCE_FLOOR = 0.01
# No frame counts for more than this against a state, so that a click cannot drag a boundary.
_WORST_FIT = 30.0

# Mean and spread of the formant level (dB), the high band over the low (dB) and voicing.
_EXPECTED = {
    Sound.SILENCE: ((-50, 5), (0, 8), (0.0, 0.3)),
    Sound.BREATH: ((-36, 7), (0, 8), (0.0, 0.3)),
    Sound.CLOSURE: ((-42, 9), (-8, 12), (0.3, 0.6)),
    Sound.BURST: ((-22, 10), (-6, 12), (0.3, 0.6)),
    Sound.ASPIRATION: ((-22, 9), (-4, 11), (0.15, 0.45)),
    Sound.FRICATION: ((-26, 10), (14, 12), (0.1, 0.4)),
    Sound.NASAL: ((-20, 8), (-32, 9), (1.0, 0.3)),
    Sound.APPROXIMANT: ((-13, 8), (-25, 10), (1.0, 0.35)),
    Sound.VOWEL: ((-7, 8), (-23, 10), (1.0, 0.3)),
}


def untrained_fits(cues: Cues, states: States) -> Floats:
    """Like `fits`, from what each kind of sound is like in any voice."""
    tracks = np.column_stack([cues.middle, cues.high - cues.low, cues.voiced])
    return fits_by_kind(tracks, cues.level <= cues.noise + 2, states)


def fits_by_kind(tracks: Floats, quiet: Flags, states: States) -> Floats:
    """From the three tracks of `_EXPECTED`, and the frames that show what silence is like."""
    expected = np.array([_EXPECTED[sound] for sound in Sound], dtype=np.float64)
    means, spreads = expected[..., 0], expected[..., 1]
    means[Sound.SILENCE] = [*np.median(tracks[quiet, :2], axis=0), 0] if quiet.any() else means[0]
    means[Sound.CLOSURE, 0] = max(means[Sound.CLOSURE, 0], means[Sound.SILENCE, 0] + 3)
    squares = ((tracks[:, None] - means) / spreads) ** 2
    scores = -(2.5 * np.log1p(squares / 4) + np.log(spreads)).sum(axis=2)
    scores -= scores.max(axis=1, keepdims=True)
    return np.ascontiguousarray(2 * scores.astype(np.float32)[:, states.sounds])


def fits(observations: Floats, states: States, model: Arrays) -> Floats:
    """Shape (frames, states): log likelihood, less that of the frame's best state."""
    whitened = (observations @ model["whitening"]).reshape(len(observations), len(Sound), -1)
    lengths = np.einsum("fsd,fsd->fs", whitened, whitened)
    scores = observations @ model["weights"] + model["offsets"]
    scores -= 0.5 * lengths[:, states.sounds]
    scores -= scores.max(axis=1, keepdims=True)
    return np.asarray(np.maximum(scores, -_WORST_FIT, out=scores))


def no_frames(states: States, dimensions: int = DIMENSIONS) -> Arrays:
    return {
        "frames": np.zeros(len(states)),
        "sums": np.zeros((len(states), dimensions)),
        "products": np.zeros((len(Sound), dimensions, dimensions)),
    }


def add_frames(statistics: Arrays, observations: Floats, states: States, path: Integers) -> None:
    """Count a recording's frames towards the state that `path` gives each, unless it is -1."""
    observations, path = observations[path >= 0].astype(np.float64), path[path >= 0]
    statistics["frames"] += np.bincount(path, minlength=len(states))
    for dimension, values in enumerate(observations.T):
        statistics["sums"][:, dimension] += np.bincount(path, values, len(states))
    sounds = states.sounds[path]
    for sound in Sound:
        chosen = observations[sounds == sound]
        statistics["products"][sound] += chosen.T @ chosen


def estimate(statistics: Arrays, states: States) -> Arrays:
    counts, sums = statistics["frames"], statistics["sums"]
    own = sums / np.maximum(counts, 1)[:, None]
    votes = states.likeness * (counts / (counts + _MEAN_PRIOR_FRAMES) + 1e-12)
    borrowed = votes @ own / votes.sum(axis=1, keepdims=True)
    means = (sums + _MEAN_PRIOR_FRAMES * borrowed) / (counts + _MEAN_PRIOR_FRAMES)[:, None]

    members = np.array([states.sounds == sound for sound in Sound], dtype=np.float64)
    crossed = np.einsum("ks,sd,se->kde", members, sums, means)
    squared = np.einsum("ks,sd,se->kde", members, means * counts[:, None], means)
    scatter = statistics["products"] - crossed - crossed.transpose(0, 2, 1) + squared
    pooled = scatter.sum(axis=0) / max(counts.sum(), 1)
    totals = members @ counts + _COVARIANCE_PRIOR_FRAMES
    covariances = (scatter + _COVARIANCE_PRIOR_FRAMES * pooled) / totals[:, None, None]
    precisions = np.linalg.inv(covariances + _VARIANCE_FLOOR * np.eye(len(pooled)))

    weights = np.einsum("sde,se->sd", precisions[states.sounds], means)
    volumes = np.linalg.slogdet(precisions)[1][states.sounds]
    return {
        "whitening": np.hstack(list(np.linalg.cholesky(precisions))).astype(np.float32),
        "weights": np.ascontiguousarray(weights.T, dtype=np.float32),
        "offsets": (0.5 * (volumes - (weights * means).sum(axis=1))).astype(np.float32),
    }
