"""The models that are trained on a voice's finished tables."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from jogak.storage.arrays import pack
from jogak.storage.cache import content_key
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import StoredFile
from jogak.tasks.building.checking import is_intact, read_table
from jogak.tasks.building.readings import BreakText, load_break_text
from jogak.tasks.building.records import Build
from jogak.tasks.building.sharding import Shard
from jogak.tasks.indexing import boundary_training, statistics, target_training, units
from jogak.tasks.indexing.utterances import labelled_examples
from jogak.tasks.prosody import labels, training

# The most that each learns from, which bounds its time and memory. Slowest first.
SAMPLED_UNITS = {"targets": 150_000, "prosody": 120_000, "boundaries": 100_000}
_UNIT_MODELS = {
    "targets": target_training.train_targets,
    "boundaries": boundary_training.train_boundaries,
}


@dataclass(frozen=True)
class Model:
    file: StoredFile | None  # None where the corpus is too small for the model
    scores: dict[str, Any]


def recipes(break_text: BreakText | None, build: Build) -> dict[str, str]:
    """For each model, a hash of what it depends on besides the corpus."""
    labelling = labels.VERSION, build.language.reader.version  # which covers its prosody features
    return {
        "targets": content_key(units.VERSION, labelling, target_training.VERSION),
        "prosody": content_key(labelling, training.VERSION, break_text and break_text.key),
        "boundaries": content_key(units.VERSION, boundary_training.VERSION),
        "statistics": content_key(units.VERSION, statistics.VERSION),
    }


def train(name: str, shards: Sequence[Shard], break_text: BreakText | None, build: Build) -> Model:
    """A model that learns from a sample of the utterances, read a shard at a time."""
    inputs = [(shard.utterances.sha256, shard.units.sha256) for shard in shards]
    entry = build.entry("models", content_key(name, recipes(break_text, build)[name], inputs))
    if known := entry.read_json():
        file = StoredFile(**known["file"]) if known["file"] else None
        if not file or is_intact(file, build):
            return Model(file, known["scores"])
    every = -(-sum(shard.units.rows for shard in shards) // SAMPLED_UNITS[name])
    if name == "prosody":
        examples, seen = [], 0
        for shard in shards:
            table = read_table(shard.utterances, build)
            examples += labelled_examples(table.take(np.arange(-seen % every, len(table), every)))
            seen += len(table)
        texts = load_break_text(break_text, build) if break_text else []
        arrays, scores = training.train(examples, texts, build.language)
    else:
        sample = units.sample_units((read_table(shard.units, build) for shard in shards), every)
        arrays, scores = _UNIT_MODELS[name](sample, build.language.phones)
    file = snapshots.store(build.output, f"models/{name}", pack(arrays)) if arrays else None
    entry.write_json(asdict(Model(file, scores)))
    return Model(file, scores)
