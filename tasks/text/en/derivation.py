"""Inflections, derivatives, compounds and other spellings of words that the dictionary has."""

import re
from collections.abc import Iterator

from jogak.tasks.text.en.arpabet import SIBILANTS, VOICELESS, Sounds, demoted, listed, sounds_table
from jogak.tasks.text.en.lexicon import Kind, look_up

PREFIXES = sounds_table("""
    un=AH2-N re=R-IY2 non=N-AA2-N pre=P-R-IY2 de=D-IY2 dis=D-IH2-S mis=M-IH2-S sub=S-AH2-B co=K-OW2
    anti=AE2-N-T-IY0 semi=S-EH2-M-IY0 multi=M-AH2-L-T-IY0 inter=IH2-N-T-ER0 over=OW2-V-ER0 bi=B-AY2
    under=AH2-N-D-ER0 micro=M-AY2-K-R-OW0 hyper=HH-AY2-P-ER0 auto=AO2-T-OW0 bio=B-AY2-OW0
    meta=M-EH2-T-AH0 nano=N-AE2-N-OW0 geo=JH-IY2-OW0 pseudo=S-UW2-D-OW0 neuro=N-UH2-R-OW0
""")
_SUFFIXES = sounds_table("""
    ing=IH0-NG er=ER0 est=AH0-S-T ly=L-IY0 ness=N-AH0-S less=L-AH0-S ful=F-AH0-L ment=M-AH0-N-T
    able=AH0-B-AH0-L ish=IH0-SH ism=IH2-Z-AH0-M ist=IH0-S-T ize=AY2-Z ship=SH-IH2-P hood=HH-UH2-D
    'll=AH0-L 'd=D 've=AH0-V 're=ER0
""")
_RESPELLINGS = (
    (re.compile("(?<=..)our"), "or"),
    (re.compile("(?<=..[iy])s(?=e|ing|ation|able)"), "z"),
    (re.compile("(?<=[tb])re(?=s?$)"), "er"),
    (re.compile("(?<=..[ae])ll(?=ed|ing|er|ous|or)"), "l"),
    (re.compile("(?<=.)[ao]e(?=..)"), "e"),
    (re.compile("ence(?=s?$|less)"), "ense"),
    (re.compile("in'$"), "ing"),
    (re.compile(r"(.)\1\1+"), r"\1\1"),  # goood
    (re.compile(r"(.)\1\1+"), r"\1"),  # sooo
)
_SHORTEST_PART = 4  # letters of a stem after a prefix, or of the second half of a compound


def with_s(stem: Sounds) -> Sounds:
    """The plural, the possessive or the third person."""
    last = stem[-1]
    return stem + listed("IH0 Z" if last in SIBILANTS else "S" if last in VOICELESS else "Z")


def with_ed(stem: Sounds) -> Sounds:
    last = stem[-1]
    return stem + listed("IH0 D" if last in ("T", "D") else "T" if last in VOICELESS else "D")


def derive(word: str, depth: int = 2) -> Sounds | None:
    """The sounds of a lower-case word, if at most `depth` steps lead to it from known ones."""
    if entry := look_up(word):
        # The many surnames would be found by chance inside other words.
        return entry.pronunciations[0] if entry.kind != Kind.UNLISTED or len(word) > 5 else None
    if not depth:
        return None
    return next((sounds for steps in range(depth) for sounds in _derivations(word, steps)), None)


def _derivations(word: str, depth: int) -> Iterator[Sounds]:
    for pattern, usual in _RESPELLINGS:
        if pattern.search(word) and (sounds := derive(pattern.sub(usual, word), depth)):
            yield sounds
    for ending in ("s", "es", "ed", *_SUFFIXES):
        for stem in _stems(word, ending):
            if sounds := derive(stem, depth):
                yield _with_ending(sounds, ending)
    for prefix, before in PREFIXES.items():
        rest = word.removeprefix(prefix)
        if _SHORTEST_PART <= len(rest) < len(word) and (sounds := _common(rest)):
            yield before + sounds
    for cut in range(len(word) - _SHORTEST_PART, 2, -1):
        if (first := _common(word[:cut])) and (second := _common(word[cut:])):
            yield first + demoted(second)


def _stems(word: str, ending: str) -> list[str]:
    """The spellings that the word may have had before it took this ending."""
    stem = word.removesuffix(ending)
    if stem == word or len(stem) < 3 or (ending == "s" and stem[-1] == "s"):
        return []
    stems = [stem]
    if ending[0] in "aei":
        is_short = re.search("(?<![aeiou])[aeiou][^aeiouwxy]$", stem)  # hop would have doubled
        stems = [stem + "e", stem] if is_short else [stem, stem + "e"]
        stems += [stem[:-1]] * (stem[-1] == stem[-2])
    if ending == "es" and not stem.endswith(("s", "x", "z", "ch", "sh", "o")):
        stems = []
    return [stem[:-1] + "y"] * (stem[-1] == "i" and ending != "s") + stems


def _with_ending(stem: Sounds, ending: str) -> Sounds:
    if ending in ("s", "es"):
        return with_s(stem)
    if ending == "ed":
        return with_ed(stem)
    after = _SUFFIXES[ending]
    return stem + after[stem[-1] == after[0] == "L" :]


def _common(word: str) -> Sounds | None:
    entry = look_up(word)
    return entry.pronunciations[0] if entry and entry.kind == Kind.COMMON else None
