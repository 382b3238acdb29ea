"""Viterbi search through half-phones and long matches in one lattice.

Each step takes its candidates, and the half-phones that continue the best paths so far.
"""

import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.kernels.lanes import WIDTH
from jogak.tasks.selection.candidates import Candidates, holds, keep_best
from jogak.tasks.selection.join_cost import EDGE, PITCH, VOICED, JoinPrices, read_edge
from jogak.tasks.selection.target_cost import REFUSED, Problem, target_costs

MOST_STATES = 64  # in a step


@kernel
def best_path(
    problem: Problem, candidates: Candidates, prices: JoinPrices, refused: Integers
) -> Integers:
    """The half-phone for each step, -1 for the first and the last.

    A join into a step costs its fee plus its scale times the acoustic mismatch. `refused` holds,
    for each step, a pair of half-phones that must not be joined there.
    """
    phones, weights, usable = problem.lookup.phone, problem.weights, problem.inventory.usable
    halves, costs, gathered = candidates.halves, candidates.costs, candidates.counts
    steps, width = halves.shape
    came_from, path = np.empty(steps * width, np.int64), np.empty(steps, np.int64)
    states, order = np.empty(width, np.int64), np.empty(width, np.int64)
    previous = np.empty(width, np.int64)
    totals, earlier = np.empty(width + WIDTH, np.float32), np.empty(width, np.float32)
    # One row a coefficient and one column a state, so that a path's joins are all one sweep.
    edges, edge = np.zeros(EDGE * MOST_STATES, np.float32), np.empty(EDGE, np.float32)
    best, sources = np.empty(MOST_STATES, np.float32), np.empty(MOST_STATES, np.int32)
    wanted = np.empty(MOST_STATES, np.int32)
    count, square = gathered[1], np.float32(weights.join_square)
    voicing = np.float32(weights.join_voicing)
    for state in range(width):
        states[state], totals[state] = state, costs[1, state]
    for step in range(2, steps - 1):
        before = keep_best(states[:count], totals, order, earlier, min(width, weights.beam))
        count = known = gathered[step]
        for rank in range(before):
            previous[rank] = halves[step - 1, order[rank]]
            half = previous[rank] + 1
            if rank >= weights.continuations or half >= len(usable) or not usable[half]:
                continue
            fits = step % 2 == 1 or phones[half // 2] == problem.targets.phone[step // 2]
            if fits and not holds(halves[step], known, half):
                halves[step, count] = half
                count += 1
        target_costs(problem, step, halves[step][known:count], costs[step][known:])

        for state in range(count):
            wanted[state], best[state], sources[state] = halves[step, state], 1e30, 0
            read_edge(problem, halves[step, state], step, 1, prices.weights[step], edge)
            for band in range(EDGE):
                edges[band * MOST_STATES + state] = edge[band]
        for rank in range(before):
            read_edge(problem, previous[rank], step - 1, 0, prices.weights[step], edge)
            barred = refused[step, 1] if previous[rank] == refused[step, 0] else -1
            terms = earlier[rank], prices.fees[step], prices.scales[step], square, voicing
            _relax(
                edges, edge, wanted, count, previous[rank] + 1, barred, terms, rank, best, sources
            )
        for state in range(count):
            totals[state] = best[state] + costs[step, state]
            came_from[step * width + state] = order[sources[state]]

    keep_best(states[:count], totals, order, earlier, min(width, 1))
    state, path[0], path[-1] = order[0], -1, -1
    for step in range(steps - 2, 0, -1):
        path[step] = halves[step, state]
        state = came_from[step * width + state]
    return path


@inner
def _relax(
    edges: Floats,
    edge: Floats,
    halves: Integers,
    count: int,
    successor: int,
    barred: int,
    terms: tuple[np.float32, np.float32, np.float32, np.float32, np.float32],
    rank: int,
    best: Floats,
    sources: Integers,
) -> None:
    """Let the path that ends in `edge` take over each state that it reaches more cheaply."""
    so_far, fee, scale, square, voicing = terms
    for state in range(min(MOST_STATES, (count + 15) // 16 * 16)):
        distance = np.float32(0)
        for band in range(PITCH):
            difference = edges[band * MOST_STATES + state] - edge[band]
            distance += difference * difference
        jump = abs(edges[PITCH * MOST_STATES + state] - edge[PITCH])
        voiced = edges[VOICED * MOST_STATES + state]
        mismatch = np.sqrt(distance) + jump * min(voiced, edge[VOICED])
        mismatch += voicing * abs(voiced - edge[VOICED])
        join = fee + scale * (mismatch + square * mismatch * mismatch)
        join = np.float32(0) if halves[state] == np.int32(successor) else join
        total = so_far + (np.float32(REFUSED) if halves[state] == np.int32(barred) else join)
        sources[state] = np.int32(rank) if total < best[state] else sources[state]
        best[state] = min(total, best[state])
