"""The voices that a server has, each kept up to date with its folder or export."""

import os
import posixpath
import threading
import time
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from jogak.server.errors import Refusal, log
from jogak.storage import files
from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.voice import archive, bans, dictionary, layout, snapshots
from jogak.storage.voice.manifest import StoredFile, damaged
from jogak.tasks.speaking.engine import Engine

# Many clients offer no others.
STOCK_NAMES = (
    "alloy", "ash", "ballad", "cedar", "coral", "echo", "fable", "marin", "nova", "onyx", "sage",
    "shimmer", "verse", "default",
)  # fmt: skip
LOCAL_POLL: Seconds = 0.25
REMOTE_POLL: Seconds = 10.0
RETRY: Seconds = 5.0  # a folder that is being copied mends itself with no new pointer

_WATCHED = (layout.POINTER, bans.FILE_NAME, dictionary.FILE_NAME)
_WARMING_TEXT = "1, 2, 3."  # every language can read it


class ServedVoice:
    """A request takes `engine` once, so it is spoken by one snapshot from start to end."""

    def __init__(self, name: str, location: Location) -> None:
        self.name, self.location = name, location
        self.problem: str | None = None
        self._verified: set[StoredFile] = set()
        self._retry_at = 0.0
        self._loaded = self._tried = self._read_watched()
        self.engine = self._load()

    def refresh(self) -> None:
        """Switch to what the folder now holds, but only once that has proved able to speak."""
        try:
            watched = self._read_watched()
            if watched == self._loaded:
                self.problem = None
                return
            if watched == self._tried and time.monotonic() < self._retry_at:
                return
            self._tried, self._retry_at = watched, time.monotonic() + RETRY
            self.engine = self._load()
        except Exception as error:  # whatever is wrong with the new, the old keeps serving
            if str(error) != self.problem:
                log.warning("%s stays at %s. %s", self.name, self.engine.snapshot.id, error)
            self.problem = str(error)
        else:
            self._loaded, self.problem = watched, None
            log.info("%s was reloaded, at snapshot %s.", self.name, self.engine.snapshot.id)

    def _read_watched(self) -> tuple[bytes, ...]:
        if identity := archive.identity(self.location):
            return (os.fsencode(identity),)
        return tuple(_read_if_there(files.join(self.location, name)) for name in _WATCHED)

    def _load(self) -> Engine:
        # In memory, since copying a new export over a mapped one would end the process.
        _archive = archive.open_archive(self.location, mapped=False)
        engine = Engine.open(self.location)
        stored = set(engine.snapshot.manifest.files)
        for file in stored - self._verified:
            if not snapshots.is_intact(self.location, file):
                raise damaged(engine.snapshot.locate(file.path), "its checksum is wrong")
        engine.speak(_WARMING_TEXT)
        self._verified = stored
        return engine


class Voices:
    """A name is only ever looked up here: it never becomes part of a path."""

    def __init__(self, places: Sequence[str]) -> None:
        locations: dict[str, Location] = {}
        for location in map(files.locate, places):
            name = _normal(location.replace("\\", "/").rpartition("/")[2])
            name = posixpath.splitext(name)[0] if archive.identity(location) else name
            if locations.setdefault(name, location) != location:
                raise InputError(
                    f"{locations[name]} and {location} would both be the voice '{name}'. "
                    "Rename one, or serve a link to it."
                )
        self._voices = {name: ServedVoice(name, place) for name, place in locations.items()}

    def __iter__(self) -> Iterator[ServedVoice]:
        return iter(self._voices.values())

    def find(self, name: str | None) -> ServedVoice:
        if voice := self._voices.get(_normal(name or "")):
            return voice
        if len(self._voices) == 1 and (not name or name.lower() in STOCK_NAMES):
            return next(iter(self))
        cause = f"There is no voice '{name[:80]}'." if name else "The request names no voice."
        message = f"{cause} Choose from: {', '.join(self._voices)}."
        raise Refusal(400, "voice_not_found", message, param="voice")

    @contextmanager
    def watching(self) -> Iterator[None]:
        stop = threading.Event()

        def watch(voice: ServedVoice) -> None:
            while not stop.wait(LOCAL_POLL if files.is_local(voice.location) else REMOTE_POLL):
                voice.refresh()

        threads = [threading.Thread(target=watch, args=(voice,), daemon=True) for voice in self]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            stop.set()
            for thread in threads:
                thread.join(RETRY)


def _normal(name: str) -> str:
    """macOS spells a folder's name in NFD, and nobody types it that way."""
    return unicodedata.normalize("NFC", name.encode(errors="replace").decode())


def _read_if_there(location: Location) -> bytes:
    try:
        return files.read_bytes(location)
    except (FileNotFoundError, NotADirectoryError):
        return b""
