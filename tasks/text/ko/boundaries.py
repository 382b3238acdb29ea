"""The class of every syllable boundary: which row and which column of the table it looks up."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

from jogak.tasks.text.ko.compiler import Boundary, standard_rules
from jogak.tasks.text.ko.exceptions import LETTER_NAMES, exceptional_classes
from jogak.tasks.text.ko.hangul import TENSE, Y_VOWELS, split
from jogak.tasks.text.ko.lexical import Question, Stem, is_sino_korean, questions
from jogak.tasks.text.ko.morphology import Morphology, analyse
from jogak.tasks.text.ko.phrases import adds_n, run_together
from jogak.tasks.text.ko.places import END, Left, LeftClass, Right, RightClass
from jogak.tasks.text.ko.spelling.speller import Origin, Spelled

Oracle: TypeAlias = Callable[[Sequence[Question], Stem, int], Question | None]
Classes: TypeAlias = tuple[LeftClass, RightClass]

# A word goes on through quotation marks and closing brackets: ‘책’을 is [채글].
_WORD = re.compile(r"[가-힣]+(?:[\"'’”)\]}>〉》」』】〕*_`]{1,3}[가-힣]+)*")
_SPACE = re.compile(r"[\"'’”]? [\"'‘“]?")
_VERBS = frozenset(("VV", "VA", "VX", "XSV", "XSA"))
_GRAMMATICAL = ("J", "E", "VC")
_REPEATED = re.compile(r"(..)\1")
_NUMERAL = re.compile(
    "[영공일이삼사오육칠팔구십백천만억조]*"
    "(?:열|스물|서른|마흔|쉰|예순|일흔|여든|아흔)?(?:하나|한|둘|두|셋|세|넷|네|다섯|여섯|일곱|여덟|아홉)?"
)
_SAISIOT = "냇랫콧뱃갯툇윗뒷촛찻횟쇳죗댓욋귓잿젯텃혓"  # Kiwi leaves some such compounds whole
_LONGEST_STEM = 24
_PLAIN: Classes = ("", "")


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
        is_numeral = _NUMERAL.fullmatch(spelled.text, first, first + size)
        spans.append((first, first + size, "NR" if is_numeral else "NNB"))
    elif Origin.FOREIGN in origins:
        spans += [(first + m.start(), first + m.end(), "NNP") for m in re.finditer("f+", origins)]
    elif _REPEATED.fullmatch(spelled.text, first, stop) and sum(morphology.starts[first:stop]) > 1:
        if morphology.tags[first : first + 2] != morphology.tags[first + 2 : stop] or (
            morphology.last_tags[stop - 1][:1] == "J"
        ):
            spans.append((first, stop, "MAG"))
    for start, end, tag in spans:
        morphology.tags[start:end] = morphology.last_tags[start:end] = [tag] * (end - start)
        morphology.starts[start:end] = [True] + [False] * (end - start - 1)


class Classifier:
    def __init__(self, oracle: Oracle) -> None:
        """The oracle answers the lexical questions."""
        self._ask = lru_cache(maxsize=1 << 14)(oracle)
        self._table = standard_rules().table

    def boundaries(self, analysis: Analysis) -> Iterator[tuple[int, int | None, Boundary]]:
        """Each syllable's position, that of the next in its phrase, and the boundary between."""
        words, letters = analysis.words, analysis.spelled.letters
        for word, next_word in zip(words, [*words[1:], None], strict=False):
            stems = _stems(analysis, word)
            for left, right in zip(word, word[1:], strict=False):
                classes = self._inside_word(analysis, word, left, right, stems.get(right))
                yield left, right, self._boundary(letters[left], letters[right], classes)
            last = word[-1]
            if next_word and (joined := _across_space(analysis, word, next_word)):
                first = next_word[0]
                yield last, first, self._boundary(letters[last], letters[first], joined)
            else:
                yield last, None, (Left(split(letters[last])[2]), Right(END))

    def _boundary(self, left: str, right: str, classes: Classes) -> Boundary:
        """A class that the table does not have for a letter makes no difference to it."""
        final, initial = split(left)[2], split(right)[0]
        if classes == _PLAIN:
            return Left(final), Right(initial)
        row, column = Left(final, classes[0]), Right(initial, classes[1])
        return (
            row if (row, Right(END)) in self._table else Left(final),
            column if (Left(""), column) in self._table else Right(initial),
        )

    def _inside_word(
        self,
        analysis: Analysis,
        word: Sequence[int],
        left: int,
        right: int,
        place: tuple[Stem, int] | None,
    ) -> Classes:
        spelled, morphology = analysis.spelled, analysis.morphology
        text, origins = spelled.letters, spelled.origins
        final, syllable = split(text[left])[2], text[right]
        asked = questions(final, syllable)
        if not final and not (asked and place):
            return _PLAIN
        if origins[left] == origins[right] == Origin.DICTIONARY:
            return _PLAIN
        if exception := exceptional_classes(text, right):
            return exception
        left_tag, right_tag = morphology.last_tags[left], morphology.tags[right]
        if left_tag == "NR" and right_tag[:1] == "N" and _is_count(text, word[0], right):
            return _after_numeral(text[left], syllable, right_tag == "NR")

        row = _row_class(text, left, left_tag, right_tag)
        column = _column_class(syllable, row, right_tag)
        if not (asked and place) or row == "adnominal":
            return row, column
        answer = self._ask(asked, *place)
        if answer == "tense":
            sino = final == "ㄹ" and split(syllable)[0] in "ㄷㅅㅈ" and is_sino_korean(text, right)
            return ("sino", "") if sino else ("", "compound")
        return row, answer or column


