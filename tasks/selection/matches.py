"""The longest match of the paper on non-uniform units (section 2.4).

The whole phone string is looked up in the suffix array. What the corpus lacks is split at its
weakest boundaries, level by level, until every part is found.
"""

from enum import IntEnum

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.tasks.indexing.context import Boundary, Context, Role
from jogak.tasks.indexing.keys import LONGEST_MATCH
from jogak.tasks.kernels.compiling import inner, kernel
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
    return np.asarray(np.minimum(levels, _PROSODIC_LEVELS[context["boundary_after"]]))


@kernel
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
    cuts = np.zeros(len(wanted), np.bool_)
    count = first = 0
    cuts[-1] = True
    while first < len(wanted):
        stop = first + 1
        while not cuts[stop - 1]:
            stop += 1
        part = wanted[first:stop]
        low = high = 0
        if len(part) <= LONGEST_MATCH:
            low, high = find_range(part, phones, suffix)
            # A lone pause is found in other ways, and every utterance has two that are unusable.
            is_pause = len(part) == 1 and part[0] == 0
            while low < high and not is_pause and not _is_usable(usable, suffix[low], part):
                low += 1
        if low < high or len(part) == 1:
            matches[count, 0], matches[count, 1] = first, stop
            matches[count, 2], matches[count, 3] = low, high
            count, first = count + 1, stop
            continue
        weakest, widest = _VOICED, first
        for place in range(first, stop - 1):
            weakest = min(weakest, levels[place])
            widest = place if formant_difference[place] > formant_difference[widest] else widest
        for place in range(first, stop - 1):
            cuts[place] = levels[place] == weakest and (weakest != _VOICED or place == widest)
    return matches[:count]


@kernel
def usable_matches(usable: Flags, starts: Integers, part: Integers) -> Flags:
    """Whether `part` may be spoken from each of these units on."""
    found = np.empty(len(starts), np.bool_)
    for number, unit in enumerate(starts):
        found[number] = _is_usable(usable, unit, part)
    return found


@inner
def _is_usable(usable: Flags, unit: int, part: Integers) -> bool:
    """A pause at the edge of a match gives only its inner half."""
    several = len(part) > 1
    first = 2 * unit + (several and part[0] == 0)
    stop = 2 * (unit + len(part)) - (several and part[-1] == 0)
    whole = stop <= len(usable)
    for half in range(first, stop if whole else first):
        whole &= usable[half]
    return bool(whole)


@inner
def find_range(part: Integers, phones: Integers, suffix: Integers) -> tuple[int, int]:
    """The range of suffixes that begin with `part`, by a binary search for each end."""
    first = low = 0
    for past_equal in range(2):
        first, high = low, len(suffix)
        while low < high:
            probe = (low + high) // 2
            order = 0
            for offset in range(len(part)):
                place = suffix[probe] + offset
                order = (np.int64(phones[place]) if place < len(phones) else -1) - part[offset]
                if order:
                    break
            low, high = (probe + 1, high) if order < past_equal else (low, probe)
    return first, low
