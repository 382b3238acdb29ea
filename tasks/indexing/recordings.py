"""A snapshot's recordings, read from their shards as they are needed."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import Array, Floats, Integers, from_column
from jogak.storage.voice import schemas
from jogak.storage.voice.manifest import damaged
from jogak.storage.voice.snapshots import Snapshot
from jogak.tasks.indexing.database import check_schema


class Tracks(NamedTuple):
    """One recording: its samples, then one row a frame, then one row a pitch mark."""

    samples: Integers
    cepstra: Floats
    energy: Floats
    low_energy: Floats
    f0: Floats
    pitch_marks: Floats
    mark_voicing: Integers


class _Shard:
    def __init__(self, snapshot: Snapshot, path: str, schema: pa.Schema) -> None:
        self.location = snapshot.locate(path)
        table = snapshot.read(path)
        check_schema(table, schema, self.location)
        self._rows = {digest: row for row, digest in enumerate(table["digest"].to_pylist())}
        lists = [table[name].chunk(0) for name in schema.names[1:]]
        self._columns = [(from_column(one.offsets), from_column(one.values)) for one in lists]

    def tracks(self, digest: str) -> list[Array]:
        if digest not in self._rows:
            raise damaged(self.location, "a recording is missing from it")
        row = self._rows[digest]
        return [values[offsets[row] : offsets[row + 1]] for offsets, values in self._columns]


class Recordings:
    """Numbered as in the utterance table."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._table = snapshot.table("utterances")
        location = snapshot.locate(snapshot.manifest.tables["utterances"].path)
        check_schema(self._table, schemas.UTTERANCES, location)
        self.ids: list[str] = self._table["id"].to_pylist()
        self._shards: dict[str, _Shard] = {}
        self._tracks: dict[int, Tracks] = {}
        self._places = np.zeros((len(self._table), len(Tracks._fields), 2), np.int64)
        self._placed: set[int] = set()

    def describe(self, number: int, column: str) -> str:
        return str(self._table[column][number].as_py())

    def __getitem__(self, number: int) -> Tracks:
        if number not in self._tracks:
            digest = self.describe(number, "digest")
            audio = self._shard(self.describe(number, "audio_shard"), schemas.AUDIO)
            frames = self._shard(self.describe(number, "frames_shard"), schemas.FRAMES)
            tracks = Tracks(*audio.tracks(digest), *frames.tracks(digest))
            marks = tracks.pitch_marks
            if not (
                0 < len(tracks.cepstra) == len(tracks.energy) == len(tracks.low_energy)
                and len(tracks.f0) == len(tracks.energy)
                and 2 < len(marks) == len(tracks.mark_voicing)
                and 0 <= marks[0] < marks[-1] < len(tracks.samples)
                and (marks[1:] > marks[:-1]).all()
            ):
                raise damaged(frames.location, f"the frames of {self.ids[number]} are impossible")
            self._tracks.setdefault(number, tracks)
        return self._tracks[number]

    def in_memory(self, numbers: Integers) -> Integers:
        """The address and the length of each recording's tracks, good while this object lives."""
        for number in set(numbers.tolist()) - self._placed:
            self._places[number] = [(track.ctypes.data, len(track)) for track in self[number]]
            self._placed.add(number)
        return self._places.take(numbers, axis=0)

    def _shard(self, path: str, schema: pa.Schema) -> _Shard:
        if path not in self._shards:
            self._shards.setdefault(path, _Shard(self._snapshot, path, schema))
        return self._shards[path]
