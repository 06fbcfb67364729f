"""The Dask engine's half on a worker: groups of machines, their mail and their checkpoints.

A host answers requests on its worker's own port, from the driver and from other hosts. No round
is a Dask task, so the scheduler keeps no record of it.
"""

import asyncio
import gc
import io
import pickle
import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import cloudpickle
from attrs import define, field, frozen
from distributed import get_worker, secede
from distributed.protocol import to_serialize

from arbormpc.formats.scripts import scripts
from arbormpc.model.engine import Operation
from arbormpc.model.group import Group, Mail, Usage
from arbormpc_invariants.events import Snapshot

T = TypeVar("T")

HOLD_SECONDS = 0.1
IDLE_SECONDS = 3600.0
"""A host whose driver has been silent this long frees its memory. The driver could replay."""


class Lost(OSError):
    """A worker, or what it held, is gone."""


@frozen
class Seating:
    """Group `i` lives on the worker `hosts[i]`. Each seating has a new `epoch`."""

    epoch: int
    hosts: tuple[str, ...]
    local_memory: int
    audited: bool
    inspected: bool = False

    def new_group(self, index: int) -> Group:
        return Group(self.local_memory, self.audited, index, len(self.hosts), self.inspected)

    def backup(self, address: str) -> str:
        """The worker that keeps the second copy of another's checkpoints."""
        ring = list(dict.fromkeys(self.hosts))
        return ring[(ring.index(address) + 1) % len(ring)]


@define
class BatchOutcome:
    """How far a group got in a batch. An error of a step is a result, unlike a lost worker."""

    usages: list[Usage] = field(factory=list)
    error: Exception | None = None
    delivering: bool = False

    def attempt(self, work: Callable[..., T], *arguments: object) -> T | None:
        # Steps make many tuples and no cycles, which the collector would scan in vain.
        collecting = gc.isenabled()
        gc.disable()
        try:
            return work(*arguments)
        except Exception as error:
            error.add_note(f"On a Dask worker:\n{traceback.format_exc()}")
            self.error = error
            return None
        finally:
            if collecting:
                gc.enable()


def packed(value: object) -> Any:
    """Dask carries these bytes as they are, in frames of any size."""
    for script in scripts():
        cloudpickle.register_pickle_by_value(script)
    return to_serialize(cloudpickle.dumps(value))


def unpacked(reply: bytes | None) -> Any:
    if reply is None:
        raise Lost("a worker knows nothing of this run")
    value = pickle.loads(reply)
    if isinstance(value, Exception):
        raise value
    return value


def install(name: str, dask_worker: Any) -> None:
    if name not in dask_worker.handlers:
        dask_worker.handlers[name] = Host(name, dask_worker).serve


def hold(name: str) -> None:
    """A task that lasts while the worker hosts the run and the client wants it.

    The scheduler retires no worker whose task has seceded, and other tasks get the thread's place.
    """
    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    secede()
    while task and task.state in ("executing", "long-running") and name in worker.handlers:
        if worker.status.name in ("closing", "closed"):
            return
        time.sleep(HOLD_SECONDS)


