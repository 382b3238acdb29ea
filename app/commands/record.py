"""`jogak record`."""

import contextlib
import os
import signal
import sys
import threading
import warnings
import webbrowser
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from jogak.commands import _running as options
from jogak.storage.errors import InputError, JogakWarning

if TYPE_CHECKING:
    import socket

    from jogak.studio.session import Session

_REASONS = {
    "language": "it is not {language}",
    "unreadable": "{part} cannot be read; write it out in {language} words",
    "long": "it is too long for one take; split it",
    "note": "a build would take it, or a part of it, for an editor's note",
}
_REFUSALS_SHOWN = 20


def command(
    corpus: Annotated[str, typer.Argument(help="The folder for the recordings, new or not.")],
    language: Annotated[
        str | None,
        typer.Option(metavar="en|ko|zh|ja", help="By default the corpus's, or the page asks."),
    ] = None,
    phrases: Annotated[
        str | None, typer.Option(metavar="FILE", help="Personal phrases, one a line, to say first.")
    ] = None,
    text: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Your own text, to read before the built-in prompts."),
    ] = None,
    voice: Annotated[
        str | None, typer.Option(metavar="DIR", help="Where to build. By default CORPUS-voice.")
    ] = None,
    port: Annotated[int, typer.Option(min=0, max=65_535, help="0 takes a free one.")] = 8765,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the page's address.")
    ] = False,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Record your voice in the browser, a sentence at a time, and build it.

    Every take is checked and kept. Stop whenever you like: the same command carries on.

    Example: jogak record my-recordings --language en
    """
    from jogak.server import listening
    from jogak.storage.files import locate
    from jogak.storage.voice.folder import check_writable
    from jogak.studio.application import create_app
    from jogak.studio.building import Builder
    from jogak.studio.own_text import read_own_text
    from jogak.tasks.text.language import load_language

    folder = _check_folder(corpus)
    target = locate(voice or f"{folder}-voice")
    if target == str(folder):
        raise InputError("The voice needs a folder of its own. Give another --voice.")
    check_writable(target)
    if language is not None:
        load_language(language)
    own = read_own_text(phrases, text)
    flags = [
        *(["--workers", str(workers)] if workers else []),
        *(["--scheduler", scheduler] if scheduler else []),
    ]
    with _opened(folder) as session, _bound(port) as listener:
        session.open(language, [line for lines in own.values() for line in lines])
        for source, lines in own.items():
            _add(session, source, lines)
        builder = Builder(str(folder), target, flags)
        server = listening.make_server(create_app(session, builder))
        listener.listen()
        url = listening.url_of(listener)
        print(f"Recording into {corpus} at {url}", flush=True)
        print("Open that address in a browser. Press Ctrl-C here to stop.", file=sys.stderr)
        if not no_browser and _has_desktop():
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        warnings.simplefilter("ignore", JogakWarning)  # the page shows those of speaking
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            with contextlib.suppress(KeyboardInterrupt):
                server.run([listener])
        finally:
            builder.stop()


def _check_folder(corpus: str) -> Path:
    from jogak.storage import files
    from jogak.storage.voice.folder import stored_snapshots

    location = files.locate(corpus)
    if not files.is_local(location) or os.path.isfile(location):
        raise InputError(f"{corpus} is not a folder on this computer. Give one, new or not.")
    if stored_snapshots(location):
        raise InputError(f"{corpus} is a voice. Give the folder of its recordings, or a new one.")
    return Path(location)


@contextlib.contextmanager
def _opened(folder: Path) -> Iterator["Session"]:
    from jogak.storage.locks import LockedError, locked
    from jogak.studio.session import Session
    from jogak.studio.takes import OWN_FOLDER

    with contextlib.ExitStack() as stack:
        try:
            stack.enter_context(locked(str(folder / OWN_FOLDER)))
        except LockedError as error:
            message = f"{folder} is open in another studio. Use its page, or stop it first."
            raise InputError(message) from error
        yield Session(folder)


def _bound(port: int) -> "socket.socket":
    from jogak.server.listening import bind

    try:
        return bind("127.0.0.1", port)
    except InputError as error:
        cause = getattr(error.__cause__, "strerror", error)
        raise InputError(f"Cannot use port {port}: {cause}. Choose another --port.") from error


def _add(session: "Session", source: str, lines: list[str]) -> None:
    from jogak.storage.corpus.transcripts import excerpt

    if session.saved.language is None:
        raise InputError(f"The language of --{source} is not clear. Name it with --language.")
    added, refused = session.add_sentences(source, lines)
    name = session.script.language.name
    for line, unfit in list(refused.items())[:_REFUSALS_SHOWN]:
        reason = _REASONS[unfit.reason].format(language=name, part=unfit.part or "it")
        print(f"Warning: '{excerpt(line)}' is left out: {reason}.", file=sys.stderr)
    if refused and set(refused) == set(lines):
        raise InputError(f"Nothing in --{source} can be recorded. Give ordinary {name} text.")
    print(f"From --{source}: {added:,} added, {len(refused):,} left out.", file=sys.stderr)


def _has_desktop() -> bool:
    """Without one, Python would start a text browser in this terminal."""
    displays = {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    return sys.stdout.isatty() and (sys.platform in ("win32", "darwin") or bool(displays))
