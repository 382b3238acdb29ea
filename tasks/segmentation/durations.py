"""How long the speaker makes each phone, and boundaries that take account of it.

An HMM is indifferent to length, so between similar sounds it squeezes one phone to nothing. A
second search, close to the first one's boundaries, scores every phone's length as well.
"""

import numpy as np

from jogak.storage.arrays import Arrays, Floats, Integers
from jogak.tasks.features.frames import HOP
from jogak.tasks.kernels.numba_cache import exact_loop
from jogak.tasks.segmentation.chain import VARIANT_COST, Chain, Path
from jogak.tasks.segmentation.cues import frames
from jogak.tasks.segmentation.phone_string import PRIOR_WEIGHT, PhoneString, Spans
from jogak.tasks.segmentation.states import usual_seconds
from jogak.tasks.text.phones import PhoneTable

_REACH = frames(0.07)
_PRIOR_COUNT = 8.0
_USUAL_SPREAD = 0.3  # of log length
_PAUSE_SPREAD = 0.3  # added next to a pause, where speakers differ most
_FINAL_LENGTHENING = 0.4


def no_lengths(phones: PhoneTable) -> Arrays:
    return {"lengths": np.zeros((len(phones), 3))}


def add_lengths(statistics: Arrays, string: PhoneString, spans: Spans) -> None:
    """Count each phone with its log length and the square of that."""
    logs = np.log(spans.lengths) - _lengthening(string, spans)
    np.add.at(statistics["lengths"], string.ids, logs[:, None] ** np.arange(3))


def estimate(statistics: Arrays, phones: PhoneTable) -> Arrays:
    counts, sums, squares = statistics["lengths"].T
    usual = np.log([usual_seconds(phone) / HOP for phone in phones])
    vowels = np.array([phone.is_vowel for phone in phones])
    for group in (vowels, ~vowels):
        usual[group] += (sums - counts * usual)[group].sum() / (counts[group].sum() + 1)
    means = (sums + _PRIOR_COUNT * usual) / (counts + _PRIOR_COUNT)
    scatter = squares - 2 * means * sums + counts * means**2
    variances = (scatter + _PRIOR_COUNT * _USUAL_SPREAD**2) / (counts + _PRIOR_COUNT)
    # A wide spread is mostly the aligner's own errors, which it must not learn to accept.
    return {"length_means": means, "length_spreads": np.clip(np.sqrt(variances), 0.2, 0.4)}


def expected(string: PhoneString, spans: Spans, model: Arrays | None) -> tuple[Floats, Floats]:
    """The mean and the spread of each phone's log length in frames."""
    lengthening = _lengthening(string, spans)
    if model:
        means, spreads = model["length_means"][string.ids], model["length_spreads"][string.ids]
    else:
        means = np.log([usual_seconds(phone) / HOP for phone in string.phones])
        means += np.median(np.log(spans.lengths) - means - lengthening)
        spreads = np.full(len(string), 0.4)
    return means + lengthening, np.hypot(spreads, _PAUSE_SPREAD * (lengthening > 0))


def retime(
    path: Path, string: PhoneString, chain: Chain, fits: Floats, model: Arrays | None
) -> Path:
    """Move the boundaries between phones to where sound and length together fit best."""
    starts, ends, links = path.spans.starts.copy(), path.spans.ends.copy(), path.links.copy()
    means, spreads = expected(string, path.spans, model)
    firsts = np.flatnonzero(path.spans.after_pause)
    for first, stop in zip(firsts, [*firsts[1:], len(string)], strict=True):
        edges = np.append(starts[first:stop], ends[stop - 1])
        edges = _search(
            fits, edges, chain.first[first : stop + 1], chain.states, chain.variants, chain.loops,
            means[first:stop], spreads[first:stop], links,
        )  # fmt: skip
        starts[first:stop], ends[first:stop] = edges[:-1], edges[1:]
    return Path(Spans(starts, ends), links)


def _lengthening(string: PhoneString, spans: Spans) -> Floats:
    """The rhyme of the syllable before a pause is drawn out."""
    pausing = np.bincount(string.syllables, spans.before_pause) > 0
    final = pausing[string.syllables]
    rhyme = np.array([(phone.is_vowel and phone.voiced) or phone.coda for phone in string.phones])
    return np.asarray(_FINAL_LENGTHENING * (final & rhyme))


@exact_loop
def _search(
    fits: Floats,
    edges: Integers,
    first: Integers,
    states: Integers,
    variants: Integers,
    loops: Integers,
    means: Floats,
    spreads: Floats,
    links: Integers,
) -> Integers:
    """The best edges for a run of phones whose outer edges stay. Fills in `links` as well."""
    count, width = len(means), 2 * _REACH + 1
    totals = np.full((count + 1, width), -np.inf)
    totals[0, _REACH] = 0
    sources = np.zeros((count + 1, width), np.int64)
    for phone in range(count):
        low = max(edges[phone] - _REACH, edges[0])
        high = min(edges[phone + 1] + _REACH, edges[-1])
        part = slice(first[phone], first[phone + 1])
        scores, repeats = _link_scores(fits[low:high], states[part], variants[part]), loops[part]
        deviations = (np.log(np.arange(1, high - low + 1)) - means[phone]) / spreads[phone]
        costs = PRIOR_WEIGHT * 4 * np.log1p(deviations**2 / 8)
        running = np.empty(len(repeats))
        for start in range(low, min(edges[phone] + _REACH + 1, high)):
            source = start - edges[phone] + _REACH
            if totals[phone, source] == -np.inf:
                continue
            running[:] = -np.inf
            for frame in range(start, high):
                for link in range(len(running) - 1, -1, -1):
                    if link:
                        best = running[link - 1]
                    else:
                        best = totals[phone, source] if frame == start else -np.inf
                    if repeats[link]:
                        best = max(best, running[link])
                    running[link] = best + scores[frame - low, link]
                target = frame + 1 - edges[phone + 1] + _REACH
                total = running[-1] - costs[frame - start]
                if target >= 0 and total > totals[phone + 1, target]:
                    totals[phone + 1, target], sources[phone + 1, target] = total, source
    moved, choice = edges.copy(), _REACH
    for phone in range(count - 1, -1, -1):
        choice = sources[phone + 1, choice]
        moved[phone] += choice - _REACH
        part, span = slice(first[phone], first[phone + 1]), slice(moved[phone], moved[phone + 1])
        scores = _link_scores(fits[span], states[part], variants[part])
        links[span] = first[phone] + _best_links(scores, loops[part])
    return moved


@exact_loop
def _link_scores(fits: Floats, states: Integers, variants: Integers) -> Floats:
    scores = np.empty((len(fits), len(states)))
    for frame in range(len(fits)):
        for link in range(len(states)):
            varied = fits[frame, variants[link]] - VARIANT_COST
            scores[frame, link] = max(fits[frame, states[link]], varied)
    return scores


@exact_loop
def _best_links(scores: Floats, loops: Integers) -> Integers:
    length, count = scores.shape
    running, advanced = np.full(count, -np.inf), np.zeros((length, count), np.int64)
    running[0] = scores[0, 0]
    for frame in range(1, length):
        for link in range(count - 1, -1, -1):
            best = running[link] if loops[link] else -np.inf
            if link and running[link - 1] > best:
                best, advanced[frame, link] = running[link - 1], 1
            running[link] = best + scores[frame, link]
    route = np.full(length, count - 1)
    for frame in range(length - 1, 0, -1):
        route[frame - 1] = route[frame] - advanced[frame, route[frame]]
    return route
