"""`jogak export`."""

import os
from typing import Annotated

import typer

from jogak.commands._speaking import VoiceArgument
from jogak.storage.errors import InputError


def command(
    voice: VoiceArgument,
    file: Annotated[str, typer.Argument(help="A new file, or an earlier export to replace.")],
) -> None:
    """Write a voice as one file, with its bans and dictionary, that `say` and `serve` open.

    It holds the speaker's recordings, whole, so hand it over only with their consent.

    Example: jogak export voices/slt slt.jogak
    """
    if file == "-" or file.endswith(("/", os.sep)):
        raise InputError("Give a file's name for the export, such as slt.jogak.")

    from jogak.storage import files
    from jogak.storage.voice.exporting import export_voice

    snapshot = export_voice(files.locate(voice), target := files.locate(file))
    print(f"Exported snapshot {snapshot.id} to {file} ({files.size(target) / 1e6:,.1f} MB).")
