"""Korean text to a reading: spell it out, class its boundaries, and look each one up."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from jogak.storage.errors import InputError
from jogak.tasks.text.ko.boundaries import Classifier, Oracle
from jogak.tasks.text.ko.compiler import Boundary
from jogak.tasks.text.ko.hangul import split
from jogak.tasks.text.ko.lexical import LexicalModel
from jogak.tasks.text.ko.phones import PHONES, syllable_phones
from jogak.tasks.text.ko.places import END, Left, Right
from jogak.tasks.text.ko.rules import CLAUSES, citation
from jogak.tasks.text.ko.sounds import VOWEL_CLAUSES, apply_rules, everyday_vowel
from jogak.tasks.text.ko.spelling.entries import Entries
from jogak.tasks.text.ko.spelling.output import Origin
from jogak.tasks.text.ko.spelling.speller import spell
from jogak.tasks.text.ko.words import Analysis, analyse_words
from jogak.tasks.text.reading import Reading, Syllable, Word

_PUNCTUATION = {"?": "?", "!": "!", ".": ".", "…": ".", "\n": ".", **dict.fromkeys(",:;—―", ",")}
_NASAL_CODAS = {"n": "N", "m": "M"}
_SUMMARIES = {clause.article: clause.summary for clause in CLAUSES} | VOWEL_CLAUSES


class Explanation(NamedTuple):
    written: str
    pronounced: str
    source: str  # an article of the rules, or the user's dictionary
    summary: str


class Reader:
    version = 8

    def __init__(self, dictionary: Mapping[str, str], *, oracle: Oracle | None = None) -> None:
        """An oracle takes the place of the lexical model, for training and measuring it."""
        self._entries = Entries(dictionary)
        self._oracle = oracle

    def read(self, text: str, *, pronunciation: str | None = None) -> Reading:
        analysis = self._analyse(text)
        if pronunciation is None:
            return _reading(analysis, self._spoken(analysis))
        given = analyse_words(spell(pronunciation))
        if given.spelled.unread or (analysis.words and not given.words):
            raise InputError(
                f"'{pronunciation}' is not a Korean pronunciation. Write it in Hangul."
            )
        spoken, _ = apply_rules(given.spelled.letters, _plain_boundaries(given))
        sources, targets = ([n for word in a.words for n in word] for a in (given, analysis))
        if len(sources) != len(targets):
            return _reading(given, spoken)
        letters = list(analysis.spelled.text)
        for source, target in zip(sources, targets, strict=True):
            letters[target] = spoken[source]
        return _reading(analysis, "".join(letters))

    def spell(self, text: str) -> str:
        return spell(text, self._entries).text

    def pronounce(self, text: str) -> str:
        return self._spoken(self._analyse(text))

    def alternatives(self, word: Word) -> tuple[tuple[Syllable, ...], ...]:
        return ()

    def unread(self, text: str) -> tuple[str, ...]:
        """What `read` would report, without the cost of reading."""
        return spell(text, self._entries).unread

    def explain(self, text: str) -> list[Explanation]:
        """The article behind each change, in the order of the text."""
        analysis = self._analyse(text)
        spelled = analysis.spelled
        spoken, changes = apply_rules(spelled.letters, self._classifier.boundaries(analysis))
        found = [
            (change.start, change.end, citation(article), _SUMMARIES[article])
            for change in changes
            for article in change.articles
        ]
        entries = re.finditer(f"{Origin.DICTIONARY}+", spelled.origins)
        found += [(*entry.span(), "dictionary", "The user's own entry") for entry in entries]
        return [
            Explanation(spelled.text[start:end], spoken[start:end], source, summary)
            for start, end, source, summary in sorted(found, key=lambda change: change[0])
        ]

    @cached_property
    def _classifier(self) -> Classifier:
        return Classifier(self._oracle or LexicalModel().answer)

    def _analyse(self, text: str) -> Analysis:
        return analyse_words(spell(text, self._entries))

    def _spoken(self, analysis: Analysis) -> str:
        return apply_rules(analysis.spelled.letters, self._classifier.boundaries(analysis))[0]


def _plain_boundaries(analysis: Analysis) -> list[tuple[int, int | None, Boundary]]:
    """Boundaries without classes, which leave a true pronunciation as it is."""
    letters = analysis.spelled.letters
    return [
        (
            this,
            after,
            (Left(split(letters[this])[2]), Right(split(letters[after])[0] if after else END)),
        )
        for word in analysis.words
        for this, after in pairwise([*word, None])
        if this is not None
    ]


def _reading(analysis: Analysis, spoken: str) -> Reading:
    text, tags = analysis.spelled.text, analysis.morphology.tags
    words: list[Word] = []
    lateral = False
    stops = [word[0] for word in analysis.words[1:]] + [len(text)]
    for word, stop in zip(analysis.words, stops, strict=False):
        syllables = []
        for position in word:
            written, sound, tag = text[position], spoken[position], tags[position]
            everyday = everyday_vowel(written, sound, tag, position == word[0])
            syllables.append(Syllable(written, sound, syllable_phones(everyday, lateral), tag=tag))
            lateral = split(sound)[2] == "ㄹ"
        if words:
            words[-1], syllables[0] = _keep_final_nasal(words[-1], syllables[0])
        punctuation = _punctuation(text[word[-1] + 1 : stop])
        lateral = lateral and not punctuation
        words.append(Word(_written(text, word), tuple(syllables), syllables[0].tag, punctuation))
    return Reading(tuple(words), analysis.spelled.unread)


def _keep_final_nasal(word: Word, following: Syllable) -> tuple[Word, Syllable]:
    """Give a word back the ㄴ or ㅁ that linked across its space: a pause may fall there."""
    last, coda = word.syllables[-1], _NASAL_CODAS.get(following.phones[0])
    if not coda or not PHONES[last.phones[-1]].is_vowel or not _is_linked(last, following):
        return word, following
    closed = replace(last, phones=(*last.phones, coda))
    opened = replace(following, phones=following.phones[1:])
    return replace(word, syllables=(*word.syllables[:-1], closed)), opened


def _is_linked(last: Syllable, following: Syllable) -> bool:
    return bool(split(last.text)[2]) and split(following.text)[0] == "ㅇ"


def _written(text: str, word: Sequence[int]) -> str:
    return "".join([text[position] for position in word])


def _punctuation(between: str) -> str:
    if between == " ":
        return ""
    return next((reduced for mark, reduced in _PUNCTUATION.items() if mark in between), "")
