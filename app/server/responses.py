"""Sending speech as it is made."""

import asyncio
import base64
import json
import time
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing, suppress

from fastapi import Response
from starlette.types import Message, Receive, Scope, Send

from jogak.server.encoding import CODECS, encode
from jogak.server.messages import SpeechRequest
from jogak.server.service import Service
from jogak.server.speaking import Utterance
from jogak.server.voices import ServedVoice

_WARNING_BYTES = 3_000  # proxies refuse long headers


class SpeechResponse(Response):
    """Does its work while it is sent, so that it holds its place no longer than that."""

    def __init__(self, service: Service, voice: ServedVoice, request: SpeechRequest) -> None:
        super().__init__()
        self._service, self._engine, self._request = service, voice.engine, request
        self._arrived = time.monotonic()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with self._service.guard.place():
            gone = asyncio.ensure_future(_disconnection(receive))
            try:
                with suppress(TimeoutError):  # returning unfinished drops the connection
                    await self._stream(send, gone)
            finally:
                gone.cancel()

    async def _stream(self, send: Send, gone: asyncio.Future[None]) -> None:
        turns, patience = self._service.turns, self._service.settings.listener_patience
        utterance, start, chunks, chunk = await turns.run(self._arrived, self._begin)
        with closing(chunks):
            while chunk is not None and not gone.done():
                due = self._arrived + utterance.seconds  # when the listener runs out of audio
                if chunk:
                    async with asyncio.timeout(max(due - time.monotonic(), 0) + patience):
                        if start:
                            await send(start)
                            start = {}
                        await send({"type": "http.response.body", "body": chunk, "more_body": True})
                chunk = await turns.run(due, lambda: next(chunks, None))
        if not gone.done():
            await send({"type": "http.response.body"})

    def _begin(self) -> tuple[Utterance, Message, Generator[bytes, None, None], bytes | None]:
        request, engine = self._request, self._engine
        utterance = Utterance(engine, request.sentences(engine), request.options)
        whole = utterance.is_short
        headers = {
            "content-type": CODECS[request.response_format].media_type,
            "cache-control": "no-store",
            "x-accel-buffering": "no",  # or nginx holds the stream back
            "jogak-snapshot": engine.snapshot.id,
        }
        if warnings := utterance.warnings():
            headers["jogak-warnings"] = warnings_header(warnings)
        chunks = encode(
            utterance.samples(), engine.sample_rate, request.response_format, whole=whole
        )
        if request.stream_format == "sse":
            headers["content-type"], chunks = "text/event-stream", _events(chunks)
        first = b"".join(chunks) if whole else next(chunks)
        if whole:
            headers["content-length"] = str(len(first))
        fields = [(name.encode(), value.encode()) for name, value in headers.items()]
        start = {"type": "http.response.start", "status": 200, "headers": fields}
        return utterance, start, chunks, first


def warnings_header(warnings: Sequence[str]) -> str:
    """A JSON list in ASCII, which ends with a count of those that did not fit."""
    kept: list[str] = []
    for warning in warnings:
        if len(json.dumps([*kept, warning[:200]])) > _WARNING_BYTES:
            kept.append(f"There are {len(warnings) - len(kept)} more warnings.")
            break
        kept.append(warning[:200])
    return json.dumps(kept).replace("\x7f", "\\u007f")


def _events(chunks: Iterable[bytes]) -> Generator[bytes, None, None]:
    for chunk in chunks:
        delta = {"type": "speech.audio.delta", "audio": base64.b64encode(chunk).decode()}
        yield f"data: {json.dumps(delta)}\n\n".encode() if chunk else b""
    usage = {"input_tokens": 0, "output_tokens": 0, "total_tokens": 0}
    yield f"data: {json.dumps({'type': 'speech.audio.done', 'usage': usage})}\n\n".encode()


async def _disconnection(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass
