"""A user's own readings, laid over MeCab's words."""

import re
import unicodedata
from collections.abc import Mapping
from itertools import accumulate

from jogak.storage.errors import InputError
from jogak.tasks.text.characters import normalise
from jogak.tasks.text.ja.engine import VERBATIM, is_known, mecab_rows, noun_row
from jogak.tasks.text.ja.kana import split_morae, to_katakana
from jogak.tasks.text.written_forms import WrittenForms

_ACCENT_MARK = re.compile("['’]")


class UserDictionary:
    def __init__(self, entries: Mapping[str, str]) -> None:
        self._entries = {normalise(w).strip(): _parse(w, p) for w, p in entries.items()}
        self._forms = WrittenForms(self._entries)

    def split(self, text: str) -> list[str]:
        """Other text and the dictionary's written forms, in turn."""
        pieces, done = [], 0
        spans = list(self._forms.find(text))
        words = _known_words(text) if spans else []
        for start, end in spans:
            # 京 is not meant for the 京 of 東京.
            if not any(a <= start and end <= b and end - start < b - a for a, b in words):
                pieces += [text[done:start], text[start:end]]
                done = end
        return [*pieces, text[done:]]

    def rows(self, pieces: list[str]) -> list[list[str]]:
        """MeCab's rows for the result of `split`, with one row for each written form."""
        rows = mecab_rows(pieces[0])
        for written, following in zip(pieces[1::2], pieces[2::2], strict=True):
            katakana, accent = self._entries[written]
            row = noun_row(re.sub(r"[,\s\"]", "", written)[:40] or katakana, katakana, accent)
            # What follows is parsed after the word itself, or else after any noun.
            after = mecab_rows(written + following)
            if after and is_known(after[0]) and _surface(after[0]) == written:
                if after[0][1] != "記号" and after[0][2] != "数":
                    row[1:7] = after[0][1:7]
                if accent is None and after[0][9] == katakana:
                    row[10:] = after[0][10:12]
            else:
                after = mecab_rows("鸚鵡" + following)
            row[7] = VERBATIM
            rows += [row, *after[1:]]
        return rows


def _surface(row: list[str]) -> str:
    return unicodedata.normalize("NFKC", row[0])


def _known_words(text: str) -> list[tuple[int, int]]:
    rows = mecab_rows(text)
    places = [at for at, character in enumerate(text) if not character.isspace()]
    ends = list(accumulate(len(row[0].strip()) for row in rows))
    return [
        (places[start], places[end - 1] + 1)
        for row, start, end in zip(rows, [0, *ends], ends, strict=False)
        if is_known(row) and start < end <= len(places)
    ]


def _parse(written: str, pronunciation: str) -> tuple[str, int | None]:
    """The katakana, and the accented mora if an apostrophe follows one."""
    marked = to_katakana("".join(normalise(pronunciation).split()))
    before, *after = _ACCENT_MARK.split(marked)
    katakana = before + "".join(after)
    if not 0 < len(katakana) <= 100 or "".join(split_morae(katakana)) != katakana or after[1:]:
        raise InputError(
            f"The dictionary's pronunciation '{pronunciation}' for '{written}' is not a word in "
            "kana. Write katakana, with an apostrophe after the accented mora if you wish: ハ'シ."
        )
    return katakana, len(split_morae(before)) if after else None
