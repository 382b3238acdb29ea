"""Smooth corrections of each grain's level and spectrum, as mel cepstra to add to its own."""

import numpy as np

from jogak.storage.arrays import Floats
from jogak.storage.voice.schemas import TRACK_POINTS, UNIT_CEPSTRA
from jogak.tasks.features.frames import BAND_LIMITS, BANDS, HOP, band_position, ripples
from jogak.tasks.joining.filters import filter_ripples, mix
from jogak.tasks.joining.grains import Grains
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.smoothing import pliancy, smooth
from jogak.tasks.joining.tape import Tape
from jogak.tasks.joining.treatment import Treatment
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.kernels.lanes import COUNTING, WIDTH, Lanes, below, every, load, store, total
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


_FADING = 0.67  # of a point's weight in the surroundings of the next; a phone has five
_FORMANT_MOVES = _formant_moves()
# A grain's cepstra are one set of lanes. These pick out its level, slope and formants.
_LEVEL, _SLOPE = np.eye(2, UNIT_CEPSTRA, dtype=np.float32)
_FORMANTS = 1 - _LEVEL - _SLOPE
# Row n: cepstrum n in dB at some of the bands below 3 kHz, which hold most of a voice's power
_LOUD_BANDS = np.linspace(1, 27, WIDTH)
_RIPPLES = np.ascontiguousarray(ripples(_LOUD_BANDS, UNIT_CEPSTRA).T, np.float32)
_FILTER_RIPPLES = np.ascontiguousarray(filter_ripples(_LOUD_BANDS).T, np.float32)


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
    sharpening = _sharpen(targets, treatment, np.empty(targets.cepstra.size, np.float32))
    for grain in range(size):
        piece, seconds[grain] = grains.piece[grain], grains.period[grain] / rate
        frame = _frame(tape, piece, grains.source[grain] / rate)
        own = load(tape.cepstra, frame * WIDTH)
        change = every(-treatment.brightening) * load(_SLOPE, 0)
        if targets.phone[int(places[grain]) // 2]:
            change = change + _pull(own, places[grain], targets, sharpening, treatment)
        change = change * every(pliancy(pieces, piece, treatment.natural_seconds))
        kept = every(treatment.formant_keeping * resampled[grain])
        store(track, grain * WIDTH, change - kept * mix(tape.cepstra[frame], _FORMANT_MOVES))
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
def _sharpen(targets: Targets, treatment: Treatment, changes: Floats) -> Floats:
    """For each point of the targets, what makes it more distinct but leaves it as loud."""
    aims, around = targets.cepstra.reshape(-1), _surroundings(targets)
    for point in range(0, len(changes), WIDTH):
        formants = (load(aims, point) - load(targets.neutral, 0)) * load(_FORMANTS, 0)
        movement = (load(aims, point) - load(around, point)) * (every(1) - load(_LEVEL, 0))
        change = every(treatment.sharpening) * formants + every(treatment.contrast) * movement
        store(changes, point, change)
        plain = mix(aims[point:], _RIPPLES) - every(aims[point])
        sharp = plain + mix(changes[point:], _FILTER_RIPPLES)
        changes[point] = 10 * np.log10(_power(plain) / _power(sharp))
    return changes


@inner
def _surroundings(targets: Targets) -> Floats:
    """The mean spectrum of the speech near each point, summed from the left and from the right."""
    points = len(targets.phone) * TRACK_POINTS
    sums, weights = np.zeros(points * WIDTH, np.float32), np.zeros(points, np.float32)
    for backwards in range(2):
        running, weight = every(0), 1e-6
        for turn in range(points):
            point = points - 1 - turn if backwards else turn
            own = 1.0 if targets.phone[point // TRACK_POINTS] else 0.0
            running = every(_FADING) * running + every(own) * load(targets.cepstra, point * WIDTH)
            weight = _FADING * weight + own
            weights[point] += weight
            summed = load(sums, point * WIDTH) + running
            store(sums, point * WIDTH, summed / every(weights[point] if backwards else 1.0))
    return sums


@inner
def _power(decibels: Lanes) -> float:
    """The exponential is taken as (1 + x / 256) ** 256."""
    power = every(1) + decibels * every(np.log(10) / 10 / 256)
    for _ in range(8):
        power = power * power
    return total(power)


@inner
def _pull(
    own: Lanes, place: float, targets: Targets, sharpening: Floats, treatment: Treatment
) -> Lanes:
    error, level = _at(targets.cepstra, place) - own, load(_LEVEL, 0)
    shape = error * (every(1) - level)
    wrong = max(1 - treatment.spectrum_tolerance / np.sqrt(total(shape * shape) + 1e-6), 0.0)
    shape = shape * below(load(COUNTING, 0), every(treatment.pulled_cepstra))
    pulled = every(treatment.spectrum_pull * wrong) * shape + _at(sharpening, place)
    return pulled + every(treatment.level_pull) * level * error


@inner
def _at(track: Floats, place: float) -> Lanes:
    """A track of the targets, read between its points."""
    row = int(place) // 2
    along = (place / 2 - row) * (TRACK_POINTS - 1)
    point = (row * TRACK_POINTS + int(along)) * WIDTH
    return load(track, point) + every(along - int(along)) * (
        load(track, point + WIDTH) - load(track, point)
    )


@inner
def _frame(tape: Tape, piece: int, seconds: float) -> int:
    frame = int(seconds / HOP + 0.5) + tape.frame_offset[piece]
    return int(min(max(frame, tape.frame_bounds[piece]), tape.frame_bounds[piece + 1] - 1))
