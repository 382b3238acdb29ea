"""The chosen half-phones as pieces: unbroken stretches of recordings."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.tasks.indexing.unit_table import UnitTable, locate, shard_of
from jogak.tasks.indexing.units import PAUSE_EDGE
from jogak.tasks.kernels.compiling import kernel
from jogak.tasks.text.phones import PAUSE_ID


class Pieces(NamedTuple):
    """One row a piece. Times are seconds in its recording, at the labels."""

    first_step: Integers
    last_step: Integers
    utterance: Integers
    start: Floats
    end: Floats
    joined: Flags  # whether it runs straight on from the piece before, with no pause between
    kept: Flags  # whether it is a whole recorded clause, which nothing corrects
    step_seconds: Floats  # (steps): how long each half-phone lasts there


@kernel
def find_pieces(path: Integers, kept: Flags, table: UnitTable) -> Pieces:
    """`path` is the half-phone for each step, of which the first and last are unused.

    A pause gives only the edges that touch speech, unless it lies within steps that are `kept`.
    """
    steps = len(path)
    first, last = np.empty(steps, np.int64), np.empty(steps, np.int64)
    utterance, joined = np.empty(steps, np.int64), np.empty(steps, np.bool_)
    starts, ends, seconds = np.empty(steps), np.empty(steps), np.empty(steps)
    whole = np.empty(steps, np.bool_)
    seconds[0] = seconds[-1] = count = 0
    for step in range(1, steps - 1):
        (units, unit), second = locate(table, path[step] // 2), path[step] % 2 == 1
        start = units.middle[unit] if second else units.start[unit]
        end = units.end[unit] if second else units.middle[unit]
        pause = units.phone[unit] == PAUSE_ID
        runs_on = path[step] == path[step - 1] + 1
        is_whole = kept[step] and kept[step ^ 1] and path[step | 1] == path[step & ~1] + 1
        if pause and second and not is_whole:
            start = max(units.start[unit] if step == 1 else start, end - PAUSE_EDGE)
        elif pause and not is_whole:
            end = min(units.end[unit] if step == steps - 2 else end, start + PAUSE_EDGE)
        opens_phrase = step == 1 or (pause and second and not is_whole)
        if opens_phrase or not runs_on:
            earlier = table.first_utterances[shard_of(table, path[step] // 2)]
            first[count], utterance[count] = step, earlier + units.utterance[unit]
            starts[count], joined[count], whole[count] = start, not opens_phrase, kept[step]
            count += 1
        last[count - 1], ends[count - 1], seconds[step] = step, end, end - start
    return Pieces(
        first_step=first[:count], last_step=last[:count], utterance=utterance[:count],
        start=starts[:count], end=ends[:count], joined=joined[:count], step_seconds=seconds,
        kept=whole[:count],
    )  # fmt: skip
