"""The kernels that correct grains, time them and add them up."""

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from jogak.tasks.features.frames import HOP
from jogak.tasks.joining.overlap_add import _list_reads, overlap_add
from jogak.tasks.joining.room_tone import finish
from jogak.tasks.joining.schedule import _SCATTER
from jogak.tasks.joining.timbre import (
    _FADING,
    _FILTER_RIPPLES,
    _FORMANT_MOVES,
    _RIPPLES,
    correct_timbre,
)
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


def pliancy(sentence):
    seconds = (sentence.pieces.end - sentence.pieces.start)[sentence.grains.piece]
    return (2 - 2 * seconds / sentence.treatment.natural_seconds).clip(0, 1)


def beyond(values, tolerance):
    return values - values.clip(-tolerance, tolerance)


def test_correct_timbre(sentence):
    grains, tape, targets, t = sentence.grains, sentence.tape, sentence.targets, sentence.treatment

    def recorded(samples):
        frames = (samples / sentence.rate / HOP + 0.5).astype(int) + tape.frame_offset[grains.piece]
        bounds = tape.frame_bounds[grains.piece], tape.frame_bounds[grains.piece + 1] - 1
        return tape.cepstra[frames.clip(*bounds)]

    own, resampled = recorded(grains.source), sentence.intonation.resampled
    error = aims(sentence, targets.cepstra) - own
    wrong = (1 - t.spectrum_tolerance / np.linalg.norm(error[:, 1:], axis=1)).clip(0)
    pulled = np.column_stack(
        [t.level_pull * error[:, 0], t.spectrum_pull * wrong[:, None] * error[:, 1:]]
    )
    pulled[:, t.pulled_cepstra :] = 0
    sharpened = t.sharpening * (targets.cepstra - targets.neutral) * (np.arange(16) > 1)
    points = targets.cepstra.reshape(-1, 16)
    apart = abs(np.subtract.outer(*[np.arange(len(points))] * 2))
    nearness = (_FADING**apart + (apart == 0)) * (targets.phone > 0).repeat(5)
    around = nearness @ points / (nearness.sum(axis=1, keepdims=True) + 1e-6)
    sharpened += t.contrast * (points - around).reshape(sharpened.shape) * (np.arange(16) > 0)
    plain = targets.cepstra[..., 1:] @ _RIPPLES[1:]
    plain, sharp = (
        ((1 + np.log(10) / 2_560 * decibels) ** 256).sum(axis=-1)
        for decibels in (plain, plain + sharpened @ _FILTER_RIPPLES)
    )
    sharpened[..., 0] = 10 * np.log10(plain / sharp)
    pulled += aims(sentence, sharpened)
    pulled[targets.phone[sentence.places.astype(int) // 2] == 0] = 0
    pulled[:, 1] -= t.brightening
    pulled *= pliancy(sentence)[:, None]
    pulled -= t.formant_keeping * resampled[:, None] * (own @ _FORMANT_MOVES)
    seams, jumps = grains.firsts[sentence.joins.piece], np.zeros_like(pulled)
    jumps[seams] = own[seams] - recorded(grains.source + grains.period)[seams - 1]
    jumps *= np.r_[t.level_smoothing, [t.spectrum_smoothing] * 15]
    seconds = grains.period / sentence.rate
    wanted = smoothest(pulled, jumps, seconds, seconds, t.spectrum_time)
    faded = grains.partner_share * (grains.partner_piece - grains.piece)
    wanted -= faded[:, None] * jumps[grains.firsts[np.maximum(grains.piece, grains.partner_piece)]]
    given = resampled, sentence.pieces, tape, targets, sentence.rate, t
    assert_allclose(correct_timbre(grains, sentence.places, *given), wanted, atol=2e-3)


def test_correct_pitch(sentence):
    grains, targets, t = sentence.grains, sentence.targets, sentence.treatment
    seconds, measured = grains.period / sentence.rate, grains.cycle > 0
    hertz = sentence.rate / np.where(measured, grains.cycle, 1)
    error = aims(sentence, targets.pitch) - 12 * np.log2(hertz / sentence.median_pitch)
    error *= measured & (abs(error) < 10) & (targets.phone[sentence.places.astype(int) // 2] > 0)
    pulled = pliancy(sentence) * t.pitch_pull * beyond(error, t.pitch_tolerance)
    jumps, weights = np.zeros(len(seconds)), seconds * np.where(measured, 1, 0.1)
    jumps[grains.firsts[:-1]] = (
        t.pitch_smoothing * grains.pitch_jumps * (abs(grains.pitch_jumps) < 10)
    )
    wanted = smoothest(pulled, 0 * jumps, weights, seconds, t.pitch_pull_time)
    wanted += smoothest(0 * jumps, jumps, weights, seconds, t.pitch_time)
    found, alone = sentence.intonation, grains.partner_share == 0
    most, most_resampled = t.most_semitones, t.most_resampled
    assert_allclose(found.semitones[alone], wanted.clip(-most, most)[alone], atol=2e-3)
    assert_allclose(found.resampled, found.semitones.clip(-most_resampled, most_resampled))


def test_correct_durations(sentence):
    targets, t, step = sentence.targets, sentence.treatment, sentence.places.astype(int)
    errors = targets.log_durations.ravel() - np.log(sentence.pieces.step_seconds + 1e-3)
    pulled = pliancy(sentence) * t.duration_pull * beyond(errors[step], t.duration_tolerance)
    stretches = np.exp(pulled).clip(1 / t.most_stretch, t.most_stretch)
    wanted = np.where(sentence.steady[targets.phone[step // 2]], stretches, 1)
    wanted *= 2 ** (sentence.grains.voiced * beyond(sentence.intonation.semitones, 1) / 12)
    assert_allclose(sentence.intonation.stretches, wanted, rtol=1e-5)


def test_schedule_grains(sentence):
    grains, pieces, asked, found = (
        sentence.grains,
        sentence.pieces,
        sentence.delivery,
        sentence.schedule,
    )
    row, voiced = sentence.places.astype(int) // 2, grains.voiced
    shifts = np.where(voiced, sentence.intonation.semitones, sentence.intonation.resampled)
    natural = grains.period * 2 ** (-shifts / 12)
    lengths = natural * sentence.intonation.stretches / asked.speed[row]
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
    for grain in openings:  # each phrase starts in step with its recording's samples
        now = np.sum(waits + counts * steps, where=np.arange(len(row)) < grain)
        waits[grain] = np.ceil(now) - now + silences[row[grain]] + grains.position[grain] % 1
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


def test_every_moment_is_read_at_full_strength_and_no_read_twice(sentence):
    grains, schedule = sentence.grains, sentence.schedule
    reads = _list_reads(grains, schedule._replace(gain=np.ones_like(schedule.gain)))
    count = len(reads.start)
    number = np.searchsorted(schedule.time, reads.start)
    powers = np.where(grains.voiced[schedule.grain], 1, 2)
    assert_allclose(np.bincount(number, reads.first_gain[:count] ** powers[number]), 1)
    onward = np.flatnonzero(reads.last_gain[:count])
    arriving = number[onward] + 1
    totals = np.bincount(arriving, reads.last_gain[onward] ** powers[arriving])
    assert_allclose(totals[arriving], 1)
    assert len(set(zip(number, reads.position[:count].round(3), strict=True))) == count


def test_overlap_add(sentence):
    """Against the tape at 16 times its rate, which holds nothing near the Nyquist frequency."""
    import soxr

    grains, schedule = sentence.grains, sentence.schedule
    tape = np.convolve(sentence.tape.samples, np.hanning(9) / 4, "same").astype(np.float32)
    fine, wanted = soxr.resample(tape, 1, 16), np.zeros(schedule.length)
    for start, end, position, rate, first, last, width in zip(
        *_list_reads(grains, schedule), strict=False
    ):
        times = np.arange(*np.ceil([start, end]).astype(int))
        fades = (
            np.cos(np.pi / 2 * np.minimum(np.array([times - start, end - times]) / width, 1)) ** 2
        )
        places = 16 * (position + (times - start) * rate)
        low = max(int(places.min(initial=len(fine))), 0)
        near = fine[low : low + 32 * len(times) + 2]
        wanted[times] += [first, last] @ fades * np.interp(places - low, np.arange(len(near)), near)
    found = overlap_add(tape, grains, schedule)[: schedule.length]
    assert np.std(found - wanted) < 0.005 * np.std(wanted)


def test_finish_fills_the_pauses_and_never_wraps(sentence):
    schedule, tone = sentence.schedule, np.full(1 << 15, 100, np.float32)
    pcm = finish(np.zeros(schedule.length, np.float32), schedule, tone, 1.0, sentence.rate)
    near = np.zeros(schedule.length, bool)
    for start, end, gain in schedule.gaps:
        assert_allclose(pcm[int(start) + 1 : int(end)], 100 * gain, atol=0.5)
        near[max(int(start - 0.03 * sentence.rate), 0) : int(end + 0.03 * sentence.rate)] = True
    assert not pcm[~near].any()
    ramp = np.linspace(-1e5, 1e5, schedule.length, dtype=np.float32)
    pcm = finish(ramp, schedule, tone, 0.0, sentence.rate)
    assert (np.diff(pcm.astype(int)) >= 0).all()
    assert_allclose(pcm[abs(ramp) < 28_000], ramp[abs(ramp) < 28_000], atol=0.5)
