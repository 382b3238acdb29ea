"""Recover words, and so accents and phrases, from a transcript that is all katakana.

Open JTalk takes such a sentence for one long loanword. Here it is parsed as an input method
would parse it: a Viterbi search, with MeCab's own costs, over the words that sound the same.
"""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from jogak.tasks.text.ja.engine import Morpheme, analyse_rows, is_known, mecab_rows, noun_row
from jogak.tasks.text.ja.kana import DEVOICED, LONG, sound_key, split_morae, to_hiragana
from jogak.tasks.text.ja.lexicon import sound_lexicon

_KATAKANA_RUN = re.compile("([ァ-ヶー]+)")
_OTHER_WRITING = re.compile(r"[^\W_ァ-ヶー]")
_SHORTEST_SENTENCE = 6  # kana; anything shorter is not worth the second that indexing takes
_LONGEST_WORD = 12  # morae
_LONGEST_UNKNOWN = 8

# MeCab's costs rank the parses of one spelling. Among homophones they favour rare kinds of word.
_CLASS_COSTS = {"名詞,固有名詞": 2500, "名詞,数": 2500, "名詞,接尾": 1000, "接頭詞": 3000}
_CLASS_COSTS |= {"助詞": -1000, "名詞,サ変": -1000, "名詞,一般": 1000}
_CLASS_COSTS |= {"フィラー": 4000, "感動詞": 1000, "記号": 20000, "その他": 20000}
_WORD_COST = 1000
_UNKNOWN_COST, _UNKNOWN_MORA_COST = 9000, 3000


@dataclass(frozen=True, slots=True)
class _Candidates:
    """Words that cover the same morae, each with the best way to reach it."""

    start: int
    numbers: NDArray[np.int32]  # -1 for a word that is not in the dictionary
    right_ids: NDArray[np.uint16]
    costs: NDArray[np.int64]
    previous: NDArray[np.intp]  # an index into all the candidates that end at `start`


def is_transcript(text: str) -> bool:
    """All katakana, and more than loanwords that the dictionary knows."""
    runs = _KATAKANA_RUN.findall(text)
    if _OTHER_WRITING.search(text) or (
        sum(map(len, runs)) < _SHORTEST_SENTENCE and "ヲ" not in text
    ):
        return False
    return not all(map(_is_loanword, runs))


def _is_loanword(run: str) -> bool:
    return len(run) <= 2 * _LONGEST_WORD and list(map(is_known, mecab_rows(run))) == [True]


def analyse_transcript(text: str) -> list[Morpheme]:
    """Morphemes with exactly the morae that are written."""
    morphemes = []
    pieces = _KATAKANA_RUN.split(text)
    for number, piece in enumerate(pieces):
        if number % 2:
            morphemes += _analyse_run(split_morae(piece), pieces[number + 1][:1])
        elif piece:
            morphemes.append(Morpheme(piece, []))
    return morphemes


def _analyse_run(morae: list[str], punctuation: str) -> list[Morpheme]:
    rows = _best_rows(morae, before_comma=punctuation in ("、", ",", "，"))
    question = mecab_rows("?") if punctuation == "?" else []  # which keeps a last ス voiced
    morphemes = [m for m in analyse_rows(rows + question, revise_readings=False) if m.morae]
    if sum(len(morpheme.morae) for morpheme in morphemes) != len(morae):
        return [Morpheme("".join(morae), morae, "名詞")]
    written = iter(morae)
    for morpheme in morphemes:
        morpheme.morae = [next(written) + DEVOICED * (DEVOICED in m) for m in morpheme.morae]
        morpheme.text = "".join(morpheme.morae).replace(DEVOICED, "")
    return morphemes


def _best_rows(morae: list[str], *, before_comma: bool) -> list[list[str]]:
    lexicon = sound_lexicon()
    class_costs, noun_id, comma_id, stop_id = _classes()
    edge = np.zeros(1, np.int64)
    ending: list[list[_Candidates]] = [[] for _ in range(len(morae) + 1)]
    ending[0].append(_Candidates(0, edge.astype(np.int32), edge.astype(np.uint16), edge, edge))
    for start in range(len(morae)):
        right_ids, costs = _stack(ending[start])
        spans = _spans(morae, start)
        for (end, _), numbers in zip(spans, lexicon.find([key for _, key in spans]), strict=True):
            entries = lexicon.entries[numbers]
            left, right = entries["left"], entries["right"]
            own = entries["cost"] + class_costs[left]
            if morae[start] == "ヲ":
                own = own + 20000 * np.array([lexicon.cells(n)[6] != "を" for n in numbers], int)
            if end - start <= _LONGEST_UNKNOWN:
                numbers = np.append(numbers, np.int32(-1))
                left, right = np.append(left, noun_id), np.append(right, noun_id)
                awkward = 20000 * (morae[start] in "ーッン")
                own = np.append(own, _UNKNOWN_COST + _UNKNOWN_MORA_COST * (end - start) + awkward)
            if len(numbers):
                totals = lexicon.connections[left[:, None], right_ids] + costs
                best = totals.argmin(axis=1)
                ending[end].append(_Candidates(start, numbers, right, totals.min(1) + own, best))
    right_ids, costs = _stack(ending[-1])
    choice = int(
        (lexicon.connections[comma_id if before_comma else stop_id, right_ids] + costs).argmin()
    )
    rows, end = [], len(morae)
    while end:
        for group in ending[end]:
            if choice < len(group.numbers):
                break
            choice -= len(group.numbers)
        rows.append(_row(int(group.numbers[choice]), "".join(morae[group.start : end])))
        end, choice = group.start, int(group.previous[choice])
    return rows[::-1]


def _stack(groups: list[_Candidates]) -> tuple[NDArray[np.uint16], NDArray[np.int64]]:
    return np.concatenate([g.right_ids for g in groups]), np.concatenate([g.costs for g in groups])


def _spans(morae: list[str], start: int) -> list[tuple[int, str]]:
    """The end and sound of each word that could start here. ヲ is always a word of its own."""
    if morae[start] == LONG:  # the う of 行こう
        return [(start + 1, "ウ")]
    window = morae[start : start + _LONGEST_WORD]
    key, length = sound_key("".join(window)), 0
    spans: list[tuple[int, str]] = []
    for end, mora in enumerate(window, start + 1):
        if spans and "ヲ" in (mora, window[0]):
            break
        length += len(mora)
        spans.append((end, key[:length]))
    return spans


def _row(number: int, written: str) -> list[str]:
    if number < 0:
        return noun_row(written, written)
    cells = sound_lexicon().cells(number)
    if cells[1] == "数":  # already spelled as spoken, so keep it from the rules for numerals
        cells[1] = "一般"
    is_inflected = cells[4] != "*"
    surface = to_hiragana(cells[7]) if is_inflected else cells[6]
    return [surface.replace(":", ""), *cells]


@cache
def _classes() -> tuple[NDArray[np.int64], np.uint16, int, int]:
    """The extra cost of each context id, and the ids of a noun, a comma and a full stop."""
    classes = sound_lexicon().classes
    costs = [
        _WORD_COST + sum(cost for kind, cost in _CLASS_COSTS.items() if name.startswith(kind))
        for name in classes
    ]
    noun, comma, stop = (
        next(number for number, name in enumerate(classes) if name.startswith(kind))
        for kind in ("名詞,一般,*", "記号,読点", "記号,句点")
    )
    return np.array(costs, np.int64), np.uint16(noun), comma, stop
