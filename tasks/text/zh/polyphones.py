"""Choose among a character's readings where no dictionary word settles it.

A linear model weighs the characters, words and tags around it, and what the dictionaries say of
any word that it could be part of. `training/mandarin_polyphones.py` makes the model.
"""

import re
from functools import cache
from pathlib import Path

from jogak.storage.arrays import Arrays, unpack
from jogak.storage.files import read_table
from jogak.tasks.text.choices import Choice, Chooser, Option
from jogak.tasks.text.zh.grammar import grammatical_reading
from jogak.tasks.text.zh.lexicon import word_sounds
from jogak.tasks.text.zh.pinyin import Pinyin, syllables_of
from jogak.tasks.text.zh.tokens import Place, Token, places
from jogak.tasks.text.zh.words import NUMERALS, SURNAMES, TRADITIONAL

MODEL = Path(__file__).with_name("models") / "polyphones.arrow"

_KINDS = {
    character: kind
    for kind, characters in {
        "count": NUMERALS + "几半每",
        "pointer": "这那哪各某该此",
        "pronoun": "我你您他她它咱们谁",
        "degree": "很太更最真挺较越极常么",
        "adverb": "不没别未也都就还又再才已刚",
        "modal": "要想会能肯请去来",
        "aspect": "了着过",
        "result": "好完成到在上下进出起开住满掉紧给入回",
        "particle": "吗吧呢啊呀啦",
        "link": "的之和与及或",
    }.items()
    for character in characters
}
_TITLE = re.compile("先生|女士|小姐|老师|教授|医生|经理|某|姓|氏")


class PolyphoneModel:
    def __init__(self, arrays: Arrays) -> None:
        self._chooser = Chooser(arrays)
        rows: list[str] = arrays["readings"].tolist()
        self._readings = {row[0]: row[1:].split() for row in rows}
        # Words that may be an accident of segmentation, as 一行 is, or have two readings.
        self._doubtful = frozenset(arrays["doubtful"].tolist())
        self.characters = frozenset({*self._readings, *SURNAMES})

    def reading(self, place: Place) -> str | None:
        """The pinyin, or None to leave what the dictionaries gave."""
        slot = place.slot
        if slot.listed and slot.listed not in self._doubtful and not is_split_off(place):
            return None
        if pinyin := known_reading(place):
            return pinyin
        if readings := self._readings.get(slot.simplified):
            return readings[self._chooser.choose(describe(place, readings))]
        return None


@cache
def shipped_model() -> PolyphoneModel:
    return PolyphoneModel(unpack(read_table(str(MODEL))))


def choose_readings(tokens: list[Token]) -> None:
    model = shipped_model()
    for place in places(tokens, model.characters):
        if pinyin := model.reading(place):
            place.say(pinyin)


def is_split_off(place: Place) -> bool:
    """The 地 of 细心地 does not belong to 心地."""
    word = place.token.simplified
    is_last = word[-1] == "地" and len(word) > 2 and place.ends_word
    return is_last and not word_sounds(word) and bool(word_sounds(word[:-1]))


def known_reading(place: Place) -> str | None:
    """The reading that a traditional character or a person's title leaves in no doubt."""
    slot = place.slot
    if slot.text != slot.simplified and slot.text in TRADITIONAL:
        return TRADITIONAL[slot.text]
    if slot.simplified in SURNAMES and (place.before.endswith("姓") or _TITLE.match(place.after)):
        return SURNAMES[slot.simplified]
    return None


def describe(place: Place, readings: list[str]) -> Choice:
    character, word, tag = place.slot.simplified, place.token.simplified, place.token.tag
    before, after = f"^^{place.before}", f"{place.after}$$"
    left, right = before[-1], after[0]
    kind_left, kind_right = _KINDS.get(left, left == "^"), _KINDS.get(right, right == "$")
    tag_left, tag_right = place.tag_before[:2], place.tag_after[:2]
    position = f"{place.index > 0:d}{place.ends_word:d}"
    context = [
        f"<{left}", f">{right}", f"<<{before[-2:]}", f">>{after[:2]}", f"<>{left}{right}",
        f"<k{kind_left}", f">k{kind_right}", f"<>k{kind_left}{kind_right}",
        f"<t{tag_left}{place.index > 0}", f">t{tag_right}{place.ends_word}",
        f"<>t{tag_left[:1]} {tag_right[:1]}", f"p{position}", f"t{tag[:2]}{position}", f"w{word}",
        f"r{left == before[-2] != '^'}{character in (right, after[1], left, before[-2])}",
        *place.before[-5:], *place.after[:5],
    ]  # fmt: skip
    clues = _clues(place, position)
    return Choice(
        context,
        [
            Option(character + pinyin, [name for name, said in clues if said == sound])
            for pinyin, sound in zip(readings, _sounds(*readings), strict=True)
        ],
    )


def _clues(place: Place, position: str) -> list[tuple[str, Pinyin]]:
    """The readings that dictionaries and grammar suggest, each with the kind of evidence."""
    slot, character = place.slot, place.slot.simplified
    clues = [("listed" if slot.listed else "usual", slot.sound)]
    if not slot.listed or is_split_off(place):
        ruled = grammatical_reading(place)
        sound = _sounds(ruled)[0] if ruled else slot.sound
        clues += [(f"grammar {character} {ruled}", sound), (f"grammar {bool(ruled)}", sound)]
    if place.before and (sounds := word_sounds(place.before[-1] + character)):
        clues.append((f"ends a word {position}", sounds[1]))
    if place.after and (sounds := word_sounds(character + place.after[0])):
        clues.append((f"starts a word {position}", sounds[0]))
    if character in SURNAMES and position == "00" and place.token.tag.startswith("nr"):
        clues.append(("surname", _sounds(SURNAMES[character])[0]))
    return clues


@cache
def _sounds(*readings: str) -> tuple[Pinyin, ...]:
    return syllables_of(" ".join(readings))
