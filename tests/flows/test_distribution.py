"""A scheduler and workers that were started apart from the build, and storage behind URLs."""

import json
import os
import socket
import subprocess

import pytest
from distributed import Client

from jogak import InputError
from jogak.flows import build_voice
from jogak.flows.runtime.server import free_port

QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def start_cluster(spawn, tmp_path_factory, eventually):
    def start(**worker_environment):
        port, elsewhere = free_port(), tmp_path_factory.mktemp("elsewhere")
        address = f"tcp://127.0.0.1:{port}"
        spawn("dask", "scheduler", "--port", port, *LOOPBACK, cwd=elsewhere, **QUIET)
        worker = ("worker", address, "--nthreads", 1, "--local-directory", elsewhere, *LOOPBACK)
        spawn("dask", *worker, cwd=elsewhere, env=os.environ | worker_environment, **QUIET)
        eventually(lambda: is_listening(port))
        return address

    return start


def test_corpus_cache_and_voice_on_s3(
    s3, start_cluster, services, corpus_copy, first_build, spawn, tmp_path, add_recordings
):
    storage, settings = s3.storage, s3.environment
    scheduler = start_cluster(**settings)

    def jogak(*arguments):
        process = spawn("jogak", *arguments, env=services.environment | settings, cwd=tmp_path)
        output, log = process.communicate()
        assert process.returncode == 0, log
        return output

    def build():
        storage.put(f"{corpus_copy}/", "bucket/corpus/", recursive=True)
        places = ("s3://bucket/corpus", "s3://bucket/voice", "--cache", "s3://bucket/cache")
        return json.loads(jogak("build", *places, "--scheduler", scheduler, "--json"))

    assert build()["snapshot"] == first_build.snapshot
    add_recordings(1)
    assert build()["analysed"] == 1
    assert first_build.snapshot in jogak("rollback", "s3://bucket/voice")
    assert "removed  none" in jogak("prune", "s3://bucket/voice", "--keep", 1)  # a reader's grace
    assert not storage.exists("bucket/voice/.leases")

    # Relative paths must mean the same to a worker that has another working directory.
    (tmp_path / "batch.tsv").write_text("hello\t안녕하세요.\n", "utf-8")
    jogak("synthesize", "s3://bucket/voice", "batch.tsv", "out", "--scheduler", scheduler)
    assert (tmp_path / "out/hello.wav").stat().st_size > 10_000


def test_no_audio_passes_between_the_flow_and_the_workers(
    services, corpus_copy, tmp_path, monkeypatch
):
    import cloudpickle

    from jogak.flows.runtime.session import Pending, Session

    sizes = {}
    submit, result = Session.submit, Pending.result

    def note(name, value):
        sizes[name] = max(sizes.get(name, 0), len(cloudpickle.dumps(value)))
        return value

    monkeypatch.setattr(Session, "submit", lambda s, t, *a: submit(s, t, *note(t.name, a)))
    monkeypatch.setattr(Pending, "result", lambda pending: note(pending.name, result(pending)))
    for path in sorted(corpus_copy.iterdir())[8:]:
        path.unlink()
    build_voice(corpus_copy, tmp_path / "voice", aligner="dac")  # which has no model to send
    assert {"analyse-audio", "align", "store-units"} <= sizes.keys()
    del sizes["sum-statistics"]  # its size depends on the phones alone
    assert max(sizes.values()) < min(path.stat().st_size for path in corpus_copy.glob("*.wav")) / 4


def test_a_worker_without_the_package(start_cluster, services, corpus_copy, voice_copy, tmp_path):
    (tmp_path / "jogak.py").write_text("raise ModuleNotFoundError(\"No module named 'jogak'\")")
    scheduler = start_cluster(PYTHONPATH=str(tmp_path))
    # A global client for another cluster must not take the place of the address.
    with (
        Client(services.scheduler),
        pytest.raises(InputError, match=r"worker .* cannot import Jogak"),
    ):
        build_voice(corpus_copy, voice_copy, scheduler=scheduler)


def test_a_worker_that_cannot_reach_the_storage(services, corpus_copy):
    with pytest.raises(InputError, match=r"worker .* cannot reach the voice: memory://voice"):
        build_voice(corpus_copy, "memory://voice", scheduler=services.scheduler)


def test_no_scheduler_at_the_address(services, corpus_copy, voice_copy, monkeypatch):
    monkeypatch.setattr("jogak.flows.runtime.session._CONNECT_SECONDS", 1)
    with pytest.raises(InputError, match="No Dask scheduler answers"):
        build_voice(corpus_copy, voice_copy, scheduler=f"tcp://127.0.0.1:{free_port()}")
