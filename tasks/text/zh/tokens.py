"""The working records that the steps of reading Mandarin revise in turn."""

from collections.abc import Iterator, Set
from dataclasses import dataclass

from jogak.tasks.text.zh.pinyin import Pinyin, syllables_of

LATIN_TAG = "eng"
OPAQUE = "□"  # stands for a syllable of a Latin word or of a user's entry

_REACH = 12  # characters


@dataclass(slots=True)
class Slot:
    """A syllable in the making."""

    text: str  # as written; empty for the later syllables of a Latin letter or word
    simplified: str  # empty if no rule about characters applies to it
    sound: Pinyin
    end: int  # where its text ends in the spelled sentence
    listed: str = ""  # the dictionary word that gave its reading, if the lone character did not
    mark: int | None = None  # the break that the text marks after it


@dataclass(slots=True)
class Token:
    """A word in the making."""

    simplified: str
    tag: str
    slots: list[Slot]
    punctuation: str = ""


@dataclass(slots=True)
class Place:
    """A syllable in its clause, as the rules about single characters see it."""

    slot: Slot
    token: Token
    index: int  # within its word
    before: str  # the clause's nearest characters on either side
    after: str
    previous: Token | None  # the neighbouring words of the clause
    following: Token | None

    @property
    def is_alone(self) -> bool:
        return len(self.token.slots) == 1

    @property
    def ends_word(self) -> bool:
        return self.index == len(self.token.slots) - 1

    @property
    def tag_before(self) -> str:
        """The tag of the word to which the character before belongs."""
        return self.token.tag if self.index else self.previous.tag if self.previous else ""

    @property
    def tag_after(self) -> str:
        if not self.ends_word:
            return self.token.tag
        return self.following.tag if self.following else ""

    def say(self, pinyin: str) -> None:
        self.slot.sound = syllables_of(pinyin)[0]

    def set_tone(self, tone: int) -> None:
        self.slot.sound = self.slot.sound._replace(tone=tone)


def clauses(tokens: list[Token]) -> Iterator[list[Token]]:
    start = 0
    for end, token in enumerate(tokens, 1):
        if token.punctuation:
            yield tokens[start:end]
            start = end
    if start < len(tokens):
        yield tokens[start:]


def places(tokens: list[Token], characters: Set[str]) -> Iterator[Place]:
    """Every place where one of these characters stands."""
    if characters.isdisjoint("".join([token.simplified for token in tokens])):
        return
    for clause in clauses(tokens):
        text = "".join([slot.simplified or OPAQUE for token in clause for slot in token.slots])
        if characters.isdisjoint(text):
            continue
        padded: list[Token | None] = [None, *clause, None]
        at = 0
        for number, token in enumerate(clause):
            if characters.isdisjoint(token.simplified):
                at += len(token.slots)
                continue
            for index, slot in enumerate(token.slots):
                if slot.simplified in characters:
                    before, after = text[max(at - _REACH, 0) : at], text[at + 1 : at + 1 + _REACH]
                    yield Place(
                        slot, token, index, before, after, padded[number], padded[number + 2]
                    )
                at += 1
