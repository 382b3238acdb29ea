"""Spelled-out text as words, each with the punctuation after it."""

import re
from dataclasses import dataclass

from jogak.tasks.text.characters import strongest_punctuation, unreadable
from jogak.tasks.text.en.abbreviations import may_end_sentence
from jogak.tasks.text.en.arpabet import Sounds
from jogak.tasks.text.en.words import unaccented

_LETTER = "[A-Za-zÀ-ÖØ-öø-ɏḀ-ỿ]"
_WORD = re.compile(
    r"(?P<initials>(?:[A-Za-z]\.){2,12}(?![a-z])|(?:[A-Z]\.){1,12}[A-Z]\b|[A-HJ-Z]\.(?= ?[A-Z]))"
    r"|['’](?:em|tis|twas|til|s)\b|['’]n['’](?= )"
    rf"|{_LETTER}+(?:['’]{_LETTER}+)*(?:(?<=in)['’](?!\w))?"
)
_DASH = re.compile(r"\s[-–]|[-–]\s|--|[\[\]]")


@dataclass
class Token:
    text: str
    plain: str  # in ASCII letters and apostrophes
    gap: str = ""  # all that lies between it and the next
    sounds: Sounds | None = None  # where they are given, or are its letters' names
    is_initials: bool = False

    @property
    def punctuation(self) -> str:
        if self.gap in (" ", "", "-", "."):
            return self.gap.strip(" -")
        return strongest_punctuation(_DASH.sub(",", self.gap))


def add_tokens(text: str, tokens: list[Token], unread: list[str]) -> None:
    done = 0
    for found in _WORD.finditer(text):
        plain = unaccented(found[0])
        if not plain.isascii():
            continue
        _add_gap(text[done : found.start()], tokens, unread)
        tokens.append(Token(found[0], plain.replace(".", ""), is_initials=bool(found["initials"])))
        done = found.end()
        if plain[-1] == "." and may_end_sentence(text, done):
            tokens[-1].gap = "."
    _add_gap(text[done:], tokens, unread)


def _add_gap(gap: str, tokens: list[Token], unread: list[str]) -> None:
    if tokens:
        tokens[-1].gap += gap
    if gap != " ":
        unread += unreadable(gap)
