"""Shards: the audio of a batch of recordings, and the frame tracks that joining needs."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa
import soxr

from jogak.storage.arrays import Array, Floats, Integers, to_column
from jogak.storage.voice.schemas import AUDIO, FRAMES, UNIT_CEPSTRA
from jogak.tasks.features.frames import Features
from jogak.tasks.features.pitch_marks import find_pitch_marks

VERSION = 1


def level_audio(samples: Floats, rate: int, *, gain: float, voice_rate: int) -> Integers:
    """A recording as the voice keeps it: 16 bits, at the voice's rate and the common level."""
    if rate != voice_rate:
        samples = soxr.resample(samples, rate, voice_rate)
    levelled = np.rint((samples - samples.mean()) * (gain * 32_768))
    return np.asarray(levelled.clip(-32_768, 32_767), dtype=np.int16)


def audio_shard(recordings: Mapping[str, Integers]) -> pa.Table:
    """From each recording's digest to its levelled audio."""
    return _shard({digest: [samples] for digest, samples in recordings.items()}, AUDIO)


def frame_tracks(audio: Integers, voice_rate: int, features: Features, f0: Floats) -> list[Array]:
    """One recording's part of a frames shard, from its levelled audio."""
    marks, mark_voicing = find_pitch_marks(audio / 32_768, voice_rate, f0)
    cepstra = features.cepstra[:, :UNIT_CEPSTRA]
    return [cepstra, features.energy, features.low_energy, f0, marks, mark_voicing]


def frames_shard(recordings: Mapping[str, Sequence[Array]]) -> pa.Table:
    """From each recording's digest to its `frame_tracks`."""
    return _shard(recordings, FRAMES)


def _shard(recordings: Mapping[str, Sequence[Array]], schema: pa.Schema) -> pa.Table:
    columns = [pa.array(list(recordings), pa.string())]
    for tracks in zip(*recordings.values(), strict=True):
        offsets = np.cumsum([0, *map(len, tracks)])
        columns.append(pa.LargeListArray.from_arrays(offsets, to_column(np.concatenate(tracks))))
    return pa.Table.from_arrays(columns, schema=schema)
