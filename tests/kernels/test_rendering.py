"""The kernels that correct grains, time them and add them up."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from jogak.tasks.features.frames import HOP
from jogak.tasks.joining.filters import DELAY_TAPS, _design, make_filters
from jogak.tasks.joining.overlap_add import _DITHER, _list_windows, overlap_add
from jogak.tasks.joining.schedule import _SCATTER
from jogak.tasks.joining.timeline import time_output


def smoothest(track, jumps, weights, seconds, time):
    """The c of least sum of weights (c - track)^2 + time^2 / seconds (c[k] - c[k-1] + jumps)^2."""
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    identity = sparse.eye(len(track), format="csr")
    difference = identity[1:] - identity[:-1]
    stiffness = difference.T @ sparse.diags(time**2 / seconds[1:])
    system = sparse.diags(weights) + stiffness @ difference
    return spsolve(system.tocsc(), sparse.diags(weights) @ track - stiffness @ jumps[1:])


def aims(sentence, track):
    """A track of the targets, read between its points at each grain."""
    row, along = np.divmod(2 * sentence.places, 4)
    row, point = row.astype(int), along.astype(int)
    here, there = track[row, point].T, track[row, point + 1].T
    return (here + along % 1 * (there - here)).T


def test_correct_spectra(sentence):
    grains, tape, targets, t = sentence.grains, sentence.tape, sentence.targets, sentence.treatment

    def recorded(samples):
        frames = (samples / sentence.rate / HOP + 0.5).astype(int) + tape.frame_offset[grains.piece]
        bounds = tape.frame_bounds[grains.piece], tape.frame_bounds[grains.piece + 1] - 1
        return tape.cepstra[frames.clip(*bounds)]

    aim = aims(sentence, targets.cepstra)
    aim[:, 2:] += t.sharpening * (aim - targets.neutral)[:, 2:]
    pulled = (aim - recorded(grains.source)) * np.r_[t.level_pull, [t.spectrum_pull] * 15]
    pulled[~grains.voiced | (targets.phone[sentence.places.astype(int) // 2] == 0)] = 0
    pulled[:, 1] -= t.brightening
    seams, jumps = grains.firsts[sentence.joins.piece], np.zeros_like(pulled)
    jumps[seams] = (
        recorded(grains.source)[seams] - recorded(grains.source + grains.period)[seams - 1]
    )
    jumps *= np.r_[t.level_smoothing, [t.spectrum_smoothing] * 15]
    seconds = grains.period / sentence.rate
    wanted = smoothest(pulled, jumps, seconds, seconds, t.spectrum_time)
    assert_allclose(sentence.corrections.cepstra, wanted, atol=1e-4)
    assert_allclose(sentence.corrections.seams, -jumps[grains.firsts[:-1]], atol=1e-4)


def test_correct_pitch(sentence):
    grains, targets, t = sentence.grains, sentence.targets, sentence.treatment
    step, seconds = sentence.places.astype(int), grains.period / sentence.rate
    error = aims(sentence, targets.pitch) - 12 * np.log2(1 / seconds / sentence.median_pitch)
    measured = grains.voiced & np.append(grains.voiced[1:], False) & (abs(error) < 8)
    error *= measured & (targets.phone[step // 2] > 0)
    retoned = sentence.units.tone[sentence.path[step] // 2] != targets.tone[step // 2]
    pull = np.where(retoned, t.tonal_pitch_pull, t.pitch_pull)
    pulled = pull * error + (t.stray_pitch_pull - pull).clip(0) * (error - error.clip(-1, 1))
    jumps = np.zeros(len(step))
    jumps[grains.firsts[:-1]] = (
        t.pitch_smoothing * grains.pitch_jumps * (abs(grains.pitch_jumps) < 8)
    )
    wanted = smoothest(pulled, jumps, seconds * np.where(error, 1, 0.1), seconds, t.pitch_time)
    most = t.most_semitones
    assert_allclose(sentence.corrections.semitones, wanted.clip(-most, most), atol=1e-4)


def test_correct_durations(sentence):
    targets, t, step = sentence.targets, sentence.treatment, sentence.places.astype(int)
    ratios = np.exp(targets.log_durations.ravel()) / (sentence.pieces.step_seconds + 1e-3)
    stretches = (ratios**t.duration_pull).clip(1 / t.most_stretch, t.most_stretch)
    wanted = np.where(sentence.steady[targets.phone[step // 2]], stretches[step], 1)
    assert_allclose(sentence.corrections.stretches, wanted, rtol=1e-5)


def test_schedule_grains(sentence):
    grains, pieces, asked, found = (
        sentence.grains,
        sentence.pieces,
        sentence.delivery,
        sentence.schedule,
    )
    row, voiced = sentence.places.astype(int) // 2, grains.voiced
    natural = grains.period * 2 ** (-sentence.corrections.semitones * voiced / 12)
    lengths = natural * sentence.corrections.stretches / asked.speed[row]
    counts = (lengths / natural + 0.5).astype(int).clip(1)
    steps = np.where(voiced, natural * 2 ** (-asked.semitones[row] / 12), lengths / counts)
    owed = 0
    for grain in np.flatnonzero(voiced):  # played once, until the timing has slipped too far
        periods = (owed + lengths[grain]) / steps[grain]
        counts[grain] = 1 if abs(periods - 1) <= 0.75 else max(int(periods + 0.5), 0)
        owed += lengths[grain] - counts[grain] * steps[grain]
    recorded = pieces.step_seconds.reshape(-1, 2).sum(axis=1) / asked.speed
    silences = np.rint((asked.pause - recorded).clip(0) * sentence.rate)
    openings, waits = grains.firsts[:-1][~pieces.joined], np.zeros(len(row))
    waits[openings] = silences[row[openings]]
    done = np.cumsum(waits + counts * steps)
    due = done - counts * steps
    from_edge = np.concatenate(
        [np.minimum(t - t[0], t[-1] - t) for t in np.split(due, openings[1:])]
    )
    fades = np.where(sentence.targets.phone[row], 1, (from_edge / 0.03 / sentence.rate).clip(0, 1))
    grain = np.arange(len(row)).repeat(counts)
    turn = np.concatenate([np.arange(count) for count in counts])
    scatter = np.resize(_SCATTER, len(grain)) * ((turn > 0) & ~voiced[grain])

    assert_array_equal(found.grain, grain)
    assert_allclose([found.due, found.done], [due, done], atol=1e-6)
    assert_allclose(found.time, due[grain] + turn * steps[grain], atol=1e-6)
    assert_allclose([found.step, found.shift], [steps[grain], scatter * steps[grain]])
    assert_allclose(found.gain, 10 ** (asked.decibels[row] / 20) * fades, atol=1e-6)
    assert found.length == int(done[-1] + silences[-1]) + 1


def test_time_output(sentence):
    grains, pieces, schedule, rate = (
        sentence.grains,
        sentence.pieces,
        sentence.schedule,
        sentence.rate,
    )
    found = time_output(grains, pieces, schedule, rate)
    first, last, ends = grains.firsts[:-1], grains.firsts[1:] - 1, grains.source + grains.period
    assert_allclose(found.piece_spans.T * rate, [schedule.due[first], schedule.done[last]])
    assert_allclose(found.source_spans.T * rate, [grains.source[first], ends[last]])
    edges = [0]
    for step in range(2, len(sentence.path) - 1, 2):
        p = np.searchsorted(pieces.last_step, step)
        own = grains.piece == p
        label = rate * (pieces.start[p] + pieces.step_seconds[pieces.first_step[p] : step].sum())
        sources = np.append(grains.source[own], ends[last[p]])
        times = np.append(schedule.due[own], schedule.done[last[p]])
        edges.append(times[0] if step == pieces.first_step[p] else np.interp(label, sources, times))
    assert_allclose(found.phone_edges * rate, [*edges, schedule.length])


def filter_taps(correction, fraction, rate, most):
    """The minimum-phase filter of a bounded correction, through a fractional delay."""
    design = _design(rate)
    decibels = design.to_decibels @ correction
    terms = design.to_terms @ correction * most / max(most, decibels.max(), -decibels.min() / 2)
    cepstrum = np.append(0, terms[1:] / np.arange(1, len(terms)))
    response = np.fft.irfft(np.exp(np.fft.rfft(cepstrum, 1024)))[: len(terms)]
    taps = np.convolve(response, design.delays[int(16 * fraction + 0.5)])
    count = max(DELAY_TAPS, 1 + np.flatnonzero(abs(taps) >= design.faint)[-1])
    return np.exp(terms[0]) * taps[:count]


@pytest.mark.parametrize(("rate", "count"), [(8_000, 1), (22_050, 16), (48_000, 37)])
def test_make_filters(rate, count):
    chance = np.random.default_rng(rate)
    cepstra = (chance.normal(size=(count, 16)) * chance.uniform(0, 2, (count, 1))).astype(
        np.float32
    )
    fractions = chance.random(count)
    found = make_filters(cepstra, fractions, rate, 4.5)
    for n in range(count):
        taps = found.gains[n] * found.taps[n // 16, : found.counts[n], n % 16]
        assert_allclose(taps, filter_taps(cepstra[n], fractions[n], rate, 4.5), atol=1e-5)


def test_list_windows(sentence):
    grains, schedule, corrections = sentence.grains, sentence.schedule, sentence.corrections
    found = _list_windows(grains, schedule, corrections)
    number = np.arange(len(schedule.grain)).repeat(1 + (grains.partner_share[schedule.grain] > 0))
    grain, is_partner = schedule.grain[number], np.diff(number, prepend=-1) == 0
    voiced, share = grains.voiced[grain], grains.partner_share[grain]
    widest = np.where(voiced, grains.period[[(grain - 1).clip(0), grain]], np.inf)
    position = np.where(is_partner, grains.partner_position[grain], grains.position[grain])
    weight = np.where(is_partner, share, 1 - share) ** np.where(voiced, 1, 0.5)
    own, other = grains.piece[grain], grains.partner_piece[grain]
    seam = (is_partner * (other - own))[:, None] * corrections.seams[np.maximum(own, other)]

    assert_allclose(found.peak, schedule.time[number])
    steps = schedule.step[[(number - 1).clip(0), number]]
    assert_allclose([found.left, found.right], np.minimum(steps, widest))
    assert_allclose(found.peak + found.lead + found.fraction, position + schedule.shift[number])
    assert 0 <= found.fraction.min() <= found.fraction.max() <= 1
    assert_allclose(found.gain, schedule.gain[grain] * weight)
    assert_allclose(found.cepstra, corrections.cepstra[grain] + seam, atol=1e-5)


@pytest.mark.parametrize("gain", [1, 10])  # the second would clip
def test_add_windows(sentence, gain):
    schedule = sentence.schedule._replace(gain=gain * sentence.schedule.gain)
    parts = sentence.grains, schedule, sentence.corrections
    windows, most = _list_windows(*parts), sentence.treatment.most_decibels
    filters = make_filters(windows.cepstra, windows.fraction, sentence.rate, most)
    margin = sentence.rate
    tape, output = np.pad(sentence.tape.samples, margin), np.zeros(schedule.length)
    for n, (peak, left, right) in enumerate(
        zip(windows.peak, windows.left, windows.right, strict=True)
    ):
        times = np.arange(*np.ceil([peak - left, peak + right]).clip(0, len(output)).astype(int))
        x = 0.5 - np.maximum((peak - times) / left, (times - peak) / right)
        window = 0.5 + 1.5703 * x - 2.568 * x**3 + 1.1472 * x**5  # nearly Hann's
        taps = filters.gains[n] * filters.taps[n // 16, : filters.counts[n], n % 16]
        read = margin + windows.lead[n] + DELAY_TAPS // 2 + times[:, None] - np.arange(len(taps))
        output[times] += windows.gain[n] * window * (tape[read] @ taps)
    excess, room = output - output.clip(-28_000, 28_000), 32_760 - 28_000
    wanted = (
        output - excess + room * excess / (room + abs(excess)) + np.resize(_DITHER, len(output))
    )
    found = overlap_add(sentence.tape.samples, *parts, sentence.rate, most)
    assert_allclose(found, wanted, rtol=0, atol=0.5 + 0.1 * gain)
