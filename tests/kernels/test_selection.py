"""The kernels that choose half-phones. Step `s` is half `s % 2` of the sentence's row `s // 2`."""

from itertools import chain, pairwise, zip_longest

import numpy as np
import pytest
from numpy.testing import assert_allclose

from jogak.tasks.indexing.context import NO_PHONE, Boundary
from jogak.tasks.selection.matches import Level, usable_matches
from jogak.tasks.selection.target_cost import REFUSED


def occurrences(sentence, part):
    """Where these phones were recorded in a row. A pause at an end needs only its inner half."""
    windows = np.lib.stride_tricks.sliding_window_view(sentence.units.phone, len(part))
    halves = np.arange(2 * len(part))
    if len(part) > 1:
        halves = halves[int(part[0] == 0) : len(halves) - int(part[-1] == 0)]
    starts = np.flatnonzero((windows == part).all(axis=1))
    return starts[sentence.inventory.usable[2 * starts[:, None] + halves].all(axis=1)]


def split(sentence, first, stop):
    """What was never recorded is cut at its weakest boundaries, or where formants differ most."""
    if stop - first == 1 or len(occurrences(sentence, sentence.targets.phone[first:stop])):
        return [[first, stop]]
    levels = sentence.levels[first : stop - 1]
    cuts = np.flatnonzero(levels == levels.min())
    if levels.min() == Level.VOICED:
        cuts = sentence.coarticulation.formant_difference[first : stop - 1].argmax(keepdims=True)
    edges = [first, *(first + cuts + 1), stop]
    return [span for part in pairwise(edges) for span in split(sentence, *part)]


def test_find_matches(sentence):
    assert sentence.matches[:, :2].tolist() == split(sentence, 0, len(sentence.context))
    for first, stop, low, high in sentence.matches:
        part, starts = sentence.targets.phone[first:stop], sentence.suffix[low:high].astype(int)
        usable = starts[usable_matches(sentence.inventory.usable, starts, part)]
        assert sorted(usable) == occurrences(sentence, part).tolist()


def target_costs(sentence, step, halves):
    units, aim, w, inventory = (
        sentence.units,
        sentence.targets,
        sentence.weights,
        sentence.inventory,
    )
    (row, side), unit = divmod(step, 2), halves // 2
    points = slice(2 * side, 2 * side + 3)

    def unlike(half):
        name = ("previous_phone", "next_phone")[half]
        wanted = getattr(aim, name)[row] % NO_PHONE
        # Any unit may be asked about, but one at the very end of a recording is never usable.
        return inventory.neighbour_distances[half, wanted, getattr(units, name)[unit] % NO_PHONE]

    def differs(name):
        return (getattr(units, name)[unit] == 0) != (getattr(aim, name)[row] == 0)

    squares = (units.cepstra[unit, points] - aim.cepstra[row, points]) ** 2
    cost = squares @ np.r_[w.level, [w.spectrum] * 15] @ [0.25, 0.5, 0.25]
    cost *= w.in_obstruent if aim.is_obstruent[row] else 1
    cost += unlike(side) * (w.near_context + w.vowel_context * aim.is_vocalic[row] * unlike(side))
    if aim.phone[row]:
        voiced = aim.voiced[row, points]
        cost += w.pitch * (voiced * (units.pitch[unit, points] - aim.pitch[row, points]) ** 2).mean(
            1
        )
        cost += w.voicing * ((units.voiced[unit, points] - voiced) ** 2).mean(1)
        seconds = np.diff([units.start, units.middle, units.end], axis=0)[side, unit]
        ratio = (seconds + 1e-3) / np.exp(aim.log_durations[row, side])
        log_ratio = 6 * (ratio - 1) / (ratio + 1 + 4 * np.sqrt(ratio))  # nearly np.log(ratio)
        cost += np.where(ratio > 1, w.too_long, w.too_short) * log_ratio**2
        cost += w.roughness * voiced[1] * units.roughness[unit, side]
        cost += w.far_context * unlike(1 - side) + w.tone * (units.tone[unit] != aim.tone[row])
        cost += w.stand_in * inventory.distances[side, aim.phone[row], units.phone[unit]]
        cost += w.ambiguity * units.ambiguity[unit] + w.misalignment * units.penalty[unit]
        other_ending = (aim.to_pause[row] == 0) & (units.ending[unit] != aim.ending[row])
        cost += w.position * (differs("to_pause") | other_ending)
        start = w.false_start if aim.from_phrase_start[row] else w.weak_start
        cost += start * differs("from_phrase_start") + w.phrase_end * differs("to_phrase_end")
        if aim.is_vocalic[row] and aim.boundary_after[row + side - 1] >= Boundary.WORD:
            cost += w.word_edge * (units.boundary_after[unit + side - 1] < Boundary.WORD)
    return np.where(inventory.usable[halves], cost, REFUSED)


