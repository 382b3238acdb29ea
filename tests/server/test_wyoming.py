"""The Wyoming port, through the protocol's own client, in the order that Home Assistant talks."""

import asyncio
import json
import socket
import threading
from pathlib import Path

import pytest
from wyoming.client import AsyncTcpClient
from wyoming.event import Event, read_event
from wyoming.info import Describe, Info
from wyoming.ping import Ping
from wyoming.tts import (
    Synthesize,
    SynthesizeChunk,
    SynthesizeStart,
    SynthesizeStop,
    SynthesizeVoice,
)

from jogak import Voice
from jogak.server import listening

VOICE = Path(__file__).parents[1] / "voices/format-2"
TEXT = "나무 아래에 **누나가** 있어요. 🙂\n\n---\n어서 오세요."

pytestmark = pytest.mark.filterwarnings("ignore::jogak.storage.errors.JogakWarning")


@pytest.fixture
def start(serve):
    """Gives a server's Wyoming port, with its HTTP client as `start.http`."""

    def start(*folders, **settings):
        listener = listening.bind("127.0.0.1", 0)
        listener.listen()
        port = listener.getsockname()[1]
        start.http = serve(*(folders or [VOICE]), wyoming=listener, **settings)
        return port

    return start


async def send(client, *messages):
    for message in messages:
        await client.write_event(message if isinstance(message, Event) else message.event())


async def until(client, last):
    events = []
    async with asyncio.timeout(120):
        while event := await client.read_event():
            events.append(event)
            if event.type == last:
                break
    return events


def talk(port, *messages, last=None):
    """The events up to `last`, or until the server hangs up."""

    async def run():
        async with AsyncTcpClient("127.0.0.1", port) as client:
            await send(client, *messages)
            return await until(client, last)

    return asyncio.run(run())


def audio(events):
    return b"".join(event.payload or b"" for event in events)


def spoken(text, voice=VOICE):
    return Voice.load(voice).say(text).pcm.tobytes()


def test_it_describes_its_voices(start):
    pong, info = talk(start(), Event("unheard-of"), Ping("hello"), Describe(), last="info")
    [program] = Info.from_event(info).tts
    assert program.installed and program.supports_synthesize_streaming
    assert [(v.name, v.languages, v.installed) for v in program.voices] == [
        ("format-2", ["ko"], True)
    ]
    assert pong.data["text"] == "hello"


def test_whole_texts_one_after_another(start):
    events = talk(start(), Synthesize(TEXT), Synthesize("네."), Describe(), last="info")
    kinds = [event.type for event in events if event.type != "audio-chunk"]
    assert kinds == ["audio-start", "audio-stop"] * 2 + ["info"]
    assert {(e.data["rate"], e.data["width"], e.data["channels"]) for e in events[:2]} == {
        (8_000, 2, 1)
    }
    assert audio(events) == spoken(TEXT) + spoken("네.")


def test_a_streamed_text_is_spoken_once_and_before_it_ends(start):
    async def run(port):
        async with AsyncTcpClient("127.0.0.1", port) as client:
            await send(client, SynthesizeStart(), *map(SynthesizeChunk, TEXT[:-3]))
            early = await until(client, "audio-chunk")
            await send(client, SynthesizeChunk(TEXT[-3:]), Synthesize(TEXT), SynthesizeStop())
            return early + await until(client, "synthesize-stopped")

    events = asyncio.run(run(start()))
    kinds = [event.type for event in events if event.type != "audio-chunk"]
    assert kinds == ["audio-start", "audio-stop", "synthesize-stopped"]
    assert audio(events) == spoken(TEXT)


def test_a_voice_by_name_by_language_or_the_first(start):
    other = VOICE.with_name("format-1")
    port = start(VOICE, other)
    for choice, voice in (
        (SynthesizeVoice("format-1"), other),
        (SynthesizeVoice(language="ko_KR"), VOICE),
        (None, VOICE),
    ):
        assert audio(talk(port, Synthesize("네.", choice), last="audio-stop")) == spoken(
            "네.", voice
        )


def test_no_words_are_silence_and_one_foreign_sentence_is_left_out(start, caplog):
    port = start()
    for messages in ([Synthesize("🙂\n---")], [SynthesizeStart(), SynthesizeStop()]):
        assert audio(talk(port, *messages, last="audio-stop")) == bytes(4_000)
    mixed = talk(port, Synthesize("今天我们很高兴。\n네."), last="audio-stop")
    assert audio(mixed) == spoken("네.") and "is in Mandarin" in caplog.text


def test_a_refusal_is_an_error_and_then_the_end_of_the_connection(start):
    port = start(max_characters=1_000)
    threads = threading.active_count()
    breaks = "<speak>네" + '<break time="10s"/>' * 31 + "</speak>"
    for code, *messages in (
        ("invalid_input", Synthesize("🙂\n今天我们很高兴。")),
        ("invalid_input", Synthesize("<speak>네<audio/></speak>")),
        ("invalid_input", SynthesizeStart(), *map(SynthesizeChunk, breaks), SynthesizeStop()),
        ("input_too_long", Synthesize("네. " * 400)),
        ("input_too_long", SynthesizeStart(), *[SynthesizeChunk(" " * 100)] * 500),
        ("request_too_large", Synthesize("네" * 100_000)),
        ("voice_not_found", Synthesize("네.", SynthesizeVoice("../format-1"))),
        ("voice_not_found", SynthesizeStart(SynthesizeVoice(language="de"))),
        ("invalid_value", Event("synthesize", {"text": 5})),
        ("invalid_value", Event("synthesize", {"text": "네", "voice": "format-2"})),
        ("invalid_value", SynthesizeStart(), Event("synthesize-chunk")),
    ):
        assert [(e.type, e.data["code"]) for e in talk(port, *messages)] == [("error", code)]
    assert threading.active_count() <= threads + 6  # the speakers, the watcher and one reader


def test_bytes_that_are_no_event(start):
    port = start(body_patience=0.3)
    for code, data in (
        ("invalid_json", b"POST / HTTP/1.1\r\n\r\n"),
        ("invalid_json", b"[]\n"),
        ("invalid_json", b"[" * 20_000 + b"\n"),
        ("invalid_json", b'{"type": "synthesize", "data_length": "9"}\n'),
        ("invalid_value", b'{"type": "synthesize", "data": {"text": "\\ud800"}}\n'),
        ("request_too_large", json.dumps({"type": "x", "payload_length": 10**12}).encode() + b"\n"),
        ("request_too_large", b"x" * 100_000),
        ("timeout", b'{"type": "synthesize", "data_length": 9}\n{'),
    ):
        with socket.create_connection(("127.0.0.1", port), 120) as connection:
            connection.sendall(data)
            with connection.makefile("rb") as stream:
                assert read_event(stream).data["code"] == code


def test_it_shares_its_places_with_http_and_frees_them(start, eventually):
    port, request = start(max_requests=1), {"input": "네."}

    async def run():
        async with AsyncTcpClient("127.0.0.1", port) as client:
            await send(client, SynthesizeStart(), Ping())
            await until(client, "pong")
            assert start.http.post("/v1/audio/speech", json=request).status_code == 429
            [error] = await asyncio.to_thread(talk, port, Synthesize("네."))
            assert error.data["code"] == "too_many_requests"

    asyncio.run(run())
    eventually(lambda: start.http.post("/v1/audio/speech", json=request).is_success)


def test_a_silent_client_is_let_go(start):
    port = start(listener_patience=0.3)
    assert talk(port) == []
    assert [event.data["code"] for event in talk(port, SynthesizeStart())] == ["timeout"]
