"""The options that `jogak build` and `jogak schedule` both hand on to the build flow."""

import inspect
from collections.abc import Callable
from typing import Annotated

import typer

from jogak.commands import _running as options


def _build_options(
    language: options.Language = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    break_text: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="More text with #1 to #4, to learn phrasing from."),
    ] = None,
    aligner: options.Aligner = None,
    text_in_names: Annotated[bool | None, options.TEXT_IN_NAMES] = None,
    transcribe: options.Transcribe = None,
    sample_rate: Annotated[
        int | None,
        typer.Option(
            min=8_000, max=96_000, metavar="HZ", help="By default the corpus's commonest."
        ),
    ] = None,
    cache: Annotated[
        str | None, typer.Option(metavar="DIR", help="The stage cache. By default VOICE/cache.")
    ] = None,
    forget: Annotated[
        list[str] | None,
        typer.Option(
            metavar="OPTION", help="Drop a remembered option, such as break-text, or all."
        ),
    ] = None,
) -> None: ...


def with_build_options(command: Callable[..., None]) -> Callable[..., None]:
    """Typer sees these options in place of the command's last parameter, `**build`."""
    *own, _ = inspect.signature(command).parameters.values()
    shared = inspect.signature(_build_options).parameters.values()
    vars(command)["__signature__"] = inspect.Signature([*own, *shared])
    command.__annotations__ |= _build_options.__annotations__
    return command
