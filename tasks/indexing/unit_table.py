"""The unit table as kernels read it: a shard at a time, through the addresses of its columns."""

import threading
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import Array, Floats, Integers, from_column
from jogak.storage.voice import schemas
from jogak.storage.voice.manifest import damaged
from jogak.storage.voice.snapshots import Snapshot
from jogak.tasks.indexing.context import NO_PHONE
from jogak.tasks.kernels.compiling import arrays_at, inner, items_at, kernel

_PAGE_BITS = 9


class Units(NamedTuple):
    """The columns of one shard that synthesis reads."""

    utterance: Integers
    start: Floats
    middle: Floats
    end: Floats
    phone: Integers
    previous_phone: Integers
    next_phone: Integers
    tone: Integers
    boundary_after: Integers
    ending: Integers
    from_phrase_start: Integers
    to_phrase_end: Integers
    to_pause: Integers
    voicing: Floats
    penalty: Floats
    roughness: Floats
    cepstra: Floats
    pitch: Floats
    voiced: Floats
    start_formants: Floats
    end_formants: Floats


class UnitTable(NamedTuple):
    """Units are numbered across shards. Half-phone `h` is half `h % 2` of unit `h // 2`."""

    firsts: Integers  # (shards + 1): each one's first unit
    first_utterances: Integers
    pages: Integers  # the shard of every 512th unit
    addresses: Integers  # (shards, columns)
    sizes: Integers
    blank: Units  # one row, which stands for every row of a shard that has not been opened


@inner
def shard_of(table: UnitTable, unit: int) -> int:
    shard = table.pages[np.uint64(unit >> _PAGE_BITS)]
    while unit >= table.firsts[shard + np.uint64(1)]:
        shard += np.uint64(1)
    return shard  # type: ignore[no-any-return]


@inner
def locate(table: UnitTable, unit: int) -> tuple[Units, int]:
    """A unit's shard, and its row there."""
    shard = shard_of(table, unit)
    size = table.sizes[shard]
    row = np.uint64(min(unit - table.firsts[shard], size - 1))
    return arrays_at(table.addresses[shard], size, table.blank), row  # type: ignore[return-value]


class UnitShards:
    """Opens each shard when it is first needed, and checks it, since kernels trust its values."""

    def __init__(self, snapshot: Snapshot, phone_count: int) -> None:
        self._snapshot, self._phone_count = snapshot, phone_count
        counts, self._utterances = snapshot.row_counts("units"), snapshot.row_counts("utterances")
        if len(counts) != len(self._utterances) or not all(counts):
            raise damaged(snapshot.locate_table("units"), "it does not match the utterances")
        firsts = np.cumsum([0, *counts])
        pages = firsts.searchsorted(np.arange(0, firsts[-1], 1 << _PAGE_BITS), "right") - 1
        self.table = UnitTable(
            firsts=firsts,
            first_utterances=np.cumsum([0, *self._utterances]),
            pages=pages.astype(np.uint64),
            addresses=np.tile([column.ctypes.data for column in _BLANK], (len(counts), 1)),
            sizes=np.ones(len(counts), np.int64),
            blank=_BLANK,
        )
        self._open: dict[int, Units] = {}
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._utterances)

    def __getitem__(self, shard: int) -> Units:
        with self._lock:
            if shard not in self._open:
                units = self._read(shard)
                # In this order, a kernel in another thread never reads past a column's end.
                self.table.addresses[shard] = [column.ctypes.data for column in units]
                self.table.sizes[shard] = len(units.phone)
                self._open[shard] = units
        return self._open[shard]

    def open(self, units: Integers) -> None:
        """Make these units readable for kernels, and with them the rest of their utterances."""
        if len(self._open) < len(self):
            needed = np.bincount(self.table.firsts.searchsorted(units.ravel(), "right") - 1)
            for shard in set(np.flatnonzero(needed).tolist()) - self._open.keys():
                self[shard]

    def utterance_at(self, unit: int) -> tuple[int, range]:
        """The utterance that a unit is in, and all of its units."""
        shard = int(self.table.firsts.searchsorted(unit, "right")) - 1
        numbers, first = self[shard].utterance, int(self.table.firsts[shard])
        number = int(numbers[unit - first])
        start, stop = (first + numbers.searchsorted([number, number + 1])).tolist()
        return int(self.table.first_utterances[shard]) + number, range(start, stop)

    def take(self, column: str, units: Integers) -> Array:
        """One column's values for these units."""
        self.open(units)
        blank = getattr(_BLANK, column)
        values = np.empty((len(units), *blank.shape[1:]), blank.dtype)
        rows = values.view(np.uint8).reshape(len(units), blank.nbytes)
        _take(self.table, Units._fields.index(column), units.astype(np.int64), rows)
        return values

    def _read(self, shard: int) -> Units:
        location = self._snapshot.locate_table("units", shard)
        table = self._snapshot.read_shard("units", shard, schemas.UNITS)
        units = Units(**{name: from_column(table[name]) for name in Units._fields})
        is_sound = (
            len(table) == self.table.firsts[shard + 1] - self.table.firsts[shard]
            and units.previous_phone[0] == units.next_phone[-1] == NO_PHONE
            and units.phone.max() < self._phone_count
            and (units.previous_phone + 1).max() <= self._phone_count  # NO_PHONE wraps around to 0
            and (units.next_phone + 1).max() <= self._phone_count
            and 0 <= units.utterance.min() <= units.utterance.max() < self._utterances[shard]
            and units.start.min() >= 0
            and (units.start <= units.middle).all()
            and (units.middle <= units.end).all()
            and units.end.max() < 1e6
        )
        if not is_sound:
            raise damaged(location, "it holds impossible values")
        return units


@kernel
def _take(table: UnitTable, column: int, units: Integers, rows: Integers) -> None:
    width = rows.shape[1]
    for number, unit in enumerate(units):
        shard = shard_of(table, unit)
        items = items_at(table.addresses[shard, column], table.sizes[shard] * width, rows)
        for byte in range(width):
            rows[number, byte] = items[(unit - table.firsts[shard]) * width + byte]


def _blank_row() -> Units:
    columns = {
        name: from_column(pa.nulls(0, schemas.UNITS.field(name).type)) for name in Units._fields
    }
    return Units(**{name: np.zeros((1, *c.shape[1:]), c.dtype) for name, c in columns.items()})


_BLANK = _blank_row()
