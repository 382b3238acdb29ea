"""Divide a recording into speechlets at its vowels and silences, then conquer each by its case."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from jogak.storage.arrays import Flags, Integers
from jogak.storage.errors import JogakError
from jogak.tasks.features.frames import HOP
from jogak.tasks.segmentation.cues import Cues, frames, strongest_peak
from jogak.tasks.segmentation.pauses import fit_pauses, restore_closures
from jogak.tasks.segmentation.phone_string import SHORTEST_PHONE, PhoneString, Spans
from jogak.tasks.segmentation.speechlets.cases import Speechlet, find_case
from jogak.tasks.segmentation.speechlets.clusters import find_cluster_case
from jogak.tasks.segmentation.speechlets.peaks import GUESS, find_candidates, find_silences, runs
from jogak.tasks.segmentation.speechlets.vowels import Stretch, choose_vowels
from jogak.tasks.segmentation.states import usual_seconds
from jogak.tasks.text.phones import Phone

_SNAP = frames(0.015)
_PACES = (0.45, 4.0)  # the speech's length over its text's usual length
_MOST_GUESSES = 0.5
# The end of a Mandarin final. It takes part in the cases, and its start is then forgotten.
_NASAL_ENDING = Phone("", "", "nasal", voiced=True, coda=True)


class SpeechletFailure(JogakError):
    """The paper's /fail/ mark: the recording cannot be divided as its text requires."""


@dataclass(frozen=True)
class Division:
    spans: Spans
    failed: Flags  # for each phone: its vowel had no peak, or its speechlet no room
    cost: float  # of the choice of vowels, for each of them


@dataclass(frozen=True)
class _Segment:
    """What the paper takes for one phone: a glide goes with its vowel, a whisper with its onset."""

    phone: Phone
    numbers: tuple[int, ...]  # of the string's phones
    seconds: float
    pause_chance: float
    clustered: bool = False  # a consonant that the paper's syllables have no place for


def divide(string: PhoneString, cues: Cues) -> Division:
    segments = _segments(string)
    vowels = [i for i, s in enumerate(segments) if s.phone.is_vowel and s.phone.voiced]
    limits = list(pairwise([-1, *vowels, len(segments)]))
    silent = find_silences(cues)
    centres, guessed, cost = _find_centres(segments, limits, cues, silent)

    starts, ends = np.zeros(len(segments), np.int64), np.zeros(len(segments), np.int64)
    for (left, right), (first, last) in zip(
        limits, pairwise([0, *centres, len(cues)]), strict=True
    ):
        for before, after, speechlet in _speechlets(
            segments, left, right, first, last, cues, silent
        ):
            clustered = any(segment.clustered for segment in segments[before + 1 : after])
            for number, edge in enumerate(_conquer(speechlet, clustered), before):
                if number > before or not speechlet.after_silence:
                    ends[number] = edge
                if number + 1 < after or not speechlet.before_silence:
                    starts[number + 1] = edge

    spans = _phone_spans(segments, starts, ends, string)
    failed = spans.lengths < SHORTEST_PHONE
    for vowel in np.array(vowels, dtype=np.int64)[guessed]:
        failed[list(segments[vowel].numbers)] = True
    spans = fit_pauses(_with_room(spans, len(cues)), string, cues)
    return Division(restore_closures(spans, string, cues), failed, cost)


def _segments(string: PhoneString) -> list[_Segment]:
    segments: list[_Segment] = []
    for number, phone in enumerate(string.phones):
        main, numbers, seconds = phone, [number], usual_seconds(phone)
        if phone.is_vowel and number and string.syllables[number - 1] == string.syllables[number]:
            onset = segments[-1]
            if onset.phone.manner == "glide" or not phone.voiced:
                main = phone if phone.voiced else onset.phone
                numbers, seconds = [*segments.pop().numbers, number], seconds + onset.seconds
        chance = float(string.pause_chances[number])
        if phone.ending in ("n", "ng"):
            tail = usual_seconds(_NASAL_ENDING)
            segments.append(_Segment(main, tuple(numbers), seconds - tail, 0.0))
            segments.append(_Segment(_NASAL_ENDING, (), tail, chance))
        else:
            clustered = bool(string.loose_codas[number] or string.inner_onsets[number])
            segments.append(_Segment(main, tuple(numbers), seconds, chance, clustered))
    return segments


