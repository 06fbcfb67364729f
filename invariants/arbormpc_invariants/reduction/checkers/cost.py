"""What the iterations of Algorithm 1 may cost on this input, and when it may give up its balls."""

from collections import Counter
from collections.abc import Iterable
from math import log2

from arbormpc_invariants.events import Snapshot, all_rows
from arbormpc_invariants.findings import Findings, on
from arbormpc_invariants.finish.checkers.theorem import GlobalMemory
from arbormpc_invariants.graph.ball_bounds import MOST_WAVES, may_overflow, steps_to
from arbormpc_invariants.graph.exponentiation import Exponentiation
from arbormpc_invariants.graph.prices import Prices
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.model.accounted import ACCOUNTED, JUSTIFIED
from arbormpc_invariants.model.clock import Clock
from arbormpc_invariants.reduction.checkers.ball_sizes import HISTORY_WORDS, LINK_WORDS, PLACE_WORDS
from arbormpc_invariants.reduction.checkers.progress import ReductionChecker, is_pending
from arbormpc_invariants.reduction.parameters import PASS_ROUNDS

_CENTRE_WORDS = 3
_STEPS = {
    "initialize and simulate": ("initialize and simulate",),
    "update": ("remove", "flood", "restrict", "learn that balls do not fit"),
    "expand": ("gather", "exponentiation", "learn that balls do not fit"),
}
"""The parts of an iteration, each with the grants that it may spend."""


class ReductionMemory(GlobalMemory):
    def budgets(self) -> list[float | None]:
        return [self.subject.constants["ball_budget"], *super().budgets()]


class ReductionCost(ReductionChecker):
    """Grants each iteration its rounds, and checks that no phase gave up its balls needlessly.

    Phases share their rounds, so each step is granted what its dearest phase needs. Each part of an
    iteration is held to its own grants, so that no waste hides in a long stage.
    """

    invariants = (JUSTIFIED,)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._prices = findings.checker(Prices)
        self._doublings = findings.checker(Exponentiation)
        self._clock = findings.checker(Clock)
        self._began: dict[str, int] = {}
        self._due: Counter[str] = Counter()
        self._span: dict[int, int] = {}
        self._slots: dict[int, int] = {}
        self._holders: dict[int, Snapshot] = {}

    @on("iteration-started")
    def _started(self, event: Entry) -> None:
        self._begin("initialize and simulate")

    @on("working-set")
    def _updated(self, event: Entry) -> None:
        self._begin("expand")

    def _begin(self, part: str) -> None:
        self._began.setdefault(part, self._clock.round)

    def _need(self, step: str, rounds: int) -> None:
        self._due[step] = max(self._due[step], rounds)

    @on("simulate")
    def _simulated(self, event: Entry) -> None:
        self._begin("update")
        symbols, prices, phase, age = self.parameters, self._prices, event.phase, event.age
        span = self._span.setdefault(phase, prices.span(self.progress.degree))
        horizon = symbols.rounds(age)
        if age == 1 or self.progress.is_without_balls(phase):
            # Somebody is awake while there is a high vertex, or while pending still spreads.
            spread = (state[3] + 1 for state in all_rows(event.states) if is_pending(state))
            turns = min(horizon, max([self.progress.oracle.rounds[phase], *spread]))
            rounds = prices.play(turns, PASS_ROUNDS, span) + (age - 1) * prices.play(0, 1, span)
            flood = symbols.r * prices.exchange(span) * (age == 1 and len(self.progress.ages) > 1)
            self._need("initialize and simulate", flood + rounds)
        else:
            self._need("initialize and simulate", 2 - -horizon // symbols.d(age - 1))
        self._need("remove", prices.exchange(span) + prices.count(4))

    @on("expand")
    def _expanded(self, event: Entry) -> None:
        prices, phase, working = self._prices, event.phase, self.progress.working[event.phase]
        span, slots = self._span[phase], self._slots.setdefault(phase, len(working))
        self._need("flood", self.parameters.r * prices.exchange(span))
        if self.progress.is_without_balls(phase):
            return
        if event.age == 1:
            self._need("gather", prices.gather(span))
        else:
            waves = self._doublings.waves(event.centres, event.places, event.links, event.history)
            self._need(
                "restrict", 3 + prices.measure(slots) + (waves if event.fitted else MOST_WAVES)
            )
        if not event.fitted:
            self._need("learn that balls do not fit", prices.measure(slots))
            self._justify(event)
        self._holders[phase] = event.centres

    @on("iteration-ended")
    def _grant(self, event: Entry) -> None:
        ages = self.progress.ages
        first = steps_to(self.parameters.d(1)) if 1 in ages.values() else 1
        self._due["exponentiation"] = self._doublings.price(first)
        alone = any(phase <= self.progress.hub_phases for phase in ages)
        for step, rounds in (+self._due).items():
            self.findings.grant("hub-phases" if alone else "degree-reduction", step, rounds)
        ends = [*self._began.values(), self._clock.round][1:]
        for (part, began), end in zip(self._began.items(), ends, strict=True):
            if end - began > (due := sum(self._due[step] for step in _STEPS[part])):
                detail = f"{end - began:,} rounds, but its dearest phase needs {due:,}"
                self.findings.fail(ACCOUNTED, detail, **self.where(part))
        self._due.clear()
        self._began.clear()

    def _justify(self, event: Entry) -> None:
        self.findings.count(JUSTIFIED)
        if not (self._logs_may_overflow(event) or self._balls_may_overflow(event)):
            radius, working = self.parameters.d(event.age), self.progress.working[event.phase]
            detail = f"the balls are given up, but all {len(working):,} of radius {radius} fit"
            where = self.where("expand", event.phase)
            self.findings.fail(JUSTIFIED, detail + ", such as that of {}", min(working), **where)

    def _heard(self, event: Entry, vertex: int, senders: Iterable[int]) -> int:
        """The words in which a vertex logs these senders. A message of every pass takes one row."""
        horizon, rows = self.parameters.rounds(event.age), 0
        for sender in senders:
            said = self.progress.oracle.transcript(event.phase, sender, vertex)
            rows += sum(t < horizon and said.get(t - PASS_ROUNDS) != said[t] for t in said)
        return HISTORY_WORDS * rows

    def _logs_may_overflow(self, event: Entry) -> bool:
        layout, graph = self._prices.layout, self.progress.graph
        holders = self._holders.get(event.phase, layout.vertices)
        room = layout.notes if event.age == 1 else self.subject.local_memory // 4
        return any(
            sum(self._heard(event, row[0], graph[row[0]]) for row in rows) > room
            for rows in holders.values()
        )

    def _balls_may_overflow(self, event: Entry) -> bool:
        """Whether the balls might not fit, by the checker's own count of their records.

        After the first iteration a record counts twice: one with new history arrives beside the
        old.
        """
        subject, graph, working = (
            self.subject,
            self.progress.graph,
            self.progress.working[event.phase],
        )
        record, private = {}, {}
        for v in working:
            history = self._heard(event, v, (u for u in graph[v] if u not in working))
            words = PLACE_WORDS * self._prices.span([v]) + LINK_WORDS * len(graph[v]) + history
            record[v] = words * min(event.age, 2)
            private[v] = _CENTRE_WORDS + self._heard(event, v, graph[v])
        budget = subject.constants["ball_budget"]
        if budget is not None:
            budget = int(
                budget * (subject.n + subject.m) * log2(subject.n + 2) / len(self.parameters.phases)
            )
        induced, radius = self.findings.graph.subgraph(working).copy(), self.parameters.d(event.age)
        return may_overflow(induced, record, private, radius, subject.local_memory, budget)
