"""What a build's flow and its tasks tell each other. None of it is audio."""

import posixpath
from dataclasses import dataclass
from functools import lru_cache

from jogak.storage.arrays import Arrays, Seconds
from jogak.storage.corpus.listing import readable
from jogak.storage.corpus.records import Recording
from jogak.storage.errors import JogakError
from jogak.storage.files import Location
from jogak.tasks.features.pitch import PitchRange
from jogak.tasks.text.language import Language, load_language


@dataclass(frozen=True, eq=False)
class Job:
    """What every task of one run needs to know."""

    run: str
    corpus_folder: Location
    cache: Location
    language_code: str
    dictionary: dict[str, str]

    @property
    def language(self) -> Language:
        return _language_of(self)

    def name_of(self, recording: Recording) -> str:
        """The audio file, from the corpus's folder."""
        inside = recording.audio.removeprefix(self.corpus_folder.rstrip("/") + "/")
        return readable(inside if inside != recording.audio else posixpath.basename(inside))


@dataclass(frozen=True)
class Take:
    """A recording whose audio and text are both usable."""

    recording: Recording
    digest: str  # of the audio file's bytes
    seconds: Seconds
    rate: int
    reading: str  # a hash of its reading

    @property
    def id(self) -> str:
        return self.recording.id

    @property
    def content(self) -> str:
        """The same for a copy under another name."""
        return f"{self.digest}-{self.reading}"


@dataclass(frozen=True)
class Aligned:
    take: Take
    key: str  # of its alignment in the cache
    measures: dict[str, float]
    corrected: bool  # it comes from the user's TextGrid
    warning: str = ""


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


def skip(recording: Recording, job: Job, error: Exception) -> Skipped:
    """One recording's failure as a reason that names its file. The machine's failures go on up."""
    if isinstance(error, MACHINE_FAILURES):
        raise error
    name = job.name_of(recording)
    cause = str(error) if isinstance(error, JogakError) else f"Jogak failed on it ({error!r})"
    reason = cause if name in cause else f"{name}: {cause}"
    return Skipped(recording.id, reason if reason.endswith(".") else f"{reason}.")


@lru_cache(maxsize=4)
def _language_of(job: Job) -> Language:
    """`load_language` sorts the dictionary, which is too slow to do for every recording."""
    return load_language(job.language_code, job.dictionary)
