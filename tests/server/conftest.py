import contextlib
import shutil
import threading
from dataclasses import replace

import httpx
import pytest

from jogak.server import listening
from jogak.server.application import create_app
from jogak.server.settings import Settings
from jogak.server.voices import Voices
from jogak.storage.voice import snapshots


@contextlib.contextmanager
def _serving(*folders, wyoming=None, **settings):
    app = create_app(Voices([str(folder) for folder in folders]), Settings(**settings), wyoming)
    server = listening.make_server(app)
    with listening.bind("127.0.0.1", 0) as listener:
        listener.listen()
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            url = listening.url_of(listener)
            with httpx.Client(base_url=url, timeout=120, trust_env=False) as client:
                yield client
        finally:
            server.should_exit = True
            thread.join()


@pytest.fixture(scope="module")
def client(built_voice):
    """Of a real server on loopback, whose one voice is `voice`."""
    with _serving(built_voice) as client:
        yield client


@pytest.fixture
def serve():
    """Starts a server of the test's own, from folders and settings, and gives its client."""
    with contextlib.ExitStack() as stack:
        yield lambda *folders, **settings: stack.enter_context(_serving(*folders, **settings))


@pytest.fixture
def folder(built_voice, tmp_path):
    """A voice that the test may change."""
    ignore = shutil.ignore_patterns("cache")
    return shutil.copytree(built_voice, tmp_path / "voice", ignore=ignore)


@pytest.fixture
def publish(folder):
    """Publishes the voice again with changes to its manifest, and gives the snapshot's id."""

    def publish(**changes):
        manifest = replace(snapshots.open_snapshot(str(folder)).manifest, **changes)
        snapshot = snapshots.write_manifest(str(folder), manifest)
        snapshots.publish(str(folder), snapshot)
        return snapshot

    return publish
