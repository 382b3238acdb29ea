import os
import signal
import socket
import urllib.request
from urllib.parse import urlsplit

import pytest
from prefect import get_client

from jogak import InputError
from jogak.flows import scheduling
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
