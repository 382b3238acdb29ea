"""Smooth, bounded corrections of each grain's pitch, level, spectrum and duration.

A correction is the smoothest track that takes out the jumps at joins and leans towards the
targets, so a piece keeps the fine detail that it was recorded with.
"""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Floats, Hertz
from jogak.storage.schemas import TRACK_POINTS, UNIT_CEPSTRA
from jogak.tasks.features.frames import HOP
from jogak.tasks.joining.grains import Grains
from jogak.tasks.joining.pieces import Tape
from jogak.tasks.joining.treatment import Treatment
from jogak.tasks.kernels import inner, kernel
from jogak.tasks.selection.targets import Targets

_UNPITCHED_WEIGHT = 0.1
_WIDEST_PITCH_ERROR = 8.0  # semitones; more is a fault of the pitch tracker


class Corrections(NamedTuple):
    semitones: Floats  # for each grain
    cepstra: Floats  # for each grain, to be added to its own
    seams: Floats  # for each piece: the step in that correction from the piece before


def correct(
    grains: Grains,
    places: Floats,
    retoned: Flags,
    joined: Flags,
    tape: Tape,
    targets: Targets,
    rate: int,
    median_pitch: Hertz,
    treatment: Treatment,
) -> Corrections:
    """`places` says where each grain lies in the sentence, counted in half-phones.

    `retoned` marks the half-phones that were recorded in another tone than they are to have.
    """
    size = len(places)
    # Column 0 is the pitch, and the rest are the cepstra.
    errors, jumps = np.zeros((size, 1 + UNIT_CEPSTRA)), np.zeros((size, 1 + UNIT_CEPSTRA))
    _measure(grains, places, joined, tape, targets, rate, median_pitch, errors, jumps)
    wrong_tone = retoned[places.astype(np.int64)]
    pitch = (
        errors[:, :1]
        * np.where(wrong_tone, treatment.tonal_pitch_pull, treatment.pitch_pull)[:, None]
    )
    seconds = grains.period / rate
    weights = np.where(errors[:, 0] == 0, _UNPITCHED_WEIGHT, 1) * seconds
    _smooth(
        pitch, treatment.pitch_smoothing * jumps[:, :1], weights, treatment.pitch_time**2 / seconds
    )

    cepstra = np.zeros((size, UNIT_CEPSTRA))
    cepstra[:, 0] = treatment.level_pull * errors[:, 1]
    cepstra[:, 1:] = treatment.spectrum_pull * errors[:, 2:]
    steps = treatment.spectrum_smoothing * jumps[:, 1:]
    steps[:, 0] = treatment.level_smoothing * jumps[:, 1]
    _smooth(cepstra, steps, seconds, treatment.spectrum_time**2 / seconds)
    most = treatment.most_semitones
    return Corrections(pitch[:, 0].clip(-most, most), cepstra, -steps[grains.firsts[:-1]])


def stretches(durations: Floats, targets: Targets, steady: Flags, treatment: Treatment) -> Floats:
    """The factor on each half-phone's duration. Only `steady` phones bear being stretched."""
    errors = targets.log_durations - np.log(durations.reshape(-1, 2) + 1e-3)
    limit = np.log(treatment.most_stretch)
    bounded = (treatment.duration_pull * errors).clip(-limit, limit)
    return np.asarray(np.exp(bounded * steady[targets.phone, None]).ravel())


@kernel
def _measure(
    grains: Grains,
    places: Floats,
    joined: Flags,
    tape: Tape,
    targets: Targets,
    rate: int,
    median_pitch: float,
    errors: Floats,
    jumps: Floats,
) -> None:
    """Fill in each voiced grain's distance from its target, and the jump at each join."""
    for grain in range(len(places) - 1):
        row = int(places[grain]) // 2
        along = (places[grain] / 2 - row) * (TRACK_POINTS - 1)
        point, onward = int(along), along - int(along)
        if not (targets.phone[row] and grains.voiced[grain]):
            continue
        frame = _frame(tape, grains.piece[grain], grains.source[grain] / rate)
        for band in range(UNIT_CEPSTRA):
            here, there = targets.cepstra[row, point, band], targets.cepstra[row, point + 1, band]
            errors[grain, 1 + band] = here + onward * (there - here) - tape.cepstra[frame, band]
        here, there = targets.pitch[row, point], targets.pitch[row, point + 1]
        recorded = 12 * np.log2(rate / grains.period[grain] / median_pitch)
        error = here + onward * (there - here) - recorded
        if grains.voiced[grain + 1] and abs(error) < _WIDEST_PITCH_ERROR:
            errors[grain, 0] = error

    for piece in range(1, len(joined)):
        seam = grains.firsts[piece]
        if joined[piece]:
            a = _frame(tape, piece - 1, (grains.source[seam - 1] + grains.period[seam - 1]) / rate)
            b = _frame(tape, piece, grains.source[seam] / rate)
            for band in range(UNIT_CEPSTRA):
                jumps[seam, 1 + band] = tape.cepstra[b, band] - tape.cepstra[a, band]
            if abs(grains.pitch_jumps[piece]) < _WIDEST_PITCH_ERROR:
                jumps[seam, 0] = grains.pitch_jumps[piece]


@inner
def _frame(tape: Tape, piece: int, seconds: float) -> int:
    frame = int(seconds / HOP + 0.5) + tape.frame_offset[piece]
    return int(min(max(frame, tape.frame_bounds[piece]), tape.frame_bounds[piece + 1] - 1))


@kernel
def _smooth(track: Floats, jumps: Floats, weights: Floats, stiffness: Floats) -> None:
    """Replace `track` by the c that minimises, in each column, the sum over k of

    weights[k] (c[k] - track[k])^2 + stiffness[k] (c[k] - c[k-1] + jumps[k])^2.
    """
    size, columns = track.shape
    carried = np.empty(size)
    carried[0] = 0
    for k in range(size):
        left = stiffness[k] if k else 0.0
        right = stiffness[k + 1] if k + 1 < size else 0.0
        previous, following = max(k - 1, 0), min(k + 1, size - 1)
        pivot = weights[k] + left + right - left * carried[previous]
        carried[k] = right / pivot
        for column in range(columns):
            total = weights[k] * track[k, column] + right * jumps[following, column]
            track[k, column] = (total + left * (track[previous, column] - jumps[k, column])) / pivot
    for k in range(size - 2, -1, -1):
        for column in range(columns):
            track[k, column] += carried[k] * track[k + 1, column]
