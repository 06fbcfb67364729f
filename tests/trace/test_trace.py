"""The trace, held against the graph and the solution by means that share no code with it."""

import pickle
from collections import Counter

import networkx as nx
import pytest
from attrs import evolve
from attrs.exceptions import FrozenInstanceError
from tests.solving import wrong
from tests.solving.lowest import lowest
from tests.trace.scenes import LITERAL, SCENES, gap, outcome, scene, traced

import arbormpc
from arbormpc import trace as steps


@pytest.mark.parametrize("name", SCENES)
def test_a_trace_changes_nothing_and_accounts_for_every_case(name):
    run, plain = traced(name), scene(name, check="none")
    assert (plain.trace, plain.solution, plain.cost) == (None, run.solution, run.cost)
    assert (run.trace[0], run.trace[-1]) == (steps.Start(), steps.End(solution=run.solution))
    rounds = [step.round for step in run.trace]
    assert (rounds, rounds[-1]) == (sorted(rounds), run.cost.rounds)
    assert max(step.peak_words for step in run.trace) == run.cost.peak_local_words
    cases = sum((Counter(audit.cases) for audit in run.trace.audits), Counter())
    assert cases == {name: check.cases for name, check in run.checks.items() if check.cases}


def test_every_kind_of_step_occurs():
    kinds = [getattr(steps, name) for name in steps.__all__]
    for kind in (
        kind for kind in kinds if issubclass(kind, steps.Step) and kind is not steps.NamedStep
    ):
        assert any(traced(name).trace.of(kind) for name in SCENES), kind


def test_the_trace_does_not_depend_on_the_checks():
    assert gap(check="none").trace == gap().trace != gap(seed=1).trace


@pytest.mark.parametrize("name", ["mis", "matching"])
def test_the_phases_agree_with_the_graph(name):
    run = traced(name)
    graph, latest = run.trace.graph, {}
    for step in run.trace.of(steps.PhaseStep):
        assert step.threshold == pytest.approx(run.phases[step.phase - 1].threshold)
        if isinstance(step, steps.Update):
            graph = graph.subgraph(step.degrees).copy()
            assert step.degrees == dict(graph.degree)
            assert step.before == latest[step.phase].working
            assert step.dropped == {v for v in step.before - step.working if v in graph}
        elif isinstance(step, steps.Simulate):
            earlier = latest.get(step.phase - 1)
            going_on = earlier.working if isinstance(earlier, steps.Simulate) else set()
            assert step.pending == going_on & step.working
        assert step.high == {v for v in step.working if graph.degree(v) > step.threshold}
        latest[step.phase] = step
    (switch,) = run.trace.of(steps.Switch)
    simulations = run.trace.of(steps.Simulate)
    assert switch.chosen == set().union(*(step.chosen for step in simulations)) <= run.solution
    assert set(run.trace.graph) - set(switch.degrees) == set().union(
        *(step.removed for step in simulations)
    )
    assert any(step.pending for step in simulations)


def test_a_ball_is_the_neighbourhood_in_the_working_set():
    run, told = traced("mis"), set()
    for step in run.trace.of(steps.Expand):
        inside = run.trace.graph.subgraph(step.working).copy()
        assert set(step.balls) == step.working
        for vertex, ball in step.balls.items():
            assert ball.vertices == set(nx.single_source_shortest_path(inside, vertex, step.radius))
            assert len(ball.vertices) < ball.words <= step.peak_words <= run.local_memory
            assert ball.machine == step.machines[vertex]
            senders = {message.sender for message in ball.history}
            assert senders <= set(run.trace.graph[vertex]) - step.working
            told |= {message.said for message in ball.history}
    assert "gone" in told


def test_the_gap_shows_where_vertex_10_is_dropped():
    literal, mended = gap(LITERAL).trace, gap().trace
    start = literal.of(steps.Initialize)[1]
    assert (start.high, start.chosen, start.lagging[10], start.lagging[11]) == ({0, 11}, {12}, 4, 5)
    update = next(step for step in literal.of(steps.Update) if step.phase == 2)
    assert (update.high, update.dropped) == ({0}, set(start.lagging))
    assert any(10 in step.chosen for step in mended.of(steps.Simulate))
    pairs = zip(literal, literal.audits, strict=True)
    failed = {each.invariant: step.name for step, audit in pairs for each in audit.failures}
    assert failed["pipeline.equals-unpipelined"] == "switch"


