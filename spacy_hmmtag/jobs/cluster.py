"""Running jobs on an existing Dask cluster. Dask runs again whatever a dead worker had."""

import uuid
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from distributed import Client, KilledWorker, WorkerPlugin, as_completed, get_worker

from ..errors import HMMTagError

T = TypeVar("T")
R = TypeVar("R")

CONNECT_SECONDS = 10


class JobPlugin(WorkerPlugin):
    """Dask sends a plugin once to each worker, those that join later included."""

    def __init__(self, job: Callable[[Any], Any]) -> None:
        self.job = job


def run_jobs(job: Callable[[T], R], items: Sequence[T], address: str) -> Iterator[R]:
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise HMMTagError(f"No Dask scheduler answers at {address}. Check the address.") from None
    name = f"spacy-hmmtag-{uuid.uuid4().hex}"
    with client:
        client.register_plugin(JobPlugin(job), name=name)
        try:
            for future in as_completed(client.map(_run, items, name=name), loop=client.loop):
                yield future.result()
                future.release()
        except KilledWorker:
            raise HMMTagError("One file keeps killing workers. Give them more memory.") from None
        finally:
            client.unregister_worker_plugin(name)


def _run(item: Any, name: str) -> Any:
    plugin: Any = get_worker().plugins[name]
    return plugin.job(item)
