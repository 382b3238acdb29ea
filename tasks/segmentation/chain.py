"""A script as the chain of states that a recording of it passes through."""

from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.tasks.segmentation.script import Script, Spans
from jogak.tasks.segmentation.states import BREATH_STATE, SILENCE_STATE, States
from jogak.tasks.text.phones import PAUSE, Phone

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
    def of(cls, script: Script, states: States) -> "Chain":
        shortest, bounds = states.shortest.tolist(), states.first.tolist()
        own = [range(bounds[phone], bounds[phone + 1]) for phone in script.ids.tolist()]
        first, links = [0], []
        for number, phone in enumerate(script.phones):
            variant = None
            if number and _may_lose_voice(*script.phones[number - 1 : number + 2]):
                variant = own[number - 1][-1]
            elif phone.is_vowel and not phone.voiced:
                variant = int(states.voiced_twins[script.ids[number]])
            elif phone.place == "glottal" and 0 < number < len(script) - 1:
                variant = own[number + 1][0]  # between voiced sounds, h is a breathy vowel
            for state in own[number]:
                for left in reversed(range(shortest[state])):
                    links.append((state, state if variant is None else variant, left == 0))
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
    def spread(cls, spans: Spans, chain: Chain, frames: int) -> "Path":
        """The path that gives the links of each phone equal shares of its span."""
        owners = spans.owners(frames)
        shares = (np.arange(frames) - spans.starts[owners] + 0.5) / spans.lengths[owners]
        links = chain.first[owners] + (shares * np.diff(chain.first)[owners]).astype(np.int64)
        return cls(spans, np.where(owners < 0, -1, links))


def _may_lose_voice(before: Phone, phone: Phone, after: Phone = PAUSE) -> bool:
    """A close vowel after voiceless noise is often just more of that noise."""
    noisy = before.manner in ("fricative", "affricate") or before.phonation == "aspirated"
    close = phone.manner == "monophthong" and phone.quality is not None and phone.quality[0] <= 0.15
    plain = phone.voiced and not phone.ending
    return noisy and not before.voiced and close and plain and after.quality is None
