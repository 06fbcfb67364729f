"""A misused primitive gives the right result, or an error that names the cause."""

import pickle
import traceback

import pytest
from attrs import evolve
from tests.model.harness import checked, refused

from arbormpc import primitives as p
from arbormpc.model import Cluster, each, one_round, program
from arbormpc.model.blame import explain, locate
from arbormpc.primitives.layout import lay_out
from arbormpc.primitives.relation import Relation
from arbormpc_invariants.events.model import Inspected

ROWS = [(index * 37 % 101, index) for index in range(60)]


def load(cluster):
    return p.load(cluster, ROWS, 2)


def widen(rows):
    return [(*row, 7) for row in rows]


def swap(rows):
    return [(b, a) for a, b in rows]


USES = {
    "sort": lambda c, t: c.run(p.sort(c, t)),
    "deal": lambda c, t: c.run(p.deal(c, t)),
    "reduce_by_key": lambda c, t: c.run(p.reduce_by_key(c, t, min)),
    "look_up": lambda c, t: c.run(p.look_up(c, t, load(c))),
    "prefix_sums": lambda c, t: c.run(p.prefix_sums(c, t, 0)),
    "lay_out": lambda c, t: c.run(lay_out(c, t, 8)),
    "transform": lambda c, t: p.transform(c, t, swap),
    "drop": p.drop,
}
READS = USES | {"collect": p.collect, "count": lambda c, t: c.run(p.count(c, t))}


@pytest.mark.parametrize("audited", [True, False])
def test_a_transform_to_another_width_must_say_so(audited):
    cluster = Cluster(128, audited=audited)
    wide = p.transform(cluster, load(cluster), widen)
    with pytest.raises(ValueError, match=r"needs `width=`: widen made a row of 3 words, but .* 2"):
        cluster.run(p.look_up(cluster, load(cluster), wide))


@pytest.mark.parametrize("use", list(USES)[:6])
def test_a_table_that_misstates_its_width(use):
    cluster = Cluster(128)
    table = evolve(p.load(cluster, [(key,) for key, _ in ROWS], 1), width=2, size=None)
    with pytest.raises(ValueError, match="a row of 1 words, but the table's width is 2"):
        USES[use](cluster, table)


@pytest.mark.parametrize(
    ("misuse", "cause"),
    [
        (lambda c: p.deal(c), "at least one table"),
        (lambda c: p.load(c, ROWS, 3), "load got a row of 2 words"),
        (lambda c: p.load(c, [], 0), "at least one word"),
        (lambda c: p.look_up(c, load(c), load(c), (0, 0)), "default of 2 words for values of 1"),
        (lambda c: p.look_up(c, load(c), load(c), key_width=3), "key of 3 words, but rows of 2"),
        (lambda c: p.reduce_by_key(c, load(c), min, -1), "key of -1 words"),
        (lambda c: p.reduce_by_key(c, load(c), lambda rows: (1, 2)), "merge made a row of 3"),
        (lambda c: p.prefix_sums(c, load(c), 2), "column 2, but rows of 2"),
        (lambda c: p.prefix_sums(c, load(c), 1, key_width=1), "not sorted"),
        (lambda c: p.prefix_sums(c, p.transform(c, load(c), sorted), 1, 1), "straight from sort"),
    ],
)
def test_arguments_that_do_not_fit_the_table(misuse, cause):
    cluster = Cluster(128)
    with pytest.raises(ValueError, match=cause):
        cluster.run(misuse(cluster))


@pytest.mark.parametrize("use", USES)
def test_a_copy_outlives_its_original_and_then_frees_the_machines(use):
    with checked(256) as cluster:
        original = p.load(cluster, [(index, index + 100) for index in range(60)], 2)
        copy = p.transform(cluster, original, lambda rows: rows[:2], keep=True)
        if isinstance(left := USES[use](cluster, original), p.Table):
            p.drop(cluster, left)
        copy = p.transform(cluster, copy, swap)
        result = cluster.run(p.sort(cluster, copy))
    assert p.collect(cluster, result) == ((100, 0), (101, 1), (132, 32), (133, 33))
    with refused("model.rounds", "not in use"):
        cluster.collect(original.machines, original.name)


