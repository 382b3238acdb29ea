"""Prefect flows that also run where nothing is configured."""

import inspect
import sys
import time
from collections.abc import Callable, Sequence
from typing import Any, ParamSpec, TypeVar, cast

from prefect import Flow, State
from prefect.client.schemas import FlowRun
from prefect.settings import temporary_settings

from jogak.flows.runtime.hosting import hosting
from jogak.flows.runtime.prefect_internals import flush_reports
from jogak.flows.runtime.server import check_configured_server

P = ParamSpec("P")
R = TypeVar("R")


class _HostedFlow(Flow[P, R]):
    """Prefect's own temporary server is slow to start, gives up early and outlives a killed run."""

    preload: Sequence[str] = ()

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        options = {k: v for k, v in kwargs.items() if k not in ("return_state", "wait_for")}
        given = inspect.signature(self.fn).bind(*args, **options).arguments
        with hosting(given.get("workers"), given.get("scheduler"), self.preload) as host:
            if not host.server:
                check_configured_server()
                return super().__call__(*args, **kwargs)
            host.server.wait()
            settings: dict[Any, Any] = {
                "PREFECT_API_URL": host.server.api_url,
                "PREFECT_LOGGING_TO_API_ENABLED": False,
            }
            with temporary_settings(settings):
                try:
                    return super().__call__(*args, **kwargs)
                finally:
                    flush_reports()  # or it would call the server once it is gone


def hosted_flow(
    name: str, run_name: str | Callable[[], str], preload: Sequence[str] = ()
) -> Callable[[Callable[P, R]], Flow[P, R]]:
    """Like `prefect.flow`, for a function with the options `workers` and `scheduler`."""

    def decorate(function: Callable[P, R]) -> Flow[P, R]:
        flow = _HostedFlow(function, name=name, flow_run_name=run_name, persist_result=False)
        for add_hook in (flow.on_completion, flow.on_failure, flow.on_crashed):
            add_hook(_announce)
        flow.preload = preload
        return cast(Flow[P, R], flow)

    return decorate


def _announce(flow: Flow[..., Any], flow_run: FlowRun, state: State[Any]) -> None:
    """A deployment's run has no caller to tell, so it leaves a line in its service's log."""
    if flow_run.deployment_id:
        outcome = f"{state.name}. {state.message or ''}".strip()
        print(f"{time.strftime('%F %T')} {flow_run.name}: {outcome}", file=sys.stderr, flush=True)
