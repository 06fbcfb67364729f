"""Wrong versions of Theorem 1's steps, each caught by the invariant that guards it."""

import pytest
from tests.planted.planting import assert_caught, bug, plant, stop_at
from tests.running import TWO_PHASES, chain, family, run, stressed

from arbormpc import InvariantViolation
from arbormpc.algorithms.finish import luby
from arbormpc.algorithms.reduction import black_box, expand, marks, phase, simulate, update
from arbormpc.graph import Edges, Graph
from arbormpc.local import in_balls
from arbormpc.local.deciding import Deciding

SHORT_PHASES = {"executions_factor": 1, "throttle": 0.01}
FAR_APART = chain((0, 18), (30, 5), (3, 5), (3, 5), (3, 5))
FRONTIER = chain((0, 18), *[(3, 2)] * 4)

SCENES = {
    "mis": lambda: stressed("mis", TWO_PHASES),
    "matching": lambda: stressed("matching", TWO_PHASES),
    "far apart": lambda: stressed("mis", FAR_APART),
    "frontier": lambda: stressed("mis", FRONTIER),
    "many machines": lambda: stressed("mis", chain(*[(3, 5)] * 20), local_memory=12_000),
    "stuck": lambda: stressed("mis", TWO_PHASES, constants=SHORT_PHASES),
    "hubs": lambda: run("mis", family("preferential-tree", 600), local_memory=192),
    "luby mis": lambda: run("mis", family("forest-union", 100), algorithm="luby"),
    "luby matching": lambda: run("matching", family("forest-union", 100), algorithm="luby"),
}


BUGS = [
    bug(
        "a join is taken for a farewell",
        "mis.independent",
        "luby mis",
        Deciding.advance,
        "heard.least == JOINED",
        "heard.least == JOINED and me.id < heard.sender",
    ),
    bug(
        "any farewell covers a vertex",
        "mis.maximal",
        "luby mis",
        Deciding.advance,
        "heard.least == JOINED",
        "heard.departed",
    ),
    bug(
        "a proposal need not be mutual",
        "matching.valid",
        "luby matching",
        luby.LubyMatching.hear,
        "if heard.sender == me.value",
        "if me.degree",
    ),
    bug(
        "a vertex that is turned down gives up",
        "matching.maximal",
        "luby matching",
        luby.LubyMatching.hear,
        "== me.value else me",
        "== me.value else me.become(IDLE)",
    ),
    bug(
        "lots are never drawn again",
        "luby.equals-oracle",
        "luby mis",
        luby.Luby.lot,
        "time // 2",
        "0",
    ),
    bug(
        "Simulate stops at the balls' radius",
        "property1.item1",
        "mis",
        simulate.simulate,
        "reduction.schedule.rounds(phase.age)",
        "phase.balls.radius",
    ),
    bug(
        "the stored history is not replayed",
        "property1.item1",
        "mis",
        in_balls._play,
        "replay(machine.rows(ANNEX), rule.period, times)",
        "()",
    ),
    bug(
        "a ball is one hop short",
        "property1.item2a",
        "many machines",
        expand.grow,
        "radius(phase.age)",
        "radius(phase.age) - 1",
    ),
    bug(
        "the history is dropped",
        "property1.item2b",
        "mis",
        in_balls.keep_history,
        "if row[:2] in loose",
        "if not loose",
    ),
    bug(
        "only the last word of the history is kept",
        "property1.item2b",
        "mis",
        in_balls.keep_history,
        "in loose]",
        "in loose][-1:]",
    ),
    bug(
        "a pending message is ignored",
        "pending.observation",
        "frontier",
        Deciding.speak,
        "{EVERYONE: UNKNOWN}",
        "{}",
    ),
    bug(
        "a phase starts early where the one before still works",
        "pending.observation",
        "mis",
        phase._initial_state,
        "if pending",
        "if False",
    ),
    bug(
        "all phases draw the same bits",
        "pipeline.equals-unpipelined",
        "matching",
        black_box.BlackBox._key,
        "self.phase",
        "1",
    ),
    bug(
        "only the first phase adds to the solution",
        "pipeline.equals-unpipelined",
        "mis",
        update.update,
        "out.map(State.chosen)",
        "out.map(State.chosen) if phase.number == 1 else graph.nobody()",
    ),
    bug(
        "nobody leaves the working set",
        "pipeline.working-set",
        "far apart",
        update.shrink,
        "phase.working &= working",
        "phase.working &= graph.vertices",
    ),
    bug(
        "each piece of a hub counts its own lost edges",
        "reduction.degrees",
        "hubs",
        Graph.remove,
        "self.span",
        "1",
    ),
    bug(
        "a stuck vertex is not recorded",
        "reduction.degree-bound",
        "stuck",
        update.shrink,
        "phase.stuck |=",
        "phase.stuck &=",
    ),
    bug(
        "a phase ends while one high vertex is left",
        "reduction.degree-bound",
        "mis",
        marks.census,
        "    if not left:",
        "    if not (left := left > 1):",
    ),
    bug(
        "a message is sent twice",
        "blackbox.small-messages",
        "mis",
        Edges.carry,
        "to_all)) for edge in self.rows]",
        "to_all)) for edge in [*self.rows, *self.rows[:1]]]",
    ),
    bug(
        "a state grows with the vertex's degree",
        "blackbox.small-messages",
        "mis",
        phase._initial_state,
        "rule.start(vertex)",
        "tuple.__new__(State, (*rule.start(vertex), *range(vertex.degree)))",
    ),
    bug(
        "low vertices take themselves for leaves",
        "blackbox.locality",
        "far apart",
        black_box.BlackBox.start,
        "else IDLE",
        "else GOOD_LEAF if vertex.id % 9 == 0 else IDLE",
    ),
    bug(
        "states are shared after every LOCAL round",
        "rounds.iteration",
        "far apart",
        in_balls.play_in_balls,
        "        balls.compute(",
        "        for _ in times:\n            yield []\n        balls.compute(",
    ),
]


@pytest.mark.parametrize("scene", SCENES)
def test_without_a_planted_bug_all_holds(scene):
    assert not [name for name, check in SCENES[scene]().checks.items() if check.failure]


@pytest.mark.parametrize(("invariant", "scene", "function", "right", "wrong"), BUGS)
def test_the_bug_is_caught_by_name(monkeypatch, invariant, scene, function, right, wrong):
    plant(monkeypatch, function, right, wrong)
    stop_at(monkeypatch, invariant)
    assert_caught(invariant, SCENES[scene])


@pytest.mark.catches("rounds.total")
def test_ids_in_place_of_lots_take_a_round_for_each_vertex_of_a_path(monkeypatch):
    plant(monkeypatch, luby.Luby.lot, "return coins", "return ends[0] + 1 or coins")
    with pytest.raises(InvariantViolation) as caught:
        run("mis", family("path", 800), algorithm="luby")
    assert caught.value.checks["rounds.total"].status == "failed"
    assert caught.value.checks["mis.maximal"].status == "passed"
