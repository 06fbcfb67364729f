"""The failure branches that no planted bug reaches first: a run shows them a false event."""

from itertools import count

import pytest
from attrs import evolve
from tests.layers.helpers import unpeeled
from tests.planted.planting import go_on_after_a_failure
from tests.running import chain, family, run, stressed

from arbormpc_invariants.events.local import PENDING
from arbormpc_invariants.events.model import Inspected, Peak, RunEnded, StepEnded, Tally
from arbormpc_invariants.findings import Findings
from arbormpc_invariants.journal import Entry
from arbormpc_invariants.monitor import Monitor
from arbormpc_invariants.reduction.memory_bounds import Instant

SMALL = chain((0, 16), (2, 3), (0, 3), (1, 3))


class Fired(BaseException):
    pass


def assert_fires(monkeypatch, invariant, text, problem="mis", graph=SMALL, scene=None):
    def fail(findings, failed, detail, *vertices, fail=Findings.fail, **where):
        findings.failures.pop(failed.name, None)
        fail(findings, failed, detail, *vertices, **where)
        if failed.name == invariant and text in findings.failures[invariant].detail:
            raise Fired

    monkeypatch.setattr(Findings, "fail", fail)
    go_on_after_a_failure(monkeypatch)
    with pytest.raises(Fired):
        scene() if scene else stressed(problem, graph, constants={"throttle": 0.03})


def forge(monkeypatch, kind, **changes):
    """Each change is a new value for a field, or a function from the true one to it."""

    def see(monitor, event, see=Monitor.see):
        if (event.name if isinstance(event, Entry) else type(event)) == kind:
            new = {k: v(getattr(event, k)) if callable(v) else v for k, v in changes.items()}
            event = event.but(**new) if isinstance(event, Entry) else evolve(event, **new)
        see(monitor, event)

    monkeypatch.setattr(Monitor, "see", see)


def each_row(change):
    return lambda snapshot: {machine: [*map(change, rows)] for machine, rows in snapshot.items()}


def since_the_start(state):
    return (*state[:3], 0) if state[2] == PENDING else state


def on_many_machines(snapshot):
    return {**dict.fromkeys(range(1000, 1100), next(iter(snapshot.values()))), **snapshot}


ALL_PENDING = {"states": each_row(lambda state: (*state[:2], PENDING, 0))}
FORGERIES = [
    ("property1.item1", "no state was computed", "simulate", {"states": {}}),
    ("property1.item1", "is pending, with no pending vertex", "simulate", ALL_PENDING),
    ("property1.item2a", "no machine holds", "expand", {"centres": {}}),
    ("reduction.degree-bound", "is recorded as stuck", "phase-ended", {"stuck": {0: [(1,)]}}),
    ("pipeline.working-set", "was dropped, but is in", "working-set", {"working": {}}),
    ("pipeline.equals-unpipelined", "only this run removes", "reduction-ended", {"remaining": {}}),
    (
        "pipeline.schedule",
        "its last iteration",
        "iteration-started",
        {"iteration": lambda j: 9 * j},
    ),
    ("exponentiation.progress", "is stored, but lies beyond", "_balls-grown", {"goal": 0}),
    ("blackbox.shrinking", "unexposed high vertices", "messages", {"messages": {}}),
    (
        "blackbox.shrinking",
        "has become high",
        "states",
        {"time": 6, "states": each_row(lambda state: (state[0], 99, *state[2:]))},
    ),
    ("analysis.global-memory", "words in all balls", "expand", {"links": on_many_machines}),
    ("memory.local", "words stored in round", StepEnded, {"stored": Peak(10**6, 0)}),
    ("memory.traffic", "words sent in round", StepEnded, {"sent": Peak(10**6, 0)}),
    ("memory.local", "words stored: 40,000", Inspected, {"tally": Tally(fullest=40_000)}),
]


@pytest.mark.parametrize(
    ("invariant", "text", "kind", "changes"), FORGERIES, ids=[case[1] for case in FORGERIES]
)
def test_a_forged_event(monkeypatch, invariant, text, kind, changes):
    forge(monkeypatch, kind, **changes)
    assert_fires(monkeypatch, invariant, text)


def twice(snapshot):
    return {machine: [*rows, *rows] for machine, rows in snapshot.items()}


def in_later_iterations(change):
    """The first iteration's column stays true."""
    calls = count()
    return lambda snapshot: change(snapshot) if next(calls) else snapshot


