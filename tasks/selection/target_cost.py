"""How far a recorded half-phone is from a target."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.storage.voice.schemas import TRACK_POINTS, UNIT_CEPSTRA
from jogak.tasks.indexing.context import NO_PHONE, Boundary
from jogak.tasks.indexing.database import Index
from jogak.tasks.indexing.unit_table import UnitTable, locate
from jogak.tasks.kernels.compiling import inner
from jogak.tasks.kernels.lanes import WIDTH, every, load, prefetch, total
from jogak.tasks.selection.inventory import Inventory
from jogak.tasks.selection.targets import Targets
from jogak.tasks.selection.weights import Weights

REFUSED = 1e3
_WORD = Boundary.WORD.value
_SPAN = 3 * UNIT_CEPSTRA  # a half-phone's start, mean and end


class Problem(NamedTuple):
    targets: Targets
    units: UnitTable
    lookup: Index
    inventory: Inventory
    weights: Weights
    scales: Floats  # on each of a half-phone's squared cepstral errors


@inner
def target_costs(problem: Problem, step: int, halves: Integers, costs: Floats) -> None:
    """In short loops with no branches, so that the processor works on many units at once."""
    targets, inventory = problem.targets, problem.inventory
    row, side = step // 2, step % 2
    near = targets.next_phone[row] if side else targets.previous_phone[row]
    weights, near_costs = problem.weights, inventory.neighbour_distances[side, near]
    steepness = weights.vowel_context if targets.is_vocalic[row] else 0.0
    scale = weights.in_obstruent if targets.is_obstruent[row] else 1.0
    wanted = (row * TRACK_POINTS + 2 * side) * UNIT_CEPSTRA
    for number in range(len(halves)):
        units, unit = locate(problem.units, halves[number] >> 1)
        errors, own = every(0), (int(unit) * TRACK_POINTS + 2 * side) * UNIT_CEPSTRA
        for place in range(0, _SPAN, WIDTH):
            apart = load(units.cepstra, own + place) - load(targets.cepstra, wanted + place)
            errors = errors + load(problem.scales, place) * apart * apart
        touched = units.next_phone[unit] if side else units.previous_phone[unit]
        unlike = near_costs[0 if touched == NO_PHONE else touched]
        costs[number] = scale * total(errors) + unlike * (weights.near_context + steepness * unlike)
    if targets.phone[row]:
        _add_prosody_costs(problem, row, side, halves, costs)
        _add_context_costs(problem, row, side, halves, costs)
        _add_phrasing_costs(problem, row, side, halves, costs)
    for number in range(len(halves)):
        costs[number] = costs[number] if inventory.usable[halves[number]] else REFUSED


@inner
def send_for(problem: Problem, halves: Integers) -> None:
    """Have the processor fetch what `target_costs` will read, while it works on others."""
    for half in halves:
        units, row = locate(problem.units, half >> 1)
        unit = int(row)
        point = unit * TRACK_POINTS + 2 * (half & 1)
        for place in (0, WIDTH, 2 * WIDTH, _SPAN - 1):
            prefetch(units.cepstra, point * UNIT_CEPSTRA + place)
        prefetch(units.pitch, point + 1)
        prefetch(units.voiced, point + 1)
        prefetch(units.middle, unit)
        prefetch(units.end if half & 1 else units.start, unit)
        prefetch(units.roughness, 2 * unit + (half & 1))


@inner
def _add_prosody_costs(
    problem: Problem, row: int, side: int, halves: Integers, costs: Floats
) -> None:
    targets, weights = problem.targets, problem.weights
    points = np.uint64(2 * side), np.uint64(2 * side + 1), np.uint64(2 * side + 2)
    pitch, voiced = targets.pitch[row, 2 * side :], targets.voiced[row, 2 * side :]
    aims = (pitch[0], voiced[0]), (pitch[1], voiced[1]), (pitch[2], voiced[2])
    pitch_weight, voicing_weight = np.float32(weights.pitch / 3), np.float32(weights.voicing / 3)
    for number in range(len(halves)):
        (units, unit), cost = locate(problem.units, halves[number] >> 1), costs[number]
        for place in range(3):
            off_pitch = units.pitch[unit, points[place]] - aims[place][0]
            off_voicing = units.voiced[unit, points[place]] - aims[place][1]
            cost += pitch_weight * aims[place][1] * off_pitch * off_pitch
            cost += voicing_weight * off_voicing * off_voicing
        costs[number] = cost
    per_second = np.exp(-targets.log_durations[row, side])
    roughness = weights.roughness * aims[1][1]
    for number in range(len(halves)):
        units, unit = locate(problem.units, halves[number] >> 1)
        edge = units.end[unit] if side else units.start[unit]
        ratio = (abs(edge - units.middle[unit]) + 1e-3) * per_second
        excess = 6 * (ratio - 1) / (ratio + 1 + 4 * np.sqrt(ratio))  # Borchardt's logarithm
        cost = weights.too_long * max(excess, 0) ** 2 + weights.too_short * min(excess, 0) ** 2
        costs[number] += cost + roughness * units.roughness[unit, np.uint64(side)]


@inner
def _add_context_costs(
    problem: Problem, row: int, side: int, halves: Integers, costs: Floats
) -> None:
    targets, weights = problem.targets, problem.weights
    far = targets.previous_phone[row] if side else targets.next_phone[row]
    far_costs = problem.inventory.neighbour_distances[1 - side, 0 if far == NO_PHONE else far]
    stand_ins = problem.inventory.distances[side, targets.phone[row]]
    for number in range(len(halves)):
        units, unit = locate(problem.units, halves[number] >> 1)
        far = units.previous_phone[unit] if side else units.next_phone[unit]
        cost = weights.far_context * far_costs[0 if far == NO_PHONE else far]
        cost += weights.stand_in * stand_ins[units.phone[unit]]
        cost += weights.ambiguity * problem.lookup.ambiguity[halves[number] >> 1] / 100
        costs[number] += cost + weights.misalignment * units.penalty[unit]
    tone, ending, final = targets.tone[row], targets.ending[row], targets.to_pause[row] == 0
    for number in range(len(halves)):
        units, unit = locate(problem.units, halves[number] >> 1)
        misplaced = (units.to_pause[unit] == 0) != final
        misplaced |= final & (units.ending[unit] != ending)
        costs[number] += weights.tone * (units.tone[unit] != tone) + weights.position * misplaced


@inner
def _add_phrasing_costs(
    problem: Problem, row: int, side: int, halves: Integers, costs: Floats
) -> None:
    """A phrase's first syllable is spoken more firmly, which tells listeners where words begin."""
    targets, weights = problem.targets, problem.weights
    opens, closes = targets.from_phrase_start[row] == 0, targets.to_phrase_end[row] == 0
    start_weight = weights.weak_start if opens else weights.false_start
    at_edge = targets.is_vocalic[row] and targets.boundary_after[row + side - 1] >= _WORD
    edge_weight = weights.word_edge if at_edge else 0.0
    for number in range(len(halves)):
        units, unit = locate(problem.units, halves[number] >> 1)
        touched = np.uint64(max(int(unit) + side - 1, 0))
        cost = start_weight * ((units.from_phrase_start[unit] == 0) != opens)
        cost += weights.phrase_end * ((units.to_phrase_end[unit] == 0) != closes)
        costs[number] += cost + edge_weight * (units.boundary_after[touched] < _WORD)
