"""`jogak align`."""

import json
from dataclasses import asdict
from typing import Annotated

import typer

from jogak.commands import _running as options


def command(
    corpus: Annotated[str, typer.Argument(help="The recordings and their text: a folder or URL.")],
    folder: Annotated[str, typer.Argument(metavar="DIR", help="Where the TextGrids go.")],
    aligner: options.Aligner = None,
    language: options.Language = None,
    plot: Annotated[bool, typer.Option("--plot", help="Draw each alignment as ID.png.")] = False,
    text_in_names: options.TextInNames = False,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Find the phones in a corpus, and write an ID.TextGrid for Praat for each recording.

    Correct one and put it beside its recording, and the next build uses it instead of the aligner.

    Example: jogak align corpus/slt aligned --plot
    """
    from jogak.flows.requests import check_corpus, check_folder
    from jogak.flows.runtime.hosting import BUILD_MODULES

    check_corpus(corpus, language=language, aligner=aligner)
    check_folder(folder)
    if plot:
        from jogak.tasks.segmentation.plots import require_matplotlib

        require_matplotlib()
    with options.running(workers, scheduler, BUILD_MODULES):
        from jogak.flows.alignment import align_corpus
        from jogak.tasks.segmentation.aligner import DEFAULT_METHOD

        result = align_corpus(
            corpus,
            folder,
            language=language,
            aligner=aligner or DEFAULT_METHOD,
            plot=plot,
            text_in_names=text_in_names,
            workers=workers,
            scheduler=scheduler,
        )
    options.print_lines("Skipped", [skip.reason for skip in result.skipped])
    options.print_lines("Doubtful", [doubt.reason for doubt in result.doubtful])
    options.print_lines("Warning", result.warnings)
    if as_json:
        print(json.dumps(asdict(result), ensure_ascii=False, indent=1))
    else:
        print(
            f"Aligned {result.written:,} recordings into {folder}: {len(result.doubtful):,} "
            f"doubtful, which a build would leave out, and {len(result.skipped):,} more skipped."
        )
