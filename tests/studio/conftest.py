import json
import threading
import uuid
from functools import cache

import httpx
import numpy as np
import pytest

from jogak.demo.corpus import load_source
from jogak.server import listening
from jogak.studio.application import create_app
from jogak.studio.building import Builder
from jogak.studio.session import Session
from jogak.studio.trimming import Capture


@cache
def _spoken(text):
    samples, rate = load_source("en").speak(text)
    loud = np.flatnonzero(np.abs(samples) > 0.01)
    return 0.07 * samples[loud[0] : loud[-1]] / samples.std(), rate


@pytest.fixture(scope="session")
def capture():
    """Makes a capture of a generated speaker, who starts `before` seconds into a quiet room."""
    pytest.importorskip("espeakng_loader")

    def make(text, *, before=1.5, after=1.0, gain=1.0, room=2e-4, **marks):
        speech, rate = _spoken(text)
        samples = np.pad(gain * speech, (round(before * rate), round(after * rate)))
        samples += np.random.default_rng(0).normal(0, room, len(samples))
        return Capture(samples.clip(-1, 1).astype(np.float32), rate, **marks)

    return make


@pytest.fixture
def corpus(tmp_path):
    return tmp_path / "mine"


@pytest.fixture
def session(corpus):
    session = Session(corpus)
    session.open("en")
    return session


class Client(httpx.Client):
    """Asks as the page does."""

    corpus = ""

    def ask(self, route, **fields):
        return self.post(f"/api/{route}", json={"corpus": self.corpus, **fields})

    def send_take(self, text, capture, headers=None, **fields):
        about = {"corpus": self.corpus, "text": text, "token": uuid.uuid4().hex}
        line = json.dumps(about | {"microphone": "USB", "rate": capture.rate} | fields)
        headers = {"Content-Type": "application/octet-stream", **(headers or {})}
        body = f"{line}\n".encode() + capture.samples.tobytes()
        return self.post("/api/takes", content=body, headers=headers)


@pytest.fixture
def client(session, tmp_path):
    """Of a real server on loopback."""
    builder = Builder(str(session.corpus), str(tmp_path / "voice"))
    server = listening.make_server(create_app(session, builder))
    with listening.bind("127.0.0.1", 0) as listener:
        listener.listen()
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            url = listening.url_of(listener)
            with Client(base_url=url, timeout=120, trust_env=False) as client:
                client.corpus = session.saved.id
                yield client
        finally:
            server.should_exit = True
            thread.join()
