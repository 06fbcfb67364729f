"""The two properties of the LOCAL algorithm, seen wherever a phase runs round by round."""

from collections import Counter

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.distances import distances
from arbormpc_invariants.events import Row, all_rows
from arbormpc_invariants.events.local import OUT
from arbormpc_invariants.findings import Findings, Handlers
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.reduction.checkers.progress import ReductionChecker, is_pending

SMALL = Invariant(
    "blackbox.small-messages",
    "A state is four words, and an edge carries at most one word each way in a round.",
    "Lemma 3, property (1)",
)
LOCALITY = Invariant(
    "blackbox.locality",
    "An execution changes no vertex outside the r-hop neighbourhood of the high vertices.",
    "Lemma 3, property (2)",
)

STATE_WORDS = 4


class BlackBox(ReductionChecker):
    invariants = (SMALL, LOCALITY)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._states: dict[int, dict[int, Row]] = {}

    def handlers(self) -> Handlers:
        return {"messages": self._messages, "states": self._execution}

    def _messages(self, event: Entry) -> None:
        graph, where = self.findings.graph, self.where("black box", event.phase)
        for machine, rows in event.messages.items():
            words: Counter[Row] = Counter()
            for row in rows:
                words[row[:2]] += len(row) - 2
            for (to, sender), count in words.items():
                if count > graph.has_edge(to, sender):
                    detail = f"{count} words went from {{}} to {{}} in round {event.time}"
                    self.findings.fail(SMALL, detail, sender, to, machine=machine, **where)
            self.findings.count(SMALL, len(rows))

    def _execution(self, event: Entry) -> None:
        where = self.where("black box", event.phase)
        states = {state[0]: state for state in all_rows(event.states)}
        for state in (state for state in states.values() if len(state) > STATE_WORDS):
            self.findings.fail(
                SMALL, f"the state of {{}} has {len(state)} words", state[0], **where
            )
        before, self._states[event.phase] = self._states.get(event.phase, {}), states
        if event.time == 0:
            return
        limit = self.parameters.degrees[event.phase]
        alive = {vertex for vertex, _, role, *_ in before.values() if role != OUT}
        high = [vertex for vertex, degree, *_ in before.values() if degree > limit]
        outside = alive - distances(self.progress.graph, high, alive, self.parameters.r).keys()
        for vertex in outside & states.keys():
            if states[vertex] != before[vertex] and not is_pending(states[vertex]):
                detail = f"{{}} changed before round {event.time}, far from any high vertex"
                self.findings.fail(LOCALITY, detail, vertex, **where)
        self.findings.count(LOCALITY, len(outside))
