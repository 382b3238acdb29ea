"""Finding a user's dictionary entries in a text."""

import re
from collections.abc import Iterator, Mapping

from jogak.tasks.text.ko.hangul import is_syllable
from jogak.tasks.text.ko.particles import ATTACHED
from jogak.tasks.text.ko.spelling.characters import clean

_VERB_MAKER = re.compile("[하한할함합해했되된될됨됩돼됐]|시[키켜켰킨킬킵]|적[인으이]|스[럽러]")


class Entries:
    """Entries match whole words, with any particles attached. The longest wins.

    Latin letters match in any case, unless an entry has exactly the case of the text.
    """

    def __init__(self, dictionary: Mapping[str, str]) -> None:
        self._exact = {clean(written).strip(): spoken for written, spoken in dictionary.items()}
        self._exact.pop("", None)
        # The case of a short entry matters: US is not us.
        self._folded = {w.lower(): spoken for w, spoken in self._exact.items() if len(w) > 3}
        lengths: dict[str, set[int]] = {}
        for written in self._exact:
            lengths.setdefault(written[0].lower(), set()).add(len(written))
        self._lengths = {first: sorted(sizes, reverse=True) for first, sizes in lengths.items()}

    def find(self, text: str) -> Iterator[tuple[int, int, str]]:
        """The start, the end and the pronunciation of each entry in a cleaned text."""
        end = 0
        for start, character in enumerate(text if self._lengths else ""):
            sizes = self._lengths.get(character.lower())
            if not sizes or start < end or (start and _one_word(text[start - 1], character)):
                continue
            for size in sizes:
                written = text[start : start + size]
                spoken = self._exact.get(written) or self._folded.get(written.lower())
                if spoken and _ends_word(text, start + len(written)):
                    end = start + len(written)
                    yield start, end, spoken
                    break


def _one_word(left: str, right: str) -> bool:
    both = left + right
    return (is_syllable(left) and is_syllable(right)) or (
        both.isascii() and (both.isalpha() or both.isdigit())
    )


def _ends_word(text: str, end: int) -> bool:
    if end == len(text) or not _one_word(text[end - 1], text[end]):
        return True
    return is_syllable(text[end]) and bool(
        ATTACHED.match(text, end) or _VERB_MAKER.match(text, end)
    )
