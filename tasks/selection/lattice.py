"""Viterbi search through half-phones and long matches in one lattice.

Each step takes the half-phones that best fit its target, those of the long matches that cover
it, and those that continue the best paths so far.
"""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.storage.schemas import TRACK_POINTS, UNIT_CEPSTRA
from jogak.tasks.indexing.context import NO_PHONE
from jogak.tasks.indexing.database import Index, Units
from jogak.tasks.indexing.keys import NEIGHBOUR_SHIFT, PHONE_SHIFT
from jogak.tasks.kernels import inner, kernel
from jogak.tasks.selection.inventory import Inventory
from jogak.tasks.selection.targets import Targets
from jogak.tasks.selection.weights import Weights

_NEAR_ENOUGH = 0.7  # a phone that is merely rare borrows only from phones this near
_REFUSED = 1e3
_MATCHES_TRIED = 8
MOST_STATES = 64  # in a step
_EDGE = UNIT_CEPSTRA + 2
_SPAN = 3 * UNIT_CEPSTRA  # a half-phone's start, mean and end


class Candidates(NamedTuple):
    """For each half-phone of the sentence, a row of which the first `counts` are filled."""

    halves: Integers
    costs: Floats
    counts: Integers


class Problem(NamedTuple):
    targets: Targets
    units: Units
    lookup: Index
    inventory: Inventory
    weights: Weights
    cepstra: Floats  # the units', flat
    wanted: Floats  # the targets', flat
    scales: Floats  # on each of a half-phone's squared cepstral errors


