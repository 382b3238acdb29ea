"""Kiwi's morphemes, laid over the characters of a text that Kiwi is never allowed to alter."""

import re
from dataclasses import dataclass

from jogak.tasks.text.ko.kiwi import tokenize

# Kiwi's time grows faster than the length of its input, so long texts go to it in pieces.
_PIECE = re.compile(r".{1,300}\Z|.{1,300}[.?!\n]|.{1,300} |.{1,300}", re.DOTALL)


@dataclass(frozen=True)
class Morphology:
    """One item for each character. A syllable may hold several morphemes: 갈 is 가 and ㄹ."""

    tags: list[str]  # of the morpheme that the character begins in
    last_tags: list[str]  # of the one that it ends in
    starts: list[bool]  # whether a morpheme begins with it


def analyse(text: str) -> Morphology:
    size = len(text)
    tags, last_tags, starts = [""] * size, [""] * size, [False] * size
    for piece in _PIECE.finditer(text):
        for place, length, full_tag, form in tokenize(piece[0]):
            start, tag = piece.start() + place, full_tag.partition("-")[0]
            end = min(start + length, size)
            if start >= end:  # the copula, where it is not written
                continue
            if tags[start]:
                last_tags[start] = "ETM" if _is_adnominal(tag, form) else tag
                if form == "ᆫ다" and tags[start] == "VA":
                    # No adjective takes -ㄴ다, so the ㄴ of 신다 is the stem's own.
                    tags[start] = last_tags[start] = "VV"
                    starts[start + 1 : end] = [True] * (end - start - 1)
                start += 1
            else:
                starts[start] = True
            tags[start:end] = last_tags[start:end] = [tag] * (end - start)
            if start < end and starts[start] and _is_adnominal(tag, form):
                last_tags[start] = "ETM"
    return Morphology(tags, last_tags, starts)


def _is_adnominal(tag: str, form: str) -> bool:
    """Whether an ending is built on -(으)ㄹ, as -ㄹ수록 and -을게 are."""
    return tag[0] == "E" and form[0] in "ᆯ을"
