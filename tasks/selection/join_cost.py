"""What a join costs: a fee for its place, and how unlike a natural transition it would be.

As in Siri's hybrid system (Capes and others, 2017), the transition that is expected comes from the
voice's network, and each error is weighed by how much this speaker's transitions vary there. The
aperture and the formants are the join cost of the paper on non-uniform units.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Arrays, Floats, Integers
from jogak.storage.voice.schemas import TRACK_POINTS, UNIT_CEPSTRA
from jogak.tasks.indexing import transitions
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.statistics import checked
from jogak.tasks.indexing.unit_table import locate
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.kernels.lanes import load, store
from jogak.tasks.selection.longest_match import FORMANT_SCALE, aperture
from jogak.tasks.selection.target_cost import Problem
from jogak.tasks.selection.targets import Targets
from jogak.tasks.selection.weights import Weights

# An edge is one side of a join: the cepstra there, and then these. A slope is the half-phone's
# distance from its target, so that two differ by how far the change across the join is from the
# change that is expected.
_SLOPES, _PITCH_SLOPE, _FORMANTS, PITCH, VOICED, EDGE = 16, 26, 27, 30, 31, 32
_SAMPLED_UNITS = 4_000


class JoinPrices(NamedTuple):
    """One row for each step. Even steps begin between phones, and odd steps inside one."""

    fees: Floats
    scales: Floats  # on the whole mismatch
    weights: Floats  # on each part of an edge


class JoinModel:
    """A voice that was built without the spreads has them measured from its first units."""

    def __init__(self, statistics: Arrays | None, database: UnitDatabase) -> None:
        count = len(database.phones)
        if not statistics or "spreads" not in statistics:
            units = {name: c[:_SAMPLED_UNITS] for name, c in database.units[0]._asdict().items()}
            statistics = {"spreads": transitions.estimate(transitions.accumulate(units, count))}
        shape = count, transitions.PLACES, transitions.TRACKS
        spreads = checked(statistics, "spreads", shape, above=0)
        usual = np.log(spreads[1:]).mean(axis=(0, 1))
        usual[1:UNIT_CEPSTRA] = usual[1:UNIT_CEPSTRA].mean()
        self._steadiness = np.exp(usual) / spreads
        self._apertures = np.array([aperture(phone) for phone in database.phones])
        self._place_weights = lru_cache(maxsize=1)(self._weigh_places)

    def prices(self, targets: Targets, strength: Floats, weights: Weights) -> JoinPrices:
        """`strength` is that of the boundary after each phone."""
        return _price(targets, strength, self._apertures, self._place_weights(weights), weights)

    def _weigh_places(self, weights: Weights) -> Floats:
        """(phones, places, EDGE)"""
        steadiness = self._steadiness**weights.join_learning
        cepstra, pitch = steadiness[..., :UNIT_CEPSTRA], steadiness[..., UNIT_CEPSTRA]
        cepstra[..., 0] *= weights.join_level
        table = np.ones((*pitch.shape, EDGE), np.float32)
        table[..., :_SLOPES] = weights.join_spectrum * cepstra
        table[..., _SLOPES:_PITCH_SLOPE] = (
            weights.join_slope * cepstra[..., : _PITCH_SLOPE - _SLOPES]
        )
        table[..., _PITCH_SLOPE] = weights.join_pitch_slope * pitch
        table[..., _FORMANTS:PITCH] = weights.join_formants / FORMANT_SCALE
        table[..., PITCH] = weights.join_pitch * pitch
        return table


@kernel
def _price(
    targets: Targets, strength: Floats, apertures: Integers, table: Floats, weights: Weights
) -> JoinPrices:
    steps = 2 * len(targets.phone)
    fees, scales = np.zeros(steps, np.float32), np.zeros(steps, np.float32)
    parts = np.zeros((steps, EDGE), np.float32)
    for step in range(2, steps):
        row, inside = step // 2, step % 2
        phone, before = targets.phone[row], targets.phone[(step - 1) // 2]
        if phone or not inside:  # the middle of a pause is free
            voiced = targets.voiced[row, 2 * inside]
            scales[step] = weights.join_voiceless + (1 - weights.join_voiceless) * voiced
            fee = weights.join + weights.join_aperture * min(apertures[phone], apertures[before])
            between = weights.join_at_boundary + weights.join_strength * strength[row - 1]
            between += weights.join_in_syllable * (targets.boundary_after[row - 1] == 0)
            fees[step] = fee + (1 - inside) * between
            for part in range(EDGE):
                parts[step, part] = (
                    table[phone, inside, part] + table[before, 2 - inside, part]
                ) / 2
            for part in range(_FORMANTS, PITCH):  # they are measured only at the ends of phones
                parts[step, part] *= (1 - inside) * voiced
    return JoinPrices(fees, scales, parts)


@inner
def read_edge(
    problem: Problem, half: int, step: int, is_start: int, weights: Floats, edge: Floats
) -> None:
    """The start or the end of the half-phone that is spoken at a step, times the weights."""
    (units, unit), targets, side = locate(problem.units, half >> 1), problem.targets, step & 1
    point, mean = 2 * (side + 1 - is_start), 2 * side + 1
    own, aimed = int(unit) * TRACK_POINTS, (step >> 1) * TRACK_POINTS
    store(edge, 0, load(weights, 0) * load(units.cepstra, (own + point) * UNIT_CEPSTRA))
    apart = load(units.cepstra, (own + mean) * UNIT_CEPSTRA)
    apart = apart - load(targets.cepstra, (aimed + mean) * UNIT_CEPSTRA)
    store(edge, _SLOPES, load(weights, _SLOPES) * apart)
    off_pitch = units.pitch[unit, mean] - targets.pitch[step >> 1, mean]
    edge[_PITCH_SLOPE] = weights[_PITCH_SLOPE] * off_pitch
    for n in range(PITCH - _FORMANTS):
        hertz = units.start_formants[unit, n] if is_start else units.end_formants[unit, n]
        edge[_FORMANTS + n] = weights[_FORMANTS + n] * hertz
    edge[PITCH], edge[VOICED] = weights[PITCH] * units.pitch[unit, point], units.voiced[unit, point]
