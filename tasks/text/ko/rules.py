"""The Standard Pronunciation Rules (표준 발음법, Ministry of Education, 1988) as data.

Each clause is written as the regulation words it, overlaps included: the compiler finds those.
Articles 5 to 7 are about vowels, and 21 and 22 add no change at a boundary.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from jogak.tasks.text.ko.hangul import FINALS, INITIALS, TENSE
from jogak.tasks.text.ko.places import END, LeftClass, RightClass


@dataclass(frozen=True)
class Change:
    """Any of `finals` before any of `initials` becomes `final` and `initial`; None keeps one.

    Without a class, a change holds for its letters in every class.
    """

    finals: Sequence[str]
    initials: str
    final: str | None = None
    initial: str | Mapping[str, str] | None = None
    left: LeftClass | None = None
    right: tuple[RightClass, ...] | None = None


@dataclass(frozen=True)
class Clause:
    article: str
    summary: str
    changes: Sequence[Change]


@dataclass(frozen=True)
class Priority:
    """Where one clause and any of some others claim the same boundary, the one wins."""

    winner: str
    losers: str  # articles, separated by spaces
    reason: str


LEGEND = "After an article's number, a and b are its addenda (붙임) and x is its proviso (다만)."

_CONSONANT = INITIALS.replace("ㅇ", "")
_CLOSED = _CONSONANT + END
_FORMAL: tuple[RightClass, ...] = ("", "i")
_ASPIRATED = {"ㄱ": "ㅋ", "ㄷ": "ㅌ", "ㅈ": "ㅊ"}
_AFTER_H = {"ㅎ": "", "ㄶ": "ㄴ", "ㅀ": "ㄹ"}
_CLUSTERS = {
    "ㄳ": "ㄱㅆ", "ㄵ": "ㄴㅈ", "ㄶ": "ㄴㅎ", "ㄺ": "ㄹㄱ", "ㄻ": "ㄹㅁ", "ㄼ": "ㄹㅂ",
    "ㄽ": "ㄹㅆ", "ㄾ": "ㄹㅌ", "ㄿ": "ㄹㅍ", "ㅀ": "ㄹㅎ", "ㅄ": "ㅂㅆ",
}  # fmt: skip
_REPRESENTED_BY = {
    "ㄱ": "ㄱㄲㅋㄳㄺ", "ㄴ": "ㄴㄵㄶ", "ㄷ": "ㄷㅅㅆㅈㅊㅌㅎ", "ㄹ": "ㄹㄼㄽㄾㅀ", "ㅁ": "ㅁㄻ",
    "ㅂ": "ㅂㅍㅄㄿ",
}  # fmt: skip

CLAUSES = (
    Clause("8", "Only seven finals are spoken, so ㅎ is not", [
        Change("ㅎ", _CLOSED, final="ㄷ"),
        Change("ㄶ", _CLOSED, final="ㄴ"),
        Change("ㅀ", _CLOSED, final="ㄹ"),
    ]),
    Clause("9", "A final is neutralised before a consonant or a pause", [
        Change("ㄲㅋ", _CLOSED, final="ㄱ"),
        Change("ㅅㅆㅈㅊㅌ", _CLOSED, final="ㄷ"),
        Change("ㅍ", _CLOSED, final="ㅂ"),
    ]),
    Clause("10", "A cluster keeps its first consonant", [
        Change("ㄳ", _CLOSED, final="ㄱ"),
        Change("ㄵ", _CLOSED, final="ㄴ"),
        Change("ㄼㄽㄾ", _CLOSED, final="ㄹ"),
        Change("ㅄ", _CLOSED, final="ㅂ"),
    ]),
    Clause("10x", "밟-, 넓죽- and 넓둥- keep ㅂ", [
        Change("ㄼ", _CLOSED, final="ㅂ", left="irregular"),
    ]),
    Clause("11", "A cluster keeps its second consonant", [
        Change("ㄺ", _CLOSED, final="ㄱ"),
        Change("ㄻ", _CLOSED, final="ㅁ"),
        Change("ㄿ", _CLOSED, final="ㅂ"),
    ]),
    Clause("11x", "A stem's ㄺ is ㄹ before ㄱ", [
        Change("ㄺ", "ㄱ", final="ㄹ", initial="ㄲ", left="stem"),
    ]),
    Clause("12.1", "ㅎ aspirates the next ㄱ, ㄷ or ㅈ", [
        Change(final, "ㄱㄷㅈ", final=rest, initial=_ASPIRATED) for final, rest in _AFTER_H.items()
    ]),
    Clause("12.1a", "A stop merges with the next ㅎ", [
        Change("ㄱ", "ㅎ", final="", initial="ㅋ"),
        Change("ㄷ", "ㅎ", final="", initial="ㅌ"),
        Change("ㅂ", "ㅎ", final="", initial="ㅍ"),
        Change("ㅈ", "ㅎ", final="", initial="ㅊ", right=("hi",)),
        Change("ㄺ", "ㅎ", final="ㄹ", initial="ㅋ", right=("hi",)),
        Change("ㄼ", "ㅎ", final="ㄹ", initial="ㅍ", right=("hi",)),
        Change("ㄵ", "ㅎ", final="ㄴ", initial="ㅊ", right=("hi",)),
    ]),
    Clause("12.1b", "A final spoken as ㄷ merges with the next ㅎ", [
        Change("ㅅㅈㅊㅌ", "ㅎ", final="", initial="ㅌ"),
    ]),
    Clause("12.2", "ㅎ tenses the next ㅅ", [
        Change(final, "ㅅ", final=rest, initial="ㅆ") for final, rest in _AFTER_H.items()
    ]),
    Clause("12.3", "ㅎ is ㄴ before ㄴ", [
        Change("ㅎ", "ㄴ", final="ㄴ"),
    ]),
    Clause("12.3a", "The ㅎ of a cluster is silent before ㄴ", [
        Change("ㄶ", "ㄴ", final="ㄴ"),
        Change("ㅀ", "ㄴ", final="ㄹ"),
    ]),
    Clause("12.4", "ㅎ is silent before the vowel of an ending or suffix", [
        Change(final, "ㅇ", final=rest, right=_FORMAL) for final, rest in _AFTER_H.items()
    ]),
    Clause("13", "A final moves to the vowel of a particle, ending or suffix", [
        Change(final, "ㅇ", final="", initial=final, right=_FORMAL)
        for final in "ㄱㄲㄴㄷㄹㅁㅂㅅㅆㅈㅊㅋㅌㅍㅎ"
    ]),
    Clause("14", "A cluster's second consonant moves to that vowel", [
        Change(cluster, "ㅇ", final=parts[0], initial=parts[1], right=_FORMAL)
        for cluster, parts in _CLUSTERS.items()
    ]),
    Clause("15", "A final is neutralised, then moves to the vowel of a content word", [
        Change(finals, "ㅇ", final="", initial=spoken, right=("lexical",))
        for spoken, finals in _REPRESENTED_BY.items()
    ]),
    Clause("16", "The names of letters link in their own way", [
        Change("ㄷㅈㅊㅌㅎ", "ㅇ", final="", initial="ㅅ", left="letter", right=_FORMAL),
        Change("ㅋ", "ㅇ", final="", initial="ㄱ", left="letter", right=_FORMAL),
        Change("ㅍ", "ㅇ", final="", initial="ㅂ", left="letter", right=_FORMAL),
        Change("ㅎ", "ㄱㄷㅅㅈ", final="ㄷ", left="letter"),
    ]),
    Clause("17", "ㄷ and ㅌ are palatalised before the 이 of a particle or suffix", [
        Change("ㄷ", "ㅇ", final="", initial="ㅈ", right=("i",)),
        Change("ㅌ", "ㅇ", final="", initial="ㅊ", right=("i",)),
        Change("ㄾ", "ㅇ", final="ㄹ", initial="ㅊ", right=("i",)),
    ]),
    Clause("17a", "ㄷ and the suffix 히 make 치", [
        Change("ㄷ", "ㅎ", final="", initial="ㅊ", right=("hi",)),
    ]),
    Clause("18", "A stop is nasal before a nasal", [
        Change("ㄱㄲㅋㄳㄺ", "ㄴㅁ", final="ㅇ"),
        Change("ㄷㅅㅆㅈㅊㅌㅎ", "ㄴㅁ", final="ㄴ"),
        Change("ㅂㅍㄿㅄ", "ㄴㅁ", final="ㅁ"),
        Change("ㄼ", "ㄴㅁ", final="ㅁ", left="irregular"),
    ]),
    Clause("19", "ㄹ is ㄴ after ㅁ or ㅇ", [
        Change("ㅁㅇ", "ㄹ", initial="ㄴ"),
    ]),
    # The regulation has no ㄷ here, as no Sino-Korean syllable ends in it; 몇 리 needs it.
    Clause("19a", "ㄹ is ㄴ after a stop", [
        Change("ㄱㄷㅂ", "ㄹ", initial="ㄴ"),
    ]),
    Clause("20", "ㄴ is ㄹ next to ㄹ", [
        Change("ㄴ", "ㄹ", final="ㄹ"),
        Change("ㄹ", "ㄴ", initial="ㄹ"),
    ]),
    Clause("20a", "ㄴ is ㄹ after ㅀ or ㄾ", [
        Change("ㅀㄾ", "ㄴ", initial="ㄹ"),
    ]),
    Clause("20x", "The ㄹ of some suffixes is ㄴ after ㄴ", [
        Change("ㄴ", "ㄹ", initial="ㄴ", right=("suffix",)),
    ]),
    Clause("23", "A stop tenses the next consonant", [
        Change("ㄱㄲㅋㄳㄺㄷㅅㅆㅈㅊㅌㅂㅍㄼㄿㅄ", "ㄱㄷㅂㅅㅈ", initial=TENSE),
    ]),
    Clause("24", "A stem's ㄴ or ㅁ tenses an ending", [
        Change("ㄴㄵㅁㄻ", "ㄱㄷㅅㅈ", initial=TENSE, left="stem", right=("ending",)),
    ]),
    Clause("25", "A stem's ㄼ or ㄾ tenses an ending", [
        Change("ㄼㄾ", "ㄱㄷㅅㅈ", initial=TENSE, left="stem", right=("ending",)),
    ]),
    Clause("26", "Sino-Korean ㄹ tenses ㄷ, ㅅ and ㅈ", [
        Change("ㄹ", "ㄷㅅㅈ", initial=TENSE, left="sino"),
    ]),
    Clause("27", "The ending -(으)ㄹ tenses what follows", [
        Change("ㄹ", "ㄱㄷㅂㅅㅈ", initial=TENSE, left="adnominal"),
    ]),
    Clause("28", "An unwritten 사이시옷 tenses the second half of a compound", [
        Change(("", *"ㄴㄹㅁㅇㄵㄻㄽㄾㅀ"), "ㄱㄷㅂㅅㅈ", initial=TENSE, right=("compound",)),
    ]),
    Clause("29", "ㄴ is added before 이, 야, 여, 요 or 유 in a compound or a phrase", [
        Change(FINALS[1:], "ㅇ", initial="ㄴ", right=("glide",)),
    ]),
    Clause("29a", "The added ㄴ is ㄹ after ㄹ", [
        Change("ㄹ", "ㅇ", initial="ㄹ", right=("glide",)),
    ]),
    Clause("30.1", "사이시옷 only tenses the next consonant", [
        Change("ㅅ", "ㄱㄷㅂㅅㅈ", final="", initial=TENSE, left="saisiot"),
    ]),
    Clause("30.2", "사이시옷 is ㄴ before a nasal", [
        Change("ㅅ", "ㄴㅁ", final="ㄴ", left="saisiot"),
    ]),
    Clause("30.3", "사이시옷 is ㄴㄴ before 이", [
        Change("ㅅ", "ㅇ", final="ㄴ", initial="ㄴ", left="saisiot", right=("glide",)),
    ]),
)  # fmt: skip

_PROVISO = "a proviso or an addendum overrides the general clause"
_TENSE_FIRST = "the final tenses the initial before it is itself reduced"

PRIORITIES = (
    Priority("10x", "10 18 23", "밟- is reduced to ㅂ first, then behaves as ㅂ"),
    Priority("11x", "11 23", _PROVISO),
    Priority("12.1", "8", "ㅎ acts on the initial before it is lost"),
    Priority("12.2", "8", "ㅎ acts on the initial before it is lost"),
    Priority("12.3", "8", "ㅎ is assimilated, not neutralised"),
    Priority(
        "12.1a", "9 10 10x 11 12.1b", "the written consonant merges with -히-: 꽂히다, 밝히다"
    ),
    Priority("12.1b", "9", "one step gives what neutralising and merging would"),
    Priority("12.4", "13 14", "ㅎ is never carried over: 낳은 [나은]"),
    Priority("16", "12.1 12.2 12.4 13 17", "the names of letters are exceptions"),
    Priority("17", "13 14", "palatalisation is the special case of linking"),
    Priority("17a", "12.1a", _PROVISO),
    Priority("18", "8 9 10 11", "a neutralised stop would still be nasalised"),
    Priority("20a", "8 10 12.3a", "the initial is assimilated before the cluster is reduced"),
    Priority("20x", "20", _PROVISO),
    Priority("23", "9 10 11", _TENSE_FIRST),
    Priority("24", "10 11", _TENSE_FIRST),
    Priority("25", "10", _TENSE_FIRST),
    Priority("28", "8 10 11", _TENSE_FIRST),
    Priority("28", "12.1 12.2", "a compound keeps its second half unaspirated: 싫증 [실쯩]"),
    Priority("29a", "29", _PROVISO),
    Priority(
        "30.1", "9 23", "the principal form drops 사이시옷; keeping it as ㄷ is only permitted"
    ),
    Priority("30.2", "9", "사이시옷 is the special case"),
    Priority("30.3", "29", "사이시옷 is the special case"),
)


def citation(article: str) -> str:
    """A clause's number in words: 12.1b is "article 12.1, addendum 2"."""
    for mark, words in (("x", ", proviso "), ("b", ", addendum 2"), ("a", ", addendum 1")):
        if mark in article:
            return f"article {article.replace(mark, words)}".rstrip()
    return f"article {article}"
