"""The kernels that turn chosen half-phones into one run of grains."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from jogak.tasks.features.frames import HOP
from jogak.tasks.joining.join_points import Case


def test_find_pieces(sentence):
    units, halves, found = sentence.units, sentence.path[1:-1], sentence.pieces
    unit, side = np.divmod(halves, 2)
    edges, pause = np.array([units.start, units.middle, units.end]), units.phone[unit] == 0
    start, end = edges[side, unit], edges[side + 1, unit]
    opens = pause & (side == 1)
    start[0], end[-1] = units.start[unit[0]], units.end[unit[-1]]
    start = np.where(opens, np.maximum(start, end - 0.08), start)
    end = np.where(pause & ~opens, np.minimum(end, start + 0.08), end)
    first = np.flatnonzero(opens | (np.diff(halves, prepend=-2) != 1))
    last = np.append(first[1:], len(halves)) - 1
    assert_array_equal([found.first_step, found.last_step], [first + 1, last + 1])
    assert_array_equal(
        [found.utterance, found.joined], [units.utterance[unit[first]], ~opens[first]]
    )
    assert_allclose([found.start, found.end], [start[first], end[last]])
    assert_allclose(found.step_seconds, np.pad(end - start, 1))


def test_record_tape(sentence):
    pieces, tape, parts = sentence.pieces, sentence.tape, []
    for number, start, end in zip(pieces.utterance, pieces.start, pieces.end, strict=True):
        own = sentence.recordings[number]
        span = np.array([max(start - 0.075, 0), end + 0.075])
        samples, frames = (span * sentence.rate).astype(int), (span / HOP).astype(int)
        marks = (samples[0] <= own.pitch_marks) & (own.pitch_marks < samples[1])
        parts.append({
            "samples": own.samples[slice(*samples)], "cepstra": own.cepstra[slice(*frames)],
            "energy": own.energy[slice(*frames)], "low_energy": own.low_energy[slice(*frames)],
            "marks": own.pitch_marks[marks], "mark_voicing": own.mark_voicing[marks],
            "first_sample": samples[0], "first_frame": frames[0],
        })  # fmt: skip
    bounds = {}
    for name in ("samples", "cepstra", "energy", "low_energy", "marks", "mark_voicing"):
        assert_array_equal(getattr(tape, name), np.concatenate([part[name] for part in parts]))
        bounds[name] = np.cumsum([0, *(len(part[name]) for part in parts)])
    assert_array_equal([tape.frame_bounds, tape.mark_bounds], [bounds["energy"], bounds["marks"]])
    assert_array_equal(
        bounds["samples"][:-1] - tape.sample_offset, [p["first_sample"] for p in parts]
    )
    assert_array_equal(bounds["energy"][:-1] - tape.frame_offset, [p["first_frame"] for p in parts])


def join_point(sentence, later):
    """The case, and the frames of the tape at the labels and at the cuts."""
    units, pieces, tape, treatment = (
        sentence.units,
        sentence.pieces,
        sentence.tape,
        sentence.treatment,
    )
    step, both = pieces.first_step[later], [later - 1, later]
    halves = np.array([[sentence.path[step - 1]], [sentence.path[step] - 1]]) + np.arange(2)
    (a1, a2), (b1, b2) = units.phone[halves // 2]
    powers = []  # for a side that is cut at its quietest, the track that says where that is
    for unit in halves[:, 1] // 2:
        phone = sentence.phones[units.phone[unit]]
        voiceless = phone.manner == "pause" or (phone.is_obstruent and not phone.voiced)
        track = tape.low_energy if phone.manner == "fricative" else tape.energy
        powers.append(track if voiceless and units.voicing[unit] < 0.5 else None)
    quiet = [power is not None for power in powers]
    before, after, around = [1, 0], [0, 1], [1, 1]
    case, shares = next(
        (case, shares)
        for case, applies, shares in [
            (Case.I, a2 == b2 and all(quiet), [after, after]),
            (Case.II_1, a1 == b1 and a2 == b2, [around, around]),
            (Case.II_2, a1 == b1, [before, before]),
            (Case.II_3, a2 == b2, [after, after]),
            (Case.II_4, a1 == b2 and sentence.phones[a1].is_vowel, [before, after]),
            (Case.III, True, [after if side else around for side in quiet]),
        ]
        if applies
    )
    seconds = np.diff([units.start, units.middle, units.end], axis=0)[halves % 2, halves // 2]
    reach = np.minimum(seconds * (0.5 if step % 2 else shares), treatment.reach)
    np.fill_diagonal(reach, np.minimum(reach.diagonal(), 0.4 * (pieces.end - pieces.start)[both]))
    low, high = tape.frame_bounds[both], tape.frame_bounds[1:][both] - 1
    times = np.array([pieces.end[later - 1], pieces.start[later]])
    labels = (np.rint(times / HOP).astype(int) + tape.frame_offset[both]).clip(low, high)
    back, on = (reach / HOP).astype(int).T
    ranges = [*map(np.arange, np.maximum(labels - back, low), np.minimum(labels + on, high) + 1)]

    def cost(pair):
        a, b = pair - labels
        distance = np.linalg.norm(tape.cepstra[pair[0]] - tape.cepstra[pair[1]])
        return distance + treatment.drift * max(abs(a), abs(b), abs(a - b))

    def alone(frames, power):
        change = np.linalg.norm(np.diff(tape.cepstra[[frames[0], *frames]], axis=0), axis=1)
        return frames[change.argmax() if power is None else power[frames].argmin()]

    if case in (Case.I, Case.III):
        return case, labels, min([[*map(alone, ranges, powers)], labels], key=cost)
    return case, labels, min([labels, *product(*ranges)], key=cost)


def test_find_joins(sentence):
    joins, pieces, cepstra = sentence.joins, sentence.pieces, sentence.tape.cepstra
    assert_array_equal(joins.piece, np.flatnonzero(pieces.joined))
    cases, labels, cuts = map(
        np.array, zip(*(join_point(sentence, p) for p in joins.piece), strict=True)
    )
    times = np.column_stack([pieces.end[joins.piece - 1], pieces.start[joins.piece]])
    assert_array_equal(joins.case, cases)
    assert_allclose(joins.cuts, times + (cuts - labels) * HOP)
    for found, (a, b) in ((joins.distance, cuts.T), (joins.label_distance, labels.T)):
        assert_allclose(found, np.linalg.norm(cepstra[a] - cepstra[b], axis=1), rtol=1e-5)


def lag(samples, at_a, at_b, period):
    """The peak of the windowed cross-correlation, between samples by a parabola."""
    half, most, a, b = int(0.75 * period), int(0.25 * period), int(at_a + 0.5), int(at_b + 0.5)
    if most < 2 or min(a, b - most) < half or max(a, b + most) + half > len(samples):
        return 0
    template = samples[a - half : a + half] * (1 - (np.arange(-half, half) / half) ** 2)
    scores = np.correlate(samples[b - half - most : b + half + most], template)
    peak = 1 + scores[1:-1].argmax()
    before, best, after = scores[peak - 1 : peak + 2]
    curve = 2 * best - before - after
    fraction = np.clip((after - before) / 2 / curve, -1, 1) if curve > 0 else 0
    return peak - most + fraction + (b - at_b) - (a - at_a)


def test_lay_grains(sentence):
    tape, joins, found, treatment = (
        sentence.tape,
        sentence.joins,
        sentence.grains,
        sentence.treatment,
    )
    marks, voicing, bounds = tape.marks, tape.mark_voicing, tape.mark_bounds
    cuts = np.column_stack([sentence.pieces.start, sentence.pieces.end])
    cuts[joins.piece - 1, 1], cuts[joins.piece, 0] = joins.cuts.T
    cuts *= sentence.rate
    spans = []
    for (start, end), low, stop in zip(cuts, bounds, bounds[1:], strict=False):
        first = low + abs(marks[low : stop - 1] - start).argmin()
        spans.append(np.arange(first, first + 1 + abs(marks[first + 1 : stop] - end).argmin()))
    used, sizes = np.concatenate(spans), [len(span) for span in spans]
    piece, firsts = np.arange(len(spans)).repeat(sizes), np.cumsum([0, *sizes])
    on_tape = marks + tape.sample_offset.repeat(np.diff(bounds))
    assert_array_equal(found.firsts, firsts)
    assert_array_equal([found.piece, found.voiced], [piece, voicing[used] > 0])
    assert_allclose(found.cycle, np.diff(marks)[used] * (voicing[used] & voicing[used + 1]))
    assert_allclose(found.position - found.source, tape.sample_offset[piece])
    ends, inside = found.position + found.period, np.diff(piece) == 0
    assert_allclose(ends[:-1][inside], found.position[1:][inside])

    def period(mark, p):
        near = [
            m for m in (mark - 1, mark, mark + 1) if bounds[p] <= m < bounds[p + 1] and voicing[m]
        ]
        return np.diff(marks[near]).mean() if voicing[mark] and len(near) > 1 else 0

    shares = np.zeros(len(used))
    for p in joins.piece:
        a, b, seam = spans[p - 1][-1] + 1, spans[p][0], firsts[p]
        periods, slip = (period(a, p - 1), period(b, p)), found.position[seam] - on_tape[b]
        if treatment.pitch_synchronous:
            assert slip == pytest.approx(
                lag(tape.samples, ends[seam - 1], on_tape[b], min(periods)), abs=1e-2
            )
            jump = 12 * np.log2(periods[0] / periods[1]) if all(periods) else 0
            assert found.pitch_jumps[p] == pytest.approx(jump)
        else:
            past_cut = ends[seam - 1] - tape.sample_offset[p - 1] - cuts[p - 1, 1]
            assert found.source[seam] - cuts[p, 0] == pytest.approx(past_cut)

        reach = int(treatment.fade * sentence.rate / (marks[b + 1] - marks[b]) + 0.5)
        back = -1 - np.arange(min(reach, sizes[p - 1] // 2, b - bounds[p]))
        on = np.arange(min(reach, (sizes[p] + 1) // 2, bounds[p] - a - 1))
        back, on = (
            way[np.logical_and.accumulate(voicing[a + way] == voicing[b + way])]
            for way in (back, on)
        )
        rising = np.linspace(0, 1, len(back) + len(on) + 2)[1:-1]
        shares[seam + back[::-1]], shares[seam + on] = rising[: len(back)], 1 - rising[len(back) :]
        # Each partner runs on, unbroken, from its own piece.
        periods = found.partner_period[seam + back], found.partner_period[seam + on]
        assert_allclose(
            found.partner_position[seam + back], found.position[seam] - periods[0].cumsum()
        )
        assert_allclose(
            found.partner_position[seam + on], ends[seam - 1] + periods[1].cumsum() - periods[1]
        )
        assert set(found.partner_piece[seam + back]) <= {p} and set(
            found.partner_piece[seam + on]
        ) <= {p - 1}
    assert_allclose(found.partner_share, shares)


def test_place_grains(sentence):
    pieces, grains = sentence.pieces, sentence.grains
    for p, (first, last) in enumerate(zip(pieces.first_step, pieces.last_step, strict=True)):
        edges = pieces.start[p] + np.cumsum([0, *pieces.step_seconds[first : last + 1]])
        times = grains.source[grains.piece == p] / sentence.rate
        places = sentence.places[grains.piece == p]
        assert places == pytest.approx(
            np.interp(times, edges, np.arange(first, last + 2)), abs=1e-3
        )
        assert places.max() < last + 1
