"""`jogak warm`."""

import sys
import tempfile
import time
from pathlib import Path
from typing import Annotated

import typer

from jogak.storage.errors import InputError


def command(
    voices: Annotated[
        list[str] | None,
        typer.Argument(help="Compile only what speaking with these needs, which is quicker."),
    ] = None,
) -> None:
    """Compile the inner loops now, so that no build or sentence has to wait for that.

    Run it as the installation's owner. The code then serves every user and processor model.

    Example: jogak warm
    """
    from jogak.tasks.kernels import first_use, folders
    from jogak.tasks.speaking.engine import Engine
    from jogak.tasks.speaking.request import Options

    started, folder = time.monotonic(), folders.writable_folder()
    if folder is None:
        raise InputError(
            f"Compiled code cannot be kept in {' or '.join(map(str, folders.folders()))}. Run this "
            "as the installation's owner, or set NUMBA_CACHE_DIR to a folder that only you can "
            "write."
        )
    first_use.tells, first_use.for_every_processor = False, True
    with tempfile.TemporaryDirectory(prefix="jogak-", ignore_cleanup_errors=True) as scratch:
        if not voices:
            print("Compiling the loops that build, for about a minute...", file=sys.stderr)
            from jogak.flows.rehearsal import rehearse

            voices = [rehearse(Path(scratch))]
        engines = list(map(Engine.open, voices))
        print("Compiling the loops that speak, for 10 to 20 s...", file=sys.stderr)
        for engine in reversed(engines):  # the last is the one that a second core helps with
            engine.warm_up()
            engine.warm_up(Options(selection="longest-match", join="label"))
    print(f"Ready in {time.monotonic() - started:.0f} s. The code that speaks is in {folder}")
