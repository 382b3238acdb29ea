"""The stages from a corpus to its alignments, which building and `jogak align` share."""

import posixpath
from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace
from itertools import chain
from operator import attrgetter
from typing import TypeVar

import numpy as np

from jogak.flows.results import BuildLog, nothing_usable
from jogak.flows.runtime import preflight
from jogak.flows.runtime.session import Session
from jogak.storage import files
from jogak.storage.arrays import add_up
from jogak.storage.cache import content_key
from jogak.storage.corpus.records import Corpus, Recording
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.tasks.batching import Batch, divide, guess_seconds
from jogak.tasks.building import aligning, audio, cutting, prefect_tasks, readings, versions
from jogak.tasks.building.records import Aligner, Build, Skipped, Utterance
from jogak.tasks.features.pitch import PitchRange
from jogak.tasks.segmentation import aligner as methods
from jogak.tasks.text.detection import detect_language

_LARGE_BATCH = 2_000

_Item = TypeVar("_Item", Recording, Utterance)


def folder_of(location: Location) -> Location:
    """A corpus is named by its folder, or by a manifest in it."""
    return location if files.is_folder(location) else posixpath.dirname(location)


def language_of(
    corpus: Corpus, location: Location, given: str | None, recogniser: str | None = None
) -> str:
    if not (corpus.recordings or corpus.long):
        left_out = sorted((p.id, p.message) for p in corpus.problems if p.id)
        reasons = [reason for _, reason in left_out] or [p.message for p in corpus.problems]
        raise nothing_usable(location, reasons)
    try:
        if given or (texts := list(_texts(corpus))):
            return given or detect_language(texts)
        return cutting.spoken_language(corpus.long, str(recogniser))
    except InputError as error:
        raise InputError(f"{location}: {error}") from error


def check_cluster(session: Session, corpus: Corpus, build: Build, output_name: str) -> None:
    """Workers can read the corpus and its language, and share the cache and the output."""
    client = session.client
    if not session.is_local:
        preflight.check_workers(client, "take part", versions.check, versions.STAGES)
    sounds = [one.audio for one in corpus.recordings] + [one.audio for one in corpus.long]
    sample = next(filter(files.exists, sounds), None)
    write = {output_name: build.output, "cache": build.cache}
    preflight.check_storage(client, read={"corpus": sample} if sample else {}, write=write)


def analyse(session: Session, corpus: Corpus, build: Build, log: BuildLog) -> list[Utterance]:
    """The recordings whose audio and text are usable."""
    with session.stage("Analysing recordings"):
        keys = dict(zip(corpus.recordings, audio.note_keys(corpus.recordings, build), strict=True))
        entries = {one: readings.reading_entry(one, build) for one in corpus.recordings}
        sounds: dict[Recording, Utterance | Skipped] = {
            one: Utterance.from_note(one, note)
            for one, key in keys.items()
            if (note := log.notes.recall(key))
        }
        texts = {
            one: note for one, entry in entries.items() if (note := log.notes.recall(entry.key))
        }
        unheard, unread = (
            [r for r in corpus.recordings if r not in known] for known in (sounds, texts)
        )
        sound_batches = divide(unheard, lambda one: guess_seconds(one.text), attrgetter("id"))
        text_batches = _large_batches(unread)
        with session.on_one_worker():
            reading = [
                session.submit(prefect_tasks.read_text, one, build) for one in text_batches[:1]
            ]
        analysing = [
            session.submit(prefect_tasks.analyse_audio, one, build) for one in sound_batches
        ]
        # Being short, these fill the time in which one worker would wait for another.
        reading += [session.submit(prefect_tasks.read_text, one, build) for one in text_batches[1:]]
        session.wait([*reading, *analysing])
    sounds |= zip(unheard, chain.from_iterable(task.result() for task in analysing), strict=True)
    texts |= zip(unread, chain.from_iterable(task.result() for task in reading), strict=True)

    utterances = []
    for recording in corpus.recordings:
        sound, text = sounds[recording], texts[recording]
        if isinstance(sound, Skipped):
            log.skipped.append(sound)
            continue
        log.analysed += sound.analysed
        log.notes.keep(keys[recording], sound.to_note())
        if isinstance(text, Skipped):
            log.skipped.append(text)
            continue
        log.notes.keep(entries[recording].key, text)
        reading_hash, passed_over = text
        remarks = sound.warnings + readings.describe_unread(passed_over, recording, build)
        utterances.append(replace(sound, reading=reading_hash, warnings=remarks))
        log.entries += [*audio.entries(sound, build), entries[recording]]
    log.require(utterances, build.corpus_folder)
    return utterances


def train_aligner(session: Session, utterances: Sequence[Utterance], build: Build) -> Aligner:
    """Each round's model is cached, so that an interrupted build goes on from there."""
    sample = aligning.training_sample(utterances)
    batches = divide(sample, attrgetter("seconds"), attrgetter("id"))
    for number, batch in enumerate(batches, 1):
        batch.label = f"part {number} of {len(batches)}"
    rounds = methods.training_rounds(build.aligner)
    with session.stage("Training the aligner"):
        counting = [
            session.submit(prefect_tasks.count_pitch, batch, build)
            for batch in _large_batches(utterances)
        ]
        session.wait(counting, (0, 0))
        pitch = PitchRange.from_histogram(np.sum([task.result() for task in counting], axis=0))
        contents = content_key([utterance.content for utterance in sample], astuple(pitch))
        aligner = aligning.make_aligner(build, pitch, None)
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
            aligner = aligning.make_aligner(build, pitch, model)
    return aligner


def align(
    session: Session, utterances: Sequence[Utterance], aligner: Aligner, build: Build, log: BuildLog
) -> list[Utterance]:
    done, new = [], []
    with session.stage("Aligning"):
        for one in utterances:
            key = None if one.recording.textgrid else aligning.alignment_key(one, aligner)
            if key and (fit := log.notes.recall(key)):
                done.append(replace(one, alignment=key, fit=fit))
            else:
                new.append(one)
        batches = divide(new, attrgetter("seconds"), attrgetter("id"))
        done += log.sift(session.map(prefect_tasks.align, batches, build, aligner))
    by_id = {utterance.id: utterance for utterance in done}
    aligned = [by_id[one.id] for one in utterances if one.id in by_id]
    for utterance in aligned:
        log.notes.keep(utterance.alignment, utterance.fit)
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


def _texts(corpus: Corpus) -> Iterator[str]:
    yield from (recording.text for recording in corpus.recordings)
    yield from (cue.text for recording in corpus.long for cue in recording.cues)
    for book in {id(one.book): one.book for one in corpus.long if one.book}.values():
        yield from book.paragraphs


def _large_batches(items: Sequence[_Item]) -> list[Batch[_Item]]:
    """For quick work. Each worker that takes a batch of texts has to load the reader."""
    return divide(items, lambda _: 1, attrgetter("id"), -(-len(items) // _LARGE_BATCH))
