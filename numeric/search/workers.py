"""Where tasks run: in this process, in local processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib.util import find_spec
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from symbolic.errors import InputError

CONNECTION_SECONDS = 10


class Workers(NamedTuple):
    submit: Callable[..., Future[Any]]
    capacity: Callable[[], int]


def require_extra(module: str, extra: str, purpose: str) -> None:
    if find_spec(module) is None:
        raise InputError(f"{purpose} needs the package {module}: install lsgdd with its extra, as lsgdd[{extra}]")


def workers(jobs: int, scheduler: str | None) -> AbstractContextManager[Workers]:
    if scheduler is not None:
        return _cluster(scheduler)
    return _processes(jobs) if jobs > 1 else nullcontext(Workers(_run_here, lambda: 1))


def _run_here(function: Callable[..., Any], *arguments: Any) -> Future[Any]:
    future: Future[Any] = Future()
    future.set_result(function(*arguments))
    return future


@contextmanager
def _processes(jobs: int) -> Iterator[Workers]:
    context = multiprocessing.get_context("spawn")
    watched, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(jobs, context, _end_with, (watched,))

    def submit(*call: Any) -> Future[Any]:
        if not hasattr(signal, "pthread_sigmask"):
            return pool.submit(*call)
        # A new worker inherits this mask, so Ctrl-C cannot catch it while it starts.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            return pool.submit(*call)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    try:
        yield Workers(submit, lambda: jobs)
    finally:
        held.close()
        pool.shutdown()


def _end_with(watched: Connection) -> None:
    """End this worker, even in mid-task, once the search closes its end of the pipe or is killed."""

    def watch() -> None:
        watched.poll(None)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    require_extra("distributed", "dask", "a scheduler")
    from distributed import Client, KilledWorker

    if not address.strip():
        raise InputError("the scheduler's address is empty")
    try:
        client = Client(address, timeout=CONNECTION_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            yield Workers(client.get_executor(pure=False).submit, lambda: max(1, sum(client.nthreads().values())))
        except KilledWorker:
            raise InputError("a task ended its Dask workers again and again, so the search stopped") from None
