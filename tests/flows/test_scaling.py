"""Clusters whose workers come after the run has begun."""

import functools
import os

import pytest
from distributed import LocalCluster

from jogak import InputError, JogakError, JogakWarning
from jogak.flows.runtime import preflight
from jogak.flows.runtime.flow import hosted_flow
from jogak.flows.runtime.progress import listening
from jogak.flows.runtime.session import open_session
from jogak.storage import files
from jogak.tasks.batching import stage_task


@stage_task("leave")
def leave_note(folder):
    files.write_bytes(f"{folder}/note", b"")


@hosted_flow("scaling", "scaling")
def run(folder, scheduler, corpus=__file__, workers=None):
    with open_session(workers, scheduler) as session, session.stage("Working"):
        preflight.check_storage(session.client, read={"corpus": corpus}, write={"voice": folder})
        session.run(leave_note, folder)


@pytest.fixture
def cluster(services):
    where = {"protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, processes=False, threads_per_worker=1, **where) as cluster:
        yield cluster


def test_a_cluster_that_scales_from_zero(cluster, tmp_path):
    cluster.adapt(minimum=0, maximum=1, interval="100ms")
    run(str(tmp_path), cluster.scheduler_address)
    assert files.list_files(str(tmp_path)) == ["note"]


def test_a_late_worker_is_checked_before_it_works(cluster, tmp_path):
    cluster.adapt(minimum=0, maximum=1, interval="100ms")
    with pytest.raises(InputError, match=r"worker tcp://.* cannot read the corpus: /unmounted"):
        run(str(tmp_path), cluster.scheduler_address, "/unmounted/a.wav")
    assert files.list_files(str(tmp_path)) == []


def test_a_late_worker_without_the_package(cluster, tmp_path, spawn):
    (tmp_path / "jogak.py").write_text("raise ModuleNotFoundError('jogak')")

    @functools.cache
    def start_worker():
        where = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        spawn("dask", "worker", cluster.scheduler_address, *where, env=environment, cwd=tmp_path)

    with (
        listening(lambda *_: start_worker()),
        pytest.raises(InputError, match=r"worker .* cannot import Jogak"),
    ):
        run(str(tmp_path), cluster.scheduler_address)


def test_workers_that_never_come(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr("jogak.flows.runtime.session._NOTICE_SECONDS", 1)
    monkeypatch.setattr("jogak.flows.runtime.session._WORKERLESS_SECONDS", 1)
    with (
        pytest.warns(JogakWarning, match=f"dask worker {cluster.scheduler_address}"),
        pytest.raises(JogakError, match="has had no workers"),
    ):
        run(str(tmp_path), cluster.scheduler_address)
