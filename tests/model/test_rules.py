"""The model's rules: what is stored, when it arrives, what is counted and what the driver sees."""

import io
import pickle

import pytest
from tests.model.harness import checked, refused, run_step, stores, watched

from arbormpc.model import Cluster, Cost, ModelViolation, Stage, Stored, each, one_round, together
from arbormpc.model.engine import Operation
from arbormpc.model.group import Group
from arbormpc.model.rounds import Call
from arbormpc.preparing.profiles import PROFILES
from arbormpc.primitives import collect, load, sort
from arbormpc_invariants.events.model import Peak, StepEnded
from arbormpc_invariants.journal import Entry


def rotate(machine, table="t"):
    machine.send((machine.id + 1) % 3, table, machine.take(table))


def fill(machine, words, table="t"):
    machine.put(table, [(7,)] * words)


def send_from_first(machine, words):
    machine.take("t")
    if machine.id == 0:
        machine.scatter("t", [(1 + index % 2, (index,)) for index in range(words)])


def send_to_first(machine, words):
    machine.take("t")
    machine.send(0, "t", [(7,)] * words[machine.id])


def report_from(machine, sender, words):
    if sender in (None, machine.id):
        machine.report((machine.id,) * words)


def rotations(machines, rounds, table="t"):
    for _ in range(rounds):
        yield from one_round(machines, rotate, table)
    return rounds


class Recorder:
    def __init__(self, *kinds):
        self.kinds, self.events = kinds, []

    def wants(self, kind):
        return kind in self.kinds

    def see(self, event):
        self.events.append(event)


def test_a_store_is_tables_of_rows_and_each_integer_is_one_word():
    def step(machine):
        machine.put("a", [(1, 2, 3)])
        machine.add("a", [(-(1 << 63), (1 << 63) - 1)])
        machine.put("t", machine.take("a") + machine.rows("a") + machine.rows("absent"))

    cluster = run_step(step)
    assert stores(cluster)[0] == ((1, 2, 3), (-(1 << 63), (1 << 63) - 1))
    assert cluster.cost == Cost(1, 5, 15, 0, (Stage("main", 1),), 0)


def test_messages_arrive_only_when_the_round_ends():
    assert stores(run_step(rotate)) == [((2,),), ((0,),), ((1,),)]


def test_messages_are_appended_in_ascending_order_whoever_sent_them():
    cluster = run_step(lambda machine: machine.send(0, "t", [(9 - machine.id,), (-machine.id,)]))
    assert stores(cluster)[0] == ((0,), (-2,), (-1,), (0,), (7,), (8,), (9,))
    assert cluster.cost.message_words == 6


@pytest.mark.parametrize("audited", [True, False])
@pytest.mark.parametrize(
    ("step", "fits", "too_much", "invariant", "detail"),
    [
        (fill, 16, 17, "memory.local", "stored 17 words, but S is 16"),
        (send_from_first, 16, 17, "memory.traffic", "machine 0: sent 17 words"),
        (send_to_first, (6, 5, 5), (6, 6, 5), "memory.traffic", "machine 0: received 17 words"),
    ],
)
def test_s_words_are_allowed_and_one_more_is_not(step, fits, too_much, invariant, detail, audited):
    assert run_step(step, fits, audited=audited).cost.rounds == 1
    with refused(invariant, detail):
        run_step(step, too_much, audited=audited)


def test_the_mail_of_a_refused_round_is_never_delivered():
    cluster = run_step(fill, 0)
    with refused("memory.traffic", "sent 17"):
        cluster.run(one_round(range(3), send_from_first, 17))
    cluster.run(rotations(range(3), 1))
    assert stores(cluster) == [(), (), ()]


def test_what_arrives_counts_together_with_what_is_stored():
    with refused("memory.local", "machine 0: stored 17"):
        run_step(lambda machine: machine.send(0, "t", [(1,) * 8] if machine.id else []))


def test_the_loader_is_held_to_the_same_rules():
    for rows, invariant in [([(1,)] * 17, "memory.local"), ([("one",)], "model.words")]:
        cluster = Cluster(16)
        machines = cluster.load("t", rows, 17)
        with refused(invariant, "step load"):
            cluster.collect(machines, "t")


def test_the_loader_deals_in_the_given_order_at_no_rounds():
    cluster = Cluster(16)
    machines = cluster.load("t", [(5,), (1,), (4,), (2,), (3,)], 2)
    assert stores(cluster) == [((5,), (1,)), ((4,), (2,)), ((3,),)]
    assert (machines, cluster.cost.rounds, cluster.cost.peak_global_words) == (range(3), 0, 5)


@pytest.mark.parametrize("profile", ["paper", "practical"])
def test_local_memory_follows_its_formula(profile):
    memory = PROFILES[profile].model.local_memory
    assert [memory(0, 0.5), memory(20_000, 0.25), memory(10**6, 0.5)] == [1024, 1024, 16_000]


