"""Correct Open JTalk's readings of kanji by their context.

A linear model chooses among Open JTalk's reading, Sudachi's, a lone kanji's Chinese reading, and
the word's other readings in the training data. `training/japanese_homographs.py` makes it.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path

from jogak.storage.arrays import Arrays, unpack
from jogak.storage.files import read_table
from jogak.tasks.text.choices import Choice, Chooser, Option
from jogak.tasks.text.ja.kana import DEVOICED, sound_key, to_katakana
from jogak.tasks.text.ja.stretches import KANJI, Node, Stretch, sounds_alike, stretches

MODEL = Path(__file__).with_name("models") / "homographs.arrow"

_REACH = 6  # words on either side that may tell the subject
_KANA_ENDING = re.compile("[ぁ-ゖ]*$")
_CHINESE_SOUND = re.compile(
    ".[ャュョ]?[ーンイウツチクキッ]?"
)  # the shape of one kanji's on reading
_DOUBLED = re.compile(r"(.)\1")
_SCRIPTS = {"K": f"[{KANJI}]", "h": "[ぁ-ゖ]", "k": "[ァ-ヶー]"}
_CONTENT = ("名詞", "動詞", "形容詞", "副詞")
_EDGE: Node = dict.fromkeys(("string", "orig", "pos", "pos_group1", "pos_group2", "cform"), "。")


class Inventory:
    """The readings that a stretch may have."""

    def __init__(self, stems: Mapping[str, list[str]], chinese: Mapping[str, str]) -> None:
        self.stems, self.chinese = stems, chinese

    def readings(self, nodes: list[Node], stretch: Stretch) -> dict[str, list[str]]:
        """Katakana, with what speaks for each. Open JTalk's comes first."""
        stem, _, ending = split_ending(stretch.text, stretch.said)
        offers = [(stretch.other, "sudachi")]
        offers += [(said + ending, "known") for said in self.stems.get(stem, ())]
        if stretch.text in self.chinese and _is_in_compound(nodes, stretch):
            offers.append((self.chinese[stretch.text], "chinese"))
        found = {stretch.said: ["open jtalk"]}
        for katakana, source in offers:
            if katakana:
                same = next((said for said in found if sounds_alike(said, katakana)), katakana)
                found.setdefault(same, []).append(source)
        return found


class HomographModel:
    def __init__(self, arrays: Arrays) -> None:
        self._chooser = Chooser(arrays)
        stems = {stem: said for stem, *said in map(str.split, arrays["stems"].tolist())}
        chinese = {row[0]: row[1:] for row in arrays["chinese"].tolist()}
        self._inventory = Inventory(stems, chinese)

    def corrections(self, nodes: list[Node]) -> Iterator[tuple[Stretch, str]]:
        """The stretches that are read otherwise than Open JTalk has them, with their katakana."""
        for stretch in stretches(nodes):
            readings = self._inventory.readings(nodes, stretch)
            if len(readings) == 1:
                continue
            if _is_miscut(nodes, stretch):
                yield stretch, stretch.other
            elif number := self._chooser.choose(describe(nodes, stretch, readings)):
                yield stretch, list(readings)[number]


@cache
def shipped_model() -> HomographModel:
    return HomographModel(unpack(read_table(str(MODEL))))


@lru_cache(maxsize=1 << 14)
def split_ending(written: str, katakana: str) -> tuple[str, str, str]:
    """辛い and カライ give 辛, カラ and イ, so that a word's inflections share what is learnt."""
    stem = _KANA_ENDING.sub("", written)
    ending = to_katakana(written[len(stem) :])
    if stem and ending and sound_key(katakana[-len(ending) :])[1:] == sound_key(ending)[1:]:
        return stem, katakana[: -len(ending)], ending
    return written, katakana, ""


def _is_miscut(nodes: list[Node], stretch: Stretch) -> bool:
    """Open JTalk cuts 声高々 before its repeat mark, and takes 目と for a rare noun."""
    own, words = nodes[stretch.start : stretch.end], stretch.other_words
    if not words or stretch.other == stretch.said:
        return False
    # By now Open JTalk has written the kanji in place of the mark.
    if any(left["string"][-1:] == right["string"] for left, right in pairwise(own)):
        return any(_DOUBLED.search(word.surface()) and not word.is_oov() for word in words)
    tags = [word.part_of_speech()[0] for word in words]
    return [node["pos"] for node in own] == ["名詞"] and tags == ["名詞", "助詞"]


