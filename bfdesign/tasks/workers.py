"""Running many independent computations on all cores, with the results in order."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import TypeVar

from ..common.progress import listening
from ..errors import InputError

T = TypeVar("T")
R = TypeVar("R")

# Workers take about this long to start, so shorter work is done at once.
_WORTH_WORKERS = 2.0


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else min(os.cpu_count() or 1, 61)


def in_order(work: Callable[[T], R], items: Sequence[T], jobs: int) -> Generator[R, None, None]:
    started = time.monotonic()
    for done, item in enumerate(items):
        elapsed, left = time.monotonic() - started, len(items) - done
        if min(jobs, left) > 1 and elapsed > 0.2 and elapsed / done * left > _WORTH_WORKERS:
            yield from _in_parallel(work, items[done:], min(jobs, left))
            return
        with listening(None):
            result = work(item)
        yield result


def _in_parallel(work: Callable[[T], R], items: Sequence[T], jobs: int) -> Iterator[R]:
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _end_with_parent)
    try:
        with _as_workers_should_start():
            futures = [pool.submit(work, item) for item in items[:jobs]]
        futures += [pool.submit(work, item) for item in items[jobs:]]
        for future in futures:
            yield future.result()
    except BrokenProcessPool:
        cause = "A worker process was killed, perhaps for want of memory"
        raise InputError(f"{cause}. Run it again, with fewer at once: --jobs 1.") from None
    finally:
        for worker in multiprocessing.active_children():
            worker.terminate()
        pool.shutdown()


def _end_with_parent() -> None:
    """A parent that is killed cannot end its workers, so each one watches it."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(2)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _as_workers_should_start() -> Iterator[None]:
    """Workers inherit this: one thread each, and deaf to Ctrl-C, on which their parent ends them."""
    environment, handler = dict(os.environ), signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        os.environ.clear()
        os.environ.update(environment)
