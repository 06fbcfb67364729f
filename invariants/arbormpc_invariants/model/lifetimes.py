"""Two laws for memory: a stage keeps little more than it needs, and nothing is left lying.

A table is *needed* through the last step that reads it on any of its machines, and *dead* from then
until it is dropped. Time is counted in operations, so the moments between rounds count too.

What a stage takes over from an earlier one, and reads, is needed to that stage's end. The driver
cannot know which pass over the graph will turn out to be the last.
"""

from bisect import bisect_right
from collections import defaultdict
from itertools import accumulate, pairwise

from attrs import Factory, define

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.events.model import Inspected, Place, RunEnded
from arbormpc_invariants.findings import Checker, Findings, on

NEEDED = Invariant(
    "memory.needed",
    "A stage's peak of stored words is at most 1.5 times its peak of words in tables that are read "
    "again.",
    "Section 1.1",
)
RELEASED = Invariant(
    "memory.released",
    "No table or machine stays through a whole stage after its last use.",
    "Section 1.1",
)

FEW_WORDS = 128
"""What any stage may keep besides. On a tiny graph, a few rows are a large share."""


@define
class _Lifetime:
    """One table, and the time at which it was last `used`.

    `since_read` has pairs (time, words gained) for what it has held since, beginning with the words
    that were read then. If no step reads the table again, those words are dead.
    """

    name: str
    made_in: str
    used: int
    words: int = 0
    since_read: list[tuple[int, int]] = Factory(list)

    def dead_at(self, time: int) -> int:
        return sum(gain for when, gain in self.since_read if when <= time)


@define
class _Block:
    """Machines that were taken into use together. They are `used` by a step, or as the output's."""

    used: int
    machines: int = 0


class Lifetimes(Checker):
    invariants = (NEEDED, RELEASED)
    needs_graph = False

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._history: list[tuple[str, int]] = []
        """For each moment, the stage and the words in all stores."""
        self._stored = 0
        self._spans: dict[str, tuple[int, int]] = {}
        """For each stage, the times of its first and its last round."""
        self._tables: dict[Place, _Lifetime] = {}
        self._blocks: dict[int, _Block] = {}
        self._dropped: list[tuple[int, _Lifetime]] = []
        self._given_back: list[tuple[int, int, _Block]] = []

    @on(Inspected)
    def _follow(self, event: Inspected) -> None:
        now, tally = len(self._history), event.tally
        for place in tally.read:
            if table := self._tables.get(place):
                table.used, table.since_read = now, [(now + 1, table.words)]
        for place, gain in tally.grown.items():
            if not (table := self._tables.get(place)):
                table = self._tables[place] = _Lifetime(place[1], event.stage, now)
            table.words += gain
            table.since_read.append((now + (place in tally.read), gain))
            self._stored += gain
            if not table.words:
                self._dropped.append((now, self._tables.pop(place)))
        for first in tally.woken:
            self._blocks[first].used = now
        for first, machines in tally.machines.items():
            block = self._blocks.setdefault(first, _Block(now))
            block.machines += machines
            if not block.machines:
                self._given_back.append((now, first, self._blocks.pop(first)))
        self._history.append((event.stage, self._stored))
        if tally.is_round:
            self._spans[event.stage] = self._spans.get(event.stage, (now,))[0], now

    @on(RunEnded)
    def _judge(self, _: RunEnded) -> None:
        end = len(self._history)
        tables = [*self._dropped, *((end, table) for table in self._tables.values())]
        blocks = [*self._given_back, *((end, *block) for block in self._blocks.items())]
        self._judge_peaks([table for _, table in tables])
        for stage, (_first, last) in self._spans.items():
            left = [
                f"the table {table.name} of {words:,} words"
                for gone, table in tables
                if self._outlives(stage, table.used, gone)
                and (words := table.dead_at(last)) > FEW_WORDS
            ] + [
                f"the machines from {first} on"
                for gone, first, block in blocks
                if self._outlives(stage, block.used, gone)
            ]
            self.findings.count(RELEASED)
            if left:
                detail = f"this stage and the later ones have no use for {min(left)}"
                self.findings.fail(RELEASED, detail, step=stage)

    def _outlives(self, stage: str, used: int, gone: int) -> bool:
        """Whether what was last used in an earlier stage has stayed for all rounds of this."""
        first, last = self._spans[stage]
        return used < first and gone > last and self._history[used][0] != stage

    def _judge_peaks(self, tables: list[_Lifetime]) -> None:
        deaths = [0] * (len(self._history) + 2)
        stages = [stage for stage, _ in self._history]
        borders = [time for time, (a, b) in enumerate(pairwise([*stages, None]), 1) if a != b]
        for table in tables:
            needed_to = 0
            if stages[table.used] != table.made_in:
                needed_to = borders[bisect_right(borders, table.used)]
            for time, gain in table.since_read:
                deaths[max(time, needed_to)] += gain
        moments: dict[str, list[tuple[int, int, int]]] = defaultdict(list)
        for time, ((stage, stored), dead) in enumerate(
            zip(self._history, accumulate(deaths), strict=False)
        ):
            moments[stage].append((stored, time, stored - dead))
        for stage in self._spans:
            peak, time, _ = max(moments[stage])
            needed = max(needed for _, _, needed in moments[stage])
            what, bound = f"words stored where {needed:,} are needed", needed * 3 // 2 + FEW_WORDS
            if peak > bound:
                _, largest = max((table.dead_at(time), table.name) for table in tables)
                what += f", most of the rest in the table {largest}"
            self.findings.at_most(NEEDED, peak, bound, what, step=stage)
