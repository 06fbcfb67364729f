"""Random sequences of primitives on one cluster, beside the same operations on a Python list."""

from collections import Counter
from itertools import accumulate

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from tests.model.harness import watched

from arbormpc import primitives as p
from arbormpc.primitives.table import evenly
from arbormpc_invariants.events.model import Inspected

PAIRS = st.lists(st.tuples(st.integers(-3, 12), st.integers(0, 9)), max_size=30)


def keep_residue(rows, modulus):
    return [row for row in rows if row[0] % modulus]


def swap(rows):
    return [(value, key) for key, value in rows]


def fold(rows):
    return [(key, (value + extra) % 97) for key, value, extra in rows]


class Primitives(RuleBasedStateMachine):
    """`rows` is what the table must hold, in the order in which it lies."""

    @initialize(memory=st.sampled_from([64, 65, 100, 256]), rows=PAIRS, copies=st.integers(1, 4))
    def start(self, memory, rows, copies):
        self.cluster, self.monitor = watched(memory)
        self.monitor.listen(Inspected, lambda event: setattr(self, "words", event.global_words))
        self.rows = rows * copies
        self.table = p.load(self.cluster, self.rows, 2)

    def run(self, primitive, *arguments):
        self.table = self.cluster.run(primitive(self.cluster, self.table, *arguments))

    def adopt_order(self, expected):
        self.rows = list(p.collect(self.cluster, self.table))
        assert Counter(self.rows) == Counter(expected)

    def transform(self, function, *parameters):
        self.table = p.transform(self.cluster, self.table, function, *parameters, width=2)
        self.rows = function(self.rows, *parameters)

    @rule()
    def sort(self):
        self.run(p.sort)
        self.rows.sort()

    @rule(modulus=st.integers(2, 4))
    def filter(self, modulus):
        self.transform(keep_residue, modulus)

    @rule()
    def swap_columns(self):
        self.transform(swap)

    @rule(rows=PAIRS)
    def join(self, rows):
        self.run(p.deal, p.load(self.cluster, rows, 2))
        self.adopt_order(self.rows + rows)

    @precondition(lambda self: len(self.rows) < 100)
    @rule()
    def join_with_a_copy(self):
        self.run(p.deal, p.transform(self.cluster, self.table, swap, keep=True))
        self.adopt_order(self.rows + swap(self.rows))

    @rule()
    def move_a_copy_away(self):
        original = self.table
        self.table = p.transform(self.cluster, original, swap, keep=True)
        self.run(evenly)
        assert list(p.collect(self.cluster, original)) == self.rows
        p.drop(self.cluster, p.transform(self.cluster, original, swap, keep=True), original)
        self.adopt_order(swap(self.rows))

    @rule()
    def count(self):
        assert self.cluster.run(p.count(self.cluster, self.table)) == len(self.rows)

    @rule()
    def prefix_sums(self):
        self.run(p.prefix_sums, 1)
        sums = accumulate((value for _, value in self.rows), initial=0)
        self.rows = [(*row, total) for row, total in zip(self.rows, sums, strict=False)]
        self.transform(fold)

    @rule(merges=st.sampled_from([(p.sums, sum), (p.maxima, max), (min, min)]))
    def reduce_by_key(self, merges):
        self.run(p.reduce_by_key, merges[0])
        keys = sorted({key for key, _ in self.rows})
        self.rows = [(key, merges[1](v for k, v in self.rows if k == key)) for key in keys]

    @rule(records=PAIRS, default=st.sampled_from([None, (50,)]))
    def look_up(self, records, default):
        self.run(p.look_up, p.load(self.cluster, records, 2), default)
        least = {key: (value,) for key, value in sorted(records, reverse=True)}
        found = ((row, least.get(row[0], default)) for row in sorted(self.rows))
        self.rows = [row + value for row, value in found if value]
        self.transform(fold)

    @invariant()
    def the_cluster_holds_the_list_and_nothing_else(self):
        with self.cluster.stage("recount"):
            assert list(p.collect(self.cluster, self.table)) == self.rows
        assert self.words == 2 * len(self.rows)
        assert not self.monitor.findings.failures


TestPrimitives = Primitives.TestCase
TestPrimitives.settings = settings(max_examples=25, stateful_step_count=12)
