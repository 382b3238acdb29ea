"""Training the aligner on batches, and aligning each recording or taking its TextGrid."""

import hashlib
from collections.abc import Iterable
from dataclasses import astuple, replace

from jogak.storage import files
from jogak.storage.arrays import Arrays, Seconds, pack
from jogak.storage.cache import content_key
from jogak.storage.errors import InputError
from jogak.storage.formats.text_files import read_input
from jogak.tasks.building.audio import VERSIONS, load_features
from jogak.tasks.building.readings import alternatives, load_reading
from jogak.tasks.building.records import Aligner, Build, Skipped, Utterance, each
from jogak.tasks.features.pitch import PitchRange, track_pitch
from jogak.tasks.segmentation import aligner as methods
from jogak.tasks.segmentation.alignment import Alignment, AnalysedUtterance

TRAINING_SECONDS: Seconds = 40 * 60  # monophone models gain little from more
TRAINING_RECORDINGS = 800  # each has a fixed cost, which dominates in a corpus of single words


def training_sample(utterances: Iterable[Utterance]) -> list[Utterance]:
    """Digests put the recordings in an order that is random, and yet independent of their names."""
    sample: list[Utterance] = []
    seconds = 0.0
    for utterance in sorted(utterances, key=lambda utterance: utterance.content):
        if seconds >= TRAINING_SECONDS or len(sample) == TRAINING_RECORDINGS:
            break
        sample.append(utterance)
        seconds += utterance.seconds
    return sample


def recipe(build: Build) -> str:
    """A hash of what the aligner depends on besides the corpus."""
    phones = build.language.phones.to_arrow().to_pylist()
    return content_key(build.language_code, phones, build.aligner, methods.VERSION, VERSIONS)


def make_aligner(build: Build, pitch: PitchRange, model: Arrays | None) -> Aligner:
    digest = hashlib.sha256(files.table_bytes(pack(model))).hexdigest() if model else None
    key = content_key(recipe(build), astuple(pitch), digest)
    return Aligner(build.aligner, pitch, model, key)


def accumulate(utterances: Iterable[Utterance], build: Build, aligner: Aligner) -> Arrays:
    analysed = (load_analysed(utterance, build, aligner.pitch) for utterance in utterances)
    return methods.accumulate(analysed, build.language.phones, aligner.model, aligner.method)


def align(
    utterances: Iterable[Utterance], build: Build, aligner: Aligner
) -> list[Utterance | Skipped]:
    return each(lambda utterance, _: _align(utterance, build, aligner)[0], utterances, build)


def alignment_key(utterance: Utterance, aligner: Aligner, correction: str | None = None) -> str:
    return content_key(utterance.content, aligner.key, correction)


def load_alignment(utterance: Utterance, build: Build, aligner: Aligner) -> Alignment:
    arrays = build.entry("alignments", utterance.alignment).read_arrays()
    return Alignment.from_arrays(arrays or _align(utterance, build, aligner)[1])


def load_analysed(utterance: Utterance, build: Build, pitch: PitchRange) -> AnalysedUtterance:
    features = load_features(utterance, build)
    reading = load_reading(utterance.recording, build)
    f0 = track_pitch(features, pitch)
    return AnalysedUtterance(utterance.id, reading, features, f0, alternatives(reading, build))


def _align(utterance: Utterance, build: Build, aligner: Aligner) -> tuple[Utterance, Arrays]:
    if textgrid := utterance.recording.textgrid:
        try:
            return _cached(utterance, build, aligner, textgrid)
        except InputError as error:
            warning = f"{error} {utterance.id} is aligned without it."
            utterance = replace(utterance, warnings=(*utterance.warnings, warning))
    return _cached(utterance, build, aligner, None)


def _cached(
    utterance: Utterance, build: Build, aligner: Aligner, textgrid: files.Location | None
) -> tuple[Utterance, Arrays]:
    correction = hashlib.sha256(read_input(textgrid)).hexdigest() if textgrid else None
    entry = build.entry("alignments", alignment_key(utterance, aligner, correction))
    if not (arrays := entry.read_arrays()):
        analysed, language = load_analysed(utterance, build, aligner.pitch), build.language
        alignment = (
            methods.from_textgrid(analysed, textgrid, language)
            if textgrid
            else methods.align(analysed, language.phones, aligner.model, aligner.method)
        )
        entry.write_arrays(arrays := alignment.to_arrays())
    fit = Alignment.measures_in(arrays)
    return replace(utterance, alignment=entry.key, fit=fit, corrected=bool(textgrid)), arrays
