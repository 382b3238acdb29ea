"""The options and reports that the commands that speak have in common."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from jogak.storage.errors import InputError

if TYPE_CHECKING:
    from jogak.tasks.speaking.batch import Spoken

VoiceArgument = Annotated[str, typer.Argument(help="The voice's folder, exported file or URL.")]
SpeedOption = Annotated[float, typer.Option(help="Times the speaker's own speed, 0.25 to 4.")]
PitchOption = Annotated[float, typer.Option(help="Semitones from the speaker's pitch, -12 to 12.")]
SelectionOption = Annotated[
    Literal["lattice", "longest-match"],
    typer.Option(help="Long matches and half-phones in one lattice, or long matches alone."),
]
JoinOption = Annotated[
    Literal["search", "label"],
    typer.Option(help="Search for the best place to cut, or cut at the labels."),
]
ContourOption = Annotated[
    Literal["clear", "speaker", "paper"],
    typer.Option(help="Pitch with distinct tones, as the speaker has it, or by the C-ToBI paper."),
]


def report_batch(results: Sequence["Spoken"], folder: str) -> None:
    """Say what was written, and fail if any line could not be spoken."""
    for result in results:
        for warning in result.warnings:
            print(f"Warning: {result.id}: {warning}", file=sys.stderr)
    written = [result for result in results if result.error is None]
    seconds = sum(result.seconds for result in written)
    print(f"Wrote {len(written):,} of {len(results):,} files ({seconds:,.1f} s) to {folder}")
    failures = [f"{result.id}: {result.error}" for result in results if result.error]
    if failures:
        raise InputError("\n".join(failures))
