"""The specification's own eyes on a group of machines, in the process where those live.

An inspector is shown each store before and after each step, each letter and each delivery. It
remembers every store as it last saw it and counts all words itself, so it takes no figure from the
ledger. Only its tallies travel to the checkers.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import chain, repeat
from typing import TypeVar

from attrs import Factory, define

from arbormpc_invariants.events import Row, Rows
from arbormpc_invariants.events.model import Letter, Store, Tally

K = TypeVar("K")


@define
class _Seen:
    """One machine, as it was last seen. `block` is the first of those that came with it."""

    block: int
    store: dict[str, Rows] = Factory(dict)
    sizes: dict[str, int] = Factory(dict)
    words: int = 0
    unread: dict[str, list[tuple[int, int]]] = Factory(dict)
    """For each table, the round and the words of the mail that no step has read yet."""


class Inspector:
    def __init__(self) -> None:
        self._machines: dict[int, _Seen] = {}
        self._involved: set[int] = set()
        self._round = 0
        self._tally = Tally()
        self._letters: dict[int, list[Letter]] = {}
        self._last_letters: dict[int, list[Letter]] = {}
        """What each machine has sent in this round, and in the one before."""

    def allocated(self, block: range, machines: Iterable[int]) -> None:
        new = {machine: _Seen(block.start) for machine in machines}
        self._machines |= new
        self._tally.machines[block.start] = len(new)

    def released(self, machine: int, store: Store, read: Collection[str]) -> None:
        self.woken(machine, store, read)
        seen, taken = self._machines.pop(machine), self._tally.machines
        taken[seen.block] = taken.get(seen.block, 0) - 1
        for table in list(seen.store):
            self._forget(seen, table)

    def erased(self, machine: int, table: str) -> None:
        self._forget(self._machines[machine], table)

    def received(self, machine: int, store: Store, table: str, rows: Sequence[Row]) -> None:
        """Mail, or the input, has been appended to a table."""
        seen, arrived, words = self._machines[machine], self._tally.arrived, sum(map(len, rows))
        if store.get(table, ()) != seen.store.get(table, ()) + tuple(rows):
            self._tally.breach = machine, f"the table {table} is not what it was, and its mail"
        if rows:
            arrived[table] = arrived.get(table, 0) + words
            seen.unread.setdefault(table, []).append((self._round, words))
            self._note(seen, table, store.get(table, ()), seen.sizes.get(table, 0) + words)
        self._involved.add(machine)

    def woken(self, machine: int, store: Store, read: Collection[str]) -> None:
        """A step is about to run. Since its last, only the mail may have touched the machine."""
        known = self._machines[machine].store
        if read:
            self._tally.breach = machine, f"the table {min(read)} was read outside a step"
        elif store != known:
            table = min(name for name in {*store, *known} if store.get(name) != known.get(name))
            self._tally.breach = machine, f"the table {table} was changed by no step and no mail"

    def stepped(
        self,
        machine: int,
        store: Store,
        read: Collection[str],
        letters: Sequence[Letter],
        reports: Sequence[Row],
    ) -> None:
        seen, tally = self._machines[machine], self._tally
        known = seen.store
        tally.woken.add(seen.block)
        if letters:
            tally.sent += sum([sum(map(len, rows)) for _, _, rows in letters])
            earlier = self._last_letters.get(machine, ())
            tally.repeated += _repeats(letters, earlier, (known.get(table, ()) for table in read))
            self._letters.setdefault(machine, []).extend(letters)
        for table in read:
            if table in known:
                tally.read.add((seen.block, table))
                for arrival, words in seen.unread.pop(table, ()):
                    tally.heard[arrival, table] = tally.heard.get((arrival, table), 0) + words
        for table, rows in store.items():
            if known.get(table) is not rows:
                self._note(seen, table, rows, sum(map(len, rows)))
        if len(known) > len(store):
            for table in known.keys() - store.keys():
                self._forget(seen, table)
        if reports:
            tally.reported += sum(map(len, reports))
        self._involved.add(machine)

    def round_began(self) -> None:
        self._round += 1
        self._tally.is_round = True
        self._last_letters, self._letters = self._letters, {}

    def tally(self) -> Tally:
        """End an operation."""
        tally, self._tally = self._tally, Tally()
        if self._involved:
            tally.fullest = max([self._machines[machine].words for machine in self._involved])
            self._involved.clear()
        return tally

    @staticmethod
    def added(tallies: Sequence[Tally]) -> Tally:
        """The tally of several groups together."""
        total = Tally(is_round=tallies[0].is_round)
        for tally in tallies:
            total.sent += tally.sent
            total.reported += tally.reported
            total.repeated += tally.repeated
            total.read |= tally.read
            total.woken |= tally.woken
            total.fullest = max(total.fullest, tally.fullest)
            total.breach = total.breach or tally.breach
            _add(total.arrived, tally.arrived)
            _add(total.heard, tally.heard)
            _add(total.grown, tally.grown)
            _add(total.machines, tally.machines)
        return total

    def _note(self, seen: _Seen, table: str, rows: Rows, words: int) -> None:
        grown, place = self._tally.grown, (seen.block, table)
        gain = words - seen.sizes.get(table, 0)
        seen.store[table], seen.sizes[table] = rows, words
        seen.words += gain
        grown[place] = grown.get(place, 0) + gain

    def _forget(self, seen: _Seen, table: str) -> None:
        self._note(seen, table, (), 0)
        del seen.store[table], seen.sizes[table]
        seen.unread.pop(table, None)


def _add(total: dict[K, int], counts: dict[K, int]) -> None:
    for key, count in counts.items():
        total[key] = total.get(key, 0) + count


def _addressed(letters: Iterable[Letter]) -> list[tuple[int, Row]]:
    pairs: list[tuple[int, Row]] = []
    for _, to, rows in letters:
        pairs += zip(repeat(to) if isinstance(to, int) else to, rows, strict=False)
    return pairs


def _repeats(letters: Sequence[Letter], earlier: Sequence[Letter], read: Iterable[Rows]) -> int:
    """The words of the rows that a step sends to one machine twice, or as in the `earlier` letters.

    A table may have equal rows, so each copy that the step has `read` may move on.
    """
    pairs = _addressed(letters)
    distinct, words = set(pairs), 0
    if len(distinct) < len(pairs):
        held = Counter(chain.from_iterable(read))
        for (_, row), times in Counter(pairs).items():
            if times > 1:
                words += len(row) * max(0, times - held.get(row, 1))
    if earlier:
        tables = {table for table, _, _ in letters}
        again = distinct.intersection(_addressed(old for old in earlier if old[0] in tables))
        words += sum([len(row) for _, row in again])
    return words
