"""Starting whatever the user has not configured, once for all the flows inside a block."""

import contextlib
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING

from jogak.flows.runtime.server import Server, configured_api_url
from jogak.storage.errors import InputError

if TYPE_CHECKING:
    from jogak.flows.runtime.cluster import Cluster

BUILD_MODULES = ("jogak.flows.building", "librosa.core.spectrum", "librosa.filters")
CUTTING_MODULES = ("jogak.flows.cut_corpus",)
SPEAKING_MODULES = ("jogak.flows.synthesis",)


@dataclass(frozen=True)
class Host:
    server: Server | None = None  # None where the user has one
    cluster: "Cluster | None" = None  # likewise


_HOST: ContextVar[Host | None] = ContextVar("jogak_host", default=None)


@contextlib.contextmanager
def hosting(
    workers: int | None = None, scheduler: str | None = None, preload: Sequence[str] = ()
) -> Iterator[Host]:
    """Start a temporary server and local workers, unless they are configured or already started.

    This returns at once, while they start side by side. Workers first import `preload`.
    """
    if workers is not None and workers < 1:
        raise InputError(f"--workers is {workers}. Give 1 or more.")
    outer = _HOST.get() or Host()
    server, cluster = outer.server, outer.cluster
    with contextlib.ExitStack() as stack:
        if not server and not configured_api_url():
            server = stack.enter_context(Server(temporary=True))
        if not cluster and not scheduler:
            from jogak.flows.runtime.cluster import Cluster

            cluster = stack.enter_context(Cluster(workers, preload, dashboard=not server))
        stack.enter_context(sharing(Host(server, cluster)))
        yield Host(server, None if scheduler else cluster)


@contextlib.contextmanager
def sharing(host: Host) -> Iterator[None]:
    """Have the flows inside the block run on what has already been started."""
    token = _HOST.set(host)
    try:
        yield
    finally:
        _HOST.reset(token)
