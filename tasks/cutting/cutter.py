"""Cutting one section of a recording into pieces."""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy.ndimage import binary_closing

from jogak.storage.arrays import Arrays, Seconds
from jogak.tasks.cutting import doubts, models
from jogak.tasks.cutting.learning import learn
from jogak.tasks.cutting.matching import divide, match, stretches
from jogak.tasks.cutting.pieces import Piece, Reason
from jogak.tasks.cutting.screening import describe
from jogak.tasks.cutting.script import Script
from jogak.tasks.cutting.sections import STEP, Section, frames
from jogak.tasks.cutting.utterances import Phrase, find_utterances
from jogak.tasks.segmentation.states import states_of
from jogak.tasks.text.phones import PhoneTable

VERSION = 3

_ENOUGH_TO_ADAPT, _ENOUGH_TO_LEARN = frames(15), frames(60)
_ENOUGH_KEPT = 0.5  # of a section's sound
_LEFT_OVER = frames(2), frames(5)  # the least and the most that is judged as one piece
_SHORTEST_SOUND = frames(0.4)


def cut_by_text(
    section: Section, script: Script, model: Arrays | None, phones: PhoneTable
) -> list[Piece]:
    """`model` has been learned from this corpus. A section that it does not suit learns its own."""
    phrases = _follow(section, script, model, phones)
    if len(section) >= _ENOUGH_TO_LEARN and _kept(phrases) < _ENOUGH_KEPT * section.sounding.sum():
        own = _follow(section, script, learn([(section, script)], phones), phones)
        phrases = max(phrases, own, key=_kept)
    pieces = [
        _piece(section, p.start, p.end, reason=p.reason)
        if p.reason
        else _piece(section, p.start - p.lead, p.end + p.tail, script.text(p.first, p.stop))
        for p in phrases
    ]
    return _with_the_rest(section, pieces)


def cut_by_times(section: Section, times: Iterable[tuple[Seconds, Seconds, str]]) -> list[Piece]:
    """Utterances as they are given. Each belongs to the section in which its middle lies."""
    start, end = section.first * STEP, (section.first + len(section)) * STEP
    near = [Piece(*given) for given in times if given[0] < end and given[1] > start]
    pieces = _with_the_rest(section, near)
    return [piece for piece in pieces if start <= (piece.start + piece.end) / 2 < end]


def _follow(
    section: Section, script: Script, model: Arrays | None, phones: PhoneTable
) -> list[Phrase]:
    if not model or not len(script):
        return []
    states, described = states_of(phones), models.describe(section)
    found = match(section, models.trained_fits(described, states, model), script, phones)
    sure = doubts.sure_states(found, model, states)
    if np.count_nonzero(sure >= 0) >= _ENOUGH_TO_ADAPT:
        adapted = models.adapt(model, described, sure, states)
        found = match(section, models.trained_fits(described, states, adapted), script, phones)
    segments = doubts.Segments.of(found, states)
    return find_utterances(segments, doubts.weigh(segments, model), found.stray, script)


def _kept(phrases: list[Phrase]) -> int:
    return sum(phrase.end - phrase.start for phrase in phrases if not phrase.reason)


def _piece(section: Section, first: int, stop: int, text: str = "", reason: str = "") -> Piece:
    start, end = (round((section.first + frame) * STEP, 2) for frame in (first, stop))
    return Piece(start, end, text, reason)


def _with_the_rest(section: Section, pieces: list[Piece]) -> list[Piece]:
    """These pieces and whatever else can be heard, in order, each with what it sounds like."""
    pieces = sorted([*pieces, *_rest(section, pieces)], key=lambda piece: piece.start)
    return [describe(piece, section) for piece in pieces]


def _rest(section: Section, pieces: list[Piece]) -> Iterator[Piece]:
    free = np.ones(len(section), bool)
    for piece in pieces:
        free[section.during(piece.start, piece.end)] = False
    heard = section.sounding & free
    heard = (heard | binary_closing(heard, np.ones(frames(0.5)))) & free
    for first, stop in stretches(heard).tolist():
        if stop - first >= _SHORTEST_SOUND:
            for part in divide(section.level, first, stop, _LEFT_OVER):
                yield _piece(section, *part, reason=Reason.NOT_IN_TEXT)
