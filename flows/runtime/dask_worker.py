"""The process of a local Dask worker: `python -m ... SCHEDULER NAME [MODULE...]`."""

import asyncio
import gc
import sys
from importlib import import_module
from pathlib import Path

from jogak.flows.runtime.children import follow_parent


def main(scheduler: str, name: str, modules: list[str]) -> None:
    scratch = follow_parent()
    gc.disable()  # imports make much that lasts and little garbage
    for module in ("distributed", "prefect_dask", *modules):
        import_module(module)
    gc.freeze()
    gc.enable()
    asyncio.run(_work(scheduler, name, scratch))


async def _work(scheduler: str, name: str, scratch: Path) -> None:
    from distributed import Worker

    # Results are a few numbers each, so Dask has nothing to spill and no reason to pause.
    async with Worker(
        scheduler,
        name=name,
        nthreads=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        memory_limit=0,
        local_directory=str(scratch),
    ) as worker:
        await worker.finished()


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], sys.argv[3:])
