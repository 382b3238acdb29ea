"""The `jogak` command."""

import gc
import io
import os
import sys
import warnings
from importlib import import_module
from typing import TYPE_CHECKING, Any

from jogak.storage.errors import JogakError, JogakWarning
from jogak.storage.voice.layout import likely_language
from jogak.tasks.kernels import first_use
from jogak.tasks.speaking.head_start import head_start

if TYPE_CHECKING:
    import typer

COMMANDS = (
    "demo", "validate", "cut", "build", "say", "synthesize", "info", "pronounce", "rules",
    "align", "dictionary", "ban", "script", "record", "rollback", "prune", "schedule", "serve",
    "export", "warm",
)  # fmt: skip
EVALUATIONS = ("alignment", "voice", "prosody")


def make_app(only: str | None = None) -> "typer.Typer":
    """Every command, or `only` the one that is about to run, which starts sooner."""
    import typer

    app = typer.Typer(
        help="Build a voice from one speaker's recordings, and speak new text with it.",
        epilog="Example: jogak demo --language en",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )

    def add(name: str) -> None:
        module = import_module(f"jogak.commands.{name}")
        app.command(name, cls=getattr(module, "Command", None))(module.command)

    if only in COMMANDS:
        app.callback()(lambda: None)  # or Typer would take a lone command for the whole program
        add(only)
        return app
    for name in COMMANDS:
        add(name)
    evaluate = typer.Typer(
        help="Measure alignments, a voice or prosody models.",
        epilog="Example: jogak evaluate voice voices/slt sentences.tsv",
        no_args_is_help=True,
    )
    for name in EVALUATIONS:
        evaluate.command(name)(import_module(f"jogak.commands.evaluate_{name}").command)
    app.add_typer(evaluate, name="evaluate")
    return app


def _show_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
    if issubclass(category, JogakWarning):
        print(f"Warning: {message}", file=sys.stderr)


def _plain_say(arguments: list[str]) -> tuple[str, str, str] | None:
    """VOICE TEXT -o FILE, which needs no parser. Building Typer's is a fifth of a cold start."""
    match arguments:
        case [voice, text, "-o" | "--output", output]:
            if all(one == "-" or not one.startswith("-") for one in (voice, text, output)):
                return voice, text, output
    return None


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Whatever the locale says, no other encoding holds every language.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    if not sys.warnoptions:
        warnings.showwarning = _show_warning
    command = sys.argv[1] if len(sys.argv) > 1 else None
    first_use.tells = True
    if "numba" not in sys.modules:  # or it would label this processor's code as portable
        os.environ.update(first_use.PORTABLE_NUMBA)
    if command == "say":  # it multiplies no matrices, and idle threads burn time as they start
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # importing makes many objects and no garbage
    # Parsing the arguments first would cost a tenth of the time to the first sound.
    is_one_text = command == "say" and not any(one.startswith("--batch") for one in sys.argv)
    languages = map(likely_language, sys.argv[2:] if is_one_text else ())
    try:
        with head_start(next(filter(None, languages), None)):
            if command == "say" and (plain := _plain_say(sys.argv[2:])):
                import_module("jogak.commands.say").command(*plain)
                sys.exit(0)
            make_app(command)(prog_name="jogak")
    except SystemExit as ending:
        if ending.code or command != "say":
            raise
        # Its files are closed, and taking the dictionaries and the compiler apart is slow.
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(0)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # Python flushes standard output at exit, which would fail a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except JogakError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else error
        print(f"Error: {cause}", file=sys.stderr)
        sys.exit(2)
    finally:
        gc.freeze()  # or Python would spend up to a second at exit, searching Prefect for garbage
