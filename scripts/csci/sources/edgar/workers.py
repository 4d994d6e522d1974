"""Share work among processes, from inside an entry script."""

import multiprocessing
import os
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from types import ModuleType
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
CHUNK = 20  # items sent to a worker at a time


def in_parallel(work: Callable[[Item], Result], items: Sequence[Item], workers: int) -> Iterator[Result]:
    """`map`, by several processes."""
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), end_with_parent)
    # A new process runs the main module first, and an entry script would start its whole job again.
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        results = pool.map(work, items, chunksize=CHUNK)
    finally:
        sys.modules["__main__"] = main
    try:
        yield from results
    finally:
        pool.shutdown(cancel_futures=True)


def memory(wildcards: object, threads: int, attempt: int) -> int:
    """A rule's megabytes. The filings are streamed, so these follow the workers, not the files' size."""
    return attempt * (1000 + 250 * threads)


def end_with_parent() -> None:
    """The workers of a job that is killed would otherwise wait for work for ever."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
