import shutil

import pytest
import soundfile

from jogak.flows import build_voice
from jogak.storage.voice.snapshots import open_snapshot, read_pointer

pytestmark = pytest.mark.usefixtures("services")


def stamps(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def written(before, folder):
    """How many files have been written in a folder since `stamps`."""
    return sum(before.get(path) != stamp for path, stamp in stamps(folder).items())


def column(voice, name):
    table = open_snapshot(str(voice)).table("utterances").to_pydict()
    return dict(zip(table["id"], table[name], strict=True))


def test_no_change_writes_nothing(corpus_copy, voice_copy, first_build):
    before = stamps(voice_copy)
    result = build_voice(corpus_copy, voice_copy)
    assert (result.snapshot, result.published) == (first_build.snapshot, False)
    assert (result.analysed, result.trained) == (0, None)
    assert written(before, voice_copy) == written(before, voice_copy / "cache/ledger")


def test_added_recordings_share_the_audio_and_the_models(corpus_copy, voice_copy, add_recordings):
    old, before = open_snapshot(str(voice_copy)).manifest, stamps(voice_copy)
    added = add_recordings(2)
    result = build_voice(corpus_copy, voice_copy)
    new = open_snapshot(str(voice_copy)).manifest
    assert (result.analysed, result.change.added, result.published) == (2, added, True)
    assert (new.models, new.pitch, new.scores) == (old.models, old.pitch, old.scores)
    assert set(old.shards) < set(new.shards)
    assert written(before, voice_copy / "cache/alignments") == 2

    shutil.rmtree(voice_copy / "cache")
    again = build_voice(corpus_copy, voice_copy)
    assert (again.snapshot, again.published) == (result.snapshot, False)


def test_renaming_and_editing_redo_only_what_depends_on_them(corpus_copy, voice_copy):
    for suffix in (".wav", ".txt"):
        (corpus_copy / f"demo001{suffix}").rename(corpus_copy / f"renamed{suffix}")
    text = corpus_copy / "demo002.txt"
    text.write_text(text.read_text("utf-8").replace(".", "!"), "utf-8")
    before = stamps(voice_copy)
    result = build_voice(corpus_copy, voice_copy)
    assert vars(result.change) == {
        "added": ["renamed"],
        "edited": ["demo002"],
        "removed": ["demo001"],
    }
    assert result.analysed == written(before, voice_copy / "audio") == 0
    assert written(before, voice_copy / "cache/alignments") == 1
    assert column(voice_copy, "text")["demo002"].endswith("!")


def test_removed_and_replaced_audio_leaves_the_snapshot(corpus_copy, voice_copy):
    digests = column(voice_copy, "digest")
    for path in corpus_copy.glob("demo003.*"):
        path.unlink()
    samples, rate = soundfile.read(corpus_copy / "demo004.wav")
    soundfile.write(corpus_copy / "demo004.wav", 0.8 * samples, rate)
    result = build_voice(corpus_copy, voice_copy)
    assert (result.analysed, result.change.edited) == (1, ["demo004"])
    snapshot = open_snapshot(str(voice_copy))
    stored = {
        d for f in snapshot.manifest.shards for d in snapshot.read(f.path)["digest"].to_pylist()
    }
    assert stored == set(column(voice_copy, "digest").values())
    assert not stored & {digests["demo003"], digests["demo004"]}


def test_a_dictionary_entry_realigns_the_recordings_with_that_word(corpus_copy, voice_copy):
    (voice_copy / "dictionary.tsv").write_text("거북이\t거부끼\n", "utf-8")
    before = stamps(voice_copy)
    assert build_voice(corpus_copy, voice_copy).published
    assert written(before, voice_copy / "cache/alignments") == 1
    assert "끼" in column(voice_copy, "reading")["demo012"].partition("거북이")[2]


def test_small_changes_add_up_to_a_retraining(corpus_copy, voice_copy, add_recordings):
    old = open_snapshot(str(voice_copy)).manifest
    add_recordings(4)
    assert build_voice(corpus_copy, voice_copy).trained is None
    add_recordings(3)
    result = build_voice(corpus_copy, voice_copy)
    new = open_snapshot(str(voice_copy)).manifest
    assert "the corpus has changed by" in result.trained
    assert result.analysed == 3
    assert new.models["aligner"] != old.models["aligner"]
    assert {file for file in old.shards if file.path.startswith("audio")} < set(new.shards)
    assert len(read_pointer(str(voice_copy)).history) == 3


def test_full_gives_what_a_first_build_would(corpus_copy, voice_copy, add_recordings, tmp_path):
    add_recordings(1)
    incremental = build_voice(corpus_copy, voice_copy)
    full = build_voice(corpus_copy, voice_copy, full=True)
    fresh = build_voice(corpus_copy, tmp_path / "fresh", cache=voice_copy / "cache")
    assert incremental.snapshot != full.snapshot == fresh.snapshot
    assert full.analysed == fresh.analysed == 0
    assert not (tmp_path / "fresh/cache").exists()


def test_settings_redo_their_own_stages(corpus_copy, voice_copy, tmp_path):
    old = open_snapshot(str(voice_copy)).manifest
    marked = tmp_path / "breaks.txt"
    marked.write_text("1\t오늘은#2 날씨가#1 참#1 좋아서#3 산책을#1 합니다#4.\n" * 9, "utf-8")
    result = build_voice(corpus_copy, voice_copy, break_text=marked, sample_rate=16_000)
    new = open_snapshot(str(voice_copy)).manifest
    assert (result.analysed, new.sample_rate) == (0, 16_000)
    assert [name for name in old.models if new.models[name] != old.models[name]] == ["prosody"]
