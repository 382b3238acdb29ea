"""Which word of a text each frame of a section says, if any."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import binary_closing

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.tasks.cutting.following import OFF_TEXT, Route, follow, free_states
from jogak.tasks.cutting.locating import Place, locate
from jogak.tasks.cutting.script import Script
from jogak.tasks.cutting.sections import Section, deepest_pause, frames
from jogak.tasks.segmentation.states import BREATH_STATE, states_of
from jogak.tasks.text.phones import PhoneTable

_PASSAGE = frames(12), frames(24)  # the least and the most that is followed at once
_PROBE = frames(2.5), frames(5)  # likewise, that is looked for in the whole text
_SHORTEST_PROBE = frames(1)
_FASTEST = 0.2  # phones a frame
_MARGIN = 120  # phones on either side of where the reader should be
_FEW_WORDS = 300
_LEAST_LEAD = 4.0
_OFF_TEXT_COST = 3.0  # a frame


@dataclass(frozen=True)
class Match:
    """One row a frame."""

    words: Integers  # as in a `Route`
    states: Integers
    entries: Flags  # where a state begins
    misfits: Floats  # how much better the frame fits when any phone may follow any other
    stray: Flags  # a voice that is saying none of the words


def match(section: Section, fits: Floats, script: Script, phones: PhoneTable) -> Match:
    """Follow the reader, and search the whole text only for what is then left over."""
    states, times = states_of(phones), np.arange(len(fits))
    free = free_states(fits, states)
    free_fits, speech = fits[times, free], (free > BREATH_STATE) & section.sounding
    off_text = free_fits - np.float32(_OFF_TEXT_COST)
    routes, expected = [], -1
    for first, stop in divide(section.level, 0, len(fits), _PASSAGE):
        span = slice(first, stop)
        places = [Place(expected, _ahead(script, expected, stop - first), 0)] * (expected >= 0)
        if len(script) <= _FEW_WORDS:  # too few for one place to stand out from the rest
            places = [Place(0, len(script), 0)]
        route = follow(fits[span], off_text[span], script, offer(script, places), expected, states)
        lost = (route.words == OFF_TEXT) & speech[span]
        probes = _probes(section.level[span], lost)
        found = [locate(fits[span][probe], script, phones) for probe in probes]
        if found := [place for place in found if place and place.lead > _LEAST_LEAD]:
            words = offer(script, [*places, *found])
            route = follow(fits[span], off_text[span], script, words, expected, states)
        routes.append(route)
        if len(said := route.words[route.words >= 0]):
            expected = int(said[-1]) + 1
    whole = Route(*map(np.concatenate, zip(*(vars(r).values() for r in routes), strict=True)))
    entries = np.diff(whole.links, prepend=-1) != 0
    misfits = free_fits - fits[times, whole.states]
    stray = (whole.words < 0) & speech & section.voiced
    return Match(whole.words, whole.states, entries, misfits, stray)


def divide(level: Floats, first: int, stop: int, sizes: tuple[int, int]) -> list[tuple[int, int]]:
    """These frames, cut in pauses into parts of about the least size to the most."""
    (least, most), parts = sizes, []
    while stop - first > most:
        end = first + deepest_pause(
            level[first:][: 2 * most], least, min(most, stop - first - least // 2)
        )
        parts.append((first, end))
        first = end
    return [*parts, (first, stop)]


def offer(script: Script, places: list[Place]) -> Integers:
    """The words in these places and around them."""
    edges = script.places[[[place.first, place.stop] for place in places] or np.empty((0, 2), int)]
    ranges = np.searchsorted(script.places[:-1], edges + np.array([-_MARGIN, _MARGIN]))
    return np.unique(np.concatenate([np.empty(0, int), *(np.arange(*pair) for pair in ranges)]))


def stretches(flags: Flags) -> Integers:
    """The first place of each run of true flags, and the place after its last."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def _ahead(script: Script, word: int, length: int) -> int:
    return int(np.searchsorted(script.places[:-1], script.places[word] + length * _FASTEST))


def _probes(level: Floats, lost: Flags) -> Iterator[slice]:
    for first, stop in stretches(lost | binary_closing(lost, np.ones(frames(0.6)))).tolist():
        if stop - first >= _SHORTEST_PROBE:
            yield from (slice(*part) for part in divide(level, first, stop, _PROBE))
