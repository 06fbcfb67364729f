"""Versions of Theorem 1 that find the right solution, and waste rounds on the way."""

import pytest
from tests.planted.planting import assert_caught, bug, plant, stop_at
from tests.running import TWO_PHASES, chain, family, run, stressed

from arbormpc import InvariantViolation
from arbormpc.algorithms.finish import finisher
from arbormpc.algorithms.reduction import (
    expand,
    marks,
    pipelined,
    simulate,
    theorem,
    update,
    without_balls,
)
from arbormpc.cli import main
from arbormpc.graph import Balls, Graph
from arbormpc.local import in_balls, round_by_round
from arbormpc.solving.setting import Setting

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

BUGS = [
    bug(
        "nothing is pipelined",
        "pipeline.schedule",
        "two phases",
        pipelined.pipeline,
        "bool(waiting) and",
        "bool(waiting) and not live and",
    ),
    bug(
        "the unpipelined algorithm runs in its place",
        "pipeline.schedule",
        "two phases",
        theorem.Theorem.solve,
        "pipeline if self.overlapping",
        "pipeline if False",
    ),
    bug(
        "a phase starts an iteration late",
        "pipeline.schedule",
        "two phases",
        pipelined.pipeline,
        "% reduction.schedule.lag",
        "% (reduction.schedule.lag + 1)",
    ),
    bug(
        "a phase starts an iteration early",
        "pipeline.schedule",
        "lag 2",
        pipelined.pipeline,
        "% reduction.schedule.lag",
        "% 1",
    ),
    bug(
        "a phase lingers for an iteration when its work is done",
        "pipeline.schedule",
        "two phases",
        marks.census,
        "    if not left:",
        "    if not (left := left or phase.age < 3):",
    ),
    bug(
        "no ball ever fits",
        "fallback.justified",
        "two phases",
        without_balls.unless_too_large,
        "yield from step",
        "step.close()\n        raise DoesNotFit\n        yield",
    ),
    bug(
        "no ball fits after the first iteration",
        "fallback.justified",
        "long phases",
        without_balls.unless_too_large,
        "yield from step",
        "yield from step\n        if phase.age > 1:\n            raise DoesNotFit",
    ),
    bug(
        "the balls get a hundredth of their budget",
        "fallback.justified",
        "budget",
        expand.grow,
        "reduction.ball_budget",
        "reduction.ball_budget // 100",
    ),
    bug(
        "the balls are collected, and never used",
        "rounds.accounted",
        "two phases",
        simulate.simulate,
        "phase.balls is None",
        "True",
    ),
    bug(
        "the balls are asked to grow a hop at a time",
        "rounds.accounted",
        "two phases",
        expand.grow,
        "    yield from phase.balls.grow(reduction.schedule.radius(phase.age))",
        "    for hops in range(reduction.schedule.radius(phase.age)):\n"
        "        yield from phase.balls.grow(hops + 1)",
    ),
    bug(
        "a step of exponentiation adds one hop",
        "exponentiation.progress",
        "two phases",
        Balls.grow,
        "min(self.radius,",
        "min(0,",
    ),
    bug(
        "the balls are collected twice",
        "rounds.accounted",
        "two phases",
        expand.grow,
        "        phase.balls = yield",
        "        spare = yield from graph.balls(phase.working)\n"
        "        yield from spare.grow(reduction.schedule.radius(1))\n"
        "        phase.balls = yield",
    ),
    bug(
        "the states are shared in two rounds instead of one",
        "rounds.accounted",
        "two phases",
        in_balls.play_in_balls,
        "        yield from balls.share()\n",
        "        yield from balls.share()\n        yield []\n",
    ),
    bug(
        "the phases simulate one after the other",
        "rounds.accounted",
        "long phases",
        pipelined.pipeline,
        "live = yield from each(steps)",
        "live = []\n            for step in steps:\n                live.append((yield from step))",
    ),
    bug(
        "the phases shrink one after the other",
        "rounds.accounted",
        "long phases",
        update.update,
        "going_on = yield from each(shrinking)",
        "going_on = []\n    for step in shrinking:\n        going_on.append((yield from step))",
    ),
    bug(
        "a phase plays on when nobody is awake",
        "rounds.accounted",
        "default",
        round_by_round.play,
        "if not awake:",
        "if not awake and phase is None:",
    ),
]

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


@pytest.mark.parametrize(("invariant", "scene", "function", "right", "wrong"), BUGS)
def test_the_waste_is_caught_by_name(monkeypatch, invariant, scene, function, right, wrong):
    plant(monkeypatch, function, right, wrong)
    stop_at(monkeypatch, invariant)
    assert_caught(invariant, SCENES[scene])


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
    with pytest.raises(SystemExit) as ended:
        main([problem, "gen:preferential-tree:300"], prog_name="arbormpc")
    assert ended.value.code == 1
    assert "rounds.accounted failed" in capsys.readouterr().err