STRANGER = 10**6
IN_THE_LAYERS = [
    (
        "layers.views-true",
        "a wrong first hop",
        "fetch",
        {"learnt": each_row(lambda row: (*row[:4], STRANGER))},
    ),
    ("layers.views-true", "in view twice", "fetch", {"learnt": twice}),
    ("layers.sets-fit", "lies on two machines", "sets", {"members": on_many_machines}),
    (
        "layers.sets-fit",
        "which has left",
        "sets",
        {"members": in_later_iterations(lambda _: {0: [(v, v, 1) for v in range(60)]})},
    ),
    (
        "layers.minimum",
        "by the least layers",
        "sets",
        {"members": each_row(lambda row: (*row[:2], 1))},
    ),
    (
        "layers.subtrees",
        "not below offset",
        "subtrees",
        {"layer": each_row(lambda row: (row[0], 999))},
    ),
    ("layers.strict", "is not in the core", "iteration", {"layer": {0: [(STRANGER, 1)]}}),
    (
        "layers.strict",
        "has lost the layer",
        "iteration",
        {"layer": in_later_iterations(lambda _: {})},
    ),
    (
        "layers.strict",
        "the highest layer",
        "iteration",
        {"layer": each_row(lambda row: (row[0], row[1] + 999))},
    ),
    ("layers.strict", "never got a layer", "iteration", {"layer": {}}),
    (
        "layers.three-colors",
        "share a colour",
        "colors",
        {"color": each_row(lambda row: (row[0], 0))},
    ),
    (
        "rounds.total",
        "fallbacks: 1,000,000,000",
        RunEnded,
        {"cost": lambda cost: evolve(cost, rounds=10**9)},
    ),
]


@pytest.mark.parametrize(
    ("invariant", "text", "kind", "changes"), IN_THE_LAYERS, ids=[case[1] for case in IN_THE_LAYERS]
)
def test_a_forged_event_of_the_strict_layers(monkeypatch, invariant, text, kind, changes):
    forge(monkeypatch, kind, **changes)
    assert_fires(monkeypatch, invariant, text, scene=two_iterations)


def two_iterations():
    return unpeeled(family("random-tree", 60), subtree_size=3)


@pytest.mark.parametrize(
    ("invariant", "text", "kind"),
    [("layers.repetitions", "probed again", "fetch"), ("layers.jumps", "jumps: ", "jump")],
)
def test_a_step_that_is_shown_too_often(monkeypatch, invariant, text, kind):
    def see(monitor, event, see=Monitor.see):
        for _ in range(9 if isinstance(event, Entry) and event.name == kind else 1):
            see(monitor, event)

    monkeypatch.setattr(Monitor, "see", see)
    assert_fires(monkeypatch, invariant, text, scene=two_iterations)


def test_a_phase_that_is_compressed_where_gathering_was_due(monkeypatch):
    forge(monkeypatch, "play", compressed=True)
    no_room = {"shattering_factor": 0, "finish_budget": 0}
    assert_fires(
        monkeypatch,
        "finish.components",
        "gathering was due",
        scene=lambda: run("mis", family("grid", 30), constants=no_room),
    )


def test_pending_that_spreads_faster_than_a_hop_a_round(monkeypatch):
    forge(monkeypatch, "simulate", states=each_row(since_the_start))
    frontier = chain((0, 18), *[(3, 2)] * 4)
    assert_fires(monkeypatch, "pending.observation", "became pending too early", graph=frontier)


@pytest.mark.parametrize(
    ("pairs", "text"),
    [
        ([(1, 2)], "are matched but not adjacent"),
        ([(0, 1), (0, 2)], "is matched to"),
        ([(0, 1, 2)], "a row of 3 vertices, not 2"),
    ],
)
def test_a_forged_matching(monkeypatch, pairs, text):
    forge(monkeypatch, RunEnded, solution=pairs)
    assert_fires(monkeypatch, "matching.valid", text, "matching")


@pytest.mark.parametrize(
    ("invariant", "text"),
    [
        ("analysis.ball-size", "but its ball has"),
        ("analysis.settled-class", "|P^(0)|"),
        ("analysis.waiting-classes", "|P^(1)|"),
    ],
)
def test_a_count_that_follows_from_the_degrees_fails_if_they_are_taken_for_1(
    monkeypatch, invariant, text
):
    monkeypatch.setattr(Instant, "degree", lambda at, q=0: 1.0)
    assert_fires(monkeypatch, invariant, text)
