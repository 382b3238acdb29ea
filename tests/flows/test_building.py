import json
import re

import numpy as np
import pytest
import soundfile
from prefect import Flow, get_client
from prefect.client.schemas.filters import ArtifactFilter, FlowRunFilter

from jogak import InputError, Voice
from jogak.flows import build_voice
from jogak.storage.formats import textgrids
from jogak.storage.locks import LockedError, locked
from jogak.storage.voice.manifest import NewerFormatError
from jogak.storage.voice.snapshots import open_snapshot, read_pointer
from jogak.tasks.building.gate import GateError, objections_of_any
from jogak.tasks.building.last_snapshot import survivors

pytestmark = pytest.mark.usefixtures("services")

SCRIPT = """
import sys
from jogak.flows import build_voice
print(build_voice(sys.argv[1], sys.argv[2], workers=1).snapshot)
"""


def snapshot_bytes(voice):
    paths = [
        path for path in voice.rglob("*") if path.suffix == ".arrow" or "snapshots" in path.parts
    ]
    return {path.relative_to(voice): path.read_bytes() for path in paths if path.is_file()}


def test_a_small_corpus_gives_a_voice_and_a_warning(first_build, built_voice):
    assert isinstance(build_voice, Flow)
    assert (first_build.language, first_build.utterances, first_build.analysed) == ("ko", 24, 24)
    assert "coverage" in " ".join(first_build.warnings)
    snapshot = open_snapshot(str(built_voice))
    assert (snapshot.id, snapshot.verify()) == (first_build.snapshot, [])
    assert {"aligner", "prosody", "targets", "boundaries", "statistics"} == set(
        snapshot.manifest.models
    )
    assert Voice.load(built_voice).say("안녕하세요.").seconds > 0.3


def test_a_bare_script_with_one_worker_gives_the_same_bytes(
    corpus_copy, built_voice, first_build, tmp_path, spawn
):
    (tmp_path / "script.py").write_text(SCRIPT)
    script = spawn("python", "script.py", "corpus", "alone", cwd=tmp_path)
    output, log = script.communicate()
    assert output.strip() == first_build.snapshot, log
    assert "Traceback" not in log
    assert snapshot_bytes(tmp_path / "alone") == snapshot_bytes(built_voice)


