"""The tables that span every shard, made from a few bytes of each unit."""

from collections.abc import Iterable
from typing import Any

from jogak.storage.arrays import Arrays, add_up, unpack
from jogak.storage.cache import Entry, content_key
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.building.checking import read_table
from jogak.tasks.building.records import Build
from jogak.tasks.indexing import index, phone_string, statistics

_last_joined: dict[object, Arrays] = {}


def accumulate(shards: Iterable[StoredFile], build: Build) -> Arrays:
    size = len(build.language.phones)
    return add_up(statistics.accumulate(read_table(shard, build), size) for shard in shards)


def outline_entry(shard: StoredFile, model: StoredFile, build: Build) -> Entry:
    return build.entry("outlines", content_key(shard.sha256, model.sha256, index.VERSION))


def load_outline(shard: StoredFile, model: StoredFile, build: Build) -> Arrays:
    entry = outline_entry(shard, model, build)
    if not (outline := entry.read_arrays()):
        outline = index.outline(read_table(shard, build), unpack(read_table(model, build)))
        entry.write_arrays(outline)
    return outline


def _joined(shards: tuple[StoredFile, ...], model: StoredFile, build: Build) -> Arrays:
    """Every range of phones needs all the outlines, so a worker keeps the last that it joined."""
    key = build.run, shards, model
    if (units := _last_joined.get(key)) is None:
        _last_joined.clear()
        units = index.join_outlines(load_outline(shard, model, build) for shard in shards)
        _last_joined[key] = units
    return units


def store_string(
    shards: Iterable[StoredFile], model: StoredFile, build: Build
) -> tuple[dict[str, StoredFile], dict[str, Any], list[range]]:
    """The small tables, the voice's coverage, and the phones of each of the index's shards."""
    units = _joined(tuple(shards), model, build)
    phones = build.language.phones
    diphones = phone_string.count_diphones(units, len(phones))
    tables = {
        "phones": phones.to_arrow(),
        "phone_string": phone_string.string_table(units),
        "diphones": phone_string.diphone_table(diphones),
    }
    return (
        {name: snapshots.store(build.output, f"tables/{name}", t) for name, t in tables.items()},
        phone_string.measure_coverage(units, diphones, phones),
        index.phone_ranges(diphones[0].sum(axis=1).tolist()),
    )


def store_index(
    phones: range, shards: Iterable[StoredFile], model: StoredFile, build: Build
) -> StoredFile:
    units = _joined(tuple(shards), model, build)
    return snapshots.store(build.output, "tables/index", index.index_shard(units, phones))
