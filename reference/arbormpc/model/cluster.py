"""The driver's handle on the machines. The driver orders the rounds and never sees the graph."""

from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import accumulate, count
from typing import Any, TypeVar

from arbormpc.model import blame
from arbormpc.model.engine import Engine, Operation
from arbormpc.model.group import Group, Reader, Usage, Writer, name_of
from arbormpc.model.in_process import InProcess
from arbormpc.model.ledger import Ledger
from arbormpc.model.machine import ModelViolation
from arbormpc.model.observer import Observer, Stored, StoredBalls
from arbormpc.model.purity import Purity, blindness
from arbormpc.model.rounds import Call, Rounds, Step
from arbormpc.model.unstarted import IN_RUN, Unstarted
from arbormpc_invariants.events import Row, Rows
from arbormpc_invariants.events.model import (
    ClusterStarted,
    Cost,
    Inspected,
    PrimitiveEnded,
    StepEnded,
)
from arbormpc_invariants.journal import Entry

T = TypeVar("T")

REPORT_WORDS = 16
"""One call may report at most so many words to the driver in a round."""
DRIVER_WORDS = 1024
"""All the calls of a round together may report at most so many words."""
_CONTACTS = frozenset({Group.load, Group.fetch, Group.export, Group.survey})
"""The operations that bring the input in or take the output out."""


