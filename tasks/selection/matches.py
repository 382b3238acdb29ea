"""The longest match of the paper on non-uniform units (section 2.4).

The whole phone string is looked up in the suffix array. What the corpus lacks is split at its
weakest boundaries, level by level, until every part is found.
"""

from enum import IntEnum

import numba
import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.tasks.indexing.context import Boundary, Context, Role
from jogak.tasks.indexing.keys import LONGEST_MATCH
from jogak.tasks.selection.boundaries import Coarticulation


class Level(IntEnum):
    """The paper's table 8, weakest coarticulation first."""

    PAUSE = 1
    INTONATIONAL_PHRASE = 2
    ACCENTUAL_PHRASE = 3
    WORD = 4
    VOICELESS_CONSONANT = 5
    DEVOICED_VOWEL = 6
    VOICED = 7


_PROSODIC_LEVELS = np.full(len(Boundary), Level.VOICED)
_PROSODIC_LEVELS[Boundary.WORD :] = range(Level.WORD, 0, -1)
_VOICED = int(Level.VOICED)


def boundary_levels(context: Context, coarticulation: Coarticulation) -> Integers:
    """The `Level` after each phone."""
    voiceless = coarticulation.voicing < 0.5
    vowel = context["role"] == Role.NUCLEUS
    levels = np.full(len(context), _VOICED)
    devoiced = voiceless & vowel
    levels[devoiced | np.append(devoiced[1:], False)] = Level.DEVOICED_VOWEL
    levels[:-1][(voiceless & ~vowel)[1:]] = Level.VOICELESS_CONSONANT
    return np.minimum(levels, _PROSODIC_LEVELS[context["boundary_after"]])


@numba.njit(cache=True, nogil=True)
def find_matches(
    wanted: Integers,
    levels: Integers,
    formant_difference: Floats,
    phones: Integers,
    suffix: Integers,
    usable: Flags,
) -> Integers:
    """Rows of (first phone, stop, first suffix, stop) that cover `wanted` in order.

    A single phone that has no usable unit gets an empty range of suffixes.
    """
    matches = np.empty((len(wanted), 4), np.int64)
    count = 0
    pending = [(0, len(wanted))]
    while pending:
        first, stop = pending.pop()
        low = high = 0
        if stop - first <= LONGEST_MATCH:
            low = _bound(wanted[first:stop], phones, suffix, 0)
            high = _bound(wanted[first:stop], phones, suffix, 1)
            while low < high and not is_usable(usable, suffix[low], wanted[first:stop]):
                low += 1
        if low < high or stop - first == 1:
            matches[count, 0], matches[count, 1] = first, stop
            matches[count, 2], matches[count, 3] = low, high
            count += 1
            continue
        weakest = levels[first : stop - 1].min()
        widest = first + np.argmax(formant_difference[first : stop - 1])
        end = stop
        for place in range(stop - 2, first - 1, -1):
            if levels[place] == weakest and (weakest != _VOICED or place == widest):
                pending.append((place + 1, end))
                end = place + 1
        pending.append((first, end))
    return matches[:count]


@numba.njit(cache=True, nogil=True)
def is_usable(usable: Flags, unit: int, wanted: Integers) -> bool:
    """Whether the run from `unit` on may be spoken. A pause at its edge needs only the inner half."""
    first = 2 * unit + (wanted[0] == 0 and len(wanted) > 1)
    stop = 2 * (unit + len(wanted)) - (wanted[-1] == 0 and len(wanted) > 1)
    return stop <= len(usable) and bool(usable[first:stop].all())


@numba.njit(cache=True, nogil=True)
def _bound(pattern: Integers, phones: Integers, suffix: Integers, past_equal: int) -> int:
    low, high = 0, len(suffix)
    while low < high:
        probe = (low + high) // 2
        order = 0
        for offset in range(len(pattern)):
            place = suffix[probe] + offset
            order = (np.int64(phones[place]) if place < len(phones) else -1) - pattern[offset]
            if order:
                break
        if order < past_equal:
            low = probe + 1
        else:
            high = probe
    return low
