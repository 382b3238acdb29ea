"""ARPAbet as the CMU Pronouncing Dictionary writes it: each vowel ends in its stress, 0, 1 or 2."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import TypeAlias

Sounds: TypeAlias = tuple[str, ...]


def listed(names: str) -> Sounds:
    return tuple(names.split())


def sounds_table(entries: str) -> dict[str, Sounds]:
    """From entries such as `cat=K-AE1-T`, with white space between them."""
    pairs = (entry.split("=") for entry in entries.split())
    return {name: tuple(sounds.split("-")) for name, sounds in pairs}


VOWELS = listed("AA AE AH AO AW AY EH ER EY IH IY OW OY UH UW")
CONSONANTS = listed("B CH D DH F G HH JH K L M N NG P R S SH T TH V W Y Z ZH")
SYMBOLS = (*CONSONANTS, *(vowel + stress for vowel in VOWELS for stress in "012"))
SIBILANTS = frozenset(listed("S Z SH ZH CH JH"))
VOICELESS = frozenset(listed("P T K F TH S SH CH HH"))

_CLUSTERS = """
    P-R P-L P-Y B-R B-L B-Y T-R T-W D-R D-W K-R K-L K-W K-Y G-R G-L G-W G-Y F-R F-L F-Y V-Y TH-R
    TH-W SH-R HH-Y HH-W M-Y S-P S-T S-K S-M S-N S-L S-W S-F S-P-R S-P-L S-P-Y S-T-R S-K-R
    S-K-W S-K-Y
"""
ONSETS = frozenset(
    tuple(onset.split("-")) for onset in (*CONSONANTS, *_CLUSTERS.split()) if onset != "NG"
) | {()}


def is_vowel(sound: str) -> bool:
    return sound[-1:].isdigit()


def stressless(sounds: Sequence[str]) -> Sounds:
    return tuple(sound.rstrip("012") for sound in sounds)


def demoted(sounds: Sounds) -> Sounds:
    """With its primary stress made secondary, as in the lesser part of a compound."""
    return tuple(sound.replace("1", "2") for sound in sounds)


def parse(written: str) -> list[Sounds] | None:
    """The words of `DH-AH0 K-AE1-T`, or the one of `K AE1 T`. None if it is not ARPAbet.

    In a word with no stress digits, the first vowel has the stress.
    """
    written = re.sub(r"\bAX0?\b", "AH0", written.upper().strip("/{}[] "))
    words = []
    for word in written.split() if "-" in written else [written]:
        sounds = word.replace("-", " ").split()
        stress = "0" if "1" in word else "1"
        for at, sound in enumerate(sounds):
            if sound in VOWELS:
                sounds[at], stress = sound + stress, "0"
        if not sounds or not set(sounds) <= set(SYMBOLS):
            return None
        words.append(tuple(sounds))
    return words


def syllabify(sounds: Sounds) -> list[Sounds]:
    """One vowel each, with the longest onset that may begin a word. No vowel makes one syllable."""
    vowels = [at for at, sound in enumerate(sounds) if is_vowel(sound)]
    starts = [
        next(at for at in range(max(last + 1, this - 3), this + 1) if sounds[at:this] in ONSETS)
        for last, this in pairwise(vowels)
    ]
    return [sounds[start:end] for start, end in pairwise([0, *starts, len(sounds)])]
