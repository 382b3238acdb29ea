"""Real processes are killed, and real files damaged."""

import os
import random
import signal
import sys
import threading
import time

import psutil
import pytest
from distributed import Client, WorkerPlugin

from jogak import InputError, Voice
from jogak.flows import build_voice
from jogak.flows.runtime.progress import listening
from jogak.storage.voice.snapshots import open_snapshot

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals and limits")

TASKS = {
    "read-text", "analyse-audio", "train-aligner", "align", "store-units", "build-index",
    "train-model", "sum-statistics", "outline-units", "string-phones",
    "probe-voice", "count-pitch", "read-back",
}  # fmt: skip


def speaks(voice):
    return Voice.load(voice).say("안녕하세요.").seconds > 0.3


def read_until(process, words):
    assert any(words in line for line in process.stderr), f"'{words}' never came"


def test_a_worker_killed_in_each_stage(services, corpus_copy, first_build, tmp_path):
    deaths = tmp_path / "deaths"
    deaths.mkdir()

    class DieOnceForEachTask(WorkerPlugin):
        def transition(self, key, start, finish, **_):
            marker = deaths / key.rpartition("-")[0]
            if finish == "executing" and not marker.exists():
                marker.touch()
                threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGKILL)).start()

    with Client(services.scheduler, set_as_default=False) as client:
        client.register_plugin(DieOnceForEachTask(), name="die")
        try:
            result = build_voice(corpus_copy, tmp_path / "voice")
        finally:
            client.wait_for_workers(2)
            client.unregister_worker_plugin("die")
    assert {path.name for path in deaths.iterdir()} == TASKS
    assert (result.snapshot, result.analysed) == (first_build.snapshot, 24)


def test_a_build_killed_at_random_moments_resumes(
    services, corpus_copy, voice_copy, add_recordings, spawn, tmp_path
):
    add_recordings(8)
    moments = random.Random(7)
    for stage in ("Analysing", "Training the aligner", "Storing"):
        command = ("build", corpus_copy, voice_copy, "--scheduler", services.scheduler)
        build = spawn("jogak", *command, env=services.environment)
        read_until(build, stage)
        time.sleep(moments.uniform(0, 0.7))
        build.kill()
        build.wait()
        assert speaks(voice_copy)
    resumed = build_voice(corpus_copy, voice_copy)
    assert (resumed.analysed, resumed.utterances) == (0, 32)
    assert open_snapshot(str(voice_copy)).verify() == []
    assert not (voice_copy / ".lock").exists()


@pytest.mark.parametrize("room", [1_000, 400_000], ids=["in the cache", "in the voice"])
def test_a_full_disk(room, services, corpus_copy, voice_copy, add_recordings, first_build):
    """A limit on file size makes the workers' writes fail part of the way, as a full disk does."""
    add_recordings(4)
    with Client(services.scheduler, set_as_default=False) as client:
        workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]
    usual = workers[0].rlimit(psutil.RLIMIT_FSIZE)
    try:
        for worker in workers:
            worker.rlimit(psutil.RLIMIT_FSIZE, (room, usual[1]))
        with pytest.raises(OSError, match=str(voice_copy)) as failure:
            build_voice(corpus_copy, voice_copy)
    finally:
        for worker in workers:
            worker.rlimit(psutil.RLIMIT_FSIZE, usual)
    assert ("/cache/" in failure.value.filename) == (room == 1_000)
    assert open_snapshot(str(voice_copy)).id == first_build.snapshot
    assert speaks(voice_copy)
    assert build_voice(corpus_copy, voice_copy).utterances == 28


def test_damage_in_every_stage_of_the_cache(services, corpus_copy, voice_copy, first_build):
    chance = random.Random(3)
    for stage in sorted((voice_copy / "cache").iterdir()):
        entries = sorted(path for path in stage.rglob("*") if path.is_file())
        for path in chance.sample(entries, (len(entries) + 1) // 2):
            data = bytearray(path.read_bytes())
            data[chance.randrange(len(data))] ^= 0x10
            path.write_bytes(data[: chance.choice([len(data), len(data) // 2])])
    result = build_voice(corpus_copy, voice_copy, full=True)
    assert (result.snapshot, result.skipped) == (first_build.snapshot, [])


@pytest.mark.parametrize(
    "pattern",
    ["audio/*", "tables/units-*", "tables/index-*", "models/statistics-*",
     "tables/utterances-*", "models/aligner-*", "models/targets-*", "snapshots/*/manifest.json",
     "current.json"],
)  # fmt: skip
def test_a_truncated_file_is_named_and_mended(
    pattern, services, corpus_copy, voice_copy, first_build
):
    path = min(voice_copy.glob(pattern))
    os.truncate(path, path.stat().st_size // 2)
    with pytest.raises(InputError, match=f"{path.name} is damaged"):
        speaks(voice_copy)
    assert build_voice(corpus_copy, voice_copy).snapshot == first_build.snapshot
    assert open_snapshot(str(voice_copy)).verify() == []


def test_a_recording_replaced_during_the_build(services, corpus_copy, voice_copy, add_recordings):
    first, second = add_recordings(2)

    def replace_once(stage, _):
        if stage == "Storing units" and (corpus_copy / f"{second}.wav").exists():
            for suffix in (".wav", ".txt"):
                (corpus_copy / f"{second}{suffix}").replace(corpus_copy / f"{first}{suffix}")

    with listening(replace_once):
        result = build_voice(corpus_copy, voice_copy)
    assert (result.change.added, result.skipped) == ([first], [])


def test_a_stage_that_fails_on_one_recording(services, corpus_copy, voice_copy, add_recordings):
    good, bad = add_recordings(2)
    first_word = (corpus_copy / f"{bad}.txt").read_text("utf-8").split()[0]

    def sabotage(word):
        from jogak.tasks.prosody import labels

        def label(alignment, *rest, sound=labels.label):
            if alignment.reading.words[0].text == word:
                raise ZeroDivisionError
            return sound(alignment, *rest)

        labels.label = label if word else labels.label.__kwdefaults__["sound"]

    with Client(services.scheduler, set_as_default=False) as client:
        client.run(sabotage, first_word)
        try:
            result = build_voice(corpus_copy, voice_copy)
        finally:
            client.run(sabotage, None)
    assert result.change.added == [good]
    assert [(skip.id, "ZeroDivisionError" in skip.reason) for skip in result.skipped] == [
        (bad, True)
    ]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL], ids=["Ctrl-C", "killed"])
@pytest.mark.slow
def test_no_process_is_left_behind(ending, corpus_copy, tmp_path, spawn, eventually):
    (scratch := tmp_path / "tmp").mkdir()
    command = ("build", corpus_copy, tmp_path / "voice", "--workers", 1)
    environment = {**os.environ, "TMPDIR": str(scratch)}
    build = spawn("jogak", *command, start_new_session=True, env=environment)
    if ending == signal.SIGINT:
        read_until(build, "Analysing")
    else:
        eventually(lambda: len(build.children()) == 2)
    children = build.children(recursive=True)
    assert len(children) == 2  # the server and the worker
    os.killpg(build.pid, ending)
    log = build.stderr.read()
    build.wait()

    def is_alive(process):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE

    if ending == signal.SIGINT:
        assert (build.returncode, log.strip()) == (130, "")
        assert not any(map(is_alive, children))
    eventually(lambda: not any(map(is_alive, children)))
    assert list(scratch.glob("jogak-*")) == []
