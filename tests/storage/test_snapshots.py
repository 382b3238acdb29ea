import json
import shutil
import warnings
from itertools import chain
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest

from jogak import InputError, Voice
from jogak.storage import arrays, files
from jogak.storage.voice import snapshots
from jogak.storage.voice.manifest import FORMAT_VERSION
from jogak.tasks.indexing.database import UnitDatabase

VOICES = Path(__file__).parents[1] / "voices"
TEXT = "사과가 참 좋네요."


@pytest.fixture
def voice(tmp_path):
    return Path(shutil.copytree(VOICES / f"format-{FORMAT_VERSION}", tmp_path / "voice"))


def edit_manifest(voice, change):
    (path,) = voice.glob("snapshots/*/manifest.json")
    manifest = json.loads(path.read_text("utf-8"))
    change(manifest)
    path.write_text(json.dumps(manifest), "utf-8")


def set_values(voice, table, column, change):
    """Change a column in place, in each of the table's files."""
    snapshot, stored = snapshots.open_snapshot(str(voice)), []
    for file in snapshot.manifest.files_of(table):
        part = snapshot.read(file.path)
        values = arrays.from_column(part[column]).copy()
        change(values)
        part = part.set_column(part.column_names.index(column), column, pa.array(values))
        stored.append(vars(snapshots.store(str(voice), f"tables/{table}", part)))
    if table in snapshot.manifest.tables:
        edit_manifest(voice, lambda manifest: manifest["tables"].update({table: stored[0]}))
    else:
        edit_manifest(voice, lambda manifest: manifest["sharded_tables"].update({table: stored}))


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_voice_of_every_released_format_opens_whole_and_speaks(version):
    folder = VOICES / f"format-{version}"
    snapshot = snapshots.open_snapshot(str(folder))
    assert snapshot.manifest.format_version == version
    assert snapshot.verify() == []
    assert set(snapshot.manifest.models) >= {"prosody", "targets", "boundaries"}
    voice = Voice.load(folder)
    for row in snapshot.table("utterances").to_pylist():
        # If a stored model or column changed its meaning, a recording would not be found again.
        sources = voice.say(row["text"]).sources
        own = sum(s.end - s.start for s in sources if s.recording == row["id"])
        assert own > 0.7 * sum(s.end - s.start for s in sources)
    speech = voice.say(TEXT)
    assert 0.8 < speech.seconds < 3
    assert speech.samples.std() > 0.02


def test_a_newer_format_says_to_upgrade(voice):
    edit_manifest(voice, lambda manifest: manifest.update(format_version=99, tables=None))
    with pytest.raises(InputError, match=r"format 99.*upgrade Jogak"):
        Voice.load(voice)


@pytest.mark.parametrize("model", ["prosody", "targets", "boundaries", "aligner", "statistics"])
def test_every_model_is_optional(voice, model):
    edit_manifest(voice, lambda manifest: manifest["models"].pop(model))
    speech = Voice.load(voice).say(TEXT)
    assert [word.text for word in speech.words] == ["사과가", "참", "좋네요"]
    assert speech.samples.std() > 0.02


def test_pyarrow_alone_reads_every_file(voice):
    paths = list(voice.rglob("*.arrow"))
    assert {path.parent.name for path in paths} == {"tables", "models", "audio", "frames"}
    assert all(len(pa.ipc.open_file(path).read_all()) for path in paths)


@pytest.mark.parametrize("pattern", ["tables/units*", "models/targets*", "audio/*", "current.json"])
def test_a_truncated_file_is_named(voice, pattern):
    path = next(voice.glob(pattern))
    path.write_bytes(path.read_bytes()[:20])
    with pytest.raises(InputError, match=f"{path.name} is damaged"):
        Voice.load(voice)


def test_a_manifest_cannot_reach_outside_its_voice(voice):
    edit_manifest(voice, lambda m: m["tables"]["phones"].update(path="tables/../../other.arrow"))
    with pytest.raises(InputError, match="not a path inside the voice"):
        Voice.load(voice)


@pytest.mark.parametrize(
    ("table", "column", "value"),
    [
        ("index", "suffix", 10**6),
        ("index", "first_half_unit", -1),
        ("units", "utterance", 999),
        ("units", "phone", 200),
        ("units", "end", float("nan")),
    ],
)
@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_impossible_values_never_reach_the_compiled_search(version, table, column, value, tmp_path):
    voice = shutil.copytree(VOICES / f"format-{version}", tmp_path / "voice")
    set_values(voice, table, column, lambda values: np.put(values, 5, value))
    with pytest.raises(InputError, match=f"{table}-.* is damaged"):
        Voice.load(voice).say(TEXT)


