"""`jogak rollback`."""

from typing import Annotated

import typer


def command(
    voice: Annotated[str, typer.Argument(help="The voice: a folder or URL.")],
    to: Annotated[
        str | None, typer.Option(metavar="SNAPSHOT", help="Any snapshot that `jogak info` lists.")
    ] = None,
) -> None:
    """Go back to the snapshot before the current one. Nothing is deleted.

    The next build publishes the corpus as it then is, so mend the corpus too.

    Example: jogak rollback voices/slt
    """
    from jogak.storage import files
    from jogak.storage.voice.pruning import roll_back

    old, new = roll_back(files.locate(voice), to)
    print(f"{voice} is now at snapshot {new}; it was at {old}.")
