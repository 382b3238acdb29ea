"""The voice's tables, from the rows of its packs."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import from_column
from jogak.storage.files import Location
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.building.packing import Packed, rows_entries
from jogak.tasks.building.records import ChangedError, Job
from jogak.tasks.indexing.coverage import measure_coverage
from jogak.tasks.indexing.index import build_index
from jogak.tasks.indexing.units import reorder_units


@dataclass(frozen=True)
class Assembled:
    tables: dict[str, StoredFile]
    coverage: dict[str, Any]


def assemble(packs: Iterable[Packed], job: Job, voice: Location) -> Assembled:
    """Recordings stand in the order of their ids, however they are packed."""
    utterances, units = _merge(packs, job)
    phones = job.language.phones
    tables = {
        "phones": phones.to_arrow(),
        "utterances": utterances,
        "units": units,
        "index": build_index(units),
    }
    stored = {name: snapshots.store(voice, f"tables/{name}", t) for name, t in tables.items()}
    return Assembled(stored, measure_coverage(units, phones))


def _merge(packs: Iterable[Packed], job: Job) -> tuple[pa.Table, pa.Table]:
    parts: list[pa.Table] = []
    units: list[pa.Table] = []
    counts = []
    for packed in packs:
        part, rows = (entry.read_table() for entry in rows_entries(packed.rows_key, job))
        if part is None or rows is None:
            raise ChangedError(
                f"The cache {job.cache} loses what is written to it. Check the disk."
            )
        counts.append(np.bincount(from_column(rows["utterance"]), minlength=len(part)))
        parts.append(part)
        units.append(rows)
    utterances = pa.concat_tables(parts)
    order = sorted(range(len(utterances)), key=utterances["id"].to_pylist().__getitem__)
    return utterances.take(order), reorder_units(units, np.concatenate(counts), order)
