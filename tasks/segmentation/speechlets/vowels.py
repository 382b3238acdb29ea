"""Which peak is which vowel. The paper reasons this out for one word; sentences need a search."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.tasks.kernels.numba_cache import exact_loop
from jogak.tasks.segmentation.cues import Cues, frames
from jogak.tasks.segmentation.speechlets.peaks import Candidates
from jogak.tasks.text.phones import Phone

_RANK_COSTS = np.array([2.0, 0.7, 0.0])  # of a guess, a peak and a confirmed peak
_SKIP_COST = 7.0  # of a prominent peak that is no vowel
_LENGTH_SPREAD = 0.3
_CLOSEST = frames(0.03)
_FARTHEST = 40  # candidates
_BAND = 600  # candidates on each side of where an even pace would put a vowel: about 20 s


@dataclass(frozen=True)
class Stretch:
    """What the text expects between two vowel centres, or between one and an end of the speech."""

    consonants: Sequence[Phone]
    frames: float
    pause_chance: float


def choose_vowels(
    stretches: Sequence[Stretch], candidates: Candidates, cues: Cues, silent: Flags
) -> tuple[Integers, float]:
    """The candidate for each vowel, and the cost of that choice: infinite if nothing fits."""
    times = np.concatenate(([0], candidates.times, [len(cues) - 1]))
    spoken = np.cumsum(~silent)[times].astype(np.float64)
    lengths = np.array([stretch.frames for stretch in stretches])
    lengths *= max(spoken[-1], 1) / lengths.sum()
    faintness = np.maximum(-12 - cues.low[candidates.times], 0) / 8
    expectations = np.array([_expectation(stretch) for stretch in stretches])
    route, cost = _search(
        times,
        spoken,
        np.pad(_RANK_COSTS[candidates.ranks] + faintness, 1),
        np.pad(_SKIP_COST * candidates.strengths, 1),
        cues.low[times].astype(np.float64),
        np.minimum.reduceat(cues.low, times).astype(np.float64),
        np.maximum.reduceat(cues.high - cues.low, times).astype(np.float64),
        lengths,
        expectations,
        np.searchsorted(spoken, np.cumsum(lengths)),
    )
    return route[:-1] - 1, cost


def _expectation(stretch: Stretch) -> tuple[float, float, float, float, float]:
    """The least and most dip in the low band, the least and most hiss (dB), and a pause's cost."""
    obstruents = [phone for phone in stretch.consonants if phone.is_obstruent]
    strong = [phone for phone in obstruents if not phone.voiced and phone.place != "glottal"]
    sibilant = any(
        p.manner != "stop" and p.place not in ("labial", "dental", "velar") for p in strong
    )
    glottal_stop = stretch.pause_chance and all(phone.coda for phone in stretch.consonants)
    if stretch.pause_chance:
        pause_cost = 0.0 if stretch.pause_chance > 0.3 else 1.0
    else:
        pause_cost = 2.0 if any(phone.manner != "fricative" for phone in strong) else 8.0
    return (
        10.0 if strong else 0.0,
        np.inf if obstruents or glottal_stop else 10.0,
        0.0 if sibilant else -np.inf,
        np.inf if sibilant else 8.0 if obstruents else -5.0,
        pause_cost,
    )


@exact_loop
def _search(
    times: Integers,
    spoken: Floats,
    choice_costs: Floats,
    skip_costs: Floats,
    levels: Floats,
    valleys: Floats,
    hisses: Floats,
    lengths: Floats,
    expectations: Floats,
    centres: Integers,
) -> tuple[Integers, float]:
    """The point that ends each stretch. The first and last points are the recording's ends."""
    count, points = len(lengths), len(times)
    lows = np.maximum(centres - _BAND, 1)
    steps = np.zeros((count, min(2 * _BAND + 1, points)), np.uint8)
    totals = np.full(points, np.inf)
    totals[0] = 0
    for stretch in range(count):
        least_dip, most_dip, least_hiss, most_hiss, pause_cost = expectations[stretch]
        outer = stretch in (0, count - 1)
        previous, totals = totals, np.full(points, np.inf)
        for point in range(lows[stretch], min(centres[stretch] + _BAND + 1, points)):
            if (point == points - 1) != (stretch == count - 1):
                continue
            valley, hiss, skipped = np.inf, -np.inf, 0.0
            for source in range(point - 1, max(point - _FARTHEST, 0) - 1, -1):
                valley, hiss = min(valley, valleys[source]), max(hiss, hisses[source])
                cost = previous[source] + skipped + choice_costs[point]
                skipped += skip_costs[source]
                span, length = times[point] - times[source], spoken[point] - spoken[source]
                if cost >= totals[point] or (span < _CLOSEST and not outer):
                    continue
                paused = outer or span > length
                spread = _LENGTH_SPREAD * (1.6 if paused else 1.0)
                cost += 0.5 * (np.log((length + 1) / lengths[stretch]) / spread) ** 2
                cost += min(max(least_hiss - hiss, 0) / 5, 3)
                if not paused:
                    dip = min(levels[source], levels[point]) - valley
                    cost += min(max(least_dip - dip, dip - most_dip, 0) / 4, 3)
                    cost += min(max(hiss - most_hiss, 0) / 5, 3)
                elif not outer:
                    cost += pause_cost * (1 + (span - length) / 60)
                if cost < totals[point]:
                    totals[point] = cost
                    steps[stretch, point - lows[stretch]] = point - source
    if totals[-1] == np.inf:
        return np.zeros(0, np.int64), np.inf
    route = np.full(count, points - 1)
    for stretch in range(count - 1, 0, -1):
        route[stretch - 1] = route[stretch] - steps[stretch, route[stretch] - lows[stretch]]
    return route, totals[-1]
