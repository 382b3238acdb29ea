"""Finding the recordings that have to be cut into utterances, and the text of each."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from jogak.storage.corpus import daisy, kaldi, loose_texts, timed_texts
from jogak.storage.corpus.audio_index import AudioIndex
from jogak.storage.corpus.lengths import Lengths, size
from jogak.storage.corpus.listing import UNSUPPORTED_SUFFIXES, File, Listing, ancestors
from jogak.storage.corpus.loose_texts import Shelf
from jogak.storage.corpus.records import Book, Problem
from jogak.storage.corpus.timed_texts import Timed
from jogak.storage.corpus.transcripts import Gathered, Transcript
from jogak.storage.errors import InputError
from jogak.storage.formats.timed_text import SUBTITLE_SUFFIXES

LONG_SECONDS = 60.0  # a recording with a text of its own is one utterance up to this length

_CHAPTER_SECONDS = 30.0  # one without is no sentence that lost its text
_WORDY = 100  # characters; a minute of any language has more
_SUBTITLE_BYTES = 1000
_MOST_PROBES, _MOST_EPISODES = 20, 1000


class Found(NamedTuple):
    seconds: float
    text: Book | Timed | InputError | None  # None if it is to be transcribed


@dataclass
class LongSources:
    recordings: dict[File, Found] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    used: set[File] = field(default_factory=set)  # text files that no ordinary recording has
    listed: set[File] = field(default_factory=set)  # recordings whose text is a manifest's row


def find_long(
    listing: Listing, index: AudioIndex, gathered: Gathered, transcribe: bool, language: str | None
) -> LongSources:
    """In an ordinary corpus this reads no text, and the headers of a few recordings at most."""
    return _Search(listing, index, language, transcribe).run(gathered)


class _Search:
    def __init__(
        self, listing: Listing, index: AudioIndex, language: str | None, transcribe: bool
    ) -> None:
        self._listing, self._index, self._language = listing, index, language
        self._found, self._shelf = LongSources(), Shelf()
        self._seconds = Lengths()
        self._timed: set[File] = set()
        self._own: dict[File, Transcript] = {}  # of long recordings
        self._ordinary: list[Transcript] = []
        self._open: dict[File, None] = {}  # the recordings that have no text so far
        self._transcribe = transcribe
        self._least_share = 0.5 if transcribe else loose_texts.LEAST_SHARE

    def run(self, gathered: Gathered) -> LongSources:
        index, self._ordinary = self._index, self._sort_out(gathered)
        served = {index.original(offer.audio) for offer in self._ordinary}
        self._open = {
            file: None
            for file in index.files
            if file not in served
            and index.original(file) is file
            and file.suffix not in UNSUPPORTED_SUFFIXES
        }
        self._add_segments()
        if self._open or self._listing.subtitles:
            spoken_for = {offer.file for offer in self._ordinary}
            texts = [file for file in self._listing.texts if file not in spoken_for]
            texts = self._add_timed([*texts, *self._listing.documents])
            if self._open:
                self._add_books(texts)
        for file in list(self._open) if self._transcribe else ():
            self._add(file, None)
        return self._found

    def _add(self, file: File, text: Book | Timed | InputError | None) -> None:
        seconds = self._seconds[file]
        self._found.recordings[file] = Found(seconds, self._seconds.faults.get(file, text))
        self._open.pop(file, None)
        if own := self._own.get(file):
            self._found.used |= {own.file} if own.line is None else set()
            self._found.listed |= set() if own.line is None else {file}

    def _sort_out(self, gathered: Gathered) -> list[Transcript]:
        """The offers that are a sentence's text, and not a book or a line of one."""
        tables: dict[File, list[Transcript]] = defaultdict(list)
        for offer in gathered.transcripts:
            if offer.line is not None:
                tables[offer.file].append(offer)
        books = {t for t in list(tables)[:_MOST_PROBES] if not self._is_transcript(t, tables[t])}
        self._found.used |= books
        # A title beside a podcast must not keep it from being transcribed.
        doubts_all = self._transcribe and len(gathered.transcripts) < _MOST_EPISODES
        for offer in gathered.transcripts:
            if books and offer.line is not None and offer.file in books:
                continue
            if (len(offer.text) > _WORDY and self._is_long(offer)) or (
                doubts_all and self._seconds[offer.audio] > LONG_SECONDS
            ):
                audio = self._index.original(offer.audio)
                books |= {offer.file} if offer.line is None else set()
                rival = self._own.get(audio, offer)
                if offer.audio not in gathered.takes:
                    self._own[audio] = min(rival, offer, key=lambda one: one.fidelity)
        if not (books or self._own):
            return gathered.transcripts
        return [
            offer
            for offer in gathered.transcripts
            if offer.file not in books and self._index.original(offer.audio) not in self._own
        ]

    def _is_transcript(self, table: File, rows: list[Transcript]) -> bool:
        """Unlike a list of tracks, or a book with a line that starts as a recording's name does."""
        if self._seconds.typical([row.audio for row in rows]) > LONG_SECONDS:
            return table.suffix != ".txt" and any(map(self._is_long, rows))
        is_few = table.suffix == ".txt" and 2 * len(rows) < len(self._index.files)
        is_stray = is_few and 20 * sum(len(row.text) for row in rows) < size(table)
        return not (is_stray and self._seconds.typical(self._index.files) > _CHAPTER_SECONDS)

    def _is_long(self, offer: Transcript) -> bool:
        least = loose_texts.seconds_to_read(offer.text)
        if least < _CHAPTER_SECONDS * 0.8:
            return False
        limit = _CHAPTER_SECONDS if least > 4 * LONG_SECONDS else LONG_SECONDS
        return self._seconds[offer.audio] > limit

    def _add_segments(self) -> None:
        if not any(file.suffix != ".scp" for file in self._listing.kaldi_tables):
            return
        remarks = Gathered()
        timed, used = kaldi.read_segments(self._listing, self._index, remarks)
        self._found.problems += remarks.problems
        self._found.used |= used
        listed = set(self._index.files)
        for file, text in timed.items():
            if file in self._open or file not in listed or self._seconds[file] > LONG_SECONDS:
                self._add(file, text)

    def _add_timed(self, texts: list[File]) -> list[File]:
        """Returns the texts that have no times."""
        listing = self._listing
        grids = listing.textgrids if self._open and not listing.is_chosen else []
        named, strays = timed_texts.by_recording([*listing.subtitles, *grids, *texts], self._index)
        for file, candidates in named.items():
            is_clip = file not in self._open and not (
                any(c.suffix != ".textgrid" and size(c) > _SUBTITLE_BYTES for c in candidates)
                and self._seconds[file] > LONG_SECONDS
            )
            if not is_clip and file not in self._found.recordings:
                self._try_timed(file, candidates)
        if len(self._open) == 1 and not listing.has_others:
            (file,) = self._open
            beside = [stray for stray in strays if stray.folder in ancestors(file.folder)]
            if beside and file not in self._own and self._seconds[file] > _CHAPTER_SECONDS:
                self._try_timed(file, beside)
        for stray in strays if self._open or self._found.recordings else ():
            if stray.suffix in SUBTITLE_SUFFIXES and stray not in self._timed:
                message = f"{stray.name} has no recording. Give it the name of its recording."
                self._found.problems += [] if listing.has_others else [Problem(stray.name, message)]
        return [file for file in texts if file not in self._timed]

    def _try_timed(self, file: File, candidates: list[File]) -> None:
        timed = [candidate for candidate in candidates if timed_texts.has_times(candidate)]
        self._timed.update(timed)
        try:
            text: Timed | InputError | None = timed_texts.choose(timed, file, self._language)
        except InputError as error:
            text = error
        if isinstance(text, InputError) or (text and text.is_speech(self._seconds[file])):
            self._add(file, text)
            self._found.used.update(timed)

    def _add_books(self, texts: list[File]) -> None:
        offers = (*self._ordinary, *self._own.values())
        sidecars = {offer.file for offer in offers if offer.line is None}
        loose = loose_texts.candidates(texts, sidecars)
        if not (loose or self._own):
            return
        is_published = any(daisy.is_sign(file) for file in self._listing.documents)
        if not (
            self._own or is_published or self._seconds.longest(list(self._open)) > _CHAPTER_SECONDS
        ):
            return
        for file, timed in daisy.read_overlays(self._listing, self._index).items():
            if file in self._open:
                self._add(file, timed)
        own = {
            file: book
            for file in self._open
            if (book := self._own_book(file, loose.get(file.stem.lower(), [])))
        }
        shared = [file for group in loose.values() for file in group if self._is_shared(file, own)]
        scanty = {}
        for file, book in own.items():
            least = self._least_share * self._seconds[file]
            if isinstance(book, Book) and loose_texts.book_seconds(book) < least:
                scanty[file] = book  # such as the notes to a podcast
            else:
                self._add(file, book)
        if not (self._transcribe and self._listing.has_others):
            self._share(shared, is_published)
        for file, book in scanty.items():
            if file in self._open and not self._transcribe:
                self._add(file, book)

    def _own_book(self, file: File, namesakes: list[File]) -> Book | InputError | None:
        offer = self._own.get(file)
        if offer and offer.line is not None:
            return Book(offer.source, (offer.text,))
        named = [t for t in namesakes if self._index.find(t.stem + ".wav", t.folder) == [file]]
        try:
            return self._shelf.read([offer.file] if offer else named[:1])
        except InputError as error:
            return error

    def _is_shared(self, text: File, own: dict[File, Book | InputError]) -> bool:
        """Whether a text is no recording's own, or is far more than that one can hold."""
        found = self._index.find(text.stem + ".wav", text.folder)
        if not found:
            return True
        book = own.get(file := self._index.original(found[0]))
        length = loose_texts.book_seconds(book) if isinstance(book, Book) else 0
        return length > 3 * self._seconds[file] if length else False

    def _share(self, texts: list[File], is_published: bool) -> None:
        """Give each folder's book to the recordings in and below it, the nearest book first."""
        below: dict[str, list[File]] = defaultdict(list)
        for file in self._open:
            for folder in ancestors(file.folder):
                below[folder].append(file)
        homes: dict[str, list[File]] = defaultdict(list)
        for text in texts if below else ():
            homes[next(folder for folder in ancestors(text.folder) if folder in below)].append(text)
        with_clips = {offer.audio.folder for offer in self._ordinary}
        for home in sorted(homes, key=len, reverse=True):
            chapters = [
                file
                for file in below[home]
                if file in self._open
                and (file.folder not in with_clips or self._seconds[file] > _CHAPTER_SECONDS)
            ]
            longest = self._seconds.longest(chapters)
            if not chapters or (longest <= _CHAPTER_SECONDS and not is_published):
                continue
            least = self._least_share * longest
            book: Book | InputError | None
            try:
                book = self._shelf.choose(homes[home], self._listing, least, self._found.problems)
            except InputError as error:
                book = error
            for file in chapters if book else ():
                self._add(file, book)
            self._found.used.update(homes[home] if book else ())
