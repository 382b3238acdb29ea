"""Cases for the consonants that the paper's syllables lack: clusters, and codas that are released.

Sonority falls from one vowel and rises to the next, so any run of consonants is a core of
obstruents with sonorants on either side. The core is found first, from the loss of the voice.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from jogak.tasks.segmentation.cues import frames
from jogak.tasks.segmentation.speechlets import cases
from jogak.tasks.segmentation.speechlets.cases import Case, Speechlet
from jogak.tasks.segmentation.states import usual_seconds
from jogak.tasks.text.phones import Phone


def find_cluster_case(speechlet: Speechlet) -> Case:
    manners = {phone.manner for phone in speechlet.consonants}
    if any(phone.is_obstruent for phone in speechlet.consonants):
        return around_obstruents
    return around_nasal if "nasal" in manners else cases.by_usual_lengths


def around_obstruents(s: Speechlet) -> Sequence[int]:
    """As in "strong", "helps" and "and three"."""
    core = [number for number, phone in enumerate(s.consonants) if phone.is_obstruent]
    before, after = s.consonants[: core[0]], s.consonants[core[-1] + 1 :]
    opens, closes = s.after_silence and not before, s.before_silence and not after
    start = s.start if opens else cases.closure_start(s)
    end = s.end if closes else _voice_onset(s, start, s.consonants[core[-1]])
    return [
        *_leading(replace(s, end=start, consonants=before)),
        *_core(replace(s, start=start, end=end, consonants=s.consonants[core[0] : core[-1] + 1])),
        *_trailing(replace(s, start=end, consonants=after)),
    ]


def around_nasal(s: Speechlet) -> Sequence[int]:
    """As in "on a", "film" and "only": the murmur's edges are sharp, and a liquid's are not."""
    core = [number for number, phone in enumerate(s.consonants) if phone.manner == "nasal"]
    before, after = s.consonants[: core[0]], s.consonants[core[-1] + 1 :]
    murmur = cases.lowest(
        s.cues.middle, s.start, (s.start + 2 * s.end) // 3 if s.before_silence else s.end
    )
    start = s.start if s.after_silence and not before else cases.murmur_start(s, murmur)
    end = s.end if s.before_silence and not after else cases.murmur_end(s, murmur)
    return [
        *_leading(replace(s, end=start, consonants=before)),
        *_shares(start, end, s.consonants[core[0] : core[-1] + 1]),
        *_trailing(replace(s, start=end, consonants=after)),
    ]


def _voice_onset(s: Speechlet, start: int, last: Phone) -> int:
    """The low band's steepest rise, unless that is a burst and the voice comes later."""
    rise = cases.steepest(s.cues.low, cases.lowest(s.cues.low, start, s.end), s.end)
    voiced = np.flatnonzero(s.cues.voiced[rise : s.end])
    return rise + int(voiced[0]) if len(voiced) and not last.voiced else rise


def _core(s: Speechlet) -> list[int]:
    """Hiss stops where a fricative meets a closure, and starts where it follows one."""
    edges = _shares(s.start, s.end, s.consonants)
    for number in range(1, len(s.consonants)):
        left, right = s.consonants[number - 1 : number + 1]
        if sign := (right.manner == "fricative") - (left.manner != "stop"):
            last = (edges[number] + edges[number + 1]) // 2
            edges[number] = cases.steepest(
                sign * s.cues.high, sum(edges[number - 1 : number + 1]) // 2, last
            )
    return edges


def _leading(s: Speechlet) -> Sequence[int]:
    """The starts of the sonorants between a vowel's centre and the core."""
    edges = (
        list(cases.by_usual_lengths(replace(s, before_silence=True)))[:-1] if s.consonants else []
    )
    if edges and s.consonants[0].manner == "nasal" and not s.after_silence:
        edges[0] = cases.murmur_start(s, s.end - frames(0.03))
    return edges


def _trailing(s: Speechlet) -> Sequence[int]:
    """The ends of the sonorants between the core and a vowel's centre."""
    edges = list(cases.by_usual_lengths(replace(s, after_silence=True)))[1:] if s.consonants else []
    if edges and s.consonants[-1].manner == "nasal" and not s.before_silence:
        edges[-1] = cases.murmur_end(s, s.start + frames(0.02))
    return edges


def _shares(start: int, end: int, phones: Sequence[Phone]) -> list[int]:
    sums = np.cumsum([0, *map(usual_seconds, phones)])
    return [start + round((end - start) * share) for share in sums / sums[-1]]
