"""The progress of every sort, level by level, as it shows in the stores."""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate

from attrs import define

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events import Snapshot
from arbormpc_invariants.findings import Checker, Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.model.clock import Clock
from arbormpc_invariants.model.sort_bounds import SortBounds

PROGRESS = Invariant(
    "sort.progress",
    "Each level of a sort cuts every unsorted stretch of rows by a factor near sqrt(S), "
    "in the rounds that its trees need.",
    "Section 2.4, the remark on low-level details",
    "whp",
)


def longest_stretch(rows: Snapshot) -> tuple[int, int, int]:
    """Find the longest unsorted stretch: its rows, and its first and last machine.

    A stretch ends at a border between two machines that no row has to cross.
    """
    machines = sorted(rows)
    greatest = accumulate((max(rows[machine]) for machine in machines), max)
    least = [*accumulate((min(rows[machine]) for machine in reversed(machines)), min)][::-1]
    longest, size, first = (0, 0, 0), 0, 0
    for index, so_far in enumerate(greatest):
        size += len(rows[machines[index]])
        if index + 1 == len(machines) or so_far <= least[index + 1]:
            longest = max(longest, (size, machines[first], machines[index]))
            size, first = 0, index + 1
    return longest


@define
class _Sort:
    bounds: SortBounds
    owed: Iterator[int]
    rounds: int
    since: int
    level: int = 0


class SortProgress(Checker):
    """Follows each sort. `needed` has the rounds that the levels of each have needed so far."""

    invariants = (PROGRESS,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._clock = findings.checker(Clock)
        self._sorts: dict[str, _Sort] = {}
        self.needed = Counter[str]()

    @on("_sort-started")
    def _start(self, event: Entry) -> None:
        """Work out what a sort owes. Its `places` are believed only up to twice the rows stored."""
        rows = sum(map(len, event.rows.values()))
        bounds = SortBounds(self.subject.local_memory, min(event.places, 2 * rows), event.width)
        if bounds.rows <= bounds.finished:
            detail = f"{rows:,} rows are split in levels, though one machine can sort them"
            self.findings.fail(PROGRESS, detail, step="sort")
        rounds = bounds.level_rounds(event.machines, bounds.rows)
        self._sorts[event.sort] = _Sort(bounds, bounds.largest_buckets(), rounds, self._clock.round)

    @on("_sort-level")
    def _level(self, event: Entry) -> None:
        sort = self._sorts[event.sort]
        sort.level += 1
        level = f"level {sort.level} of a sort of up to {sort.bounds.rows:,} rows"
        if (owed := next(sort.owed, None)) is None:
            self.findings.fail(PROGRESS, f"{level} comes after the last one needed", step="sort")
            return
        size, first, last = longest_stretch(event.rows)
        what = f"after {level}, unsorted rows on the machines {first} to {last}"
        self.findings.at_most(PROGRESS, size, owed, what, step="sort", machine=first)
        if (spent := self._clock.round - sort.since) > sort.rounds:
            detail = f"{level} took {spent} rounds, and needs {sort.rounds}"
            self.findings.fail(PROGRESS, detail, step="sort")
        self.needed[event.sort] += min(spent, sort.rounds)
        sort.since = self._clock.round
        sort.rounds = sort.bounds.level_rounds(sort.bounds.machines(owed), owed)