def _find_centres(
    segments: list[_Segment], limits: list[tuple[int, int]], cues: Cues, silent: Flags
) -> tuple[list[int], Flags, float]:
    """Each vowel's centre and whether it is a guess, after the paper's checks of plausibility."""
    spoken, usual = (~silent).sum() * HOP, sum(segment.seconds for segment in segments)
    if not _PACES[0] <= spoken / usual <= _PACES[1]:
        raise SpeechletFailure(
            f"its text does not match: it holds {spoken:.1f} s of speech, "
            f"and the text would take about {usual:.1f} s"
        )
    stretches = []
    for left, right in limits:
        between = segments[left + 1 : right]
        halves = [segments[i].seconds / 2 for i in (left, right) if 0 <= i < len(segments)]
        stretches.append(
            Stretch(
                [segment.phone for segment in between],
                (sum(halves) + sum(segment.seconds for segment in between)) / HOP,
                max(segment.pause_chance for segment in segments[max(left, 0) : max(right, 1)]),
            )
        )
    candidates = find_candidates(cues, silent)
    chosen, cost = choose_vowels(stretches, candidates, cues, silent)
    guessed = candidates.ranks[chosen] == GUESS
    if np.isinf(cost) or guessed.sum() > _MOST_GUESSES * len(chosen) + 0.5:
        raise SpeechletFailure(
            f"its text does not match: the {len(limits) - 1} vowels of the text cannot be found"
        )
    return candidates.times[chosen].tolist(), guessed, cost / len(stretches)


def _speechlets(
    segments: list[_Segment],
    left: int,
    right: int,
    first: int,
    last: int,
    cues: Cues,
    silent: Flags,
) -> list[tuple[int, int, Speechlet]]:
    """One speechlet, or two around a pause, each with the segments that it lies between."""

    def piece(
        before: int, after: int, start: int, end: int, opens: bool, closes: bool
    ) -> tuple[int, int, Speechlet]:
        consonants = tuple(segment.phone for segment in segments[before + 1 : after])
        return before, after, Speechlet(cues, start, max(start, end), consonants, opens, closes)

    opens, closes = left < 0, right == len(segments)
    silences = [(first + start, first + end) for start, end in runs(silent[first:last])]
    if opens and closes:
        speech = np.flatnonzero(~silent)
        return [piece(left, right, int(speech[0]), int(speech[-1]) + 1, True, True)]
    stops, resumes = (silences[0][0], silences[-1][1]) if silences else (last, first)
    if opens or closes or not silences:
        start, end = resumes if opens else first, stops if closes else last
        return [piece(left, right, start, end, opens, closes)]
    place = max(range(left, right), key=lambda number: segments[number].pause_chance)
    if not segments[place].pause_chance:
        return [piece(left, right, first, last, False, False)]
    return [
        piece(left, place + 1, first, stops, False, True),
        piece(place, right, resumes, last, True, False),
    ]


def _conquer(speechlet: Speechlet, clustered: bool) -> list[int]:
    """The case's boundaries, each moved to the strongest peak of spectral variation near it."""
    edges = list((find_cluster_case if clustered else find_case)(speechlet)(speechlet))
    for number in range(speechlet.after_silence, len(edges) - speechlet.before_silence):
        near = strongest_peak(
            speechlet.cues.variation, edges[number] - _SNAP, edges[number] + _SNAP
        )
        edges[number] = min(max(near or edges[number], speechlet.start), speechlet.end)
    return sorted(edges)


def _phone_spans(
    segments: list[_Segment], starts: Integers, ends: Integers, string: PhoneString
) -> Spans:
    """Undo `_segments`. Phones that shared a segment share its time by their usual lengths."""
    spans = Spans(np.zeros(len(string), np.int64), np.zeros(len(string), np.int64))
    latest = 0
    for segment, start, end in zip(segments, starts, ends, strict=True):
        for latest in segment.numbers:
            spans.starts[latest] = start
        if len(segment.numbers) == 2:
            share = usual_seconds(string.phones[latest - 1]) / segment.seconds
            spans.ends[latest - 1] = spans.starts[latest] = start + round(share * (end - start))
        spans.ends[latest] = end
    return spans


def _with_room(spans: Spans, length: int) -> Spans:
    """Push boundaries apart until every phone has its least length."""
    edges = np.column_stack([spans.starts, spans.ends]).ravel()
    least = SHORTEST_PHONE * ((np.arange(len(edges)) + 1) // 2)
    if least[-1] > length:
        raise SpeechletFailure(f"it is too short for the {len(spans.starts)} phones of its text")
    slack = np.clip(edges - least, 0, length - least[-1])
    slack = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) // 2
    starts, ends = (slack + least).reshape(-1, 2).T
    return Spans(starts, ends)
