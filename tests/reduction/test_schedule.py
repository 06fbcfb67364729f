from fractions import Fraction
from itertools import product

import pytest
from attrs import evolve
from tests.running import family, run

from arbormpc import InputError
from arbormpc.algorithms.reduction.constants import PAPER, PRACTICAL, STRESS
from arbormpc.algorithms.reduction.schedule import least_lag, make_schedule
from arbormpc_invariants.reduction.memory_bounds import PASSES_FOR_LEMMA, lag_of


def schedule(constants, vertices=10**5, max_degree=65_536, arboricity=1, local_memory=5000):
    return make_schedule(constants, vertices, max_degree, arboricity, 0.5, local_memory)


def test_each_phase_takes_the_root_of_the_degree():
    assert schedule(PRACTICAL).degrees == (65_536, 256, 16)
    assert schedule(STRESS).degrees == (65_536, 256, 16, 4, 2)


def test_a_phase_needs_a_degree_well_above_the_arboricity():
    assert schedule(PRACTICAL, arboricity=64).degrees == (65_536, 256, 16)
    assert schedule(PRACTICAL, arboricity=65).degrees == (65_536, 256)


def test_the_papers_first_phase_needs_an_astronomical_graph():
    assert not schedule(PAPER, 10**36, 10**36 - 1).phases
    assert len(schedule(PAPER, 10**38, 10**38 - 1).phases) == 1


def test_the_papers_symbols():
    paper = schedule(PAPER)
    assert (paper.speed, paper.reach, paper.radius(1), paper.radius(3)) == (20, 96, 192, 768)


def shrinks_by_delta(passes, arboricity):
    """By Lemma 3's footnote, at the least Delta that alpha allows. Both sides are 7th powers."""
    root = (PAPER.arboricity_factor * arboricity) ** (PAPER.arboricity_power // 2)
    return Fraction(root, arboricity) ** passes >= (root**2) ** 7


def test_an_execution_has_the_fewest_passes_that_prove_lemma_3_for_every_arboricity():
    def fewest(arboricity):
        return next(passes for passes in range(99) if shrinks_by_delta(passes, arboricity))

    assert [fewest(arboricity) for arboricity in (1, 2, 6, 7)] == [14, 15, 15, 16]
    assert max(fewest(10**power) for power in range(100)) == PAPER.passes == PASSES_FOR_LEMMA


def test_executions_double_up_to_the_length_of_a_phase():
    stress = schedule(evolve(STRESS, executions_factor=5), vertices=1022)
    assert [stress.executions(age) for age in (1, 2, 3, 4)] == [12, 24, 48, 50]
    assert stress.iterations_per_phase == 4


def test_phases_above_the_root_of_s_run_alone():
    assert [schedule(STRESS, local_memory=s).hub_phases for s in (255, 256, 65_536)] == [3, 2, 1]


def last_inequality_holds(s, r, t):
    """As the proof prints it, for the first 12 classes and iterations."""
    return all(
        Fraction(d * ((s - 1) * 2 ** (q * t - 1) - (s + 2) * r), 2**q) >= (s - 1) * d * q + 1
        for q, d in product(range(1, 13), (2**i * r for i in range(1, 13)))
    )


@pytest.mark.parametrize("reach", [6, 12, 96, 600])
def test_the_lag_is_the_least_that_the_proof_allows(reach):
    for speed in (2, 3, 11, 12, 20, 40, 100, 10_000):
        lag = least_lag(speed, reach)
        assert last_inequality_holds(speed, reach, lag)
        assert not last_inequality_holds(speed, reach, lag - 1)
        assert lag == lag_of({"lag": None}, speed, reach)


def test_the_papers_lag_is_8_at_every_delta():
    deltas = (0.001, 0.1, 0.25, 0.5, 0.75, 0.999)
    assert {make_schedule(PAPER, 100, 9, 1, delta, 1024).lag for delta in deltas} == {8}


def test_without_speed_no_lag_is_proved():
    assert not last_inequality_holds(1, 6, 100)
    assert least_lag(1, 6) == lag_of({"lag": None}, 1, 6) == 1


def test_no_option_makes_the_schedule_overflow():
    assert run("mis", family("star", 50), delta=5e-324).reached["reduction.removed-vertex"] > 0
    roots = evolve(PRACTICAL, arboricity_power=0.5, log_power=0.5)
    assert len(schedule(roots, 10**100, 10**100 - 1).phases) == 7
    with pytest.raises(InputError, match="cannot set log_power"):
        run("mis", family("star", 50), constants={"log_power": 1e-9})
