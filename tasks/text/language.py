"""A language as one object: its phones, its text reader and its prosody features."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from importlib import import_module
from importlib.util import find_spec
from typing import Protocol

from jogak.storage.errors import InputError
from jogak.tasks.text.detection import LANGUAGE_NAMES
from jogak.tasks.text.phones import PhoneTable
from jogak.tasks.text.prosody_features import ProsodyFeatures
from jogak.tasks.text.reading import Reading, Syllable, Word

__all__ = ["LANGUAGE_NAMES", "Language", "TextReader", "load_language"]


class TextReader(Protocol):
    """Built as `Reader(dictionary)`, from the user's written forms and their pronunciations."""

    version: int  # raised whenever a text's reading may change, to expire cached readings

    def read(self, text: str, *, pronunciation: str | None = None) -> Reading:
        """Read a text. A pronunciation, in the notation of `pronounce`, overrides the reader's."""

    def spell(self, text: str) -> str:
        """The text with numbers and symbols written as words, before any sound change."""

    def pronounce(self, text: str) -> str:
        """Pronounced Hangul, numbered pinyin, katakana or ARPAbet."""

    def alternatives(self, word: Word) -> tuple[tuple[Syllable, ...], ...]:
        """The other ways in which a speaker may have said a word of a reading."""


@dataclass(frozen=True)
class Language:
    code: str
    name: str
    phones: PhoneTable
    reader: TextReader
    prosody: ProsodyFeatures
    # Its differences from the default selection weights and signal treatment, by their names
    settings: Mapping[str, float] = field(default_factory=dict, compare=False)


def load_language(code: str, dictionary: Mapping[str, str] | None = None) -> Language:
    """The language with this code, reading with a user's dictionary. Loaded once a process."""
    if code not in LANGUAGE_NAMES:
        raise InputError(f"There is no language '{code}'. Use {', '.join(LANGUAGE_NAMES)}.")
    return _load(code, tuple(sorted((dictionary or {}).items())))


@lru_cache(maxsize=16)
def _load(code: str, dictionary: tuple[tuple[str, str], ...]) -> Language:
    package = f"{__package__}.{code}"
    synthesis = f"{package}.synthesis"
    return Language(
        code,
        LANGUAGE_NAMES[code],
        import_module(f"{package}.phones").PHONES,
        import_module(f"{package}.reader").Reader(dict(dictionary)),
        import_module(f"{package}.prosody").FEATURES,
        import_module(synthesis).SETTINGS if find_spec(synthesis) else {},
    )
