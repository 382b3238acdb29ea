"""`jogak validate`."""

import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from jogak.commands import _running as options

if TYPE_CHECKING:
    from jogak.tasks.reports.validation import Report

Command = options.TranscribingCommand


def command(
    corpus: Annotated[
        str, typer.Argument(help="The recordings and their text: a folder, a file or a URL.")
    ],
    language: options.Language = None,
    text_in_names: options.TextInNames = False,
    transcribe: options.Transcribe = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the report as JSON.")] = False,
) -> None:
    """Read a corpus without building, and report every problem in it.

    The exit status is 0 if any recording is usable, and 2 if none is.

    Example: jogak validate recordings/
    """
    from rich.console import Console
    from rich.progress import track

    from jogak.flows.requests import recogniser_of
    from jogak.storage import files
    from jogak.storage.corpus.reader import read_corpus
    from jogak.storage.errors import InputError
    from jogak.tasks.reports.validation import validate

    recogniser = recogniser_of(transcribe)
    found = read_corpus(
        corpus, text_in_names=text_in_names, transcribe=bool(recogniser), language=language
    )
    console, cutting = Console(stderr=True), None
    if found.long:
        with options.showing_progress():
            from jogak.flows.cutting import try_cutting

            found, cutting = try_cutting(found, files.locate(corpus), language, recogniser)
    report = validate(
        found,
        corpus,
        language_code=language,
        progress=lambda recordings: track(
            recordings, "Checking", console=console, transient=True, disable=not console.is_terminal
        ),
    )
    if as_json:
        utterances = [asdict(utterance) for utterance in report.utterances]
        problems = [{"file": p.file, "message": p.message} for p in report.problems]
        summary = {"cutting": asdict(cutting)} if cutting else {}
        print(
            json.dumps(
                {"utterances": utterances, "problems": problems, **summary}, ensure_ascii=False
            )
        )
    else:
        _print(report, found.layout, files.locate(corpus))
        for line in cutting.describe() if cutting else ():
            print(f"Cutting:    {line}")
    if not report.utterances:
        raise InputError(f"{corpus} has no usable recording. Fix the problems that are listed.")


def _print(report: "Report", layout: str, root: str) -> None:
    from jogak.tasks.text.language import LANGUAGE_NAMES

    for problem in report.problems:
        message = problem.message.replace(f"{root}/", "")
        print("Warning: " if problem.id is None else "Left out:", message)
    if report.problems:
        print()
    minutes = sum(utterance.seconds for utterance in report.utterances) / 60
    left_out = len({problem.id for problem in report.problems} - {None})
    print(f"Layout:     {layout}")
    print(f"Language:   {LANGUAGE_NAMES.get(report.language or '', 'unknown')}")
    print(
        f"Recordings: {len(report.utterances):,} usable ({minutes:.1f} min), {left_out:,} left out"
    )
    print(f"Problems:   {len(report.problems):,}")