@pytest.mark.parametrize("seed", range(12))
def test_tables_that_disagree_give_speech_or_an_error(seed, voice):
    chance = np.random.default_rng(seed)
    table, column = [
        ("phone_string", "phone"), ("index", "suffix"), ("index", "second_half_unit"),
        ("index", "first_half_key"), ("units", "utterance"), ("units", "previous_phone"),
    ][seed % 6]  # fmt: skip
    set_values(voice, table, column, lambda values: chance.shuffle(values[1:-1]))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            assert Voice.load(voice).say(TEXT).seconds < 30
        except InputError as error:
            assert "damaged" in str(error)


def test_loading_reads_no_shard_and_no_index(voice):
    manifest = snapshots.open_snapshot(str(voice)).manifest
    assert len(manifest.files_of("units")) > 1
    for file in (*manifest.shards, *chain(*manifest.sharded_tables.values())):
        (voice / file.path).write_bytes(bytes(file.size))
    loaded = Voice.load(voice)
    with pytest.raises(InputError, match="is damaged"):
        loaded.say(TEXT)


def test_sources_and_bans_go_by_the_recording_that_an_utterance_is_a_span_of(voice):
    before = Voice.load(voice).say(TEXT).sources
    set_values(voice, "utterances", "offset", lambda values: values.fill(100))
    set_values(voice, "utterances", "recording", lambda values: values.fill("book"))
    after = Voice.load(voice).say(TEXT).sources
    assert {source.recording for source in after} == {"book"}
    assert [s.recording_start for s in after] == pytest.approx(
        [s.recording_start + 100 for s in before]
    )
    start = after[len(after) // 2].recording_start
    (voice / "bans.tsv").write_text(f"book\t{start - 0.1}\t{start + 0.1}\n")
    assert all(abs(s.recording_start - start) > 0.05 for s in Voice.load(voice).say(TEXT).sources)


def test_a_loaded_voice_outlives_its_files(voice):
    loaded = Voice.load(voice)
    expected = Voice.load(voice).say(TEXT).pcm
    shutil.rmtree(voice)
    assert np.array_equal(loaded.say(TEXT).pcm, expected)


def test_a_missing_voice_says_how_to_build_one(tmp_path):
    with pytest.raises(InputError, match=r"does not exist.*jogak build"):
        Voice.load(tmp_path / "nothing")


def test_named_arrays_survive_a_file(tmp_path):
    stored = {
        "matrix": np.arange(6, dtype=np.float32).reshape(2, 3),
        "scalar": np.array(7),
        "none": np.zeros((0, 4)),
        "names": np.array(["가", "bc"]),
        "flags": np.array([True, False]),
    }
    files.write_bytes(str(tmp_path / "a.arrow"), files.table_bytes(arrays.pack(stored)))
    read = arrays.unpack(files.read_table(str(tmp_path / "a.arrow")))
    for name, values in stored.items():
        np.testing.assert_array_equal(read[name], values, strict=True)


def test_an_unknown_snapshot_or_url_is_not_called_damage(voice):
    with pytest.raises(InputError, match="has no snapshot 0123456789ab"):
        Voice.load(voice, snapshot="0123456789ab")
    with pytest.raises(InputError, match="cannot be opened"):
        Voice.load("unheard-of://voice")


def test_a_bad_offset_in_a_text_column_is_damage(voice):
    file = max(
        snapshots.open_snapshot(str(voice)).manifest.files_of("utterances"), key=lambda f: f.rows
    )
    data, offsets = (voice / file.path).read_bytes(), np.array([32, 64, 96], "<i4").tobytes()
    assert offsets in data
    (voice / file.path).write_bytes(
        data.replace(offsets, np.array([32, 2**30, 96], "<i4").tobytes())
    )
    with pytest.raises(InputError, match=r"utterances-.* is damaged"):
        Voice.load(voice).say(TEXT)


def test_a_manifest_cannot_lend_a_shard_more_rows(voice):
    def inflate(manifest):
        honest = manifest["sharded_tables"]["units"][-1]
        manifest["shards"].append(dict(honest))
        honest["rows"] += 10**6

    edit_manifest(voice, inflate)
    with pytest.raises(InputError, match=r"units-.* is damaged"):
        UnitDatabase(snapshots.open_snapshot(str(voice))).units[1]
