"""A phone string as the chain of states that a recording of it passes through."""

from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.tasks.segmentation.phone_string import PhoneString, Spans
from jogak.tasks.segmentation.states import BREATH_STATE, SILENCE_STATE, Sound, States
from jogak.tasks.text.phones import PAUSE

# What a frame pays for sounding like a link's variant instead of its own state.
VARIANT_COST = 2.0


@dataclass(frozen=True)
class Chain:
    """One row a link. A link lasts one frame unless it loops, which gives states a least length."""

    first: Integers  # each phone's first link, and then the number of links
    states: Integers
    variants: Integers  # another state that the link may sound like, or its own again
    loops: Integers  # 1 where the link may repeat

    @classmethod
    def of(cls, string: PhoneString, states: States) -> "Chain":
        shortest, bounds = states.shortest.tolist(), states.first.tolist()
        own = [range(bounds[phone], bounds[phone + 1]) for phone in string.ids.tolist()]
        closed = (states.sounds == Sound.CLOSURE).tolist()
        aspirated = (states.sounds == Sound.ASPIRATION).tolist()
        first, links = [0], []
        for number, phone in enumerate(string.phones):
            variant = _variant(string, number, own, states)
            opens_word = phone.quality and (number == 0 or string.pause_chances[number - 1])
            # A stop is not aspirated after its vowel, or after s.
            plain = string.loose_codas[number] or string.inner_onsets[number]
            for state in own[number]:
                if plain and phone.manner == "stop" and aspirated[state]:
                    continue
                other = state if variant is None else variant
                if closed[state]:
                    other = SILENCE_STATE
                elif opens_word and state == own[number][0]:
                    other = BREATH_STATE  # a glottal stop, or creak
                links += [(state, other, 0)] * (shortest[state] - 1) + [(state, other, 1)]
            first.append(len(links))
        return cls(np.array(first), *np.array(links, dtype=np.int64).T.copy())


@dataclass(frozen=True)
class Path:
    spans: Spans
    links: Integers  # of each frame; -1 in a pause

    def states(self, chain: Chain, fits: Floats) -> Integers:
        """The state that each frame sounds like."""
        times, paused = np.arange(len(fits)), self.links < 0
        own = np.where(paused, SILENCE_STATE, chain.states[self.links])
        variant = np.where(paused, BREATH_STATE, chain.variants[self.links])
        varied = fits[times, variant] - VARIANT_COST * ~paused > fits[times, own]
        return np.where(varied, variant, own)

    def moved_to(self, spans: Spans, chain: Chain) -> "Path":
        """The path with new boundaries. A frame that changes phone joins that phone's near edge."""
        owners = spans.owners(len(self.links))
        earliest, latest = chain.first[owners], chain.first[owners + 1] - 1
        times = np.arange(len(owners))
        links = np.where(times < self.spans.starts[owners], earliest, self.links)
        links = np.where(times >= self.spans.ends[owners], latest, links)
        return Path(spans, np.where(owners < 0, -1, links))

    @classmethod
    def along(cls, links: Integers, chain: Chain) -> "Path":
        """The path whose frames take these links, which leave none of the chain's out."""
        spoken = np.flatnonzero(links >= 0)
        firsts = np.searchsorted(links[spoken], chain.first)
        return cls(Spans(spoken[firsts[:-1]], spoken[firsts[1:] - 1] + 1), links)

    @classmethod
    def spread(cls, spans: Spans, chain: Chain, frames: int) -> "Path":
        """The path that gives the links of each phone equal shares of its span."""
        owners = spans.owners(frames)
        shares = (np.arange(frames) - spans.starts[owners] + 0.5) / spans.lengths[owners]
        links = chain.first[owners] + (shares * np.diff(chain.first)[owners]).astype(np.int64)
        return cls(spans, np.where(owners < 0, -1, links))


def _variant(string: PhoneString, number: int, own: list[range], states: States) -> int | None:
    """The state that a phone may sound like instead of itself, between these neighbours."""
    phone = string.phones[number]
    before = string.phones[number - 1] if number else PAUSE
    after = string.phones[number + 1] if number + 1 < len(string) else PAUSE
    if phone.is_vowel and not phone.voiced:
        return int(states.voiced_twins[string.ids[number]])
    if phone.manner == "fricative" and phone.place == "glottal" and after.quality:
        return own[number + 1][0]  # h is a breathy start to its vowel
    if string.loose_codas[number]:
        return own[number][1] if phone.manner == "stop" else None  # it need not be released
    if phone.manner == "nasal" and phone.coda and before.is_vowel and after.quality:
        return own[number - 1][-1]  # between vowels, the mouth may never close
    noisy = before.manner in ("fricative", "affricate") or before.phonation == "aspirated"
    close = phone.manner == "monophthong" and phone.quality and phone.quality[0] <= 0.15
    if noisy and not before.voiced and close and not phone.ending and not after.quality:
        return own[number - 1][-1]  # a close vowel loses its voice to the noise before it
    return None
