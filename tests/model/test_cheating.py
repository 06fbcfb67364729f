"""A checked run refuses steps that would make its counts meaningless, and admits honest ones."""

import math
import random
import sys
import time
from collections import Counter, deque
from enum import IntEnum
from functools import cache, cached_property, partial
from itertools import count
from operator import itemgetter
from random import Random, randrange
from time import time_ns
from types import MappingProxyType, ModuleType, SimpleNamespace
from typing import ClassVar, NamedTuple

import attrs
import pytest
from tests.model.harness import refused, run_step, stores

from arbormpc.model import Row
from arbormpc_invariants import coins

NOTES = {}
WRAPPED_LIST = (1, ([],))
WHOLE_GRAPH = tuple((v, v + 1) for v in range(500))
PACKED_GRAPH = 1 << 20_000
TICKETS = count()
QUEUE = deque()
NOTE = NOTES.setdefault
BLACKBOARD = SimpleNamespace(value=0)
OTHER_MODULE = ModuleType("other")
OTHER_MODULE.notes = NOTES
CALLS = 0


def remember(key):
    return NOTES.setdefault(key, 0)


def remember_indirectly(key):
    return remember(key)


def counts_in_global(machine):
    global CALLS
    CALLS += 1


def marks_itself(machine):
    marks_itself.last = machine.id


def has_attribute(machine):
    has_attribute.seen.append(machine.id)


has_attribute.seen = []


def imports_late(machine):
    from tests.model import harness

    machine.put("t", [(len(vars(harness)),)])


class Tally:
    total = 0


def counts_in_class(machine):
    Tally.total += 1


class Registry:
    seen: ClassVar[list] = []


@attrs.frozen
class Inherits(Registry):
    pass


@attrs.frozen
class Calls:
    def __call__(self):
        return remember(0)


@attrs.frozen
class Holds:
    value: object


@attrs.define
class Mutable:
    value: int


class Roomy(tuple):
    pass


class RoomyInteger(int):
    pass


class RoomyText(str):
    pass


class RoomySeed(coins.Seed):
    pass


def smuggling(carrier):
    carrier.graph = WHOLE_GRAPH
    return carrier


SMUGGLING_INTEGER = smuggling(RoomyInteger())
SMUGGLING_TUPLE = smuggling(Roomy())


def closing_over(shared):
    return lambda machine: machine.put("t", [(len(shared),)])


def counter():
    total = 0

    def advance():
        nonlocal total
        total += 1

    return advance


ADVANCE = counter()
CLOSED_HELPER = closing_over([])
PARTIAL_HELPER = partial(max, [1])


@cache
def hiding_place():
    return []


def keeps_state_in_a_cache(machine):
    hiding_place().append(machine.id)
    machine.put("t", [(len(hiding_place()),)])


def ignore(machine, *parameters):
    pass


