"""Loading and speaking with a voice, against the same with ten times the units.

    python benchmarks/speed_scale.py voices/lmy prose.tsv

The larger voice holds ten copies of each recording, in shards of their own. Each copy's features
are shaken a little, so that selection ranges over all of them as it would over new recordings.
"""

import argparse
import tempfile
import time
import warnings
from dataclasses import replace

import numpy as np
import pyarrow as pa
from speed import time_sentences

from jogak import Voice
from jogak.storage import files, snapshots
from jogak.storage.arrays import from_column, to_column
from jogak.storage.batch_file import read_batch
from jogak.tasks.indexing.index import build_index

COPIES = 10


def changed(table: pa.Table, **columns: object) -> pa.Table:
    for name, values in columns.items():
        table = table.set_column(table.column_names.index(name), name, [values])
    return table


def enlarge(voice: str, target: str) -> None:
    snapshot = snapshots.open_snapshot(files.locate(voice))
    manifest, random = snapshot.manifest, np.random.default_rng(0)
    shards, utterances, units = [], [], []
    for copy in range(COPIES):
        paths = {}
        for shard in manifest.shards:
            table = snapshot.read(shard.path).replace_schema_metadata({"copy": str(copy)})
            shards.append(snapshots.store(target, shard.path.partition("/")[0], table))
            paths[shard.path] = shards[-1].path
        rows, own = snapshot.table("utterances"), snapshot.table("units")
        moved = {
            c: [paths[p] for p in rows[c].to_pylist()] for c in ("audio_shard", "frames_shard")
        }
        utterances.append(changed(rows, **moved))
        cepstra = from_column(own["cepstra"])
        shaken = cepstra + 0.3 * random.standard_normal(cepstra.shape, np.float32)
        numbers = from_column(own["utterance"]) + copy * len(rows)
        units.append(changed(own, cepstra=to_column(shaken), utterance=to_column(numbers)))
    merged = pa.concat_tables(units).combine_chunks()
    tables = {
        "phones": snapshot.table("phones"),
        "utterances": pa.concat_tables(utterances),
        "units": merged,
        "index": build_index(merged),
    }
    for model in manifest.models.values():
        files.write_bytes(
            files.join(target, model.path), files.read_bytes(snapshot.locate(model.path))
        )
    stored = {name: snapshots.store(target, f"tables/{name}", t) for name, t in tables.items()}
    larger = replace(manifest, tables=stored, shards=tuple(shards))
    snapshots.publish(target, snapshots.write_manifest(target, larger))


def loading_seconds(voice: str) -> float:
    started = time.perf_counter()
    Voice.load(voice)
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("voice")
    parser.add_argument("texts", help="lines of ID<TAB>TEXT")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    texts = [text for _, text in read_batch(arguments.texts)][:400]
    with tempfile.TemporaryDirectory() as larger:
        enlarge(arguments.voice, larger)
        voices = arguments.voice, larger
        loads = np.min([[loading_seconds(voice) for voice in voices] for _ in range(10)], axis=0)
        loaded = [Voice.load(voice) for voice in voices]
        times = [[np.mean(time_sentences(v, texts)[1]) for v in loaded] for _ in range(3)]
    for name, (small, large) in {"A sentence": np.median(times, axis=0), "Loading": loads}.items():
        print(f"{name}: {1000 * small:.1f} ms, {1000 * large:.1f} ms, ratio {large / small:.2f}")


if __name__ == "__main__":
    main()