def test_no_call_lets_an_algorithm_book_a_cost_or_raise_s():
    cluster = Cluster(16)
    for name in ("cost", "local_memory", "machines"):
        with pytest.raises(AttributeError):
            setattr(cluster, name, 0)
    with cluster.stage("idle"), cluster.primitive("sort"), cluster.fallback():
        cluster.reach("something", 2)
    assert cluster.cost == Cost(0, 0, 0, 0, (Stage("idle", 0),), 0)
    assert cluster.reached == {"something": 2}


def test_the_driver_gets_one_short_row_from_a_call():
    cluster = Cluster(64)
    machines = cluster.allocate(3)
    assert cluster.run(one_round(machines, report_from, 2, 16)) == (2,) * 16
    assert cluster.run(one_round(machines, report_from, 5, 1)) is None
    assert cluster.cost.message_words == 16
    for sender, words in [(2, 17), (None, 1)]:
        with refused("model.rounds", "one row of at most 16"):
            cluster.run(one_round(machines, report_from, sender, words))


def test_the_driver_cannot_read_everything_by_a_call_for_each_machine():
    cluster = Cluster(64)
    machines = cluster.allocate(100)
    with refused("model.rounds", "sent 1600 words"):
        cluster.run(each([one_round(machines[i : i + 1], report_from, i, 16) for i in machines]))


@pytest.mark.parametrize(
    "contact",
    [
        lambda cluster: cluster.collect(range(3), "t"),
        lambda cluster: cluster.load("u", [(1,)], 1),
        lambda cluster: cluster.run(rotations(range(3), 1)),
        lambda cluster: cluster._flush(Operation(Group.load, "u", {0: ((1,),)})),
        lambda cluster: cluster._flush(Operation(Group.export, range(3), "t", max)),
    ],
)
def test_a_program_reaches_the_machines_only_through_rounds(contact):
    def program():
        yield from rotations(range(3), 1)
        contact(cluster)

    cluster = run_step(rotate)
    with refused("model.rounds", "only through rounds"):
        cluster.run(program())


@pytest.mark.parametrize("call", [(rotate,), (report_from, 0, 1)])
def test_nothing_leaves_a_machine_between_rounds(call):
    cluster = run_step(rotate)
    cluster.compute(range(3), *call)
    with refused("model.rounds", "outside a round"):
        stores(cluster)


def test_a_machine_that_was_given_back_is_gone():
    for machines, detail in [(range(2), "no machine in use"), (range(3), "machine 2: not in use")]:
        cluster = run_step(rotate)
        cluster.release(range(2, 3))
        with refused("model.rounds", detail):
            cluster.run(rotations(machines, 1))


def test_machines_and_global_words_are_the_most_at_one_time():
    with checked(16) as cluster:
        cluster.release(cluster.load("t", [(1,)] * 8, 2))
        machines = cluster.load("a/t", [(1,)] * 6, 2)
        cluster.erase(machines, "a/")
        cluster.compute(machines, fill, 2)
    assert (cluster.machines, cluster.cost.peak_global_words) == (4, 8)
    assert cluster.collect(machines, "a/t") == ()


def test_no_fresh_name_is_a_prefix_of_another():
    cluster = Cluster(16)
    names = [cluster.name("t") for _ in range(12)]
    assert sum(a.startswith(b) for a in names for b in names) == 12


def test_only_machines_that_hold_a_table_wake_for_it():
    cluster = run_step(send_to_first, (1, 0, 0))
    cluster.run(one_round(range(3), fill, 2, holding=("t", "other")))
    assert list(map(len, stores(cluster))) == [2, 0, 0]


def test_machines_wake_in_the_order_of_their_addresses_and_only_within_the_call():
    woken = []
    cluster = Cluster(16, audited=False)
    machines = cluster.allocate(100)
    for address, table in [(97, "t"), (8, "u"), (64, "t"), (3, "t"), (64, "u"), (40, "t")]:
        cluster.compute(machines[address : address + 1], fill, 1, table)
    cluster.compute(machines[40:41], fill, 0)
    cluster.run(one_round(machines[4:], lambda m: woken.append(m.id), holding=("t", "u")))
    assert woken == [8, 64, 97]


def test_erasing_passes_over_machines_that_were_given_back_but_a_step_does_not():
    with checked(16) as cluster:
        kept, gone = (cluster.load("t", [(1,), (2,)], 1) for _ in range(2))
        cluster.release(gone)
        cluster.erase(range(kept[1], gone.stop), "t")
    assert cluster.collect(kept, "t") == ((1,),)
    with refused("model.rounds", "not in use"):
        cluster.run(one_round(gone, fill, 1, holding=("t",)))


