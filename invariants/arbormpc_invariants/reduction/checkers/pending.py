"""The observation on pending vertices, in every run of a phase that has one."""

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.distances import distances
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events.local import OUT
from arbormpc_invariants.findings import on
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.reduction.checkers.progress import ReductionChecker, is_pending

OBSERVATION = Invariant(
    "pending.observation",
    "Whoever hears from a pending vertex becomes pending, in round R only if an initially pending "
    "vertex is within R hops; every other vertex has the state that it has without them.",
    "Observation 4",
)


class PendingVertices(ReductionChecker):
    invariants = (OBSERVATION,)

    @on("simulate")
    def _check(self, event: Entry) -> None:
        progress, phase = self.progress, event.phase
        unknown, working = progress.working.get(phase - 1), progress.working[phase]
        if not unknown:
            return
        rounds = self.parameters.rounds(event.age)
        hops = distances(progress.graph, unknown, working, rounds)
        warned = dict.fromkeys(unknown, 0)
        for state in sorted(filter(is_pending, all_rows(event.states)), key=lambda s: s[3]):
            if state[0] in working and state[3] < rounds:
                for neighbour in progress.graph[state[0]]:
                    warned.setdefault(neighbour, state[3] + 1)
        for machine, states in event.states.items():
            for state in (state for state in states if state[0] in working):
                vertex, _, role, since = state
                if is_pending(state) and since > warned.get(vertex, since):
                    fault: str | None = f"{{}} became pending too late, in round {since}"
                elif is_pending(state):
                    early = hops.get(vertex, rounds + 1) > since
                    fault = f"{{}} became pending too early, in round {since}" if early else None
                elif vertex in unknown:
                    fault = "{} still works on the phase before, but is not pending"
                elif vertex in warned and role != OUT:
                    fault = "{} has heard from a pending vertex, but is not pending"
                else:
                    fault = progress.disagreement(state, (phase, rounds))
                if fault:
                    where = self.where("initialize" if event.age == 1 else "simulate", phase)
                    self.findings.fail(OBSERVATION, fault, vertex, machine=machine, **where)
                self.findings.count(OBSERVATION)
