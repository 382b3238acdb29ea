"""Telling a voice's folder from one that holds something else."""

import hashlib
import os
import re

from jogak.storage import cache, files, locks
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.voice.archive import refuse_export
from jogak.storage.voice.layout import EDITED_FILES, MANIFEST_PATH, PROBES, STORED_PATH
from jogak.storage.voice.snapshots import manifest_location, read_pointer

PARTIAL_PATH = re.compile(rf"(.*/)?\.[0-9a-f]{{32}}{re.escape(files.PARTIAL_SUFFIX)}")

_USER_FILES = {*EDITED_FILES, PROBES}
_CLUTTER = {".DS_Store", "Thumbs.db", "desktop.ini", ".gitkeep", ".gitignore", "lost+found"}
_FOLDERS = {"audio", "frames", "tables", "models", "snapshots", cache.FOLDER}
_LOCKS = {name + kind for name in (locks.LOCK_FILE, locks.LEASES) for kind in ("", locks.EDITS)}


def check_writable(voice: Location) -> None:
    """Refuse a place that holds anything but a voice, or what an unfinished build left of one."""
    if not files.exists(voice):
        return
    refuse_export(voice)
    if not files.is_folder(voice):
        raise InputError(f"{voice} is a file. Give a new or empty folder for the voice.")
    if stored_snapshots(voice) or _has_pointer(voice):
        return
    # The top level settles most cases without walking through, say, a home folder.
    top = sorted(os.listdir(voice)) if files.is_local(voice) else []
    foreign = [name for name in top if name not in _FOLDERS and not _belongs(name)]
    if foreign := foreign or [path for path in files.list_files(voice) if not _belongs(path)]:
        raise InputError(
            f"{voice} is not a voice, and is not empty (it has {foreign[0]}). "
            "Give a new or empty folder for the voice."
        )


def stored_snapshots(voice: Location) -> list[str]:
    """The ids of those in the folder, whatever the pointer says."""
    names = files.list_files(files.join(voice, "snapshots"))
    return [m[1] for name in names if (m := MANIFEST_PATH.fullmatch(f"snapshots/{name}"))]


def has_sound_manifest(voice: Location, snapshot_id: str) -> bool:
    """A snapshot is named after its manifest, so even damage that leaves good JSON shows."""
    try:
        data = files.read_bytes(manifest_location(voice, snapshot_id))
    except FileNotFoundError:
        return False
    return hashlib.sha256(data).hexdigest().startswith(snapshot_id)


def _belongs(path: str) -> bool:
    top, _, rest = path.partition("/")
    return bool(
        path in _USER_FILES
        or path.rpartition("/")[2] in _CLUTTER
        or top in _LOCKS
        or (top == cache.FOLDER and cache.ENTRY_PATH.fullmatch(rest))
        or STORED_PATH.fullmatch(path)
        or PARTIAL_PATH.fullmatch(path)
    )


def _has_pointer(voice: Location) -> bool:
    try:
        return read_pointer(voice) is not None
    except InputError:
        return False