class Host:
    def __init__(self, name: str, worker: Any) -> None:
        self._name = name
        self._worker = worker
        self._seating = Seating(-1, (), 0, False)
        self._groups: dict[int, Group] = {}
        self._inboxes: dict[int, asyncio.Queue[bytes | None]] = {}
        self._saved: dict[tuple[int, int], bytes] = {}
        self._expiry: asyncio.TimerHandle | None = None

    async def serve(self, request: bytes) -> Any:
        """An error is sent as a reply, since on its way through the scheduler it loses its type."""
        try:
            return packed(await self._answer(*pickle.loads(request)))
        except Exception as error:
            return packed(error)

    async def _answer(self, epoch: int | None, method: str, arguments: Sequence[object]) -> object:
        if epoch not in (None, self._seating.epoch):
            raise Lost("the groups have been seated anew")
        if self._expiry:
            self._expiry.cancel()
        self._expiry = asyncio.get_running_loop().call_later(IDLE_SECONDS, self._leave)
        return await getattr(self, method)(*arguments)

    async def seat(self, seating: Seating, checkpoint: int, holders: Mapping[int, str]) -> None:
        """Take over groups, from their holders' checkpoints or else empty."""
        self._vacate()
        self._seating, groups = seating, self._groups
        for index, host in enumerate(seating.hosts):
            if host == self._worker.address:
                self._inboxes[index] = asyncio.Queue()
                if index in holders:
                    saved = await self._ask(holders[index], None, "copy", checkpoint, index)
                    groups[index] = await asyncio.to_thread(pickle.loads, saved)
                else:
                    groups[index] = seating.new_group(index)

    async def execute(self, operations: Sequence[Operation]) -> list[BatchOutcome]:
        return await asyncio.gather(*(self._execute(i, operations) for i in self._groups))

    async def _execute(self, index: int, operations: Sequence[Operation]) -> BatchOutcome:
        seating, group, inbox = self._seating, self._groups[index], self._inboxes[index]
        outcome, size = BatchOutcome(), len(seating.hosts)
        sent = await asyncio.to_thread(
            outcome.attempt, _apply, group, operations, outcome, index, size
        )
        if (step := operations[-1].mail_step) is None:
            return outcome
        # Every group hears from every other, even from one that failed: this ends the round.
        own, parcels = sent or ({}, [pickle.dumps({})] * size)
        await asyncio.gather(
            *(
                self._ask(host, seating.epoch, "receive", other, parcels[other])
                for other, host in enumerate(seating.hosts)
                if other != index
            )
        )
        received = []
        for _ in range(size - 1):
            if (parcel := await inbox.get()) is None:
                raise Lost("the round was abandoned")
            received.append(parcel)
        if sent:
            await asyncio.to_thread(outcome.attempt, _deliver, group, step, own, received, outcome)
        return outcome

    async def receive(self, index: int, parcel: bytes) -> None:
        self._inboxes[index].put_nowait(parcel)

    async def read(self, machines: range, table: str) -> Snapshot:
        found = (group.read(machines, table) for group in self._groups.values())
        return {address: rows for held in found for address, rows in held.items()}

    async def save(self, checkpoint: int) -> None:
        """Keep each group's state here and on the next worker."""
        seating = self._seating
        for index, group in self._groups.items():
            saved = await asyncio.to_thread(_pickled_rows, group)
            await self.keep(checkpoint, index, saved)
            backup = seating.backup(self._worker.address)
            await self._ask(backup, seating.epoch, "keep", checkpoint, index, saved)

    async def keep(self, checkpoint: int, index: int, saved: bytes) -> None:
        self._saved[checkpoint, index] = saved

    async def copy(self, checkpoint: int, index: int) -> bytes:
        return self._saved[checkpoint, index]

    async def keep_only(self, checkpoint: int) -> list[int]:
        """Forget all other checkpoints, and name the groups of this one that are kept here."""
        self._saved = {key: saved for key, saved in self._saved.items() if key[0] == checkpoint}
        return [index for _, index in self._saved]

    async def close(self) -> None:
        self._leave()

    def _leave(self) -> None:
        self._vacate()
        self._saved = {}
        self._worker.handlers.pop(self._name, None)
        if self._expiry:
            self._expiry.cancel()

    def _vacate(self) -> None:
        for inbox in self._inboxes.values():
            inbox.put_nowait(None)
        self._groups, self._inboxes = {}, {}

    async def _ask(self, address: str, epoch: int | None, method: str, *arguments: object) -> Any:
        if address == self._worker.address:
            return await getattr(self, method)(*arguments)
        handler = getattr(self._worker.rpc(address), self._name)
        return unpacked(await handler(request=packed((epoch, method, arguments))))


def _pickled_rows(holder: Group | Mail) -> bytes:
    """Rows hold no cycles, and without a memo of every tuple pickling takes a third of the time."""
    stream = io.BytesIO()
    pickler = pickle.Pickler(stream)
    pickler.fast = True
    try:
        pickler.dump(holder)
    except (pickle.PicklingError, AttributeError):
        # A row's class is from the user's script or notebook, and has to travel by value.
        return bytes(cloudpickle.dumps(holder))
    return stream.getvalue()


def _apply(
    group: Group, operations: Sequence[Operation], outcome: BatchOutcome, index: int, groups: int
) -> tuple[Mail, list[bytes]]:
    """Carry out a batch. Returns the group's mail to itself, and a parcel for every group."""
    mail: Mail = {}
    for operation in operations:
        usage, mail = operation.apply(group)
        outcome.usages.append(usage)
    shares: list[Mail] = [{} for _ in range(groups)]
    for table, inboxes in mail.items():
        for receiver, rows in inboxes.items():
            shares[hash(receiver) % groups].setdefault(table, {})[receiver] = rows
    own, shares[index] = shares[index], {}
    return own, [_pickled_rows(share) for share in shares]


def _deliver(
    group: Group, step: str, mail: Mail, parcels: list[bytes], outcome: BatchOutcome
) -> None:
    outcome.delivering = True
    for parcel in parcels:
        for table, inboxes in pickle.loads(parcel).items():
            merged = mail.setdefault(table, {})
            for receiver, rows in inboxes.items():
                merged.setdefault(receiver, []).extend(rows)
    outcome.usages[-1] = group.deliver(step, outcome.usages[-1], mail)
