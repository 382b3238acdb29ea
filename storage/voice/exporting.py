"""Writing a voice as one file, to hand over."""

import hashlib
import os
import tempfile
from collections.abc import Iterator
from dataclasses import replace

from jogak.storage import files
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.voice import archive, layout
from jogak.storage.voice.bans import read_bans
from jogak.storage.voice.dictionary import voice_dictionary
from jogak.storage.voice.manifest import damaged
from jogak.storage.voice.snapshots import Snapshot, open_snapshot, read_pointer


def export_voice(voice: Location, target: Location) -> Snapshot:
    """The target appears whole or not at all, and only ever takes the place of another export."""
    target = os.path.realpath(target) if files.is_local(target) else target
    _check_target(target)
    snapshot = open_snapshot(voice)
    read_bans(voice)  # a mistake in either could not be mended by whoever gets the file
    voice_dictionary(voice)
    language = snapshot.manifest.language
    if files.is_local(target):
        with files.replacing(target, durable=True) as file:
            archive.write_archive(file, language, _members(snapshot))
            _check_target(target)
        return snapshot
    with tempfile.TemporaryDirectory() as folder:
        with open(path := os.path.join(folder, "export"), "wb") as local:
            archive.write_archive(local, language, _members(snapshot))
        files.write_bytes(target, files.read_bytes(path))
    return snapshot


def _check_target(target: Location) -> None:
    if not files.is_local(target) and not target.endswith(archive.SUFFIX):
        raise InputError(f"An export at a URL is known by its name. End it in {archive.SUFFIX}.")
    if not files.exists(target):
        return
    if archive.identity(target) is None:
        raise InputError(f"{target} is a folder or a device. Give a file, such as slt.jogak.")
    if files.size(target) and not archive.is_export(target):
        raise InputError(
            f"{target} exists and is not an exported voice, so it is left as it is. "
            "Choose another name, or delete it first."
        )


def _members(snapshot: Snapshot) -> Iterator[tuple[str, bytes | memoryview]]:
    voice, pointer = snapshot.voice, read_pointer(snapshot.voice)
    assert pointer
    history = tuple(entry for entry in pointer.history if entry.snapshot == snapshot.id)
    yield layout.POINTER, replace(pointer, current=snapshot.id, history=history).to_json()
    for name in layout.EDITED_FILES:
        yield name, archive.read_edited(voice, name)
    manifest = archive.read_member(voice, path := layout.manifest_path(snapshot.id))
    if not hashlib.sha256(manifest).hexdigest().startswith(snapshot.id):
        raise damaged(snapshot.locate(path), "its checksum is wrong")
    yield path, manifest
    for file in {file.path: file for file in snapshot.manifest.files}.values():
        data = memoryview(snapshot.buffer(file))
        if hashlib.sha256(data).hexdigest() != file.sha256:
            raise damaged(snapshot.locate(file.path), "its checksum is wrong")
        yield file.path, data