@kernel
def gather_candidates(
    problem: Problem, keys: Integers, matches: Integers, candidates: Candidates
) -> None:
    """Fill `candidates`. `keys` are the targets' places in the index, by half."""
    weights, suffix = problem.weights, problem.lookup.suffix
    halves, costs, counts = candidates
    steps, last_half = len(counts), len(problem.inventory.usable) - 1
    pool = np.empty(max(weights.pool, _MATCHES_TRIED), np.int64)
    pool_costs = np.empty(len(pool), np.float32)
    for step in range(1, steps - 1):
        size = _fill_pool(problem, step, keys[step % 2, step // 2], pool)
        _target_costs(problem, step, pool[:size], pool_costs)
        counts[step] = _keep_best(
            pool[:size], pool_costs, halves[step], costs[step], weights.candidates
        )

    shifts, best = np.empty(_MATCHES_TRIED, np.int64), np.empty(_MATCHES_TRIED, np.int64)
    totals, best_totals = np.empty(len(best), np.float32), np.empty(len(best), np.float32)
    for match in range(len(matches) if weights.matches else 0):
        first, stop, low = matches[match, 0], matches[match, 1], matches[match, 2]
        found = matches[match, 3] - low
        if stop - first < 3 or not found:
            continue
        size = min(found, _MATCHES_TRIED)
        for place in range(size):
            shifts[place], totals[place] = 2 * (suffix[low + place * found // size] - first), 0
        for scoring in (True, False):  # first every occurrence as a whole, then the best enter
            for step in range(max(2 * first, 1), min(2 * stop, steps - 1)):
                for place in range(size):
                    pool[place] = min((shifts if scoring else best)[place] + step, last_half)
                _target_costs(problem, step, pool[:size], pool_costs)
                for place in range(size):
                    count, cost = counts[step], pool_costs[place]
                    if scoring:
                        totals[place] += cost
                    elif cost < _REFUSED and not _holds(halves[step], count, pool[place]):
                        halves[step, count], costs[step, count] = pool[place], cost
                        counts[step] += 1
            size = _keep_best(shifts[:size], totals, best, best_totals, weights.matches)


@kernel
def best_path(
    problem: Problem,
    candidates: Candidates,
    join_scales: Floats,
    join_fees: Floats,
    refused: Integers,
    path: Integers,
) -> None:
    """Fill `path` with the half-phone for each step but the first and the last.

    A join into a step costs its fee plus its scale times the acoustic mismatch. `refused` holds,
    for each step, a pair of half-phones that must not be joined there.
    """
    units, weights, usable = problem.units, problem.weights, problem.inventory.usable
    halves, costs, gathered = candidates
    steps, width = halves.shape
    came_from = np.empty(steps * width, np.int64)
    states, order = np.empty(width, np.int64), np.empty(width, np.int64)
    previous = np.empty(width, np.int64)
    totals, earlier = np.empty(width, np.float32), np.empty(width, np.float32)
    # One row a coefficient and one column a state, so that a path's joins are all one sweep.
    edges, edge = np.empty(_EDGE * MOST_STATES, np.float32), np.empty(_EDGE, np.float32)
    best, sources = np.empty(MOST_STATES, np.float32), np.empty(MOST_STATES, np.int32)
    wanted = np.empty(MOST_STATES, np.int32)
    for place in range(len(edges)):
        edges[place] = 0
    cepstra, pitch, voiced = problem.cepstra, units.pitch, units.voiced
    scales = weights.join_level, weights.join_spectrum, weights.join_pitch
    count = gathered[1]
    for state in range(width):
        states[state], totals[state] = state, costs[1, state]
    for step in range(2, steps - 1):
        before = _keep_best(states[:count], totals, order, earlier, min(width, weights.candidates))
        count = known = gathered[step]
        for rank in range(before):
            previous[rank] = halves[step - 1, order[rank]]
            half = previous[rank] + 1
            if rank >= weights.continuations or half >= len(usable) or not usable[half]:
                continue
            fits = step % 2 == 1 or units.phone[half // 2] == problem.targets.phone[step // 2]
            if fits and not _holds(halves[step], known, half):
                halves[step, count] = half
                count += 1
        _target_costs(problem, step, halves[step][known:count], costs[step][known:])

        point = 2 if step % 2 else 4
        for state in range(count):
            wanted[state], best[state], sources[state] = halves[step, state], 1e30, 0
            _read_edge(cepstra, pitch, voiced, wanted[state] // 2, point % 4, scales, edge)
            for band in range(_EDGE):
                edges[band * MOST_STATES + state] = edge[band]
        for rank in range(before):
            _read_edge(cepstra, pitch, voiced, previous[rank] // 2, point, scales, edge)
            barred = refused[step, 1] if previous[rank] == refused[step, 0] else -1
            prices = (
                earlier[rank],
                join_fees[step],
                join_scales[step],
                np.float32(weights.join_square),
            )
            _relax(
                edges, edge, wanted, count, previous[rank] + 1, barred, prices, rank, best, sources
            )
        for state in range(count):
            totals[state] = best[state] + costs[step, state]
            came_from[step * width + state] = order[sources[state]]

    _keep_best(states[:count], totals, order, earlier, min(width, 1))
    state = order[0]
    for step in range(steps - 2, 0, -1):
        path[step] = halves[step, state]
        state = came_from[step * width + state]


@inner
def _read_edge(
    cepstra: Floats,
    pitch: Floats,
    voiced: Floats,
    unit: int,
    point: int,
    scales: tuple[float, float, float],
    edge: Floats,
) -> None:
    """A unit's weighted cepstra and pitch at a track point, and its voicing there."""
    own = cepstra[(unit * TRACK_POINTS + point) * UNIT_CEPSTRA :]
    for band in range(UNIT_CEPSTRA):
        edge[band] = np.float32(scales[1]) * own[band]
    edge[0] = scales[0] * own[0]
    edge[_EDGE - 2], edge[_EDGE - 1] = scales[2] * pitch[unit, point], voiced[unit, point]


@inner
def _relax(
    edges: Floats,
    edge: Floats,
    halves: Integers,
    count: int,
    successor: int,
    barred: int,
    prices: tuple[np.float32, np.float32, np.float32, np.float32],
    rank: int,
    best: Floats,
    sources: Integers,
) -> None:
    """Let the path that ends in `edge` take over each state that it reaches more cheaply."""
    so_far, fee, scale, square = prices
    for state in range(min(MOST_STATES, (count + 15) // 16 * 16)):
        distance = np.float32(0)
        for band in range(UNIT_CEPSTRA):
            difference = edges[band * MOST_STATES + state] - edge[band]
            distance += difference * difference
        jump = abs(edges[(_EDGE - 2) * MOST_STATES + state] - edge[_EDGE - 2])
        mismatch = np.sqrt(distance) + jump * min(
            edges[(_EDGE - 1) * MOST_STATES + state], edge[_EDGE - 1]
        )
        join = fee + scale * (mismatch + square * mismatch * mismatch)
        join = np.float32(0) if halves[state] == np.int32(successor) else join
        total = so_far + (np.float32(_REFUSED) if halves[state] == np.int32(barred) else join)
        sources[state] = np.int32(rank) if total < best[state] else sources[state]
        best[state] = min(total, best[state])


@inner
def _fill_pool(problem: Problem, step: int, key: int, pool: Integers) -> int:
    """Usable half-phones from the likest contexts: as many for a large corpus as for a small."""
    inventory, index, most = problem.inventory, problem.lookup, problem.weights.pool
    side, wanted = step % 2, problem.targets.phone[step // 2]
    keys = index.second_half_key if side else index.first_half_key
    rows = index.second_half_unit if side else index.first_half_unit
    neighbour, rest = key >> NEIGHBOUR_SHIFT & 255, key & (1 << NEIGHBOUR_SHIFT) - 1
    phones, size = inventory.nearest.shape[1], 0
    for phone_rank in range(phones):
        phone = inventory.nearest[side, wanted, phone_rank]
        too_far = inventory.distances[side, wanted, phone] > _NEAR_ENOUGH
        if size >= problem.weights.plenty or (size and too_far):
            break
        for rank in range(phones):
            other = inventory.nearest_neighbours[side, neighbour, rank]
            low, high = (
                inventory.groups[side, phone, other],
                inventory.groups[side, phone, other + 1],
            )
            # Outwards from the exact context, leaving room for other neighbours.
            limit = min(most, size + (most * 2 // 3 if other == neighbour else most // 5))
            exact = phone << PHONE_SHIFT | other << NEIGHBOUR_SHIFT | rest
            above, ceiling = low, high
            while above < ceiling:
                probe = (above + ceiling) // 2
                above, ceiling = (probe + 1, ceiling) if keys[probe] < exact else (above, probe)
            below, turn = above - 1, 0
            while size < limit and (below >= low or above < high):
                turn += 1
                if above < high and (keys[above] == exact or below < low or turn % 2):
                    half, above = 2 * rows[above] + side, above + 1
                else:
                    half, below = 2 * rows[below] + side, below - 1
                if inventory.usable[half]:
                    pool[size] = half
                    size += 1
            if size == most:
                break
    return size


@inner
def _target_costs(problem: Problem, step: int, halves: Integers, costs: Floats) -> None:
    targets, units, inventory, weights = (
        problem.targets, problem.units, problem.inventory, problem.weights,
    )  # fmt: skip
    row, side = step // 2, step % 2
    phone, first, final = targets.phone[row], 2 * side, targets.to_pause[row] == 0
    near = targets.next_phone[row] if side else targets.previous_phone[row]
    far = targets.previous_phone[row] if side else targets.next_phone[row]
    near_phones = units.next_phone if side else units.previous_phone
    far_phones = units.previous_phone if side else units.next_phone
    starts, ends = (units.middle, units.end) if side else (units.start, units.middle)
    near_costs = inventory.neighbour_distances[side, near]
    far_costs = inventory.neighbour_distances[1 - side, 0 if far == NO_PHONE else far]
    wanted, scales = problem.wanted[(row * TRACK_POINTS + first) * UNIT_CEPSTRA :], problem.scales
    # In a loop of its own, with no branches, the processor fetches many units at once.
    cepstra = problem.cepstra
    for number in range(len(halves)):
        offset = np.uint64(((halves[number] >> 1) * TRACK_POINTS + first) * UNIT_CEPSTRA)
        distance = np.float32(0)
        for place in range(_SPAN):
            difference = cepstra[offset + np.uint64(place)] - wanted[place]
            distance += scales[place] * difference * difference
        costs[number] = distance
    for number in range(len(halves)):
        unit = np.uint64(halves[number] >> 1)
        cost = costs[number] + weights.near_context * near_costs[near_phones[unit]]
        if phone:
            pitch_error = voicing_error = np.float32(0)
            for point in range(first, first + 3):
                voiced = targets.voiced[row, point]
                difference = units.pitch[unit, point] - targets.pitch[row, point]
                pitch_error += voiced * difference * difference
                difference = units.voiced[unit, point] - voiced
                voicing_error += difference * difference
            cost += (weights.pitch * pitch_error + weights.voicing * voicing_error) / 3
            excess = np.log(np.float32(ends[unit] - starts[unit] + 1e-3))
            excess -= targets.log_durations[row, side]
            cost += (weights.too_long if excess > 0 else weights.too_short) * excess * excess
            cost += weights.far_context * far_costs[far_phones[unit]]
            cost += weights.tone * (units.tone[unit] != targets.tone[row])
            misplaced = (units.to_pause[unit] == 0) != final
            misplaced |= final and units.ending[unit] != targets.ending[row]
            cost += weights.position * misplaced + weights.doubt * units.penalty[unit]
            cost += weights.ambiguity * problem.lookup.ambiguity[unit]
            cost += weights.roughness * units.roughness[unit, side] * targets.voiced[row, first + 1]
            cost += weights.stand_in * inventory.distances[side, phone, units.phone[unit]]
        costs[number] = cost if inventory.usable[halves[number]] else _REFUSED


@inner
def _keep_best(
    items: Integers, costs: Floats, kept: Integers, kept_costs: Floats, most: int
) -> int:
    """Sort the `most` cheapest items into `kept`, and return how many there are."""
    size = 0
    for number in range(len(items)):
        cost = costs[number]
        if size == most and cost >= kept_costs[size - 1]:
            continue
        size = min(size + 1, most)
        place = size - 1
        while place and kept_costs[place - 1] > cost:
            kept[place], kept_costs[place] = kept[place - 1], kept_costs[place - 1]
            place -= 1
        kept[place], kept_costs[place] = items[number], cost
    return size


@inner
def _holds(items: Integers, size: int, item: int) -> bool:
    found = False
    for place in range(size):
        found |= items[place] == item
    return found
