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
        typer.Argument(metavar="VOICE...", help="Folders or URLs. Each is named after its folder."),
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
) -> None:
    """Serve voices through OpenAI's speech API, with a page to listen on.

    Example: jogak serve voices/slt --port 8000
    """
    if api_key is not None and not (api_key and all("!" <= c <= "~" for c in api_key)):
        raise InputError("The API key must be ASCII letters, digits or signs, with no spaces.")

    from jogak.server import listening
    from jogak.server.application import create_app
    from jogak.server.settings import Settings
    from jogak.server.voices import Voices

    _log_to_standard_error()
    with listening.bind(host, port) as listener:
        is_loopback = listening.is_loopback(listener)
        if not is_loopback and api_key is None:
            print("Warning: Anyone on the network can use it. Set --api-key.", file=sys.stderr)
        print("Loading the voices.", file=sys.stderr)
        served = Voices(voices)
        settings = Settings(api_key, max_characters, max_requests, not no_page, is_loopback)
        server = listening.make_server(create_app(served, settings), access_log=True)
        listener.listen()
        names = ", ".join(voice.name for voice in served)
        print(f"Serving {names} at {listening.url_of(listener)}", flush=True)
        with contextlib.suppress(KeyboardInterrupt):
            server.run([listener])


def _log_to_standard_error() -> None:
    logging.basicConfig(format="%(asctime)s %(message)s", datefmt="%Y-%m-%d %H:%M:%S")
    for name in ("jogak.server", "uvicorn.access"):
        logging.getLogger(name).setLevel(logging.INFO)
