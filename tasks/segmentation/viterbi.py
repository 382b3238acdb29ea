"""Forced alignment: the best path along a chain of states, with pauses and rival words on offer."""

from itertools import pairwise

import numpy as np

from jogak.storage.arrays import Array, Floats, Integers
from jogak.storage.errors import JogakError
from jogak.tasks.features.frames import HOP
from jogak.tasks.kernels.numba_cache import exact_loop
from jogak.tasks.segmentation.chain import VARIANT_COST, Chain
from jogak.tasks.segmentation.cues import frames
from jogak.tasks.segmentation.phone_string import PRIOR_WEIGHT, PhoneString
from jogak.tasks.segmentation.states import BREATH_STATE, SILENCE_STATE, Sound, States

_SHORTEST_PAUSE = frames(0.05)
# Silence beside a stop is its closure first. Only what outlasts a closure can be a pause.
_SHORTEST_PAUSE_BY_CLOSURE = frames(0.11)
_CLOSURE_COST = 0.5  # a frame, so that a closure does not swallow a real pause
_BEAM = 1_500.0
_WIDEST_BEAM = 3_000  # nodes: about half a minute of speech, and 3 kB a frame at worst


def best_links(
    string: PhoneString, chain: Chain, states: States, fits: Floats, rivals: Floats | None = None
) -> Integers:
    """Each frame's link, or -1 in a pause, given how well the frames fit every state.

    `rivals` is NaN for each phone but the first of a word that may be said in place of the word
    before it. There it is what that choice costs.
    """
    rivals = np.full(len(string), np.nan) if rivals is None else rivals
    # A stretch runs from one place for a pause to the next. With its rivals, it makes a slot.
    stretches = np.append(0, np.flatnonzero(string.pause_chances[:-1]) + 1)
    edges, opens = np.append(chain.first[stretches], chain.first[-1]), np.isnan(rivals[stretches])
    slots, count = np.flatnonzero(opens), len(chain.states)
    shortest = np.minimum.reduceat(np.diff(edges), slots)
    if shortest.sum() > len(fits):
        said = np.diff(stretches, append=len(string))[slots].sum()
        raise JogakError(
            f"its {len(fits) * HOP:.2f} s are too short for the {said} phones of its text"
        )
    # The nodes are the links, with a run of pause nodes between the slots.
    closed = states.sounds[chain.states] == Sound.CLOSURE
    places, chances = edges[slots[1:]], string.pause_chances[stretches[slots[1:]] - 1]
    runs = np.where(
        closed[places - 1] | closed[places], _SHORTEST_PAUSE_BY_CLOSURE, _SHORTEST_PAUSE
    )
    links = np.insert(np.arange(count), [0, *np.repeat(places, runs), count], -1)
    paused = links < 0
    nodes = np.flatnonzero(~paused)
    stays = np.where(paused | (chain.loops[links] == 0), np.inf, _CLOSURE_COST * closed[links])
    stays[[0, *(nodes[places] - 1), -1]] = 0
    entries = np.zeros(len(links))
    entries[nodes[places] - 1] = PRIOR_WEIGHT * np.log((1 - chances) / chances)
    firsts, lasts = nodes[edges[:-1]], nodes[edges[1:] - 1]
    entries[firsts[~opens]] = np.inf
    later = (shortest.sum() - np.cumsum(shortest))[np.cumsum(opens) - 1]
    needed = np.repeat(later + edges[1:] - 1, np.diff(edges)) - np.arange(count)
    jumps = _jumps(firsts, lasts, np.nan_to_num(rivals[stretches]), slots)
    route = _search(
        fits,
        np.where(paused, SILENCE_STATE, chain.states[links]),
        np.where(paused, BREATH_STATE, chain.variants[links]),
        stays,
        entries,
        np.searchsorted(jumps[0], np.arange(len(links) + 1)),
        jumps[1].astype(np.int64),
        jumps[2],
        np.insert(
            needed,
            [0, *np.repeat(places, runs), count],
            np.repeat(shortest.sum() - np.cumsum([0, *shortest]), [1, *runs, 1]),
        ),
    )
    return np.asarray(links[route])


