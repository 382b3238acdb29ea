"""Smooth, bounded corrections of each grain's pitch, level, spectrum and duration.

A correction is the smoothest track that takes out the jumps at joins and leans towards the
targets, so a piece keeps the fine detail that it was recorded with.
"""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Floats, Hertz, Seconds
from jogak.storage.voice.schemas import TRACK_POINTS, UNIT_CEPSTRA
from jogak.tasks.features.frames import HOP
from jogak.tasks.joining.grains import Grains
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.tape import Tape
from jogak.tasks.joining.treatment import Treatment
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.selection.targets import Targets

_UNPITCHED_WEIGHT = 0.1
_WIDEST_PITCH_ERROR = 8.0  # semitones; more is a fault of the pitch tracker


class Speaker(NamedTuple):
    rate: int
    median_pitch: Hertz
    steady: Flags  # for each phone, whether it bears being stretched


class Corrections(NamedTuple):
    """One row for each grain, but for `seams`."""

    semitones: Floats
    stretches: Floats  # factors on the duration
    cepstra: Floats  # to be added to its own
    seams: Floats  # for each piece: the step in that correction from the piece before


@kernel
def correct(
    grains: Grains,
    places: Floats,
    pieces: Pieces,
    tape: Tape,
    targets: Targets,
    speaker: Speaker,
    treatment: Treatment,
) -> Corrections:
    """`places` says where each grain lies in the sentence, counted in half-phones."""
    size, count, rate = len(places), len(pieces.joined), speaker.rate
    pitch, pitch_steps = np.zeros((size, 1)), np.zeros((size, 1))
    cepstra, steps = np.zeros((size, UNIT_CEPSTRA)), np.zeros((size, UNIT_CEPSTRA))
    seams, semitones, stretches = np.zeros((count, UNIT_CEPSTRA)), np.empty(size), np.empty(size)
    seconds, pitch_weights, carried = np.empty(size), np.empty(size), np.empty(size)
    _measure(grains, places, tape, targets, speaker, treatment.sharpening, pitch, cepstra)
    stretch, stretched = 1.0, -1
    for grain in range(size):
        step = int(places[grain])
        if step != stretched:
            stretch, stretched = _stretch(step, pieces, targets, speaker, treatment), step
        stretches[grain], seconds[grain] = stretch, grains.period[grain] / rate
        pitch_weights[grain] = seconds[grain] * (1 if pitch[grain, 0] else _UNPITCHED_WEIGHT)
        retoned = pieces.step_tones[step] != targets.tone[step // 2]
        pull = treatment.tonal_pitch_pull if retoned else treatment.pitch_pull
        stray = pitch[grain, 0] - min(max(pitch[grain, 0], -1.0), 1.0)
        pitch[grain, 0] = (
            pull * pitch[grain, 0] + max(treatment.stray_pitch_pull - pull, 0.0) * stray
        )
        for band in range(UNIT_CEPSTRA):
            cepstra[grain, band] *= treatment.spectrum_pull if band else treatment.level_pull
        cepstra[grain, 1] -= treatment.brightening

    for piece in range(1, count):
        seam = grains.firsts[piece]
        if pieces.joined[piece]:
            a = _frame(tape, piece - 1, (grains.source[seam - 1] + grains.period[seam - 1]) / rate)
            b = _frame(tape, piece, grains.source[seam] / rate)
            for band in range(UNIT_CEPSTRA):
                share = treatment.spectrum_smoothing if band else treatment.level_smoothing
                steps[seam, band] = share * (tape.cepstra[b, band] - tape.cepstra[a, band])
                seams[piece, band] = -steps[seam, band]
            if abs(grains.pitch_jumps[piece]) < _WIDEST_PITCH_ERROR:
                pitch_steps[seam, 0] = treatment.pitch_smoothing * grains.pitch_jumps[piece]

    _smooth(pitch, pitch_steps, pitch_weights, seconds, treatment.pitch_time, carried)
    _smooth(cepstra, steps, seconds, seconds, treatment.spectrum_time, carried)
    most = treatment.most_semitones
    for grain in range(size):
        semitones[grain] = min(max(pitch[grain, 0], -most), most)
    return Corrections(semitones, stretches, cepstra, seams)


@inner
def _stretch(
    step: int, pieces: Pieces, targets: Targets, speaker: Speaker, treatment: Treatment
) -> float:
    if not speaker.steady[targets.phone[step // 2]]:
        return 1.0
    error = targets.log_durations[step // 2, step % 2] - np.log(pieces.step_seconds[step] + 1e-3)
    most = treatment.most_stretch
    return float(min(max(np.exp(treatment.duration_pull * error), 1 / most), most))


@inner
def _measure(
    grains: Grains,
    places: Floats,
    tape: Tape,
    targets: Targets,
    speaker: Speaker,
    sharpening: float,
    pitch: Floats,
    cepstra: Floats,
) -> None:
    """Fill in each voiced grain's distance from its target."""
    rate, median_pitch = speaker.rate, speaker.median_pitch
    for grain in range(len(places) - 1):
        row = int(places[grain]) // 2
        along = (places[grain] / 2 - row) * (TRACK_POINTS - 1)
        point, onward = int(along), along - int(along)
        if not (targets.phone[row] and grains.voiced[grain]):
            continue
        frame = _frame(tape, grains.piece[grain], grains.source[grain] / rate)
        for band in range(UNIT_CEPSTRA):
            here, there = targets.cepstra[row, point, band], targets.cepstra[row, point + 1, band]
            aim = here + onward * (there - here)
            # Leaning towards an average would blur the formants. Bands 0 and 1 are level and slope.
            aim += sharpening * (aim - targets.neutral[band]) if band > 1 else 0.0
            cepstra[grain, band] = aim - tape.cepstra[frame, band]
        here, there = targets.pitch[row, point], targets.pitch[row, point + 1]
        recorded = 12 * np.log2(rate / grains.period[grain] / median_pitch)
        error = here + onward * (there - here) - recorded
        if grains.voiced[grain + 1] and abs(error) < _WIDEST_PITCH_ERROR:
            pitch[grain, 0] = error


@inner
def _frame(tape: Tape, piece: int, seconds: float) -> int:
    frame = int(seconds / HOP + 0.5) + tape.frame_offset[piece]
    return int(min(max(frame, tape.frame_bounds[piece]), tape.frame_bounds[piece + 1] - 1))


@inner
def _smooth(
    track: Floats, jumps: Floats, weights: Floats, seconds: Floats, time: Seconds, carried: Floats
) -> None:
    """Replace `track` by the c that minimises, in each column, the sum over k of

    weights[k] (c[k] - track[k])^2 + time^2 / seconds[k] (c[k] - c[k-1] + jumps[k])^2.
    """
    size, columns = track.shape
    carried[0] = 0
    for k in range(size):
        left = time**2 / seconds[k] if k else 0.0
        right = time**2 / seconds[k + 1] if k + 1 < size else 0.0
        previous, following = max(k - 1, 0), min(k + 1, size - 1)
        pivot = weights[k] + left + right - left * carried[previous]
        carried[k] = right / pivot
        for column in range(columns):
            total = weights[k] * track[k, column] + right * jumps[following, column]
            track[k, column] = (total + left * (track[previous, column] - jumps[k, column])) / pivot
    for k in range(size - 2, -1, -1):
        for column in range(columns):
            track[k, column] += carried[k] * track[k + 1, column]
