"""`jogak schedule`."""

import sys
from typing import Annotated, Any

import typer

from jogak.commands import _running as options
from jogak.commands._building import with_build_options

Command = options.TranscribingCommand


@with_build_options
def command(
    corpus: Annotated[str, typer.Argument(help="The recordings and their text: a folder or URL.")],
    voice: Annotated[str, typer.Argument(help="The voice to keep up to date: a folder or URL.")],
    cron: Annotated[str, typer.Option(metavar="SCHEDULE", help="When to rebuild.")] = "0 3 * * *",
    timezone: Annotated[
        str | None, typer.Option(metavar="ZONE", help="By default this machine's.")
    ] = None,
    port: Annotated[
        int,
        typer.Option(min=1, max=65_535, metavar="N", help="Of the Prefect server, on loopback."),
    ] = 4200,
    keep: Annotated[
        int, typer.Option(min=1, metavar="N", help="Snapshots to keep after each rebuild.")
    ] = 14,
    **build: Any,
) -> None:
    """Rebuild a voice on a schedule and speak batches on demand, until stopped.

    Uses the server in PREFECT_API_URL, or the one on --port, or starts one there with its UI.

    Example: jogak schedule corpus/slt voices/slt --cron "0 3 * * *"
    """
    from jogak.flows.requests import check_build, recogniser_of
    from jogak.storage.files import locate
    from jogak.storage.voice.options import forget_options

    check_build(corpus, voice, build)
    options.silence_libraries()
    from jogak.flows import scheduling

    schedule = scheduling.make_schedule(cron, timezone)
    if names := build.pop("forget"):  # once, or each night would undo options given since
        forget_options(locate(voice), names)
    build |= {name: locate(build[name]) for name in ("break_text", "cache") if build[name]}
    build |= {
        "corpus": locate(corpus),
        "keep": keep,
        "transcribe": recogniser_of(build["transcribe"]),
    }
    print("Starting...", file=sys.stderr)
    with scheduling.server_with_ui(port) as address:
        runners, (rebuild, speak) = scheduling.register(locate(voice), schedule, build)
        print(
            f"Prefect UI  {address}\n"
            f"Rebuilds    {rebuild}, at '{cron}' ({schedule.timezone})\n"
            f"On demand   {speak}\n"
            "Ctrl-C stops.",
            flush=True,
        )
        scheduling.serve(runners)
