"""`jogak serve`."""

import contextlib
import logging
import sys
from typing import Annotated

import typer

from jogak.storage.errors import InputError


def command(
    voices: Annotated[
        list[str],
        typer.Argument(metavar="VOICE...", help="Folders, exports or URLs, which name the voices."),
    ],
    port: Annotated[int, typer.Option(min=0, max=65_535, help="0 takes a free one.")] = 8000,
    host: Annotated[str, typer.Option(help="0.0.0.0 opens it to the network.")] = "127.0.0.1",
    api_key: Annotated[
        str | None,
        typer.Option(metavar="KEY", envvar="JOGAK_API_KEY", help="Require this bearer token."),
    ] = None,
    max_characters: Annotated[int, typer.Option(min=1, help="The longest input.")] = 4096,
    max_requests: Annotated[int, typer.Option(min=1, help="The most requests at once.")] = 32,
    no_page: Annotated[
        bool, typer.Option("--no-page", help="Serve neither the page nor the source recordings.")
    ] = False,
    cors: Annotated[
        list[str] | None,
        typer.Option(metavar="ORIGIN", help="Let this site's pages call the API. May be repeated."),
    ] = None,
    wyoming: Annotated[
        int | None,
        typer.Option(metavar="PORT", min=0, max=65_535, help="Serve Home Assistant here as well."),
    ] = None,
    wyoming_host: Annotated[
        str | None,
        typer.Option(metavar="HOST", help="By default --host, or loopback if there is a key."),
    ] = None,
) -> None:
    """Serve voices through OpenAI's speech API, with a page to listen on.

    Example: jogak serve voices/slt --port 8000
    """
    if api_key is not None and not (api_key and all("!" <= c <= "~" for c in api_key)):
        raise InputError("The API key must be ASCII letters, digits or signs, with no spaces.")
    if wyoming is None and wyoming_host is not None:
        raise InputError("--wyoming-host needs a port. Add --wyoming 10200.")
    if wyoming and wyoming == port:
        raise InputError(f"HTTP has port {port}. Give --wyoming another, such as 10200.")

    from jogak.server import listening
    from jogak.server.application import create_app
    from jogak.server.cors import as_origin
    from jogak.server.settings import Settings
    from jogak.server.voices import Voices

    origins = tuple(map(as_origin, cors or ()))
    if "*" in origins and api_key is None:
        print("Warning: Any site that you visit can use it. Set --api-key.", file=sys.stderr)
    _log_to_standard_error()
    with contextlib.ExitStack() as stack:
        listener, second = stack.enter_context(listening.bind(host, port)), None
        is_loopback = listening.is_loopback(listener)
        if not is_loopback and api_key is None:
            print("Warning: Anyone on the network can use it. Set --api-key.", file=sys.stderr)
        if wyoming is not None:
            # The protocol has no key, so it is never opened beside a keyed port unasked.
            place = wyoming_host or (host if api_key is None or is_loopback else "127.0.0.1")
            remedy = "--wyoming or --wyoming-host"
            second = stack.enter_context(listening.bind(place, wyoming, remedy))
            if not listening.is_loopback(second):
                print("Warning: Anyone on the network can use Wyoming's port.", file=sys.stderr)
        print("Loading the voices.", file=sys.stderr)
        served = Voices(voices)
        settings = Settings(
            api_key, max_characters, max_requests, not no_page, is_loopback, origins
        )
        server = listening.make_server(create_app(served, settings, second), access_log=True)
        listener.listen()
        names = ", ".join(voice.name for voice in served)
        lines = [f"Serving {names} at {listening.url_of(listener)}"]
        if second:
            second.listen()
            lines.append(f"Wyoming at {listening.url_of(second, 'tcp')}")
        print(*lines, sep="\n", flush=True)
        with contextlib.suppress(KeyboardInterrupt):
            server.run([listener])


def _log_to_standard_error() -> None:
    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%Y-%m-%d %H:%M:%S")
    for name in ("jogak.server", "uvicorn.access"):
        logging.getLogger(name).setLevel(logging.INFO)
