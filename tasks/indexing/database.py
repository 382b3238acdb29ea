"""A snapshot's units and index as NumPy views of its mapped files."""

from typing import NamedTuple

import pyarrow as pa

from jogak.storage.arrays import Array, Floats, Integers, from_column
from jogak.storage.errors import InputError
from jogak.storage.voice import schemas
from jogak.storage.voice.manifest import damaged
from jogak.storage.voice.snapshots import Snapshot
from jogak.tasks.indexing.context import NO_PHONE
from jogak.tasks.text.phones import PAUSE_ID, PhoneTable


class Units(NamedTuple):
    """The columns that synthesis reads. Half-phone `h` is half `h % 2` of unit `h // 2`."""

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


class Index(NamedTuple):
    suffix: Integers
    first_half_key: Integers
    first_half_unit: Integers
    second_half_key: Integers
    second_half_unit: Integers
    ambiguity: Floats


class UnitDatabase:
    """Checked on opening, since the compiled search trusts every row number that it reads."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        try:
            self.phones = PhoneTable.from_arrow(snapshot.table("phones"))
        except (TypeError, KeyError) as error:
            raise damaged(self._location("phones"), repr(error)) from error
        self.units = Units(*self._columns("units", schemas.UNITS, Units._fields))
        self.index = Index(*self._columns("index", schemas.INDEX, Index._fields))
        self._check_units()
        count = len(self.units.phone)
        rows = self.index.suffix, self.index.first_half_unit, self.index.second_half_unit
        if any(len(row) != count or row.min() < 0 or row.max() >= count for row in rows):
            raise self.damaged_index()

    def damaged_index(self) -> InputError:
        return damaged(self._location("index"), "it does not match the units")

    def _columns(self, name: str, schema: pa.Schema, columns: tuple[str, ...]) -> list[Array]:
        table = self._snapshot.table(name)
        check_schema(table, schema, self._location(name))
        return [from_column(table[column]) for column in columns]

    def _check_units(self) -> None:
        units = self.units
        sound = (
            len(units.phone) > 2
            and units.phone[0] == units.phone[-1] == PAUSE_ID
            and units.previous_phone[0] == units.next_phone[-1] == NO_PHONE
            and units.phone.max() < len(self.phones)
            and (units.previous_phone + 1).max() <= len(self.phones)  # NO_PHONE wraps around to 0
            and (units.next_phone + 1).max() <= len(self.phones)
            and units.utterance.min() >= 0
            and units.utterance.max() < len(self._snapshot.table("utterances"))
            and units.start.min() >= 0
            and (units.start <= units.middle).all()
            and (units.middle <= units.end).all()
            and units.end.max() < 1e6
        )
        if not sound:
            raise damaged(self._location("units"), "it holds impossible values")

    def _location(self, name: str) -> str:
        return self._snapshot.locate(self._snapshot.manifest.tables[name].path)


def check_schema(table: pa.Table, schema: pa.Schema, location: str) -> None:
    """Further columns are allowed, so that a later release can add to a table."""
    for field in schema:
        place = table.schema.get_field_index(field.name)
        if place < 0 or table.schema.field(place).type != field.type:
            raise damaged(location, f"it has no column '{field.name}' of type {field.type}")
