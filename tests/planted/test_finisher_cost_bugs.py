"""Wasteful versions of the finisher. Each finds the right solution, and fails the run."""

import pytest
from tests.planted.planting import bug, plant
from tests.running import family, run

from arbormpc import InvariantViolation
from arbormpc.algorithms.finish import compressed, gathering, ghaffari_uitto, progress, shattering
from arbormpc.algorithms.finish.algorithm2 import Phase
from arbormpc.algorithms.finish.too_large import Attempts


def scene(problem, name, size, **options):
    return lambda: run(problem, family(name, size), **options)


ALONE = {"algorithm": "ghaffari-uitto"}
SCENES = {
    "default": scene("mis", "preferential-tree", 300),
    "classes": scene("mis", "preferential-tree", 40, profile="paper", **ALONE),
    "components": scene("matching", "random-tree", 150, profile="stress", **ALONE),
    "nothing fits": scene(
        "matching", "grid", 60, local_memory=600, constants={"finish_budget": 1000}, **ALONE
    ),
    "some fit": scene("mis", "grid", 200, constants={"finish_budget": 8}, **ALONE),
}


def idle(rounds):
    """An expression that spends so many rounds, or more."""
    return f"(yield from graph.within({rounds}, graph.nobody()))"


BUGS = [
    bug(
        "the finisher idles before it starts",
        "rounds.accounted",
        "default",
        ghaffari_uitto.ghaffari_uitto,
        "degree = yield from",
        f"{idle(10)}; degree = yield from",
    ),
    bug(
        "it idles in each class",
        "rounds.accounted",
        "classes",
        ghaffari_uitto.decide_class,
        "graph.output(joined)",
        f"graph.output(joined); {idle(10)}",
    ),
    bug(
        "it idles in each phase",
        "rounds.accounted",
        "default",
        progress.census,
        "return left",
        f"{idle(3)}; return left",
    ),
    bug(
        "it idles in each compressed phase",
        "rounds.accounted",
        "classes",
        compressed.compress,
        "state.join(",
        f"{idle(5)}; state.join(",
    ),
    bug(
        "it idles when the components are solved",
        "rounds.accounted",
        "components",
        gathering.finish_components,
        "state.joined |=",
        f"{idle(30)}; state.joined |=",
    ),
    bug(
        "it idles in a fallback",
        "rounds.accounted",
        "default",
        Phase.play,
        "state.end_phase()",
        f"graph = state.graph; {idle(5)}; state.end_phase()",
    ),
    bug(
        "phases go on when nobody is left",
        "rounds.accounted",
        "classes",
        shattering.shatter,
        "if not left:",
        "if not left and phase.number > 8:",
    ),
    bug(
        "balls are tried again and again",
        "rounds.accounted",
        "nothing fits",
        Attempts.or_round_by_round,
        "self.most_items = items // 2",
        "pass",
    ),
    bug(
        "the finisher never compresses a phase",
        "fallback.justified",
        "default",
        shattering.shatter,
        "if constants.compress",
        "if False",
    ),
    bug(
        "no phase of a later class is compressed",
        "fallback.justified",
        "classes",
        shattering.shatter,
        "if constants.compress",
        "if phase.coins.degree_class == 0",
    ),
    bug(
        "a phase only passes for compressed",
        "fallback.justified",
        "default",
        shattering.shatter,
        "compress(graph, state, phase, radius, attempts.budget)",
        "phase.play(state)",
    ),
    bug(
        "balls are given up after one failure",
        "fallback.justified",
        "some fit",
        Attempts.or_round_by_round,
        "items // 2",
        "-1",
    ),
    bug(
        "the balls get a tenth of their budget",
        "fallback.justified",
        "default",
        ghaffari_uitto.decide,
        "cluster, budget)",
        "cluster, budget // 10)",
    ),
    bug(
        "components are never gathered",
        "fallback.justified",
        "components",
        gathering.gather,
        "in_balls, left,",
        "in_balls, left + attempts.budget,",
    ),
    bug(
        "components are given up at radius 1",
        "fallback.justified",
        "components",
        gathering.finish_components,
        "solve_components(diameter,",
        "solve_components(1,",
    ),
]


@pytest.mark.parametrize("scene", SCENES)
def test_without_a_planted_bug_the_account_is_close(scene):
    account = SCENES[scene]().checks["rounds.accounted"]
    assert account.measured <= account.bound <= 2 * account.measured


@pytest.mark.parametrize(("invariant", "scene", "function", "right", "wrong"), BUGS)
def test_the_waste_is_caught_by_name(monkeypatch, invariant, scene, function, right, wrong):
    plant(monkeypatch, function, right, wrong)
    with pytest.raises(InvariantViolation) as caught:
        SCENES[scene]()
    assert caught.value.checks[invariant].status == "failed", caught.value
    assert caught.value.checks["finish.equals-oracle"].status == "passed"
