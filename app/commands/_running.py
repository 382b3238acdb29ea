"""What the commands that run flows share: their options, their progress and their quiet."""

import contextlib
import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

import typer
from typer.core import TyperCommand

if TYPE_CHECKING:
    from jogak.flows.runtime.progress import Listener

Workers: TypeAlias = Annotated[
    int | None,
    typer.Option(min=1, metavar="N", help="Worker processes. By default one a core, up to 8."),
]
Scheduler: TypeAlias = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Work on this Dask scheduler's cluster instead."),
]
Language: TypeAlias = Annotated[
    str | None, typer.Option(metavar="en|ko|zh|ja", help="Detected from the text if not given.")
]
Aligner: TypeAlias = Annotated[
    str | None, typer.Option(metavar="dac|hmm|combined", help="How phone boundaries are found.")
]
TEXT_IN_NAMES = typer.Option(
    "--text-in-names", help="A recording with no text says its file's name."
)
TextInNames: TypeAlias = Annotated[bool, TEXT_IN_NAMES]
Transcribe: TypeAlias = Annotated[
    str | None,
    typer.Option(
        metavar="[MODEL]",
        help="Recognise recordings that have no text, with Whisper small or with this model: "
        "a hub name or a folder.",
    ),
]

_STARTING = "Starting"
_FIRST_BUILD = (
    "Compiling Jogak's inner loops as the stages reach them, which adds about a minute. "
    "This happens once, and `jogak warm` does it ahead of time."
)
_LINES_SHOWN = 20
_LINE_SECONDS = 30


class TranscribingCommand(TyperCommand):
    """Typer has no option whose value may be left out."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if "--transcribe" in args[: args.index("--") if "--" in args else None]:
            from jogak.tasks.features.recognition import DEFAULT_RECOGNISER

            place = args.index("--transcribe") + 1
            if place == len(args) or args[place].startswith("-") or self._lacks_argument(ctx, args):
                args = [*args[:place], DEFAULT_RECOGNISER, *args[place:]]
        return super().parse_args(ctx, args)

    def _lacks_argument(self, ctx: Any, args: list[str]) -> bool:
        given = self.make_parser(ctx).parse_args(list(args))[0]
        required = (str(parameter.name) for parameter in self.params if parameter.required)
        return not all(isinstance(given.get(name), str) for name in required)


@contextlib.contextmanager
def running(
    workers: int | None, scheduler: str | None, preload: Sequence[str] = ()
) -> Iterator[None]:
    """Start a server and workers, and show the progress of the flows inside on standard error.

    Import a flow inside the block: it takes seconds, in which they can be starting.
    """
    from jogak.flows.runtime.hosting import BUILD_MODULES, hosting
    from jogak.tasks.kernels.folders import holds_code_of

    if preload == BUILD_MODULES and not scheduler and not holds_code_of("jogak.tasks.features"):
        print(_FIRST_BUILD, file=sys.stderr)
    with showing_progress(), hosting(workers, scheduler, preload):
        yield


@contextlib.contextmanager
def showing_progress() -> Iterator[None]:
    from jogak.flows.runtime.progress import listening

    silence_libraries()
    with _bars() if sys.stderr.isatty() else _lines() as show, listening(show):
        show(_STARTING, 0)
        yield


def print_lines(kind: str, lines: Sequence[str]) -> None:
    for line in lines[:_LINES_SHOWN]:
        print(f"{kind}: {line}", file=sys.stderr)
    if (more := len(lines) - _LINES_SHOWN) > 0:
        print(f"{kind}: {more:,} more, which --json lists.", file=sys.stderr)


def silence_libraries() -> None:
    """Prefect's logs still reach its server. Setting PREFECT_LOGGING_LEVEL shows them here too."""
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    sys.unraisablehook = _interrupt_again
    if "PREFECT_LOGGING_LEVEL" in os.environ:
        return
    os.environ["PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL"] = "CRITICAL"
    os.environ["PREFECT_LOGGING_INTERNAL_LEVEL"] = "CRITICAL"
    os.environ["DASK_LOGGING__DISTRIBUTED"] = "critical"
    logging.lastResort = logging.NullHandler()


def _interrupt_again(unraisable: "sys.UnraisableHookArgs") -> None:
    """Python drops a Ctrl-C that lands in a finaliser, and the run would carry on."""
    if issubclass(unraisable.exc_type, KeyboardInterrupt):
        threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
    else:
        sys.__unraisablehook__(unraisable)


@contextlib.contextmanager
def _bars() -> Iterator["Listener"]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskID, TaskProgressColumn, TimeElapsedColumn

    columns = ("{task.description:<22}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    console = Console(stderr=True)
    with Progress(*columns, console=console, redirect_stdout=False, refresh_per_second=4) as bars:
        rows: dict[str, TaskID] = {}

        def show(stage: str, share: float) -> None:
            if stage not in rows:
                for row in rows.values():
                    bars.update(row, total=1, completed=1)
                rows[stage] = bars.add_task(stage, total=None)
            if share:
                bars.update(rows[stage], total=1, completed=share)

        yield show


@contextlib.contextmanager
def _lines() -> Iterator["Listener"]:
    """For a log file: a line when a stage starts, and now and then during a long one."""
    last_stage, last_time = "", 0.0

    def show(stage: str, share: float) -> None:
        nonlocal last_stage, last_time
        if stage != last_stage or time.monotonic() - last_time > _LINE_SECONDS:
            last_stage, last_time = stage, time.monotonic()
            print(
                f"{stage}... {share:.0%}" if share else f"{stage}...", file=sys.stderr, flush=True
            )

    yield show
