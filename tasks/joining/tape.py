"""A sentence's pieces, copied from the voice's shards onto one tape."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Array, Floats, Integers, Seconds
from jogak.storage.voice.schemas import UNIT_CEPSTRA
from jogak.tasks.features.frames import HOP
from jogak.tasks.indexing.recordings import Recordings, Tracks
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.kernels.compiling import inner, items_at, kernel
from jogak.tasks.kernels.lanes import WIDTH

REACH: Seconds = 0.03  # the farthest that a cut may move from its label
_MARGIN: Seconds = REACH + 0.045  # also room for a cross-fade and a pitch period
_SAMPLES, _CEPSTRA, _ENERGY, _LOW_ENERGY, _MARKS, _MARK_VOICING = map(
    Tracks._fields.index,
    ("samples", "cepstra", "energy", "low_energy", "pitch_marks", "mark_voicing"),
)


class Tape(NamedTuple):
    """Each piece with a margin. The offsets turn a place in its recording into one on the tape."""

    samples: Floats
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


def record_tape(pieces: Pieces, recordings: Recordings, rate: int) -> Tape:
    tape, whole = _record(pieces, recordings.in_memory(pieces.utterance), rate)
    if not whole or len(tape.samples) < WIDTH:
        raise IndexError("a unit lies outside its recording")
    bounds = tape.mark_bounds
    places = tape.marks + tape.sample_offset.repeat(bounds[1:] - bounds[:-1])
    if not (places[0] >= 0 and places[-1] < len(tape.samples) and (places[1:] > places[:-1]).all()):
        raise IndexError("a recording's pitch marks are out of order")
    return tape


@kernel
def _record(pieces: Pieces, tracks: Integers, rate: int) -> tuple[Tape, bool]:
    """`tracks` has the address and the length of each track of each piece's recording."""
    count, whole = len(tracks), True
    # Rows 0 to 2 are for samples, frames and marks.
    offsets, bounds = np.empty((3, count), np.int64), np.zeros((3, count + 1), np.int64)
    for p in range(count):
        early, late = max(pieces.start[p] - _MARGIN, 0.0), pieces.end[p] + _MARGIN
        first_sample, last_sample = int(early * rate), int(late * rate)
        own = items_at(tracks[p, _MARKS, 0], tracks[p, _MARKS, 1], pieces.start)
        spans = (
            (first_sample, min(last_sample, tracks[p, _SAMPLES, 1])),
            (int(early / HOP), min(int(late / HOP), tracks[p, _ENERGY, 1])),
            (int(np.searchsorted(own, first_sample)), int(np.searchsorted(own, last_sample))),
        )
        for row, (first, stop) in enumerate(spans):
            whole &= first >= 0 and stop - first > (row == 2)
            offsets[row, p] = bounds[row, p] - first
            bounds[row, p + 1] = bounds[row, p] + (stop - first if whole else 0)

    frames = bounds[1, count]
    cepstra = np.empty(frames * UNIT_CEPSTRA, np.float32)
    energy, low_energy = np.empty(frames, np.float32), np.empty(frames, np.float32)
    samples, stored = np.empty(bounds[0, count], np.float32), np.empty(0, np.int16)
    marks, voicing = np.empty(bounds[2, count]), np.empty(bounds[2, count], np.uint8)
    _copy(samples, stored, tracks, _SAMPLES, offsets[0], bounds[0], 1)
    _copy(cepstra, cepstra, tracks, _CEPSTRA, offsets[1], bounds[1], UNIT_CEPSTRA)
    _copy(energy, energy, tracks, _ENERGY, offsets[1], bounds[1], 1)
    _copy(low_energy, energy, tracks, _LOW_ENERGY, offsets[1], bounds[1], 1)
    _copy(marks, marks, tracks, _MARKS, offsets[2], bounds[2], 1)
    _copy(voicing, voicing, tracks, _MARK_VOICING, offsets[2], bounds[2], 1)
    tape = Tape(
        samples=samples, cepstra=cepstra.reshape(frames, UNIT_CEPSTRA), energy=energy,
        low_energy=low_energy, marks=marks, mark_voicing=voicing, sample_offset=offsets[0],
        frame_offset=offsets[1], frame_bounds=bounds[1], mark_bounds=bounds[2],
    )  # fmt: skip
    return tape, whole


@inner
def _copy(
    tape: Array,
    like: Array,
    tracks: Integers,
    track: int,
    offsets: Integers,
    bounds: Integers,
    width: int,
) -> None:
    for p in range(len(tracks)):
        track_items = items_at(tracks[p, track, 0], tracks[p, track, 1] * width, like)
        source, target = track_items[(bounds[p] - offsets[p]) * width :], tape[bounds[p] * width :]
        for i in range((bounds[p + 1] - bounds[p]) * width):
            target[i] = source[i]