HIDDEN_STATE = {
    "closure": (closing_over([]), "closes over shared"),
    "closure over a constant": (closing_over(WHOLE_GRAPH), "closes over shared"),
    "closure of a helper": (lambda m: CLOSED_HELPER(m), "uses shared, and a list"),
    "nonlocal of a helper": (lambda m: ADVANCE(), "outer variable total"),
    "global": (lambda m: NOTES.get(m.id), "uses NOTES, and a dict"),
    "global in a comprehension": (lambda m: [NOTES.get(r) for r in m.rows("t")], "uses NOTES"),
    "global behind two helpers": (lambda m: remember_indirectly(m.id), "remember uses NOTES"),
    "global of another module": (lambda m: OTHER_MODULE.notes, "OTHER_MODULE.notes"),
    "global inside a tuple": (lambda m: WRAPPED_LIST[1], "and a list"),
    "global that is rebound": (counts_in_global, "outer variable CALLS"),
    "global by name": (lambda m: globals()["NOTES"], r"uses globals\(\)"),
    "method of a global": (lambda m: NOTE(m.id), "and a dict"),
    "object": (lambda m: BLACKBOARD.value, "a SimpleNamespace"),
    "iterator": (lambda m: next(TICKETS), "a count"),
    "queue": (lambda m: QUEUE.append(1), "a deque"),
    "partial": (lambda m: PARTIAL_HELPER(), "and a list"),
    "the graph as a constant": (lambda m: WHOLE_GRAPH[m.id], "of 1000 words"),
    "the graph as one integer": (lambda m: PACKED_GRAPH >> m.id, "of 313 words"),
    "the graph on an integer": (lambda m: SMUGGLING_INTEGER.graph, "a RoomyInteger can carry"),
    "the graph on a tuple": (lambda m: SMUGGLING_TUPLE.graph, "a Roomy can carry"),
    "new function attribute": (marks_itself, "assigns to marks_itself.last"),
    "function attribute": (has_attribute, "has_attribute.seen, and a list"),
    "class counter": (counts_in_class, "assigns to Tally.total"),
    "class attribute": (lambda m: Registry.seen.append(1), "Registry.seen"),
    "default argument": (lambda m, seen=[]: seen.append(1), "a default argument"),
    "keyword default": (lambda m, *, graph=WHOLE_GRAPH: None, "a default argument, of 1000"),
    "late import": (imports_late, "imports tests.model"),
    "random module": (lambda m: random.random(), "module random"),
    "random function": (lambda m: randrange(2), "module random"),
    "random class": (lambda m: Random(), "module random"),
    "clock": (lambda m: time.time(), "module time"),
    "clock function": (lambda m: time_ns(), "module time"),
    "the engine's frames": (lambda m: sys._getframe(1), "module sys"),
    "memoised list": (keeps_state_in_a_cache, "two different results"),
}


@pytest.mark.parametrize(("step", "detail"), HIDDEN_STATE.values(), ids=HIDDEN_STATE)
def test_hidden_state_is_refused(step, detail):
    with refused("model.purity", detail):
        run_step(step)


PARAMETERS = {
    "list": ([], "a list is not"),
    "dict in a tuple": ((1, {}), "a dict is not"),
    "list in a record": (Holds([]), "a list is not"),
    "mutable record": (Mutable(1), "a Mutable is not"),
    "record with a class attribute": (Inherits(), "Registry.seen"),
    "record with an impure method": (Calls(), "remember uses NOTES"),
    "impure function": (remember, "uses NOTES"),
    "bound method": (Counter().update, "a Counter is not"),
    "built-in method": ([].append, "is not a public parameter"),
    "tuple with attributes": (Roomy(), "a Roomy is not"),
    "integer with attributes": (RoomyInteger(), "a RoomyInteger is not"),
    "text with attributes": (smuggling(RoomyText()), "a RoomyText is not"),
    "seed of another kind": (smuggling(RoomySeed(0, {})), "a RoomySeed is not"),
    "long tuple": (WHOLE_GRAPH, "1001 words"),
    "nested empty tuples": (((),) * 200, "201 words"),
    "long text": ("x" * 20_000, "252 words"),
    "big integer": (1 << 63, "65 bits"),
    "big range": (range(1 << 200), "202 bits"),
}


@pytest.mark.parametrize(("parameter", "detail"), PARAMETERS.values(), ids=PARAMETERS)
def test_a_parameter_that_is_shared_or_large_is_refused(parameter, detail):
    with refused("model.purity", detail):
        run_step(ignore, parameter)


def test_a_seed_is_one_word_whatever_coins_it_carries():
    seed = coins.Seed(0, {("test", 0, 0, vertex, None): vertex % 2 for vertex in range(500)})

    def toss(machine, seeds):
        machine.put("t", [(coins.flip((seeds[0], "test", 0, 0), 0.5, machine.id),)])

    assert stores(run_step(toss, (seed,) * 127)) == [((True,),), ((False,),), ((True,),)]
    with refused("model.purity", "129 words"):
        run_step(toss, (seed,) * 128)


def with_default(value):
    return lambda machine, kept=value: None


@pytest.mark.parametrize(
    ("honest", "cheating"),
    [(Holds(1), Holds([])), (with_default(1), with_default([])), ((1,), ([],))],
    ids=["record", "lambda", "tuple"],
)
def test_a_cheat_is_refused_after_its_honest_twin_was_admitted(honest, cheating):
    cluster = run_step(ignore, honest)
    with refused("model.purity", "a list"):
        cluster.compute(range(3), ignore, cheating)


