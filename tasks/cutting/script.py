"""A long text as the words that a reader may say, and the places where an utterance may end."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from enum import IntEnum
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
from rapidfuzz.distance import Indel

from jogak.storage.arrays import Arrays, Flags, Integers
from jogak.storage.errors import JogakError
from jogak.tasks.segmentation.habits import phones_of
from jogak.tasks.text.language import Language
from jogak.tasks.text.reading import Word
from jogak.tasks.text.sentences import split_sentences

VERSION = 1

_CLOSERS = "\"'”’」』)）\\]】》〉_*"
_CLAUSE_END = re.compile(
    rf"(?:(?<!\d)[,;:]|[,;:](?! ?\d))[{_CLOSERS}]{{0,3}} "
    r"|(?:[，、；：—―]|(?<!-)--)(?![—―\d-])[”’」』]? ?"
)
_ENDS_SENTENCE = re.compile(rf"[.!?。！？．…][{_CLOSERS} ]{{0,4}}$")
_ENDS_CLAUSE = re.compile(rf"[,;:，、；：—―-][{_CLOSERS} ]{{0,4}}$")
_LONGEST_HEADING = 60  # phones


class Gap(IntEnum):
    """What follows a word."""

    JOINED = 0  # the text cannot be cut here, as inside a number
    SPACE = 1
    CLAUSE = 2
    SENTENCE = 3
    UNREAD = 4  # something that cannot be read, or nothing


@dataclass(frozen=True)
class Script:
    letters: Integers  # the text, as code points
    # One row a word
    starts: Integers  # in the text, where an utterance may begin with it
    ends: Integers  # likewise
    gaps: Integers
    headings: Flags
    entries: Integers  # its number in the vocabulary
    # The vocabulary. Each entry has a run of forms, the usual one first, and each form of phones.
    first_forms: Integers
    first_phones: Integers
    phones: Integers

    def __len__(self) -> int:
        return len(self.entries)

    def text(self, first: int, stop: int) -> str:
        """Of these words, with their punctuation."""
        letters = self.letters[self.starts[first] : self.ends[stop - 1]]
        return " ".join("".join(map(chr, letters.tolist())).split())

    def to_arrays(self) -> Arrays:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @cached_property
    def places(self) -> Integers:
        """Each word's first phone in `string`, and then the number of phones."""
        sizes = np.diff(self.first_phones)[self.first_forms[self.entries]]
        return np.concatenate([[0], np.cumsum(sizes)])

    @cached_property
    def string(self) -> Integers:
        """The phones of the whole text, in each word's usual form."""
        firsts = self.first_phones[self.first_forms[self.entries]]
        return self.phones[runs(firsts, np.diff(self.places))]


def runs(firsts: Integers, sizes: Integers) -> Integers:
    """So many consecutive numbers from each first, end to end."""
    return np.asarray(np.repeat(firsts - np.cumsum(sizes) + sizes, sizes) + np.arange(sizes.sum()))


def ends_sentence(text: str) -> bool:
    return bool(_ENDS_SENTENCE.search(text[-8:]))


def read_script(text: str, language: Language) -> Script:
    """From a text with one paragraph a line."""
    vocabulary: dict[tuple[str, tuple[str, ...]], int] = {}
    first_forms, first_phones = [0], [0]
    phones: list[int] = []

    def entry(word: Word) -> int:
        key = (word.text, phones_of(word.syllables))
        if key not in vocabulary:
            vocabulary[key] = len(vocabulary)
            others = map(phones_of, language.reader.alternatives(word))
            for form in dict.fromkeys([key[1], *others]):
                phones.extend(language.phones.ids[symbol] for symbol in form)
                first_phones.append(len(phones))
            first_forms.append(len(first_phones) - 1)
        return vocabulary[key]

    rows: list[list[int]] = []
    for start, clause, is_last in _clauses(text, language.code):
        words = _words(clause, language)
        if not words:
            if rows and any(map(str.isalnum, clause)):
                rows[-1][2] = Gap.UNREAD
            elif rows and is_last:
                rows[-1][2] = max(rows[-1][2], Gap.SENTENCE)
            continue
        cuts = [0, *_cuts(clause, words), len(clause)]
        for word, (first, stop) in zip(words, pairwise(cuts), strict=True):
            gap = Gap.JOINED if stop < 0 else Gap.SPACE
            rows.append([start + first, start + stop, gap, entry(word)])
        if is_last or ends_sentence(clause):
            rows[-1][2] = Gap.SENTENCE
        elif _ENDS_CLAUSE.search(clause[-8:]):
            rows[-1][2] = Gap.CLAUSE
    starts, ends, gaps, entries = np.array(rows, np.int32).reshape(-1, 4).T.copy()
    gaps[-1:] = Gap.UNREAD
    letters = np.frombuffer(text.encode("utf-32-le", "replace"), np.uint32)
    lists = (np.array(values, np.int32) for values in (first_forms, first_phones, phones))
    script = Script(letters, starts, ends, gaps, np.zeros(len(rows), bool), entries, *lists)
    _mark_headings(script, text)
    return script


def _clauses(text: str, code: str) -> Iterator[tuple[int, str, bool]]:
    """Each with its place in the text, and whether it ends a paragraph."""
    place = 0
    for sentence in split_sentences([text], code):
        place = text.index(sentence, place)
        ends = {found.end() for found in _CLAUSE_END.finditer(sentence)}
        for first, stop in pairwise(sorted({0, *ends, len(sentence)})):
            following = text[place + stop : place + stop + 1]
            yield place + first, sentence[first:stop], following in "\n"
        place += len(sentence)


def _words(clause: str, language: Language) -> tuple[Word, ...]:
    try:
        reading = language.reader.read(clause)
    except JogakError:
        return ()
    return () if any(map(str.isalnum, "".join(reading.unread))) else reading.words


def _cuts(clause: str, words: Iterable[Word]) -> list[int]:
    """Where the clause divides between each two words, or -1 if either is written otherwise."""
    spoken = ["".join(filter(str.isalnum, word.text)) for word in words]
    places = [place for place, letter in enumerate(clause) if letter.isalnum()]
    written = "".join(clause[place] for place in places)
    edges = list(accumulate(map(len, spoken), initial=0))
    cuts = [-1] * (len(spoken) - 1)
    for block in Indel.opcodes("".join(spoken), written).as_matching_blocks():
        for number in range(len(cuts)):
            before, edge, after = edges[number : number + 3]
            if block.a <= before < edge < after <= block.a + block.size:
                left, right = places[block.b + edge - block.a - 1], places[block.b + edge - block.a]
                space = clause.rfind(" ", left, right)
                is_unspaced = right == left + 1 and not clause[left].isascii()
                cuts[number] = space + 1 if space >= 0 else right if is_unspaced else -1
    return cuts


def _mark_headings(script: Script, text: str) -> None:
    """Short paragraphs with no stop, in a text whose paragraphs mostly have one."""
    lines = text.split("\n")
    edges = np.cumsum([0, *(len(line) + 1 for line in lines)])
    words = np.searchsorted(np.maximum.accumulate(script.starts), edges)
    sizes = np.diff(script.places[words])
    bare = np.array([not (ends_sentence(s) or _ENDS_CLAUSE.search(s[-8:])) for s in lines])
    headings = bare & (sizes <= _LONGEST_HEADING)
    if 4 * sizes[headings].sum() < sizes.sum():
        script.headings[:] = np.repeat(headings, np.diff(words))
