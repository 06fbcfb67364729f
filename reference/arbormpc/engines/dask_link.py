"""The driver's line to a Dask cluster: opening it, and asking all hosts something at once."""

import asyncio
import logging
import operator
import os
import signal
import ssl
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing import resource_tracker
from pkgutil import resolve_name
from typing import Any

import dask.config
import distributed
from dask.system import CPU_COUNT
from distributed.utils import silence_logging_cmgr
from distributed.versions import VersionMismatchWarning

from arbormpc.engines.dask_host import Lost, hold, install, packed, unpacked
from arbormpc.engines.dask_vetting import vet
from arbormpc.errors import InputError

CONNECT_SECONDS = 3.0
WORKER_SECONDS = 30.0
"""How long a cluster may be without any worker."""
POLL_SECONDS = 0.2
LOCAL_SETTINGS = {
    "distributed.scheduler.reuse-broadcast-comm": 1,
    # Else a worker is given up for good if its restart takes 15 seconds, as it can under load.
    "distributed.deploy.lost-worker-timeout": "10 minutes",
}

_LOOPBACK = "127.0.0.1"
_ENCRYPTED = ("tls://", "wss://")
_TLS_SETTINGS = "ca-file, client.cert and client.key in Dask's settings distributed.comm.tls"
_SCHEDULER_LOST = "the connection to the Dask scheduler was lost"

Request = tuple[int | None, str, tuple[object, ...]]
"""The epoch in which it is valid (None for any), a method of `Host`, and its arguments."""


@contextmanager
def client_for(scheduler: str | None, workers: int | None, client: object) -> Iterator[Any]:
    """The caller's client, which stays open, or a new one."""
    with ExitStack() as stack:
        if client is not None:
            if not isinstance(client, distributed.Client) or client.asynchronous:
                raise InputError("client= must be a distributed.Client that is not asynchronous")
            if client.status != "running":
                raise InputError(f"the Dask client is {client.status}")
            yield client
        elif scheduler is not None:
            stack.enter_context(_quietly())
            yield stack.enter_context(_join(scheduler))
        else:
            stack.enter_context(dask.config.set(LOCAL_SETTINGS))
            # An interrupt leaves this block only once the cluster is up, and can be closed.
            with ThreadPoolExecutor(1, initializer=_block_interrupts) as starter:
                size = workers or CPU_COUNT
                cluster = starter.submit(lambda: stack.enter_context(local_cluster(size))).result()
            yield stack.enter_context(distributed.Client(cluster, set_as_default=False))


@contextmanager
def _quietly() -> Iterator[None]:
    """What goes wrong is raised in one line. Dask would also log it, with tracebacks."""
    with silence_logging_cmgr(logging.CRITICAL), warnings.catch_warnings():
        warnings.simplefilter("ignore", VersionMismatchWarning)
        yield


def _block_interrupts() -> None:
    """Ctrl-C goes to the workers too. They inherit this thread's mask, and so never hear it."""
    if os.name == "posix":
        # Starting this process clears the mask, so it must not be left to the first worker.
        resource_tracker.ensure_running()
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})


def local_cluster(workers: int) -> Any:
    """Worker processes on loopback. Dask always opens HTTP ports; there is no dashboard on them."""
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host=_LOOPBACK,
        dashboard_address=f"{_LOOPBACK}:0",
        scheduler_kwargs={"dashboard": False},
        # Dask cannot spill a group, so a limit could only kill its worker.
        memory_limit=0,
        silence_logs=logging.CRITICAL,
    )


def _join(scheduler: str) -> Any:
    try:
        security = _security(scheduler)
        return distributed.Client(
            scheduler, timeout=CONNECT_SECONDS, set_as_default=False, security=security
        )
    except InputError as error:
        cause = str(error)
    except OSError as error:
        cause = _tls_refusal(error) or f"no answer within {CONNECT_SECONDS:g} seconds"
    except (ValueError, RuntimeError, TypeError, OverflowError):
        cause = "an address looks like tcp://HOST:PORT or tls://HOST:PORT"
    raise InputError(f"cannot reach a Dask scheduler at {scheduler!r}: {cause}")


def _security(scheduler: str) -> Any:
    """The certificates in Dask's configuration. None leaves the choice to Dask."""
    if dask.config.get("distributed.client.security-loader", None):
        return None
    try:
        security = distributed.Security()
        certified = security.get_connection_args("client")["ssl_context"] is not None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot load the certificates ({error}); see {_TLS_SETTINGS}") from None
    if scheduler.startswith(_ENCRYPTED) and not certified:
        raise InputError(f"TLS needs certificates; set {_TLS_SETTINGS}")
    if security.require_encryption and not scheduler.startswith(_ENCRYPTED):
        raise InputError("Dask's configuration requires encryption, so give tls://HOST:PORT")
    return security


