"""Training the aligner on batches, and aligning each recording or taking its TextGrid."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import astuple

from jogak.storage import files
from jogak.storage.arrays import Arrays, Seconds, pack
from jogak.storage.cache import Entry, content_key
from jogak.storage.errors import InputError
from jogak.storage.formats.text_files import read_input
from jogak.tasks.building.audio import load_features
from jogak.tasks.building.readings import load_reading
from jogak.tasks.building.records import Aligned, Aligner, Job, Skipped, Take, skip
from jogak.tasks.features import analysis
from jogak.tasks.features.pitch import PitchRange, track_pitch
from jogak.tasks.segmentation import aligner as methods
from jogak.tasks.segmentation.alignment import Alignment, AnalysedUtterance

TRAINING_SECONDS: Seconds = 40 * 60  # monophone models gain little from more
TRAINING_RECORDINGS = 800  # each has a fixed cost, which dominates in a corpus of single words


def training_sample(takes: Iterable[Take]) -> list[Take]:
    """Digests put the recordings in an order that is random, and yet independent of their names."""
    sample: list[Take] = []
    seconds = 0.0
    for take in sorted(takes, key=lambda take: take.content):
        if seconds >= TRAINING_SECONDS or len(sample) == TRAINING_RECORDINGS:
            break
        sample.append(take)
        seconds += take.seconds
    return sample


def make_aligner(method: str, pitch: PitchRange, model: Arrays | None) -> Aligner:
    digest = hashlib.sha256(files.table_bytes(pack(model))).hexdigest() if model else None
    key = content_key(method, astuple(pitch), digest, methods.VERSION, analysis.VERSION)
    return Aligner(method, pitch, model, key)


def accumulate(takes: Iterable[Take], job: Job, aligner: Aligner) -> Arrays:
    utterances = (load_utterance(take, job, aligner.pitch) for take in takes)
    phones = job.language.phones
    return methods.accumulate(utterances, phones, aligner.model, aligner.method)


def add_statistics(batches: Sequence[Arrays]) -> Arrays:
    """In the batches' order, because rounding depends on it."""
    return {
        name: sum((batch[name] for batch in batches[1:]), first)
        for name, first in batches[0].items()
    }


def align_takes(takes: Iterable[Take], job: Job, aligner: Aligner) -> list[Aligned | Skipped]:
    results: list[Aligned | Skipped] = []
    for take in takes:
        try:
            results.append(_align(take, job, aligner)[0])
        except Exception as error:
            results.append(skip(take.recording, job, error))
    return results


def load_alignment(aligned: Aligned, job: Job, aligner: Aligner) -> Alignment:
    arrays = alignment_entry(aligned.key, job).read_arrays()
    return Alignment.from_arrays(arrays) if arrays else _align(aligned.take, job, aligner)[1]


def load_utterance(take: Take, job: Job, pitch: PitchRange) -> AnalysedUtterance:
    features = load_features(take, job)
    reading = load_reading(take.recording, job)
    return AnalysedUtterance(take.id, reading, features, track_pitch(features, pitch))


def alignment_entry(key: str, job: Job) -> Entry:
    return Entry(job.cache, "alignments", key)


def _align(take: Take, job: Job, aligner: Aligner) -> tuple[Aligned, Alignment]:
    warning = ""
    if take.recording.textgrid:
        try:
            return _cached(take, job, aligner, take.recording.textgrid)
        except InputError as error:
            warning = f"{error} {take.id} is aligned without it."
    aligned, alignment = _cached(take, job, aligner, None)
    return Aligned(take, aligned.key, aligned.measures, False, warning), alignment


def _cached(
    take: Take, job: Job, aligner: Aligner, textgrid: files.Location | None
) -> tuple[Aligned, Alignment]:
    correction = hashlib.sha256(read_input(textgrid)).hexdigest() if textgrid else None
    entry = alignment_entry(content_key(take.content, aligner.key, correction), job)
    if arrays := entry.read_arrays():
        alignment = Alignment.from_arrays(arrays)
    else:
        utterance, language = load_utterance(take, job, aligner.pitch), job.language
        alignment = (
            methods.from_textgrid(utterance, textgrid, language)
            if textgrid
            else methods.align(utterance, language.phones, aligner.model, aligner.method)
        )
        entry.write_arrays(alignment.to_arrays())
    measures = {name: float(value) for name, value in alignment.measures.items()}
    return Aligned(take, entry.key, measures, bool(textgrid)), alignment
