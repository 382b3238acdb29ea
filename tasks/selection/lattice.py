"""Viterbi search through half-phones and long matches in one lattice.

Each step takes the half-phones that best fit its target, those of the long matches that cover
it, and those that continue the best paths so far. Its kernels share a file because numba's cache
does not notice a change in another.
"""

import numba
import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.storage.schemas import UNIT_CEPSTRA
from jogak.tasks.indexing.context import NO_PHONE
from jogak.tasks.indexing.database import Index, Units
from jogak.tasks.indexing.keys import NEIGHBOUR_SHIFT, PHONE_SHIFT
from jogak.tasks.selection.inventory import Inventory
from jogak.tasks.selection.targets import Targets
from jogak.tasks.selection.weights import Weights

_NEAR_ENOUGH = 0.7  # a phone that is merely rare borrows only from phones this near
_REFUSED = 1e3
_MATCHES_TRIED = 24

_kernel = numba.njit(cache=True, fastmath=True, nogil=True, error_model="numpy")


@_kernel
def gather_candidates(
    targets: Targets,
    keys: Integers,
    matches: Integers,
    units: Units,
    index: Index,
    inventory: Inventory,
    weights: Weights,
) -> tuple[Integers, Floats, Integers]:
    """For each half-phone of the sentence: its candidates, their target costs and their number."""
    steps = 2 * len(targets.phone)
    width = weights.candidates + weights.matches + weights.continuations
    halves, costs = np.zeros((steps, width), np.int64), np.zeros((steps, width), np.float32)
    counts = np.zeros(steps, np.int64)
    pool, pool_costs = np.empty(weights.pool, np.int64), np.empty(weights.pool, np.float32)
    for step in range(1, steps - 1):
        size = _fill_pool(pool, step, keys[step % 2, step // 2], targets, index, inventory, weights)
        _target_costs(pool[:size], pool_costs, step, targets, units, inventory, weights)
        counts[step] = _keep_best(
            pool[:size], pool_costs, halves[step], costs[step], weights.candidates
        )

    tried = np.empty(_MATCHES_TRIED, np.int64)
    best, best_totals = np.empty(weights.matches, np.int64), np.empty(weights.matches, np.float32)
    for match in range(len(matches) if weights.matches else 0):
        first, stop, low, high = matches[match]
        size = min(high - low, _MATCHES_TRIED)
        if stop - first < 3 or not size:
            continue
        span = range(max(2 * first, 1), min(2 * stop, steps - 1))
        spread = np.zeros((2 * (stop - first), size), np.float32)
        totals = np.zeros(size, np.float32)
        for step in span:
            for place in range(size):
                unit = index.suffix[low + place * (high - low) // size]
                tried[place] = min(2 * (unit - first) + step, len(inventory.usable) - 1)
            row = spread[step - 2 * first]
            _target_costs(tried[:size], row, step, targets, units, inventory, weights)
            totals += row
        kept = _keep_best(np.arange(size), totals, best, best_totals, weights.matches)
        for place in best[:kept]:
            unit = index.suffix[low + place * (high - low) // size]
            for step in span:
                half, cost = 2 * (unit - first) + step, spread[step - 2 * first, place]
                if cost < _REFUSED and not _holds(halves[step], counts[step], half):
                    halves[step, counts[step]], costs[step, counts[step]] = half, cost
                    counts[step] += 1
    return halves, costs, counts


@_kernel
def best_path(
    halves: Integers,
    costs: Floats,
    counts: Integers,
    join_scales: Floats,
    join_fees: Floats,
    refused: Integers,
    targets: Targets,
    units: Units,
    inventory: Inventory,
    weights: Weights,
) -> Integers:
    """The half-phone for each step, -1 for the outer halves of the first and last pause.

    A join into a step costs its fee plus its scale times the acoustic mismatch. `refused` holds,
    for each step, a pair of half-phones that must not be joined there.
    """
    steps, width = halves.shape
    halves, costs, counts = halves.copy(), costs.copy(), counts.copy()
    came_from = np.zeros((steps, width), np.int64)
    totals, earlier = costs[1].copy(), np.empty(width, np.float32)
    order, everyone = np.empty(width, np.int64), np.arange(width)
    edges, edge = np.empty((width, UNIT_CEPSTRA), np.float32), np.empty(UNIT_CEPSTRA, np.float32)
    edge_pitch, edge_voiced = np.empty(width, np.float32), np.empty(width, np.float32)
    scales = np.full(UNIT_CEPSTRA, weights.join_spectrum, np.float32)
    scales[0] = weights.join_level
    for step in range(2, steps - 1):
        before = _keep_best(everyone[: counts[step - 1]], totals, order, earlier, width)
        known = counts[step]
        for rank in range(min(before, weights.continuations)):
            half = halves[step - 1, order[rank]] + 1
            fits = half < len(inventory.usable) and (
                step % 2 == 1 or units.phone[half // 2] == targets.phone[step // 2]
            )
            if fits and inventory.usable[half] and not _holds(halves[step], known, half):
                halves[step, counts[step]] = half
                counts[step] += 1
        added = halves[step, known : counts[step]]
        _target_costs(added, costs[step, known:], step, targets, units, inventory, weights)

        point = 2 if step % 2 else 4
        for rank in range(before):
            unit = halves[step - 1, order[rank]] // 2
            for band in range(UNIT_CEPSTRA):
                edges[rank, band] = scales[band] * units.cepstra[unit, point, band]
            edge_pitch[rank], edge_voiced[rank] = (
                units.pitch[unit, point],
                units.voiced[unit, point],
            )
        point %= 4
        scale, fee = join_scales[step], join_fees[step]
        for state in range(counts[step]):
            half = halves[step, state]
            for band in range(UNIT_CEPSTRA):
                edge[band] = scales[band] * units.cepstra[half // 2, point, band]
            pitch, voiced = units.pitch[half // 2, point], units.voiced[half // 2, point]
            best, source = np.float32(1e30), 0
            for rank in range(before):
                if halves[step - 1, order[rank]] + 1 == half:
                    best, source = earlier[rank], rank
            for rank in range(before):
                if earlier[rank] + fee >= best:  # the rest cost more before they even join
                    break
                distance = np.float32(0)
                for band in range(UNIT_CEPSTRA):
                    distance += (edges[rank, band] - edge[band]) ** 2
                jump = abs(edge_pitch[rank] - pitch) * min(edge_voiced[rank], voiced)
                mismatch = np.sqrt(distance) + weights.join_pitch * jump
                total = earlier[rank] + fee + scale * mismatch
                if half == refused[step, 1] and halves[step - 1, order[rank]] == refused[step, 0]:
                    total += _REFUSED
                if total < best:
                    best, source = total, rank
            totals[state], came_from[step, state] = best + costs[step, state], order[source]

    path = np.full(steps, -1)
    state = int(np.argmin(totals[: counts[steps - 2]]))
    for step in range(steps - 2, 0, -1):
        path[step] = halves[step, state]
        state = came_from[step, state]
    return path


@_kernel
def _fill_pool(
    pool: Integers,
    step: int,
    key: int,
    targets: Targets,
    index: Index,
    inventory: Inventory,
    weights: Weights,
) -> int:
    """Usable half-phones from the likest contexts: as many for a large corpus as for a small."""
    side, wanted = step % 2, targets.phone[step // 2]
    keys = index.second_half_key if side else index.first_half_key
    rows = index.second_half_unit if side else index.first_half_unit
    neighbour, rest = key >> NEIGHBOUR_SHIFT & 255, key & (1 << NEIGHBOUR_SHIFT) - 1
    usable, size = inventory.usable, 0
    for phone in inventory.nearest[side, wanted]:
        if size >= weights.plenty or (
            size and inventory.distances[side, wanted, phone] > _NEAR_ENOUGH
        ):
            break
        offset = np.searchsorted(keys, phone << PHONE_SHIFT)
        own_keys = keys[offset : np.searchsorted(keys, phone + 1 << PHONE_SHIFT)]
        for other in inventory.nearest_neighbours[side, neighbour]:
            group = phone << PHONE_SHIFT | other << NEIGHBOUR_SHIFT
            low = offset + np.searchsorted(own_keys, group)
            high = offset + np.searchsorted(own_keys, group + (1 << NEIGHBOUR_SHIFT))
            # Outwards from the exact context, leaving room for other neighbours.
            share = len(pool) * 2 // 3 if other == neighbour else len(pool) // 5
            limit = min(len(pool), size + share)
            above = low + np.searchsorted(keys[low:high], group | rest)
            below, turn = above - 1, 0
            while size < limit and (below >= low or above < high):
                turn += 1
                exact = above < high and keys[above] == group | rest
                if above < high and (exact or below < low or turn % 2):
                    half, above = 2 * rows[above] + side, above + 1
                else:
                    half, below = 2 * rows[below] + side, below - 1
                if usable[half]:
                    pool[size] = half
                    size += 1
            if size == len(pool):
                break
    return size


@_kernel
def _target_costs(
    halves: Integers,
    costs: Floats,
    step: int,
    targets: Targets,
    units: Units,
    inventory: Inventory,
    weights: Weights,
) -> None:
    row, side = step // 2, step % 2
    phone, first = targets.phone[row], 2 * side
    near_wanted = (targets.next_phone if side else targets.previous_phone)[row]
    far_wanted = (targets.previous_phone if side else targets.next_phone)[row]
    near_phones = units.next_phone if side else units.previous_phone
    far_phones = units.previous_phone if side else units.next_phone
    starts, ends = (units.middle, units.end) if side else (units.start, units.middle)
    near_costs = inventory.neighbour_distances[side, near_wanted]
    far_costs = inventory.neighbour_distances[1 - side, 0 if far_wanted == NO_PHONE else far_wanted]
    stand_ins, usable = inventory.distances[side, phone], inventory.usable

    span = 3 * UNIT_CEPSTRA
    wanted = targets.cepstra[row, first : first + 3].copy().reshape(span)
    scales = np.empty(span, np.float32)
    for place in range(span):
        point, band = divmod(place, UNIT_CEPSTRA)
        scales[place] = (weights.spectrum if band else weights.level) * (0.25 + 0.25 * (point == 1))
    cepstra = units.cepstra.reshape(-1)
    for number in range(len(halves)):
        unit = halves[number] // 2
        if not usable[halves[number]]:
            costs[number] = _REFUSED
            continue
        offset = np.uint64((unit * 5 + first) * UNIT_CEPSTRA)
        distance = np.float32(0)
        for place in range(span):
            distance += scales[place] * (cepstra[offset + np.uint64(place)] - wanted[place]) ** 2
        cost = distance + weights.near_context * near_costs[near_phones[unit]]
        if phone:
            for point in range(first, first + 3):
                voiced = targets.voiced[row, point]
                pitch_error = units.pitch[unit, point] - targets.pitch[row, point]
                cost += weights.pitch / 3 * voiced * pitch_error**2
                cost += weights.voicing / 3 * (units.voiced[unit, point] - voiced) ** 2
            log_duration = np.log(np.float32(ends[unit] - starts[unit] + 1e-3))
            cost += weights.duration * (log_duration - targets.log_durations[row, side]) ** 2
            cost += weights.far_context * far_costs[far_phones[unit]]
            cost += weights.tone * (units.tone[unit] != targets.tone[row])
            final = targets.to_pause[row] == 0
            misplaced = (units.to_pause[unit] == 0) != final
            misplaced |= final and units.ending[unit] != targets.ending[row]
            cost += weights.position * misplaced + weights.doubt * units.penalty[unit]
            cost += weights.stand_in * stand_ins[units.phone[unit]]
        costs[number] = cost


@_kernel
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


@_kernel
def _holds(items: Integers, size: int, item: int) -> bool:
    found = False
    for place in range(size):
        found |= items[place] == item
    return found
