"""The class of every syllable boundary: which row and which column of the table it looks up."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import TypeAlias

from jogak.tasks.text.ko.compiler import Boundary
from jogak.tasks.text.ko.exceptions import LETTER_NAMES, exceptional_classes
from jogak.tasks.text.ko.hangul import TENSE, Y_VOWELS, is_syllable, split
from jogak.tasks.text.ko.lexical import REACH, Question, Stem, is_sino_korean, last_hanja, questions
from jogak.tasks.text.ko.phrases import adds_n, run_together
from jogak.tasks.text.ko.places import COLUMNS, END, ROWS, Left, LeftClass, Right, RightClass
from jogak.tasks.text.ko.spelling.output import Origin
from jogak.tasks.text.ko.words import NUMERAL, Analysis

Oracle: TypeAlias = Callable[[Sequence[Question], Stem, int], Question | None]
Classes: TypeAlias = tuple[LeftClass, RightClass]

_SPACE = re.compile(r"[\"'’”]? [\"'‘“]?")
_VERBS = frozenset(("VV", "VA", "VX", "XSV", "XSA"))
_GRAMMATICAL = ("J", "E", "VC")
_SAISIOT = "냇랫콧뱃갯툇윗뒷촛찻횟쇳죗댓욋귓잿젯텃혓깻뭇"  # Kiwi leaves some such compounds whole
_SHORT_NOUNS = "젖옷꽃밭겉끝팥솥빛숲잎앞옆값닭흙넋맛옻낯볕뭍밑짚늪"
_TENSED_HEADS = frozenset(
    ("잔", "값", "길", "빛", "그릇", "가루", "바닥", "줄기", "구멍", "자국", "주머니", "덩어리")
)  # fmt: skip
_PLAIN: Classes = ("", "")


class Classifier:
    def __init__(self, oracle: Oracle) -> None:
        """The oracle answers the lexical questions."""
        self._ask = lru_cache(maxsize=1 << 14)(oracle)

    def boundaries(self, analysis: Analysis) -> Iterator[tuple[int, int | None, Boundary]]:
        """Each syllable's position, that of the next in its phrase, and the boundary between."""
        words, letters = analysis.words, analysis.spelled.letters
        for word, next_word in zip(words, [*words[1:], None], strict=False):
            for left, right in pairwise(word):
                classes = self._inside_word(analysis, word, left, right)
                yield (
                    left,
                    right,
                    _boundary(split(letters[left])[2], split(letters[right])[0], classes),
                )
            last = word[-1]
            final = split(letters[last])[2]
            if final and next_word and (joined := _across_space(analysis, word, next_word)):
                first = next_word[0]
                yield last, first, _boundary(final, split(letters[first])[0], joined)
            else:
                yield last, None, _boundary(final, END, _PLAIN)

    def _inside_word(
        self, analysis: Analysis, word: Sequence[int], left: int, right: int
    ) -> Classes:
        spelled, morphology = analysis.spelled, analysis.morphology
        text, origins = spelled.letters, spelled.origins
        final, syllable = split(text[left])[2], text[right]
        asked = questions(final, syllable)
        place = _stem_around(analysis, right) if asked else None
        if not final and not place:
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
        if row == "saisiot" and asked and right_tag[:1] == "N":
            return (
                row,
                "glide" if "glide" in asked else "lexical",
            )  # 깻잎 takes ㄴㄴ, and 윗옷 is neutralised
        if not place or row == "adnominal":
            return row, column
        answer = _by_morphemes(asked, *place) or self._ask(asked, *place)
        if answer == "tense":
            sino = final == "ㄹ" and split(syllable)[0] in "ㄷㅅㅈ" and is_sino_korean(text, right)
            return ("sino", "") if sino else ("", "compound")
        return row, answer or column


@cache
def _boundary(final: str, initial: str, classes: Classes) -> Boundary:
    """A class that the table does not have for a letter makes no difference to it."""
    row, column = Left(final, classes[0]), Right(initial, classes[1])
    return row if row in ROWS else Left(final), column if column in COLUMNS else Right(initial)


def _by_morphemes(asked: Sequence[Question], stem: Stem, position: int) -> Question | None:
    """Articles 15, 28 and 29, where the two halves of a compound noun are beyond doubt."""
    if not stem.tags[position].startswith("NN"):
        return None
    if "tense" in asked and _is_tensing_compound(stem, position):
        return "tense"
    vowel = split(stem.text[position])[1]
    if "lexical" in asked and vowel in "ㅏㅓㅗㅜㅟ" and stem.text[position - 1] in _SHORT_NOUNS:
        return "lexical"
    if "glide" in asked and stem.text.startswith(("이불", "이야기", "잎"), position):
        return "glide"
    is_word = stem.starts[position : position + 2] == (True, False)
    follows_noun = stem.tags[position - 1] in ("NNG", "NNP", "XPN")
    return "glide" if "glide" in asked and vowel != "ㅣ" and is_word and follows_noun else None


def _is_tensing_compound(stem: Stem, position: int) -> bool:
    """A noun before one of the nouns that it nearly always tenses: 와인잔 [와인짠]."""
    first, head = stem.text[:position], stem.text[position:]
    is_joint = stem.starts[position] and stem.tags[position - 1] in ("NNG", "NNP")
    if not is_joint or len(first) < 2 or not split(first[-1])[2]:
        return False
    return head in _TENSED_HEADS or (head == "집" and not last_hanja(first[-2:]))  # not 논문집


def _stem_around(analysis: Analysis, position: int) -> tuple[Stem, int] | None:
    """The content morphemes that touch the boundary before a position, and its place in them.

    Leaving out the rest of the word makes 여성 read alike in every compound.
    """
    spelled, tags, starts = analysis.spelled, analysis.morphology.tags, analysis.morphology.starts

    def is_content(index: int) -> bool:
        return (
            0 <= index < len(tags)
            and not tags[index].startswith(_GRAMMATICAL)
            and spelled.origins[index] == Origin.WRITTEN
            and is_syllable(spelled.text[index])
        )

    if not (is_content(position) and is_content(position - 1)):
        return None
    start, end = position - 1, position + 1
    while position - start < REACH and not starts[start] and is_content(start - 1):
        start -= 1
    while end - position < REACH and is_content(end) and not starts[end]:
        end += 1
    span = slice(start, end)
    return Stem(spelled.text[span], tuple(tags[span]), tuple(starts[span])), position - start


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
    return end - start < 20 and bool(NUMERAL.fullmatch(text, start + (text[start] == "제"), end))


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
    if not _SPACE.fullmatch(text, last + 1, first):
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
