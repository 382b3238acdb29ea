"""The half-phones that enter the lattice: those that best fit each target, and long matches."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.kernels.lanes import WIDTH, below, every, least, lesser, load, store, total
from jogak.tasks.selection.target_cost import REFUSED, Problem, send_for, target_costs

_NEAR_ENOUGH = 0.7  # a phone that is merely rare borrows only from phones this near
_MATCHES_TRIED = 5
_OF_OTHER_NEIGHBOUR = 10  # the most half-phones from each context but the exact one
_LOOKAHEAD = 3  # phones


class Candidates(NamedTuple):
    """For each half-phone of the sentence, a row of which the first `counts` are filled."""

    halves: Integers
    costs: Floats
    counts: Integers


class Pools(NamedTuple):
    """What the index offers, before any unit has been read."""

    halves: Integers  # for each step, a row of which the first `sizes` are filled
    sizes: Integers
    starts: Integers  # for each match, the first units of some of its occurrences


@kernel
def fill_pools(problem: Problem, keys: Integers, matches: Integers) -> Pools:
    """`keys` are the targets' places in the index, by half."""
    steps = 2 * keys.shape[1]
    halves, sizes = np.zeros((steps, problem.weights.pool), np.int64), np.zeros(steps, np.int64)
    for step in range(1, steps - 1):
        sizes[step] = _fill_pool(problem, step, keys[step % 2, step // 2], halves[step])
    starts = np.zeros((len(matches), _MATCHES_TRIED), np.int64)
    for match in range(len(matches)):
        low, recorded = matches[match, 2], matches[match, 3] - matches[match, 2]
        size = min(recorded, _MATCHES_TRIED)
        for place in range(size):
            starts[match, place] = problem.lookup.suffix[low + place * recorded // size]
    return Pools(halves, sizes, starts)


@kernel
def gather_candidates(
    problem: Problem, offered: Pools, matches: Integers, candidates: Candidates
) -> None:
    """Fill `candidates`. The shards of all the units on offer have to be open."""
    weights, pools, sizes = problem.weights, offered.halves, offered.sizes
    halves, costs, counts = candidates.halves, candidates.costs, candidates.counts
    steps, last_half = len(counts), len(problem.inventory.usable) - 1
    pool = np.empty(_MATCHES_TRIED, np.int64)
    pool_costs = np.empty(max(weights.pool, _MATCHES_TRIED) + WIDTH, np.float32)
    for step in range(1, steps - 1):
        if step + 2 < steps:
            send_for(problem, pools[step + 1][: sizes[step + 1]])
        found = pools[step][: sizes[step]]
        target_costs(problem, step, found, pool_costs)
        for place in range(len(found)):  # one that must soon be left will cost a join
            pool_costs[place] += weights.short_run * _shortfall(problem, step, found[place])
        found = _without_the_dearest(found, pool_costs, weights.candidates)
        counts[step] = keep_best(found, pool_costs, halves[step], costs[step], weights.candidates)
        for place in range(counts[step]):
            costs[step, place] -= weights.short_run * _shortfall(problem, step, halves[step, place])

    shifts, best = np.empty(_MATCHES_TRIED, np.int64), np.empty(_MATCHES_TRIED, np.int64)
    totals, best_totals = np.empty(len(best) + WIDTH, np.float32), np.empty(len(best), np.float32)
    for match in range(len(matches) if weights.matches else 0):
        first, stop = matches[match, 0], matches[match, 1]
        size = min(matches[match, 3] - matches[match, 2], _MATCHES_TRIED)
        if stop - first < 3 or not size:
            continue
        for place in range(size):
            shifts[place], totals[place] = 2 * (offered.starts[match, place] - first), 0
        for scoring in (True, False):  # first every occurrence as a whole, then the best enter
            for step in range(max(2 * first, 1), min(2 * stop, steps - 1)):
                for place in range(size):
                    pool[place] = min((shifts if scoring else best)[place] + step, last_half)
                target_costs(problem, step, pool[:size], pool_costs)
                for place in range(size):
                    count, cost = counts[step], pool_costs[place]
                    if scoring:
                        totals[place] += cost
                    elif cost < REFUSED and not holds(halves[step], count, pool[place]):
                        halves[step, count], costs[step, count] = pool[place], cost
                        counts[step] += 1
            size = keep_best(shifts[:size], totals, best, best_totals, weights.matches)


@inner
def _shortfall(problem: Problem, step: int, half: int) -> int:
    """How many of the next few phones its recording does not go on to say."""
    wanted, recorded, missed = problem.targets.phone, problem.lookup.phone, 0
    for ahead in range(1, _LOOKAHEAD + 1):
        own = recorded[min((half >> 1) + ahead, len(recorded) - 1)]
        missed += missed > 0 or own != wanted[min((step >> 1) + ahead, len(wanted) - 1)]
    return missed


@inner
def _fill_pool(problem: Problem, step: int, key: int, pool: Integers) -> int:
    """Usable half-phones from the likest contexts, from all over the corpus if they are many."""
    inventory, index, most = problem.inventory, problem.lookup, problem.weights.pool
    side, wanted = step % 2, problem.targets.phone[step // 2]
    keys = index.second_half_key if side else index.first_half_key
    rows = index.second_half_unit if side else index.first_half_unit
    neighbour = (problem.targets.next_phone if side else problem.targets.previous_phone)[step // 2]
    phones, size = inventory.nearest.shape[1], 0
    for phone_rank in range(phones):
        phone = inventory.nearest[side, wanted, phone_rank]
        too_far = inventory.distances[side, wanted, phone] > _NEAR_ENOUGH
        if size >= problem.weights.plenty or (size and too_far):
            break
        for rank in range(phones):
            other = inventory.nearest_neighbours[side, neighbour, rank]
            groups = inventory.groups[side, phone]
            low, high = groups[other], groups[other + 1]
            limit = min(most, size + (most if other == neighbour else _OF_OTHER_NEIGHBOUR))
            first = low + np.searchsorted(keys[low:high], key)
            above = low + np.searchsorted(keys[low:high], key + 1)
            exact = above - first
            taken = min(exact, limit - size)
            for turn in range(taken):
                pool[size] = half = 2 * rows[first + turn * exact // taken] + side
                size += inventory.usable[half]
            under, turn = first - 1, 0  # then outwards from the exact context
            while size < limit and (under >= low or above < high):
                turn += 1
                if above < high and (under < low or turn % 2):
                    half, above = 2 * rows[above] + side, above + 1
                else:
                    half, under = 2 * rows[under] + side, under - 1
                pool[size] = half
                size += inventory.usable[half]
            if size >= min(most, problem.weights.enough):
                break
    return size


@inner
def _without_the_dearest(items: Integers, costs: Floats, most: int) -> Integers:
    """Drop, in place, those dearer than every lane's cheapest: `keep_best` is slower at it."""
    if len(items) < 3 * WIDTH or most > WIDTH:
        return items
    cheapest = load(costs, 0)
    for place in range(WIDTH, len(items) - WIDTH + 1, WIDTH):
        cheapest = lesser(cheapest, load(costs, place))
    limit, size = -least(every(0) - cheapest), 0
    for place in range(len(items)):
        items[size], costs[size] = items[place], costs[place]
        size += costs[size] <= limit
    return items[:size]


@inner
def keep_best(items: Integers, costs: Floats, kept: Integers, kept_costs: Floats, most: int) -> int:
    """Sort the `most` cheapest items into `kept`, and return how many there are.

    Each goes straight to its rank, since comparing in bulk is quicker than guessing at branches.
    `costs` has room for WIDTH more.
    """
    size = min(len(items), most)
    store(costs, len(items), every(1e38))
    for place in range(size):
        kept[place], kept_costs[place] = items[0], -1
    for number, item in enumerate(items):
        cost, cheaper = costs[number], every(0)
        for others in range(0, len(items), WIDTH):
            cheaper = cheaper + below(load(costs, others), every(cost))
        place = int(total(cheaper))
        while place < size and kept_costs[place] >= 0:  # taken by one of the same cost
            place += 1
        if place < size:
            kept[place], kept_costs[place] = item, cost
    return size


@inner
def holds(items: Integers, size: int, item: int) -> bool:
    found = False
    for place in range(size):
        found |= items[place] == item
    return found
