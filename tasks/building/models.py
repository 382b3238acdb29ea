"""The models that are trained on a voice's finished tables."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from jogak.storage import files
from jogak.storage.arrays import pack
from jogak.storage.cache import content_key
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.building.readings import BreakText, load_break_text
from jogak.tasks.building.records import Build
from jogak.tasks.indexing import boundary_training, target_training, units
from jogak.tasks.indexing.utterances import labelled_examples
from jogak.tasks.prosody import labels, training

_PROSODY_SYLLABLES = 100_000  # bounds the training's memory
_UNIT_MODELS = {
    "targets": target_training.train_targets,
    "boundaries": boundary_training.train_boundaries,
}


@dataclass(frozen=True)
class Model:
    file: StoredFile | None  # None where the corpus is too small for the model
    scores: dict[str, Any]


def recipes(break_text: BreakText | None) -> dict[str, str]:
    """For each model, a hash of what it depends on besides the corpus. Slowest first."""
    return {
        "targets": content_key(units.VERSION, labels.VERSION, target_training.VERSION),
        "prosody": content_key(labels.VERSION, training.VERSION, break_text and break_text.key),
        "boundaries": content_key(units.VERSION, boundary_training.VERSION),
    }


def train(
    name: str, tables: Mapping[str, StoredFile], break_text: BreakText | None, build: Build
) -> Model:
    """One of the models in `recipes`."""
    inputs = [tables[table].sha256 for table in ("phones", "utterances", "units")]
    entry = build.entry("models", content_key(name, recipes(break_text)[name], inputs))
    if known := entry.read_json():
        file = StoredFile(**known["file"]) if known["file"] else None
        if not file or snapshots.is_intact(build.output, file):
            return Model(file, known["scores"])
    source = tables["utterances" if name == "prosody" else "units"]
    table = files.read_table(files.join(build.output, source.path))
    if name == "prosody":
        syllables = sum(len(chunk.flatten()) for chunk in table["breaks"].chunks)
        sample = table.take(list(range(0, len(table), -(-syllables // _PROSODY_SYLLABLES))))
        texts = load_break_text(break_text, build) if break_text else []
        arrays, scores = training.train(labelled_examples(sample), texts, build.language)
    else:
        arrays, scores = _UNIT_MODELS[name](table, build.language.phones)
    file = snapshots.store(build.output, f"models/{name}", pack(arrays)) if arrays else None
    entry.write_json(asdict(Model(file, scores)))
    return Model(file, scores)