def _jumps(firsts: Integers, lasts: Integers, costs: Floats, slots: Integers) -> Floats:
    """Rows of targets, in order, sources and costs: each way into a node but from the one before.

    The arguments give each stretch's first and last node and its cost, and each slot's stretch.
    """
    stretches = list(zip(firsts.tolist(), lasts.tolist(), costs.tolist(), strict=True))
    jumps: list[tuple[int, int, float]] = []
    ends: list[int] = []
    for start, stop in pairwise([*slots.tolist(), len(stretches)]):
        slot = stretches[start:stop]
        pause = slot[0][0] - 1
        for first, _, cost in slot:
            sources = ends if first == pause + 1 else [pause, *ends]
            jumps += [(first, source, cost) for source in sources]
        ends = [last for _, last, _ in slot]
        jumps += [(ends[-1] + 1, last, 0.0) for last in ends[:-1]]
    return np.array(jumps, np.float64).reshape(-1, 3).T.copy()


@exact_loop
def _search(
    fits: Floats,
    states: Integers,
    variants: Integers,
    stays: Floats,
    entries: Floats,
    jumps: Integers,
    sources: Integers,
    costs: Floats,
    needed: Integers,
) -> Integers:
    """Each frame's node. The beam keeps only paths that can still reach the end in time.

    A node's jumps are the rows of `sources` and `costs` from `jumps[node]` to `jumps[node + 1]`.
    """
    length, count = len(fits), len(states)
    totals = np.full(count, -np.inf)
    totals[0], totals[1] = max(fits[0, states[0]], fits[0, variants[0]]), fits[0, states[1]]
    low, high = 0, 1
    reaches = np.minimum(np.arange(count) + 1, count - 1)  # the farthest from any node up to each
    for node in range(count):
        for jump in range(jumps[node], jumps[node + 1]):
            reaches[sources[jump] : node] = node
            if sources[jump] == 0:
                totals[node], high = fits[0, states[node]] - costs[jump], node
    lows, offsets = np.zeros(length, np.int64), np.zeros(length + 1, np.int64)
    steps: Array = np.empty(length * 64, np.uint8)
    for frame in range(1, length):
        high = reaches[high]
        lows[frame], offsets[frame + 1] = low, offsets[frame] + high - low + 1
        if offsets[frame + 1] > len(steps):
            steps = np.concatenate((steps, np.empty(len(steps) // 2 + count, np.uint8)))
        best, leader = -np.inf, low
        for node in range(high, low - 1, -1):
            total, step = totals[node] - stays[node], 0
            if node and totals[node - 1] - entries[node] > total:
                total, step = totals[node - 1] - entries[node], 1
            for jump in range(jumps[node], jumps[node + 1]):
                if totals[sources[jump]] - costs[jump] > total:
                    total, step = totals[sources[jump]] - costs[jump], 2 + jump - jumps[node]
            cost = 0.0 if states[node] == SILENCE_STATE else VARIANT_COST
            total += max(fits[frame, states[node]], fits[frame, variants[node]] - cost)
            if needed[node] >= length - frame:
                total = -np.inf
            totals[node] = total
            steps[offsets[frame] + node - low] = step
            if total > best:
                best, leader = total, node
        while totals[low] < best - _BEAM or leader - low > _WIDEST_BEAM // 2:
            totals[low] = -np.inf
            low += 1
        while totals[high] < best - _BEAM or high - leader > _WIDEST_BEAM // 2:
            totals[high] = -np.inf
            high -= 1
    route = np.empty(length, np.int64)
    route[-1] = count - 1 if totals[-1] > totals[-2] else count - 2
    for source in sources[jumps[-2] :]:
        route[-1] = source if totals[source] > totals[route[-1]] else route[-1]
    for frame in range(length - 1, 0, -1):
        node = route[frame]
        step = steps[offsets[frame] + node - lows[frame]]
        route[frame - 1] = node - step if step < 2 else sources[jumps[node] + step - 2]
    return route
