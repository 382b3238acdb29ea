"""Going back to an earlier snapshot, and deleting those that are no longer wanted."""

import contextlib
import errno
import os
import warnings
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from jogak.storage import cache, files
from jogak.storage.errors import InputError, JogakWarning, StorageError
from jogak.storage.files import Location
from jogak.storage.locks import LEASES, editing, locked
from jogak.storage.voice import snapshots
from jogak.storage.voice.archive import refuse_export
from jogak.storage.voice.folder import PARTIAL_PATH, has_sound_manifest, stored_snapshots
from jogak.storage.voice.layout import MANIFEST_PATH, POINTER, STORED_PATH, manifest_path
from jogak.storage.voice.manifest import NewerFormatError
from jogak.storage.voice.snapshots import Pointer, Publication

# A local reader has mapped its files and cannot lose them. A remote one fetches them as it goes.
REMOTE_GRACE = timedelta(hours=24)

_UNKNOWN = "an unknown snapshot"


@dataclass(frozen=True)
class Pruned:
    kept: list[str]  # snapshots, oldest first
    removed: list[str]
    files: int
    bytes: int


def roll_back(voice: Location, snapshot_id: str | None = None) -> tuple[str, str]:
    """Make the snapshot before the current one current, or the one named. Returns old and new."""
    refuse_export(voice)
    _pointer_or_salvage(voice)
    with locked(voice) as confirm_lock:
        pointer = _pointer_or_salvage(voice)
        history = [entry.snapshot for entry in pointer.history]
        if snapshot_id is None and pointer.current == _UNKNOWN and len(history) > 1:
            raise InputError(
                f"{files.join(voice, POINTER)} is damaged, so the order of the snapshots "
                f"is lost. Name one with --to: {', '.join(history)}."
            )
        if snapshot_id is None:
            place = history.index(pointer.current) if pointer.current in history else len(history)
            if not place:
                raise InputError(f"{voice} has no snapshot earlier than {pointer.current}.")
            snapshot_id = history[place - 1]
        elif snapshot_id not in history:
            unlisted = [e for e in _in_folder(voice) if e.snapshot not in history]
            history += [entry.snapshot for entry in unlisted]
            if snapshot_id not in history:
                raise InputError(
                    f"{voice} has no snapshot '{snapshot_id}'. It has {', '.join(history)}."
                )
            # A pointer that was damaged, and then replaced by a build, has forgotten it.
            found = [entry for entry in unlisted if entry.snapshot == snapshot_id]
            pointer = replace(pointer, history=(*found, *pointer.history))
        if damage := _damage(voice, snapshot_id):
            raise InputError(
                f"{damage} is damaged, so the voice stays at {pointer.current}. "
                "Name another snapshot with --to, or build the voice again."
            )
        confirm_lock()
        snapshots.write_pointer(voice, replace(pointer, current=snapshot_id))
    return pointer.current, snapshot_id


def prune(voice: Location, *, keep: int, dry_run: bool = False, verify: bool = True) -> Pruned:
    """Keep the current snapshot and the newest others, `keep` in all, with what they need.

    Only files that Jogak names are deleted, and in an order that is safe to interrupt.
    """
    if keep < 1:
        raise InputError(f"--keep is {keep}. Give 1 or more: the current snapshot always stays.")
    refuse_export(voice)
    _pointer(voice)
    with locked(voice) as confirm_lock:
        pointer = _pointer(voice)
        if verify and (damage := _damage(voice, pointer.current)):
            raise InputError(
                f"{damage} is damaged, so nothing is pruned: an earlier snapshot may be all there "
                "is. Build the voice again, or go back with `jogak rollback`."
            )
        kept, needed = _choose(voice, pointer, keep)
        sizes = files.sizes(voice)
        paths = [path for path in sizes if not path.startswith(LEASES)]
        scraps = [*filter(PARTIAL_PATH.fullmatch, paths), *_stale_entries(voice, paths)]
        unused = [p for p in paths if (m := MANIFEST_PATH.fullmatch(p)) and m[1] not in kept]
        unused += [path for path in paths if STORED_PATH.fullmatch(path) and path not in needed]
        history = tuple(entry for entry in pointer.history if entry.snapshot in kept)
        refusals: dict[str, StorageError] = {}
        if not dry_run:
            if any("/" not in path for path in scraps):
                with editing(voice):  # by now, an edit that was writing one of them has ended
                    pass
            refusals |= _delete(voice, scraps)  # first, to make room for the pointer on a full disk
            confirm_lock()
            if history != pointer.history:
                snapshots.write_pointer(voice, replace(pointer, history=history))
            refusals |= _delete(voice, unused)
    _tell_of(voice, list(refusals.values()), len(scraps + unused))
    deleted = [sizes[path] for path in scraps + unused if path not in refusals]
    removed = [entry.snapshot for entry in pointer.history if entry.snapshot not in kept]
    return Pruned([e.snapshot for e in history], removed, len(deleted), sum(deleted))


