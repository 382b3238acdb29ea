"""An exported voice: a ZIP file whose members are read where they lie. Nothing is ever unpacked."""

import json
import mmap
import os
import struct
import weakref
import zlib
from collections.abc import Iterable
from itertools import chain
from typing import IO

import pyarrow as pa

from jogak.storage import files
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.voice import layout
from jogak.storage.voice.manifest import NewerFormatError, is_stored_path

VERSION = 1
SUFFIX = ".jogak"  # by which one at a URL is told from a folder

_ALIGNMENT = 64  # as Arrow has it
_HEADER = struct.Struct("<4s22xHH")  # a member's signature, and the lengths of its name and padding
_SEAL = b"crc32="  # the archive's comment: these, and the checksum of every byte before it
_DIGITS = 8
_BLOCK = 1 << 22
_TEXT_FILES = {layout.EXPORT_LABEL, layout.POINTER, *layout.EDITED_FILES}

# While anything reads from a file, it is not checked a second time.
_open: "weakref.WeakValueDictionary[str, Archive]" = weakref.WeakValueDictionary()


class Archive:
    def __init__(self, location: Location, data: bytes | mmap.mmap) -> None:
        self.is_mapped = isinstance(data, mmap.mmap)
        self._location, self._buffer = location, pa.py_buffer(data)
        _check_label(location, data[: layout.LABEL_BYTES])
        if data[-_DIGITS:] != b"%08x" % _checksum(data):
            raise _damaged(location, "it is incomplete, or its checksum is wrong")
        self._members = self._list_members()

    def read(self, path: str) -> pa.Buffer:
        if path not in self._members:
            raise FileNotFoundError(files.join(self._location, path))
        return self._buffer.slice(*self._members[path])

    def _list_members(self) -> dict[str, tuple[int, int]]:
        """The offset and size of each. Anyone can mend a checksum, so this trusts nothing."""
        import zipfile

        members: dict[str, tuple[int, int]] = {}
        end = 0
        try:
            for entry in zipfile.ZipFile(pa.BufferReader(self._buffer)).infolist():
                name, header = entry.orig_filename, self._buffer.slice(end, _HEADER.size)
                signature, name_size, padding = _HEADER.unpack(header)
                start = end + _HEADER.size + name_size + padding
                own_name = self._buffer.slice(end + _HEADER.size, name_size).to_pybytes()
                if name in members or not _belongs(name) or own_name != name.encode():
                    raise ValueError(f"{name[:80]!r} does not belong in it")
                is_link = entry.external_attr >> 28 not in (0, 0o10)
                if entry.compress_type or entry.flag_bits or is_link:
                    raise ValueError(f"{name} is not a plain, uncompressed file")
                if (signature, entry.header_offset, start % _ALIGNMENT) != (b"PK\3\4", end, 0):
                    raise ValueError(f"{name} is out of place")
                members[name], end = (start, entry.file_size), start + entry.file_size
                if end > self._buffer.size:
                    raise ValueError(f"{name} runs past the end")
            if missing := _TEXT_FILES - members.keys():
                raise ValueError(f"it has no {min(missing)}")
        except Exception as error:  # zipfile and Arrow have many ways to object
            raise _damaged(self._location, str(error)) from error
        return members


