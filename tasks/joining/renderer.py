"""From cut pieces to the samples of a sentence."""

from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Floats, Hertz, Integers, Seconds
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.joining.corrections import correct, stretches
from jogak.tasks.joining.grains import lay_grains
from jogak.tasks.joining.join_points import Joins
from jogak.tasks.joining.overlap_add import overlap_add, schedule_grains
from jogak.tasks.joining.pieces import Pieces, Tape, half_phone_times
from jogak.tasks.joining.treatment import Treatment
from jogak.tasks.selection.targets import Targets

_EDGE_FADE: Seconds = 0.03
_KNEE, _FULL_SCALE = 28_000.0, 32_760.0
_DITHER = np.random.default_rng(0).triangular(-2, 0, 2, 1 << 16).astype(np.float32)


@dataclass(frozen=True)
class Delivery:
    """What the user asks of each phone and pause."""

    speed: Floats
    semitones: Floats
    decibels: Floats
    pause: Floats  # seconds that a pause should last, its recorded edges included


@dataclass(frozen=True)
class Rendering:
    samples: Integers  # 16-bit
    phone_edges: Floats  # (phones + 1) seconds
    piece_spans: Floats  # (pieces, 2) seconds in the output
    source_spans: Floats  # (pieces, 2) seconds in each piece's recording


class Renderer:
    def __init__(self, database: UnitDatabase, rate: int, median_pitch: Hertz) -> None:
        self._units, self._rate, self._median_pitch = database.units, rate, median_pitch
        self._steady = np.array(
            [phone.manner not in ("pause", "stop", "affricate") for phone in database.phones]
        )

    def render(
        self,
        path: Integers,
        pieces: Pieces,
        tape: Tape,
        joins: Joins,
        targets: Targets,
        delivery: Delivery,
        treatment: Treatment,
    ) -> Rendering:
        rate = self._rate
        cuts = np.column_stack([pieces.start, pieces.end])
        cuts[joins.piece - 1, 1], cuts[joins.piece, 0] = joins.cuts.T
        grains = lay_grains(
            tape,
            cuts * rate,
            pieces.joined,
            fade=treatment.fade * rate,
            synchronous=treatment.pitch_synchronous,
        )
        firsts, lasts = grains.firsts[:-1], grains.firsts[1:] - 1

        # Lay the half-phones end to end, and find each grain's place among them.
        starts, ends = half_phone_times(path, self._units)
        durations = (ends - starts) * (path >= 0)
        edges = np.concatenate([[0], np.cumsum(durations + 1e-6)])
        into_piece = grains.source / rate - pieces.start[grains.piece]
        elapsed = edges[pieces.first_step][grains.piece] + np.maximum(into_piece, 0)
        elapsed = np.minimum(elapsed, edges[pieces.last_step + 1][grains.piece] - 5e-7)
        places = np.interp(elapsed, edges, np.arange(len(edges)))
        steps = places.astype(np.int64)
        rows = steps // 2

        retoned = self._units.tone[path // 2] != targets.tone.repeat(2)
        corrections = correct(
            grains, places, retoned, pieces.joined, tape, targets, rate, self._median_pitch,
            treatment,
        )  # fmt: skip
        factors = (
            stretches(durations, targets, self._steady, treatment)[steps] / delivery.speed[rows]
        )
        recorded = durations.reshape(-1, 2).sum(axis=1) / delivery.speed
        gaps = np.rint(np.maximum(delivery.pause - recorded, 0) * rate)
        openings = firsts[~pieces.joined]
        silences = np.zeros(len(places))
        silences[openings] = gaps[pieces.first_step[~pieces.joined] // 2]
        schedule = schedule_grains(
            grains, corrections.semitones, delivery.semitones[rows], factors, silences
        )

        # Recorded room tone fades into the silence between phrases.
        due = schedule.starts[:-1] / rate
        phrase = np.cumsum(~pieces.joined)[grains.piece] - 1
        closings = np.append(openings[1:], len(places)) - 1
        from_edge = np.minimum(due - due[openings][phrase], due[closings][phrase] - due)
        gains = np.where(targets.phone[rows] == 0, np.minimum(from_edge / _EDGE_FADE, 1), 1.0)
        length = int(schedule.starts[-1] + gaps[-1]) + 1
        waveform = overlap_add(
            tape.samples,
            grains,
            schedule,
            corrections,
            gains * 10 ** (delivery.decibels[rows] / 20),
            length=length,
            rate=rate,
            most_decibels=treatment.most_decibels,
        )

        piece_ends = (schedule.starts[lasts + 1] - np.append(silences, 0)[lasts + 1]) / rate
        half_edges = np.interp(edges, elapsed, due)
        half_edges[pieces.last_step + 1], half_edges[pieces.first_step] = piece_ends, due[firsts]
        half_edges[0], half_edges[-1] = 0, length / rate
        source_ends = grains.source[lasts] + grains.period[lasts]
        return Rendering(
            _to_pcm(waveform),
            np.maximum.accumulate(half_edges[::2]),
            np.column_stack([due[firsts], piece_ends]),
            np.column_stack([grains.source[firsts], source_ends]) / rate,
        )


def _to_pcm(waveform: Floats) -> Integers:
    """Dither and round to 16 bits, bending the rare peak that would otherwise clip."""
    if max(waveform.max(), -waveform.min()) > _KNEE:
        room = _FULL_SCALE - _KNEE
        within = waveform.clip(-_KNEE, _KNEE)
        waveform = within + room * np.tanh((waveform - within) / room)
    for start in range(0, len(waveform), len(_DITHER)):
        block = waveform[start : start + len(_DITHER)]
        block += _DITHER[: len(block)]
    return np.rint(waveform, out=waveform).astype(np.int16)
