"""What reading a corpus gives."""

from dataclasses import dataclass

from jogak.storage.files import Location


@dataclass(frozen=True)
class Recording:
    id: str  # unique in its corpus, and usable as a file name
    audio: Location
    text: str  # NFC; with `#1` to `#4` where the corpus marks breaks
    source: str = ""  # the file, and line if any, that the text came from
    pronunciation: str | None = None  # the corpus's own, such as Baker's pinyin
    textgrid: Location | None = None  # a corrected alignment beside the audio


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
