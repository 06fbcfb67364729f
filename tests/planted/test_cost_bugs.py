"""Versions of Theorem 1 that find the right solution, and waste rounds on the way."""

from unittest.mock import patch

import pytest
from attrs import evolve
from tests.planted.planting import assert_caught, go_on_after_a_failure, planted
from tests.planted.wrong_steps import add_one_hop
from tests.running import TWO_PHASES, chain, family, run, stressed

from arbormpc import InvariantViolation
from arbormpc.algorithms.finish import finisher
from arbormpc.algorithms.reduction import (
    expand,
    initialize,
    pipelined,
    simulate,
    update,
)
from arbormpc.cli import main
from arbormpc.graph import Balls, DoesNotFit, Graph, drop
from arbormpc.model import each
from arbormpc.preparing.setting import Setting

SCENES = {
    "two phases": lambda: stressed("mis", TWO_PHASES),
    "lag 2": lambda: stressed("mis", TWO_PHASES, constants={"lag": 2}),
    "long phases": lambda: stressed("mis", TWO_PHASES, constants={"throttle": 0.02}),
    "budget": lambda: stressed(
        "mis", chain((0, 4), (6, 0)), constants={"ball_budget": 200, "throttle": 0.01}
    ),
    "unpipelined": lambda: stressed("mis", TWO_PHASES, algorithm="unpipelined"),
    "round by round": lambda: stressed("matching", TWO_PHASES, algorithm="round-by-round"),
    "default": lambda: run("mis", family("preferential-tree", 400)),
    "luby": lambda: run("matching", family("forest-union", 100), algorithm="luby"),
}


def with_lag(reduction, lag):
    return evolve(reduction, schedule=evolve(reduction.schedule, lag=lag))


@planted("pipeline.schedule", SCENES["two phases"], pipelined.pipeline)
def test_nothing_is_pipelined(real, reduction, phases):
    return real(with_lag(reduction, reduction.schedule.iterations_per_phase), phases)


@planted("pipeline.schedule", SCENES["two phases"], pipelined.pipeline)
def test_the_unpipelined_algorithm_runs_in_its_place(real, reduction, phases):
    for phase in phases:
        yield from real(reduction, [phase])


@planted("pipeline.schedule", SCENES["two phases"], pipelined.pipeline)
def test_a_phase_starts_an_iteration_late(real, reduction, phases):
    return real(with_lag(reduction, reduction.schedule.lag + 1), phases)


@planted("pipeline.schedule", SCENES["lag 2"], pipelined.pipeline)
def test_a_phase_starts_an_iteration_early(real, reduction, phases):
    return real(with_lag(reduction, 1), phases)


@planted("pipeline.schedule", SCENES["two phases"], update.count_unfinished)
def test_a_phase_lingers_when_its_work_is_done(real, reduction, phase, busy):
    return real(reduction, phase, reduction.graph.vertices if phase.age < 3 else busy)


@planted("fallback.justified", SCENES["two phases"], expand.grow)
def test_no_ball_ever_fits(real, reduction, phase):
    yield from ()
    raise DoesNotFit


@planted("fallback.justified", SCENES["long phases"], expand.grow)
def test_no_ball_fits_after_the_first_iteration(real, reduction, phase):
    yield from real(reduction, phase)
    if phase.age > 1:
        raise DoesNotFit