@pytest.mark.parametrize("name", ["finisher", "edge finisher"])
def test_the_finisher_agrees_with_the_graph(name):
    run = traced(name)
    graph = run.trace.graph
    items = set(graph) if name == "finisher" else {*graph.edges, *graph.to_directed().edges}
    for step in run.trace.of(steps.Sparsify):
        assert step.items <= items and all(graph.has_edge(*edge) for edge in step.edges)
    for step in run.trace.of(steps.Play):
        assert step.chosen <= run.solution and step.desires.keys() <= items - step.chosen
        assert all(0 < desire <= 0.5 for desire in step.desires.values())
        items = set(step.desires)
    rest = graph.subgraph(items) if name == "finisher" else nx.Graph(list(items))
    (gathered,) = run.trace.of(steps.Gather)
    assert gathered.components == set(map(frozenset, nx.connected_components(rest)))


@pytest.mark.parametrize("name", ["classes", "edge classes"])
def test_the_classes_go_from_high_degrees_to_low(name):
    trace = traced(name).trace
    first, *later = classes = trace.of(steps.Classify)
    conflicts = trace.graph if name == "classes" else nx.line_graph(trace.graph)
    degree = {frozenset(v if name != "classes" else [v]): d for v, d in conflicts.degree}
    high, low = (
        [degree[frozenset(v if name != "classes" else [v])] for v in items]
        for items in (first.items, first.waiting)
    )
    assert (min(high) > max(low), len(high + low)) == (True, len(conflicts))
    assert later and not later[-1].waiting
    for step in trace.of(steps.Play):
        assert step.stalled | step.chosen <= classes[step.degree_class - 1].items


def test_the_coloring_agrees_with_the_graph():
    run = traced("coloring")
    trace, left = run.trace, run.trace.graph
    for peel, schedule in zip(trace.of(steps.Peel), trace.of(steps.Schedule), strict=True):
        assert peel.layer == {v for v, degree in left.degree if degree <= 2} == set(schedule.turns)
        left = left.subgraph(peel.left)
    (split,), (found,) = trace.of(steps.Split), trace.of(steps.FindComponents)
    assert set(split.parts) == set(left)
    forest = nx.Graph(edge for edge in left.edges if len({*map(split.parts.get, edge)}) == 1)
    forest.add_nodes_from(left)
    assert set(map(frozenset, split.edges)) == set(map(frozenset, forest.edges))
    up = {v: nx.shortest_path(forest, v, root) for v, root in found.roots.items()}
    parents = {v: u for step in trace.of(steps.FindParents) for v, u in step.parents.items()}
    assert parents == {v: up[v][1] for v in found.large if len(up[v]) > 1}
    assert trace.of(steps.Jump)[-1].ancestors == {v: tuple(up[v]) for v in found.large}
    assert trace.of(steps.FindDepths)[0].depths == {v: len(up[v]) - 1 for v in found.large}
    parities = {v: (len(path) - 1) % 2 for v, path in up.items()}
    small = {v: parity for v, parity in parities.items() if v not in found.large}
    assert trace.of(steps.ColorSmall)[0].parities == small
    assert all(run.solution[v] == 2 * split.parts[v] - 2 + parities[v] for v in left)


def test_a_trace_is_frozen_and_can_be_pickled():
    trace = gap().trace
    update = trace.of(steps.Update)[0]
    with pytest.raises(FrozenInstanceError):
        update.phase = 7
    with pytest.raises(TypeError, match="cannot be changed"):
        update.degrees[0] = 7
    assert nx.is_frozen(trace.graph)
    assert pickle.loads(pickle.dumps(trace)) == trace
    assert repr(trace) == f"<Trace of {len(trace)} steps>"


def test_a_run_that_was_stopped_keeps_its_steps(monkeypatch):
    wrong.register(monkeypatch, wrong.overfill)
    stopped = outcome(arbormpc.maximal_independent_set, [(0, 1)], algorithm="overfill", trace=True)
    assert (stopped.run, list(stopped.trace)) == (None, [steps.Start()])
    assert stopped.trace.audits[0].failures == stopped.failures


def test_own_invariants_are_judged_on_the_steps_of_a_stopped_run(monkeypatch):
    def never(step):
        return False

    def needs_the_end(step, trace):
        return bool(trace[-1].solution)

    wrong.register(monkeypatch, wrong.overfill)
    options = {"algorithm": "overfill", "invariants": [needs_the_end, never]}
    stopped = outcome(arbormpc.maximal_independent_set, [(0, 1)], **options)
    assert [failure.invariant for failure in stopped.failures] == ["memory.local", "never"]


@pytest.mark.parametrize("name", SCENES)
def test_a_traced_run_of_any_algorithm_can_be_pickled(name):
    run = traced(name)
    assert pickle.loads(pickle.dumps(run)).trace == run.trace


def test_a_trace_can_be_pickled_though_the_algorithm_s_oracle_cannot():
    checked = evolve(lowest, oracle=lambda graph, task: {0})
    trace = arbormpc.maximal_independent_set([(0, 1)], algorithm=checked, trace=True).trace
    assert pickle.loads(pickle.dumps(trace)) == trace
