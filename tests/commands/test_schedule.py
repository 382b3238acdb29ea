import contextlib
import os
import signal
import socket
import urllib.request
from urllib.parse import urlsplit

import psutil
import pytest
from prefect import get_client
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.actions import DeploymentUpdate

from jogak import InputError
from jogak.flows import scheduling
from jogak.flows.runtime.server import free_port
from jogak.storage.voice.snapshots import open_snapshot


def test_a_scheduled_run_fires_and_publishes(
    services, corpus_copy, voice_copy, add_recordings, first_build, spawn, eventually
):
    add_recordings(1)
    address = services.api_url.removesuffix("/api")
    command = ("schedule", corpus_copy, voice_copy, "--cron", "* * * * *", "--keep", 1)
    # With no PREFECT_API_URL, it has to find the server by its port.
    where = ("--port", urlsplit(address).port, "--scheduler", services.scheduler)
    service = spawn("jogak", *command, *where, start_new_session=True)
    assert address in service.stdout.readline()
    with urllib.request.urlopen(f"{address}/ui-settings") as page:
        assert b"api_url" in page.read()

    with get_client(sync_client=True) as client:
        rebuild = client.read_deployment_by_name("build-voice/voice")
        assert client.read_deployment_by_name("synthesize/voice").parameters["voice"] == str(
            voice_copy
        )
        runs = {"deployments": {"id": {"any_": [str(rebuild.id)]}}}

        def final_states():
            found = client.request("POST", "/flow_runs/filter", json=runs).json()
            return {run["state_type"] for run in found} & {"COMPLETED", "FAILED", "CRASHED"}

        assert eventually(final_states) == {"COMPLETED"}
        snapshot = open_snapshot(str(voice_copy))
        assert len(snapshot.table("utterances")) == 25
        assert [path.name for path in (voice_copy / "snapshots").iterdir()] == [snapshot.id]

        eventually(lambda: not service.children())  # the run's own process has ended
        os.killpg(service.pid, signal.SIGINT)
        assert "Traceback" not in service.communicate(timeout=300)[1]
        assert client.read_deployment(rebuild.id).paused


def test_a_service_killed_in_mid_build_builds_again(
    started_services, corpus_copy, voice_copy, add_recordings, spawn, eventually, tmp_path
):
    add_recordings(1)
    port, environment = free_port(), {**os.environ, "PREFECT_HOME": str(tmp_path / "home")}
    command = ("schedule", corpus_copy, voice_copy, "--scheduler", started_services.scheduler)

    def start():
        service = spawn("jogak", *command, "--port", port, "--cron", "0 0 1 1 *", env=environment)
        assert "Prefect UI" in service.stdout.readline(), service.stderr.read()
        with SyncPrefectClient(f"http://127.0.0.1:{port}/api") as client:
            deployment = client.read_deployment_by_name("build-voice/voice")
            return service, client.create_flow_run_from_deployment(deployment.id).id

    def state(run):
        with SyncPrefectClient(f"http://127.0.0.1:{port}/api") as client:
            return client.read_flow_run(run).state.name

    service, killed = start()
    eventually((voice_copy / ".lock").exists)
    processes = [*service.children(recursive=True), service]
    for end in (psutil.Process.suspend, psutil.Process.kill):  # none may report another's death
        for process in processes:
            with contextlib.suppress(psutil.NoSuchProcess):
                end(process)
    service.wait()

    service, second = start()
    eventually(
        lambda: state(second) not in ("Scheduled", "Late", "Pending", "Submitting", "Running")
    )
    assert (state(second), state(killed)) == ("Completed", "Crashed")
    assert len(open_snapshot(str(voice_copy)).table("utterances")) == 25
    service.terminate()
    assert "Traceback" not in service.communicate(timeout=300)[1]


def test_voices_of_one_name_keep_their_own_deployments(services):
    def register(voice):
        build = {"corpus": "/corpus", "workers": None, "scheduler": None}
        return scheduling.register(voice, scheduling.make_schedule("0 0 1 1 *", "UTC"), build)[1]

    first = register("/a/twin")
    assert first == ["build-voice/twin", "synthesize/twin"]
    with get_client(sync_client=True) as client:
        earlier = client.read_deployment_by_name(first[0]).id
        client.update_deployment(earlier, DeploymentUpdate(concurrency_limit=1))  # as it once was
        second = register("/b/twin")
        assert (register("/a/twin"), register("/b/twin")) == (first, second)
        deployments = [client.read_deployment_by_name(name) for name in first + second]
        assert [d.parameters["voice"] for d in deployments] == ["/a/twin"] * 2 + ["/b/twin"] * 2
        assert deployments[0].global_concurrency_limit is None
        client.delete_deployment(earlier)
        assert register("/b/twin") == second


@pytest.mark.parametrize(
    ("cron", "zone", "message"),
    [("nightly", None, "not a cron schedule"), ("0 3 * * *", "Mars/Olympus", "not a time zone")],
)
def test_a_bad_schedule(cron, zone, message):
    with pytest.raises(InputError, match=message):
        scheduling.make_schedule(cron, zone)


def test_a_port_that_something_else_has():
    with socket.socket() as other:
        other.bind(("127.0.0.1", 0))
        with (
            pytest.raises(InputError, match="--port"),
            scheduling.server_with_ui(other.getsockname()[1]),
        ):
            pass
