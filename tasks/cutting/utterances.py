"""From matched words to utterances: sentences or clauses that begin and end in real pauses."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.ndimage import binary_closing, binary_opening

from jogak.storage.arrays import Flags, Floats, Seconds
from jogak.tasks.cutting.doubts import MOST_EVIDENCE, Segments, running
from jogak.tasks.cutting.matching import stretches
from jogak.tasks.cutting.pieces import Reason
from jogak.tasks.cutting.script import Gap, Script
from jogak.tasks.cutting.sections import STEP, frames

SHORTEST: Seconds = 0.8
LONGEST: Seconds = 20.0

_BEST_SECONDS = 2.0, 12.0
# By the kind of `Gap`. With no punctuation, a short silence may be a stop's closure.
_SHORTEST_PAUSES = np.array([np.inf, frames(0.18), frames(0.1), frames(0.08), frames(0.08)])
_LONGEST_INNER_PAUSE = frames(1.5)
_SHORTEST_STRAY = frames(0.06)
_STRAY_REACH = frames(0.1)  # its consonants are not voiced
_LEAD, _TAIL = frames(0.3), frames(0.4)  # of the pauses around an utterance
# What an utterance pays for ending at each kind of `Gap`, in seconds of speech
_EDGE_COSTS = {Gap.SPACE: 1.0, Gap.CLAUSE: 0.3, Gap.SENTENCE: 0.0, Gap.UNREAD: 0.0}
_SENTENCE_COST = 0.3  # for each one that ends inside it, and for each long pause there
_NEAR = 40  # words, within which a reader is still in the same passage
_SHORTEST_PASSAGE = 60  # phones
_SHORTEST_LONE_SENTENCE = 20  # phones


@dataclass(frozen=True)
class Phrase:
    """Words that were matched one after another."""

    start: int  # frames
    end: int
    first: int  # words of the script
    stop: int
    lead: int  # frames of pause that it may take with it, or -1 if it cannot be cut there
    tail: int
    goes_on: bool  # from the phrase before it, with only a pause between them
    reason: str = ""


def find_utterances(
    segments: Segments, weights: Floats, stray: Flags, script: Script
) -> list[Phrase]:
    """Every matched word is in one of these, which has a reason unless it is to be kept."""
    phrases = list(_phrases(segments, weights, stray, script))
    return _group(_without_strays(phrases, script), script)


def _phrases(segments: Segments, weights: Floats, stray: Flags, script: Script) -> Iterator[Phrase]:
    """The stretches between all the places where a cut is possible or needed."""
    rows = np.flatnonzero(segments.words >= 0)
    if not len(rows):
        return
    words, starts = segments.words[rows], segments.firsts[rows]
    ends = starts + segments.lengths[rows]
    stray = binary_opening(binary_closing(stray, np.ones(3)), np.ones(_SHORTEST_STRAY))
    others = stretches(stray).tolist()
    other_starts, other_ends = np.array([(-(10**6),) * 2, *others, (10**9,) * 2]).T
    next_other = other_starts[np.searchsorted(other_starts, ends)]
    last_other = other_ends[np.searchsorted(other_ends, starts, "right") - 1]

    steps, pauses = np.diff(words), starts[1:] - ends[:-1]
    inside = (steps == 0) & (np.diff(rows) == 1)
    onward = (steps == 1) & (script.gaps[words[:-1]] != Gap.UNREAD)
    goes_on = inside | (onward & (next_other[:-1] >= starts[1:]))
    can_cut = pauses >= _SHORTEST_PAUSES[script.gaps[words[:-1]]]
    halves = np.where(can_cut, pauses // 2, -1)
    leads = np.minimum([starts[0], *halves], starts - last_other - _STRAY_REACH)
    tails = np.minimum([*halves, len(stray) - ends[-1]], next_other - ends - _STRAY_REACH)
    edges = [0, *(np.flatnonzero(can_cut | ~goes_on) + 1).tolist(), len(rows)]
    for a, b in pairwise(edges):
        first, stop = int(words[a]), int(words[b - 1]) + 1
        is_wrong = running(weights[rows[a] : rows[b - 1] + 1]).max() > MOST_EVIDENCE
        yield Phrase(
            int(starts[a]),
            int(ends[b - 1]),
            first,
            stop,
            min(int(leads[a]), _LEAD) if script.gaps[first - 1] != Gap.JOINED else -1,
            min(int(tails[b - 1]), _TAIL) if script.gaps[stop - 1] != Gap.JOINED else -1,
            bool(a and goes_on[a - 1]),
            Reason.MISREAD if is_wrong else "",
        )


def _without_strays(phrases: list[Phrase], script: Script) -> list[Phrase]:
    """An opening names the book and the chapter, and any few words are somewhere in a long text."""
    passages: list[list[Phrase]] = []
    for phrase in phrases:
        if not passages or abs(phrase.first - passages[-1][-1].stop) > _NEAR:
            passages.append([])
        passages[-1].append(phrase)
    judged: list[Phrase] = []
    for passage in passages:
        size = sum(script.places[p.stop] - script.places[p.first] for p in passage if not p.reason)
        is_whole = min(script.gaps[[passage[0].first - 1, passage[-1].stop - 1]]) >= Gap.SENTENCE
        is_stray = size < (_SHORTEST_LONE_SENTENCE if is_whole else _SHORTEST_PASSAGE)
        for phrase in passage:
            is_read_on = phrase.goes_on and judged[-1].reason != Reason.NOT_IN_TEXT
            is_title = script.headings[phrase.first] and not is_read_on
            judged.append(
                replace(phrase, reason=Reason.NOT_IN_TEXT) if is_stray or is_title else phrase
            )
    return judged


def _group(phrases: list[Phrase], script: Script) -> list[Phrase]:
    """Keep the most speech, in the likeliest sentences, by dynamic programming."""
    totals, firsts = [0.0], [-1]
    for number, last in enumerate(phrases):
        best, choice, inner = totals[-1], -1, 0.0
        for first in range(number, -1, -1) if last.tail >= 0 else ():
            phrase = phrases[first]
            seconds = (last.end - phrase.start) * STEP
            if phrase.reason or seconds > LONGEST:
                break
            inner += (phrase.end - phrase.start) * STEP
            if phrase.lead >= 0 and seconds >= SHORTEST:
                edges = _edge_cost(script.gaps[phrase.first - 1], phrase.lead)
                edges += _edge_cost(script.gaps[last.stop - 1], last.tail)
                awkward = 0.4 * max(_BEST_SECONDS[0] - seconds, seconds - _BEST_SECONDS[1], 0)
                total = totals[first] + inner - awkward - edges
                best, choice = (total, first) if total > best else (best, choice)
            if not phrase.goes_on or phrase.start - phrases[first - 1].end > _LONGEST_INNER_PAUSE:
                break
            inner -= _SENTENCE_COST * (script.gaps[phrase.first - 1] == Gap.SENTENCE)
            inner -= _SENTENCE_COST * (phrase.lead == _LEAD)
        totals.append(best)
        firsts.append(choice)
    grouped, stop = [], len(phrases)
    while stop:
        last, first = phrases[stop - 1], firsts[stop]
        if first < 0:
            grouped.append(replace(last, reason=last.reason or _why_alone(phrases, stop - 1)))
        else:
            grouped.append(replace(phrases[first], end=last.end, stop=last.stop, tail=last.tail))
        stop = stop - 1 if first < 0 else first
    return grouped[::-1]


def _edge_cost(gap: int, margin: int) -> float:
    """A long pause ends a clause, whatever the punctuation says."""
    if gap == Gap.SPACE and margin < _SHORTEST_PAUSES[gap] // 2:
        return np.inf  # the "pause" is the weak start or end of a word that was not matched
    return min(_EDGE_COSTS[Gap(gap)], 0.1 if margin >= _LEAD else np.inf)


def _why_alone(phrases: list[Phrase], number: int) -> Reason:
    """A sound phrase is mostly lost with the rest of its clause."""
    near = phrases[max(number - 1, 0) : number + 3]
    is_unbroken = all(p.goes_on and not p.reason for p in near[1:]) and not near[0].reason
    return Reason.LENGTH if is_unbroken else Reason.MISREAD
