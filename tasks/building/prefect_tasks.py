"""The Prefect tasks of a build, in the order in which they run."""

from typing import Any

from jogak.storage.arrays import Arrays, Integers
from jogak.storage.corpus.records import Recording
from jogak.storage.files import Location
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.batching import Batch, stage_task
from jogak.tasks.building import (
    aligning,
    audio,
    checking,
    clips,
    cutting,
    exporting,
    indexing,
    last_snapshot,
    listening,
    models,
    probes,
    readings,
)
from jogak.tasks.building.cutting import Part
from jogak.tasks.building.last_snapshot import LastSnapshot
from jogak.tasks.building.listening import Heard
from jogak.tasks.building.readings import BreakText
from jogak.tasks.building.records import Aligner, Build, Skipped, Utterance
from jogak.tasks.building.sharding import Shard, store_shard
from jogak.tasks.cutting.pieces import Piece


@stage_task("listen to {batch}")
def listen(batch: Batch[tuple[str, Location]], build: Build) -> list[Heard | Skipped]:
    return [listening.hear(name, location, build) for name, location in batch]


@stage_task("transcribe {batch}")
def transcribe(batch: Batch[Part], build: Build) -> list[str]:
    return [cutting.transcribe(part, build) for part in batch]


@stage_task("read the text of {batch}")
def read_scripts(batch: Batch[str], build: Build) -> list[str]:
    return [cutting.store_script(text, build) for text in batch]


@stage_task("learn the reader from {batch}")
def learn_reader(batch: Batch[Part], build: Build) -> Arrays | None:
    return cutting.learn_reader(batch.items, build)


@stage_task("cut {batch}")
def cut_sections(batch: Batch[Part], build: Build, model: Arrays | None) -> Batch[list[Piece]]:
    return Batch([cutting.cut(part, build, model) for part in batch], batch.label)


@stage_task("copy the utterances of {batch}")
def store_clips(batch: Batch[list[Recording]], build: Build) -> None:
    for utterances in batch:
        clips.store(utterances, build)


@stage_task("write the utterances of {batch}")
def write_clips(batch: Batch[list[Recording]], build: Build) -> None:
    for utterances in batch:
        clips.export(utterances, build)


@stage_task("check the last snapshot")
def read_last_snapshot(last: LastSnapshot, build: Build) -> LastSnapshot:
    return last_snapshot.read_contents(last, build)


@stage_task("read the break text")
def read_break_text(location: Location, build: Build) -> BreakText:
    return readings.check_break_text(location, build)


@stage_task("read the text of {batch}")
def read_text(batch: Batch[Recording], build: Build) -> list[tuple[str, list[str]] | Skipped]:
    return readings.read_texts(batch, build)


@stage_task("analyse {batch}")
def analyse_audio(batch: Batch[Recording], build: Build) -> list[Utterance | Skipped]:
    return audio.analyse(batch, build)


@stage_task("measure the pitch of {batch}")
def count_pitch(batch: Batch[Utterance], build: Build) -> Integers:
    return audio.count_pitch(batch, build)


@stage_task("train the aligner, round {number}, {batch}")
def train_aligner(batch: Batch[Utterance], build: Build, aligner: Aligner, number: int) -> Arrays:
    """`number` only names the run."""
    return aligning.accumulate(batch, build, aligner)


@stage_task("align {batch}")
def align(batch: Batch[Utterance], build: Build, aligner: Aligner) -> list[Utterance | Skipped]:
    return aligning.align(batch, build, aligner)


@stage_task("write the TextGrids of {batch}")
def write_textgrids(batch: Batch[Utterance], build: Build, aligner: Aligner, plot: bool) -> None:
    exporting.export(batch, build, aligner, plot=plot)


@stage_task("label and store {batch}")
def store_units(
    batch: Batch[list[Utterance]], build: Build, aligner: Aligner, rate: int
) -> list[Shard | Skipped]:
    return [result for group in batch for result in store_shard(group, build, aligner, rate)]


@stage_task("sum the statistics of {batch}")
def sum_statistics(batch: Batch[StoredFile], build: Build) -> Arrays:
    return indexing.accumulate(batch, build)


@stage_task("outline {batch}")
def outline_units(batch: Batch[StoredFile], model: StoredFile, build: Build) -> None:
    for shard in batch:
        indexing.load_outline(shard, model, build)


@stage_task("string together {batch}")
def string_phones(
    batch: Batch[StoredFile], model: StoredFile, build: Build
) -> tuple[dict[str, StoredFile], dict[str, Any], list[range]]:
    return indexing.store_string(batch, model, build)


@stage_task("index phones {phones.start} to {phones.stop}")
def build_index(
    phones: range, batch: Batch[StoredFile], model: StoredFile, build: Build
) -> StoredFile:
    return indexing.store_index(phones, batch, model, build)


@stage_task("train the {name} model")
def train_model(
    name: str, batch: Batch[Shard], break_text: BreakText | None, build: Build
) -> models.Model:
    return models.train(name, batch.items, break_text, build)


@stage_task("read back {batch}")
def read_back(batch: Batch[StoredFile], build: Build) -> dict[str, str | None]:
    return checking.read_back(batch, build)


@stage_task("speak probe sentences with {snapshot}")
def probe_voice(voice: Location, snapshot: str) -> list[str]:
    return probes.probe(voice, snapshot)
