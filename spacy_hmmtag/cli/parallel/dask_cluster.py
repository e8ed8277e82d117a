"""Running jobs on an existing Dask cluster. Dask runs again whatever a dead worker had."""

import asyncio
import pickle
import time
import uuid
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from distributed import Client, Future, KilledWorker, Worker, WorkerPlugin, get_worker
from distributed import TimeoutError as Timeout

from ...errors import HMMTagError

CONNECT_SECONDS = 10
COUNT_SECONDS = 2  # how often to ask how many workers there are


class JobPlugin(WorkerPlugin):
    """Keeps the job on each worker for as long as the client lives.

    Dask sends a plugin once to each worker, those that join later included. It would keep a
    killed client's for ever. So the client holds a task of the plugin's name, and the plugin
    removes itself once the scheduler has forgotten that task.
    """

    def __init__(self, job: Callable[[Any], Any], name: str) -> None:
        self.job, self.name = job, name

    def setup(self, worker: Worker) -> None:
        self._watch = asyncio.ensure_future(self._end_with_client(worker))

    def teardown(self, worker: Worker) -> None:
        self._watch.cancel()

    async def _end_with_client(self, worker: Worker) -> None:
        n_misses = 0
        while n_misses < 2:  # at first, the task may still be on its way
            await asyncio.sleep(COUNT_SECONDS)
            with suppress(OSError):
                states = await worker.scheduler.get_task_status(keys=[self.name])
                n_misses = n_misses + 1 if states[self.name] is None else 0
        with suppress(OSError, ValueError):  # another worker was first
            await asyncio.shield(worker.scheduler.unregister_worker_plugin(name=self.name))


@contextmanager
def connect(job: Callable[[Any], Any], address: str) -> Iterator[Any]:
    """Yield a function that starts the job on an item, and one that counts the workers."""
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise HMMTagError(f"No Dask scheduler answers at {address}. Check the address.") from None
    with client:
        cluster = _Cluster(client, address)
        try:
            client.register_plugin(JobPlugin(job, cluster.plugin), name=cluster.plugin)
            yield cluster.start, cluster.n_workers
        except KilledWorker:
            raise HMMTagError("One task keeps killing workers. Give them more memory.") from None
        except CancelledError:
            raise HMMTagError(f"The scheduler at {address} dropped the work. Run again.") from None
        finally:
            if client.status == "running":
                client.unregister_worker_plugin(cluster.plugin)


class _Cluster:
    def __init__(self, client: Client, address: str) -> None:
        self.plugin = f"spacy-hmmtag-{uuid.uuid4().hex}"
        self._client, self._address = client, address
        self._sign_of_life = client.submit(int, key=self.plugin)  # see JobPlugin
        self._n_workers, self._counted_at = 1, -float("inf")

    def start(self, item: Any) -> Callable[[], Any]:
        # As bytes, which Dask does not search for tasks; and impure, so that equal items both run.
        future = self._client.submit(_run, pickle.dumps(item), self.plugin, pure=False)
        return partial(self._result, future)

    def n_workers(self) -> int:
        """The number of workers, but at least 1: a cluster that grows on demand must see work."""
        if time.monotonic() > self._counted_at + COUNT_SECONDS and self._client.status == "running":
            before, self._n_workers = self._n_workers, len(self._client.nthreads())
            self._counted_at = time.monotonic()
            if before and not self._n_workers:
                message = (
                    f"The cluster at {self._address} has no workers, so the work is waiting. "
                    f"Start one with `dask worker {self._address}`."
                )
                warnings.warn(message, stacklevel=1)
        return self._n_workers or 1

    def _result(self, future: Future) -> Any:
        while True:
            with suppress(Timeout):
                return future.result(COUNT_SECONDS)
            if future.status == "error":  # the job's own TimeoutError
                return future.result()
            self.n_workers()


def _run(item: bytes, name: str) -> Any:
    plugin: Any = get_worker().plugins[name]
    return plugin.job(pickle.loads(item))
