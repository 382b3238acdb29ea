"""Smooth, bounded corrections of each grain's pitch, level, spectrum and duration.

A correction is the smoothest track that takes out the jumps at joins and leans towards the
targets, so a piece keeps the fine detail that it was recorded with.
"""

from typing import NamedTuple

import numba
import numpy as np

from jogak.storage.arrays import Flags, Floats, Hertz
from jogak.storage.schemas import TRACK_POINTS, UNIT_CEPSTRA
from jogak.tasks.features.frames import HOP
from jogak.tasks.joining.grains import Grains
from jogak.tasks.joining.pieces import Tape
from jogak.tasks.joining.treatment import Treatment
from jogak.tasks.selection.targets import Targets

_kernel = numba.njit(cache=True, fastmath=True, nogil=True, error_model="numpy")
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
    return Corrections(
        *_correct(grains, places, retoned, joined, tape, targets, rate, median_pitch, treatment)
    )


def stretches(durations: Floats, targets: Targets, steady: Flags, treatment: Treatment) -> Floats:
    """The factor on each half-phone's duration. Only `steady` phones bear being stretched."""
    errors = targets.log_durations - np.log(durations.reshape(-1, 2) + 1e-3)
    limit = np.log(treatment.most_stretch)
    bounded = (treatment.duration_pull * errors).clip(-limit, limit)
    return np.asarray(np.exp(bounded * steady[targets.phone, None]).ravel())


@_kernel
def _correct(
    grains: Grains,
    places: Floats,
    retoned: Flags,
    joined: Flags,
    tape: Tape,
    targets: Targets,
    rate: int,
    median_pitch: float,
    treatment: Treatment,
) -> tuple[Floats, Floats, Floats]:
    size, pieces = len(places), len(joined)
    shares = np.full(UNIT_CEPSTRA, treatment.spectrum_smoothing)
    pulls = np.full(UNIT_CEPSTRA, treatment.spectrum_pull)
    shares[0], pulls[0] = treatment.level_smoothing, treatment.level_pull
    pitch, pitch_jumps, pitch_weights = np.zeros((size, 1)), np.zeros((size, 1)), np.empty(size)
    cepstra, jumps = np.zeros((size, UNIT_CEPSTRA)), np.zeros((size, UNIT_CEPSTRA))
    for grain in range(size):
        row = int(places[grain]) // 2
        along = (places[grain] / 2 - row) * (TRACK_POINTS - 1)
        point, onward = int(along), along % 1
        pitch_weights[grain] = 0.1
        if not targets.phone[row]:
            continue
        frame = _frame(tape, grains.piece[grain], grains.source[grain] / rate)
        for band in range(UNIT_CEPSTRA):
            here, there = targets.cepstra[row, point, band], targets.cepstra[row, point + 1, band]
            error = here + onward * (there - here) - tape.cepstra[frame, band]
            cepstra[grain, band] = pulls[band] * error * grains.voiced[grain]
        if grains.voiced[grain] and grain + 1 < size and grains.voiced[grain + 1]:
            here, there = targets.pitch[row, point], targets.pitch[row, point + 1]
            recorded = 12 * np.log2(rate / grains.period[grain] / median_pitch)
            error = here + onward * (there - here) - recorded
            if abs(error) < _WIDEST_PITCH_ERROR:
                wrong_tone = retoned[int(places[grain])]
                pull = treatment.tonal_pitch_pull if wrong_tone else treatment.pitch_pull
                pitch[grain, 0], pitch_weights[grain] = pull * error, 1.0

    for piece in range(1, pieces):
        seam = grains.firsts[piece]
        if joined[piece]:
            a = _frame(tape, piece - 1, (grains.source[seam - 1] + grains.period[seam - 1]) / rate)
            b = _frame(tape, piece, grains.source[seam] / rate)
            for band in range(UNIT_CEPSTRA):
                jumps[seam, band] = shares[band] * (tape.cepstra[b, band] - tape.cepstra[a, band])
            if abs(grains.pitch_jumps[piece]) < _WIDEST_PITCH_ERROR:
                pitch_jumps[seam, 0] = treatment.pitch_smoothing * grains.pitch_jumps[piece]

    seconds = grains.period / rate
    _smooth(pitch, pitch_jumps, pitch_weights * seconds, treatment.pitch_time**2 / seconds)
    _smooth(cepstra, jumps, seconds, treatment.spectrum_time**2 / seconds)
    seams = np.zeros((pieces, UNIT_CEPSTRA))
    for piece in range(1, pieces):
        for band in range(UNIT_CEPSTRA):
            seams[piece, band] = -jumps[grains.firsts[piece], band]
    most = treatment.most_semitones
    return np.minimum(np.maximum(pitch[:, 0], -most), most), cepstra, seams


@_kernel
def _frame(tape: Tape, piece: int, seconds: float) -> int:
    frame = int(seconds / HOP + 0.5) + tape.frame_offset[piece]
    return int(min(max(frame, tape.frame_bounds[piece]), tape.frame_bounds[piece + 1] - 1))


@_kernel
def _smooth(track: Floats, jumps: Floats, weights: Floats, stiffness: Floats) -> None:
    """Replace `track` by the c that minimises, in each column, the sum over k of

    weights[k] (c[k] - track[k])^2 + stiffness[k] (c[k] - c[k-1] + jumps[k])^2.
    """
    size, columns = track.shape
    carried = np.zeros(size)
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
