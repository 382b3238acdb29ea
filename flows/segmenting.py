"""The stages from a corpus to its alignments, which building and `jogak align` share."""

import itertools
import posixpath
import uuid
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, field
from operator import attrgetter
from typing import TypeVar

import numpy as np

from jogak.flows.runtime import preflight
from jogak.flows.runtime.session import Session
from jogak.storage import files
from jogak.storage.arrays import Integers
from jogak.storage.cache import Entry, content_key
from jogak.storage.corpus.records import Corpus
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.tasks.batching import divide, guess_seconds
from jogak.tasks.building import aligning, versions
from jogak.tasks.building import prefect_tasks as segmentation
from jogak.tasks.building.prefect_tasks import analyse_audio, read_text
from jogak.tasks.building.records import Aligned, Aligner, Job, Skipped, Take
from jogak.tasks.features.pitch import PitchRange
from jogak.tasks.segmentation import aligner as methods
from jogak.tasks.text.detection import detect_language

T = TypeVar("T")

_TEXTS_A_BATCH = 2_000  # few batches, because each worker that takes one has to load the reader
_REASONS_SHOWN = 5


@dataclass
class Findings:
    """What the stages have to say about a corpus, so far."""

    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    analysed: int = 0

    @classmethod
    def of(cls, corpus: Corpus) -> "Findings":
        return cls(
            [Skipped(problem.id, problem.message) for problem in corpus.problems if problem.id],
            [problem.message for problem in corpus.problems if not problem.id],
        )

    def sift(self, batches: Iterable[Iterable[T | Skipped]]) -> list[T]:
        """The results that are not skips."""
        kept = []
        for result in itertools.chain.from_iterable(batches):
            if isinstance(result, Skipped):
                self.skipped.append(result)
            else:
                kept.append(result)
        return kept

    def require(self, usable: Sequence[object], corpus: Location) -> None:
        if not usable:
            reasons = [skip.reason for skip in sorted(self.skipped)] or self.warnings
            more = len(reasons) - _REASONS_SHOWN
            lines = reasons[:_REASONS_SHOWN] + [f"and {more:,} more"] * (more > 0)
            raise InputError("\n  ".join([f"{corpus} has no usable recording.", *lines]))


def make_job(
    location: Location,
    corpus: Corpus,
    cache: Location,
    language: str | None,
    dictionary: dict[str, str],
    run: str | None = None,
) -> Job:
    Findings.of(corpus).require(corpus.recordings, location)
    try:
        language = language or detect_language(r.text for r in corpus.recordings)
    except InputError as error:
        raise InputError(f"{location}: {error}") from error
    folder = location if files.is_folder(location) else posixpath.dirname(location)
    return Job(run or uuid.uuid4().hex, folder, cache, language, dictionary)


def check_cluster(session: Session, corpus: Corpus, job: Job, **folders: Location) -> None:
    """Workers can read the corpus and its language, and share the cache and the other folders."""
    client = session.client
    if not session.is_local:
        preflight.check_workers(client, "take part", versions.check, versions.STAGES)
    audio = next((r.audio for r in corpus.recordings if files.exists(r.audio)), None)
    read = {"corpus": audio} if audio else {}
    preflight.check_storage(client, read=read, write={**folders, "cache": job.cache})


def analyse(
    session: Session, corpus: Corpus, job: Job, findings: Findings
) -> tuple[list[Take], Integers]:
    """The recordings whose audio and text are usable, and the histogram of their pitch."""
    recordings, name = corpus.recordings, attrgetter("id")
    texts = divide(recordings, lambda _: 1, name, -(-len(recordings) // _TEXTS_A_BATCH))
    sounds = divide(recordings, lambda recording: guess_seconds(recording.text), name)
    with session.on_one_worker():
        reading = [session.submit(read_text, texts[0], job)]
    analysing = [session.submit(analyse_audio, batch, job) for batch in sounds]
    # Being short, these fill the time in which one worker would wait for another.
    reading += [session.submit(read_text, batch, job) for batch in texts[1:]]
    session.wait([*reading, *analysing])
    takes, histograms = [], []
    for recording, audio, text in zip(
        recordings,
        itertools.chain.from_iterable(task.result() for task in analysing),
        itertools.chain.from_iterable(task.result() for task in reading),
        strict=True,
    ):
        if isinstance(audio, Skipped):
            findings.skipped.append(audio)
            continue
        findings.analysed += audio.analysed
        if isinstance(text, Skipped):
            findings.skipped.append(text)
            continue
        takes.append(Take(recording, audio.digest, audio.seconds, audio.rate, text))
        histograms.append(audio.pitch_histogram)
    return takes, np.sum(histograms, axis=0, dtype=np.int64)


def train_aligner(
    session: Session, takes: Sequence[Take], histogram: Integers, job: Job, method: str
) -> Aligner:
    """Each round's model is cached, so that an interrupted build goes on from there."""
    pitch = PitchRange.from_histogram(histogram)
    sample = aligning.training_sample(takes)
    batches = divide(sample, attrgetter("seconds"), attrgetter("id"))
    for number, batch in enumerate(batches, 1):
        batch.label = f"part {number} of {len(batches)}"
    contents = content_key([take.content for take in sample], astuple(pitch))
    aligner = aligning.make_aligner(method, pitch, None)
    rounds = methods.training_rounds(method)
    for round in range(rounds):
        entry = Entry(job.cache, "aligners", content_key(contents, aligner.key, round))
        model = entry.read_arrays()
        if model is None:
            parts = [
                session.submit(segmentation.train_aligner, batch, job, aligner, round + 1)
                for batch in batches
            ]
            session.wait(parts, (round / rounds, (round + 1) / rounds))
            statistics = aligning.add_statistics([part.result() for part in parts])
            model = methods.update(statistics, job.language.phones)
            entry.write_arrays(model)
        aligner = aligning.make_aligner(method, pitch, model)
    return aligner


def align(
    session: Session, takes: Sequence[Take], job: Job, aligner: Aligner, findings: Findings
) -> list[Aligned]:
    batches = divide(takes, attrgetter("seconds"), attrgetter("id"))
    aligned: list[Aligned] = findings.sift(session.map(segmentation.align, batches, job, aligner))
    findings.warnings += [one.warning for one in aligned if one.warning]
    return aligned


def screen(aligned: Sequence[Aligned], job: Job) -> list[Skipped]:
    """The recordings that do not say their text. One that the user has corrected is trusted."""
    reasons = methods.screen({one.take.id: one.measures for one in aligned if not one.corrected})
    return [
        Skipped(one.take.id, f"{job.name_of(one.take.recording)}: {reason.rstrip('.')}.")
        for one in aligned
        if (reason := reasons.get(one.take.id))
    ]


def commonest_rate(takes: Iterable[Take]) -> int:
    counts = Counter(take.rate for take in takes)
    return max(counts, key=lambda rate: (counts[rate], rate))
