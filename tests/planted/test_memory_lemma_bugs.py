"""The memory analysis: its counting arguments on planted bugs, its closed forms on made-up runs."""

import sys
from collections import Counter
from math import ceil, exp, log

import networkx as nx
import pytest
from attrs import evolve
from tests.planted.planting import planted
from tests.running import PROBLEMS, TWO_PHASES, chain, run, stressed

from arbormpc import InvariantViolation
from arbormpc.algorithms.reduction import black_box, expand, phase, update
from arbormpc.graph import Graph, balls, delivery
from arbormpc.graph.view import RECORD
from arbormpc.preparing.profiles import PROFILES
from arbormpc_invariants.catalogue import CLOSED_FORMS, INVARIANTS
from arbormpc_invariants.claims import Subject
from arbormpc_invariants.findings import Findings
from arbormpc_invariants.reduction.checkers.ball_sizes import judge_balls
from arbormpc_invariants.reduction.checkers.classes import judge_sizes
from arbormpc_invariants.reduction.checkers.shrinking import judge_execution
from arbormpc_invariants.reduction.memory_bounds import Instant
from arbormpc_invariants.reduction.parameters import Parameters

OURS = [name for name in INVARIANTS if name.startswith(("analysis.", "blackbox.shrinking"))]
COUNTING = [name for name in OURS if name not in CLOSED_FORMS]
BOUNDS = [name for name in OURS if name in CLOSED_FORMS]

LONG_TAIL = chain((0, 4), (90, 0))
CATERPILLAR = chain(*[(0, 3)] * 26)
TWO_ITERATIONS = {"executions_factor": 1.9, "throttle": 0.001}
SCENES = {
    "two phases": lambda: stressed("mis", TWO_PHASES),
    "slow hubs": lambda: stressed("mis", TWO_PHASES, constants={"throttle": 0.02}),
    "long tail": lambda: stressed("mis", LONG_TAIL, constants=TWO_ITERATIONS),
    "cramped": lambda: stressed("mis", CATERPILLAR, constants=TWO_ITERATIONS, local_memory=720),
}


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_stress_run_tests_each_counting_argument_and_reports_each_closed_form(problem):
    checks = stressed(problem, TWO_PHASES).checks
    assert (len(COUNTING), len(BOUNDS)) == (8, 6)
    for name in COUNTING:
        assert (INVARIANTS[name].kind, checks[name].status) == ("always", "passed")
    for name in BOUNDS:
        assert (INVARIANTS[name].kind, checks[name].status) == ("whp", "skipped")
        assert checks[name].reason.startswith("the proof needs a degree of")
        assert min(checks[name].measured, checks[name].bound) > 0