class Cluster:
    """A cluster has machines of `local_memory` words each (the paper's S), as many as are needed.

    An `audited` cluster also refuses impure steps and anything in a row that is not a word.
    While a program runs, no row passes between the engine and the driver.
    """

    def __init__(
        self,
        local_memory: int,
        *,
        audited: bool = True,
        engine: Engine | None = None,
        observer: Observer | None = None,
        progress: Callable[[str], object] | None = None,
    ) -> None:
        self._local_memory = local_memory
        self._purity = Purity() if audited and not blindness() else None
        self.__engine, self.__observer = engine or InProcess(), observer
        self.__engine.start(local_memory, audited, self._wants(Inspected))
        self._running = False
        self._progress = progress
        self._ledger = Ledger()
        self._waiting: list[Operation] = []
        self._names = count()
        self._next_address = self._in_use = self._most_in_use = self._falling_back = 0
        self._stage = "main"
        self._reached: Counter[str] = Counter()
        self._unstarted = Unstarted()
        self._pinned: dict[str, range] = {}
        self._kept_for_pins: set[range] = set()
        if self._wants(ClusterStarted):
            self._tell(ClusterStarted(partial(_refusal, audited=audited), blindness()))

    @property
    def local_memory(self) -> int:
        """S, the words that one machine may hold."""
        return self._local_memory

    @property
    def machines(self) -> int:
        """The most machines that were in use at one time."""
        return self._most_in_use

    @property
    def cost(self) -> Cost:
        """The rounds and words that the cluster has spent so far."""
        self._flush()
        cost = self._ledger.cost()
        self._tell(cost)
        return cost

    @property
    def reached(self) -> dict[str, int]:
        """How often each situation was met. See `reach`."""
        return dict(self._reached)

    def allocate(self, machines: int) -> range:
        """Take empty machines into use, and return their addresses."""
        block = range(self._next_address, self._next_address + machines)
        self._next_address = block.stop
        self._in_use += machines
        self._most_in_use = max(self._most_in_use, self._in_use)
        self._waiting.append(Operation(Group.allocate, block))
        return block

    def release(self, machines: range) -> None:
        """Give machines back, with all that they store, once no table is pinned to them."""
        if pinned := tuple(name for name, on in self._pinned.copy().items() if on == machines):
            self._kept_for_pins.add(machines)
            self._waiting.append(Operation(Group.erase, machines, "", pinned))
        else:
            self._kept_for_pins.discard(machines)
            self._in_use -= len(machines)
            self._waiting.append(Operation(Group.release, machines))

    def pin(self, machines: range, table: str) -> None:
        """Let a table outlive the release of its machines, until it is unpinned or erased."""
        self._pinned[table] = machines

    def is_pinned(self, table: str) -> bool:
        return table in self._pinned

    def unpin(self, table: str) -> None:
        machines = self._pinned.pop(table, None)
        if machines in self._kept_for_pins and machines not in self._pinned.values():
            self.release(machines)

    def erase(self, machines: range, prefix: str) -> None:
        """Let the machines drop their tables whose names start with `prefix`.

        Machines that were given back are passed over, and a finalizer may call this at any time.
        """
        self._waiting.append(Operation(Group.erase, machines, prefix))
        for table, on in self._pinned.copy().items():
            if on == machines and table.startswith(prefix):
                self.unpin(table)

    def name(self, stem: str) -> str:
        """Make a new name for a table. It is no prefix of any other that this method gives."""
        return f"{stem}#{next(self._names)}/"

    def load(self, table: str, rows: Sequence[Row], per_machine: int) -> range:
        """Deal the input out to new machines, in the order given. A program may not call this."""
        self._require_idle("load")
        machines = self.allocate(max(1, -(-len(rows) // per_machine)))
        shares = {
            address: tuple(rows[index * per_machine : (index + 1) * per_machine])
            for index, address in enumerate(machines)
        }
        self._waiting.append(Operation(Group.load, table, shares))
        return machines

    def collect(self, machines: range, table: str) -> Rows:
        """Read a table as the output, in the machines' order. A program may not call this."""
        self._require_idle("collect")
        try:
            self._flush(Operation(Group.give_out, machines, table))
            held = self.__engine.read(machines, table)
        except Exception as error:
            blame.shorten(error)
            raise
        return tuple(row for address in sorted(held) for row in held[address])

    def fetch(self, table: str, parts: Sequence[tuple[int, Reader]], per_machine: int) -> range:
        """Load an input that the engine's processes read themselves.

        Each part is a number of rows and a function that reads them.
        """
        self._require_idle("fetch")
        *starts, total = accumulate((size for size, _ in parts), initial=0)
        machines = self.allocate(max(1, -(-total // per_machine)))
        placed = tuple((start, read) for start, (_, read) in zip(starts, parts, strict=True))
        self._flush(Operation(Group.fetch, table, machines, per_machine, placed))
        return machines

    def export(self, machines: range, table: str, write: Writer) -> Rows:
        """Let each of the engine's processes write its rows of the output, and report one row."""
        self._require_idle("export")
        usage = self._flush(Operation(Group.export, machines, table, write))[-1]
        return tuple(row for _, row in usage.reports)

    def compute(
        self, machines: range, step: Step, *parameters: object, holding: tuple[str, ...] = ()
    ) -> None:
        """Run a step that sends nothing. It is the local computation of the round that follows."""
        call = self._admit(Call(machines, step, parameters, holding))
        self._waiting.append(Operation(Group.compute, call))

    def run(self, program: Rounds[T]) -> T:
        """Run a program to its end, one round for each `yield`."""
        self._require_idle("run")
        if not isinstance(program, Generator):
            raise TypeError(f"cluster.run takes a program, not a {type(program).__name__}")
        unstarted = Unstarted()
        outer = IN_RUN.set(unstarted)
        reports: Any = None
        try:
            self._flush()
            self._running = True
            while True:
                try:
                    calls = program.send(reports)
                except StopIteration as stop:
                    result: T = stop.value
                    break
                unstarted.require_none(dropped_only=True)
                if isinstance(calls, Generator):
                    raise TypeError("a program was yielded; it is started by `yield from`")
                reports = self._round(calls)
            unstarted.require_none(dropped_only=False)
            self._flush()
            return result
        except Exception as error:
            blame.shorten(error)
            raise
        finally:
            IN_RUN.reset(outer)
            self._running = False

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        """Book the rounds inside under a name. A stage with nothing to do shows 0 rounds."""
        if self._wants(Inspected):
            self._flush()
        outer, self._stage = self._stage, name
        self._ledger.stages[name] += 0
        yield
        if self._wants(Inspected):
            self._flush()
        self._stage = outer

    @contextmanager
    def primitive(self, name: str, width: int = 1, over: int = 1) -> Iterator[None]:
        """Show the observer how many rounds passed inside.

        The primitive works on rows of `width` words, which travel between `over` machines.
        """
        start = self._ledger.rounds
        yield
        rounds = self._ledger.rounds - start
        if self._wants(PrimitiveEnded):
            self._flush()
            self._tell(PrimitiveEnded(name, rounds, width, self.machines, over, self._stage))

    @contextmanager
    def fallback(self) -> Iterator[None]:
        """The rounds inside stand in for a step that failed. They count, and are shown apart."""
        self._falling_back += 1
        yield
        self._falling_back -= 1

    def reach(self, situation: str, times: int = 1) -> None:
        """Count an interesting situation. With `times` 0 it is listed as not met."""
        self._reached[situation] += times

    def mark(self, name: str, /, **columns: object) -> None:
        """Show the observer an entry of the journal, if it wants to see those of this name."""
        if self._wants(name):
            self._flush()
            for key, column in columns.items():
                if isinstance(column, Stored | StoredBalls):
                    columns[key] = column.shown(self.__engine)
            self._tell(Entry(name, **columns))

    def _wants(self, kind: type | str) -> bool:
        return self.__observer is not None and self.__observer.wants(kind)

    def _tell(self, event: object) -> None:
        if self.__observer:
            self.__observer.see(event)

    def _require_idle(self, action: str) -> None:
        if self._running:
            detail = "inside a program, the driver reaches the machines only through rounds"
            raise ModelViolation("model.rounds", action, None, detail)
        self._unstarted.require_none(dropped_only=True)

    def _admit(self, call: Call) -> Call:
        if self._purity:
            self._purity.require(call)
        return call

    def _round(self, calls: Sequence[Call]) -> list[Row | None]:
        admitted = Operation(Group.round, *map(self._admit, calls))
        self._ledger.enter_round(self._stage, bool(self._falling_back))
        reports: list[Row | None] = [None] * len(calls)
        reported = self._flush(admitted)[-1].reports
        if (total := sum(len(row) for _, row in reported)) > DRIVER_WORDS:
            detail = f"the driver was sent {total} words, but accepts {DRIVER_WORDS} in a round"
            raise ModelViolation("model.rounds", name_of(calls), None, detail)
        for index, row in reported:
            if reports[index] is not None or len(row) > REPORT_WORDS:
                detail = f"the driver accepts one row of at most {REPORT_WORDS} words from a call"
                raise ModelViolation("model.rounds", calls[index].name, None, detail)
            reports[index] = row
        if self._progress:
            self._progress(self._stage)
        return reports

    def _flush(self, *last: Operation) -> list[Usage]:
        operations, self._waiting = self._waiting, []
        operations += last
        for operation in operations:
            if self._running and operation.method in _CONTACTS:
                self._require_idle(operation.method.__name__)
        try:
            usages = self.__engine.execute(operations) if operations else []
        except Exception as error:
            # Local computation is part of the round that follows.
            blame.explain(error, self._ledger.rounds + (operations[-1].method is not Group.round))
            raise
        watched = self._wants(StepEnded) or self._wants(Inspected)
        for operation, usage in zip(operations, usages, strict=True):
            self._ledger.enter(self._stage, usage)
            step = operation.step if watched else None
            if usage.tally:
                self._tell(Inspected(self._stage, step, usage.tally, usage.global_words))
            if step:
                words = usage.stored, usage.sent, usage.received, usage.global_words, usage.fullest
                self._tell(StepEnded(step, self._ledger.rounds, *words))
        return usages


def _refusal(step: Step, audited: bool) -> str | None:
    """Try a step on a cluster of one machine, and name the rule of the model that it breaks."""
    cluster = Cluster(REPORT_WORDS, audited=audited)
    try:
        cluster.compute(cluster.allocate(1), step)
        cluster._flush()
    except ModelViolation as violation:
        return violation.invariant
    return None
