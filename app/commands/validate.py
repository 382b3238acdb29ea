"""`jogak validate`."""

import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from jogak.commands import _running as options

if TYPE_CHECKING:
    from jogak.tasks.reports.validation import Report


def command(
    corpus: Annotated[str, typer.Argument(help="A folder of recordings and their text, or a URL.")],
    language: options.Language = None,
    text_in_names: options.TextInNames = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the report as JSON.")] = False,
) -> None:
    """Read a corpus without building, and report every problem in it.

    The exit status is 0 if any recording is usable, and 2 if none is.

    Example: jogak validate recordings/
    """
    from rich.console import Console
    from rich.progress import track

    from jogak.storage import files
    from jogak.storage.corpus.reader import read_corpus
    from jogak.storage.errors import InputError
    from jogak.tasks.reports.validation import validate

    found = read_corpus(corpus, text_in_names=text_in_names)
    console = Console(stderr=True)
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
        print(json.dumps({"utterances": utterances, "problems": problems}, ensure_ascii=False))
    else:
        _print(report, found.layout, files.locate(corpus))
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
