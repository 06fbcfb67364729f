"""Each operation on named columns against plain Python, in the least memory."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.model.harness import checked

from arbormpc.model import Cluster
from arbormpc.primitives import collect, load, sums
from arbormpc.primitives.groups import NONE
from arbormpc.primitives.relation import Relation

pairs = st.lists(st.tuples(st.integers(0, 5), st.integers(1, 9)), max_size=80)


def relation(cluster, rows, names="key value"):
    return Relation.of(cluster, load(cluster, rows, len(names.split())), names)


def rows_of(result, names):
    return sorted(collect(result.cluster, result.select(names).table))


@settings(max_examples=15)
@given(pairs)
def test_rules_read_the_columns_that_they_name(rows):
    with checked(192) as cluster:
        whole = relation(cluster, rows)
        large = whole.kept.where(lambda value, least: value >= least, 5)
        signed = large.expand("x", lambda value, key: [(key - value,), (value - key,)])
        assert cluster.run(whole.count(lambda key: key == 0)) == sum(k == 0 for k, _ in rows)
        assert rows_of(signed, "x") == sorted(
            (sign * (k - v),) for k, v in rows if v >= 5 for sign in (1, -1)
        )
        assert rows_of(whole, "first=value key") == sorted((v, k) for k, v in rows)


@settings(max_examples=15)
@given(
    pairs, st.dictionaries(st.integers(1, 9), st.integers(0, 99)), st.sampled_from([None, (-1,)])
)
def test_a_join_is_on_the_shared_column_wherever_it_stands(rows, known, default):
    with checked(192) as cluster:
        records = relation(cluster, [(note, value) for value, note in known.items()], "note value")
        joined = cluster.run(relation(cluster, rows).join(records, default))
        expected = [(k, v, known.get(v, -1)) for k, v in rows if default or v in known]
        assert rows_of(joined, "key value note") == sorted(expected)


@settings(max_examples=15)
@given(pairs)
def test_sums_and_ranks_by_a_later_column(rows):
    totals = Counter()
    for key, value in rows:
        totals[value] += key
    with checked(192) as cluster:
        whole = relation(cluster, rows)
        reduced = cluster.run(whole.kept.reduce(sums, by="value"))
        assert rows_of(reduced, "value key") == sorted(totals.items())
        ranked = cluster.run(whole.totals("before total", by="value", of="key"))
        numbered = cluster.run(ranked.select("value total").numbered("place"))
        expected = [(at, v, totals[v]) for at, v in enumerate(sorted(v for _, v in rows))]
        assert rows_of(numbered, "place value total") == expected


def test_the_least_words_of_the_rows_that_pass():
    with checked(192) as cluster:
        rows = relation(cluster, [(key, key * 7 % 50) for key in range(100)])
        assert cluster.run(rows.least("value key", lambda key, low: key > low, 50)) == (1, 93)
        assert cluster.run(rows.least("value key", lambda key: key < 0)) == (NONE, NONE)


def test_a_union_lines_the_columns_up():
    with checked(192) as cluster:
        other = relation(cluster, [(7, 8)], "value key")
        both = cluster.run(relation(cluster, [(1, 2)]).dealt(other))
        assert (both.size, rows_of(both, "key value")) == (2, [(1, 2), (8, 7)])


def test_copies_are_counted_in_their_column_and_gathered_by_it():
    with checked(192) as cluster:
        copies = cluster.run(relation(cluster, [(40, 7), (2, 8)]).repeat("key"))
        gathered = cluster.run(copies.gathered("key", keys=40, per_machine=8))
        first = gathered.locally("value key", lambda rows: [min(rows)])
        assert rows_of(first, "key value") == [(key, 7) for key in range(0, 40, 8)]


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda rows: rows.select("key colour"), "no column is named 'colour'"),
        (lambda rows: rows.where(lambda key, limit: key < limit), "no column is named 'limit'"),
        (lambda rows: rows.select("key key"), "need as many names"),
        (lambda rows: next(rows.join(rows.kept.select("a=key"))), "share no column"),
        (lambda rows: rows.where(lambda key: key).size, "just dealt or sorted"),
    ],
)
def test_a_mistake_is_named(mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake(relation(Cluster(192), [(1, 2)]))
