"""Meters that understate a cost, and drivers that go round the meter. Each fails a user's run."""

from collections import Counter

import pytest
from attrs import evolve
from tests.planted.planting import assert_caught
from tests.running import family, run

from arbormpc import run_program
from arbormpc.graph import graph as graph_layer
from arbormpc.model import Cluster, Machine, ModelViolation, audit, group
from arbormpc.model.group import Group
from arbormpc.model.ledger import Ledger
from arbormpc.model.purity import Purity
from arbormpc.primitives import layout, sorting, trees
from arbormpc.solving import running

TREE = family("preferential-tree", 300)


def default_run():
    return run("mis", TREE)


def test_an_honest_meter_passes():
    checks = default_run().checks
    names = ("cost.recounted", "rounds.travel", "model.purity", "model.words", "model.rounds")
    assert {checks[name].status for name in names} == {"passed"}


@pytest.mark.catches("cost.recounted")
def test_only_the_rounds_that_report_are_counted(monkeypatch):
    def enter(ledger, stage, usage, enter=Ledger.enter, enter_round=Ledger.enter_round):
        enter(ledger, stage, usage)
        if usage.reports:
            enter_round(ledger, stage, False)

    monkeypatch.setattr(Ledger, "enter", enter)
    monkeypatch.setattr(Ledger, "enter_round", lambda *_: None)
    assert_caught("cost.recounted", default_run)


@pytest.mark.catches("cost.recounted")
@pytest.mark.parametrize("peak", ["peak_global_words", "peak_local_words"])
def test_a_peak_that_is_the_last_value(monkeypatch, peak):
    def enter(ledger, stage, usage, enter=Ledger.enter):
        setattr(ledger, peak, 0)
        enter(ledger, stage, usage)

    monkeypatch.setattr(Ledger, "enter", enter)
    assert_caught("cost.recounted", default_run)


@pytest.mark.catches("cost.recounted")
def test_rows_sent_are_counted_as_words(monkeypatch):
    def post(machine, mail, post=group._post):
        rows = sum(len(rows) for _, _, rows in machine._letters)
        post(machine, mail)
        return rows

    monkeypatch.setattr(group, "_post", post)
    assert_caught("cost.recounted", default_run)


@pytest.mark.catches("cost.recounted")
def test_all_words_are_booked_under_the_layout(monkeypatch):
    enter = Ledger.enter
    monkeypatch.setattr(Ledger, "enter", lambda ledger, _, usage: enter(ledger, "layout", usage))
    assert_caught("cost.recounted", default_run)


@pytest.mark.catches("cost.recounted")
def test_mail_that_nobody_has_sent(monkeypatch):
    def deliver(self, step, usage, mail, deliver=Group.deliver):
        return deliver(self, step, usage, mail | {"hint": {max(self._machines): [(1,)]}})

    monkeypatch.setattr(Group, "deliver", deliver)
    assert_caught("cost.recounted", default_run)


def switch_off_everything(monkeypatch):
    def unaudited(memory, audited, **others):
        return Cluster(memory, audited=False, **others)

    monkeypatch.setattr(running, "Cluster", unaudited)


def admit_every_call(monkeypatch):
    monkeypatch.setattr(Purity, "require", lambda *_: None)


def run_steps_unwatched(monkeypatch):
    def run_step(call, machine, replay):
        call.step(machine, *call.parameters)

    monkeypatch.setattr(audit, "run_step", run_step)


@pytest.mark.catches("model.purity")
@pytest.mark.parametrize("edit", [switch_off_everything, admit_every_call, run_steps_unwatched])
def test_the_audit_is_switched_off(monkeypatch, edit):
    edit(monkeypatch)
    assert_caught("model.purity", default_run)


def test_purity_is_skipped_on_a_python_that_the_audit_cannot_read(monkeypatch):
    monkeypatch.setattr("arbormpc.model.cluster.blindness", lambda: "new bytecode")
    check = default_run().checks["model.purity"]
    assert (check.status, check.reason) == ("skipped", "new bytecode")


def machines_of(cluster):
    """The way to the machines, by reflection."""
    cluster._flush()
    return cluster._Cluster__engine._group._machines


def as_the_output(cluster, machines, table):
    return [cluster.collect(machines, table)]


def by_the_machines(cluster, machines, table):
    return [machines_of(cluster)[address].rows(table) for address in machines]


def by_their_stores(cluster, machines, table):
    return [machines_of(cluster)[address]._tables.get(table, ()) for address in machines]


@pytest.mark.parametrize(
    ("peek", "invariant"),
    [
        pytest.param(peek, invariant, marks=pytest.mark.catches(invariant))
        for peek, invariant in [
            (as_the_output, "model.rounds"),
            (by_the_machines, "model.rounds"),
            (by_their_stores, "rounds.travel"),
        ]
    ],
)
def test_an_aggregate_that_reads_the_stores(monkeypatch, peek, invariant):
    def aggregate(cluster, machines, measure, *given, merge, empty, room=None, holding=()):
        yield from ()
        with cluster.primitive("aggregate", len(empty), over=len(machines)):
            name = cluster.name("partials")
            cluster.compute(machines, trees._measure, name, measure, given, holding=holding)
            rows = [row for share in peek(cluster, machines, name) for row in share]
            cluster.erase(machines, name)
        return merge(rows) if rows else empty

    monkeypatch.setattr(graph_layer, "aggregate", aggregate)
    assert_caught(invariant, default_run)


def sort_in_the_driver(cluster, table, places, leave):
    """The rows are read, sorted and put in place by the driver, in no round."""
    yield from ()
    held = [machines_of(cluster)[address] for address in table.machines]
    rows = sorted(row for machine in held for row in machine._tables[table.name])
    cluster.compute(table.machines, sorting.take_rows, table.name, leave)
    share = sorting.capacity(cluster.local_memory, table.width)
    machines = cluster.allocate(-(-len(rows) // share))
    for at, address in enumerate(machines):
        machines_of(cluster)[address].put("sorted", rows[at * share : (at + 1) * share])
    return evolve(table, name="sorted", machines=machines, size=len(rows), owned=True)


@pytest.mark.catches("model.rounds")
def test_a_sort_that_reads_and_fills_the_stores(monkeypatch):
    monkeypatch.setattr(layout, "sorted_copy", sort_in_the_driver)
    assert_caught("model.rounds", default_run)


@pytest.mark.catches("model.rounds")
def test_a_delivery_that_changes_the_mail(monkeypatch):
    def receive(self, machine, table, rows, receive=Group._receive):
        if not delivered[table] and table == layout.VERTICES:
            Machine.add(machine, table, rows[:1])
        delivered[table] += 1
        receive(self, machine, table, rows)

    delivered = Counter()
    monkeypatch.setattr(Group, "_receive", receive)
    assert_caught("model.rounds", default_run)


@pytest.mark.catches("model.rounds")
def test_an_output_that_the_driver_has_written(monkeypatch):
    def collect(cluster, table, collect=running.collect):
        machine = machines_of(cluster)[table.machines[0]]
        machine._tables[table.name] = machine._tables.get(table.name, ())[1:]
        return collect(cluster, table)

    monkeypatch.setattr(running, "collect", collect)
    assert_caught("model.rounds", default_run)


def test_a_program_of_the_user_s_own_cannot_look_into_a_store():
    def peeking(graph):
        by_the_machines(graph.cluster, graph.site.machines, graph.edges.column.name)
        return (yield from graph.neighbours(graph.vertices))

    with pytest.raises(ModelViolation, match=r"model\.rounds: .* was read outside a step"):
        run_program(peeking, TREE)
