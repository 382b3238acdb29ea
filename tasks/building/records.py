"""What a build's flow and its tasks tell each other. None of it is audio."""

import posixpath
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeVar

from jogak.storage.arrays import Arrays, Seconds
from jogak.storage.cache import Entry
from jogak.storage.corpus.listing import readable
from jogak.storage.corpus.records import Recording
from jogak.storage.errors import JogakError
from jogak.storage.files import Location
from jogak.tasks.features.flaws import NO_FLAW, Flaw
from jogak.tasks.features.pitch import PitchRange
from jogak.tasks.segmentation.aligner import DEFAULT_METHOD
from jogak.tasks.text.language import Language, load_language


@dataclass(frozen=True, eq=False)
class Build:
    """What the user asked for, and what else every task of one run needs to know."""

    run: str
    corpus_folder: Location
    output: Location  # the voice, or the folder of `jogak align`
    cache: Location
    language_code: str
    dictionary: dict[str, str] = field(default_factory=dict)
    aligner: str = DEFAULT_METHOD
    sample_rate: int | None = None
    break_text: Location | None = None
    full: bool = False
    trusts_stamps: bool = False  # a file whose times or ETag are as they were is not read again
    recogniser: str | None = None  # for long recordings with no text

    @property
    def language(self) -> Language:
        return _language_of(self)

    def entry(self, stage: str, key: str) -> Entry:
        return Entry(self.cache, stage, key)

    def file_name(self, audio: Location) -> str:
        """From the corpus's folder."""
        inside = audio.removeprefix(self.corpus_folder.rstrip("/") + "/")
        return readable(inside if inside != audio else posixpath.basename(inside))

    def name_of(self, recording: Recording) -> str:
        """The audio file and, if the recording is a span of it, the times."""
        name, span = self.file_name(recording.audio), recording.span
        return f"{name} ({span.start:.2f} to {span.end:.2f} s)" if span else name


@dataclass(frozen=True)
class Utterance:
    """A recording whose audio is usable. Each stage fills in what it finds."""

    recording: Recording
    digest: str  # of the audio file's bytes
    seconds: Seconds
    rate: int
    analysed: bool = False  # in this run, if perhaps by a worker that has since died
    flaws: Flaw = NO_FLAW
    reading: str = ""  # a hash of it
    alignment: str = ""  # its key in the cache
    fit: dict[str, float] = field(default_factory=dict)  # the aligner's measures of it
    corrected: bool = False  # the alignment comes from the user's TextGrid
    warnings: tuple[str, ...] = ()

    @property
    def id(self) -> str:
        return self.recording.id

    @property
    def content(self) -> str:
        """The same for a copy under another name."""
        return f"{self.digest}-{self.reading}"

    def to_note(self) -> list[Any]:
        """What its analysis found."""
        return [self.digest, self.seconds, self.rate, self.flaws, self.warnings]

    @classmethod
    def from_note(cls, recording: Recording, note: list[Any]) -> "Utterance":
        digest, seconds, rate, flaws, warnings = note
        return cls(recording, digest, seconds, rate, flaws=Flaw(flaws), warnings=tuple(warnings))


@dataclass(frozen=True)
class Aligner:
    """All that is learned from the corpus before a recording can be aligned."""

    method: str
    pitch: PitchRange
    model: Arrays | None
    key: str  # a hash of the three


@dataclass(frozen=True, order=True)
class Skipped:
    """A recording that is left out."""

    id: str
    reason: str


class ChangedError(JogakError):
    """A file changed under a running build, which has to look at the corpus again."""


MACHINE_FAILURES = (OSError, MemoryError, ImportError, ChangedError)

_Item = TypeVar("_Item", Recording, Utterance)
_Result = TypeVar("_Result")


def each(
    work: Callable[[_Item, Build], _Result], items: Iterable[_Item], build: Build
) -> list[_Result | Skipped]:
    """One recording's failure becomes a reason that names its file. The machine's goes on up."""
    results: list[_Result | Skipped] = []
    for item in items:
        try:
            results.append(work(item, build))
        except MACHINE_FAILURES:
            raise
        except Exception as error:
            name = build.name_of(item if isinstance(item, Recording) else item.recording)
            is_ours = isinstance(error, JogakError)
            cause = str(error) if is_ours else f"Jogak failed on it ({error!r})"
            reason = cause if name in cause else f"{name}: {cause}"
            results.append(Skipped(item.id, reason.removesuffix(".") + "."))
    return results


@lru_cache(maxsize=4)
def _language_of(build: Build) -> Language:
    """`load_language` sorts the dictionary, which is too slow to do for every recording."""
    return load_language(build.language_code, build.dictionary)
