"""Words of one spelling and several sounds, told apart by a linear model of their context.

What makes a verb or a noun is learnt from all the words together, and the rest for each word.
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from jogak.tasks.text.choices import Choice, Chooser, Option
from jogak.tasks.text.en.arpabet import Sounds, is_vowel
from jogak.tasks.text.en.derivation import with_s
from jogak.tasks.text.en.function_words import TAGS
from jogak.tasks.text.en.lexicon import look_up
from jogak.tasks.text.en.models import load_model
from jogak.tasks.text.en.numerals import SCALES, SMALL, TENS
from jogak.tasks.text.en.tokens import Token

_REACH = 8  # words on either side that tell the topic
_IRREGULAR = ("house", "mouth")  # whose plurals are voiced, as the verbs are
_NUMBERS = frozenset((*SMALL, *TENS, *SCALES.values(), "hundred"))
_CLASSES = {
    word: name
    for name, words in {
        "modal": "can could shall should will would may might must cannot can't won't don't doesn't"
        " didn't couldn't wouldn't shouldn't do does did i'll you'll we'll they'll he'll she'll"
        " please let's",
        "be": "am is are was were be been being isn't wasn't aren't weren't it's i'm you're we're"
        " they're that's",
        "have": "have has had having haven't hasn't hadn't i've you've we've they've",
        "subject": "i we they you",
        "third": "he she",
        "object": "me him us them himself herself itself themselves yourself myself",
        "owner": "my your his its our their whose",
        "quantifier": "any no each every another such several many few both all",
        "adverb": "not never also often always still then just even already now only",
        "preposition": "after before between during against without within under over across among",
        "particle": "up down out off away back",
    }.items()
    for word in words.split()
}


class Homograph(NamedTuple):
    """One reading."""

    part: str  # of speech; see homographs.txt
    label: str | None
    sounds: Sounds


def readings(word: str) -> tuple[Homograph, ...]:
    """Of a lower-case word. Most have none."""
    return _table().get(word, ())


def labelled(name: str) -> int:
    """The number of the reading that the Wikipedia data calls, for instance, `close_vrb`."""
    word, _, label = name.partition("_")
    fits = [
        2 * (one.label == label) + (one.label is None and (one.part in "vd") == (label == "vrb"))
        for one in readings(word)
    ]
    return fits.index(max(fits))


def choose_reading(tokens: Sequence[Token], at: int) -> Sounds:
    options = [reading.sounds for reading in readings(tokens[at].plain.lower())]
    if tokens[at].text.endswith("é"):  # résumé, exposé
        return max(options, key=lambda sounds: is_vowel(sounds[-1]))
    return options[_chooser().choose(describe(tokens, at))]


def describe(tokens: Sequence[Token], at: int) -> Choice:
    word = tokens[at].plain.lower()
    left, right = _side(tokens, at, -1), _side(tokens, at, 1)
    (l1, l2, l3), (r1, r2, _) = ([kind for _, kind in side] for side in (left, right))
    before, after = left[0][0], right[0][0]
    case = f"{_case(tokens[at].plain)} {l1 == '.'}"
    near = [
        f"case {case}", f"l {before}", f"r {after}", f"l1 {l1}", f"r1 {r1}", f"l1r1 {l1} {r1}",
        f"ll {left[1][0]} {before}", f"rr {after} {right[1][0]}",
    ]  # fmt: skip
    head = next((kind for _, kind in left if kind not in ("adverb", "r")), "")
    grammar = [
        "", *near, f"l2l1 {l2} {l1}", f"r1r2 {r1} {r2}", f"l3l2l1 {l3} {l2} {l1}", f"l2 {l2}",
        f"r2 {r2}", f"l2 {left[1][0]} {l1}", f"l {before} {r1}", f"r {l1} {after}", f"head {head}",
        f"lend {before[-3:]}", f"rend {after[-3:]}", f"case {case} {l1}", f"case {case} r {r1}",
        f"s {word[-1] == 's'} {l1}", f"s {word[-1] == 's'} r {r1}", f"head {head} {r1}",
        f"lparts {_parts(before)}", f"rparts {_parts(after)}", f"l2l1r1 {l2} {l1} {r1}",
    ]  # fmt: skip
    around = [token.plain.lower() for token in tokens[max(at - _REACH, 0) : at + _REACH + 1]]
    topic = sorted({f"near {one[:6]}" for one in around if one not in TAGS and one != word})
    if any(one in ("was", "were", "had") or one.endswith("ed") for one in around if one != word):
        near.append("past")
    options = []
    for number, (part, _, _) in enumerate(readings(word)):
        group = "n" if part in "nap" else part
        traits = [f"{name} {feature}" for name in (part, f"any {group}") for feature in grammar]
        options.append(Option(f"{word} {number}", [f"order {number}", *traits]))
    return Choice([*near, *topic], options)


def _side(tokens: Sequence[Token], at: int, step: int) -> list[tuple[str, str]]:
    """The three nearest words or marks, each with its class."""
    found: list[tuple[str, str]] = []
    while len(found) < 3 and 0 <= at + step < len(tokens):
        between = tokens[min(at, at + step)]
        if mark := between.punctuation or "-" * (between.gap == "-"):
            if mark in ".?!":
                break
            found.append((mark, mark))
        at += step
        found.append((tokens[at].plain.lower(), _class(tokens[at].plain)))
    return [*found, *[(".", ".")] * 3][:3]


@lru_cache(maxsize=1 << 12)
def _class(written: str) -> str:
    word = written.lower()
    if named := _CLASSES.get(word) or (word if word in ("of", "that", "it") else TAGS.get(word)):
        return named
    if word in _NUMBERS or word.endswith("'s"):
        return "number" if word in _NUMBERS else "owner"
    ending = re.search("(?:ing|ed|[^su]s)$", word)
    part = _parts(word)[:1] or ("r" if word.endswith("ly") else "n")
    if written[0].isupper() and part == "n" and not ending:
        return "name"
    return part + (word[-1] if ending else "")


def _parts(word: str) -> str:
    entry = look_up(word)
    return entry.parts if entry else ""


def _case(written: str) -> str:
    return "lower" if written.islower() else "upper" if written.isupper() else "title"


@cache
def _chooser() -> Chooser:
    return Chooser(load_model("homographs"))


@cache
def _table() -> dict[str, tuple[Homograph, ...]]:
    table = {}
    for line in Path(__file__).with_name("homographs.txt").read_text("utf-8").splitlines():
        if not line.startswith("#"):
            word, *entries = line.split()
            pairs = (entry.split("=") for entry in entries)
            table[word] = tuple(
                Homograph(name[0], name[2:] if name[1:] else None, tuple(sounds.split("-")))
                for name, sounds in pairs
            )
    inflected = {
        word + "s": tuple(one._replace(sounds=with_s(one.sounds)) for one in ones)
        for word, ones in table.items()
        if {one.part for one in ones} == {"n", "v"} and word[-1] != "s" and word not in _IRREGULAR
    }
    return inflected | table
