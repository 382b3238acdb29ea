"""Each long recording, decoded a block at a time into sections in the cache."""

import contextlib
from dataclasses import dataclass

from jogak.storage import files
from jogak.storage.arrays import Seconds
from jogak.storage.cache import Entry, content_key
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats import audio
from jogak.storage.formats.long_audio import stream_audio
from jogak.storage.formats.text_files import explained
from jogak.tasks.building.records import Build, ChangedError, Skipped
from jogak.tasks.cutting import sections
from jogak.tasks.cutting.sections import Section


@dataclass(frozen=True)
class Heard:
    id: str
    audio: Location
    digest: str  # of the file's bytes
    edges: tuple[Seconds, ...]  # where each section starts, and where the last ends


def hear(name: str, location: Location, build: Build) -> Heard | Skipped:
    try:
        digest = identify(location, build)
        edges = _entry(digest, None, build).read_json() or _store(location, digest, build)
    except InputError as error:
        return Skipped(name, str(error).replace(location, build.file_name(location)))
    return Heard(name, location, digest, tuple(edges))


def load_section(heard: Heard, number: int, build: Build) -> Section:
    entry = _entry(heard.digest, number, build)
    while not (arrays := entry.read_arrays()):
        confirm(heard.audio, heard.digest, build)
        _store(heard.audio, heard.digest, build)
        if not entry.read():
            raise ChangedError(
                f"{build.cache} does not keep what is written to it. Check the disk."
            )
    return Section.from_arrays(arrays)


def entries(heard: Heard, build: Build) -> list[Entry]:
    kept = [_entry(heard.digest, number, build) for number in (None, *range(len(heard.edges) - 1))]
    return [*kept, build.entry("digests", content_key(heard.audio))]


def identify(location: Location, build: Build) -> str:
    """The file's digest. An untouched file is read once in a run, or not at all."""
    stamp = None
    with contextlib.suppress(FileNotFoundError, PermissionError):  # reading it says what is wrong
        stamp = files.stamp(location)
    entry = build.entry("digests", content_key(location))
    known = entry.read_json() if stamp else None
    if (
        known
        and known["version"] == stamp
        and (build.trusts_stamps or known.get("run") == build.run)
    ):
        return str(known["digest"])
    with explained(location):
        digest = files.checksum(location)[:32]
    if stamp:
        entry.write_json({"version": stamp, "digest": digest, "run": build.run})
    return digest


def confirm(location: Location, digest: str, build: Build) -> None:
    """That what has just been read is the file that the build began with."""
    with contextlib.suppress(InputError):
        if identify(location, build) == digest:
            return
    raise ChangedError(f"{build.file_name(location)} keeps changing. Build when it has been saved.")


def _store(location: Location, digest: str, build: Build) -> list[Seconds]:
    edges = [0.0]
    for number, section in enumerate(sections.listen(stream_audio(location))):
        _entry(digest, number, build).write_arrays(section.to_arrays())
        edges.append(round((section.first + len(section)) * sections.STEP, 2))
    confirm(location, digest, build)
    _entry(digest, None, build).write_json(edges)  # last, since it vouches for the others
    return edges


def _entry(digest: str, number: int | None, build: Build) -> Entry:
    return build.entry("sections", content_key(digest, number, audio.VERSION, sections.VERSION))
