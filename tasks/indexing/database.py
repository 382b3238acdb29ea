"""A snapshot's phones, units and index, as NumPy views of its mapped files.

Each part is checked when it is first read, since the compiled search trusts every row number.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Array, Flags, Integers, from_column
from jogak.storage.errors import InputError
from jogak.storage.voice import schemas
from jogak.storage.voice.manifest import damaged
from jogak.storage.voice.snapshots import Snapshot
from jogak.tasks.indexing.keys import make_keys
from jogak.tasks.indexing.phone_string import count_diphones, usable_halves
from jogak.tasks.indexing.unit_table import UnitShards
from jogak.tasks.text.phones import PAUSE_ID, PhoneTable


class Index(NamedTuple):
    """As many rows as there are units."""

    suffix: Integers
    first_half_key: Integers
    first_half_unit: Integers
    second_half_key: Integers
    second_half_unit: Integers
    # In the units' own order
    phone: Integers
    ambiguity: Integers  # in hundredths


class UnitDatabase:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._is_format_1 = snapshot.manifest.format_version == 1
        try:
            self.phones = PhoneTable.from_arrow(snapshot.table("phones"))
        except (TypeError, KeyError) as error:
            raise damaged(snapshot.locate_table("phones"), repr(error)) from error
        self.units = UnitShards(snapshot, len(self.phones))
        self.size = int(self.units.table.firsts[-1])

    @cached_property
    def string(self) -> Integers:
        """The phone of every unit."""
        phone = self.units[0].phone if self._is_format_1 else self._string_column("phone")
        is_sound = len(phone) == self.size > 2 and phone[0] == phone[-1] == PAUSE_ID
        if not (is_sound and phone.max() < len(self.phones)):
            name = "units" if self._is_format_1 else "phone_string"
            raise damaged(self._snapshot.locate_table(name), "it holds impossible values")
        return phone

    def usable(self) -> Flags:
        """(units, 2): the half-phones that may be spoken, bans aside."""
        usable = usable_halves(self.string)
        return usable if self._is_format_1 else usable & self._string_column("usable")

    def diphones(self) -> Integers:
        """(half, phone, neighbour): how many rows of the index each context has, in its order."""
        size = len(self.phones)
        if self._is_format_1:
            units = self.units[0]
            neighbours = np.column_stack([units.previous_phone, units.next_phone])
            return count_diphones({"phone": units.phone, "neighbours": neighbours}, size)
        table = self._snapshot.read_shard("diphones", 0, schemas.DIPHONES)
        counts = [from_column(table[name].chunk(0).values) for name in schemas.DIPHONES.names]
        if any(len(c) != size * (size + 1) or c.min() < 0 or c.sum() != self.size for c in counts):
            raise damaged(self._snapshot.locate_table("diphones"), "it does not match the units")
        return np.reshape(counts, (2, size, size + 1))

    @cached_property
    def index(self) -> Index:
        schema = schemas.FORMAT_1_INDEX if self._is_format_1 else schemas.INDEX
        shards = []
        for number in range(len(self._snapshot.manifest.files_of("index"))):
            table = self._snapshot.read_shard("index", number, schema)
            shards.append({name: from_column(table[name]) for name in schema.names})
            rows = (shards[-1][name] for name in ("suffix", "first_half_unit", "second_half_unit"))
            if not len(table) or any(row.min() < 0 or row.max() >= self.size for row in rows):
                raise self.damaged_index(number)
        columns = {name: _joined([shard[name] for shard in shards]) for name in schema.names}
        if len(columns["suffix"]) != self.size:
            raise self.damaged_index()
        if self._is_format_1:  # its keys have five bytes, and it holds the ambiguity
            for name in ("first_half_key", "second_half_key"):
                far, ending, tone = columns[name].view(np.uint8).reshape(-1, 8).T[:3]
                columns[name] = make_keys(tone, ending, far)
            columns["ambiguity"] = np.rint(100 * columns["ambiguity"]).astype(np.uint16)
        else:
            columns["ambiguity"] = self._string_column("ambiguity")
        for column in columns.values():
            column.flags.writeable = False  # or numba would compile for each kind
        return Index(**columns, phone=self.string)

    def damaged_index(self, shard: int = 0) -> InputError:
        return damaged(self._snapshot.locate_table("index", shard), "it does not match the units")

    def _string_column(self, name: str) -> Array:
        return from_column(self._snapshot.read_shard("phone_string", 0, schemas.PHONE_STRING)[name])


def _joined(parts: list[Array]) -> Array:
    """At 16 bytes a unit, even a large voice's index is quick to copy into one piece."""
    return parts[0] if len(parts) == 1 else np.concatenate(parts)
