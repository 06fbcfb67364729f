"""Property 1, the loop invariant of Algorithm 1, after every iteration and for every live phase."""

from collections import defaultdict

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.distances import distances
from arbormpc_invariants.events import Rows, all_rows
from arbormpc_invariants.findings import on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.reduction.checkers.progress import ReductionChecker, is_pending
from arbormpc_invariants.reduction.parameters import PASS_ROUNDS

ITEM_1 = Invariant(
    "property1.item1",
    "A working vertex that is further than s d_i r from the earlier phase's working set has its "
    "true state after min(K, s d_i) executions.",
    "Property 1, item 1",
)
ITEM_2A = Invariant(
    "property1.item2a",
    "The machine that simulates a working vertex holds its d_i-hop neighbourhood in the working "
    "set.",
    "Property 1, item 2a",
)
ITEM_2B = Invariant(
    "property1.item2b",
    "That machine also holds all that was said in the phase to the ball's vertices by "
    "neighbours that have left the working set.",
    "Property 1, item 2b",
)

Heard = dict[int, dict[int, int]]
"""What one vertex has been told, by sender and time."""


class FinishedExecutions(ReductionChecker):
    invariants = (ITEM_1,)

    @on("simulate")
    def _check(self, event: Entry) -> None:
        progress, phase = self.progress, event.phase
        rounds = self.parameters.rounds(event.age)
        working = progress.working[phase]
        pending = progress.working.get(phase - 1, set())
        promised = working - distances(progress.graph, pending, working, rounds).keys()
        where = self.where("initialize" if event.age == 1 else "simulate", phase)
        for vertex in sorted(promised - {state[0] for state in all_rows(event.states)}):
            self.findings.fail(ITEM_1, "no state was computed for {}", vertex, **where)
        for machine, states in event.states.items():
            for state in (state for state in states if state[0] in promised):
                if is_pending(state):
                    fault = f"{{}} is pending, with no pending vertex within {rounds} hops"
                elif not (fault := progress.disagreement(state, (phase, rounds)) or ""):
                    continue
                self.findings.fail(ITEM_1, fault, state[0], machine=machine, **where)
        self.findings.count(ITEM_1, len(promised))


class CollectedNeighbourhoods(ReductionChecker):
    invariants = (ITEM_2A, ITEM_2B)

    @on("expand")
    def _check(self, event: Entry) -> None:
        if not event.fitted:
            for item in self.invariants:
                self.findings.skip(item, f"the balls of phase {event.phase} did not fit")
            return
        graph, working = self.progress.graph, self.progress.working[event.phase]
        around = {vertex: working.intersection(graph[vertex]) for vertex in working}
        told = {vertex: self._told(event.phase, vertex, working) for vertex in working}
        holders: dict[int, _Store] = {}
        for machine, rows in event.centres.items():
            store = _Store(machine, event, around, told)
            holders.update({row[0]: store for row in rows})
        for centre in sorted(working):
            ball = distances(around, [centre], working, self.parameters.d(event.age))
            self.findings.count(ITEM_2A)
            if self._is_held(event, centre, ball, holders.get(centre)):
                self._check_history(event, centre, ball, holders[centre])
                self.findings.count(ITEM_2B, sum(len(told[vertex]) for vertex in ball))

    def _told(self, phase: int, vertex: int, working: set[int]) -> Heard:
        left = (u for u in self.progress.graph[vertex] if u not in working)
        return {
            u: said for u in left if (said := self.progress.oracle.transcript(phase, u, vertex))
        }

    def _is_held(
        self, event: Entry, centre: int, ball: dict[int, int], store: "_Store | None"
    ) -> bool:
        where, radius = self.where("expand", event.phase), self.parameters.d(event.age)
        if store is None:
            self.findings.fail(ITEM_2A, "no machine holds {}", centre, **where)
            return False
        where["machine"] = store.machine
        # The edges between two vertices at the very edge of a ball are no part of it.
        inner = {vertex for vertex, distance in ball.items() if distance < radius}
        if faults := (ball.keys() - store.vertices) | (inner - store.with_true_edges):
            detail = f"in the {radius}-hop ball of {{}}, {{}} is missing or has wrong edges"
            self.findings.fail(ITEM_2A, detail, centre, min(faults, key=ball.__getitem__), **where)
        return not faults

    def _check_history(
        self, event: Entry, centre: int, ball: dict[int, int], store: "_Store"
    ) -> None:
        if faults := ball.keys() - store.with_true_history:
            where = self.where("expand", event.phase) | {"machine": store.machine}
            detail = "in the ball of {}, the history of {} is not what its neighbours told it"
            self.findings.fail(ITEM_2B, detail, centre, min(faults), **where)


class _Store:
    """One machine's rows, and the vertices for which they are right."""

    def __init__(
        self,
        machine: int,
        event: Entry,
        around: dict[int, set[int]],
        told: dict[int, Heard],
    ) -> None:
        self.machine = machine
        self.vertices = {row[0] for row in event.places.get(machine, ())}
        linked = defaultdict(set)
        for vertex, neighbour, _ in event.links.get(machine, ()):
            if neighbour in self.vertices:
                linked[vertex].add(neighbour)
        heard = _unfolded(event.history.get(machine, ()))
        self.with_true_edges = {v for v in self.vertices if linked[v] == around.get(v)}
        self.with_true_history = {v for v in self.vertices if heard[v] == told.get(v)}


def _unfolded(history: Rows) -> dict[int, Heard]:
    heard: dict[int, Heard] = defaultdict(dict)
    for receiver, sender, first, last, message in history:
        times = range(first, last + 1, PASS_ROUNDS)
        heard[receiver].setdefault(sender, {}).update(dict.fromkeys(times, message))
    return heard
