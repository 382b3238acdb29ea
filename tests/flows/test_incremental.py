import os
import shutil
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
import soundfile
import soxr

from jogak import InputError, Voice
from jogak.flows import build_voice
from jogak.flows.runtime.session import Session
from jogak.storage import files
from jogak.storage.voice.pruning import roll_back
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
    notes = (voice_copy / "cache" / stage for stage in ("ledger", "notes", "stamps", "digests"))
    assert written(before, voice_copy) == sum(written(before, folder) for folder in notes)


def test_added_recordings_share_the_audio_and_the_models(corpus_copy, voice_copy, add_recordings):
    old, before = open_snapshot(str(voice_copy)).manifest, stamps(voice_copy)
    added = add_recordings(2)
    result = build_voice(corpus_copy, voice_copy)
    new = open_snapshot(str(voice_copy)).manifest
    assert (result.analysed, result.change.added, result.published) == (2, added, True)
    assert (new.models, new.pitch, new.scores) == (old.models, old.pitch, old.scores)
    assert set(old.shards) < set(new.shards)
    for table in ("utterances", "units"):
        assert set(old.files_of(table)) < set(new.files_of(table))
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

    # The voice remembers both, until it is told to forget them.
    again = build_voice(corpus_copy, voice_copy)
    assert (again.snapshot, again.published) == (result.snapshot, False)
    assert again.options == {"break_text": str(marked), "sample_rate": 16_000}
    marked.unlink()
    with pytest.raises(InputError, match=r"last built with --break-text.*--forget break-text"):
        build_voice(corpus_copy, voice_copy)
    assert build_voice(corpus_copy, voice_copy, forget=["break-text"]).options == {
        "sample_rate": 16_000
    }
    assert open_snapshot(str(voice_copy)).manifest.models == old.models
    assert build_voice(corpus_copy, voice_copy, forget=["all"]).options == {}
    assert open_snapshot(str(voice_copy)).manifest == old


def test_a_rebuild_upgrades_format_1_with_its_bans_and_dictionary(corpus_copy, tmp_path):
    voice = shutil.copytree(Path(__file__).parents[1] / "voices/format-1", tmp_path / "old")
    for path in sorted(corpus_copy.iterdir())[16:]:
        path.unlink()
    (voice / "bans.tsv").write_text("demo002\n")
    (voice / "dictionary.tsv").write_text("NVDA\t엔비디아\n", "utf-8")
    text, old = (corpus_copy / "demo002.txt").read_text("utf-8"), open_snapshot(str(voice))
    result = build_voice(corpus_copy, voice)
    manifest = open_snapshot(str(voice)).manifest
    assert (manifest.format_version, manifest.sample_rate, result.utterances) == (2, 8_000, 8)
    for snapshot in (result.snapshot, old.id):
        speaker = Voice.load(voice, snapshot=snapshot)
        assert "demo002" not in {source.recording for source in speaker.say(text).sources}
        assert np.array_equal(speaker.say("NVDA").pcm, speaker.say("엔비디아").pcm)
    assert roll_back(str(voice)) == (result.snapshot, old.id)


def test_flawed_recordings_are_named_and_their_bad_parts_never_spoken(corpus_copy, voice_copy):
    paths = [corpus_copy / f"demo00{number}.wav" for number in (2, 3, 4)]
    (loud, rate), (low, _), (dull, _) = map(soundfile.read, paths)
    soundfile.write(paths[0], (8 * loud).clip(-1, 1), rate)
    soundfile.write(paths[1], soxr.resample(low, rate, 8_000), 8_000)
    soundfile.write(paths[2], soxr.resample(soxr.resample(dull, rate, 8_000), 8_000, rate), rate)
    text = corpus_copy / "demo005.txt"
    text.write_text(text.read_text("utf-8").strip() + " ⌘", "utf-8")
    for _ in range(2):  # from the cache too
        result = build_voice(corpus_copy, voice_copy, aligner="dac")
        said = " ".join(result.warnings)
        assert result.skipped == []
        assert "demo002.wav is clipped" in said
        assert "demo003.wav has a sample rate of only 8000 Hz" in said
        assert "demo004.wav has no treble" in said
        assert "demo005.wav: its text has symbols that cannot be read (⌘)" in said
    texts = " ".join(path.with_suffix(".txt").read_text("utf-8") for path in paths)
    for selection in ("lattice", "longest-match"):
        for source in Voice.load(voice_copy).say(texts, selection=selection).sources:
            assert source.recording not in ("demo003", "demo004")
            if source.recording == "demo002":
                used = loud[int(source.recording_start * rate) : int(source.recording_end * rate)]
                assert np.mean(np.abs(8 * used) >= 1) < 0.001


def test_only_news_goes_to_the_workers(
    corpus_copy, voice_copy, add_recordings, monkeypatch, eventually
):
    def rebuild():
        sent.clear()
        return build_voice(corpus_copy, voice_copy)

    def spy(session, task, *arguments):
        if task.name in ("analyse-audio", "read-text", "align", "store-units"):
            sent[task.name] += len(arguments[0])
        return submit(session, task, *arguments)

    sent, submit = Counter(), Session.submit
    monkeypatch.setattr(Session, "submit", spy)
    eventually(lambda: all(files.stamps(str(voice_copy.parent)).values()))  # none is too fresh
    rebuild()
    assert not rebuild().published
    assert not sent
    add_recordings(2)
    rebuild()
    assert sent == {"analyse-audio": 2, "read-text": 2, "align": 2, "store-units": 1}

    # Neither its size nor its time of modification shows this edit.
    path = corpus_copy / "demo004.wav"
    before, (samples, rate) = path.stat(), soundfile.read(path)
    soundfile.write(path, 0.8 * samples, rate)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    eventually(lambda: files.stamp(str(path)))
    assert rebuild().change.edited == ["demo004"]
