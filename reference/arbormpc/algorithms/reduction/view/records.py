"""The steps of Algorithm 1, from its journal. They add what no machine needs to store."""

from typing import Any

from arbormpc.algorithms.reduction.view.steps import (
    Ball,
    Expand,
    Initialize,
    Message,
    PhaseStep,
    Simulate,
    Update,
    place_in_iteration,
)
from arbormpc.trace.frozen_dict import FrozenDict
from arbormpc.trace.labels import Balls
from arbormpc.trace.past import Past
from arbormpc.trace.steps import Vertex, Vertices
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.events import local as words
from arbormpc_invariants.journal import BallColumn, Entry
from arbormpc_invariants.reduction.parameters import Parameters, parameters

_SIGNALS = {
    words.HIGH: "high",
    words.CANDIDATE: "leaf",
    words.JOINED: "joined",
    words.ACCEPTED: "accepted",
    words.GONE: "gone",
}


def _simulate(entry: Entry, past: Past) -> None:
    """Record a Simulate. A pending state holds the round in which it became so, or else 0."""
    labels, latest = past.labels, _latest(past, entry.phase)
    working = latest.working if latest else labels.read(entry.states, "vertex")
    states = [state for state in all_rows(entry.states) if labels[state[0]] in working]
    waits = words.PENDING, words.NEWLY_PENDING
    since = {labels[v]: value for v, _, role, value in states if role in waits}
    fates = {v: value for v, _, role, value in states if role == words.OUT}
    chosen = [labels[v] for v, fate in fates.items() if fate == words.IN_SET]
    chosen += [(labels[min(pair)], labels[max(pair)]) for pair in fates.items() if pair[1] >= 0]
    _add(
        past,
        Simulate if latest else Initialize,
        entry.phase,
        entry.age,
        working,
        machines=labels.machines(entry.states),
        executions=_symbols(past).executions(entry.age),
        pending=frozenset(v for v, time in since.items() if not time),
        lagging=FrozenDict({v: time for v, time in since.items() if time}),
        degrees=FrozenDict({labels[v]: degree for v, degree, _, _ in states}),
        chosen=frozenset(chosen),
        removed=labels.vertices(fates),
    )


def _update(entry: Entry, past: Past) -> None:
    """The graph is updated once for all phases. Then each of them goes on, or ends."""
    labels, left = past.labels, past.latest["update"].entry.remaining
    working, stuck = (
        labels.read(entry.columns.get(name, {}), "vertex") for name in ("working", "stuck")
    )
    before, degrees = _latest(past, entry.phase), labels.read(left)
    assert before is not None
    _add(
        past,
        Update,
        entry.phase,
        before.age,
        working,
        machines=labels.machines(left),
        before=before.working,
        dropped=(before.working - working).intersection(degrees),
        stuck=stuck,
        degrees=degrees,
    )


def _expand(entry: Entry, past: Past) -> None:
    update, radius = _latest(past, entry.phase), _symbols(past).d(entry.age)
    assert update is not None
    column = BallColumn(radius, entry.centres, entry.places, entry.links, entry.history)
    machines = past.labels.machines(entry.centres) or update.machines
    more = {"machines": machines, "radius": radius, "balls": _WithHistory(column, past.labels)}
    _add(past, Expand, entry.phase, entry.age, update.working, **more)


class _WithHistory(Balls):
    def __getitem__(self, vertex: Vertex) -> Ball:
        column, (centre, machine) = self.column, self.centres[vertex]
        tables = column.centres, column.members, column.links, column.annex
        return Ball(
            vertices=self.around(vertex),
            history=tuple(
                Message(self.labels[sender], _SIGNALS.get(word, "lot"), first + 1, last + 1)
                for receiver, sender, first, last, word in sorted(column.annex.get(machine, ()))
                if receiver == centre
            ),
            machine=machine,
            words=sum(len(row) for table in tables for row in table.get(machine, ())),
        )


def _add(
    past: Past, kind: type[PhaseStep], phase: int, age: int, working: Vertices, **more: Any
) -> None:
    started, updates = past.latest["iteration-started"], past.of(Update)
    degrees = (
        more["degrees"] if kind is Update else updates[-1].degrees if updates else past.degrees
    )
    threshold = _symbols(past).degrees[phase]
    step = kind(
        iteration=started.entry.iteration,
        began=started.rounds,
        phase=phase,
        age=age,
        threshold=threshold,
        high=frozenset(v for v in working if degrees.get(v, 0) > threshold),
        working=working,
        **more,
    )
    past.add(step)


def _latest(past: Past, phase: int) -> PhaseStep | None:
    return next((step for step in reversed(past.of(PhaseStep)) if step.phase == phase), None)


def _symbols(past: Past) -> Parameters:
    return parameters(past.subject, max(past.degrees.values(), default=0))


def _iteration_ended(_: Entry, past: Past) -> None:
    """Concurrent phases report in the order in which they happen to finish."""
    past.reorder(past.latest["iteration-started"].steps, place_in_iteration)
    past.settle()


def _only_remembered(entry: Entry, past: Past) -> None:
    """A later step finds the entry in `past.latest`."""


RECORDS = {
    "iteration-started": _only_remembered,
    "simulate": _simulate,
    "update": _only_remembered,
    "working-set": _update,
    "phase-ended": _update,
    "expand": _expand,
    "iteration-ended": _iteration_ended,
}
