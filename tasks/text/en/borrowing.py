"""An English word as other languages borrow it: by its sounds, and partly by its spelling."""

from typing import NamedTuple

from jogak.tasks.text.en.arpabet import is_vowel, stressless
from jogak.tasks.text.en.letter_to_sound import align, shipped_model
from jogak.tasks.text.en.lexicon import Kind, look_up
from jogak.tasks.text.en.words import word_sounds

_PARTICLES = ("up", "in", "on", "off", "out", "box", "set", "top", "bot", "map", "bar", "day")


class Sound(NamedTuple):
    phone: str  # ARPAbet without its stress, and AX for the schwa
    letter: str  # that it is written with
    stress: int = 0  # 1 for primary, 2 for secondary
    next_letter: str = ""
    is_doubled: bool = False  # written with two consonants, as in ck and pp


def compound_parts(word: str) -> list[str]:
    """The two words that make it, each with its own sounds (network, login), or else itself."""
    whole = stressless(word_sounds(word))
    for cut in range(2, len(word) - 1):
        parts = [word[:cut], word[cut:]]
        entries = [entry for entry in map(look_up, parts) if entry and entry.kind == Kind.COMMON]
        is_long = (cut > 2 or parts[0] == "up") and (len(parts[1]) > 3 or parts[1] in _PARTICLES)
        if is_long and len(entries) == 2 and all(e.parts for e in entries):
            first, second = (entry.pronunciations[0] for entry in entries)
            if stressless(first + second) == whole:
                return parts
    return [word]


def borrowed_sounds(word: str) -> list[Sound]:
    """Of a word in lower-case letters and apostrophes."""
    sounds = word_sounds(word)
    shares = align(word, sounds, shipped_model().letter_costs)
    places = [at for at, share in enumerate(shares or ()) for _ in share] or [0] * len(sounds)
    borrowed = []
    for sound, at in zip(sounds, places, strict=True):
        if is_vowel(sound) and shares and at and not shares[at - 1] and word[at - 1] in "aeiouy":
            at -= 1  # the first letter of ai, or and ow, whichever was given the sound
        pairs = (word[max(at - 1, 0) : at + 1], word[at : at + 2])
        is_doubled = any(pair in (word[at] * 2, "ck", "tc", "dg") for pair in pairs)
        phone = "AX" if sound == "AH0" else sound.rstrip("012")
        stress = int(sound[-1]) if is_vowel(sound) else 0
        borrowed.append(Sound(phone, word[at], stress, word[at + 1 : at + 2], is_doubled))
    return borrowed
