"""What all of Jogak's Prefect tasks have in common."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

from prefect import Task
from prefect.cache_policies import NO_CACHE

P = ParamSpec("P")
R = TypeVar("R")


def stage_task(run_name: str) -> Callable[[Callable[P, R]], Task[P, R]]:
    """A task whose runs are named from its parameters. The stage cache replaces Prefect's own."""

    def decorate(function: Callable[P, R]) -> Task[P, R]:
        name = function.__name__.replace("_", "-")
        return Task(
            function, name=name, task_run_name=run_name, cache_policy=NO_CACHE, persist_result=False
        )

    return decorate
