"""Runs that leave a step unshown, change a constant of the paper, or draw the same coins again."""

from collections import Counter

import pytest
from attrs import evolve
from tests.planted.planting import substitute
from tests.running import TWO_PHASES, family, run, stressed

from arbormpc import InvariantViolation
from arbormpc.algorithms import BUILT_IN
from arbormpc.algorithms.finish.coins import Coins
from arbormpc.algorithms.finish.luby import Luby
from arbormpc.algorithms.reduction.black_box import BlackBox
from arbormpc.model import Cluster
from arbormpc.preparing import setting
from arbormpc.trace import Start
from arbormpc_invariants.findings import Findings
from arbormpc_invariants.graph.prices import Prices

LARGE = {"peeling_iterations": 1, "small_component": 2, "trials_factor": 0.3}
ROOMY = {"local_memory": 32768}


def rooted(algorithm):
    tree = family("kary-tree", 90)
    return lambda: run("coloring", tree, algorithm=algorithm, constants=LARGE, **ROOMY)


def finished(algorithm, problem="mis", **options):
    return lambda: run(problem, family("random-tree", 60), algorithm=algorithm, **options)


SCENES = {
    "pipelined": lambda: stressed("mis", TWO_PHASES),
    "ghaffari-uitto": finished("ghaffari-uitto", "matching", profile="stress"),
    "luby": finished("luby"),
    "random-rooting": rooted("random-rooting"),
    "brandt-rooting": rooted("brandt-rooting"),
}
# fmt: off
STEPS = {
    "pipelined": {
        "_laid-out": "rounds.accounted", "iteration-started": "pipeline.schedule",
        "messages": "blackbox.equals-oracle", "states": "blackbox.locality",
        "simulate": "pipeline.schedule", "update": "reduction.degrees",
        "phase-ended": "pipeline.schedule", "working-set": "pipeline.schedule",
        "_balls-grown": "exponentiation.progress", "expand": "property1.item2a",
        "iteration-ended": "pipeline.schedule", "reduction-ended": "pipeline.equals-unpipelined",
    },
    "ghaffari-uitto": {
        "switch": "finish.equals-oracle", "classify": "finish.degree-classes",
        "sparsify": "finish.sparsified-graph", "_balls-grown": "exponentiation.progress",
        "play": "finish.equals-oracle", "shatter": "finish.components",
        "gather": "finish.components",
    },
    "luby": {"switch": "luby.equals-oracle", "round": "luby.equals-oracle"},
    "random-rooting": {
        "peel": "coloring.peeling-shrinks", "split": "coloring.partition",
        "_components-started": "components.progress", "_components-stepped": "components.progress",
        "_components-found": "components.labels", "find-components": "coloring.relabelling",
        "color-small": "coloring.small-components", "rooting-started": "coloring.parents",
        "find-parents": "coloring.parents", "jump": "coloring.ancestors",
        "find-depths": "coloring.depths", "schedule": "coloring.schedule",
    },
    "brandt-rooting": {"double": "coloring.frontiers", "find-parents": "coloring.parents"},
}
# fmt: on
FOR_SUMMARIES = {"phase-ran"}
OF_NO_COURSE = {"_memory-divided", "_sort-started", "_sort-level"}


def leave_out(monkeypatch, step, times=None):
    """The step is taken but not marked: never, or only not at these times, which count from 1."""
    seen = Counter()

    def mark(cluster, kind, /, *, mark=Cluster.mark, **columns):
        seen[kind] += 1
        if kind != step or (times and seen[step] not in times):
            mark(cluster, kind, **columns)

    monkeypatch.setattr(Cluster, "mark", mark)


def violation_of(scene):
    with pytest.raises(InvariantViolation) as caught:
        scene()
    return caught.value


@pytest.mark.parametrize(
    ("scene", "step", "claim"),
    [(scene, step, claim) for scene, steps in STEPS.items() for step, claim in steps.items()],
)
def test_a_step_that_is_never_shown_fails_its_claim(monkeypatch, scene, step, claim):
    leave_out(monkeypatch, step)
    check = violation_of(SCENES[scene]).checks[claim]
    assert check.status == "failed"
    assert f"`{step}`" in check.failure.detail


@pytest.mark.parametrize(
    ("scene", "step", "time"),
    [
        ("pipelined", "messages", 3),
        ("pipelined", "states", 1),
        ("pipelined", "working-set", 2),
        ("pipelined", "expand", 2),
        ("luby", "round", 2),
    ],
)
def test_so_does_a_step_that_is_left_out_once(monkeypatch, scene, step, time):
    leave_out(monkeypatch, step, [time])
    assert violation_of(SCENES[scene]).checks[STEPS[scene][step]].status == "failed"


@pytest.mark.parametrize("scene", SCENES)
def test_each_step_in_the_journal_is_left_out_above(monkeypatch, scene):
    shown = set()

    def mark(cluster, kind, /, *, mark=Cluster.mark, **columns):
        shown.add(kind)
        mark(cluster, kind, **columns)

    monkeypatch.setattr(Cluster, "mark", mark)
    SCENES[scene]()
    tried = {step for steps in STEPS.values() for step in steps}
    assert shown - FOR_SUMMARIES - OF_NO_COURSE <= tried


