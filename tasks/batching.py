"""Batches of work for Prefect tasks. They depend on the work alone, never on the workers."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Generic, ParamSpec, TypeVar

from prefect import Task
from prefect.cache_policies import NO_CACHE

from jogak.storage.arrays import Seconds

P = ParamSpec("P")
R = TypeVar("R")
T = TypeVar("T")

LONGEST: Seconds = 900  # of speech in a batch, which bounds a worker's memory and its lost work


class Batch(Generic[T]):
    """The work of one task. Prefect would search a list or a dataclass item by item."""

    def __init__(self, items: Iterable[T], label: str) -> None:
        self.items, self.label = tuple(items), label

    def __iter__(self) -> Iterator[T]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)

    def __str__(self) -> str:
        return self.label


def stage_task(run_name: str) -> Callable[[Callable[P, R]], Task[P, R]]:
    """A task whose runs are named from its parameters. The stage cache replaces Prefect's own."""

    def decorate(function: Callable[P, R]) -> Task[P, R]:
        name = function.__name__.replace("_", "-")
        return Task(
            function, name=name, task_run_name=run_name, cache_policy=NO_CACHE, persist_result=False
        )

    return decorate


def divide(
    items: Sequence[T],
    seconds: Callable[[T], Seconds],
    name: Callable[[T], str],
    count: int | None = None,
) -> list[Batch[T]]:
    """Runs of neighbours with about as much speech each, labelled by their first and last."""
    total = sum(map(seconds, items))
    count = count or batch_count(total)
    groups: list[list[T]] = [[] for _ in range(count)]
    before = 0.0
    for item in items:
        middle = before + seconds(item) / 2
        groups[min(int(count * middle / (total or 1)), count - 1)].append(item)
        before += seconds(item)
    return [Batch(group, span(name(group[0]), name(group[-1]))) for group in groups if group]


def batch_count(total: Seconds) -> int:
    """A task has a fixed cost, so both the batches and their number grow with the corpus."""
    count = max(math.sqrt(total / 100), total / LONGEST)
    return 1 if count < 0.5 else 2 * math.ceil(count / 2)  # cores come in pairs


def guess_seconds(text: str) -> Seconds:
    """How long a recording of a text may be, before its audio has been opened."""
    return 0.8 + 0.15 * len(text)


def span(first: str, last: str) -> str:
    return first if first == last else f"{first} to {last}"
