"""A snapshot's utterances and their sound, read from their shards as they are needed."""

from bisect import bisect_right
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import Array, Floats, Integers, Seconds, from_column
from jogak.storage.voice import schemas
from jogak.storage.voice.manifest import damaged
from jogak.storage.voice.snapshots import Snapshot


class Tracks(NamedTuple):
    """One utterance: its samples, then one row a frame, then one row a pitch mark."""

    samples: Integers
    cepstra: Floats
    energy: Floats
    low_energy: Floats
    f0: Floats
    pitch_marks: Floats
    mark_voicing: Integers


class _Sound:
    """A shard of audio or of frames."""

    def __init__(self, snapshot: Snapshot, path: str, schema: pa.Schema) -> None:
        self.location = snapshot.locate(path)
        table = snapshot.read(path, schema)
        self._rows = {digest: row for row, digest in enumerate(table["digest"].to_pylist())}
        if not len(table) or table["digest"].num_chunks > 1:
            raise damaged(self.location, "it is not one batch of rows")
        lists = [table[name].chunk(0) for name in schema.names[1:]]
        self._values = [from_column(one.values) for one in lists]
        self._offsets = np.column_stack([from_column(one.offsets) for one in lists])
        lengths = np.diff(self._offsets, axis=0)
        origins = np.array([(values.ctypes.data, values.strides[0]) for values in self._values])
        self.places = np.stack([origins[:, 0] + origins[:, 1] * self._offsets[:-1], lengths], 2)

    def row(self, digest: str) -> int:
        if digest not in self._rows:
            raise damaged(self.location, "a recording is missing from it")
        return self._rows[digest]

    def tracks(self, row: int) -> list[Array]:
        starts, stops = self._offsets[row : row + 2].tolist()
        return [values[a:b] for values, a, b in zip(self._values, starts, stops, strict=True)]


class Recordings:
    """Utterances are numbered through all the shards of their table."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._firsts = list(accumulate(snapshot.row_counts("utterances"), initial=0))
        self._columns: dict[tuple[int, str], list[Any]] = {}
        self._sounds: dict[str, _Sound] = {}
        self._origins: dict[int, tuple[str, Seconds]] = {}
        self._places: dict[int, Integers] = {}

    def __len__(self) -> int:
        return self._firsts[-1]

    @cached_property
    def ids(self) -> list[str]:
        return self.column("id")

    def column(self, name: str) -> list[Any]:
        shards = range(len(self._firsts) - 1)
        return [value for shard in shards for value in self._column(shard, name)]

    def describe(self, number: int, column: str) -> Any:
        shard = bisect_right(self._firsts, number) - 1
        return self._column(shard, column)[number - self._firsts[shard]]

    def origin(self, number: int) -> tuple[str, Seconds]:
        """The recording that an utterance is a span of, and where it starts there."""
        if number not in self._origins:
            self._origins[number] = (
                self.describe(number, "recording"),
                self.describe(number, "offset"),
            )
        return self._origins[number]

    def __getitem__(self, number: int) -> Tracks:
        (audio, first), (frames, second) = self._find(number)
        return Tracks(*audio.tracks(first), *frames.tracks(second))

    def in_memory(self, numbers: Integers) -> Integers:
        """The address and the length of each utterance's tracks, good while this object lives."""
        for number in [n for n in numbers.tolist() if n not in self._places]:
            (audio, first), (frames, second) = self._find(number)
            places = np.concatenate([audio.places[first], frames.places[second]])
            size = Tracks(*places[:, 1].tolist())
            if not (
                size.cepstra == size.energy == size.low_energy == size.f0 > 0
                and size.pitch_marks == size.mark_voicing > 2
            ):
                name = self.describe(number, "id")
                raise damaged(frames.location, f"the frames of {name} are impossible")
            self._places[number] = places
        return np.array([self._places[number] for number in numbers.tolist()])

    def _column(self, shard: int, name: str) -> list[Any]:
        if (shard, name) not in self._columns:
            table = self._snapshot.read_shard("utterances", shard, schemas.UTTERANCES)
            if name in table.column_names:
                values = table[name].to_pylist()
            else:  # in format 1, every utterance is a whole recording
                values = self._column(shard, "id") if name == "recording" else [0.0] * len(table)
            if None in values:
                location = self._snapshot.locate_table("utterances", shard)
                raise damaged(location, f"its column '{name}' has gaps")
            self._columns[shard, name] = values
        return self._columns[shard, name]

    def _find(self, number: int) -> list[tuple[_Sound, int]]:
        digest, found = self.describe(number, "digest"), []
        for column, schema in (("audio_shard", schemas.AUDIO), ("frames_shard", schemas.FRAMES)):
            if (path := self.describe(number, column)) not in self._sounds:
                self._sounds.setdefault(path, _Sound(self._snapshot, path, schema))
            found.append((self._sounds[path], self._sounds[path].row(digest)))
        return found