def open_archive(voice: Location, *, mapped: bool = True) -> Archive | None:
    """None for a folder. One that is not `mapped` is in memory, safe from changes to its file."""
    if (key := identity(voice)) is None:
        return None
    archive = _open.get(key)
    if archive is None or (archive.is_mapped and not mapped):
        if mapped and files.is_local(voice) and files.size(voice):
            with open(voice, "rb") as file:
                archive = Archive(voice, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        else:
            archive = Archive(voice, files.read_bytes(voice))
        _open[key] = archive
    return archive


def identity(voice: Location) -> str | None:
    """Changes when the file does. None for a folder, or where there is nothing."""
    if not files.is_local(voice):
        is_file = voice.endswith(SUFFIX) and files.is_file(voice)
        return f"{voice} {files.size(voice)} {files.stamp(voice)}" if is_file else None
    if not os.path.isfile(voice):
        return None
    status = os.stat(voice)
    return f"{voice} {status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def read_member(voice: Location, path: str) -> bytes:
    """A file of a voice, whether that is a folder or an export."""
    if archive := open_archive(voice):
        return bytes(archive.read(path))
    return files.read_bytes(files.join(voice, path))


def read_edited(voice: Location, name: str) -> bytes:
    """The bans or the dictionary, which a folder need not have."""
    is_there = identity(voice) or files.exists(files.join(voice, name))
    return read_member(voice, name) if is_there else b""


def is_export(location: Location) -> bool:
    """Whether it starts as one. It may be damaged further on."""
    if not identity(location):
        return False
    if not files.is_local(location):
        return layout.export_label(files.read_bytes(location)) is not None
    with open(location, "rb") as file:
        return layout.export_label(file.read(layout.LABEL_BYTES)) is not None


def refuse_export(voice: Location) -> None:
    """For whatever is about to change a voice."""
    if is_export(voice):
        raise InputError(
            f"{voice} is an exported voice, which is read in place and cannot be changed. Get a "
            f"folder from it with `python -m zipfile -e FILE FOLDER`, and use that."
        )


def write_archive(
    file: IO[bytes], language: str, members: Iterable[tuple[str, bytes | memoryview]]
) -> None:
    """Into a new file on disk. It holds no time of its own, so it can be repeated."""
    import zipfile

    label = json.dumps({"jogak_export": VERSION, "language": language}).encode() + b"\n"
    with zipfile.ZipFile(file, "w") as archive:
        archive.comment = _SEAL + b"0" * _DIGITS
        for name, data in chain([(layout.EXPORT_LABEL, label)], members):
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, 0o100644 << 16
            is_large = len(data) > zipfile.ZIP64_LIMIT // 2
            spare = -(file.tell() + _HEADER.size + len(name) + 6 + 20 * is_large) % _ALIGNMENT
            # The extra field in which Android's zipalign pads, and which every reader skips.
            entry.extra = struct.pack("<HHH", 0xD935, 2 + spare, _ALIGNMENT) + bytes(spare)
            with archive.open(entry, "w", force_zip64=is_large) as member:
                member.write(data)
    file.flush()
    with (
        open(file.name, "rb") as back,
        mmap.mmap(back.fileno(), 0, access=mmap.ACCESS_READ) as written,
    ):
        checksum = _checksum(written)
    file.seek(-_DIGITS, os.SEEK_END)
    file.write(b"%08x" % checksum)
    file.flush()


def _check_label(location: Location, head: bytes) -> None:
    if (label := layout.export_label(head)) is None:
        remedy = "Unpack it first" if head.startswith(b"PK") else "Give a voice's folder or export"
        raise InputError(
            f"{location} has no voice in it that Jogak can open: it is a file, but not one that "
            f"`jogak export` wrote. {remedy}."
        )
    if label[0] > VERSION:
        raise NewerFormatError(f"A newer Jogak exported {location}. Upgrade Jogak to use it.")


def _checksum(data: bytes | mmap.mmap) -> int:
    checksum, end = 0, len(data) - _DIGITS
    with memoryview(data) as view:
        for start in range(0, end, _BLOCK):
            checksum = zlib.crc32(view[start : min(start + _BLOCK, end)], checksum)
            if isinstance(data, mmap.mmap) and hasattr(data, "madvise"):
                data.madvise(mmap.MADV_DONTNEED, start, _BLOCK)  # or it would all stay resident
    return checksum


def _belongs(name: str) -> bool:
    return bool(name in _TEXT_FILES or layout.MANIFEST_PATH.fullmatch(name) or is_stored_path(name))


def _damaged(location: Location, cause: str) -> InputError:
    return InputError(f"{location} is damaged ({cause}). Copy or export the voice again.")
