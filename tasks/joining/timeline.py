"""Where each grain lies among the sentence's half-phones, and when those finally sound."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.joining.grains import Grains
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.schedule import Schedule
from jogak.tasks.kernels.compiling import kernel

_LAST_PLACE = 1 - 1e-6  # in a half-phone


class Timings(NamedTuple):
    phone_edges: Floats  # (phones + 1) seconds
    piece_spans: Floats  # (pieces, 2) seconds in the output
    source_spans: Floats  # (pieces, 2) seconds in each piece's recording


@kernel
def place_grains(grains: Grains, pieces: Pieces, rate: int) -> Floats:
    """Counted in half-phones: a grain at 7.5 is in the middle of step 7."""
    places, seconds = np.empty(len(grains.piece)), pieces.step_seconds
    for piece in range(len(pieces.start)):
        step, start = pieces.first_step[piece], pieces.start[piece]
        for grain in range(grains.firsts[piece], grains.firsts[piece + 1]):
            time = grains.source[grain] / rate
            while step < pieces.last_step[piece] and time >= start + seconds[step]:
                step, start = step + 1, start + seconds[step]
            places[grain] = step + min(max(time - start, 0.0) / (seconds[step] + 1e-6), _LAST_PLACE)
    return places


@kernel
def time_output(grains: Grains, pieces: Pieces, schedule: Schedule, rate: int) -> Timings:
    count, due = len(pieces.start), schedule.due
    edges = np.empty(len(pieces.step_seconds) // 2 + 1)
    piece_spans, source_spans = np.empty((count, 2)), np.empty((count, 2))
    for piece in range(count):
        grain, last = grains.firsts[piece], grains.firsts[piece + 1] - 1
        piece_spans[piece, 0], piece_spans[piece, 1] = due[grain] / rate, schedule.done[last] / rate
        source_spans[piece, 0] = grains.source[grain] / rate
        source_spans[piece, 1] = (grains.source[last] + grains.period[last]) / rate
        label = pieces.start[piece] * rate
        for step in range(pieces.first_step[piece], pieces.last_step[piece] + 1):
            if step % 2 == 0:
                is_inside = step > pieces.first_step[piece]
                while is_inside and grain < last and grains.source[grain + 1] <= label:
                    grain += 1
                onward = min(max((label - grains.source[grain]) / grains.period[grain], 0.0), 1.0)
                late = is_inside * onward * (schedule.done[grain] - due[grain])
                edges[step // 2] = (due[grain] + late) / rate
            label += pieces.step_seconds[step] * rate
    edges[0], edges[-1] = 0, schedule.length / rate
    return Timings(edges, piece_spans, source_spans)
