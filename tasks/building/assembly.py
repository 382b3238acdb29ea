"""The voice's tables, from the rows of its shards."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import from_column
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.building.records import Build, ChangedError
from jogak.tasks.building.sharding import Shard
from jogak.tasks.indexing.coverage import measure_coverage
from jogak.tasks.indexing.index import build_index
from jogak.tasks.indexing.units import reorder_units


def assemble(shards: Iterable[Shard], build: Build) -> tuple[dict[str, StoredFile], dict[str, Any]]:
    """The tables and their coverage. Recordings stand in the order of their ids."""
    utterances, units = _merge(shards, build)
    phones = build.language.phones
    tables = {
        "phones": phones.to_arrow(),
        "utterances": utterances,
        "units": units,
        "index": build_index(units),
    }
    stored = {
        name: snapshots.store(build.output, f"tables/{name}", t) for name, t in tables.items()
    }
    return stored, measure_coverage(units, phones)


def _merge(shards: Iterable[Shard], build: Build) -> tuple[pa.Table, pa.Table]:
    parts: list[pa.Table] = []
    units: list[pa.Table] = []
    counts = []
    for shard in shards:
        part, rows = shard.utterances.read_table(), shard.units.read_table()
        if part is None or rows is None:
            raise ChangedError(
                f"The cache {build.cache} loses what is written to it. Check the disk."
            )
        counts.append(np.bincount(from_column(rows["utterance"]), minlength=len(part)))
        parts.append(part)
        units.append(rows)
    utterances = pa.concat_tables(parts)
    order = sorted(range(len(utterances)), key=utterances["id"].to_pylist().__getitem__)
    return utterances.take(order), reorder_units(units, np.concatenate(counts), order)