def pool(sentence, step):
    """For the nearest phones and neighbours in turn, units outwards from the exact context."""
    (row, side), inventory, w = divmod(step, 2), sentence.inventory, sentence.weights

    def context(table):
        neighbours = table.previous_phone, table.next_phone
        ending = (table.to_pause == 0) * (1 + table.ending)
        rest = np.column_stack([table.tone, ending, neighbours[1 - side]]) @ [1 << 16, 1 << 8, 1]
        return table.phone, neighbours[side], rest

    phone, near, rest = context(sentence.units)
    wanted, neighbour, exact = (column[row] for column in context(sentence.targets))
    order, found = rest.argsort(kind="stable"), []
    for stand_in in inventory.nearest[side, wanted]:
        if len(found) >= w.plenty or (found and inventory.distances[side, wanted, stand_in] > 0.7):
            break
        own = order[phone[order] == stand_in]
        for other in inventory.nearest_neighbours[side, neighbour]:
            group = own[near[own] == other]
            same = group[rest[group] == exact]
            most = min(w.pool - len(found), w.pool if other == neighbour else 10)
            taken = min(len(same), most)
            sides = [group[rest[group] > exact], group[rest[group] < exact][::-1]]
            turns = chain(same[np.arange(taken) * len(same) // max(taken, 1)], *zip_longest(*sides))
            halves = [2 * unit + side for unit in turns if unit is not None]
            found += [half for half in halves if inventory.usable[half]][:most]
            if len(found) >= min(w.pool, w.enough):
                break
    return np.array(found[: w.pool])


def candidates(sentence):
    """The cheapest of each pool, and the cheapest whole occurrences of each long match."""
    steps, w = range(1, 2 * len(sentence.context) - 1), sentence.weights
    found = {}
    for step in steps:
        halves = pool(sentence, step)
        ahead = np.arange(1, 4)
        recorded = sentence.units.phone.take(halves[:, None] // 2 + ahead, mode="clip")
        goes_on = (recorded == sentence.targets.phone.take(step // 2 + ahead, mode="clip")).cumprod(
            1
        )
        costs = target_costs(sentence, step, halves) - w.short_run * goes_on.sum(axis=1)
        cheapest = costs.argsort(kind="stable")
        found[step] = set(halves[cheapest[: w.candidates]])
    for first, stop, low, high in sentence.matches:
        if stop - first >= 3:
            tried = min(high - low, 5)
            shifts = 2 * (sentence.suffix[low + np.arange(tried) * (high - low) // tried] - first)
            own = [step for step in steps if first <= step // 2 < stop]
            totals = sum(target_costs(sentence, step, shifts + step) for step in own)
            for step in own:
                halves = shifts[totals.argsort()[: w.matches]] + step
                found[step] |= set(halves[sentence.inventory.usable[halves]])
    return found


def test_target_costs(sentence):
    lattice = sentence.lattice(sentence.weights._replace(candidates=48))  # the whole pool
    for step in range(1, len(lattice.halves) - 1):
        wanted = target_costs(sentence, step, lattice.halves[step])
        assert_allclose(lattice.costs[step], wanted, rtol=1e-4, atol=1e-5)


@pytest.mark.parametrize(
    "sizes", [{}, {"candidates": 48}, {"pool": 6, "candidates": 2, "matches": 1}]
)
def test_fill_pools_and_gather_candidates(sentence, sizes, monkeypatch):
    monkeypatch.setattr(sentence, "weights", sentence.weights._replace(**sizes))
    lattice = sentence.lattice(sentence.weights)
    for step, halves in candidates(sentence).items():
        # By their costs, since rounding may choose either of two that cost the same.
        wanted = np.sort(target_costs(sentence, step, np.array(list(halves))))
        assert_allclose(np.sort(lattice.costs[step]), wanted, rtol=1e-4, atol=1e-5)


def join_costs(sentence, lattice, step, before, after):
    """(before, after)"""
    units, aim, w, prices = sentence.units, sentence.targets, sentence.weights, lattice.prices
    a, b = (before[:, None] // 2, 2 if step % 2 else 4), (after[None] // 2, 2 if step % 2 else 0)

    def unexpected_change(name):
        own, aimed = (getattr(table, name)[:, 1::2] for table in (units, aim))
        own, aimed = (track.reshape(2 * len(track), -1) for track in (own, aimed))
        return own[after][None] - own[before][:, None] - (aimed[step] - aimed[step - 1])

    parts = [
        units.cepstra[a] - units.cepstra[b],
        unexpected_change("cepstra")[..., :10],
        unexpected_change("pitch"),
        units.end_formants[a[0]] - units.start_formants[b[0]],
    ]
    weights = prices.weights[step]
    mismatch = np.linalg.norm(weights[:30] * np.concatenate(parts, axis=-1), axis=-1)
    both_voiced = np.minimum(units.voiced[a], units.voiced[b])
    mismatch += weights[30] * abs(units.pitch[a] - units.pitch[b]) * both_voiced
    mismatch += w.join_voicing * abs(units.voiced[a] - units.voiced[b])
    cost = prices.fees[step] + prices.scales[step] * (mismatch + w.join_square * mismatch**2)
    return np.where(before[:, None] + 1 == after, 0, cost)


def least_cost(sentence, lattice, refused):
    """Viterbi with a beam, in which the best paths may also run on in their recordings."""
    w, usable = sentence.weights, np.append(sentence.inventory.usable, False)
    halves, totals = lattice.halves[1], lattice.costs[1]
    for step in range(2, len(lattice.halves) - 1):
        beam = totals.argsort(kind="stable")[: w.beam]
        before, onward = halves[beam], halves[beam[: w.continuations]] + 1
        onward = onward[usable[onward]]
        if step % 2 == 0:
            onward = onward[sentence.units.phone[onward // 2] == sentence.targets.phone[step // 2]]
        halves = np.union1d(lattice.halves[step], onward)
        joins = join_costs(sentence, lattice, step, before, halves)
        if step in refused:
            joins[np.ix_(before == refused[step][0], halves == refused[step][1])] = REFUSED
        totals = (totals[beam, None] + joins).min(axis=0) + target_costs(sentence, step, halves)
    return totals.min()


@pytest.mark.parametrize(
    "sizes", [{}, {"candidates": 2, "beam": 2, "continuations": 1}, {"candidates": 40}]
)
def test_best_path(sentence, sizes, monkeypatch):
    monkeypatch.setattr(sentence, "weights", sentence.weights._replace(**sizes))
    lattice, refused = sentence.lattice(sentence.weights), {}
    for _ in ("freely", "without some of those joins"):
        path = lattice.search()
        assert path[0] == path[-1] == -1
        steps = np.arange(1, len(path) - 1)
        cost = sum(target_costs(sentence, s, path[[s]]).item() for s in steps)
        for s in steps[1:]:
            join = join_costs(sentence, lattice, s, path[[s - 1]], path[[s]]).item()
            cost += REFUSED if refused.get(s) == (path[s - 1], path[s]) else join
        assert cost == pytest.approx(least_cost(sentence, lattice, refused), rel=1e-5)
        joined = steps[1:][np.diff(path[steps]) != 1][::3]
        lattice.refuse(path, joined)
        refused = {s: (path[s - 1], path[s]) for s in joined}
