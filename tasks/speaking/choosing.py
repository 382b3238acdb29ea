"""Choosing a sentence's half-phones from a voice, and cutting them out of their recordings."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Arrays, Flags, Integers
from jogak.storage.voice.bans import Ban
from jogak.storage.voice.manifest import damaged
from jogak.storage.voice.snapshots import Snapshot
from jogak.tasks.indexing.context import Context
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.recordings import Recordings
from jogak.tasks.joining.join_points import Joins, JoinSearch
from jogak.tasks.joining.pieces import Pieces, find_pieces
from jogak.tasks.joining.tape import Tape, record_tape
from jogak.tasks.joining.treatment import Treatment
from jogak.tasks.selection.bans import banned_units
from jogak.tasks.selection.boundaries import BoundaryModel
from jogak.tasks.selection.inventory import Inventory, take_inventory
from jogak.tasks.selection.join_cost import JoinModel
from jogak.tasks.selection.longest_match import select_longest_matches
from jogak.tasks.selection.matches import boundary_levels
from jogak.tasks.selection.selector import Lattice
from jogak.tasks.selection.targets import Targets
from jogak.tasks.selection.weights import Weights
from jogak.tasks.speaking.request import Selection


class Choice(NamedTuple):
    path: Integers  # the half-phone for each step
    pieces: Pieces
    tape: Tape
    joins: Joins


class Chooser:
    def __init__(
        self,
        snapshot: Snapshot,
        database: UnitDatabase,
        recordings: Recordings,
        statistics: Arrays | None,
        bans: Sequence[Ban],
    ) -> None:
        self._snapshot, self._database, self._recordings = snapshot, database, recordings
        self._statistics = statistics
        if bans:  # at once, since they may leave nothing to speak with
            self.inventory = take_inventory(database, banned_units(bans, database, recordings))
        self._boundaries = BoundaryModel(snapshot.model("boundaries"), database.phones)
        self._join_search = JoinSearch(database.phones)

    @cached_property
    def inventory(self) -> Inventory:
        return take_inventory(self._database)

    @cached_property
    def _join_model(self) -> JoinModel:
        return JoinModel(self._statistics, self._database)

    def has(self, phone: int) -> bool:
        counts = self.inventory.counts
        return phone < counts.shape[1] and bool(counts[:, phone].all())

    def choose(
        self,
        context: Context,
        targets: Targets,
        recalled: Integers,
        selection: Selection,
        weights: Weights,
        treatment: Treatment,
    ) -> Choice:
        """`recalled` has the half-phone of each step that is settled, and -1 for the others."""
        database, inventory, kept = self._database, self.inventory, recalled >= 0
        if kept[1:-1].all():
            return self.cut(recalled, kept, treatment)
        coarticulation = self._boundaries.predict(targets.phone)
        if selection == "longest-match":
            levels = boundary_levels(context, coarticulation)
            apart = coarticulation.formant_difference
            path = select_longest_matches(targets.phone, levels, apart, database, inventory)
            return self.cut(path, kept, treatment)
        lattice = Lattice(
            context, targets, coarticulation, database, inventory, self._join_model, weights
        )
        first = self.cut(np.where(kept, recalled, lattice.search()), kept, treatment)
        bad = first.joins.distance > weights.bad_join
        if not (treatment.reach and bad.any()):
            return first
        lattice.refuse(first.path, first.pieces.first_step[first.joins.piece[bad]])
        second = self.cut(np.where(kept, recalled, lattice.search()), kept, treatment)
        return min(
            first, second, key=lambda one: (one.joins.distance - weights.bad_join).clip(0).sum()
        )

    def cut(self, path: Integers, kept: Flags, treatment: Treatment) -> Choice:
        units, rate = self._database.units.table, self._snapshot.manifest.sample_rate
        pieces = find_pieces(path, kept, units)
        try:
            tape = record_tape(pieces, self._recordings, rate)
        except IndexError as error:
            raise damaged(self._snapshot.voice, str(error)) from error
        joins = self._join_search.find(
            path, pieces, tape, units, reach=treatment.reach, drift=treatment.drift
        )
        return Choice(path, pieces, tape, joins)
