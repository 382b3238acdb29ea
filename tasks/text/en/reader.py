"""English text to a reading: write it out in words, and say each as its context asks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from jogak.storage.errors import InputError
from jogak.tasks.text.characters import distinct, normalise
from jogak.tasks.text.en import arpabet
from jogak.tasks.text.en.accents import in_other_accents
from jogak.tasks.text.en.arpabet import Sounds
from jogak.tasks.text.en.context import choose_sounds, usual_forms
from jogak.tasks.text.en.derivation import with_s
from jogak.tasks.text.en.entries import Entries
from jogak.tasks.text.en.phones import word_syllables
from jogak.tasks.text.en.spelling import spell
from jogak.tasks.text.en.tokens import Token, add_tokens
from jogak.tasks.text.en.words import unaccented
from jogak.tasks.text.reading import Reading, Syllable, Word


class Reader:
    version = 5

    def __init__(self, dictionary: Mapping[str, str]) -> None:
        self._entries = Entries(dictionary)

    def read(self, text: str, *, pronunciation: str | None = None) -> Reading:
        """Read a text. A pronunciation is ARPAbet."""
        tokens: list[Token] = []
        unread: list[str] = []
        for piece in self._entries.split(normalise(text)):
            if piece.sounds is None:
                add_tokens(spell(piece.text), tokens, unread)
            else:
                *others, last = piece.sounds
                tokens += _given(
                    piece.text, [*others, with_s(last) if piece.is_possessive else last]
                )
        if pronunciation and pronunciation.strip():
            tokens, unread = _imposed(pronunciation, text, tokens), []
        words = (
            Word(token.text, word_syllables(token.text, sounds), tag, token.punctuation)
            for token, (sounds, tag) in zip(tokens, choose_sounds(tokens), strict=True)
        )
        return Reading(tuple(words), distinct(unread))

    def spell(self, text: str) -> str:
        pieces = self._entries.split(normalise(text))
        return "".join(piece.text if piece.sounds else spell(piece.text) for piece in pieces)

    def pronounce(self, text: str) -> str:
        return " ".join("-".join(_sounds(word)) for word in self.read(text).words)

    def alternatives(self, word: Word) -> tuple[tuple[Syllable, ...], ...]:
        own = _sounds(word)
        forms = usual_forms(unaccented(word.text))
        # Sounds that the user gave stand, but for the speaker's accent.
        forms = [own, *forms] if own in forms else [own]
        forms += [
            other for form in forms[:3] for other in in_other_accents(word.text.lower(), form)
        ]
        return tuple(word_syllables(word.text, form) for form in dict.fromkeys(forms))[1:]


def _sounds(word: Word) -> Sounds:
    return tuple(sound for syllable in word.syllables for sound in syllable.pronounced.split("-"))


def _given(text: str, words: Sequence[Sounds]) -> list[Token]:
    """Word for word where they are as many, and otherwise as one."""
    texts = text.split()
    if len(texts) != len(words):
        texts, words = [text.strip()], [tuple(sound for word in words for sound in word)]
    return [Token(one, "", sounds=sounds) for one, sounds in zip(texts, words, strict=True)]


def _imposed(pronunciation: str, text: str, tokens: list[Token]) -> list[Token]:
    words = arpabet.parse(pronunciation)
    if words is None:
        raise InputError(
            f"The pronunciation of '{text}' is '{pronunciation}', which is not ARPAbet. "
            "Write it as in T-AH0-M-EY1-T-OW2."
        )
    if tokens and tokens[-1].plain.endswith("'s") and words[-1][1:][-1:] == ("Z",):
        words[-1] = with_s(words[-1][:-1])  # SSML leaves the ending outside its `phoneme`
    if len(words) == len(tokens):
        return [replace(token, sounds=sounds) for token, sounds in zip(tokens, words, strict=True)]
    given = _given(text.rstrip(",.?!;: ") or text, words)
    given[-1].gap = tokens[-1].gap if tokens else ""
    return given
