"""The models that are trained on a voice's finished tables."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any

import pyarrow as pa

from jogak.storage import files
from jogak.storage.arrays import Arrays, from_column, pack
from jogak.storage.cache import Entry, content_key
from jogak.storage.files import Location
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.building.readings import BreakText, load_break_text
from jogak.tasks.building.records import Job
from jogak.tasks.indexing import boundary_training, target_training, units
from jogak.tasks.prosody import labels, training
from jogak.tasks.prosody.marks import Prosody
from jogak.tasks.text.reading import Reading

_PROSODY_SYLLABLES = 100_000  # bounds the training's memory


@dataclass(frozen=True)
class Trained:
    file: StoredFile | None  # None where the corpus is too small for the model
    scores: dict[str, Any]


def recipes(break_text: BreakText | None) -> dict[str, str]:
    """For each model, a hash of what it depends on besides the corpus. Slowest first."""
    return {
        "targets": content_key(units.VERSION, labels.VERSION, target_training.VERSION),
        "prosody": content_key(labels.VERSION, training.VERSION, break_text and break_text.key),
        "boundaries": content_key(units.VERSION, boundary_training.VERSION),
    }


def train_unit_model(
    name: str, tables: Mapping[str, StoredFile], job: Job, voice: Location
) -> Trained:
    """The model `targets` or `boundaries`."""
    train = {
        "targets": target_training.train_targets,
        "boundaries": boundary_training.train_boundaries,
    }[name]

    def fit() -> tuple[Arrays, dict[str, Any]]:
        return train(files.read_table(files.join(voice, tables["units"].path)), job.language.phones)

    return _cached(name, model_entry(name, tables, None, job), voice, fit)


def train_prosody(
    tables: Mapping[str, StoredFile], break_text: BreakText | None, job: Job, voice: Location
) -> Trained:
    def fit() -> tuple[Arrays, dict[str, Any]]:
        utterances = files.read_table(files.join(voice, tables["utterances"].path))
        syllables = sum(len(chunk.flatten()) for chunk in utterances["breaks"].chunks)
        sample = utterances.take(
            list(range(0, len(utterances), -(-syllables // _PROSODY_SYLLABLES)))
        )
        texts = load_break_text(break_text, job) if break_text else []
        return training.train(_examples(sample), texts, job.language)

    return _cached("prosody", model_entry("prosody", tables, break_text, job), voice, fit)


def model_entry(
    name: str, tables: Mapping[str, StoredFile], break_text: BreakText | None, job: Job
) -> Entry:
    inputs = [tables[table].sha256 for table in ("phones", "utterances", "units")]
    return Entry(job.cache, "models", content_key(name, recipes(break_text)[name], inputs))


def _cached(
    name: str, entry: Entry, voice: Location, fit: Callable[[], tuple[Arrays, dict[str, Any]]]
) -> Trained:
    if known := entry.read_json():
        file = StoredFile(**known["file"]) if known["file"] else None
        if not file or snapshots.is_intact(voice, file):
            return Trained(file, known["scores"])
    arrays, scores = fit()
    file = snapshots.store(voice, f"models/{name}", pack(arrays)) if arrays else None
    trained = Trained(file, scores)
    entry.write_json(asdict(trained))
    return trained


def _examples(utterances: pa.Table) -> list[tuple[Reading, Prosody]]:
    columns = {field.name: utterances[field.name] for field in fields(Prosody)}
    return [
        (
            Reading.from_json(reading),
            Prosody(**{name: from_column(column[row].values) for name, column in columns.items()}),
        )
        for row, reading in enumerate(utterances["reading"].to_pylist())
    ]
