import os
import re
import signal
import socket

import httpx
import psutil
import pytest
from typer.testing import CliRunner

from jogak.cli import make_app
from jogak.storage.errors import InputError


def test_it_serves_on_loopback_and_finishes_its_requests_when_stopped(spawn, built_voice):
    server = spawn(
        "jogak", "serve", built_voice, "--port", 0, "--max-characters", 1_000,
        env={**os.environ, "JOGAK_API_KEY": "dummy"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )  # fmt: skip
    found = re.fullmatch(r"Serving voice at (http://127\.0\.0\.1:\d+)\n", server.stdout.readline())
    assert found
    listening = [c for c in server.net_connections() if c.status == psutil.CONN_LISTEN]
    assert [connection.laddr.ip for connection in listening] == ["127.0.0.1"]

    url, key = f"{found[1]}/v1/audio/speech", {"Authorization": "Bearer dummy"}
    with httpx.Client(timeout=120, trust_env=False) as client:
        assert client.post(url, json={"input": "네"}).status_code == 401
        assert client.post(url, json={"input": "네" * 1_001}, headers=key).status_code == 400
        request = {"input": "어서 오세요. " * 100, "response_format": "pcm"}
        with client.stream("POST", url, json=request, headers=key) as answer:
            server.send_signal(signal.SIGINT)
            assert len(answer.read()) > 100 * 24_000
    log = server.communicate()[1]
    assert server.returncode == 0
    assert '"POST /v1/audio/speech HTTP/1.1" 200' in log
    assert "Traceback" not in log and "dummy" not in log


def serve(*arguments):
    CliRunner().invoke(make_app(), ["serve", *map(str, arguments)], catch_exceptions=False)


def test_a_port_that_is_taken(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        with pytest.raises(InputError, match=f"port {port}: .* another --port"):
            serve(tmp_path, "--port", port)


def test_a_folder_with_no_voice(tmp_path):
    with pytest.raises(InputError, match="has no voice in it"):
        serve(tmp_path, "--port", 0)


@pytest.mark.parametrize("key", ["", "two words", "열쇠"])
def test_a_key_that_no_client_could_send(tmp_path, key):
    with pytest.raises(InputError, match="API key"):
        serve(tmp_path, "--api-key", key)
