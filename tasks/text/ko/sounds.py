"""From boundary classes to pronounced Hangul: one look-up a boundary, then the vowel rules."""

from collections.abc import Iterable
from dataclasses import dataclass

from jogak.tasks.text.ko.compiler import Boundary, standard_rules
from jogak.tasks.text.ko.hangul import compose, split


@dataclass(frozen=True)
class SoundChange:
    start: int
    end: int
    articles: tuple[str, ...]


VOWEL_CLAUSES = {
    "5x1": "져, 쪄 and 쳐 are 저, 쩌 and 처",
    "5x3": "ㅢ is ㅣ after a written consonant",
}


def apply_rules(
    letters: str, boundaries: Iterable[tuple[int, int | None, Boundary]]
) -> tuple[str, list[SoundChange]]:
    """The text as pronounced, character for character, and the changes that made it so."""
    table = standard_rules().table
    spoken, changes = list(letters), []
    carried = ""  # the initial that the boundary before has decided
    for position, following, boundary in boundaries:
        written_initial, vowel, _ = split(letters[position])
        initial = carried or written_initial
        if vowel == "ㅕ" and initial in "ㅈㅉㅊ":
            vowel = "ㅓ"
            changes.append(SoundChange(position, position + 1, ("5x1",)))
        elif vowel == "ㅢ" and written_initial != "ㅇ":
            vowel = "ㅣ"
            changes.append(SoundChange(position, position + 1, ("5x3",)))
        cell = table[boundary]
        spoken[position] = compose(initial, vowel, cell.final)
        carried = "" if following is None else cell.initial
        if cell.articles:
            changes.append(SoundChange(position, (following or position) + 1, cell.articles))
    return "".join(spoken), changes


def everyday_vowel(written: str, spoken: str, tag: str, starts_word: bool) -> str:
    """The syllable with the vowel that article 5 permits and speakers prefer: 시계 as [시게]."""
    initial, vowel, final = split(spoken)
    if vowel == "ㅢ" and not starts_word:
        vowel = "ㅔ" if tag == "JKG" else "ㅣ"
    elif vowel == "ㅖ" and split(written)[0] not in "ㅇㄹ":
        vowel = "ㅔ"
    return compose(initial, vowel, final)
