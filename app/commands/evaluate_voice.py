"""`jogak evaluate voice`."""

import json
from typing import Annotated, Any

import typer

from jogak.commands import _running as options
from jogak.commands._speaking import JoinOption, SelectionOption, VoiceArgument


def command(
    voice: VoiceArgument,
    file: Annotated[str, typer.Argument(help="One ID<TAB>TEXT a line, none from the corpus.")],
    recognise: Annotated[
        bool, typer.Option("--recognise", help="Also give Whisper small's syllable error rate.")
    ] = False,
    recogniser: Annotated[
        str | None, typer.Option(metavar="MODEL", help="Recognise with this Whisper model instead.")
    ] = None,
    selection: SelectionOption = "lattice",
    join: JoinOption = "search",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the measures as JSON.")] = False,
) -> None:
    """Measure a voice's joins and, with the extra `asr`, how well a recogniser understands it.

    Example: jogak evaluate voice voices/slt sentences.tsv --recognise
    """
    from jogak.flows.runtime.hosting import SPEAKING_MODULES
    from jogak.storage import files
    from jogak.storage.formats.batch_file import read_batch
    from jogak.storage.voice.snapshots import open_snapshot
    from jogak.tasks.features.recognition import DEFAULT_RECOGNISER, require_recogniser

    # Mistakes are found before the seconds that a server and workers take to start.
    open_snapshot(files.locate(voice))
    if file != "-":
        read_batch(file)
    model = recogniser or (DEFAULT_RECOGNISER if recognise else None)
    if model:
        require_recogniser()
    with options.running(workers, scheduler, SPEAKING_MODULES):
        from jogak.flows.evaluation import evaluate_voice

        summary = evaluate_voice(
            voice,
            file,
            recogniser=model,
            selection=selection,
            join=join,
            workers=workers,
            scheduler=scheduler,
        )
    options.print_lines("Warning", summary["warnings"])
    if as_json:
        print(json.dumps(summary, ensure_ascii=False))
    else:
        _print(summary)


def _print(summary: dict[str, Any]) -> None:
    print(f"{summary['texts']:,} texts, {summary['seconds']:,} s of speech")
    print(f"{summary['joins_per_second']} joins a second")
    if summary["error_rate"] is not None:
        print(f"{summary['error_rate']:.1%} errors in {summary['syllables']:,} syllables")
    print(f"\n{'Join into':<12}{'Joins':>7}{'Distance, dB':>14}{'At the labels':>15}")
    for name, row in summary["join_distortion"].items():
        print(f"{name:<12}{row['joins']:>7,}{row['distance']:>14.2f}{row['label_distance']:>15.2f}")
    print("\nListen first to:")
    for text in summary["worst"]:
        heard = f"; heard as {text['heard']}" if text["errors"] else ""
        print(f"  {text['id']}: a join of {text['worst_join']} dB{heard}")
