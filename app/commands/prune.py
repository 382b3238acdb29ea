"""`jogak prune`."""

from typing import Annotated

import typer


def command(
    voice: Annotated[str, typer.Argument(help="The voice: a folder or URL.")],
    keep: Annotated[
        int, typer.Option(min=1, metavar="N", help="Snapshots to keep, with the current one.")
    ] = 2,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only say what would go.")] = False,
) -> None:
    """Delete old snapshots, files that no snapshot uses, and stale cache entries.

    A program that has the voice open goes on speaking.

    Example: jogak prune voices/slt --keep 3
    """
    from jogak.storage import files
    from jogak.storage.voice.pruning import prune

    pruned = prune(files.locate(voice), keep=keep, dry_run=dry_run)
    print(
        f"{'Would remove' if dry_run else 'Removed'} {pruned.files:,} files "
        f"({pruned.bytes / 1e6:,.1f} MB).\n"
        f"  Snapshots removed  {', '.join(pruned.removed) or 'none'}\n"
        f"  Snapshots kept     {', '.join(pruned.kept)}"
    )
