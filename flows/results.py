"""What a build has to tell its user."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from jogak.storage.cache import Entry, content_key
from jogak.storage.corpus.records import Corpus
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.tasks.building.notes import Notes
from jogak.tasks.building.records import Build, Skipped, Utterance

T = TypeVar("T")

_REASONS_SHOWN = 5


@dataclass(frozen=True)
class Change:
    """The ids of recordings, against the last snapshot."""

    added: list[str]
    edited: list[str]
    removed: list[str]

    @classmethod
    def between(cls, before: Mapping[str, str], utterances: Iterable[Utterance]) -> "Change":
        now = {one.id: content_key(one.digest, one.recording.text) for one in utterances}
        return cls(
            [name for name in now if name not in before],
            [name for name in now if before.get(name, now[name]) != now[name]],
            [name for name in before if name not in now],
        )


@dataclass(frozen=True)
class CutSummary:
    """What became of the long recordings."""

    recordings: int
    utterances: int
    minutes: float
    kept_minutes: float
    left_out_minutes: dict[str, float]  # by reason

    def describe(self) -> list[str]:
        plural = "s" * (self.recordings != 1)
        reasons = ", ".join(f"{name} {n:.1f}" for name, n in self.left_out_minutes.items() if n)
        return [
            f"{self.kept_minutes:.1f} of {self.minutes:.1f} minutes kept, as {self.utterances:,} "
            f"utterances from {self.recordings:,} long recording{plural}",
            f"Minutes left out: {reasons or 'none'}",
        ]


@dataclass(frozen=True)
class BuildResult:
    snapshot: str
    utterances: int  # recordings in the voice
    analysed: int  # recordings whose features this run computed
    skipped: list[Skipped]
    published: bool  # false where the voice was already up to date
    trained: str | None  # why the aligner and all the models were trained, if they were
    language: str
    coverage: dict[str, Any]
    change: Change
    warnings: list[str]
    stage_seconds: dict[str, float]
    options: dict[str, Any]  # those that the voice now remembers
    cutting: CutSummary | None = None  # where the corpus has long recordings


class BuildLog:
    """What the stages have found so far."""

    def __init__(self, corpus: Corpus, build: Build) -> None:
        self.notes = Notes(build)
        self.skipped = [Skipped(p.id, p.message) for p in corpus.problems if p.id]
        self.warnings = [p.message for p in corpus.problems if not p.id]
        self.analysed = self.commonest_rate = 0
        self.options: dict[str, Any] = {}
        self.cutting: CutSummary | None = None
        self.trained: str | None = None
        self.change = Change([], [], [])
        self.entries: list[Entry] = []  # what the next build will want from the cache

    def sift(self, batches: Iterable[Iterable[T | Skipped]]) -> list[T]:
        """The results that are not skips."""
        results = list(itertools.chain.from_iterable(batches))
        self.skipped += [result for result in results if isinstance(result, Skipped)]
        return [result for result in results if not isinstance(result, Skipped)]

    def require(self, usable: Sequence[object], corpus: Location) -> None:
        if not usable:
            raise nothing_usable(
                corpus, [skip.reason for skip in sorted(self.skipped)] or self.warnings
            )


def nothing_usable(corpus: Location, reasons: list[str]) -> InputError:
    more = len(reasons) - _REASONS_SHOWN
    lines = reasons[:_REASONS_SHOWN] + [f"and {more:,} more"] * (more > 0)
    return InputError("\n  ".join([f"{corpus} has no usable recording.", *lines]))
