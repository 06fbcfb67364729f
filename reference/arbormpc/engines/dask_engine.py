"""The engine that keeps the machines on Dask workers, one group on each.

A batch of operations is one request to each worker. The workers pass the round's mail among
themselves and answer with sums and maxima. Steps are pure, so whatever is lost can be computed
again: from the last checkpoint, or else from the start, by the driver's log of batches.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count, cycle, islice
from operator import attrgetter
from typing import Any, TypeVar

from attrs import evolve

from arbormpc.engines.dask_host import BatchOutcome, Seating
from arbormpc.engines.dask_link import POLL_SECONDS, Link, client_for
from arbormpc.errors import InputError
from arbormpc.model.engine import Operation
from arbormpc.model.group import Group, Usage
from arbormpc_invariants.events import Snapshot
from arbormpc_invariants.events.inspector import Inspector

T = TypeVar("T")

CHECKPOINT_SECONDS = 2.0
CHECKPOINT_SPACING = 15
"""Between two checkpoints lies at least this many times what the earlier one took."""
ATTEMPTS = 6
"""A batch that loses a worker this often is taken to be the cause."""


@contextmanager
def connect(
    scheduler: str | None = None, workers: int | None = None, client: object = None
) -> Iterator["DaskEngine"]:
    """An engine on the caller's `client`, on the cluster of `scheduler`, or on a local cluster.

    A local cluster has `workers` processes, by default one for each core, and ends with the block.
    """
    with client_for(scheduler, workers, client) as opened:
        link = Link(opened)
        try:
            yield DaskEngine(link)
        finally:
            link.close()


class DaskEngine:
    """`recoveries` counts the times that a loss was made good, and `replayed` their batches."""

    def __init__(self, link: Link) -> None:
        self.recoveries = self.replayed = 0
        self._link = link
        self._numbers = count(1)
        self.start(0, False)

    def start(self, local_memory: int, audited: bool, inspected: bool = False) -> None:
        self._seating = Seating(0, (), local_memory, audited, inspected)
        self._seated = False
        self._log: list[Sequence[Operation]] = []
        self._checkpoint = self._saved_batches = 0
        self._save_at = time.monotonic() + CHECKPOINT_SECONDS

    def execute(self, operations: Sequence[Operation]) -> list[Usage]:
        if time.monotonic() >= self._save_at:
            self.checkpoint()
        outcomes = self._surely(lambda: self._execute(operations))
        failed = [outcome for outcome in outcomes if outcome.error]
        if error := failed and min(failed, key=lambda o: (len(o.usages), o.delivering)).error:
            raise error
        self._log.append(operations)
        by_operation = zip(*(outcome.usages for outcome in outcomes), strict=True)
        return list(map(_merged, by_operation))

    def read(self, machines: range, table: str) -> Snapshot:
        replies = self._surely(lambda: self._ask_all("read", machines, table))
        return dict(sorted(item for held in replies for item in held.items()))

    def checkpoint(self) -> None:
        """Save every group on two workers. The older checkpoint goes once this one is whole."""
        began = time.monotonic()
        number = next(self._numbers)
        self._surely(lambda: self._ask_all("save", number))
        self._checkpoint, self._saved_batches = number, len(self._log)
        self._surely(lambda: self._ask_all("keep_only", number))
        now = time.monotonic()
        self._save_at = now + max(CHECKPOINT_SECONDS, CHECKPOINT_SPACING * (now - began))

    def _surely(self, action: Callable[[], T]) -> T:
        for attempt in range(ATTEMPTS):
            try:
                if not self._seated:
                    self._seat()
                return action()
            except OSError as error:
                self._seated, cause = False, " ".join(str(error).split())
                # The scheduler needs a moment to strike a dead worker off its list.
                time.sleep(POLL_SECONDS * attempt**2)
        raise InputError(
            f"a Dask worker was lost {ATTEMPTS} times at the same point of the run, "
            f"perhaps for lack of memory: {cause}"
        )

    def _seat(self) -> None:
        """Spread the groups over the present workers, and bring them up to date."""
        workers, old = self._link.enlist(), self._seating
        hosts = tuple(islice(cycle(workers), len(old.hosts) or len(workers)))
        kept = self._link.ask(dict.fromkeys(workers, (None, "keep_only", (self._checkpoint,))))
        holders = {index: worker for worker, indices in kept.items() for index in indices}
        if len(holders) < len(hosts):
            holders, self._checkpoint, self._saved_batches = {}, 0, 0
        self._seating = evolve(old, epoch=next(self._numbers), hosts=hosts)
        seat = None, "seat", (self._seating, self._checkpoint, holders)
        self._link.ask(dict.fromkeys(workers, seat))
        for operations in self._log[self._saved_batches :]:
            self.replayed += 1
            for outcome in self._execute(operations):
                if outcome.error:
                    raise outcome.error
        if old.hosts:
            self.recoveries += 1
            # Some groups may have only one copy left.
            self._save_at = 0.0
        self._seated = True

    def _execute(self, operations: Sequence[Operation]) -> list[BatchOutcome]:
        seating = self._seating
        requests = {
            host: (seating.epoch, "execute", ([_share(o, seating, host) for o in operations],))
            for host in seating.hosts
        }
        return [outcome for reply in self._link.ask(requests).values() for outcome in reply]

    def _ask_all(self, method: str, *arguments: object) -> list[Any]:
        request = self._seating.epoch, method, arguments
        return list(self._link.ask(dict.fromkeys(self._seating.hosts, request)).values())


def _share(operation: Operation, seating: Seating, host: str) -> Operation:
    """Of the input, a worker is sent only its own machines' rows."""
    if operation.method is not Group.load:
        return operation
    hosts, (table, shares) = seating.hosts, operation.arguments
    own = {address: rows for address, rows in shares.items() if hosts[address % len(hosts)] == host}
    return Operation(Group.load, table, own)


def _merged(usages: Sequence[Usage]) -> Usage:
    words, tallies = attrgetter("words"), [usage.tally for usage in usages if usage.tally]
    return Usage(
        global_words=sum(usage.global_words for usage in usages),
        stored=max((usage.stored for usage in usages), key=words),
        sent=max((usage.sent for usage in usages), key=words),
        received=max((usage.received for usage in usages), key=words),
        message_words=sum(usage.message_words for usage in usages),
        reports=tuple(sorted(report for usage in usages for report in usage.reports)),
        fullest=max(usage.fullest for usage in usages),
        tally=Inspector.added(tallies) if tallies else None,
    )