def test_a_group_takes_its_share_of_any_range_and_keeps_its_index_when_it_travels():
    group = Group(16, False, index=1, groups=2)
    group.allocate(range(12))
    group.compute(Call(range(1, 12, 2), fill, (2,)))
    group = pickle.loads(pickle.dumps(group))
    usage, _ = Operation(Group.erase, range(4), "t").apply(group)
    assert (list(group.read(range(12), "t")), usage.global_words) == ([5, 7, 9, 11], 8)


def test_rows_and_receivers_go_in_pairs():
    cluster = run_step(lambda machine: machine.send_each([2, 0], "t", [*machine.take("t"), (9,)]))
    assert stores(cluster) == [((9,),) * 3, (), ((0,), (1,), (2,))]
    with pytest.raises(ValueError, match="1 rows cannot go to 2 receivers"):
        run_step(lambda machine: machine.send_each([0, 1], "t", [(9,)]))


def test_concurrent_programs_share_rounds_and_each_gets_its_own_reports():
    cluster = run_step(fill, 1, "u")
    machines = range(3)
    programs = [
        rotations(machines, 3),
        one_round(machines, report_from, 1, 1),
        rotations(machines, 0),
        together(one_round(machines, report_from, 2, 1), rotations(machines, 2, "u")),
    ]
    assert cluster.run(each(programs)) == [3, (1,), 0, (2,)]
    assert (cluster.cost.rounds, cluster.cost.message_words) == (1 + 3, 9 + 6 + 2)


def test_concurrent_programs_add_up_their_memory_and_their_traffic():
    cluster = run_step(fill, 0)
    with refused("memory.local", "stored 18"):
        cluster.run(each([one_round(range(3), fill, 9, table) for table in "tu"]))
    cluster = run_step(fill, 0)
    with refused("memory.traffic", "sent 18"):
        cluster.run(each([one_round(range(3), send_from_first, 9) for _ in range(2)]))


def test_stages_add_up_and_fallbacks_count_and_are_shown_apart():
    shown = []
    cluster = run_step(rotate, progress=shown.append)
    with cluster.stage("outer"):
        cluster.run(rotations(range(3), 1))
        with cluster.stage("inner"), cluster.fallback():
            cluster.run(rotations(range(3), 2))
        cluster.run(rotations(range(3), 1))
    assert cluster.cost.stages == (Stage("main", 1, 3), Stage("outer", 2, 6), Stage("inner", 2, 6))
    assert (cluster.cost.rounds, cluster.cost.fallback_rounds) == (5, 2)
    assert shown == ["main", "outer", "inner", "inner", "outer"]


def test_an_entry_is_built_from_what_lies_in_the_stores():
    recorder = Recorder("seen", StepEnded)
    cluster = run_step(send_to_first, (1, 2, 0), observer=recorder)
    cluster.mark("seen", label="after", rows=Stored(range(3), "t"))
    assert recorder.events == [
        StepEnded("load", 0, Peak(1, 0), Peak(), Peak(), 3, 0),
        StepEnded("send_to_first", 1, Peak(3, 0), Peak(2, 1), Peak(3, 0), 3, 3),
        Entry("seen", label="after", rows={0: ((7,),) * 3}),
    ]


def test_result_and_cost_are_the_same_without_observer_and_audit():
    rows = [(index * 37 % 101, index) for index in range(300)]
    first, second = [
        (collect(cluster, cluster.run(sort(cluster, load(cluster, rows, 2)))), cluster.cost)
        for cluster in (watched(64)[0], Cluster(64, audited=False))
    ]
    assert first == second


def test_a_violation_names_its_place_and_survives_pickling():
    violation = pickle.loads(pickle.dumps(ModelViolation("memory.local", "fill", 3, "too much")))
    assert str(violation) == "memory.local: step fill on machine 3: too much"


def test_parts_that_are_fetched_lie_as_if_they_had_been_loaded():
    rows = [(value,) for value in range(11)]
    parts = [(len(part), part.copy) for part in (rows[:4], [], rows[4:])]
    fetching, loading = Cluster(16), Cluster(16)
    machines = fetching.fetch("t", parts, per_machine=5)
    assert machines == loading.load("t", rows, per_machine=5)
    assert stores(fetching) == stores(loading)


def test_an_inspector_counts_on_after_its_group_has_travelled_without_shared_objects():
    group = Group(16, False, inspected=True)
    group.allocate(range(3))
    Operation(Group.compute, Call(range(3), fill, (2,))).apply(group)
    stream = io.BytesIO()
    pickler = pickle.Pickler(stream)
    pickler.fast = True
    pickler.dump(group)
    arrived = pickle.loads(stream.getvalue())
    usage, _ = Operation(Group.compute, Call(range(3), fill, (5,))).apply(arrived)
    assert (usage.tally.grown, usage.tally.breach) == ({(0, "t"): 9}, None)
