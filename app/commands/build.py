"""`jogak build`."""

import json
import time
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from jogak.commands import _running as options
from jogak.commands._building import with_build_options

if TYPE_CHECKING:
    from jogak.flows.results import BuildResult

Command = options.TranscribingCommand


@with_build_options
def command(
    corpus: Annotated[
        str, typer.Argument(help="The recordings and their text: a folder, a file or a URL.")
    ],
    voice: Annotated[str, typer.Argument(help="The voice to create or update: a folder or URL.")],
    full: Annotated[bool, typer.Option("--full", help="Train every model again.")] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Publish even a build that loses much, or fails probes.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    **build: Any,
) -> None:
    """Build a voice from recordings, or bring it up to date with them.

    Only what has changed is worked on, and the voice is replaced whole or not at all.
    The voice remembers the options that describe it, until they are given again or forgotten.

    Example: jogak build corpus/slt voices/slt
    """
    from jogak.flows.requests import check_build
    from jogak.flows.runtime.hosting import BUILD_MODULES

    started = time.monotonic()
    check_build(corpus, voice, build)
    with options.running(build["workers"], build["scheduler"], BUILD_MODULES):
        from jogak.flows import build_voice

        result = build_voice(corpus, voice, full=full, force=force, **build)
    print_problems(result)
    if as_json:
        print(json.dumps(asdict(result), ensure_ascii=False, indent=1))
    else:
        print(summarise(result, voice, time.monotonic() - started))


def print_problems(result: "BuildResult") -> None:
    options.print_lines("Skipped", [skip.reason for skip in result.skipped])
    options.print_lines("Warning", result.warnings)


def summarise(result: "BuildResult", voice: str, seconds: float) -> str:
    from jogak.storage.voice.options import as_flags
    from jogak.tasks.text.language import LANGUAGE_NAMES

    coverage = result.coverage
    outcome = f"Built {voice}" if result.published else f"{voice} is up to date"
    changes = [f"{len(ids):,} {kind}" for kind, ids in vars(result.change).items() if ids]
    counts = [f"{result.utterances:,} used", *changes, f"{result.analysed:,} analysed"]
    return "\n".join(
        [
            f"{outcome}: snapshot {result.snapshot}, {LANGUAGE_NAMES[result.language]}, "
            f"in {seconds:.0f} s.",
            *(
                f"  Cutting     {line}"
                for line in (result.cutting.describe() if result.cutting else ())
            ),
            f"  Recordings  {', '.join(counts)}, {len(result.skipped):,} skipped",
            f"  Coverage    {coverage['speech_seconds'] / 60:.1f} minutes of speech, "
            f"{coverage['phones']} of {coverage['language_phones']} phones, "
            f"{coverage['diphones']:,} diphones",
            f"  Models      {f'trained, because {result.trained}' if result.trained else 'kept'}",
            *[f"  Options     {as_flags(result.options)}"] * bool(result.options),
        ]
    )
