"""`jogak ban`."""

import math
import sys
from pathlib import PurePosixPath
from typing import Annotated

import typer

from jogak.commands._speaking import VoiceArgument
from jogak.storage.errors import InputError


def command(
    voice: VoiceArgument,
    recording: Annotated[
        str | None, typer.Argument(help="Its id, as `jogak say --explain` prints it.")
    ] = None,
    start: Annotated[float | None, typer.Argument(help="Seconds into the recording.")] = None,
    end: Annotated[float | None, typer.Argument(help="Seconds into the recording.")] = None,
    lift: Annotated[bool, typer.Option("--lift", help="Remove the bans inside this span.")] = False,
) -> None:
    """Stop a voice from using a recording, or a stretch of one, without a rebuild.

    With no recording, list the bans.

    Example: jogak ban voices/slt arctic_a0123 1.116 1.266
    """
    from jogak.storage import files
    from jogak.storage.voice.bans import Ban, editing_bans, read_bans
    from jogak.storage.voice.snapshots import open_snapshot
    from jogak.tasks.indexing.database import UnitDatabase
    from jogak.tasks.indexing.recordings import Recordings
    from jogak.tasks.selection.bans import banned_units
    from jogak.tasks.selection.inventory import take_inventory

    location = files.locate(voice)
    snapshot = open_snapshot(location)
    recordings = Recordings(snapshot)
    ids = recordings.column("recording")
    if recording is None:
        if lift:
            raise InputError("Name the recording whose ban to lift.")
        for listed in (bans := read_bans(location)):
            print(listed.to_line().rstrip())
        for name in sorted({listed.recording for listed in bans} - set(ids)):
            print(f"Warning: the voice has no recording '{name}' to ban.", file=sys.stderr)
        return
    if start is not None and end is None:
        raise InputError("Give both START and END, or neither to mean the whole recording.")
    files_named = {
        name for name in ids if recording in (PurePosixPath(name).name, PurePosixPath(name).stem)
    }
    if recording not in ids and len(files_named) == 1:  # a long recording goes by its file's path
        recording = files_named.pop()
    ban = Ban(recording, start or 0.0, math.inf if end is None else end)
    if lift:
        with editing_bans(location) as bans:
            before = len(bans)
            bans[:] = [other for other in bans if not ban.covers(other)]
        if len(bans) == before:
            raise InputError(f"There is no such ban. `jogak ban {voice}` lists them.")
        print(f"Lifted {before - len(bans)} of {before} bans.")
        return

    database = UnitDatabase(snapshot)
    if recording not in ids:
        raise InputError(
            f"{voice} has no recording '{recording}'. `jogak say --explain` names them."
        )
    count = banned_units([ban], database, recordings).sum()
    if not count:
        if recordings.describe(ids.index(recording), "id") != recording:
            raise InputError(f"The voice uses nothing of {recording} at those times.")
        raise InputError(f"{recording} ends before {ban.start:g} s. Give times inside it.")
    with editing_bans(location) as bans:
        if not any(other.covers(ban) for other in bans):
            bans.append(ban)
            take_inventory(database, banned_units(bans, database, recordings))
    print(f"Banned {count} units of {recording}.")
