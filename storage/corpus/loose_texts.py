"""Choosing the book among the files beside some long recordings."""

import re
from collections import defaultdict

from jogak.storage.corpus.listing import File, Listing, natural, readable
from jogak.storage.corpus.records import Book, Problem
from jogak.storage.errors import InputError
from jogak.storage.formats import books, writing
from jogak.storage.formats.markup import decode_markup
from jogak.storage.formats.text_files import read_limited

MAX_CHARACTERS = 10_000_000
LEAST_SHARE = 0.1  # of a recording, that its text must be able to fill

_SUFFIXES = (*books.BOOK_SUFFIXES, "")
_NAVIGATION = ("ncc", "nav", "toc")
_CHARACTERS_A_SECOND, _SYLLABLE = 15, 3  # and how many characters a CJK letter counts as
_DWARFED = 10  # times shorter than another text, and so no rival to it
_SAMPLES, _SAMPLE_LETTERS = 40, 16


def seconds_to_read(text: str) -> float:
    wide = 0 if text.isascii() else len(writing.CJK.unit.findall(text))
    return (len(text) + (_SYLLABLE - 1) * wide) / _CHARACTERS_A_SECOND


def book_seconds(book: Book) -> float:
    return sum(map(seconds_to_read, book.paragraphs))


def candidates(texts: list[File], sidecars: set[File]) -> dict[str, list[File]]:
    """The files that may be books, by their names in lower case, the best format first.

    One that is numbered like the `sidecars` belongs to a recording that is missing.
    """
    series = {_series(file) for file in sidecars if re.search(r"\d", file.stem)}
    found = defaultdict(list)
    possible = (file for file in texts if file.suffix in _SUFFIXES and _series(file) not in series)
    for file in sorted(possible, key=lambda file: _SUFFIXES.index(file.suffix)):
        if file.stem.lower() not in _NAVIGATION:
            found[file.stem.lower()].append(file)
    return found


class Shelf:
    """Reads each file once."""

    def __init__(self) -> None:
        self._books: dict[tuple[File, ...], Book | None] = {}

    def read(self, parts: list[File]) -> Book | None:
        """One book from files in order. None if they have no words."""
        if (key := tuple(parts)) not in self._books:
            paragraphs, size = [], 0
            for part in parts:
                try:
                    read = books.read_paragraphs(part.location)
                except InputError as error:
                    raise InputError(readable(str(error))) from error
                paragraphs += read
                if (size := size + sum(map(len, read))) > MAX_CHARACTERS:
                    raise InputError(
                        f"{part.name} takes the text past {MAX_CHARACTERS:,} characters. "
                        "Give only the part that is read."
                    )
            self._books[key] = Book(parts[0].name, tuple(paragraphs)) if paragraphs else None
        return self._books[key]

    def choose(
        self, texts: list[File], listing: Listing, seconds: float, problems: list[Problem]
    ) -> Book | None:
        """The one text that takes at least this long to read, if there is any."""
        found, faults = [], []
        for parts in _works(texts, listing):
            try:
                book = self.read(parts)
            except InputError as error:
                faults.append(Problem(parts[0].name, str(error)))
                continue
            if book and book_seconds(book) >= seconds:
                found.append(book)
        if not found:
            if faults:
                raise InputError(faults[0].message)
            return None
        problems += faults
        longest = max(map(book_seconds, found))
        best, *others = [book for book in found if book_seconds(book) * _DWARFED > longest]
        if rival := next((book for book in others if not _is_same(book, best)), None):
            raise InputError(
                f"{best.source} and {rival.source} could each be the text of the recordings beside "
                "them. Give the right one in place of the folder, or name each text after its "
                "recording."
            )
        return best


def _series(file: File) -> tuple[str, str, str]:
    return file.folder, re.sub(r"\d+", "0", file.stem.lower()), file.suffix


def _works(texts: list[File], listing: Listing) -> list[list[File]]:
    """The files of each work in order: an unpacked EPUB, numbered parts, or a file by itself."""
    left, works = {file.path: file for file in texts}, []
    for package in (file for file in listing.documents if file.suffix == ".opf"):
        content = decode_markup(read_limited(package.location, books.MAX_BYTES), package.name)
        works.append([left.pop(p) for p in books.spine(content, package.folder) if p in left])
    series = defaultdict(list)
    for file in sorted(left.values(), key=lambda file: natural(file.path)):
        series[_series(file)].append(file)
    works = [parts for parts in (*works, *series.values()) if parts]
    return sorted(works, key=lambda parts: _SUFFIXES.index(parts[0].suffix))


def _is_same(first: Book, second: Book) -> bool:
    """Whether two files are editions of one text."""
    short, long = sorted(
        (re.sub(r"[\W_]+", "", "".join(book.paragraphs).lower()) for book in (first, second)),
        key=len,
    )
    starts = range(0, len(short), len(short) // _SAMPLES + 1)
    shared = sum(short[start : start + _SAMPLE_LETTERS] in long for start in starts)
    return shared * 2 > len(starts) and len(short) * 2 > len(long)
