"""The unit table: one row for each phone and pause of the recordings."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import (
    Array,
    Arrays,
    Flags,
    Floats,
    Hertz,
    Integers,
    Seconds,
    from_column,
    to_column,
)
from jogak.storage.voice.schemas import UNIT_CEPSTRA, UNITS
from jogak.tasks.features.flaws import Flaw
from jogak.tasks.features.frames import FORMANTS, HOP, Features
from jogak.tasks.indexing.context import describe
from jogak.tasks.prosody.marks import Prosody
from jogak.tasks.segmentation.alignment import Alignment
from jogak.tasks.text.phones import PhoneTable

VERSION = 3
PAUSE_EDGE: Seconds = 0.08  # each half of a pause is only the stretch that touches speech

_FORMANT_EDGE: Seconds = 0.03
_SHORTEST_PAUSE: Seconds = 0.001


def unit_rows(
    alignment: Alignment,
    prosody: Prosody,
    features: Features,
    f0: Floats,
    median_pitch: Hertz,
    phones: PhoneTable,
    flaws: Flaw,
) -> Arrays:
    """The units of one utterance, as columns for `unit_table`. `flaws` are its recording's."""
    reading = alignment.reading
    last_phones = np.cumsum([len(syllable.phones) for syllable in reading.syllables]) - 1
    gaps = np.append(alignment.starts[1:], np.inf) - alignment.ends
    context = describe(
        reading, replace(prosody, pauses=gaps[last_phones] > _SHORTEST_PAUSE), phones
    )
    spoken = context.syllables >= 0
    edges = np.zeros(len(context) + 1)
    edges[1:][spoken] = alignment.ends
    edges[:-1][spoken] = alignment.starts
    edges[-1] = features.seconds
    edges = np.maximum.accumulate(edges.clip(0, features.seconds))
    starts, ends = edges[:-1], edges[1:]
    closures = np.array([phone.manner in ("stop", "affricate") for phone in phones])
    middles = _middles(starts, ends, closures[context["phone"]], features.energy)

    first_end = np.where(spoken, middles, np.minimum(middles, starts + PAUSE_EDGE))
    second_start = np.where(spoken, middles, np.maximum(middles, ends - PAUSE_EDGE))
    track_from = np.column_stack([starts - HOP, starts, middles - HOP, second_start, ends - HOP])
    track_to = np.column_stack([starts + HOP, first_end, middles + HOP, ends, ends + HOP])
    voiced = f0 > 0
    voicing, mean_f0 = _means(np.column_stack([voiced, f0]), starts, ends).T
    chosen = features.pitch_candidates == f0[:, None]
    aperiodicity = np.sqrt(1 - np.maximum((features.pitch_strengths * chosen).max(axis=1), 0.5))
    penalty = np.zeros(len(context))
    penalty[spoken] = 1 - np.clip(alignment.confidence, 0, 1)
    head, tail = np.minimum(ends, starts + _FORMANT_EDGE), np.maximum(starts, ends - _FORMANT_EDGE)
    formants = np.hstack([features.formants, features.bandwidths])
    heads, tails = _means(formants, np.array([starts, tail]), np.array([head, ends]))
    tracks = [
        features.cepstra[:, :UNIT_CEPSTRA],
        _semitones(f0, median_pitch),
        voiced,
        aperiodicity,
    ]
    points = _means(np.column_stack(tracks), track_from, track_to)
    clipped = _means(features.clipped, starts, ends) > 0
    return {
        "start": starts,
        "middle": middles,
        "end": ends,
        "duration": (ends - starts).astype(np.float32),
        **context.columns,
        "mean_f0": mean_f0 / np.maximum(voicing, np.float32(1e-6)),
        "voicing": voicing,
        "penalty": penalty.astype(np.float32),
        "roughness": points[:, 1::2, -1],
        "cepstra": points[:, :, :UNIT_CEPSTRA],
        "pitch": points[:, :, -3],
        "voiced": points[:, :, -2],
        "start_formants": heads[:, :FORMANTS],
        "start_bandwidths": heads[:, FORMANTS:],
        "end_formants": tails[:, :FORMANTS],
        "end_bandwidths": tails[:, FORMANTS:],
        "flaws": np.where(clipped, flaws, flaws & ~Flaw.CLIPPED).astype(np.uint8),
    }


def unit_table(recordings: Sequence[Arrays]) -> pa.Table:
    """From each recording's `unit_rows`, given in the order of the utterance table."""
    columns = {name: np.concatenate([rows[name] for rows in recordings]) for name in recordings[0]}
    counts = [len(rows["start"]) for rows in recordings]
    columns["utterance"] = np.repeat(np.arange(len(recordings), dtype=np.int32), counts)
    return pa.Table.from_arrays([to_column(columns[name]) for name in UNITS.names], schema=UNITS)


def sample_units(shards: Iterable[pa.Table], every: int) -> pa.Table:
    """The units of one utterance in so many, numbered afresh."""
    parts, seen = [], 0
    for shard in shards:
        numbers = from_column(shard["utterance"]) + np.int32(seen)
        chosen = numbers % every == 0
        parts.append(shard.filter(chosen).set_column(0, "utterance", [numbers[chosen] // every]))
        seen = int(numbers[-1]) + 1
    return pa.concat_tables(parts).combine_chunks()


def _middles(starts: Floats, ends: Floats, has_closure: Flags, energy: Floats) -> Floats:
    """Where each phone divides in two: halfway, but in the quiet before a burst if it has one."""
    middles = (starts + ends) / 2
    times = starts[:, None] + (ends - starts)[:, None] * np.linspace(0.2, 0.6, 9)
    quietest = energy[_frames(times, len(energy))].argmin(axis=1)
    return np.where(has_closure, times[np.arange(len(times)), quietest], middles)


def _semitones(f0: Floats, median: Hertz) -> Floats:
    """Pitch from the speaker's median, drawn straight through unvoiced stretches."""
    voiced = np.flatnonzero(f0 > 0)
    if not len(voiced):
        return np.zeros(len(f0))
    return np.asarray(np.interp(np.arange(len(f0)), voiced, 12 * np.log2(f0[voiced] / median)))


def _frames(times: Floats, count: int) -> Integers:
    return np.asarray(np.minimum(np.maximum(np.rint(times / HOP), 0), count - 1), dtype=np.int64)


def _means(track: Array, starts: Floats, ends: Floats) -> Floats:
    """The mean of a frame track over each span of time, both end frames included."""
    sums = np.concatenate([np.zeros((1, *track.shape[1:])), np.cumsum(track, 0, np.float64)])
    first, stop = _frames(starts, len(track)), _frames(ends, len(track)) + 1
    counts = (stop - first).reshape(first.shape + (1,) * (track.ndim - 1))
    return np.asarray((sums[stop] - sums[first]) / counts, dtype=np.float32)
