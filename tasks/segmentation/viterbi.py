"""Forced alignment: the best path through a script's states, with optional pauses."""

from dataclasses import dataclass

import numba
import numpy as np

from jogak.storage.arrays import Array, Floats, Integers
from jogak.storage.errors import JogakError
from jogak.tasks.features.frames import HOP
from jogak.tasks.segmentation.cues import frames
from jogak.tasks.segmentation.script import Script, Spans
from jogak.tasks.segmentation.states import BREATH_STATE, SILENCE_STATE, Sound, States

_SHORTEST_PAUSE = frames(0.05)
# Overlapping frames repeat their evidence, so that a log probability must count several times.
_PRIOR_WEIGHT = 8.0
# Silence before a stop is its closure first. Only what outlasts a closure can be a pause.
_SHORTEST_PAUSE_BY_CLOSURE = frames(0.11)
_BEAM = 1_500.0
_WIDEST_BEAM = 3_000  # nodes: about half a minute of speech, and 3 kB a frame at worst


@dataclass(frozen=True)
class Path:
    spans: Spans
    states: Integers  # of each frame


def best_path(script: Script, states: States, fits: Floats) -> Path:
    """Align a script with the frames whose fit to every state is given."""
    nodes = np.array(_nodes(script, states), dtype=np.float64).T
    node_states, owners, skips = (np.array(row, dtype=np.int32) for row in nodes[:3])
    stays, entries = (np.array(row, dtype=np.float32) for row in nodes[3:])
    needed = np.cumsum(owners[::-1] >= 0)[::-1] - (owners >= 0)
    if needed[0] > len(fits):
        raise JogakError(
            f"its {len(fits) * HOP:.2f} s are too short for the {len(script)} phones of its text"
        )
    # A pause is scored as the better of its two states.
    breathing = fits[:, BREATH_STATE] > fits[:, SILENCE_STATE]
    pauses = np.maximum(fits[:, BREATH_STATE], fits[:, SILENCE_STATE])
    route = _search(fits, pauses, node_states, stays, entries, skips, needed)

    spoken = np.flatnonzero(owners[route] >= 0)
    phones, numbers = owners[route[spoken]], np.arange(len(script))
    starts = spoken[np.searchsorted(phones, numbers)]
    ends = spoken[np.searchsorted(phones, numbers, side="right") - 1] + 1
    path = np.where((owners[route] < 0) & breathing, BREATH_STATE, node_states[route])
    return Path(Spans(starts, ends), path)


def _nodes(script: Script, states: States) -> list[tuple[int, int, int, float, float]]:
    """A chain of (state, phone or -1, nodes that may be skipped to reach it, stay and entry cost).

    A state lasts its least number of frames because it is repeated that often, with one loop.
    """
    sounds, shortest = states.sounds.tolist(), states.shortest.tolist()
    first, ids = states.first.tolist(), script.ids.tolist()
    nodes = [(SILENCE_STATE, -1, 0, 0.0, 0.0)]
    skip = 0
    for number, phone in enumerate(ids):
        for state in range(first[phone], first[phone + 1]):
            for left in reversed(range(shortest[state])):
                stay = 0.5 if sounds[state] == Sound.CLOSURE else 0.0
                nodes.append((state, number, skip, np.inf if left else stay, 0.0))
                skip = 0
        chance = script.pause_chances[number]
        if chance and number + 1 < len(ids):
            edges = (sounds[first[phone + 1] - 1], sounds[first[ids[number + 1]]])
            skip = _SHORTEST_PAUSE_BY_CLOSURE if Sound.CLOSURE in edges else _SHORTEST_PAUSE
            cost = _PRIOR_WEIGHT * np.log((1 - chance) / chance)
            nodes += [(SILENCE_STATE, -1, 0, np.inf, 0.0)] * (skip - 1)
            nodes.append((SILENCE_STATE, -1, 0, 0.0, cost))
    return [*nodes, (SILENCE_STATE, -1, 0, 0.0, 0.0)]


@numba.njit(cache=True)
def _search(
    fits: Floats,
    pauses: Floats,
    states: Integers,
    stays: Floats,
    entries: Floats,
    skips: Integers,
    needed: Integers,
) -> Integers:
    """Each frame's node. The beam keeps only paths that can still reach the end in time."""
    length, count = len(fits), len(states)
    reach = skips.max() + 1
    totals = np.full(count, -np.inf)
    totals[0], totals[1] = pauses[0], fits[0, states[1]]
    low, high = 0, 1
    lows, offsets = np.zeros(length, np.int64), np.zeros(length + 1, np.int64)
    steps: Array = np.empty(length * 64, np.uint8)
    for frame in range(1, length):
        high = min(high + reach, count - 1)
        lows[frame], offsets[frame + 1] = low, offsets[frame] + high - low + 1
        if offsets[frame + 1] > len(steps):
            steps = np.concatenate((steps, np.empty(len(steps) // 2 + count, np.uint8)))
        best, leader = -np.inf, low
        for node in range(high, low - 1, -1):
            total, step = totals[node] - stays[node], 0
            if node and totals[node - 1] - entries[node] > total:
                total, step = totals[node - 1] - entries[node], 1
            if skips[node] and totals[node - 1 - skips[node]] > total:
                total, step = totals[node - 1 - skips[node]], 1 + skips[node]
            total += fits[frame, states[node]] if states[node] else pauses[frame]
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
    for frame in range(length - 1, 0, -1):
        route[frame - 1] = route[frame] - steps[offsets[frame] + route[frame] - lows[frame]]
    return route
