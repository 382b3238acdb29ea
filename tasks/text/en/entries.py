"""The user's dictionary. A pronunciation is ARPAbet, or other words that sound the same."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from jogak.storage.errors import InputError
from jogak.tasks.text.characters import normalise
from jogak.tasks.text.en import arpabet
from jogak.tasks.text.en.arpabet import Sounds
from jogak.tasks.text.en.lexicon import Kind, look_up
from jogak.tasks.text.en.words import unaccented, word_sounds
from jogak.tasks.text.written_forms import WrittenForms

_SYLLABLES = re.compile(r"(?=.*[a-z])(?=.*[A-Z]{2})(?:[A-Za-z]{1,12}-)+[A-Za-z]{1,12}")
_STRESSED_VOWEL = re.compile(r"\b[AEIOU][A-Z]\d\b")
_MARKED_AFTER_CONSONANT = re.compile(rf"\b(?:{'|'.join(arpabet.CONSONANTS)})-[A-Z]+[012]\b")
_POSSESSIVE = re.compile(r"['’]s\b")


class Piece(NamedTuple):
    text: str
    sounds: list[Sounds] | None = None  # of each word, where the dictionary gives them
    is_possessive: bool = False


class Entries:
    """An entry matches in any case, unless its capitals tell it from a common word (US, Nice)."""

    def __init__(self, dictionary: Mapping[str, str]) -> None:
        self._exact = {_plain(normalise(w)): _entry(w, said) for w, said in dictionary.items()}
        self._folded = {
            _lower(written): entry
            for written, entry in sorted(self._exact.items())
            if written.islower() or not _is_common(written.lower())
        }
        self._forms = WrittenForms(map(_lower, self._exact))

    def split(self, text: str) -> Iterator[Piece]:
        """Plain text, with respellings in place, between the entries that have sounds."""
        done, plain = 0, []
        for start, end in self._forms.find(_lower(_plain(text))) if self._exact else ():
            written = _plain(text[start:end])
            entry = self._exact.get(written) or self._folded.get(_lower(written))
            if entry is None or start < done or _is_inside_word(text, start, end):
                continue
            plain.append(text[done:start])
            done = end
            if isinstance(entry, str):
                before, after = text[start - 1 : start], text[end : end + 1]
                plain.append(" " * before.isalnum() + entry + " " * after.isalnum())
                continue
            if possessive := _POSSESSIVE.match(text, end):
                done = possessive.end()
            yield Piece("".join(plain))
            yield Piece(text[start:done], entry, bool(possessive))
            plain = []
        yield Piece("".join(plain) + text[done:])


def _entry(written: str, spoken: str) -> str | list[Sounds]:
    spoken = normalise(spoken).strip()
    has_stress = bool(_STRESSED_VOWEL.search(spoken.upper()))
    words = arpabet.parse(spoken) if has_stress or spoken.isupper() else None
    if words and any(arpabet.is_vowel(sound) for word in words for sound in word):
        return words
    has_phones = has_stress or _MARKED_AFTER_CONSONANT.search(spoken)
    is_mistyped = has_phones and spoken.isupper() and re.search("[- ]", spoken)
    if is_mistyped or not (unaccented(spoken).isascii() and re.search(r"[^\W_]", spoken)):
        raise InputError(
            f"The dictionary gives '{spoken}' for '{written}'. Write ARPAbet, as in "
            "JH-OW1-G-AA2-K, or English words that sound the same."
        )
    if all(map(_SYLLABLES.fullmatch, spoken.split())):
        return list(map(_respelt, spoken.split()))
    return spoken


def _respelt(word: str) -> Sounds:
    """A respelling such as `JOH-gahk`, whose capitals have the stress."""
    return tuple(
        sound if part.isupper() else re.sub("[12]", "0", sound)
        for part in word.split("-")
        for sound in word_sounds(part.lower())
    )


def _is_inside_word(text: str, start: int, end: int) -> bool:
    """`WrittenForms` knows nothing of accented letters, or of the apostrophe in "don't"."""
    before, after = text[max(start - 2, 0) : start + 1], text[end - 1 : end + 3]
    return bool(
        re.search(r"[^\W\d_]['’]?[^\W\d_]$", before)
        or re.match(r"[^\W\d_](?!['’]s\b)['’]?[^\W\d_]", after)
    )


def _is_common(word: str) -> bool:
    entry = look_up(word)
    return entry is not None and entry.kind == Kind.COMMON


def _plain(text: str) -> str:
    return text.replace("’", "'")


def _lower(text: str) -> str:
    """Of the same length."""
    return text.replace("İ", "i").lower()
