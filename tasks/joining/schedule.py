"""When each grain is played, and how loudly."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Floats, Integers, Seconds
from jogak.tasks.joining.grains import Grains
from jogak.tasks.joining.intonation import Intonation
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.text.phones import PAUSE_ID

EDGE_FADE: Seconds = 0.03
_SCATTER = np.random.default_rng(0).uniform(-1, 1, 257)
_LEEWAY = 0.75  # periods that the timing may slip before a grain is repeated or left out


class Delivery(NamedTuple):
    """What the user asks of each phone and pause."""

    speed: Floats
    semitones: Floats
    decibels: Floats
    pause: Floats  # seconds that a pause should last, its recorded edges included


class Schedule(NamedTuple):
    """Times are in samples of the output."""

    # One row for each grain that is played
    grain: Integers
    time: Floats
    step: Floats  # to the next, or to where the phrase ends
    shift: Floats  # samples from the grain's own place, at which it is read
    # One row for each grain of the sentence
    due: Floats
    done: Floats  # when its last repeat is over
    gain: Floats
    rate: Floats  # at which the tape is read
    gaps: Floats  # (pauses, 3): where the recordings fall silent and resume, and the gain between
    length: int


@kernel
def schedule_grains(
    grains: Grains,
    places: Floats,
    pieces: Pieces,
    phones: Integers,
    intonation: Intonation,
    delivery: Delivery,
    rate: int,
) -> Schedule:
    """The user's shift of pitch keeps the timing, by repeating grains or leaving them out.

    A small correction of pitch lets the timing drift, which is less audible.
    """
    size = len(places)
    due, done, gains, steps = np.empty(size), np.empty(size), np.empty(size), np.empty(size)
    repeats, played = np.empty(size, np.int64), 0
    rates, gaps, gap = np.empty(size), np.empty((len(pieces.joined) + 1, 3)), 0
    now = owed = 0.0
    for grain in range(size):
        row, piece = int(places[grain]) // 2, grains.piece[grain]
        if grain == grains.firsts[piece] and not pieces.joined[piece]:
            gaps[gap, 0], gaps[gap, 2] = now, np.exp2(delivery.decibels[row] / 6.0206)
            # In step with the recording's samples, so that an untouched piece is copied exactly.
            now = np.ceil(now) + _silence(row, pieces, delivery, rate) + grains.position[grain] % 1
            gaps[gap, 1], gap = now, gap + 1
        rates[grain] = np.exp2(intonation.resampled[grain] / 12)
        natural, voiced = grains.period[grain], grains.voiced[grain]
        natural *= np.exp2(-intonation.semitones[grain] / 12) if voiced else 1 / rates[grain]
        length = natural * intonation.stretches[grain] / delivery.speed[row]
        owed += length
        if voiced:
            step = natural * np.exp2(-delivery.semitones[row] / 12)
            count = max(0, int(owed / step + 0.5)) if abs(owed - step) > _LEEWAY * step else 1
        else:  # noise has no period to keep
            count = max(1, int(length / natural + 0.5))
            step = length / count
        owed -= count * step
        due[grain], done[grain] = now, now + count * step
        steps[grain], repeats[grain] = step, count
        gains[grain] = np.exp2(delivery.decibels[row] / 6.0206)
        now, played = done[grain], played + count
    length = int(now + _silence(len(phones) - 1, pieces, delivery, rate)) + 1
    gaps[gap, 0], gaps[gap, 1], gaps[gap, 2] = now, length, gains[size - 1]
    schedule = Schedule(
        grain=np.empty(played, np.int64), time=np.empty(played), step=np.empty(played),
        shift=np.empty(played), due=due, done=done, gain=gains, rate=rates,
        gaps=gaps[: gap + 1], length=length,
    )  # fmt: skip
    _list_repeats(schedule, grains, steps, repeats)
    _fade_pauses(schedule, grains, places, pieces, phones, rate)
    return schedule


@inner
def _silence(row: int, pieces: Pieces, delivery: Delivery, rate: int) -> float:
    """The samples that a pause needs besides its recorded edges."""
    recorded = pieces.step_seconds[2 * row] + pieces.step_seconds[2 * row + 1]
    return float(np.rint(max(delivery.pause[row] - recorded / delivery.speed[row], 0.0) * rate))


@inner
def _list_repeats(schedule: Schedule, grains: Grains, steps: Floats, repeats: Integers) -> None:
    number = 0
    for grain in range(len(steps)):
        for turn in range(repeats[grain]):
            schedule.grain[number], schedule.step[number] = grain, steps[grain]
            schedule.time[number] = schedule.due[grain] + turn * steps[grain]
            # Noise repeated at a steady rate would buzz, so a repeat is read from somewhere near.
            scatter = _SCATTER[number % len(_SCATTER)] if turn and not grains.voiced[grain] else 0.0
            schedule.shift[number] = scatter * steps[grain]
            number += 1


@inner
def _fade_pauses(
    schedule: Schedule, grains: Grains, places: Floats, pieces: Pieces, phones: Integers, rate: int
) -> None:
    """Recordings fade in and out at the pauses between phrases."""
    due, first = schedule.due, 0
    for piece in range(1, len(grains.firsts)):
        if piece == len(pieces.joined) or not pieces.joined[piece]:
            stop = grains.firsts[piece]
            for grain in range(first, stop):
                if phones[int(places[grain]) // 2] == PAUSE_ID:
                    from_edge = min(due[grain] - due[first], due[stop - 1] - due[grain])
                    schedule.gain[grain] *= min(from_edge / (EDGE_FADE * rate), 1.0)
            first = stop
