"""Runs that give the right answer, but send or keep more words than they need."""

from functools import cache
from itertools import chain

import networkx as nx
import pytest
from tests.planted.planting import assert_caught
from tests.running import family, run

from arbormpc import InvariantViolation, run_program
from arbormpc.graph import balls, delivery
from arbormpc.local import in_balls
from arbormpc.model import Cluster, audit
from arbormpc.primitives import layout

LAWS = ("words.read", "words.new", "memory.needed", "memory.released")
ROOMY = {"profile": "stress"}
"""A machine has room for a second copy, so that no run fails by passing S."""
FOREST, SMALL_FOREST = family("random-tree", 400), family("random-tree", 60)
NO_PEELING = {"peeling_iterations": 0, "small_component": 5}

SCENES = {
    "mis": lambda: run("mis", family("preferential-tree", 60), **ROOMY),
    "hubs": lambda: run("mis", family("star", 200), algorithm="round-by-round", **ROOMY),
    "colours": lambda: run("mis", FOREST, algorithm="from-coloring", local_memory=10**5),
    "core": lambda: run("coloring", SMALL_FOREST, constants=NO_PEELING, local_memory=10**6),
}
STAGES = {
    "mis": ("layout", "degree-reduction", "finish"),
    "hubs": ("hub-phases",),
    "colours": ("peeling", "schedule", "unpeeling", "color classes"),
    "core": ("components", "small components", "rooting", "pointer jumping"),
}
EVERY_STAGE = [(scene, stage) for scene, stages in STAGES.items() for stage in stages]


@cache
def unedited(scene):
    return SCENES[scene]()


@pytest.mark.parametrize("scene", SCENES)
def test_without_waste_the_laws_hold(scene):
    assert {unedited(scene).checks[law].status for law in LAWS} == {"passed"}


def test_a_graph_that_its_first_pass_happens_to_finish_is_no_waste():
    lone_edges = nx.Graph((2 * index, 2 * index + 1) for index in range(300))
    assert run("matching", lone_edges).checks["memory.needed"].status == "passed"


def test_the_scenes_have_every_stage():
    named = {stage.name for scene in SCENES for stage in unedited(scene).cost.stages}
    assert named == {stage for _, stage in EVERY_STAGE}


def after_each_step(monkeypatch, stage, waste):
    """Every step of the stage ends in `waste(machine)`. The next step drops its table "copy"."""
    now = {}

    def one_round(cluster, calls, one_round=Cluster._round):
        """Machines that take no part in the round waste their memory too."""
        reports = one_round(cluster, calls)
        if cluster._stage == stage and waste is keep_a_copy:
            in_use = cluster._Cluster__engine._group._machines
            for address in list(in_use):
                cluster.compute(range(address, address + 1), rest)
        return reports

    def flush(cluster, *last, flush=Cluster._flush):
        now["stage"] = cluster._stage
        return flush(cluster, *last)

    def run_step(call, machine, replay, run_step=audit.run_step):
        machine.put("copy", ())
        run_step(call, machine, replay)
        if now["stage"] == stage:
            waste(machine)

    monkeypatch.setattr(Cluster, "_flush", flush)
    monkeypatch.setattr(Cluster, "_round", one_round)
    monkeypatch.setattr(audit, "run_step", run_step)


def rest(machine):
    pass


def send_again(machine):
    machine._letters += [("copy", receivers, rows) for _, receivers, rows in machine._letters]


def send_as_much_noise(machine):
    for _, receivers, rows in machine._letters.copy():
        machine._letters.append(("copy", receivers, tuple((*r[1:], ~r[0]) for r in rows)))


def keep_a_copy(machine):
    machine.put("copy", chain.from_iterable(machine._tables.values()))


@pytest.mark.parametrize(("scene", "stage"), EVERY_STAGE)
@pytest.mark.parametrize(
    ("waste", "law"),
    [(send_again, "words.new"), (send_as_much_noise, "words.read"), (keep_a_copy, "memory.needed")],
)
def test_twice_the_words_in_one_stage(monkeypatch, scene, stage, waste, law):
    after_each_step(monkeypatch, stage, waste)
    with pytest.raises(InvariantViolation) as caught:
        SCENES[scene]()
    assert caught.value.checks[law].failure.step == stage


SEND_ROWS, PLAY, SORTED_COPY = delivery.send_rows, in_balls._play, layout.sorted_copy


def send_rows_twice(machine, table, rows, due):
    SEND_ROWS(machine, table, rows + rows, due)


@pytest.mark.catches("words.new")
def test_every_parcel_is_sent_twice(monkeypatch):
    monkeypatch.setattr(delivery, "send_rows", send_rows_twice)
    assert_caught("words.new", SCENES["mis"])


def play_and_tell_all(view, *arguments):
    PLAY(view, *arguments)
    machine = view.machine
    states = {row[0]: row for row in machine.rows(in_balls._STATES) + machine.rows(balls.NEWS)}
    machine.put(balls.NEWS, [states[centre] for centre in view.centres])


@pytest.mark.catches("words.new")
def test_idle_centres_send_their_state_again(monkeypatch):
    monkeypatch.setattr(in_balls, "_play", play_and_tell_all)
    assert_caught("words.new", SCENES["mis"])


@pytest.mark.catches("words.read")
def test_mail_that_nobody_reads(monkeypatch):
    after_each_step(monkeypatch, "finish", send_as_much_noise)
    assert_caught("words.read", SCENES["mis"])


def copy_table(machine, table):
    machine.put("input of the sort", machine.rows(table))


def sort_and_keep(cluster, table, *arguments, **keywords):
    cluster.compute(table.machines, copy_table, table.name)
    cluster.pin(table.machines, "input of the sort")
    return SORTED_COPY(cluster, table, *arguments, **keywords)


@pytest.mark.parametrize(
    "law",
    [
        pytest.param(law, marks=pytest.mark.catches(law))
        for law in ("memory.needed", "memory.released")
    ],
)
def test_the_sort_keeps_its_input(monkeypatch, law):
    monkeypatch.setattr(layout, "sorted_copy", sort_and_keep)
    assert_caught(law, SCENES["mis"])


@pytest.mark.catches("memory.released")
def test_machines_that_are_emptied_and_never_given_back(monkeypatch):
    monkeypatch.setattr(Cluster, "release", lambda cluster, machines: cluster.erase(machines, ""))
    assert_caught("memory.released", SCENES["mis"])


def test_a_program_of_the_user_s_own_is_only_told_of_its_waste():
    def degrees(graph, wasteful):
        with graph.cluster.stage("count"):
            copies = [graph.edges.copy() for _ in range(2 * wasteful)]
            for _ in copies:
                yield from graph.combine(graph.vertices, lambda vertex: vertex.id, merge=min)
            return (yield from graph.combine(graph.vertices, lambda vertex: vertex.id))

    path = family("path", 300)
    lean, wasteful = (run_program(degrees, path, flag) for flag in (False, True))
    assert (lean.waste, lean.states) == ((), wasteful.states)
    found = {(failure.invariant, failure.step) for failure in wasteful.waste}
    assert found == {("words.read", "count"), ("memory.needed", "count")}
