"""What reading a corpus gives."""

from dataclasses import dataclass

from jogak.storage.arrays import Seconds
from jogak.storage.files import Location
from jogak.storage.formats.cues import Cue


@dataclass(frozen=True)
class Span:
    """The part of a long recording that cutting has made an utterance of."""

    start: Seconds
    end: Seconds
    digest: str  # of the whole file's bytes


@dataclass(frozen=True)
class Recording:
    id: str  # unique in its corpus, and usable as a file name
    audio: Location
    text: str  # NFC; with `#1` to `#4` where the corpus marks breaks
    source: str = ""  # the file, and line if any, that the text came from
    pronunciation: str | None = None  # the corpus's own, such as Baker's pinyin
    textgrid: Location | None = None  # a corrected alignment beside the audio
    span: Span | None = None  # where it is not the whole of its audio file


@dataclass(frozen=True)
class Book:
    """A text without times, of which a recording may read any part."""

    source: str
    paragraphs: tuple[str, ...]  # each on one line, in NFC


@dataclass(frozen=True)
class LongRecording:
    """One that has to be cut into utterances. With no book and no cues, it is to be transcribed."""

    id: str
    audio: Location
    seconds: Seconds  # as its header says
    source: str = ""  # the file that the text came from
    book: Book | None = None  # which the chapters of a folder share
    cues: tuple[Cue, ...] = ()  # by their starts; those of two speakers may overlap
    exact: bool = False  # whether the cues' times were set for the sound, unlike a subtitle's


@dataclass(frozen=True)
class Problem:
    file: str
    message: str  # complete by itself: it names the file, the cause and the remedy
    id: str | None = None  # the recording that is left out because of it


@dataclass(frozen=True)
class Corpus:
    recordings: tuple[Recording, ...]  # sorted by id
    problems: tuple[Problem, ...]
    layout: str
    long: tuple[LongRecording, ...] = ()  # in the natural order of their paths
