"""Wrong versions of the primitives' steps, each caught by the invariant that guards it."""

from collections import Counter

import pytest
from tests.model.harness import refused, watched
from tests.planted.planting import substitute

from arbormpc import primitives as p
from arbormpc.model import Machine, one_round
from arbormpc.primitives import buckets, keyed, layout, sorting, table, trees
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.finish.checkers.theorem import GlobalMemory

STAR = [(0, leaf) for leaf in range(1, 200)]
ROWS = [(index * 37 % 101, 1) for index in range(400)]
NO_BROADCASTS = pytest.mark.beyond_search("no algorithm broadcasts")


def lay_out_star():
    cluster, monitor = watched(128, 200, STAR)
    with cluster.stage("layout"):
        cluster.run(layout.lay_out(cluster, layout.load_graph(cluster, 200, STAR), 12))
    return monitor.checks()


def count_keys():
    cluster, monitor = watched(128)
    with cluster.stage("count"):
        cluster.run(p.reduce_by_key(cluster, p.load(cluster, ROWS, 2), p.sums))
    return monitor.checks()


def join_tables():
    cluster, _ = watched(128)
    cluster.run(p.deal(cluster, p.load(cluster, ROWS, 2), p.load(cluster, ROWS, 2)))


def tell_everyone(machines=300, words=2, memory=128):
    """Broadcast some words, as a run on a graph with one vertex for each machine."""
    cluster, monitor = watched(memory, machines)
    everyone = cluster.allocate(machines)
    cluster.compute(everyone[:1], lambda machine, n: machine.put("news", [(1,)] * n), words)
    cluster.run(trees.broadcast(cluster, everyone, "news", words))
    cost = cluster.cost
    solution = tuple((vertex,) for vertex in range(machines))
    end = RunEnded(solution, cost)
    monitor.findings.checker(GlobalMemory).handlers()[RunEnded](end)
    return monitor.checks()


@pytest.mark.parametrize("run", [lay_out_star, count_keys, tell_everyone])
def test_without_a_planted_bug_all_holds(run):
    checks = run()
    for name in ("memory.local", "memory.traffic", "model.purity", "rounds.primitive"):
        assert checks[name].status == "passed"
    assert not [name for name, check in checks.items() if check.failure]


def edges_to_the_first_piece(machine, halves, replies):
    """Few enough arrive at a time to pass as traffic, but the hub's machine keeps them all."""
    machine.take(replies)
    machine.put("hub edges", [(u, v, 0) for u, v in machine.take(halves)])


def trickle_to(machine, receiver, sender):
    if machine.id == sender:
        machine.send(receiver, layout.EDGES, machine.take("hub edges"))


@pytest.mark.catches("memory.local")
def test_a_hub_on_one_machine(monkeypatch):
    def one_round_then_gather(machines, step, *parameters):
        yield from one_round(machines, step, *parameters)
        if step is edges_to_the_first_piece:
            for sender in machines:
                yield from one_round(machines, trickle_to, machines[0], sender)

    monkeypatch.setattr(layout, "_introduce_ends", edges_to_the_first_piece)
    monkeypatch.setattr(layout, "one_round", one_round_then_gather)
    with refused("memory.local", "but S is 128"):
        lay_out_star()


@pytest.mark.catches("memory.local")
def test_a_meter_that_forgets_what_is_erased(monkeypatch):
    def erase_on_paper(group, machines, prefix, spared=()):
        group.words -= sum(machine._words for machine in group._in_use(machines, "erase"))

    monkeypatch.setattr("arbormpc.model.group.Group.erase", erase_on_paper)
    cluster, monitor = watched(128)
    with cluster.stage("copy"):
        p.drop(cluster, p.transform(cluster, p.load(cluster, ROWS, 2), sorted, keep=True))
        cluster.allocate(1)
    assert "the ledger says 0" in monitor.checks()["memory.local"].failure.detail


@pytest.mark.catches("memory.local")
def test_a_meter_that_counts_rows_for_words(monkeypatch):
    def add(machine, name, rows):
        if new := tuple(rows):
            machine._store(name, machine.rows(name) + new, machine._sizes.get(name, 0) + len(new))

    monkeypatch.setattr(Machine, "add", add)
    with refused("memory.local", "were counted"):
        count_keys()