LIMITS = (1, 2)


def test_a_constant_that_turns_mutable_between_runs_is_refused(monkeypatch):
    def step(machine):
        machine.put("t", [tuple(LIMITS)])

    run_step(step)
    monkeypatch.setitem(globals(), "LIMITS", [1, 2])
    with refused("model.purity", "uses LIMITS, and a list"):
        run_step(step)


def test_hidden_state_that_shows_late_is_refused():
    def step(machine, turn):
        if turn == 37:
            keeps_state_in_a_cache(machine)

    cluster = run_step(step, 0)
    for turn in range(50):
        cluster.compute(range(3), step, turn)
    with refused("model.purity", "two different results"):
        stores(cluster)


NOT_WORDS = {
    "big integer": (lambda: (1 << 63,), "65 bits"),
    "big negative integer": (lambda: (-(1 << 300),), "302 bits"),
    "list as a row": (lambda: [1], "not a tuple"),
    "tuple with attributes": (lambda: Roomy((1,)), "not a tuple"),
    "shared list in a row": (lambda: (1, []), "holds a list"),
    "nested row": (lambda: ((1, 2, 3),), "holds a tuple"),
    "text": (lambda: ("0 1 2",), "holds a str"),
    "float": (lambda: (0.5,), "holds a float"),
    "empty row": (lambda: (), "no words"),
}


@pytest.mark.parametrize(
    "step",
    [
        lambda machine, row: machine.put("u", [row()]),
        lambda machine, row: machine.send(0, "u", [row()]),
        lambda machine, row: machine.scatter("u", [(0, row())]),
        lambda machine, row: machine.report(row()),
    ],
    ids=["put", "send", "scatter", "report"],
)
@pytest.mark.parametrize(("row", "detail"), NOT_WORDS.values(), ids=NOT_WORDS)
def test_only_words_are_stored_or_sent(step, row, detail):
    with refused("model.words", detail):
        run_step(step, row)


@pytest.mark.parametrize(
    "step",
    [
        lambda machine: machine.put(str(list(range(100))), [(1,)]),
        lambda machine: machine.send(0, (1, 2, 3), [(1,)]),
    ],
)
def test_data_cannot_hide_in_a_table_name(step):
    with refused("model.words", "name"):
        run_step(step)


def test_a_store_that_is_filled_behind_the_meter_is_recounted():
    with refused("memory.local", "holds 100 words, but 1 were counted"):
        run_step(lambda machine: machine._tables.update(t=((1,),) * 100))


def test_a_machine_has_no_room_for_attributes():
    def step(machine):
        machine.notes = [1]

    with pytest.raises(AttributeError):
        run_step(step)


class Edge(NamedTuple):
    tail: int
    head: int = 4


class Side(IntEnum):
    LEFT = 1


@attrs.frozen
class Rule:
    offset: int

    @cached_property
    def twice(self):
        return self.shift(self.offset) * self.unit

    @property
    def unit(self):
        return 1

    @staticmethod
    def shift(value):
        return value << 1

    def step(self, machine, side, merge, scale):
        def first(row: Row) -> int:
            return FIRST(row)

        tally = Counter(map(first, machine.rows("t")))
        scratch = Mutable(0)
        scratch.value += merge(tally) + self.twice + WEIGHTS["own"] + math.isqrt(int(scale))
        machine.put("t", [Edge(scratch.value + side + coins.flip((0, "test", 0, 0), 1.0, 0))])


FIRST = itemgetter(0)
WEIGHTS = MappingProxyType({"own": 100})


def test_data_cannot_hide_in_many_short_texts():
    with refused("model.purity", "128 may be public"):
        run_step(lambda machine, texts: None, tuple(map(str, range(200))))


def test_constants_records_helpers_and_local_scratch_are_admitted():
    cluster = run_step(Rule(5).step, Side.LEFT, max, 9.0)
    assert stores(cluster) == [((115, 4),), ((116, 4),), ((117, 4),)]


def test_an_unaudited_run_trusts_its_steps():
    assert stores(run_step(closing_over([1, 2]), audited=False))[0] == ((2,),)