def test_hubs_in_a_clique_are_not_exposed_and_meet_the_counting_bound():
    check = run("mis", nx.complete_graph(37), arboricity=1).checks["blackbox.shrinking"]
    # Each of the 37 has 36 high neighbours, where 5 would keep it from being exposed.
    assert (check.status, check.measured, check.bound) == ("passed", 37, 37 * 36 // 5)


@pytest.mark.parametrize("scene", SCENES)
def test_without_a_planted_bug_all_holds(scene):
    assert SCENES[scene]().checks["analysis.partition"].status == "passed"


@planted("blackbox.shrinking", SCENES["two phases"], black_box.BlackBox.hear)
def test_a_hub_needs_twice_the_low_neighbours_to_be_exposed(real, rule, *rest):
    return real(evolve(rule, kept_edges=2 * rule.kept_edges + 1), *rest)


@planted("analysis.partition", SCENES["long tail"], phase.Phase.narrow)
def test_nobody_leaves_the_working_set(real, phase, to):
    real(phase, to=phase.working.ids())


@planted("analysis.settled-class", SCENES["two phases"], phase.is_high)
def test_a_vertex_on_the_threshold_counts_as_high(real, vertex, rule):
    return vertex.degree >= int(rule.high_degree)


@planted("analysis.waiting-classes", SCENES["two phases"], Graph.within, inside=update.shrink)
def test_a_phase_drops_its_high_vertices_and_keeps_their_neighbours(real, graph, hops, of):
    return (yield from real(graph, hops, of)) - of


@planted("analysis.working-set", SCENES["two phases"], phase.is_high)
def test_a_phase_goes_on_for_vertices_that_are_no_longer_high(real, vertex, rule):
    return vertex.degree > 0


@planted("analysis.ball-size", SCENES["two phases"], delivery._settle)
def test_a_row_that_arrives_twice_is_kept_twice(real, machine):
    arrived = {table: Counter(machine.rows(delivery._ARRIVED + table)) for table in RECORD}
    real(machine)
    for table, rows in arrived.items():
        machine.put(table, sorted((Counter(machine.rows(table)) | rows).elements()))


@planted("analysis.local-memory", SCENES["cramped"], balls.Balls.grow, inside=expand.grow)
def test_a_phase_goes_on_from_balls_that_it_has_not_grown(real, balls, radius):
    return real(balls, 1)


@planted("analysis.global-memory", SCENES["slow hubs"], balls._forget_leavers)
def test_records_that_are_out_of_reach_are_not_deleted(real, machine, block):
    before = {table: machine.rows(table) for table in RECORD}
    real(machine, block)
    for table, rows in before.items():
        kept = {row[0] for row in machine.rows(table)}
        deleted = [row for row in rows if row[0] not in kept]
        machine.put(table, sorted([*machine.rows(table), *deleted]))


# The end of the second phase's first iteration, with the paper's s = 20, r = 96 and d_1 = 192, on a
# graph so large that the bounds allow 1,000 vertices in P^(0).
DEGREE, K = 10**100, 1_211_850
N = 1000 * DEGREE ** (19 * 192)
PAPER = Instant(
    n=N,
    arboricity=1,
    delta=0.5,
    constants=PROFILES["paper"].constants(),
    parameters=Parameters((DEGREE**2, DEGREE, 10**50), s=20, r=96, length=K),
    phase=2,
    age=1,
)
EDGE_WORDS = 4 + 5 * K * 96


@pytest.fixture
def long_numbers():
    """Python refuses to print a number of as many digits as these bounds have."""
    most = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    yield
    sys.set_int_max_str_digits(most)


def closed_form(name, bound, report, case="", at=PAPER):
    return pytest.param(name, bound, report, at, id=name + case)


CASES = [
    closed_form(
        "blackbox.shrinking-bound",
        1000,
        lambda left: (judge_execution, 1000 * DEGREE, left),
    ),
    closed_form("analysis.settled-class-bound", 1000, lambda size: (judge_sizes, size, size)),
    closed_form("analysis.working-set-bound", 2000, lambda size: (judge_sizes, 0, size)),
    closed_form(
        "analysis.ball-size-bound",
        DEGREE**194 * EDGE_WORDS,
        lambda words: (judge_balls, {0: words}, 0),
    ),
    closed_form(
        "analysis.ball-size-bound",
        DEGREE**388 * EDGE_WORDS,
        lambda words: (judge_balls, {1: words}, 0),
        " in P^(1)",
    ),
    closed_form(
        "analysis.local-memory-bound",
        10**50,
        lambda words: (judge_balls, {0: words}, 0),
        at=evolve(PAPER, n=10**100),
    ),
    closed_form(
        "analysis.global-memory-bound",
        2 * N * EDGE_WORDS,
        lambda words: (judge_balls, {}, words),
    ),
]


def verdict(name, at, judge, *values):
    findings = Findings(Subject("mis", "pipelined", [], [], 0, 0.5, 1, 1, at.constants))
    judge(findings, at, *values, {"step": "update", "phase": 2})
    return findings.verdict(INVARIANTS[name])


def test_each_closed_form_has_a_case():
    assert {case.values[0] for case in CASES} == set(BOUNDS)


@pytest.mark.usefixtures("long_numbers")
@pytest.mark.parametrize(("name", "bound", "report", "at"), CASES)
def test_under_its_premises_a_closed_form_fails_just_above_its_bound(name, bound, report, at):
    below, above = bound - bound // 1000, bound + bound // 1000
    assert verdict(name, at, *report(below)).status == "passed"
    assert verdict(name, at, *report(above)).failure.phase == 2
    assert verdict(name, evolve(at, irregular=True), *report(above)).status == "skipped"


def with_constants(**changes):
    return evolve(PAPER, constants=PAPER.constants | changes)


@pytest.mark.parametrize(
    ("at", "premise"),
    [
        (evolve(PAPER, phase=3, age=2), "a degree of max((5 alpha)^16, (5 ln n)^14) = 10^92.7"),
        (evolve(PAPER, arboricity=10**6), "a degree of max((5 alpha)^16, (5 ln n)^14) = 10^107.2"),
        (with_constants(passes=15), "16 passes in an execution"),
        (with_constants(throttle=0.9), "a black box without a throttle"),
        (evolve(PAPER, irregular=True), "that no vertex is stuck or lags outside H+"),
        (evolve(PAPER, delta=0.49), "s of at least 10 / delta"),
        (with_constants(executions_factor=0.9), "phases of at least log2 n executions"),
        (with_constants(lag=7), "a lag for which the proof's last inequality holds"),
    ],
)
def test_a_premise_that_fails_is_named(at, premise):
    check = verdict("analysis.working-set-bound", at, judge_sizes, 0, 5000)
    assert (check.status, check.reason) == ("skipped", f"the proof needs {premise}")
    assert check.measured == 5000


def test_phases_that_do_not_overlap_need_no_lag():
    assert not evolve(with_constants(lag=1), overlapping=False).unmet_for_memory()


def test_a_real_run_is_held_to_the_closed_forms_if_the_premises_are_waived(monkeypatch):
    monkeypatch.setattr(Instant, "unmet_for_black_box", lambda at: None)
    monkeypatch.setattr(Instant, "unmet_for_memory", lambda at: None)
    with pytest.raises(InvariantViolation) as caught:
        stressed("mis", TWO_PHASES, constants={"speed": 2, "throttle": 0.02})
    assert {name: caught.value.checks[name].status for name in BOUNDS} == {
        "blackbox.shrinking-bound": "failed",
        "analysis.settled-class-bound": "failed",
        "analysis.working-set-bound": "failed",
        "analysis.ball-size-bound": "passed",
        "analysis.local-memory-bound": "failed",
        "analysis.global-memory-bound": "passed",
    }
    with pytest.raises(InvariantViolation, match=r"local-memory-bound.*did not fit"):
        stressed("mis", TWO_PHASES, local_memory=560)


@pytest.mark.parametrize(("algorithm", "overlaps"), [("pipelined", True), ("unpipelined", False)])
def test_the_lag_is_a_premise_only_where_phases_overlap(monkeypatch, algorithm, overlaps):
    seen, unmet = [], Instant.unmet_for_memory
    monkeypatch.setattr(Instant, "unmet_for_memory", lambda at: seen.append(at) or unmet(at))
    stressed("mis", TWO_PHASES, algorithm=algorithm)
    premises = {unmet(evolve(with_constants(lag=1), overlapping=at.overlapping)) for at in seen}
    lag = "the proof needs a lag for which the proof's last inequality holds"
    assert premises == {lag if overlaps else None}


def test_with_the_papers_constants_no_phase_outlives_its_first_iteration_below_10_to_the_336000():
    def allows_a_vertex(digits):
        least_degree = ceil(exp(14 * log(5 * digits * log(10))))
        symbols = evolve(PAPER.parameters, degrees=(least_degree, least_degree**0.5))
        at = evolve(PAPER, n=10**digits, parameters=symbols, phase=1)
        assert not at.unmet_for_memory()
        return 2 * at.settled_class >= 1

    assert [allows_a_vertex(digits) for digits in (40, 336_000, 336_500)] == [False, False, True]
