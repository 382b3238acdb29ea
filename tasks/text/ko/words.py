"""The words of a spelled text, with their morphemes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from jogak.tasks.text.ko.morphology import Morphology, analyse
from jogak.tasks.text.ko.spelling.output import Origin, Spelled

# A word goes on through quotation marks and closing brackets: ‘책’을 is [채글].
_WORD = re.compile(r"[가-힣]+(?:[\"'’”)\]}>〉》」』】〕*_`]{1,3}[가-힣]+)*")
_REPEATED = re.compile(r"(..)\1")
NUMERAL = re.compile(
    "[영공일이삼사오육칠팔구십백천만억조]*"
    "(?:열|스물|서른|마흔|쉰|예순|일흔|여든|아흔)?(?:하나|한|둘|두|셋|세|넷|네|다섯|여섯|일곱|여덟|아홉)?"
)


@dataclass(frozen=True)
class Analysis:
    """A spelled text, its words as the positions of their syllables, and their morphemes."""

    spelled: Spelled
    words: list[Sequence[int]]
    morphology: Morphology


def analyse_words(spelled: Spelled) -> Analysis:
    text = spelled.text
    words: list[Sequence[int]] = [
        range(*found.span())
        if found[0].isalpha()
        else [n for n in range(*found.span()) if text[n].isalpha()]
        for found in _WORD.finditer(text)
    ]
    morphology = analyse(text) if words else Morphology([], [], [])
    for word in words:
        _correct(spelled, word, morphology)
    return Analysis(spelled, words, morphology)


def _correct(spelled: Spelled, word: Sequence[int], morphology: Morphology) -> None:
    """Overrule Kiwi where the speller knows better, and in mimetic words that it takes apart."""
    first, stop = word[0], word[-1] + 1
    spans: list[tuple[int, int, str]] = []
    origins = spelled.origins[first:stop]
    if origins[0] == Origin.NUMBER:
        size = len(origins) - len(origins.lstrip(Origin.NUMBER))
        is_numeral = NUMERAL.fullmatch(spelled.text, first, first + size)
        spans.append((first, first + size, "NR" if is_numeral else "NNB"))
    elif Origin.FOREIGN in origins:
        spans += [(first + m.start(), first + m.end(), "NNP") for m in re.finditer("f+", origins)]
    elif _REPEATED.fullmatch(spelled.text, first, stop):
        tags = morphology.tags[first:stop]
        if tags[:2] != tags[2:] or morphology.last_tags[stop - 1][:1] == "J":
            spans.append((first, stop, "MAG"))
    for start, end, tag in spans:
        morphology.tags[start:end] = morphology.last_tags[start:end] = [tag] * (end - start)
        morphology.starts[start:end] = [True] + [False] * (end - start - 1)
