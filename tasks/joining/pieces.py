"""The chosen half-phones as pieces: unbroken stretches of recordings, copied onto one tape."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers, Seconds
from jogak.tasks.features.frames import HOP
from jogak.tasks.indexing.database import Units
from jogak.tasks.indexing.recordings import Recordings
from jogak.tasks.indexing.units import PAUSE_EDGE
from jogak.tasks.text.phones import PAUSE_ID

REACH: Seconds = 0.03  # the farthest that a cut may move from its label
_MARGIN: Seconds = REACH + 0.045  # also room for a cross-fade and a pitch period


class Pieces(NamedTuple):
    """One row a piece. Times are seconds in its recording, at the labels."""

    first_step: Integers
    last_step: Integers
    utterance: Integers
    start: Floats
    end: Floats
    joined: Flags  # whether it runs straight on from the piece before, with no pause between


class Tape(NamedTuple):
    """Each piece with a margin. The offsets turn a place in its recording into one on the tape."""

    samples: Integers
    cepstra: Floats
    energy: Floats
    low_energy: Floats
    marks: Floats  # in samples of the recording
    mark_voicing: Integers
    sample_offset: Integers
    frame_offset: Integers
    # (pieces + 1): where each piece's part begins
    frame_bounds: Integers
    mark_bounds: Integers


def half_phone_times(path: Integers, units: Units) -> tuple[Floats, Floats]:
    """Where each chosen half-phone starts and ends in its recording."""
    unit, second = path // 2, path % 2 == 1
    starts = np.where(second, units.middle[unit], units.start[unit])
    ends = np.where(second, units.end[unit], units.middle[unit])
    pause = units.phone[unit] == PAUSE_ID
    return (
        np.where(pause & second, np.maximum(starts, ends - PAUSE_EDGE), starts),
        np.where(pause & ~second, np.minimum(ends, starts + PAUSE_EDGE), ends),
    )


def find_pieces(path: Integers, units: Units) -> Pieces:
    """`path` is the half-phone for each step, of which the first and last are unused."""
    steps = np.arange(1, len(path) - 1)
    halves = path[1:-1]
    opens_phrase = (units.phone[halves // 2] == PAUSE_ID) & (halves % 2 == 1)
    firsts = np.flatnonzero(opens_phrase | (halves != path[:-2] + 1))
    lasts = np.append(firsts[1:], len(halves)) - 1
    starts, ends = half_phone_times(halves, units)
    return Pieces(
        steps[firsts],
        steps[lasts],
        units.utterance[halves[firsts] // 2],
        starts[firsts],
        ends[lasts],
        ~opens_phrase[firsts],
    )


def record_tape(pieces: Pieces, recordings: Recordings, rate: int) -> Tape:
    spans = np.column_stack([pieces.start - _MARGIN, pieces.end + _MARGIN]).clip(0)
    sample_spans, frame_spans = (spans * rate).astype(np.int64), (spans / HOP).astype(np.int64)
    parts = []
    for utterance, samples, frames in zip(
        pieces.utterance.tolist(), sample_spans.tolist(), frame_spans.tolist(), strict=True
    ):
        tracks = recordings[utterance]
        rows = slice(*frames)
        marks = slice(*tracks.pitch_marks.searchsorted(samples))
        parts.append(
            (
                tracks.samples[samples[0] : samples[1]],
                tracks.cepstra[rows],
                tracks.energy[rows],
                tracks.low_energy[rows],
                tracks.pitch_marks[marks],
                tracks.mark_voicing[marks],
            )
        )
    columns = list(zip(*parts, strict=True))
    bounds = [np.cumsum([0, *map(len, columns[column])]) for column in (0, 1, 4)]
    if min(np.diff(bounds).min(axis=1) - (1, 1, 2)) < 0:
        raise IndexError("a unit lies outside its recording")
    return Tape._make(
        [
            *(np.concatenate(column) for column in columns),
            bounds[0][:-1] - sample_spans[:, 0],
            bounds[1][:-1] - frame_spans[:, 0],
            *bounds[1:],
        ]
    )