def _tls_refusal(error: BaseException | None) -> str | None:
    while error is not None and not isinstance(error, ssl.SSLError):
        error = error.__cause__ or error.__context__
    return f"the TLS handshake failed ({error}); see {_TLS_SETTINGS}" if error else None


class Link:
    """Requests go by way of the scheduler, so the client need not be able to reach the workers.

    They are no tasks, and the scheduler takes a cluster without tasks for idle. So a task calls
    for a first worker, and each worker that hosts the run is held by a task of its own.
    """

    def __init__(self, client: Any) -> None:
        self._client = client
        self._name = f"arbormpc_{os.urandom(8).hex()}"
        self._enlisted: set[str] = set()
        self._tasks: list[Any] = []

    def enlist(self) -> list[str]:
        """Give every worker a host, and return their addresses."""
        # The earlier tasks go last, so that the cluster never looks idle.
        earlier, self._tasks = self._tasks, []
        try:
            workers = self._wait_for_workers()
            self._enlisted.update(workers)
            self._connected().sync(self._gather, self._install, dict.fromkeys(workers))
        finally:
            _release(earlier)
        return workers

    def _wait_for_workers(self) -> list[str]:
        deadline = time.monotonic() + WORKER_SECONDS
        while not (workers := sorted(self._connected().sync(self._workers))):
            if time.monotonic() > deadline:
                raise InputError(
                    f"the Dask cluster has had no worker for {WORKER_SECONDS:g} seconds; "
                    "start one with `dask worker`"
                )
            if not self._tasks:
                self._submit(int)
            time.sleep(POLL_SECONDS)
        return workers

    def _connected(self) -> Any:
        """A client that has lost its scheduler closes itself, and its event loop."""
        if self._client.status != "running":
            raise InputError(_SCHEDULER_LOST)
        return self._client

    def _submit(self, function: Callable[..., object], *arguments: object, **where: object) -> Any:
        """The scheduler may lack arbormpc or run another Python, so `function` is a stock one."""
        key = f"arbormpc-{os.urandom(16).hex()}"
        self._tasks.append(self._connected().submit(function, *arguments, key=key, **where))
        return self._tasks[-1]

    def ask(self, requests: Mapping[str, Request]) -> dict[str, Any]:
        """Each worker's reply. Raises `OSError` as soon as one of them is lost."""
        replies = self._connected().sync(self._gather, self._send, requests)
        return dict(zip(requests, replies, strict=True))

    def close(self) -> None:
        """Free what the workers hold. One that cannot be reached will do so by itself."""
        _release(self._tasks)
        with suppress(OSError, InputError):
            for worker in self._enlisted.intersection(self._connected().sync(self._workers)):
                with suppress(OSError):
                    self.ask({worker: (None, "close", ())})

    async def _workers(self) -> set[str]:
        # A busy scheduler is waited for; the client notices for itself when it has gone.
        asked = asyncio.ensure_future(self._ask_for_workers())
        try:
            while self._client.status == "running":
                if (await asyncio.wait([asked], timeout=POLL_SECONDS))[0]:
                    with suppress(OSError):
                        return asked.result()
                    break
        finally:
            asked.cancel()
        raise InputError(_SCHEDULER_LOST)

    async def _ask_for_workers(self) -> set[str]:
        return set(await self._client.nthreads())

    async def _install(self, worker: str, _: None) -> None:
        await vet(self._client, worker)
        await self._client.run(install, self._name, workers=[worker])
        found = self._submit(resolve_name, f"{hold.__module__}:{hold.__name__}", workers=[worker])
        self._submit(operator.call, found, self._name, workers=[worker])

    async def _send(self, worker: str, request: Request) -> Any:
        if (scheduler := self._client.scheduler) is None:
            raise Lost("the client has closed")
        message = {"op": self._name, "request": packed(request)}
        return unpacked(await scheduler.proxy(msg=message, worker=worker))

    async def _gather(self, send: Any, requests: Mapping[str, object]) -> list[Any]:
        """Dask would try a dead worker's address for long, so the list of workers is watched."""
        tasks = [asyncio.ensure_future(send(*item)) for item in requests.items()]
        replies = asyncio.gather(*tasks)
        try:
            while not (await asyncio.wait([replies], timeout=POLL_SECONDS))[0]:
                if gone := requests.keys() - await self._workers():
                    raise Lost(f"{min(gone)} has left the cluster")
            return replies.result()
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.gather(replies, *tasks, return_exceptions=True)


def _release(tasks: list[Any]) -> None:
    while tasks:
        tasks.pop().release()
