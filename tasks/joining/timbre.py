"""Smooth corrections of each grain's level and spectrum, as mel cepstra to add to its own."""

import numpy as np

from jogak.storage.arrays import Floats
from jogak.storage.voice.schemas import TRACK_POINTS, UNIT_CEPSTRA
from jogak.tasks.features.frames import BAND_LIMITS, BANDS, HOP, band_position, ripples
from jogak.tasks.joining.grains import Grains
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.smoothing import pliancy, smooth
from jogak.tasks.joining.tape import Tape
from jogak.tasks.joining.treatment import Treatment
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.kernels.lanes import WIDTH, Lanes, every, load, store, total
from jogak.tasks.selection.targets import Targets


def _formant_moves() -> Floats:
    """Row n: what cepstrum n adds to the others when a sound is played a semitone faster."""
    hertz, bands = np.linspace(*BAND_LIMITS, 500), np.arange(float(BANDS))
    centres = np.interp(bands, band_position(hertz), hertz)
    lower, higher = (
        ripples(band_position(centres * 2 ** (way / 24)), UNIT_CEPSTRA) for way in (-1, 1)
    )
    moves = np.einsum("fn,fm->nm", lower - higher, ripples(bands, UNIT_CEPSTRA)) / BANDS
    return np.ascontiguousarray(moves, np.float32)


_FORMANT_MOVES = _formant_moves()
# A grain's cepstra are one set of lanes. These pick out its level, slope and formants.
_LEVEL, _SLOPE = np.eye(2, UNIT_CEPSTRA, dtype=np.float32)
_FORMANTS = 1 - _LEVEL - _SLOPE


@kernel
def correct_timbre(
    grains: Grains,
    places: Floats,
    resampled: Floats,
    pieces: Pieces,
    tape: Tape,
    targets: Targets,
    rate: int,
    treatment: Treatment,
) -> Floats:
    """`resampled` is in semitones for each grain, and `places` in half-phones."""
    size, level = len(places), load(_LEVEL, 0)
    track, jumps = np.empty((size, WIDTH), np.float32), np.zeros((size, WIDTH), np.float32)
    seconds, times = np.empty(size), np.empty(WIDTH, np.float32)
    smoothing = every(treatment.spectrum_smoothing) * (every(1) - level)
    smoothing = smoothing + every(treatment.level_smoothing) * level
    for grain in range(size):
        piece, seconds[grain] = grains.piece[grain], grains.period[grain] / rate
        frame = _frame(tape, piece, grains.source[grain] / rate)
        own, change = (
            load(tape.cepstra, frame * WIDTH),
            every(-treatment.brightening) * load(_SLOPE, 0),
        )
        if targets.phone[int(places[grain]) // 2]:
            change = change + _pull(own, places[grain], targets, treatment)
        change, moved = change * every(pliancy(pieces, piece, treatment.natural_seconds)), every(0)
        for band in range(UNIT_CEPSTRA):
            moved = moved + every(tape.cepstra[frame, band]) * load(_FORMANT_MOVES, band * WIDTH)
        store(
            track,
            grain * WIDTH,
            change - every(treatment.formant_keeping * resampled[grain]) * moved,
        )
        if grain == grains.firsts[piece] and pieces.joined[piece]:
            end = (grains.source[grain - 1] + grains.period[grain - 1]) / rate
            before = load(tape.cepstra, _frame(tape, piece - 1, end) * WIDTH)
            store(jumps, grain * WIDTH, smoothing * (own - before))
    store(times, 0, every(treatment.spectrum_time))
    smooth(track, jumps, seconds, seconds, times, np.empty((size, WIDTH), np.float32))

    for grain in range(size):  # a cross-fade makes each jump gradual, and so its correction
        piece, other = grains.piece[grain], grains.partner_piece[grain]
        jump = load(jumps, grains.firsts[max(piece, other)] * WIDTH)
        change = (
            load(track, grain * WIDTH) - every(grains.partner_share[grain] * (other - piece)) * jump
        )
        store(track, grain * WIDTH, every(0) if pieces.kept[piece] else change)
    return track


@inner
def _pull(own: Lanes, place: float, targets: Targets, treatment: Treatment) -> Lanes:
    row, level = int(place) // 2, load(_LEVEL, 0)
    along = (place / 2 - row) * (TRACK_POINTS - 1)
    point = (row * TRACK_POINTS + int(along)) * WIDTH
    here, there = load(targets.cepstra, point), load(targets.cepstra, point + WIDTH)
    aim = here + every(along - int(along)) * (there - here)
    error = aim - own
    shape = error * (every(1) - level)
    wrong = max(1 - treatment.spectrum_tolerance / np.sqrt(total(shape * shape) + 1e-6), 0.0)
    formants = (aim - load(targets.neutral, 0)) * load(_FORMANTS, 0)
    pulled = every(treatment.spectrum_pull * wrong) * shape + every(treatment.sharpening) * formants
    return pulled + every(treatment.level_pull) * level * error


@inner
def _frame(tape: Tape, piece: int, seconds: float) -> int:
    frame = int(seconds / HOP + 0.5) + tape.frame_offset[piece]
    return int(min(max(frame, tape.frame_bounds[piece]), tape.frame_bounds[piece + 1] - 1))
