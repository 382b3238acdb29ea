"""The index over the unit table: a suffix array of its phones, and its half-phones by context."""

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import Integers, from_column, to_column
from jogak.storage.voice.schemas import CONTEXT_COLUMNS, INDEX
from jogak.tasks.indexing.ambiguity import measure_ambiguity
from jogak.tasks.indexing.keys import LONGEST_MATCH, half_phone_keys

VERSION = 2


def build_index(units: pa.Table) -> pa.Table:
    context = {name: from_column(units[name]) for name in CONTEXT_COLUMNS}
    columns = [suffix_array(context["phone"])]
    for half in (0, 1):
        keys = half_phone_keys(context, half)
        order = np.argsort(keys, kind="stable")
        columns += [keys[order], order.astype(np.int32)]
    return pa.Table.from_arrays(
        [*map(to_column, columns), to_column(measure_ambiguity(units))], schema=INDEX
    )


def suffix_array(phones: Integers) -> Integers:
    """Positions sorted by the LONGEST_MATCH phones that start there, by prefix doubling."""
    ranks, length = phones.astype(np.int64) + 1, 1
    while length < LONGEST_MATCH:
        following = np.zeros_like(ranks)
        following[:-length] = ranks[length:]
        ranks = np.unique(ranks * (ranks.max() + 1) + following, return_inverse=True)[1] + 1
        length *= 2
    return np.argsort(ranks, kind="stable").astype(np.int32)