def _stems(analysis: Analysis, word: Sequence[int]) -> dict[int, tuple[Stem, int]]:
    """For each syllable that continues a run of content morphemes, the run and its place in it."""
    spelled, morphology = analysis.spelled, analysis.morphology
    places: dict[int, tuple[Stem, int]] = {}
    start = None
    for position in range(word[0], word[-1] + 2):
        is_content = (
            position <= word[-1]
            and spelled.origins[position] == Origin.WRITTEN
            and spelled.text[position].isalpha()
            and not morphology.tags[position].startswith(_GRAMMATICAL)
        )
        if is_content and start is None:
            start = position
        elif not is_content and start is not None:
            for first in range(start, position - 1, _LONGEST_STEM - 1):
                span = slice(first, min(position, first + _LONGEST_STEM))
                stem = Stem(
                    spelled.text[span], tuple(morphology.tags[span]), tuple(morphology.starts[span])
                )
                places.update({first + n: (stem, n) for n in range(1, len(stem.text))})
            start = None
    return places


def _row_class(text: str, left: int, left_tag: str, right_tag: str) -> LeftClass:
    syllable = text[left]
    if syllable == "밟":
        return "irregular"
    if left_tag == "ETM" and split(syllable)[2] == "ㄹ":
        return "adnominal"
    if left_tag == "Z_SIOT" or (syllable in _SAISIOT and left_tag == right_tag == "NNG"):
        return "saisiot"
    if right_tag[:1] == "E" and (left_tag in _VERBS or split(syllable)[2] == "ㄻ"):
        return "stem"
    if split(syllable)[2] == "ㄺ" and syllable not in "닭탉흙칡삵슭":  # the only such nouns
        return "stem"
    return "letter" if text.endswith(LETTER_NAMES, 0, left + 1) else ""


def _column_class(syllable: str, row: LeftClass, right_tag: str) -> RightClass:
    initial, vowel, _ = split(syllable)
    if initial == "ㅇ":
        return "i" if vowel in "ㅣㅕ" else ""
    if syllable in "히힌힐힘힙혀혔":
        return "hi"
    return "ending" if row == "stem" and right_tag[:1] == "E" else ""


def _is_count(text: str, start: int, end: int) -> bool:
    return end - start < 20 and bool(_NUMERAL.fullmatch(text, start + (text[start] == "제"), end))


def _after_numeral(numeral: str, syllable: str, in_number: bool) -> Classes:
    """십육 [심뉵], 칠십 [칠씹], 일 도 [일또], 열 개 [열깨] and 열여섯 [열려섣]."""
    initial, vowel, _ = split(syllable)
    if initial in TENSE:
        if numeral in "일칠팔":
            return "sino", ""
        return ("", "compound") if numeral == "열" or (numeral == "물" and in_number) else _PLAIN
    if initial == "ㅇ":
        native = syllable == "일" and numeral in "열물른흔쉰순든"
        return "", "glide" if (
            vowel in Y_VOWELS and (in_number or syllable != "여")
        ) or native else "lexical"
    return _PLAIN


def _across_space(
    analysis: Analysis, word: Sequence[int], next_word: Sequence[int]
) -> Classes | None:
    """The classes of the boundary between two words, or None if they are not run together."""
    text, morphology = analysis.spelled.letters, analysis.morphology
    last, first = word[-1], next_word[0]
    final = split(text[last])[2]
    if not final or not _SPACE.fullmatch(text, last + 1, first):
        return None
    left, right = text[word[0] : last + 1], text[first : next_word[-1] + 1]
    left_tag, right_tag = morphology.last_tags[last], morphology.tags[first]
    counts = left_tag in ("NR", "MM") and left != "한" and _is_count(text, word[0], last + 1)
    if counts and right_tag[:1] == "N":
        return _after_numeral(text[last], text[first], right_tag == "NR")
    if not run_together(left, left_tag, right, right_tag):
        return None
    initial = split(right[0])[0]
    if initial == "ㅇ":
        return "", "glide" if adds_n(left_tag, right, right_tag) else "lexical"
    if initial == "ㄹ":  # only loanwords begin with it, and they keep it
        return None if final != "ㄹ" and right_tag != "NNB" else _PLAIN
    return ("adnominal", "") if left_tag == "ETM" else _PLAIN
