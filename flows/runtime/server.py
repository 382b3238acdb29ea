"""Finding a Prefect server, or starting one."""

import os
import socket
import time
import urllib.request
from types import TracebackType
from typing import Self

from jogak.flows.runtime.children import Child
from jogak.storage.errors import InputError, JogakError

LOOPBACK = "127.0.0.1"

_START_SECONDS = 300  # a busy machine can need many times the usual ten


class Server:
    """A Prefect server of our own. It starts in the background; `wait` for it before use.

    A temporary one has no UI, no scheduler and a throwaway database. A lasting one has the first
    two, and keeps its history in PREFECT_HOME.
    """

    def __init__(self, *, temporary: bool, port: int | None = None) -> None:
        port = port or free_port()
        self.temporary = temporary
        self.address = f"http://{LOOPBACK}:{port}"
        self.api_url = f"{self.address}/api"
        bypass_proxy()
        environment = {
            name: value
            for name, value in os.environ.items()
            if not (temporary and name.startswith("PREFECT_"))
        }
        environment |= {
            "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
            "DO_NOT_TRACK": "1",
            "PREFECT_SERVER_UI_API_URL": "/api",  # which also holds through an SSH tunnel
            "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
        }
        kind = "temporary" if temporary else "lasting"
        self._child = Child(
            f"{__package__}.prefect_server", str(port), kind, environment=environment
        )

    def wait(self) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while not answers(self.api_url):
            if not self._child.is_running or time.monotonic() > deadline:
                raise JogakError(
                    f"The Prefect server did not start ({self._child.last_words()}). "
                    "To use one of your own, set PREFECT_API_URL."
                )
            time.sleep(0.1)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: object, trace: TracebackType | None
    ) -> None:
        self._child.stop(patience=0 if self.temporary else 10)


def configured_api_url() -> str | None:
    """The server that the user's environment or Prefect profile names."""
    from prefect.settings import get_current_settings

    return get_current_settings().api.url


def check_configured_server() -> None:
    from prefect import get_client

    with get_client(sync_client=True) as client:
        if error := client.api_healthcheck():
            raise InputError(
                f"The Prefect server at {configured_api_url()} does not answer ({error}). "
                "Start it, or unset PREFECT_API_URL to run on a temporary one."
            )


def answers(api_url: str) -> bool:
    """Whether a Prefect server that needs no credentials is up at this address."""
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            f"{api_url}/health", timeout=5
        ) as response:
            return bool(response.read(8) == b"true")
    except OSError:
        return False


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def bypass_proxy() -> None:
    """Prefect's client would ask an office's proxy for our own loopback address."""
    proxies = urllib.request.getproxies()
    exceptions = proxies.pop("no", "")
    if proxies and LOOPBACK not in exceptions and exceptions != "*":
        os.environ["no_proxy"] = os.environ["NO_PROXY"] = f"{exceptions},{LOOPBACK}".lstrip(",")