def forget_unpublished(voice: Location, snapshot_id: str) -> None:
    """Remove a refused build's manifest. Its files stay for `--force`, until the next pruning."""
    with contextlib.suppress(InputError, StorageError):
        pointer = snapshots.read_pointer(voice)
        if not pointer or all(entry.snapshot != snapshot_id for entry in pointer.history):
            _delete(voice, [manifest_path(snapshot_id)])


def _pointer(voice: Location) -> Pointer:
    pointer = snapshots.read_pointer(voice)
    if pointer is None:
        cause = "has no voice in it" if files.exists(voice) else "does not exist"
        raise InputError(f"{voice} {cause}. Give a folder that `jogak build` has written.")
    return pointer


def _pointer_or_salvage(voice: Location) -> Pointer:
    """In place of a damaged pointer, one that lists every snapshot in the folder."""
    try:
        return _pointer(voice)
    except InputError:
        if not (found := _in_folder(voice)):
            raise
    return Pointer(_UNKNOWN, found)


def _in_folder(voice: Location) -> tuple[Publication, ...]:
    now = datetime.now(UTC).isoformat(timespec="seconds")
    return tuple(Publication(snapshot_id, now) for snapshot_id in stored_snapshots(voice))


def _damage(voice: Location, snapshot_id: str) -> Location | None:
    if not has_sound_manifest(voice, snapshot_id):
        return snapshots.manifest_location(voice, snapshot_id)
    stored = snapshots.read_manifest(voice, snapshot_id).files
    return next(
        (files.join(voice, f.path) for f in stored if not snapshots.is_intact(voice, f)), None
    )


def _choose(voice: Location, pointer: Pointer, keep: int) -> tuple[set[str], set[str]]:
    """The snapshots to keep, and the paths of their files."""
    others = [entry.snapshot for entry in reversed(pointer.history)]
    others = [snapshot_id for snapshot_id in others if snapshot_id != pointer.current]
    wanted = {pointer.current, *others[: keep - 1]}
    if not files.is_local(voice):
        recent = (datetime.now(UTC) - REMOTE_GRACE).isoformat()
        for entry, successor in zip(pointer.history, [*pointer.history[1:], None], strict=True):
            if not successor or successor.published > recent:
                wanted.add(entry.snapshot)
    kept, needed = set(), set()
    for snapshot_id in wanted:
        try:
            needed |= {file.path for file in snapshots.read_manifest(voice, snapshot_id).files}
        except NewerFormatError:
            raise
        except InputError:
            continue
        kept.add(snapshot_id)
    return kept, needed


def _stale_entries(voice: Location, paths: list[str]) -> list[str]:
    """Entries of the voice's own cache that its last build had no use for."""
    ledger = cache.ledger(files.join(voice, cache.FOLDER))
    if (listed := ledger.read_json()) is None:
        return []
    used, prefix = {ledger.path, *listed}, f"{cache.FOLDER}/"
    entries = (path.removeprefix(prefix) for path in paths if path.startswith(prefix))
    return [prefix + e for e in entries if cache.ENTRY_PATH.fullmatch(e) and e not in used]


def _delete(voice: Location, paths: list[str]) -> dict[str, StorageError]:
    """Returns those that the store refuses. Any other failure would only repeat, and is raised."""
    refusals = {}
    for path in paths:
        location = files.join(voice, path)
        try:
            files.remove(location)
        except StorageError as error:
            if error.errno != errno.EACCES:
                raise
            refusals[path] = error
        if files.is_local(voice) and path.count("/") > 1:
            with contextlib.suppress(OSError):
                os.rmdir(os.path.dirname(location))
    return refusals


def _tell_of(voice: Location, refusals: list[StorageError], doomed: int) -> None:
    if not refusals:
        return
    message = f"{len(refusals):,} of {doomed:,} files are left for the next pruning. {refusals[0]}"
    if os.name != "nt" or not files.is_local(voice):
        raise StorageError(errno.EACCES, message, refusals[0].filename)
    warnings.warn(message, JogakWarning, stacklevel=1)  # usual while a reader has the files mapped
