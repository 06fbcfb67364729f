"""A group of machines in one process. This is where words are counted and S is enforced."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import attrgetter

from attrs import define

from arbormpc.model import audit, blame
from arbormpc.model.machine import Holders, Machine, ModelViolation, Watched, words
from arbormpc.model.rounds import Call
from arbormpc_invariants.events import Row, Rows, Snapshot
from arbormpc_invariants.events.inspector import Inspector
from arbormpc_invariants.events.model import Peak, Tally

Mail = dict[str, dict[int, list[Row]]]
"""The rows that were sent in a round, by table and receiver."""
Reader = Callable[[], Iterable[Row]]
Writer = Callable[[int, Iterable[Row]], Row]

NO_PEAK = Peak()
_WORDS = attrgetter("_words")


@define
class Usage:
    """The words that one operation took.

    `reports` pairs each row for the driver with the index of its call. `fullest` is of all machines
    after a delivery, idle ones included. The `tally` is what the inspector has counted by itself,
    and the ledger takes nothing from it.
    """

    global_words: int
    stored: Peak = NO_PEAK
    sent: Peak = NO_PEAK
    received: Peak = NO_PEAK
    message_words: int = 0
    reports: tuple[tuple[int, Row], ...] = ()
    fullest: int = 0
    tally: Tally | None = None


class Group:
    """A group holds the machines whose address is `index` modulo `groups`."""

    def __init__(
        self,
        local_memory: int,
        audited: bool,
        index: int = 0,
        groups: int = 1,
        inspected: bool = False,
    ) -> None:
        self._inspector = Inspector() if inspected else None
        self._limit = local_memory
        self._audited = audited
        self._index = index
        self._groups = groups
        self._machines: dict[int, Machine] = {}
        self._holders: Holders = {}
        self._mail: Mail = {}
        self.words = 0

    def __reduce__(self) -> tuple[object, ...]:
        """Only the stores of a group are pickled. Its index of tables is built anew from them."""
        stores = {address: machine._tables for address, machine in self._machines.items()}
        return (
            Group,
            (self._limit, self._audited, self._index, self._groups),
            (stores, self._inspector),
        )

    def __setstate__(self, state: tuple[dict[int, dict[str, Rows]], Inspector | None]) -> None:
        stores, self._inspector = state
        self._add(stores)
        for address, tables in stores.items():
            machine = self._machines[address]
            for table, rows in tables.items():
                machine.put(table, rows)
            self.words += machine._words

    def allocate(self, machines: range) -> None:
        self._add(self._own(machines))
        if self._inspector:
            self._inspector.allocated(machines, self._own(machines))

    def release(self, machines: range) -> None:
        for machine in self._in_use(machines, "release"):
            if self._inspector:
                self._inspector.released(machine._id, machine._tables, machine._read)
            self.words -= self._machines.pop(machine._id)._words
            for table in list(machine._tables):
                machine._drop(table)

    def erase(self, machines: range, prefix: str, spared: tuple[str, ...] = ()) -> None:
        """Drop the tables whose names start with `prefix`, but for the `spared`."""
        for table in {name for name in self._holders if name.startswith(prefix)}.difference(spared):
            for machine in self._holding(machines, [table]):
                self.words -= machine._sizes[table]
                machine._drop(table)
                if self._inspector:
                    self._inspector.erased(machine._id, table)

    def load(self, table: str, shares: Mapping[int, Rows]) -> Usage:
        """Store the input, of which the driver has dealt each machine its share."""
        stored = {}
        for address, rows in shares.items():
            if address % self._groups == self._index:
                if self._audited:
                    audit.count_words(rows, "load", address)
                self._receive(self._machines[address], table, rows)
                self.words += words(rows)
                stored[address] = self._machines[address]._words
        return Usage(self.words, self._most("memory.local", "load", "stored", stored))

    def survey(self, jobs: Sequence[Callable[[], Row]]) -> Usage:
        """Do this group's share of some jobs that look at the input. Each reports one row."""
        reports = tuple((job, jobs[job]()) for job in self._own(range(len(jobs))))
        return Usage(self.words, reports=reports)

    def fetch(
        self, table: str, machines: range, per_machine: int, parts: Sequence[tuple[int, Reader]]
    ) -> None:
        """Read this group's share of the input, and mail it to where `load` would put it.

        Each part is the position of its first row, and a function that reads its rows.
        """
        inboxes = self._mail[table] = defaultdict(list)
        for start, read in parts[self._index :: self._groups]:
            rows = tuple(read())
            if self._audited:
                audit.count_words(rows, "load", machines.start)
            for position, row in enumerate(rows, start):
                inboxes[machines[position // per_machine]].append(row)

    def give_out(self, machines: range, table: str) -> None:
        """Let the inspector see a table being read as the output, as if by a step."""
        if self._inspector:
            for machine in self._in_use(machines, "read"):
                self._inspector.woken(machine._id, machine._tables, machine._read)
                self._inspector.stepped(machine._id, machine._tables, {table}, (), ())

    def export(self, machines: range, table: str, write: Writer) -> Usage:
        """Write this group's part of the output. `write(index, rows)` reports one row."""
        self.give_out(machines, table)
        stores = (machine._tables for machine in self._in_use(machines, "export"))
        rows = (row for store in stores for row in store.get(table, ()))
        return Usage(self.words, reports=((self._index, write(self._index, rows)),))

    def compute(self, call: Call) -> Usage:
        """Run a step that sends nothing. It is part of the round that follows."""
        usage = self._run([call])
        if self.take_mail() or usage.reports:
            raise ModelViolation("model.rounds", call.name, None, "sent outside a round")
        return usage

    def round(self, *calls: Call) -> Usage:
        if self._inspector:
            self._inspector.round_began()
        return self._run(calls)

    def take_mail(self) -> Mail:
        mail, self._mail = self._mail, {}
        return mail

    def deliver(self, step: str, usage: Usage, mail: Mail) -> Usage:
        """End a round: put the messages for this group's machines into their stores."""
        received: dict[int, int] = defaultdict(int)
        stores = {usage.stored.machine: usage.stored.words}
        for table, inboxes in mail.items():
            for receiver, rows in inboxes.items():
                machine = self._machines.get(receiver)
                if machine is None:
                    detail = f"rows were sent to {receiver!r}, which is no machine in use"
                    raise ModelViolation("model.rounds", step, None, detail)
                before = machine._words
                rows.sort()
                self._receive(machine, table, rows)
                received[receiver] += machine._words - before
                stores[receiver] = machine._words
        self.words += sum(received.values())
        usage.global_words = self.words
        usage.received = self._most("memory.traffic", step, "received", received)
        usage.stored = self._most("memory.local", step, "stored", stores)
        usage.fullest = max(map(_WORDS, self._machines.values()), default=0)
        return self.tallied(usage)

    def read(self, machines: range, table: str) -> Snapshot:
        stores = ((machine._id, machine._tables) for machine in self._in_use(machines, "read"))
        return {address: tables[table] for address, tables in stores if table in tables}

    def tallied(self, usage: Usage) -> Usage:
        """End an operation, and add what the inspector has seen of it."""
        if self._inspector:
            usage.tally = self._inspector.tally()
        return usage

    def _add(self, addresses: Iterable[int]) -> None:
        kind = Watched if self._inspector else Machine
        self._machines.update({address: kind(address, self._holders) for address in addresses})

    def _receive(self, machine: Machine, table: str, rows: Sequence[Row]) -> None:
        machine.add(table, rows)
        if self._inspector:
            self._inspector.received(machine._id, machine._tables, table, rows)

    def _own(self, machines: range) -> Sequence[int]:
        if machines.step != 1:
            return [address for address in machines if address % self._groups == self._index]
        return machines[(self._index - machines.start) % self._groups :: self._groups]

    def _in_use(self, machines: range, step: str) -> list[Machine]:
        try:
            return list(map(self._machines.__getitem__, self._own(machines)))
        except KeyError as missing:
            raise ModelViolation("model.rounds", step, missing.args[0], "not in use") from None

    def _holding(self, machines: range, tables: Iterable[str]) -> list[Machine]:
        """List the machines that hold one of the tables, in the order of their addresses."""
        found: set[int] = set()
        for table in tables:
            holders = self._holders.get(table, ())
            few, many = (holders, machines) if len(holders) < len(machines) else (machines, holders)
            found.update(filter(many.__contains__, few))
        return list(map(self._machines.__getitem__, sorted(found)))

    def _awake(self, call: Call) -> Iterable[Machine]:
        if not call.holding:
            return self._in_use(call.machines, call.name)
        # Machines are given back in blocks, so the two ends show a call on a block that is gone.
        self._in_use(call.machines[:1], call.name)
        self._in_use(call.machines[-1:], call.name)
        return self._holding(call.machines, call.holding)

    def _run(self, calls: Sequence[Call]) -> Usage:
        stored: dict[int, int] = {}
        sent: dict[int, int] = defaultdict(int)
        reports: list[tuple[int, Row]] = []
        inspector = self._inspector
        for index, call in enumerate(calls):
            step, parameters = call.step, call.parameters
            for turn, machine in enumerate(self._awake(call)):
                before = machine._words
                if inspector:
                    inspector.woken(machine._id, machine._tables, machine._read)
                try:
                    if self._audited:
                        audit.run_step(call, machine, replay=turn == 0)
                    else:
                        step(machine, *parameters)
                except Exception as error:
                    if not isinstance(error, ModelViolation):
                        blame.locate(error, call.name, machine._id)
                    raise
                if inspector:
                    sending = machine._letters, machine._reports
                    inspector.stepped(machine._id, machine._tables, machine._read, *sending)
                    machine._read.clear()
                self.words += machine._words - before
                stored[machine._id] = machine._words
                if machine._letters:
                    sent[machine._id] += _post(machine, self._mail)
                if machine._reports:
                    sent[machine._id] += words(machine._reports)
                    reports += [(index, row) for row in machine._reports]
                    machine._reports.clear()
        name = name_of(calls)
        return Usage(
            self.words,
            stored=self._most("memory.local", name, "stored", stored),
            sent=self._most("memory.traffic", name, "sent", sent),
            message_words=sum(sent.values()),
            reports=tuple(reports),
        )

    def _most(self, invariant: str, step: str, verb: str, counts: dict[int, int]) -> Peak:
        if not counts:
            return Peak()
        machine = max(counts, key=counts.__getitem__)
        if counts[machine] > self._limit:
            detail = f"{verb} {counts[machine]} words, but S is {self._limit}"
            raise ModelViolation(invariant, step, machine, detail)
        return Peak(counts[machine], machine)


def name_of(calls: Sequence[Call]) -> str:
    return " + ".join(dict.fromkeys(call.name for call in calls))


def _post(machine: Machine, mail: Mail) -> int:
    """Move a machine's letters into the round's mail, and return their words."""
    total = 0
    for table, receivers, rows in machine._letters:
        if table not in mail:
            mail[table] = defaultdict(list)
        inboxes = mail[table]
        if isinstance(receivers, int):
            inboxes[receivers] += rows
        else:
            for receiver, row in zip(receivers, rows, strict=True):
                inboxes[receiver].append(row)
        total += sum(map(len, rows))
    machine._letters.clear()
    return total
