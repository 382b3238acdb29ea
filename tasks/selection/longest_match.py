"""Selection exactly as in the paper on non-uniform units (section 2.5): whole matches only.

The target cost compares the phonetic features of the phones on either side of a match. The join
cost is the aperture at the cut and the formant difference over the 30 ms on each side of it.
"""

import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.tasks.indexing.context import NO_PHONE
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.selection.inventory import Inventory
from jogak.tasks.selection.matches import find_matches, usable_matches
from jogak.tasks.text.phones import PAUSE_ID, Phone

_MOST_TRIED = 400
_MOST_KEPT = 60
FORMANT_SCALE = np.array([300.0, 600.0, 1200.0])  # Hz that cost 1 in each formant
_APERTURE_COST = 0.25
_APERTURES = {"pause": 0, "stop": 0, "fricative": 1, "affricate": 1, "nasal": 2, "liquid": 3}


def aperture(phone: Phone) -> int:
    """The paper's table 9: from 0 for stops to 6 for open vowels."""
    return 4 + round(2 * phone.quality[0]) if phone.quality else _APERTURES.get(phone.manner, 4)


def select_longest_matches(
    wanted: Integers,
    levels: Integers,
    formant_difference: Floats,
    database: UnitDatabase,
    inventory: Inventory,
) -> Integers:
    """The half-phone for each half of `wanted`, -1 for the outer halves of its end pauses."""
    whole = inventory.usable.reshape(-1, 2).all(axis=1)
    recorded = np.bincount(database.string[whole], minlength=len(database.phones)) > 0
    recorded[PAUSE_ID] = True
    ranked = inventory.nearest[0, wanted]
    wanted = ranked[np.arange(len(wanted)), recorded[ranked].argmax(axis=1)].astype(np.uint8)
    apertures = np.zeros(256)
    apertures[: len(database.phones)] = [aperture(phone) for phone in database.phones]

    path = np.full(2 * len(wanted), -1)
    pauses = np.flatnonzero(wanted == PAUSE_ID)
    # Silence is cut wherever it falls, so each phrase between two pauses is searched alone.
    for opening, closing in zip(pauses[:-1], pauses[1:] + 1, strict=True):
        phrase = slice(opening, closing)
        matches = find_matches(
            wanted[phrase],
            levels[phrase],
            formant_difference[phrase],
            database.string,
            database.index.suffix,
            inventory.usable,
        )
        columns = [_occurrences(match, wanted[phrase], database, inventory) for match in matches]
        lengths = matches[:, 1] - matches[:, 0]
        chosen = _viterbi(columns, lengths, apertures, database)
        runs = [np.arange(2 * u, 2 * (u + n)) for u, n in zip(chosen, lengths, strict=True)]
        path[2 * opening + 1 : 2 * closing - 1] = np.concatenate(runs)[1:-1]
    return path


def _occurrences(
    match: Integers, wanted: Integers, database: UnitDatabase, inventory: Inventory
) -> tuple[Integers, Floats]:
    """The first units of the match's best occurrences, and their target costs."""
    units = database.units
    first, stop, low, high = match
    if stop - first == 1 and wanted[first] == PAUSE_ID:
        inner_half = inventory.usable[int(first == 0) :: 2]
        starts = np.flatnonzero((database.string == PAUSE_ID) & inner_half)[:_MOST_TRIED]
    else:
        tried = database.index.suffix[low : high : -((low - high) // _MOST_TRIED)].astype(np.int64)
        starts = tried[usable_matches(inventory.usable, tried, wanted[first:stop])]
    costs = units.take("penalty", starts).astype(np.float64)
    sides = (
        (0, first - 1, units.take("previous_phone", starts)),
        (1, stop, units.take("next_phone", starts + (stop - first - 1))),
    )
    for side, place, found in sides:
        if 0 <= place < len(wanted):
            neighbours = np.where(found == NO_PHONE, PAUSE_ID, found)
            costs += inventory.neighbour_distances[side, wanted[place], neighbours]
    best = np.argsort(costs, kind="stable")[:_MOST_KEPT]
    return starts[best], costs[best]


def _viterbi(
    columns: list[tuple[Integers, Floats]],
    lengths: Integers,
    apertures: Floats,
    database: UnitDatabase,
) -> list[int]:
    units = database.units
    totals, sources = columns[0][1], []
    for (earlier, _), length, (later, costs) in zip(columns, lengths, columns[1:], strict=False):
        last, phone = earlier + length - 1, database.string
        apart = units.take("end_formants", last)[:, None] - units.take("start_formants", later)
        after, before = units.take("next_phone", last), units.take("previous_phone", later)
        opening = np.abs(apertures[after][:, None] - apertures[phone[later]])
        opening += np.abs(apertures[phone[last]][:, None] - apertures[before])
        joins = (np.abs(apart) / FORMANT_SCALE).sum(axis=2) + _APERTURE_COST * opening
        joins *= last[:, None] + 1 != later
        paths = totals[:, None] + joins
        sources.append(paths.argmin(axis=0))
        totals = paths.min(axis=0) + costs
    states = [int(totals.argmin())]
    for came_from in reversed(sources):
        states.append(int(came_from[states[-1]]))
    return [int(column[0][state]) for column, state in zip(columns, states[::-1], strict=True)]
