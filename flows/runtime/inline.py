"""A build's tasks, called one after another in this process, without a server or a cluster."""

import contextlib
from collections.abc import Iterator, Sequence
from types import SimpleNamespace
from typing import Any


class InlineSession:
    """What the stages use of a `Session`."""

    is_local = True
    on_one_worker = contextlib.nullcontext

    @contextlib.contextmanager
    def stage(self, title: str) -> Iterator[None]:
        yield

    def run(self, task: Any, *arguments: Any) -> Any:
        return task.fn(*arguments)

    def submit(self, task: Any, *arguments: Any) -> Any:
        result = self.run(task, *arguments)
        return SimpleNamespace(result=lambda: result)

    def map(self, task: Any, batches: Sequence[Any], *arguments: Any) -> list[Any]:
        return [self.run(task, batch, *arguments) for batch in batches]

    def wait(self, *_: Any) -> None:
        """Each task ended as it was submitted."""
