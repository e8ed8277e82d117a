"""Running one job over many items, in order: here, in a pool of processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import Any, Generic, TypeVar

from ...errors import HMMTagError

T = TypeVar("T")
R = TypeVar("R")

Job = Callable[[Any], Any]
# Starts the job on an item, and returns a function that waits for the result.
Start = Callable[[Any], Callable[[], Any]]
Workers = tuple[Start, Callable[[], int]]  # and a function that counts the workers

ITEMS_PER_WORKER = 4  # in flight: enough that a slow item leaves no worker idle

_job: Job  # in a worker of the pool
_one_at_a_time = threading.Lock()  # neither spaCy's vocab nor `warnings` is thread-safe


class WorkQueue(Generic[T, R]):
    """Hands items to workers, a bounded number at a time, and their results on in order."""

    def __init__(self, start: Start, n_workers: Callable[[], int]) -> None:
        self._start, self._n_workers = start, n_workers
        # For each item in flight: what waits for its result, what uses it, and the actions after.
        self._waiting: deque[tuple[Callable[[], Any], Callable[[R], object], list[Any]]] = deque()

    def put(self, item: T, use: Callable[[R], object]) -> None:
        """Start the job on an item. `use` is given its result when its turn comes."""
        self._waiting.append((self._start(item), use, []))
        self.wait(ITEMS_PER_WORKER * self._n_workers())

    def then(self, action: Callable[[], object]) -> None:
        """Do this once the results of all items so far have been used."""
        if self._waiting:
            self._waiting[-1][2].append(action)
        else:
            action()

    def wait(self, leaving: int = 0) -> None:
        """Use the oldest results, until at most `leaving` items are in flight."""
        try:
            while len(self._waiting) > leaving:
                outcome, use, actions = self._waiting.popleft()
                result, warned = outcome()
                for message, category in warned:
                    warnings.warn(message, category, stacklevel=1)
                use(result)
                for action in actions:
                    action()
        except BaseException:
            self._waiting.clear()  # nothing that follows a failure may be used
            raise


@contextmanager
def work_queue(
    job: Callable[[T], R], processes: int, scheduler: str | None
) -> Iterator[WorkQueue[T, R]]:
    """Open a queue that runs `job` here, in a pool of processes or on a Dask cluster.

    Each worker gets `job` once. Call `wait` for the last results.
    """
    if scheduler is None and processes <= 1:
        yield WorkQueue(lambda item: lambda: (job(item), ()), lambda: 0)
        return
    remote = partial(_with_warnings, job)
    with _pool(remote, processes) if scheduler is None else _cluster(remote, scheduler) as workers:
        yield WorkQueue(*workers)


def run_jobs(
    job: Callable[[T], R], items: Sequence[T], processes: int = 1, scheduler: str | None = None
) -> Iterator[R]:
    """Yield each item's result exactly once, in order."""
    results: deque[R] = deque()
    with work_queue(job, min(processes, len(items)), scheduler) as queue:
        for item in items:
            queue.put(item, results.append)
            while results:
                yield results.popleft()
        for leaving in reversed(range(len(items))):
            queue.wait(leaving)
            while results:
                yield results.popleft()


def _with_warnings(job: Job, item: Any) -> tuple[Any, list[tuple[str, type[Warning]]]]:
    with _one_at_a_time, warnings.catch_warnings(record=True) as caught:
        return job(item), [(str(each.message), each.category) for each in caught]


@contextmanager
def _pool(job: Job, processes: int) -> Iterator[Workers]:
    # A forked worker shares the job, and so the loaded model, where another must rebuild it.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else None)
    pool = ProcessPoolExecutor(processes, context, _become_worker, (job,))
    try:
        yield (lambda item: pool.submit(_run_kept_job, item).result), (lambda: processes)
    except BrokenExecutor:
        raise HMMTagError("A worker was killed, perhaps for memory. Use fewer processes.") from None
    finally:
        is_interrupted = not isinstance(sys.exc_info()[1], Exception | None)
        pool.shutdown(wait=not is_interrupted, cancel_futures=True)


def _become_worker(job: Job) -> None:
    global _job
    _job = job
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """End this worker when its parent ends, even by SIGKILL."""
    parent: Any = multiprocessing.parent_process()
    parent.join()
    os._exit(1)


def _run_kept_job(item: Any) -> Any:
    return _job(item)


def _cluster(job: Job, address: str) -> AbstractContextManager[Workers]:
    try:
        from . import dask_cluster
    except ImportError:
        raise HMMTagError("--scheduler needs Dask. Install this package's `dask` extra.") from None
    return dask_cluster.connect(job, address)