def test_only_the_copies_stay_when_their_original_is_dropped():
    words, left = [], []
    with checked(128, {Inspected: lambda event: words.append(event.global_words)}) as cluster:
        original = load(cluster)
        copies = [p.transform(cluster, original, swap, keep=True) for _ in range(2)]
        for table in (original, *copies):
            with cluster.stage("drop"):
                p.drop(cluster, table)
            left.append(words[-1])
    assert left == [240, 120, 0]


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("copied", [False, True])
def test_a_table_is_used_up_once(use, copied):
    cluster = Cluster(256)
    table = p.load(cluster, [(0, 1), (0, 2)], 2)
    table = p.transform(cluster, table, swap, keep=True) if copied else table
    USES[use](cluster, table)
    for name, again in READS.items():
        with pytest.raises(ValueError, match=f"{name} got a table that {use} has used up"):
            again(cluster, table)


def idle(machine):
    pass


@program
def own_program(cluster, table):
    yield from one_round(table.machines, idle)


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("sort", p.sort),
        ("deal", p.deal),
        ("count", p.count),
        ("connected_components", lambda c, t: p.connected_components(c, t, 101)),
        ("components", lambda c, t: Relation.of(c, t, "u v").components(101, 0)),
        ("own_program", own_program),
        ("broadcast", lambda c, t: p.broadcast(c, t.machines, "news", 1)),
        ("one_round", lambda c, t: one_round(t.machines, idle)),
        ("each", lambda c, t: each([])),
    ],
)
def test_a_forgotten_yield_from_stops_the_run_at_its_next_round(name, make):
    def forgetful():
        make(cluster, table)
        while True:
            yield from one_round(table.machines, idle)

    cluster = Cluster(128)
    table = load(cluster)
    with refused("model.rounds", rf"step {name}: made at .*test_misuse.py, line \d+, but never"):
        cluster.run(forgetful())
    assert cluster.cost.rounds == 0
    assert cluster.run(p.count(cluster, table)) == len(ROWS)


def test_a_program_in_place_of_its_result():
    def returns_it():
        yield from ()
        return p.sort(cluster, table)

    def passes_it_on():
        yield from p.deal(cluster, p.sort(cluster, table))

    def yields_it():
        yield p.sort(cluster, table)

    cluster = Cluster(128)
    table = load(cluster)
    with refused("model.rounds", "never started"):
        cluster.run(returns_it())
    for wrong in (passes_it_on, yields_it):
        with pytest.raises(TypeError, match="`yield from`"):
            cluster.run(wrong())
    with pytest.raises(TypeError, match="takes a program, not a function"):
        cluster.run(returns_it)


def test_a_forgotten_run_is_noticed_at_the_output_and_a_program_may_wait_its_turn():
    cluster = Cluster(128)
    table = load(cluster)
    later = p.sort(cluster, table)
    p.sort(cluster, table)
    with refused("model.rounds", "step sort: made at"):
        p.collect(cluster, table)
    assert p.collect(cluster, table) == tuple(ROWS)
    assert list(p.collect(cluster, cluster.run(later))) == sorted(ROWS)


def invert(rows):
    return [(key, 1 // (value - 20)) for key, value in rows]


@pytest.mark.parametrize("audited", [True, False])
@pytest.mark.parametrize("finish", [p.collect, USES["sort"]])
def test_an_error_in_a_step_shows_the_user_s_line_and_its_place(audited, finish):
    cluster = Cluster(128, audited=audited)
    table = load(cluster)
    cluster.run(own_program(cluster, table))
    with pytest.raises(ZeroDivisionError) as caught:
        finish(cluster, p.transform(cluster, table, invert))
    line, place = caught.value.__notes__[0].splitlines()
    assert line.startswith(__file__)
    assert line.endswith("return [(key, 1 // (value - 20)) for key, value in rows]")
    assert place == "in step transform, round 2, on machine 1"
    frames = traceback.extract_tb(caught.value.__traceback__)
    assert "invert" in [frame.name for frame in frames]
    assert len([frame for frame in frames if frame.filename != __file__]) <= 1


def test_the_place_of_an_error_travels_between_processes():
    with pytest.raises(ZeroDivisionError) as caught:
        invert([(0, 20)])
    locate(caught.value, "step", 4)
    arrived = pickle.loads(pickle.dumps(caught.value))
    explain(arrived, 3)
    assert arrived.__notes__[0].endswith("in step step, round 3, on machine 4")
