"""The index over the units: a suffix array of their phones, and their half-phones by context.

All of it is sorted by phone first, so each range of phones can be made and stored by itself. It is
made from the shards' outlines, which hold a few bytes a unit.
"""

from collections.abc import Iterable, Sequence

import numpy as np
import pyarrow as pa
from numpy.lib.stride_tricks import sliding_window_view

from jogak.storage.arrays import Arrays, Integers, from_column, to_column
from jogak.storage.voice.schemas import CONTEXT_COLUMNS, INDEX
from jogak.tasks.indexing.keys import LONGEST_MATCH, half_phone_keys
from jogak.tasks.indexing.statistics import measure_ambiguity

VERSION = 3
SHARD_UNITS = 100_000  # the least in a range of phones, but for the last
_MOST_SHARDS = 16  # making each searches every outline


def outline(units: pa.Table, statistics: Arrays) -> Arrays:
    """What the index and the phone string need of one shard."""
    context = {name: from_column(units[name]) for name in CONTEXT_COLUMNS}
    spoken = from_column(units["duration"])[context["phone"] > 0]
    return {
        "phone": context["phone"],
        "neighbours": np.column_stack([context["previous_phone"], context["next_phone"]]),
        "keys": np.column_stack([half_phone_keys(context, half) for half in (0, 1)]),
        "ambiguity": np.rint(100 * measure_ambiguity(units, statistics)).astype(np.uint16),
        "flaws": from_column(units["flaws"]),
        "seconds": spoken.sum(dtype=np.float64, keepdims=True),
    }


def join_outlines(shards: Iterable[Arrays]) -> Arrays:
    parts = list(shards)
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def phone_ranges(counts: Sequence[int]) -> list[range]:
    """The phones of each of the index's shards, from how many units each phone has."""
    ranges, first, size = [], 0, 0
    enough = max(SHARD_UNITS, sum(counts) / _MOST_SHARDS)
    for phone, count in enumerate(counts):
        size += count
        if size >= enough or (size and phone == len(counts) - 1):
            ranges.append(range(first, phone + 1))
            first, size = phone + 1, 0
    return ranges


def index_shard(units: Arrays, phones: range) -> pa.Table:
    """The rows of the index for these phones, from the joined outlines."""
    phone = units["phone"]
    rows = np.flatnonzero((phone >= phones.start) & (phone < phones.stop)).astype(np.int32)
    columns = [sort_suffixes(phone, rows)]
    for half in (0, 1):
        keys = units["keys"][rows, half]
        order = np.lexsort((keys, units["neighbours"][rows, half], phone[rows]))
        columns += [keys[order], rows[order]]
    return pa.Table.from_arrays(list(map(to_column, columns)), schema=INDEX)


def sort_suffixes(phones: Integers, starts: Integers) -> Integers:
    """These places in the string, sorted by the LONGEST_MATCH phones that start at each."""
    padded = np.pad(phones.astype(np.uint8) + 1, (0, LONGEST_MATCH))
    suffixes = sliding_window_view(padded, LONGEST_MATCH)[starts].view(f"S{LONGEST_MATCH}")
    return starts[np.argsort(suffixes.ravel(), kind="stable")]
