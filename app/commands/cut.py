"""`jogak cut`."""

import json
from dataclasses import asdict
from typing import Annotated

import typer

from jogak.commands import _running as options

Command = options.TranscribingCommand


def command(
    source: Annotated[
        str, typer.Argument(help="A long recording beside its text, or a folder or URL of them.")
    ],
    out: Annotated[str, typer.Argument(help="The folder for the corpus.")],
    language: options.Language = None,
    transcribe: options.Transcribe = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the utterances as JSON.")] = False,
) -> None:
    """Cut long recordings into a corpus of sentences, each an ID.wav beside its ID.txt.

    The text may be a book, subtitles or labels. A build does this by itself; cut first to correct
    the result, or to give it to another tool. Cutting again keeps your corrections.

    Example: jogak cut audiobook/ corpus/
    """
    from jogak.flows.requests import check_cut
    from jogak.flows.runtime.hosting import CUTTING_MODULES

    check_cut(source, out, language=language, transcribe=transcribe)
    with options.running(workers, scheduler, CUTTING_MODULES):
        from jogak.flows.cut_corpus import cut_recordings

        result = cut_recordings(
            source,
            out,
            language=language,
            transcribe=transcribe,
            workers=workers,
            scheduler=scheduler,
        )
    options.print_lines("Skipped", [skip.reason for skip in result.skipped])
    options.print_lines("Warning", result.warnings)
    if as_json:
        options.print_lines("Cutting", result.cutting.describe() if result.cutting else [])
        print(json.dumps(asdict(result), ensure_ascii=False, indent=1))
    else:
        print(f"Wrote {len(result.utterances):,} utterances to {out}.")
        for line in result.cutting.describe() if result.cutting else ():
            print(f"  {line}")
