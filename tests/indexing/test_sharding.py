"""What is made a shard at a time is what would be made from the whole."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest

from jogak.storage.arrays import add_up, from_column
from jogak.storage.voice.snapshots import open_snapshot
from jogak.tasks.features.flaws import Flaw
from jogak.tasks.indexing import index, phone_string, statistics
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.units import sample_units


@pytest.fixture(scope="module")
def snapshot():
    return open_snapshot(str(Path(__file__).parents[1] / "voices/format-2"))


@pytest.fixture(scope="module")
def shards(snapshot):
    return [snapshot.read(file.path) for file in snapshot.manifest.files_of("units")]


@pytest.fixture
def outline(snapshot, shards):
    return index.join_outlines(index.outline(one, snapshot.model("statistics")) for one in shards)


def test_statistics_add_up(snapshot, shards):
    size, whole = len(snapshot.table("phones")), snapshot.table("units").combine_chunks()
    summed = statistics.estimate(add_up(statistics.accumulate(one, size) for one in shards))
    direct = statistics.estimate(statistics.accumulate(whole, size))
    found, wanted = (statistics.measure_ambiguity(whole, model) for model in (summed, direct))
    assert wanted.max() > 0
    assert found == pytest.approx(wanted, abs=0.011)


def test_the_index_does_not_depend_on_how_it_is_divided(snapshot, outline, monkeypatch):
    monkeypatch.setattr(index, "SHARD_UNITS", 40)
    ranges = index.phone_ranges(np.bincount(outline["phone"], minlength=60))
    assert len(ranges) > 5
    parts = pa.concat_tables(index.index_shard(outline, phones) for phones in ranges)
    assert parts.equals(snapshot.table("index"))


def test_units_are_found_across_shards(snapshot):
    database = UnitDatabase(snapshot)
    numbers = np.random.default_rng(0).permutation(database.size)
    for column in ("phone", "start", "cepstra"):
        wanted = from_column(snapshot.table("units")[column])[numbers]
        assert np.array_equal(database.units.take(column, numbers), wanted)


def test_a_sample_takes_whole_utterances_from_every_shard(snapshot, shards):
    sample = sample_units(shards, 3)
    ends = from_column(sample["end"])[from_column(sample["next_phone"]) == 255]
    assert ends.tolist() == snapshot.table("utterances")["seconds"].to_pylist()[::3]
    assert np.unique(from_column(sample["utterance"])).tolist() == [0, 1, 2]


def test_a_flaw_bars_a_unit_unless_the_voice_has_nothing_better(outline):
    def usable(flawed):
        outline["flaws"] = (flawed * Flaw.MUFFLED).astype(np.uint8)
        return from_column(phone_string.string_table(outline)["usable"])

    phone, numbers = outline["phone"], np.arange(len(outline["phone"]))
    clean, commonest = usable(numbers < 0), np.bincount(phone)[1:].argmax() + 1
    one = np.flatnonzero(phone == commonest)[0]
    assert clean[one].all()
    assert not usable(numbers == one)[one].any()
    assert usable(phone == commonest)[one].all()
    assert np.array_equal(usable(numbers > 20), clean)
