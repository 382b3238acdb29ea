"""Smooth, bounded corrections of each grain's pitch and duration."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Floats, Hertz
from jogak.storage.voice.schemas import TRACK_POINTS
from jogak.tasks.joining.grains import Grains
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.smoothing import beyond, pliancy, smooth
from jogak.tasks.joining.treatment import Treatment
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.kernels.lanes import WIDTH
from jogak.tasks.selection.targets import Targets

_UNPITCHED_WEIGHT = 0.1
_WIDEST_ERROR = 10.0  # semitones; more is the pitch tracker's mistake of an octave
_FREE_DRIFT = 1.0  # semitones by which a change of pitch may change the timing with it
_PULLED, _MENDED = 0, 1  # columns of the track


class Speaker(NamedTuple):
    rate: int
    median_pitch: Hertz
    steady: Flags  # for each phone, whether it bears being stretched


class Intonation(NamedTuple):
    """One row for each grain."""

    semitones: Floats
    resampled: Floats  # the part of those that is made by reading the tape faster
    stretches: Floats  # factors on the duration


@kernel
def correct_intonation(
    grains: Grains,
    places: Floats,
    pieces: Pieces,
    targets: Targets,
    speaker: Speaker,
    treatment: Treatment,
) -> Intonation:
    """`places` says where each grain lies in the sentence, counted in half-phones."""
    size = len(places)
    track, jumps = np.zeros((size, WIDTH), np.float32), np.zeros((size, WIDTH), np.float32)
    semitones, resampled, stretches = np.empty(size), np.empty(size), np.empty(size)
    seconds, weights, times = np.empty(size), np.empty(size), np.zeros(WIDTH, np.float32)
    stretch, stretched = 1.0, -1
    for grain in range(size):
        step, piece = int(places[grain]), grains.piece[grain]
        share = pliancy(pieces, piece, treatment.natural_seconds)
        if step != stretched:
            stretch, stretched = _stretch(step, share, pieces, targets, speaker, treatment), step
        stretches[grain], seconds[grain] = stretch, grains.period[grain] / speaker.rate
        weights[grain] = seconds[grain] * (1 if grains.cycle[grain] else _UNPITCHED_WEIGHT)
        error = _pitch_error(grains.cycle[grain], places[grain], targets, speaker)
        track[grain, _PULLED] = (
            share * treatment.pitch_pull * beyond(error, treatment.pitch_tolerance)
        )
        if grain == grains.firsts[piece] and abs(grains.pitch_jumps[piece]) < _WIDEST_ERROR:
            jumps[grain, _MENDED] = treatment.pitch_smoothing * grains.pitch_jumps[piece]
    times[_PULLED], times[_MENDED] = treatment.pitch_pull_time, treatment.pitch_time
    smooth(track, jumps, weights, seconds, times, np.empty((size, WIDTH), np.float32))

    for grain in range(size):
        own, other = grains.piece[grain], grains.partner_piece[grain]
        shift, jump = track[grain, _PULLED] + track[grain, _MENDED], grains.firsts[max(own, other)]
        if grains.partner_share[grain] and grains.partner_period[grain] != grains.period[grain]:
            # The slope of the pitch fades from one recording's to the other's too.
            apart = 12 * np.log2(grains.period[grain] / grains.partner_period[grain])
            apart = treatment.pitch_smoothing * apart - (other - own) * jumps[jump, _MENDED]
            shift += grains.partner_share[grain] * apart
        shift = 0.0 if pieces.kept[own] else shift - beyond(shift, treatment.most_semitones)
        semitones[grain], resampled[grain] = shift, shift - beyond(shift, treatment.most_resampled)
        if grains.voiced[grain] and abs(shift) > _FREE_DRIFT:
            stretches[grain] *= np.exp2(beyond(shift, _FREE_DRIFT) / 12)
    return Intonation(semitones, resampled, stretches)


@inner
def _stretch(
    step: int,
    share: float,
    pieces: Pieces,
    targets: Targets,
    speaker: Speaker,
    treatment: Treatment,
) -> float:
    if not speaker.steady[targets.phone[step // 2]]:
        return 1.0
    error = targets.log_durations[step // 2, step % 2] - np.log(pieces.step_seconds[step] + 1e-3)
    stretch = np.exp(share * treatment.duration_pull * beyond(error, treatment.duration_tolerance))
    return float(min(max(stretch, 1 / treatment.most_stretch), treatment.most_stretch))


@inner
def _pitch_error(cycle: float, place: float, targets: Targets, speaker: Speaker) -> float:
    row = int(place) // 2
    if not (cycle and targets.phone[row]):
        return 0.0
    along = (place / 2 - row) * (TRACK_POINTS - 1)
    here, there = targets.pitch[row, int(along)], targets.pitch[row, int(along) + 1]
    recorded = 12 * np.log2(speaker.rate / cycle / speaker.median_pitch)
    error = here + (along - int(along)) * (there - here) - recorded
    return float(error) if abs(error) < _WIDEST_ERROR else 0.0
