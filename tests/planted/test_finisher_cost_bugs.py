"""Wasteful versions of the finisher. Each finds the right solution, and fails the run."""

import pytest
from attrs import evolve
from tests.planted.planting import planted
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


@pytest.mark.parametrize("scene", SCENES)
def test_without_a_planted_bug_the_account_is_close(scene):
    account = SCENES[scene]().checks["rounds.accounted"]
    assert account.measured <= account.bound <= 2 * account.measured


def wasteful(invariant, scene, function, inside=None):
    def with_the_right_solution():
        with pytest.raises(InvariantViolation) as caught:
            SCENES[scene]()
        assert caught.value.checks["finish.equals-oracle"].status == "passed"
        raise caught.value

    return planted(invariant, with_the_right_solution, function, inside, to_the_end=True)


def idle(graph, rounds):
    """Spend so many rounds, or more."""
    return graph.within(rounds, graph.nobody())


@wasteful("rounds.accounted", "default", ghaffari_uitto.ghaffari_uitto)
def test_the_finisher_idles_before_it_starts(real, graph, task):
    yield from idle(graph, 10)
    yield from real(graph, task)


@wasteful("rounds.accounted", "classes", ghaffari_uitto.decide_class)
def test_it_idles_in_each_class(real, graph, *rest):
    yield from real(graph, *rest)
    yield from idle(graph, 10)


@wasteful("rounds.accounted", "default", progress.census)
def test_it_idles_in_each_phase(real, graph, *rest):
    counts = yield from real(graph, *rest)
    yield from idle(graph, 3)
    return counts


@wasteful("rounds.accounted", "classes", compressed.compress)
def test_it_idles_in_each_compressed_phase(real, graph, *rest):
    yield from real(graph, *rest)
    yield from idle(graph, 5)


@wasteful("rounds.accounted", "components", gathering.finish_components)
def test_it_idles_when_the_components_are_solved(real, graph, *rest):
    yield from real(graph, *rest)
    yield from idle(graph, 30)


@wasteful("rounds.accounted", "default", Phase.play)
def test_it_idles_in_a_fallback(real, phase, state):
    yield from real(phase, state)
    yield from idle(state.graph, 5)


@wasteful("rounds.accounted", "classes", progress.census, inside=shattering.shatter)
def test_phases_go_on_when_nobody_is_left(real, graph, state, phase, counted):
    left, relevant = yield from real(graph, state, phase, counted)
    return left or phase.number <= 8, relevant


@wasteful("rounds.accounted", "nothing fits", Attempts.or_round_by_round)
def test_balls_are_tried_again_and_again(real, attempts, *rest):
    return real(evolve(attempts), *rest)


@wasteful("fallback.justified", "default", shattering.shatter)
def test_the_finisher_never_compresses_a_phase(real, graph, state, phase, attempts, constants):
    return real(graph, state, phase, attempts, evolve(constants, compress=False))


@wasteful("fallback.justified", "classes", shattering.shatter)
def test_no_phase_of_a_later_class_is_compressed(real, graph, state, phase, attempts, constants):
    is_first = phase.coins.degree_class == 0
    return real(graph, state, phase, attempts, evolve(constants, compress=is_first))


@wasteful("exponentiation.progress", "default", compressed.compress)
def test_a_phase_only_passes_for_compressed(real, graph, state, phase, *_):
    return phase.play(state)


@wasteful("fallback.justified", "some fit", Attempts.or_round_by_round)
def test_balls_are_given_up_after_one_failure(real, attempts, *rest):
    before = attempts.most_items
    fitted = yield from real(attempts, *rest)
    if attempts.most_items != before:
        attempts.most_items = -1
    return fitted


@wasteful("fallback.justified", "default", Attempts.within)
def test_the_balls_get_a_tenth_of_their_budget(real, kind, cluster, budget):
    return real(kind, cluster, budget // 10)


@wasteful("fallback.justified", "components", gathering.gather)
def test_components_are_never_gathered(real, graph, state, phase, attempts, vertices):
    return real(graph, state, phase, evolve(attempts, most_items=-1), vertices)


@wasteful("fallback.justified", "components", gathering.finish_components)
def test_components_are_given_up_at_radius_1(real, graph, state, phase, diameter, budget):
    return real(graph, state, phase, 1, budget)
