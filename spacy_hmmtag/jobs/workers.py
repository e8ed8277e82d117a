"""Running one job over many items: here, in a pool of processes, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from ..errors import HMMTagError

T = TypeVar("T")
R = TypeVar("R")

_job: Callable[[Any], Any]  # in a worker of the pool


def run_jobs(
    job: Callable[[T], R], items: Sequence[T], processes: int = 1, scheduler: str | None = None
) -> Iterator[R]:
    """Yield each item's result exactly once, in any order. Each worker gets `job` once."""
    if scheduler is not None:
        return _on_cluster(job, items, scheduler)
    if min(processes, len(items)) > 1:
        return _in_pool(job, items, min(processes, len(items)))
    return map(job, items)


def _in_pool(job: Callable[[T], R], items: Sequence[T], processes: int) -> Iterator[R]:
    pool = ProcessPoolExecutor(processes, initializer=_keep_job, initargs=(job,))
    try:
        # No list of the futures is kept, so each result is freed once it has been used.
        for future in as_completed(pool.submit(_run_kept_job, item) for item in items):
            yield future.result()
    except BrokenProcessPool:
        raise HMMTagError("A worker was killed, perhaps for memory. Use fewer processes.") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _keep_job(job: Callable[[Any], Any]) -> None:
    global _job
    _job = job


def _run_kept_job(item: Any) -> Any:
    return _job(item)


def _on_cluster(job: Callable[[T], R], items: Sequence[T], address: str) -> Iterator[R]:
    try:
        from . import cluster
    except ImportError:
        raise HMMTagError("--scheduler needs Dask. Install this package's `dask` extra.") from None
    return cluster.run_jobs(job, items, address)