def with_changed_profile(monkeypatch, group, name):
    """As if the implementation's own record of the profile had another value."""

    def profile_with(*arguments, right=setting.profile_with):
        profile = right(*arguments)
        record = evolve(profile.records[group.name], **{name: another(group, name)})
        return evolve(profile, records={**profile.records, group.name: record})

    monkeypatch.setattr(setting, "profile_with", profile_with)


def another(group, name):
    value = getattr(group.paper, name)
    if isinstance(value, bool):
        return not value
    return {None: 3, "ghaffari-uitto": "luby"}.get(value) or type(value)(value * 0.9)


GROUPS = {group: each for each in reversed(BUILT_IN) for group in each.constants}
GROUPS = {group: each for group, each in GROUPS.items() if group.name != "layers"}
CONSTANTS = [pytest.param(group, name, id=name) for group in GROUPS for name in group.names]


def on_paper(group, **options):
    method = GROUPS[group]
    tree = family("path", 1)
    return run(method.problems[0], tree, algorithm=method.name, profile="paper", **options)


@pytest.mark.parametrize(("group", "name"), CONSTANTS)
def test_each_constant_of_the_paper_is_held_unless_it_is_set(monkeypatch, group, name):
    assert on_paper(group, constants={name: another(group, name)}).checks["constants.paper"].cases
    with_changed_profile(monkeypatch, group, name)
    failure = violation_of(lambda: on_paper(group)).checks["constants.paper"].failure
    assert failure.detail.startswith(f"{name} is ")


@pytest.mark.catches("constants.paper")
def test_a_changed_constant_of_the_paper(monkeypatch):
    (group,) = (group for group in GROUPS if group.name == "reduction")
    with_changed_profile(monkeypatch, group, "log_power")
    violation_of(lambda: on_paper(group))


def key_of_the_first_pass(real, rule, purpose, time):
    return real(rule, purpose, 0)


def stopped(monkeypatch, scene):
    """The first failure of a run, which must have taken no round after the one that follows it."""
    clusters, failed_at = [], []

    def mark(cluster, kind, /, *, mark=Cluster.mark, **columns):
        clusters.append(cluster)
        mark(cluster, kind, **columns)

    def fail(findings, *arguments, fail=Findings.fail, **where):
        failed_at.append(clusters[-1]._ledger.rounds)
        fail(findings, *arguments, **where)

    monkeypatch.setattr(Cluster, "mark", mark)
    monkeypatch.setattr(Findings, "fail", fail)
    violation = violation_of(scene)
    assert clusters[-1]._ledger.rounds <= failed_at[0] + 1
    return violation.failures[0]


@pytest.mark.parametrize("problem", ["mis", "matching"])
def test_the_black_box_that_reuses_its_coins_is_stopped_in_its_second_pass(monkeypatch, problem):
    substitute(monkeypatch, BlackBox._key, key_of_the_first_pass)
    failure = stopped(
        monkeypatch, lambda: stressed(problem, TWO_PHASES, constants={"throttle": 0.5})
    )
    assert failure.invariant == "blackbox.equals-oracle"
    assert failure.detail.startswith("in LOCAL round 7, ")
    assert TWO_PHASES.has_edge(*failure.witness)


@pytest.mark.catches("blackbox.equals-oracle")
def test_the_black_box_reuses_its_coins(monkeypatch):
    substitute(monkeypatch, BlackBox._key, key_of_the_first_pass)
    violation_of(SCENES["pipelined"])


@pytest.mark.parametrize(("problem", "time"), [("mis", 2), ("matching", 3)])
def test_luby_that_reuses_its_lots_is_stopped_in_its_second_iteration(monkeypatch, problem, time):
    substitute(monkeypatch, Luby.lot, lambda real, rule, time, *ends: real(rule, 0, *ends))
    failure = stopped(monkeypatch, lambda: run(problem, family("grid", 200), algorithm="luby"))
    assert failure.detail.startswith(f"in LOCAL round {time}, only ")
    assert failure.witness


def test_the_finisher_that_reuses_its_coins_is_stopped_in_its_second_phase(monkeypatch):
    def in_the_first_phase(real, coins, *arguments, **keywords):
        return real(evolve(coins, phase=0), *arguments, **keywords)

    substitute(monkeypatch, Coins.sample, in_the_first_phase)
    failure = stopped(monkeypatch, lambda: run("mis", family("grid", 200)))
    assert failure.phase == 2
    assert "in the LOCAL rounds 2 to 3" in failure.detail
    assert failure.witness


def test_a_stopped_run_keeps_its_trace_and_judges_the_users_invariants(monkeypatch):
    def starts(step: Start):
        return True

    substitute(monkeypatch, BlackBox._key, key_of_the_first_pass)
    violation = violation_of(lambda: stressed("mis", TWO_PHASES, invariants=[starts]))
    assert violation.run is None
    assert len(violation.trace) > 0
    assert violation.checks["starts"].status == "passed"


def test_a_run_that_fails_only_at_its_end_keeps_its_solution(monkeypatch):
    right = SCENES["luby"]().solution
    monkeypatch.setattr(Prices, "play", lambda *_: 0)
    violation = violation_of(SCENES["luby"])
    assert [failure.invariant for failure in violation.failures] == ["rounds.accounted"]
    assert violation.run.solution == right