def test_bad_files_are_named_and_change_nothing(corpus_copy, voice_copy, first_build):
    speech, rate = soundfile.read(corpus_copy / "demo001.wav")
    (corpus_copy / "corrupt.wav").write_bytes(b"RIFF, and then nothing of the kind")
    soundfile.write(corpus_copy / "silent.wav", np.zeros(rate), rate)
    soundfile.write(corpus_copy / "brief.wav", speech[rate // 4 : rate // 2], rate)
    for name in ("untold", "foreign"):
        soundfile.write(corpus_copy / f"{name}.wav", speech, rate)
    for name in ("corrupt", "silent", "brief"):
        (corpus_copy / f"{name}.txt").write_text("내일 아침에 다시 전화해 주시겠어요?", "utf-8")
    (corpus_copy / "foreign.txt").write_text("안녕하세요 привет 반갑습니다.", "utf-8")

    result = build_voice(corpus_copy, voice_copy)
    causes = {
        "brief": "too short",
        "corrupt": "is corrupt",
        "foreign": "привет",
        "silent": "is silent",
        "untold": "no text",
    }
    assert [skip.id for skip in result.skipped] == list(causes)
    for skip in result.skipped:
        assert f"{skip.id}.wav" in skip.reason
        assert causes[skip.id] in skip.reason
    assert (result.snapshot, result.published) == (first_build.snapshot, False)


def test_a_corpus_with_nothing_usable_harms_no_voice(voice_copy, first_build, tmp_path):
    (tmp_path / "bad").mkdir()
    (tmp_path / "bad/a.wav").write_bytes(b"not audio")
    (tmp_path / "bad/a.txt").write_text("안녕하세요.", "utf-8")
    with pytest.raises(InputError, match=r"no usable recording.\s+a.wav is corrupt"):
        build_voice(tmp_path / "bad", voice_copy)
    assert open_snapshot(str(voice_copy)).id == first_build.snapshot


def test_one_recording_is_enough(corpus_copy, tmp_path):
    for path in sorted(corpus_copy.iterdir())[2:]:
        path.unlink()
    assert build_voice(corpus_copy, tmp_path / "tiny").utterances == 1
    assert Voice.load(tmp_path / "tiny").say("안녕.").seconds > 0.1


def test_a_textgrid_beside_a_recording_sets_its_times(corpus_copy, voice_copy):
    from jogak.flows.alignment import align_corpus

    def first_start():
        return open_snapshot(str(voice_copy)).table("units")["start"][1].as_py()

    exported = align_corpus(corpus_copy, corpus_copy.parent / "grids", aligner="dac")
    assert (exported.written, exported.skipped) == (24, [])
    tiers = textgrids.read_textgrid(str(corpus_copy.parent / "grids/demo001.TextGrid")).tiers
    phones = tiers["phones"]
    start = round((phones[0].start + phones[0].end) / 2 + 0.0007, 4)
    phones[0] = phones[0]._replace(start=start)
    seconds = soundfile.info(corpus_copy / "demo001.wav").duration
    textgrids.write_textgrid(str(corpus_copy / "demo001.TextGrid"), {"phones": phones}, seconds)
    (corpus_copy / "demo002.TextGrid").write_text("not a TextGrid")

    result = build_voice(corpus_copy, voice_copy)
    assert first_start() == pytest.approx(start)
    assert result.utterances == 24
    assert any("demo002.TextGrid" in warning for warning in result.warnings)


def test_the_gate_refuses_a_great_loss_unless_forced(corpus_copy, voice_copy, first_build):
    for path in sorted(corpus_copy.glob("*.wav"))[:12]:
        path.write_bytes(b"")
    state = build_voice(corpus_copy, voice_copy, return_state=True)
    assert state.is_failed()
    assert "loses 50% of its recordings (24 to 12" in state.message
    assert "demo001.wav is empty" in state.message
    assert [path.name for path in (voice_copy / "snapshots").iterdir()] == [first_build.snapshot]
    assert read_pointer(str(voice_copy)).current == first_build.snapshot

    forced = build_voice(corpus_copy, voice_copy, force=True)
    assert read_pointer(str(voice_copy)).current == forced.snapshot != first_build.snapshot


def test_the_gate_holds_over_a_damaged_pointer(corpus_copy, voice_copy, first_build):
    for path in sorted(corpus_copy.glob("*.wav"))[:16]:
        path.write_bytes(b"")
    (voice_copy / "current.json").write_bytes(b"{")
    with pytest.raises(GateError, match=rf"\(24 to 8.*against snapshot {first_build.snapshot}"):
        build_voice(corpus_copy, voice_copy)
    assert (voice_copy / "current.json").read_bytes() == b"{"
    # The refused snapshot is still there, and must not let the next attempt through.
    earlier = survivors(str(voice_copy))
    [refused] = (manifest for name, manifest in earlier.items() if name != first_build.snapshot)
    assert objections_of_any(earlier, refused)


def test_the_gate_refuses_a_failed_probe(corpus_copy, voice_copy, add_recordings, first_build):
    add_recordings(1)
    (voice_copy / "probes.txt").write_text("안녕하세요.\n안녕 привет 친구야.\n", "utf-8")
    with pytest.raises(GateError, match=r"probe sentence '안녕 привет 친구야\.' fails") as refusal:
        build_voice(corpus_copy, voice_copy)
    assert "안녕하세요" not in str(refusal.value)
    assert read_pointer(str(voice_copy)).current == first_build.snapshot


def test_a_second_build_is_turned_away(corpus_copy, voice_copy):
    with locked(str(voice_copy)), pytest.raises(LockedError, match="another build"):
        build_voice(corpus_copy, voice_copy)


def test_a_voice_in_a_newer_format_is_not_built_over(corpus_copy, voice_copy):
    (manifest,) = voice_copy.glob("snapshots/*/manifest.json")
    manifest.write_text(json.dumps({"format_version": 99}))
    with pytest.raises(NewerFormatError):
        build_voice(corpus_copy, voice_copy, force=True)


def test_what_the_ui_shows(corpus_copy, voice_copy, add_recordings, eventually):
    add_recordings(1)
    (corpus_copy / "demo005.wav").write_bytes(b"")
    run_id = build_voice(corpus_copy, voice_copy, return_state=True).state_details.flow_run_id
    with get_client(sync_client=True) as client:

        def task_names():
            runs = client.read_task_runs(flow_run_filter=FlowRunFilter(id={"any_": [run_id]}))
            names = [run.name for run in runs if run.state.is_completed()]
            return any("probe" in name for name in names) and names

        assert client.read_flow_run(run_id).name == "build voice"
        assert any(name.startswith("analyse demo001 to ") for name in eventually(task_names))
        found = client.read_artifacts(
            artifact_filter=ArtifactFilter(flow_run_id={"any_": [run_id]})
        )
    shown = {re.sub("-[0-9a-f]{6}$", "", a.key or ""): a.data for a in found}
    assert shown["progress"] == 100
    assert "demo005.wav is empty" in shown["voice-skipped"]
    assert "Aligning" in shown["voice-stage-times"]
    assert "diphones" in shown["voice-coverage"]
    assert "prosody" in shown["voice-model-scores"]
    assert "**Added (1):** `demo025`" in shown["voice-change"]
    assert "**Removed (1):** `demo005`" in shown["voice-change"]
