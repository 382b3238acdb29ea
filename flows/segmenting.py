"""The stages from a corpus to its alignments, which building and `jogak align` share."""

import itertools
import posixpath
from collections.abc import Sequence
from dataclasses import astuple, replace
from operator import attrgetter

import numpy as np

from jogak.flows.results import BuildLog
from jogak.flows.runtime import preflight
from jogak.flows.runtime.session import Session
from jogak.storage import files
from jogak.storage.arrays import add_up
from jogak.storage.cache import content_key
from jogak.storage.corpus.records import Corpus
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.tasks.batching import divide, guess_seconds
from jogak.tasks.building import aligning, audio, prefect_tasks, readings, versions
from jogak.tasks.building.records import Aligner, Build, Skipped, Utterance
from jogak.tasks.features.pitch import PitchRange
from jogak.tasks.segmentation import aligner as methods
from jogak.tasks.text.detection import detect_language

_TEXTS_A_BATCH = 2_000  # few batches, because each worker that takes one has to load the reader


def folder_of(location: Location) -> Location:
    """A corpus is named by its folder, or by a manifest in it."""
    return location if files.is_folder(location) else posixpath.dirname(location)


def language_of(corpus: Corpus, location: Location, given: str | None) -> str:
    BuildLog(corpus).require(corpus.recordings, location)
    try:
        return given or detect_language(recording.text for recording in corpus.recordings)
    except InputError as error:
        raise InputError(f"{location}: {error}") from error


def check_cluster(session: Session, corpus: Corpus, build: Build, output_name: str) -> None:
    """Workers can read the corpus and its language, and share the cache and the output."""
    client = session.client
    if not session.is_local:
        preflight.check_workers(client, "take part", versions.check, versions.STAGES)
    sample = next((r.audio for r in corpus.recordings if files.exists(r.audio)), None)
    write = {output_name: build.output, "cache": build.cache}
    preflight.check_storage(client, read={"corpus": sample} if sample else {}, write=write)


def analyse(
    session: Session, corpus: Corpus, build: Build, log: BuildLog
) -> tuple[list[Utterance], PitchRange]:
    """The recordings whose audio and text are usable, and the range of their pitch."""
    recordings, name = corpus.recordings, attrgetter("id")
    texts = divide(recordings, lambda _: 1, name, -(-len(recordings) // _TEXTS_A_BATCH))
    sounds = divide(recordings, lambda recording: guess_seconds(recording.text), name)
    with session.stage("Analysing recordings"):
        with session.on_one_worker():
            reading = [session.submit(prefect_tasks.read_text, texts[0], build)]
        analysing = [session.submit(prefect_tasks.analyse_audio, batch, build) for batch in sounds]
        # Being short, these fill the time in which one worker would wait for another.
        reading += [session.submit(prefect_tasks.read_text, batch, build) for batch in texts[1:]]
        session.wait([*reading, *analysing])
    utterances, histograms = [], []
    for sound, text in zip(
        itertools.chain.from_iterable(task.result() for task in analysing),
        itertools.chain.from_iterable(task.result() for task in reading),
        strict=True,
    ):
        if isinstance(sound, Skipped):
            log.skipped.append(sound)
            continue
        utterance, histogram = sound
        log.analysed += utterance.analysed
        if isinstance(text, Skipped):
            log.skipped.append(text)
            continue
        reading_hash, unread = text
        utterances.append(
            replace(utterance, reading=reading_hash, warnings=utterance.warnings + unread)
        )
        histograms.append(histogram)
        log.entries += audio.entries(utterance, build)
        log.entries.append(readings.reading_entry(utterance.recording, build))
    log.require(utterances, build.corpus_folder)
    return utterances, PitchRange.from_histogram(np.sum(histograms, axis=0, dtype=np.int64))


def train_aligner(
    session: Session, utterances: Sequence[Utterance], pitch: PitchRange, build: Build
) -> Aligner:
    """Each round's model is cached, so that an interrupted build goes on from there."""
    sample = aligning.training_sample(utterances)
    batches = divide(sample, attrgetter("seconds"), attrgetter("id"))
    for number, batch in enumerate(batches, 1):
        batch.label = f"part {number} of {len(batches)}"
    contents = content_key([utterance.content for utterance in sample], astuple(pitch))
    aligner = aligning.make_aligner(build.aligner, pitch, None)
    rounds = methods.training_rounds(build.aligner)
    with session.stage("Training the aligner"):
        for round in range(rounds):
            entry = build.entry("aligners", content_key(contents, aligner.key, round))
            model = entry.read_arrays()
            if model is None:
                parts = [
                    session.submit(prefect_tasks.train_aligner, batch, build, aligner, round + 1)
                    for batch in batches
                ]
                session.wait(parts, (round / rounds, (round + 1) / rounds))
                statistics = add_up(part.result() for part in parts)
                model = methods.update(statistics, build.language.phones)
                entry.write_arrays(model)
            aligner = aligning.make_aligner(build.aligner, pitch, model)
    return aligner


def align(
    session: Session, utterances: Sequence[Utterance], aligner: Aligner, build: Build, log: BuildLog
) -> list[Utterance]:
    batches = divide(utterances, attrgetter("seconds"), attrgetter("id"))
    with session.stage("Aligning"):
        aligned: list[Utterance] = log.sift(
            session.map(prefect_tasks.align, batches, build, aligner)
        )
    log.require(aligned, build.corpus_folder)
    log.warnings += [warning for utterance in aligned for warning in utterance.warnings]
    log.entries += [build.entry("alignments", utterance.alignment) for utterance in aligned]
    return aligned


def doubtful(aligned: Sequence[Utterance], build: Build) -> list[Skipped]:
    """The recordings that do not say their text. One that the user has corrected is trusted."""
    reasons = methods.screen({one.id: one.fit for one in aligned if not one.corrected})
    return [
        Skipped(one.id, f"{build.name_of(one.recording)}: {reason.rstrip('.')}.")
        for one in aligned
        if (reason := reasons.get(one.id))
    ]
