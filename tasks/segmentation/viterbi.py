"""Forced alignment: the best path along a chain of states, with optional pauses between words."""

import numba
import numpy as np

from jogak.storage.arrays import Array, Floats, Integers
from jogak.storage.errors import JogakError
from jogak.tasks.features.frames import HOP
from jogak.tasks.segmentation.chain import VARIANT_COST, Chain, Path
from jogak.tasks.segmentation.cues import frames
from jogak.tasks.segmentation.phone_string import PRIOR_WEIGHT, PhoneString, Spans
from jogak.tasks.segmentation.states import BREATH_STATE, SILENCE_STATE, Sound, States

_SHORTEST_PAUSE = frames(0.05)
# Silence beside a stop is its closure first. Only what outlasts a closure can be a pause.
_SHORTEST_PAUSE_BY_CLOSURE = frames(0.11)
_CLOSURE_COST = 0.5  # a frame, so that a closure does not swallow a real pause
_BEAM = 1_500.0
_WIDEST_BEAM = 3_000  # nodes: about half a minute of speech, and 3 kB a frame at worst


def best_path(string: PhoneString, chain: Chain, states: States, fits: Floats) -> Path:
    """Align a phone string with the frames whose fit to every state is given."""
    count = len(chain.states)
    if count > len(fits):
        raise JogakError(
            f"its {len(fits) * HOP:.2f} s are too short for the {len(string)} phones of its text"
        )
    # The nodes are the links, with a run of pause nodes at each place where a pause may come.
    closed = states.sounds[chain.states] == Sound.CLOSURE
    before = np.flatnonzero(string.pause_chances[:-1])
    places, chances = chain.first[before + 1], string.pause_chances[before]
    runs = np.where(
        closed[places - 1] | closed[places], _SHORTEST_PAUSE_BY_CLOSURE, _SHORTEST_PAUSE
    )
    links = np.insert(np.arange(count), [0, *np.repeat(places, runs), count], -1)
    paused = links < 0
    resumed = np.flatnonzero(~paused)[places]
    stays = np.where(paused | (chain.loops[links] == 0), np.inf, _CLOSURE_COST * closed[links])
    stays[[0, *(resumed - 1), -1]] = 0
    entries, skips = np.zeros(len(links)), np.zeros(len(links), np.int64)
    entries[resumed - 1], skips[resumed] = PRIOR_WEIGHT * np.log((1 - chances) / chances), runs
    route = _search(
        fits,
        np.where(paused, SILENCE_STATE, chain.states[links]),
        np.where(paused, BREATH_STATE, chain.variants[links]),
        stays,
        entries,
        skips,
        count - np.cumsum(~paused),
    )
    taken = links[route]
    spoken = np.flatnonzero(taken >= 0)
    firsts = np.searchsorted(taken[spoken], chain.first)
    return Path(Spans(spoken[firsts[:-1]], spoken[firsts[1:] - 1] + 1), taken)


@numba.njit(cache=True)
def _search(
    fits: Floats,
    states: Integers,
    variants: Integers,
    stays: Floats,
    entries: Floats,
    skips: Integers,
    needed: Integers,
) -> Integers:
    """Each frame's node. The beam keeps only paths that can still reach the end in time."""
    length, count = len(fits), len(states)
    reach = skips.max() + 1
    totals = np.full(count, -np.inf)
    totals[0], totals[1] = max(fits[0, states[0]], fits[0, variants[0]]), fits[0, states[1]]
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
    for frame in range(length - 1, 0, -1):
        route[frame - 1] = route[frame] - steps[offsets[frame] + route[frame] - lows[frame]]
    return route