@planted("fallback.justified", SCENES["budget"], Graph.balls, inside=expand.grow)
def test_the_balls_get_a_hundredth_of_their_budget(real, graph, working, budget, log):
    return real(graph, working, budget and budget // 100, log)


@planted("rounds.accounted", SCENES["two phases"], simulate.simulate)
def test_the_balls_are_collected_and_never_used(real, reduction, phase):
    with patch.object(phase, "balls", None):
        return (yield from real(reduction, phase))


@planted("rounds.accounted", SCENES["two phases"], Balls.grow, inside=expand.grow)
def test_the_balls_are_asked_to_grow_a_hop_at_a_time(real, balls, radius):
    for hops in range(radius):
        yield from real(balls, hops + 1)


test_a_step_of_exponentiation_adds_one_hop = planted(
    "exponentiation.progress", SCENES["two phases"], Balls._deliver
)(add_one_hop)


@planted("rounds.accounted", SCENES["two phases"], expand.grow)
def test_the_balls_are_collected_twice(real, reduction, phase):
    if phase.balls is None:
        spare = evolve(phase, log=phase.log.copy())
        yield from real(reduction, spare)
        drop(spare.balls, spare.log)
    yield from real(reduction, phase)


@planted("rounds.accounted", SCENES["two phases"], Balls.share)
def test_the_states_are_shared_in_two_rounds_instead_of_one(real, balls):
    yield from real(balls)
    yield []


@pytest.mark.catches("rounds.accounted")
@pytest.mark.parametrize(
    ("caller", "step"),
    [(pipelined, simulate.simulate), (update, update.shrink)],
    ids=["simulate", "shrink"],
)
def test_the_phases_take_a_step_one_after_the_other(monkeypatch, caller, step):
    def in_turn(programs):
        if all(program.__name__ != step.__name__ for program in programs):
            return (yield from each(programs))
        results = []
        for program in programs:
            results.append((yield from program))
        return results

    monkeypatch.setattr(caller, "each", in_turn)
    assert_caught("rounds.accounted", SCENES["long phases"])


@planted("rounds.accounted", SCENES["default"], Graph.count, inside=initialize.initialize)
def test_a_phase_plays_on_when_nobody_is_awake(real, graph, awake):
    yield from real(graph, awake)
    return (1,)


SLOWED = [
    ("initialize", "two phases", pipelined, "initialize"),
    ("initialize by default", "default", pipelined, "initialize"),
    ("initialize without balls", "round by round", pipelined, "initialize"),
    ("simulate", "unpipelined", pipelined, "simulate"),
    ("update", "two phases", pipelined, "update"),
    ("update by default", "default", pipelined, "update"),
    ("expand", "two phases", pipelined, "expand"),
    ("layout", "default", Graph, "lay_out"),
    ("Luby's iterations", "luby", finisher, "luby"),
]


def idle_as_long_again(monkeypatch, owner, name):
    """Follow each round of a program by one in which nothing happens."""
    original = getattr(owner, name)

    def slowed(*arguments):
        program, reports = original(*arguments), None
        while True:
            try:
                calls = program.send(reports)
            except StopIteration as stop:
                return stop.value
            reports = yield calls
            yield []

    monkeypatch.setattr(owner, name, slowed)


@pytest.mark.parametrize("scene", SCENES)
def test_without_a_planted_bug_all_holds(scene):
    result = SCENES[scene]()
    assert result.checks["rounds.accounted"].status == "passed"
    assert not any(ran.fell_back for ran in result.phases)


@pytest.mark.catches("rounds.accounted")
@pytest.mark.parametrize(
    ("scene", "owner", "name"), [pytest.param(*case, id=step) for step, *case in SLOWED]
)
def test_a_step_that_idles(monkeypatch, scene, owner, name):
    idle_as_long_again(monkeypatch, owner, name)
    with pytest.raises(InvariantViolation) as caught:
        SCENES[scene]()
    assert caught.value.checks["rounds.accounted"].status == "failed"
    assert caught.value.run is not None


@pytest.mark.parametrize("problem", ["mis", "matching", "color"])
def test_a_run_that_idles_for_twice_its_length_exits_1(monkeypatch, capsys, problem):
    idle_as_long_again(monkeypatch, Setting, "program")
    go_on_after_a_failure(monkeypatch)
    with pytest.raises(SystemExit) as ended:
        main([problem, "gen:preferential-tree:300"], prog_name="arbormpc")
    assert ended.value.code == 1
    assert "rounds.accounted failed" in capsys.readouterr().err
