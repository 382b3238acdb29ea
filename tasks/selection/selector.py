"""Choosing a recorded half-phone for each half-phone of a sentence."""

import numpy as np

from jogak.storage.arrays import Integers
from jogak.storage.voice.schemas import UNIT_CEPSTRA
from jogak.tasks.indexing.context import Context
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.keys import half_phone_keys
from jogak.tasks.selection.boundaries import Coarticulation
from jogak.tasks.selection.candidates import Candidates, fill_pools, gather_candidates
from jogak.tasks.selection.inventory import Inventory
from jogak.tasks.selection.join_cost import JoinModel
from jogak.tasks.selection.lattice import best_path
from jogak.tasks.selection.matches import boundary_levels, find_matches
from jogak.tasks.selection.target_cost import Problem
from jogak.tasks.selection.targets import Targets
from jogak.tasks.selection.weights import Weights


class Lattice:
    """One sentence's candidates, which can be searched again without its bad joins."""

    def __init__(
        self,
        context: Context,
        targets: Targets,
        coarticulation: Coarticulation,
        database: UnitDatabase,
        inventory: Inventory,
        joins: JoinModel,
        weights: Weights,
    ) -> None:
        index = database.index
        levels, apart = boundary_levels(context, coarticulation), coarticulation.formant_difference
        matches = find_matches(
            targets.phone, levels, apart, index.phone, index.suffix, inventory.usable
        )
        keys = np.array([half_phone_keys(context.columns, half) for half in (0, 1)])
        scales = np.full(UNIT_CEPSTRA, weights.spectrum, np.float32)
        scales[0] = weights.level
        scales = np.concatenate([scales / 4, scales / 2, scales / 4])
        self._problem = Problem(targets, database.units.table, index, inventory, weights, scales)
        steps = 2 * len(context)
        shape = steps, weights.candidates + weights.matches + weights.continuations
        self._candidates = Candidates(
            np.zeros(shape, np.int64), np.zeros(shape, np.float32), np.zeros(steps, np.int64)
        )
        pools = fill_pools(self._problem, keys, matches)
        database.units.open(np.append(pools.halves >> 1, pools.starts))
        gather_candidates(self._problem, pools, matches, self._candidates)
        if not self._candidates.counts[1:-1].all():
            raise database.damaged_index()

        self._prices = joins.prices(targets, coarticulation.strength, weights)
        self._refused = np.full((steps, 2), -1)

    def search(self) -> Integers:
        """The half-phone for each step, -1 for the outer halves of the first and last pause."""
        return best_path(self._problem, self._candidates, self._prices, self._refused)

    def refuse(self, path: Integers, steps: Integers) -> None:
        """Keep later searches from making the joins that `path` makes into these steps."""
        self._refused[steps] = np.column_stack([path[steps - 1], path[steps]])