def describe(nodes: list[Node], stretch: Stretch, readings: dict[str, list[str]]) -> Choice:
    start, end, text = stretch[:3]
    far_left, left, right, far_right = (
        nodes[at] if 0 <= at < len(nodes) else _EDGE for at in (start - 2, start - 1, end, end + 1)
    )
    stem, said, ending = split_ending(text, stretch.said)
    near = nodes[max(start - _REACH, 0) : start] + nodes[end : end + _REACH]
    context = [
        f"said {said}", f"ends {ending}", f"is {_tag(nodes[start])}",
        f"<{left['string']}", f">{right['string']}", f"<t{_tag(left)}", f">t{_tag(right)}",
        f"<<{far_left['orig']} {left['string']}", f">>{right['string']} {far_right['orig']}",
        f"<<t{_tag(far_left)} {left['string']}", f">>t{right['string']} {far_right['pos']}",
        f"<>t{left['pos']} {right['string']}",
        *(node["orig"] for node in near if node["pos"] in _CONTENT),
    ]  # fmt: skip
    return Choice(
        context,
        [
            Option(
                f"{stem} {sound_key(split_ending(text, katakana)[1])}",
                [
                    f"{source} {fact}"
                    for source in sources
                    if source in _FACTS and katakana != stretch.said
                    for fact in _FACTS[source](nodes, stretch, left, right)
                ]
                + [source for source in sources if source != "known"],
            )
            for katakana, sources in readings.items()
        ],
    )


def _about_sudachi(nodes: list[Node], stretch: Stretch, left: Node, right: Node) -> list[str]:
    """What tells whether Sudachi is right where it differs."""
    own, words = nodes[stretch.start : stretch.end], stretch.other_words
    sizes = f"{min(len(own), 2)}:{min(len(words), 2)}"
    tags = words[0].part_of_speech()
    is_voicing = _unvoiced(stretch.said) == _unvoiced(stretch.other)
    return [
        sizes,
        f"{sizes} {is_voicing}",
        f"{sizes} {_shape(stretch.text)}",
        f"{sizes} {tags[1]}",
        f"{sizes} {_tag(own[0])}",
        f"{sizes} {tags[0]} {own[0]['pos']}",
        f"{sizes} {_sounds_chinese(stretch.said)} {_sounds_chinese(stretch.other)}",
        f"{sizes} {_shape(left['string'][-1:] + right['string'][:1]).count('K')}",
        f"rewritten {any(node['is_reading_rewritten'] for node in own)}",
    ]


def _about_compound(nodes: list[Node], stretch: Stretch, left: Node, right: Node) -> list[str]:
    """What tells whether a lone kanji is part of a Sino-Japanese compound."""
    node = nodes[stretch.start]
    is_chinese = _sounds_chinese(stretch.said)
    sides = [
        f"{_shape(n['string'])[:2]}" if n["pos"] in ("名詞", "接頭詞") else ""
        for n in (left, right)
    ]
    facts = ["", _tag(node), f"<{sides[0]}", f">{sides[1]}", f"{stretch.other == stretch.said}"]
    is_in_word = any(len(word.surface()) > 1 for word in stretch.other_words)
    facts += [f"in a word {is_in_word}"]
    facts += [
        f"lone {is_in_word} {_sounds_chinese(n['pron'].replace(DEVOICED, ''))}"
        for n, side in zip((left, right), sides, strict=True)
        if side == "K"
    ]
    facts += [f"<{_tag(left)}", f">{_tag(right)}", f"{len(stretch.said)}"]
    return [f"{is_chinese} {fact}" for fact in facts]


_FACTS = {"sudachi": _about_sudachi, "chinese": _about_compound}


def _sounds_chinese(katakana: str) -> bool:
    return bool(_CHINESE_SOUND.fullmatch(katakana))


def _unvoiced(katakana: str) -> str:
    return unicodedata.normalize("NFD", katakana).replace("\u3099", "").replace("\u309a", "")


def _tag(node: Node) -> str:
    return f"{node['pos']}{node['pos_group1']}"


@lru_cache(maxsize=1 << 12)
def _shape(text: str) -> str:
    """The scripts of the first few characters."""
    return "".join(
        next((name for name, script in _SCRIPTS.items() if re.match(script, character)), "-")
        for character in text[:4]
    )


def _is_in_compound(nodes: list[Node], stretch: Stretch) -> bool:
    before = nodes[stretch.start - 1]["string"][-1:] if stretch.start else ""
    after = nodes[stretch.end]["string"][:1] if stretch.end < len(nodes) else ""
    return "K" in _shape(before + after)
