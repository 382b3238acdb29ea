"""Viterbi search through half-phones and long matches in one lattice.

Each step takes its candidates, and the half-phones that continue the best paths so far.
"""

import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.kernels.lanes import WIDTH, Lanes, every, greater, least, lesser, load, root, store
from jogak.tasks.selection.candidates import Candidates, holds, keep_best
from jogak.tasks.selection.join_cost import EDGE, PITCH, VOICED, JoinPrices, read_edge
from jogak.tasks.selection.target_cost import REFUSED, Problem, target_costs

_NO_PATH = 1e30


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
    path, beam = np.empty(steps, np.int64), min(weights.beam, WIDTH, width)
    states, totals = np.empty(width, np.int64), np.empty(width + WIDTH, np.float32)
    # The paths that go on are in lanes, so that all the joins into a state are priced at once.
    orders, previous = np.zeros((steps, WIDTH), np.int64), np.empty(WIDTH, np.int64)
    earlier, arrivals = np.empty(WIDTH, np.float32), np.empty((steps, width, WIDTH), np.float32)
    edges, edge = np.zeros((EDGE, WIDTH), np.float32), np.empty(EDGE, np.float32)
    count = gathered[1]
    for state in range(width):
        states[state], totals[state] = state, costs[1, state]
    for step in range(2, steps - 1):
        store(earlier, 0, every(_NO_PATH))
        before = keep_best(states[:count], totals, orders[step], earlier, beam)
        count = known = gathered[step]
        for rank in range(before):
            previous[rank] = halves[step - 1, orders[step, rank]]
            read_edge(problem, previous[rank], step - 1, 0, prices.weights[step], edge)
            for band in range(EDGE):
                edges[band, rank] = edge[band]
            half = previous[rank] + 1
            if rank >= weights.continuations or half >= len(usable) or not usable[half]:
                continue
            fits = step % 2 == 1 or phones[half // 2] == problem.targets.phone[step // 2]
            if fits and not holds(halves[step], known, half):
                halves[step, count] = half
                count += 1
        target_costs(problem, step, halves[step][known:count], costs[step][known:])

        for state in range(count):
            half, own = halves[step, state], arrivals[step, state]
            read_edge(problem, half, step, 1, prices.weights[step], edge)
            mismatch = _mismatch(edges, edge, weights.join_voicing)
            mismatch = mismatch * (every(1) + every(weights.join_square) * mismatch)
            joins = every(prices.fees[step]) + every(prices.scales[step]) * mismatch
            store(own, 0, load(earlier, 0) + joins)
            if half == refused[step, 1] or holds(previous, before, half - 1):
                for rank in range(before):
                    if previous[rank] == half - 1:
                        own[rank] = earlier[rank]
                    elif previous[rank] == refused[step, 0] and half == refused[step, 1]:
                        own[rank] = earlier[rank] + REFUSED
            totals[state] = least(load(own, 0)) + costs[step, state]

    keep_best(states[:count], totals, previous, earlier, min(width, 1))
    state, path[0], path[-1] = previous[0], -1, -1
    for step in range(steps - 2, 1, -1):
        path[step], own, source = halves[step, state], arrivals[step, state], 0
        for rank in range(1, beam):
            source = rank if own[rank] < own[source] else source
        state = orders[step, source]
    path[1] = halves[1, state]
    return path


@inner
def _mismatch(edges: Floats, edge: Floats, voicing_weight: float) -> Lanes:
    """Between the ends in `edges`, which has a row for each part, and the start in `edge`."""
    even = odd = every(0)
    for band in range(0, PITCH, 2):
        first = load(edges, band * WIDTH) - every(edge[band])
        second = load(edges, (band + 1) * WIDTH) - every(edge[band + 1])
        even, odd = even + first * first, odd + second * second
    voiced, own = load(edges, VOICED * WIDTH), every(edge[VOICED])
    jump = _apart(load(edges, PITCH * WIDTH), every(edge[PITCH])) * lesser(voiced, own)
    return root(even + odd) + jump + every(voicing_weight) * _apart(voiced, own)


@inner
def _apart(a: Lanes, b: Lanes) -> Lanes:
    return greater(a - b, b - a)
