"""What SSML has to know about a language: its notation for pronunciations."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from typing import cast

Syllables = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class Notation:
    """That of `jogak pronounce`."""

    names: tuple[str, ...]  # that `alphabet` may give it
    syllables: Callable[[], Syllables]  # with their phones; of two alike, the first is preferred
    separator: str
    # The text before and after a `phoneme` that has to be read in one piece with it.
    joins_before: re.Pattern[str]
    joins_after: re.Pattern[str]
    # Whether a given pronunciation still changes where it meets the next syllable.
    has_liaison: bool
    # Rewritings, in order, that bring narrow and broad IPA and the phone table to one spelling.
    variants: tuple[tuple[str, str], ...]
    tones: Mapping[str, str] = field(default_factory=dict)  # by contour, in Chao's numbers
    toneless: str = ""
    # For a language with too many syllables to list. It gives None for sounds that are not its own.
    from_ipa: Callable[[str], str | None] | None = None
    ipa_tones: tuple[str, ...] = ("{}", "{}¹", "{}²", "{}³", "{}⁴", "{}⁵")  # by `Syllable.tone`


@cache
def notation_of(code: str) -> Notation:
    return cast(Notation, import_module(f"{__package__}.{code}.markup").NOTATION)
