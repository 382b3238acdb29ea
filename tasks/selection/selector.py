"""Choosing a recorded half-phone for each half-phone of a sentence."""

import numpy as np

from jogak.storage.arrays import Integers
from jogak.tasks.indexing.context import Context
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.keys import half_phone_keys
from jogak.tasks.selection.boundaries import Coarticulation
from jogak.tasks.selection.inventory import Inventory
from jogak.tasks.selection.lattice import best_path, gather_candidates
from jogak.tasks.selection.matches import boundary_levels, find_matches
from jogak.tasks.selection.targets import Targets
from jogak.tasks.selection.weights import Weights
from jogak.tasks.text.phones import PAUSE_ID


class Lattice:
    """One sentence's candidates, which can be searched again without its bad joins."""

    def __init__(
        self,
        context: Context,
        targets: Targets,
        coarticulation: Coarticulation,
        database: UnitDatabase,
        inventory: Inventory,
        weights: Weights,
    ) -> None:
        units, index = database.units, database.index
        matches = find_matches(
            targets.phone,
            boundary_levels(context, coarticulation),
            coarticulation.formant_difference,
            units.phone,
            index.suffix,
            inventory.usable,
        )
        keys = np.array([half_phone_keys(context.columns, half) for half in (0, 1)])
        self._candidates = gather_candidates(
            targets, keys, matches, units, index, inventory, weights
        )
        # Even steps begin at a boundary between phones, and odd steps in the middle of one.
        voiced = targets.voiced[:, 0:3:2]
        scales = weights.join_voiceless + (1 - weights.join_voiceless) * voiced
        fees = np.full_like(scales, weights.join)
        fees[:, 0] += weights.join_at_boundary
        fees[1:, 0] += weights.join_strength * coarticulation.strength[:-1]
        pauses = targets.phone == PAUSE_ID
        scales[pauses, 1] = fees[pauses, 1] = 0
        self._join_costs = scales.ravel(), fees.ravel()
        self._refused = np.full((fees.size, 2), -1)
        self._setting = targets, units, inventory, weights

    def search(self) -> Integers:
        """The half-phone for each step, -1 for the outer halves of the first and last pause."""
        return best_path(*self._candidates, *self._join_costs, self._refused, *self._setting)

    def refuse(self, path: Integers, steps: Integers) -> None:
        """Keep later searches from making the joins that `path` makes into these steps."""
        self._refused[steps] = np.column_stack([path[steps - 1], path[steps]])
