import asyncio
import os
import re
import signal
import socket
from pathlib import Path

import httpx
import psutil
import pytest
from typer.testing import CliRunner
from wyoming.client import AsyncClient
from wyoming.tts import SynthesizeChunk, SynthesizeStart, SynthesizeStop

from jogak.cli import make_app
from jogak.server import listening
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


@pytest.mark.slow
def test_wyoming_is_on_loopback_and_finishes_its_text_when_stopped(spawn):
    voice = Path(__file__).parents[1] / "voices/format-2"
    server = spawn("jogak", "serve", voice, "--port", 0, "--wyoming", 0)
    server.stdout.readline()
    url = re.fullmatch(r"Wyoming at (tcp://127\.0\.0\.1:\d+)\n", server.stdout.readline())[1]

    async def talk():
        async with AsyncClient.from_uri(url), AsyncClient.from_uri(url) as client:  # one is idle
            for message in (SynthesizeStart(), SynthesizeChunk("어서 오세요.\n나무 아래")):
                await client.write_event(message.event())
            kinds = [(await client.read_event()).type]
            server.terminate()
            await asyncio.sleep(1)
            await client.write_event(SynthesizeStop().event())
            while event := await client.read_event():
                kinds.append(event.type)
            return kinds

    assert asyncio.run(talk())[-2:] == ["audio-stop", "synthesize-stopped"]
    assert "Traceback" not in server.communicate()[1]


@pytest.mark.parametrize(
    ("arguments", "hosts"),
    [
        ([], ["127.0.0.1", "127.0.0.1"]),
        (["--host", "0.0.0.0"], ["0.0.0.0", "0.0.0.0"]),
        (["--host", "0.0.0.0", "--api-key", "dummy"], ["0.0.0.0", "127.0.0.1"]),
        (["--api-key", "dummy", "--wyoming-host", "0.0.0.0"], ["127.0.0.1", "0.0.0.0"]),
    ],
)
def test_wyoming_never_gets_round_a_key_unasked(tmp_path, monkeypatch, arguments, hosts):
    asked, bind = [], listening.bind
    monkeypatch.setattr(listening, "bind", lambda *place: asked.append(place[0]) or bind(*place))
    with pytest.raises(InputError, match="has no voice in it"):  # so nothing ever listens
        serve(tmp_path, "--port", 0, "--wyoming", 0, *arguments)
    assert asked == hosts


def test_one_port_for_both_protocols(tmp_path):
    with pytest.raises(InputError, match="Give --wyoming another"):
        serve(tmp_path, "--wyoming", 8000)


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