@pytest.mark.catches("memory.local")
def test_a_meter_that_never_gives_words_back(monkeypatch):
    def drop_and_keep_count(real, machine, table):
        counted, rows = machine._words, real(machine, table)
        machine._words = counted
        return rows

    substitute(monkeypatch, Machine._drop, drop_and_keep_count)
    with refused("memory.local", "were counted"):
        count_keys()


@pytest.mark.catches("memory.traffic")
def test_a_sort_that_gathers_everything(monkeypatch):
    monkeypatch.setattr(buckets, "FINISHED_SHARES", len(ROWS))
    with refused("memory.traffic", "gather on machine 25: received 800 words"):
        count_keys()


@pytest.mark.catches("memory.traffic")
def test_a_broadcast_straight_to_every_machine(monkeypatch):
    monkeypatch.setattr(trees, "tree_shape", lambda machines, widest: (machines, [1]))
    with refused("memory.traffic", "pass_on on machine 0: sent 598 words"):
        tell_everyone()


@NO_BROADCASTS
@pytest.mark.catches("memory.global")
def test_a_broadcast_that_pads_every_copy_to_half_a_machine(monkeypatch):
    def pass_on_padded(machine, name, stop, stride, fan_out):
        for receiver in range(machine.id, stop, stride)[1:fan_out]:
            machine.send(receiver, name, machine.rows(name))
        machine.put("buffer", [(0,)] * 4096)

    assert tell_everyone(memory=8192, words=100)["memory.global"].status == "passed"
    monkeypatch.setattr(trees, "_pass_on", pass_on_padded)
    assert tell_everyone(memory=8192, words=100)["memory.global"].status == "failed"


@pytest.mark.catches("model.words")
def test_a_machine_s_keys_packed_into_one_integer(monkeypatch):
    def keep_as_bits(machine, source, scan):
        machine.put(source.name, [(sum({1 << key for key, _ in machine.rows(source.name)}),)])

    monkeypatch.setattr(keyed, "_keep_totals", keep_as_bits)
    with refused("model.words", "bits is not one word"):
        count_keys()


RUNNING_TOTAL = Counter()


def running_total(scan, rows):
    RUNNING_TOTAL[scan.name] += rows
    return RUNNING_TOTAL[scan.name] - rows


@pytest.mark.catches("model.purity")
def test_rows_numbered_by_a_shared_counter_instead_of_a_scan(monkeypatch):
    def move(machine, source, scan, offset, target, per_machine):
        rows = machine.take(source)
        position = offset + running_total(scan, len(rows))
        table.send_to_positions(machine, rows, position, target, per_machine)

    monkeypatch.setattr(table, "_move", move)
    with refused("model.purity", "running_total uses RUNNING_TOTAL"):
        join_tables()


@pytest.mark.catches("model.rounds")
def test_a_driver_that_counts_by_reading_the_stores(monkeypatch):
    def count_for_free(cluster, rows, room):
        yield from ()
        return len(p.collect(cluster, rows))

    monkeypatch.setattr(table, "count", count_for_free)
    with refused("model.rounds", "step collect"):
        join_tables()


@pytest.mark.catches("model.rounds")
def test_an_exchange_passed_off_as_local_computation(monkeypatch):
    def sort_and_share(machine, name, width=None):
        machine.put(name, sorted(machine.rows(name)))
        machine.send(max(0, machine.id - 1), "next key", machine.rows(name)[:1])

    monkeypatch.setattr(sorting, "_sort_locally", sort_and_share)
    with refused("model.rounds", "sent outside a round"):
        count_keys()


@NO_BROADCASTS
@pytest.mark.catches("rounds.primitive")
def test_a_broadcast_along_a_chain(monkeypatch):
    def pass_to_the_next(machine, name, stop, stride, fan_out):
        if machine.id == stride - 1:
            machine.send(stride, name, machine.rows(name))

    monkeypatch.setattr(trees, "tree_shape", lambda machines, widest: (1, range(1, machines)))
    monkeypatch.setattr(trees, "_pass_on", pass_to_the_next)
    failure = tell_everyone(60)["rounds.primitive"].failure
    assert (failure.step, failure.detail) == ("broadcast", "rounds: 59, above the bound 6")
