"""Joins between steady artificial vowels, where the right result is known."""

from types import SimpleNamespace

import numpy as np
import pytest

from jogak.tasks.joining.grains import lay_grains
from jogak.tasks.joining.intonation import Speaker, correct_intonation
from jogak.tasks.joining.join_points import Joins
from jogak.tasks.joining.overlap_add import overlap_add
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.schedule import Delivery, schedule_grains
from jogak.tasks.joining.tape import Tape
from jogak.tasks.joining.timeline import place_grains
from jogak.tasks.joining.treatment import DEFAULT_TREATMENT
from jogak.tasks.selection.targets import Targets

RATE, HARMONICS = 16_000, np.arange(1, 9)
UNPULLED = DEFAULT_TREATMENT._replace(pitch_pull=0.0, duration_pull=0.0)


def join(hertz, misplaced=0.0, treatment=UNPULLED, seconds=0.3, target=0.0):
    """Two vowels, of which the second has its marks so much of a period from its pulses."""
    sounds, marks = [], []
    for pitch, offset in zip(hertz, (0, misplaced), strict=True):
        turns = np.arange(3 * RATE)[:, None] / RATE * pitch * HARMONICS
        sounds.append(np.cos(2 * np.pi * turns).sum(axis=1))
        marks.append((np.arange(1, int(3 * pitch) - 1) + offset) * RATE / pitch)
    frames, pair = np.zeros((2, 16), np.float32), np.arange(2)
    tape = Tape(
        np.concatenate(sounds, dtype=np.float32), frames, frames[:, 0].copy(), frames[:, 0].copy(),
        np.concatenate(marks), np.ones(sum(map(len, marks)), np.uint8), 3 * RATE * pair, pair,
        np.arange(3), np.cumsum([0, *map(len, marks)]),
    )  # fmt: skip
    start = np.full(2, 0.2)
    pieces = Pieces(
        first_step=pair + 2, last_step=pair + 2, utterance=pair, start=start, end=start + seconds,
        joined=pair > 0, kept=pair < 0, step_seconds=np.array([0, 0, seconds, seconds, 0, 0]),
    )  # fmt: skip
    joins = Joins(pair[1:], pair[1:], np.array([[0.2 + seconds, 0.2]]), start[1:], start[1:])
    phones, flags = np.array([0, 1, 0], np.uint8), np.ones(3, bool)
    track = np.full((3, 5), target, np.float32)
    targets = Targets(
        *[phones] * 9, np.zeros((3, 5, 16), np.float32), track, track,
        np.zeros((3, 2), np.float32), flags, flags, frames[0],
    )  # fmt: skip
    grains = lay_grains(tape, pieces, joins, RATE, treatment)
    places, speaker = place_grains(grains, pieces, RATE), Speaker(RATE, 200.0, flags)
    intonation = correct_intonation(grains, places, pieces, targets, speaker, treatment)
    delivery = Delivery(np.ones(3), *np.zeros((3, 3)))
    schedule = schedule_grains(grains, places, pieces, phones, intonation, delivery, RATE)
    waveform = overlap_add(tape.samples, grains, schedule)[: schedule.length].astype(float)
    # The pulses, between samples by a parabola.
    before, here, after = waveform[:-2], waveform[1:-1], waveform[2:]
    peaks = np.flatnonzero((here > before) & (here >= after) & (here > 3))[2:-2]
    before, here, after = before[peaks], here[peaks], after[peaks]
    times = peaks + (after - before) / (2 * (2 * here - before - after))
    return SimpleNamespace(
        semitones=12 * np.log2(RATE / np.diff(times) / 200),
        heights=here / len(HARMONICS),
        seconds=schedule.length / RATE,
    )


@pytest.mark.parametrize("misplaced", [0, 0.2, -0.15])
def test_like_vowels_join_without_a_trace(misplaced):
    joined = join((200, 200), misplaced)
    assert abs(joined.semitones).max() < 0.03
    assert joined.heights.min() > 0.97


def test_a_join_out_of_phase_would_show():
    joined = join((200, 200), 0.2, UNPULLED._replace(pitch_synchronous=False, fade=0.0), 0.301)
    assert abs(joined.semitones).max() > 1


@pytest.mark.parametrize("jump", [-3, 1, 4])
def test_a_jump_in_pitch_becomes_a_glide_of_whole_pulses(jump):
    joined = join((200, 200 * 2 ** (jump / 12)), 0.1)
    assert joined.semitones[[0, -1]] == pytest.approx([0, jump], abs=0.05)
    assert abs(np.diff(joined.semitones)).max() < 0.12 * abs(jump)
    assert joined.heights.min() > 0.95


@pytest.mark.parametrize(("seconds", "reached"), [(0.3, 4), (1.5, 0)])
def test_scraps_are_pulled_to_their_pitch_in_time_and_long_stretches_left(seconds, reached):
    treatment = UNPULLED._replace(pitch_pull=1.0, pitch_tolerance=1.0)
    joined = join((200, 200), 0, treatment, seconds, target=5)
    assert joined.semitones == pytest.approx(reached, abs=0.1)
    assert joined.seconds == pytest.approx(2 * seconds, rel=0.07)
