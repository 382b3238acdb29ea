"""Dividing work into batches. The division depends on the work alone, never on the workers."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from jogak.storage.arrays import Seconds
from jogak.tasks.building.records import Batch

T = TypeVar("T")

LONGEST: Seconds = 900  # of speech in a batch, which bounds a worker's memory and its lost work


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
