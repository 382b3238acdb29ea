"""Finding the recordings that may say a clause, even with other pauses or pronunciations."""

import numpy as np

from jogak.storage.arrays import Integers
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.selection.matches import find_range

_TRIED = 6  # places for each clause
_SLACK = 6  # phones by which a recording may run ahead or behind
_ALIKE = 0.6  # of a clause's pairs of phones


@kernel
def find_lookalikes(wanted: Integers, phones: Integers, suffix: Integers) -> Integers:
    """Units that lie in stretches much like the clauses of `wanted`, which pauses enclose.

    They are the places of each clause's longest exact match, if the rest is alike too.
    """
    found, count, first = np.empty(_TRIED * len(wanted), np.int64), 0, 0
    for last in range(1, len(wanted)):
        if wanted[last]:
            continue
        length = start = low = high = 0
        for place in range(first, last):
            while place + length <= last and length < 32:
                begin, end = find_range(wanted[place : place + length + 1], phones, suffix)
                if begin == end:
                    break
                length, start, low, high = length + 1, place, begin, end
        for row in range(low, min(high, low + _TRIED)):
            if _is_alike(wanted[first : last + 1], phones, suffix[row] - (start - first)):
                found[count], count = suffix[row] + length // 2, count + 1
        first = last
    return found[:count]


@inner
def _is_alike(clause: Integers, phones: Integers, start: int) -> bool:
    shared = 0
    for place in range(len(clause) - 1):
        is_near = False
        low, high = start + place - _SLACK, start + place + _SLACK
        for unit in range(max(low, 0), min(high, len(phones) - 1)):
            is_near |= (phones[unit] == clause[place]) & (phones[unit + 1] == clause[place + 1])
        shared += is_near
    return shared >= _ALIKE * (len(clause) - 1)
