"""Seeded inputs for the kernels. Each test states in plain NumPy what one of them computes.

Only this file knows how kernels reach a voice's units. The statements read plain columns.
"""

from functools import cached_property
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from jogak.tasks.indexing.context import NO_PHONE
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.unit_table import Units
from jogak.tasks.joining.grains import lay_grains
from jogak.tasks.joining.intonation import Speaker, correct_intonation
from jogak.tasks.joining.join_points import JoinSearch
from jogak.tasks.joining.pieces import find_pieces
from jogak.tasks.joining.schedule import Delivery, schedule_grains
from jogak.tasks.joining.tape import record_tape
from jogak.tasks.joining.timeline import place_grains
from jogak.tasks.joining.treatment import DEFAULT_TREATMENT
from jogak.tasks.prosody.model import ProsodyModel
from jogak.tasks.selection.boundaries import BoundaryModel
from jogak.tasks.selection.inventory import take_inventory
from jogak.tasks.selection.join_cost import JoinModel
from jogak.tasks.selection.matches import boundary_levels, find_matches
from jogak.tasks.selection.selector import Lattice
from jogak.tasks.selection.targets import TargetModel
from jogak.tasks.selection.weights import DEFAULT_WEIGHTS
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.planning import plan_sentence, read_spans
from jogak.tasks.text.spans import Span

VOICES = Path(__file__).parents[1] / "voices"
SEEDS = range(6)


def off_grid(snapshot):
    """Its units, with their times moved off the frames, where rounding could go either way."""
    database = UnitDatabase(snapshot)
    read = database.units._read

    def moved(shard):
        units = read(shard)
        times = np.array([units.start, units.middle, units.end]) * (1 - np.pi / 10_000) + 1e-5
        return units._replace(start=times[0], middle=times[1], end=times[2])

    database.units._read = moved
    return database


def plain_columns(database):
    shards = [database.units[number] for number in range(len(database.units))]
    units = {name: np.concatenate([getattr(s, name) for s in shards]) for name in Units._fields}
    units["utterance"] = np.cumsum(units["previous_phone"] == NO_PHONE) - 1
    return SimpleNamespace(**units, ambiguity=database.index.ambiguity / 100)


class Sentence:
    """Recorded words and random syllables, with random bans, weights and tones, at every stage."""

    def __init__(self, engine, seed):
        self.seed = seed
        self._chance = chance = np.random.default_rng(seed)
        self._database = database = off_grid(engine.snapshot)  # with no shard open yet
        self.model = engine.snapshot.model
        self.phones, self.rate, self.recordings = (
            database.phones,
            engine.sample_rate,
            engine.recordings,
        )
        self.median_pitch = engine.snapshot.manifest.pitch["median"]
        self.units = plain_columns(off_grid(engine.snapshot))
        self.suffix = database.index.suffix
        self.inventory = take_inventory(database, chance.random(len(self.suffix)) < 0.01 * seed)
        self.weights = self._varied(DEFAULT_WEIGHTS)
        self.treatment = self._varied(DEFAULT_TREATMENT)._replace(pitch_synchronous=seed % 3 > 0)

        recorded = " ".join(engine.recordings.column("text")).split()
        words = [*chance.choice(recorded, 5), *map(chr, chance.integers(0xAC00, 0xD7A4, 5))]
        spans = [Span(" ".join(chance.permutation(words)) + chance.choice([".", "?"]))]
        language = engine.language
        prosody = ProsodyModel(self.model("prosody"), language)
        plan = plan_sentence(spans, read_spans(spans, language), language, prosody)
        self.context, self.prosody = plan.context, plan.prosody
        self.context["tone"][:] = chance.random(len(self.context)) < 0.2
        model = TargetModel(self.model("targets"), self.model("statistics"), database)
        self.targets = model.predict(self.context, self.prosody, self.weights)
        boundaries = BoundaryModel(self.model("boundaries"), self.phones)
        self.coarticulation = boundaries.predict(self.targets.phone)
        self.levels = boundary_levels(self.context, self.coarticulation)
        low, high = np.array([[0.5, -6, -6, 0], [2, 6, 6, 0.5]])[..., None]
        self.delivery = Delivery(*chance.uniform(low, high, (4, len(self.context))))

    def _varied(self, settings):
        """No two alike, so that one cannot be mistaken for another."""
        numbers = {
            name: value for name, value in settings._asdict().items() if type(value) is float
        }
        return settings._replace(
            **{n: v * self._chance.uniform(0.7, 1) for n, v in numbers.items()}
        )

    @cached_property
    def matches(self):
        apart, usable = self.coarticulation.formant_difference, self.inventory.usable
        phones = self.units.phone
        return find_matches(self.targets.phone, self.levels, apart, phones, self.suffix, usable)

    def lattice(self, weights):
        """Its search, and what that is given: each step's halves, costs and join prices."""
        made = Lattice(
            self.context,
            self.targets,
            self.coarticulation,
            self._database,
            self.inventory,
            JoinModel(None, self._database),
            weights,
        )
        found = made._candidates
        return SimpleNamespace(
            search=made.search,
            refuse=made.refuse,
            halves=[row[:n].copy() for row, n in zip(found.halves, found.counts, strict=True)],
            costs=[row[:n].copy() for row, n in zip(found.costs, found.counts, strict=True)],
            prices=made._prices,
        )

    @cached_property
    def path(self):
        """On odd seeds the cheapest, and on even ones with any candidate here and there."""
        lattice = self.lattice(self.weights)
        path, chance = lattice.search(), np.random.default_rng(self.seed)
        for step in range(1, len(path) - 1):
            if self.seed % 2 == 0 and chance.random() < 0.3:
                path[step] = chance.choice(lattice.halves[step])
        return path

    @cached_property
    def pieces(self):
        return find_pieces(self.path, self.path < -1, self._database.units.table)

    @cached_property
    def tape(self):
        return record_tape(self.pieces, self.recordings, self.rate)

    @cached_property
    def joins(self):
        units, t = self._database.units.table, self.treatment
        search = JoinSearch(self.phones)
        return search.find(self.path, self.pieces, self.tape, units, reach=t.reach, drift=t.drift)

    @cached_property
    def grains(self):
        return lay_grains(self.tape, self.pieces, self.joins, self.rate, self.treatment)

    @cached_property
    def places(self):
        return place_grains(self.grains, self.pieces, self.rate)

    @cached_property
    def steady(self):
        return np.arange(len(self.phones)) % 3 > 0

    @cached_property
    def intonation(self):
        speaker = Speaker(self.rate, self.median_pitch, self.steady)
        chosen = self.pieces, self.targets
        return correct_intonation(self.grains, self.places, *chosen, speaker, self.treatment)

    @cached_property
    def schedule(self):
        asked = self.targets.phone, self.intonation, self.delivery
        return schedule_grains(self.grains, self.places, self.pieces, *asked, self.rate)


@pytest.fixture(scope="session", params=SEEDS)
def sentence(request):
    """Half of them by a voice of one shard, and half by one of two."""
    voice = "format-1" if request.param < len(SEEDS) / 2 else "format-2"
    return Sentence(Engine.open(str(VOICES / voice)), request.param)
