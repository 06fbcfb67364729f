"""The LOCAL algorithm's messages and its two properties, wherever a phase runs round by round."""

from collections import Counter
from math import inf

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.distances import distances
from arbormpc_invariants.events import Row, all_rows, local
from arbormpc_invariants.events.local import OUT
from arbormpc_invariants.findings import Findings, on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.reduction.checkers.progress import ReductionChecker, is_pending

EQUALS_ORACLE = Invariant(
    "blackbox.equals-oracle",
    "In each LOCAL round of Initialize, the vertices that no pending vertex can have reached hear "
    "what they hear in the sequential run.",
    "Lemma 3, and Observation 4",
)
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
_SIGNALS = {
    local.UNKNOWN: "that it is pending",
    local.JOINED: "that it has joined",
    local.ACCEPTED: "that it accepts",
    local.GONE: "that it leaves",
    local.HIGH: "that it is high",
    local.CANDIDATE: "that it is a candidate",
}


class BlackBox(ReductionChecker):
    invariants = (EQUALS_ORACLE, SMALL, LOCALITY)

    def __init__(self, findings: Findings) -> None:
        super().__init__(findings)
        self._hops_from_pending: dict[int, int] = {}
        self._states: dict[int, dict[int, Row]] = {}

    @on("messages")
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
        if event.phase not in self.progress.working:
            self._compare(event)

    def _compare(self, event: Entry) -> None:
        """Compare a round's messages with the oracle's.

        A vertex loses its edges as it leaves, so the mail to those who are leaving is not compared.
        """
        progress, phase, time = self.progress, event.phase, event.time
        if time == 0:
            pending, reach = progress.working.get(phase - 1, ()), self.parameters.rounds(1) + 1
            self._hops_from_pending = distances(progress.graph, pending, progress.degree, reach)
        hops, due = self._hops_from_pending, progress.oracle.messages(phase, time)
        found = set(all_rows(event.messages))
        tried = {
            row
            for row in due | found
            if hops.get(row[0], inf) > time + 2
            and not progress.oracle.is_removed(row[0], (phase, time + 2))
        }
        self.findings.count(EQUALS_ORACLE, len(tried))
        if wrong := tried & (due ^ found):
            to, sender = min(row[:2] for row in wrong)
            run, oracle = (_told(rows, to, sender) for rows in (found, due))
            detail = f"in LOCAL round {time}, {{}} tells {{}} {run}, but in the oracle {oracle}"
            self.findings.fail(EQUALS_ORACLE, detail, sender, to, **self.where("black box", phase))

    @on("states")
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
        tried = [vertex for vertex in outside & states.keys() if not is_pending(states[vertex])]
        for vertex in tried:
            if states[vertex] != before[vertex]:
                detail = f"{{}} changed before round {event.time}, far from any high vertex"
                self.findings.fail(LOCALITY, detail, vertex, **where)
        self.findings.count(LOCALITY, len(tried))


def _told(messages: set[Row], to: int, sender: int) -> str:
    for message in (row[2] for row in messages if row[:2] == (to, sender)):
        return _SIGNALS.get(message, f"the lot {message}")
    return "nothing"
