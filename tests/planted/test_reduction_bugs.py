"""Wrong versions of Theorem 1's steps, each caught by the invariant that guards it."""

from unittest.mock import patch

import pytest
from attrs import evolve
from tests.planted.planting import planted, substitute
from tests.running import TWO_PHASES, chain, family, run, stressed

from arbormpc import InvariantViolation
from arbormpc.algorithms.finish import luby
from arbormpc.algorithms.reduction import black_box, expand, phase, simulate, update
from arbormpc.graph import EVERYONE, Balls, Edges, Graph
from arbormpc.graph.view import View
from arbormpc.local import history, in_balls
from arbormpc.local.deciding import Deciding, State
from arbormpc.primitives import hubs
from arbormpc_invariants.coins import LOTS
from arbormpc_invariants.events.local import IDLE, JOINED, UNKNOWN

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


@pytest.mark.parametrize("scene", SCENES)
def test_without_a_planted_bug_all_holds(scene):
    assert not [name for name, check in SCENES[scene]().checks.items() if check.failure]


@planted("mis.independent", SCENES["luby mis"], Deciding.advance)
def test_a_join_is_taken_for_a_farewell(real, rule, me, heard, time):
    misheard = heard.least == JOINED and heard.sender < me.id
    return real(rule, me, heard._replace(least=LOTS) if misheard else heard, time)


@planted("mis.maximal", SCENES["luby mis"], Deciding.advance)
def test_any_farewell_covers_a_vertex(real, rule, me, heard, time):
    misheard = heard.departed and heard.least != UNKNOWN
    return real(rule, me, heard._replace(least=JOINED) if misheard else heard, time)


@planted("matching.valid", SCENES["luby matching"], luby.LubyMatching.hear)
def test_a_proposal_need_not_be_mutual(real, rule, me, heard, time):
    is_answer = time % 2 and me.degree
    return real(rule, me, heard._replace(sender=me.value) if is_answer else heard, time)


@planted("matching.maximal", SCENES["luby matching"], luby.LubyMatching.hear)
def test_a_vertex_that_is_turned_down_gives_up(real, rule, me, heard, time):
    is_turned_down = time % 2 and heard.sender != me.value
    return me.become(IDLE) if is_turned_down else real(rule, me, heard, time)


@planted("luby.equals-oracle", SCENES["luby mis"], luby.Luby.lot)
def test_lots_are_never_drawn_again(real, rule, time, *ends):
    return real(rule, 0, *ends)


@planted("property1.item1", SCENES["mis"], in_balls.play_in_balls, inside=simulate.simulate)
def test_simulate_stops_at_the_radius_of_the_balls(real, balls, rule, states, rounds, **options):
    return real(balls, rule, states, balls.radius, **options)


@planted("property1.item1", SCENES["mis"], history.replay)
def test_the_stored_history_is_not_replayed(real, *_):
    return ()


@planted("property1.item2a", SCENES["many machines"], Balls.grow, inside=expand.grow)
def test_a_ball_is_one_hop_short(real, balls, radius):
    return real(balls, radius - 1)


@planted("property1.item2b", SCENES["mis"], View.annex)
def test_the_history_is_dropped(real, view, history):
    real(view, [])


@planted("property1.item2b", SCENES["mis"], View.annex)
def test_only_the_last_word_of_the_history_is_kept(real, view, history):
    real(view, history[-1:])


@planted("pending.observation", SCENES["frontier"], Deciding.speak)
def test_a_pending_message_is_ignored(real, rule, me, edges, time):
    return {} if me.is_pending() else real(rule, me, edges, time)


@planted("pending.observation", SCENES["mis"], phase._initial_state)
def test_a_phase_starts_early_where_the_one_before_still_works(real, vertex, pending, rule):
    return real(vertex, None, rule)


@planted("pipeline.equals-unpipelined", SCENES["matching"], black_box.BlackBox._key)
def test_all_phases_draw_the_same_bits(real, rule, purpose, time):
    return real(evolve(rule, phase=1), purpose, time)


@planted("pipeline.equals-unpipelined", SCENES["mis"], update.update)
def test_only_the_first_phase_adds_to_the_solution(real, reduction, live):
    phases = iter(live)

    def output_of_the_first(chosen, output=reduction.graph.output):
        if next(phases).number == 1:
            output(chosen)

    with patch.object(reduction.graph, "output", output_of_the_first):
        return (yield from real(reduction, live))


@planted("pipeline.working-set", SCENES["far apart"], phase.Phase.narrow)
def test_nobody_leaves_the_working_set(real, phase, to):
    real(phase, to=phase.working.ids())


@planted("reduction.degrees", SCENES["hubs"], hubs.agree, inside=Graph.remove)
def test_each_piece_of_a_hub_counts_its_own_lost_edges(real, cluster, machines, span, lost, room):
    return real(cluster, machines, 1, lost, room)


@planted("reduction.degree-bound", SCENES["stuck"], update.count_unfinished)
def test_a_stuck_vertex_is_not_recorded(real, reduction, phase, *rest):
    phase.stuck &= reduction.graph.nobody()
    return real(reduction, phase, *rest)


@planted("reduction.degree-bound", SCENES["mis"], update.count_unfinished)
def test_a_phase_ends_while_one_high_vertex_is_left(real, *given):
    left = yield from real(*given)
    return left if left > 1 else 0


@planted("blackbox.small-messages", SCENES["mis"], Edges.carry)
def test_a_message_is_sent_twice(real, edges, speech):
    carried = real(edges, speech)
    return carried + carried[:1] if EVERYONE in speech else carried


@planted("blackbox.small-messages", SCENES["mis"], phase._initial_state)
def test_a_state_grows_with_the_degree(real, vertex, pending, rule):
    state = real(vertex, pending, rule)
    return state if pending else tuple.__new__(State, (*state, *range(vertex.degree)))


@planted("blackbox.locality", SCENES["far apart"], black_box.BlackBox.start)
def test_low_vertices_take_themselves_for_candidates(real, rule, vertex):
    state = real(rule, vertex)
    return state.become(black_box.GOOD) if state.role == IDLE and state.id % 9 == 0 else state


@planted("rounds.iteration", SCENES["far apart"], Balls.share)
def test_states_are_shared_after_every_local_round(real, balls):
    yield from real(balls)
    for _ in range(balls.radius):
        yield []


@pytest.mark.catches("rounds.total")
def test_ids_in_place_of_lots_take_a_round_for_each_vertex_of_a_path(monkeypatch):
    substitute(monkeypatch, luby.Luby.lot, lambda real, rule, time, vertex, *_: vertex + 1)
    with pytest.raises(InvariantViolation) as caught:
        run("mis", family("path", 800), algorithm="luby")
    assert caught.value.checks["rounds.total"].status == "failed"
    assert caught.value.checks["mis.maximal"].status == "passed"
