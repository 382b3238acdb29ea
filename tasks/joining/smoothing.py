"""What the corrections share.

A correction is the smoothest track that takes out the jumps at joins and leans towards the
targets, so a piece keeps the fine detail that it was recorded with.
"""

from jogak.storage.arrays import Floats, Seconds
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.kernels.compiling import inner
from jogak.tasks.kernels.lanes import WIDTH, every, load, store


@inner
def pliancy(pieces: Pieces, piece: int, natural: Seconds) -> float:
    """From 1 for a scrap to 0 for a long stretch, which its speaker got right."""
    seconds = pieces.end[piece] - pieces.start[piece]
    return 0.0 if pieces.kept[piece] else float(min(max(2 - 2 * seconds / natural, 0.0), 1.0))


@inner
def beyond(value: float, tolerance: float) -> float:
    return value - min(max(value, -tolerance), tolerance)


@inner
def smooth(
    track: Floats, jumps: Floats, weights: Floats, seconds: Floats, times: Floats, carried: Floats
) -> None:
    """Replace `track` by the c that minimises, in each of its WIDTH columns, the sum over k of

    weights[k] (c[k] - track[k])^2 + time^2 / seconds[k] (c[k] - c[k-1] + jumps[k])^2,

    where each column has its own of the `times`. `carried` is room for another such track.
    """
    size, stiffness = len(seconds), load(times, 0) * load(times, 0)
    left = share = value = every(0)
    for k in range(size):
        following = min(k + 1, size - 1)
        right = stiffness * every((following - k) / seconds[following])
        inverse = every(1) / (every(weights[k]) + right + left * (every(1) - share))
        pulled = every(weights[k]) * load(track, k * WIDTH) + right * load(jumps, following * WIDTH)
        value = (pulled + left * (value - load(jumps, k * WIDTH))) * inverse
        left, share = right, right * inverse
        store(track, k * WIDTH, value)
        store(carried, k * WIDTH, share)
    for k in range(size - 2, -1, -1):
        value = load(track, k * WIDTH) + load(carried, k * WIDTH) * value
        store(track, k * WIDTH, value)
