"""The oracles share the coins, so no run can notice a fault in them. These tests must."""

from collections import Counter
from functools import partial
from itertools import combinations, permutations, product
from math import sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st
from tests.planted.planting import substitute

from arbormpc_invariants import coins

KEY = (0, "test", 1, 2)
PARTS = ("seed", "purpose", "phase", "execution", "vertex", "other")
BITS = 62
DRAWS = 4096
SIGMAS = 5.5
"""A fair count strays this far once in 26 million times, and some 125,000 counts are judged."""


def draw(seed=0, purpose=0, phase=1, execution=2, vertex=3, other=4):
    return coins.lot((seed, f"test{purpose}", phase, execution), vertex, other)


def along(part, **fixed):
    """The lots as one part counts up, as it does in a run."""
    return [draw(**fixed | {part: value}) for value in range(DRAWS)]


def planes(lots):
    """For each bit of a lot, one integer that holds it for all the lots."""
    text = "".join(f"{lot:0{BITS}b}" for lot in lots)
    assert len(text) == BITS * len(lots)
    return [int(text[bit::BITS], 2) for bit in range(BITS)]


def assert_likely(count, trials=DRAWS, probability=0.5):
    spread = sqrt(trials * probability * (1 - probability))
    assert abs(count - trials * probability) <= SIGMAS * spread


def assert_unrelated(pairs, trials=DRAWS):
    for one, other in pairs:
        assert_likely((one ^ other).bit_count(), trials)


def test_the_bits_never_change():
    """Stored solutions can be reproduced only while these hold."""
    assert coins.lot(KEY, 3, 4) == 1326749532470010456
    assert [coins.shuffled(KEY, 3, rank, 6) for rank in range(6)] == [2, 4, 1, 5, 0, 3]


@pytest.mark.parametrize("part", PARTS)
def test_every_bit_of_a_part_matters(part):
    values = [0, *(sign << bit for bit in range(63) for sign in (1, -1))]
    assert len({draw(**{part: value}) for value in values}) == len(values)


def test_no_part_stands_in_for_another():
    """Sums, swaps and digits that run together would all give two of these one lot."""
    grid = list(product((0, 1, 2, 11), repeat=len(PARTS)))
    assert len({draw(*values) for values in grid}) == len(grid)


@pytest.mark.parametrize("part", PARTS)
def test_every_bit_of_a_lot_is_fair(part):
    assert coins.LOTS == 1 << BITS
    for plane in planes(along(part)):
        assert_likely(plane.bit_count())


@pytest.mark.parametrize("part", PARTS)
def test_the_bits_of_a_lot_are_uncorrelated(part):
    assert_unrelated(combinations(planes(along(part)), 2))


@pytest.mark.parametrize("part", PARTS)
def test_a_lot_tells_nothing_of_the_next_ones(part):
    bits = planes(along(part))
    for lag in (1, 2, 3, 64):
        earlier, later = [b >> lag for b in bits], [b % (1 << DRAWS - lag) for b in bits]
        assert_unrelated(product(earlier, later), DRAWS - lag)


@pytest.mark.parametrize("part", [part for part in PARTS if part != "vertex"])
def test_a_step_in_one_part_gives_all_vertices_unrelated_lots(part):
    before, after = (planes(along("vertex", **{part: value})) for value in (1, 2))
    assert_unrelated(product(before, after))


@pytest.mark.parametrize("part", PARTS)
def test_three_lots_come_in_any_order_equally_often(part):
    """This is what a contest among neighbours relies on."""
    lots = along(part)
    triples = [lots[at : at + 3] for at in range(0, DRAWS - 2, 3)]
    orders = Counter(tuple(sorted(range(3), key=triple.__getitem__)) for triple in triples)
    for order in permutations(range(3)):
        assert_likely(orders[order], len(triples), 1 / 6)


@pytest.mark.parametrize("probability", [0, 0.002, 0.05, 0.5, 1])
@pytest.mark.parametrize("varied", ["vertex", "other"])
def test_a_coin_has_its_probability(varied, probability):
    heads = sum(coins.flip(KEY, probability, **{"vertex": 3, varied: v}) for v in range(20_000))
    assert_likely(heads, 20_000, probability)


@pytest.mark.parametrize("halvings", range(5))
def test_rare_bits_are_kept_independently_and_with_fewer_halvings_too(halvings):
    kept, rarer = (
        [coins.rare_bits(KEY, vertex, level, coins.LOTS - 1) for vertex in range(DRAWS)]
        for level in (halvings, halvings + 1)
    )
    assert not any(few & ~many for many, few in zip(kept, rarer, strict=True))
    bits = planes(kept)
    for one, other in zip(bits[::2], bits[1::2], strict=True):
        assert_likely(one.bit_count(), probability=2**-halvings)
        assert_likely((one & other).bit_count(), probability=4**-halvings)
    assert {coins.rare_bits(KEY, v, halvings, 0b101) for v in range(DRAWS)} <= {0, 1, 4, 5}


@given(st.integers(1, 200), st.integers(0, 10**9))
def test_shuffled_is_a_permutation(count, vertex):
    assert sorted(coins.shuffled(KEY, vertex, rank, count) for rank in range(count)) == [
        *range(count)
    ]


def test_a_rank_out_of_range_is_not_chased_for_ever():
    for vertex in range(50):
        assert [coins.shuffled(KEY, vertex, rank, 2) for rank in (2, 3, 9)] == [2, 3, 9]


def test_a_rank_lands_anywhere_about_equally_often():
    places = Counter(coins.shuffled(KEY, vertex, 0, 10) for vertex in range(5000))
    assert 400 < min(places.values()) <= max(places.values()) < 600


def test_each_vertex_and_each_key_has_a_permutation_of_its_own():
    keys = [KEY, (1, "test", 1, 2), (0, "other", 1, 2), (0, "test", 2, 2), (0, "test", 1, 3)]
    owners = list(product(keys, range(4)))
    orders = {tuple(coins.shuffled(*owner, rank, 40) for rank in range(40)) for owner in owners}
    assert len(orders) == len(owners)


def ignoring(part):
    return partial(test_every_bit_of_a_part_matters, part)


def rekeyed(change):
    return coins.lot, lambda real, key, *ends: real(change(*key), *ends)


def without(index):
    return rekeyed(lambda *key: (*key[:index], 0, *key[index + 1 :]))


def with_ends(change):
    return coins.lot, lambda real, key, vertex, other=0: real(key, *change(vertex, other))


def with_bits(change):
    return coins.lot, lambda real, *given: change(real(*given))


def flip_the_same_bits(real, key, *ends):
    return real((*key[:3], 0), *ends) ^ real(key, 0)


BUGS = {
    **{f"ignore the {part}": (ignoring(part), *without(at)) for at, part in enumerate(PARTS[:4])},
    "ignore the vertex": (ignoring("vertex"), *with_ends(lambda vertex, other: (0, other))),
    "ignore an edge's other end": (
        ignoring("other"),
        *with_ends(lambda vertex, other: (vertex, 0)),
    ),
    "cut the seed to 32 bits": (
        ignoring("seed"),
        *rekeyed(lambda seed, *rest: (seed % 2**32, *rest)),
    ),
    "ignore the seed's sign": (ignoring("seed"), *rekeyed(lambda seed, *rest: (abs(seed), *rest))),
    "run phase and execution together": (
        test_no_part_stands_in_for_another,
        *rekeyed(lambda seed, purpose, *both: (seed, "{} {}{}".format(purpose, *both), 0, 0)),
    ),
    "add up an edge's ends": (
        test_no_part_stands_in_for_another,
        *with_ends(lambda vertex, other: (vertex + other, 0)),
    ),
    "have a bit that is never set": (
        partial(test_every_bit_of_a_lot_is_fair, "vertex"),
        *with_bits(lambda bits: bits >> 1),
    ),
    "have a bit that is set 9 times in 16": (
        partial(test_every_bit_of_a_lot_is_fair, "vertex"),
        *with_bits(lambda bits: bits | (bits & 7 == 0) << 40),
    ),
    "have two bits that are equal": (
        partial(test_the_bits_of_a_lot_are_uncorrelated, "vertex"),
        *with_bits(lambda bits: bits & ~1 | bits >> 61),
    ),
    "repeat after 64 vertices": (
        partial(test_a_lot_tells_nothing_of_the_next_ones, "vertex"),
        *with_ends(lambda vertex, other: (vertex % 64, other)),
    ),
    "only flip the same bits in each execution": (
        partial(test_a_step_in_one_part_gives_all_vertices_unrelated_lots, "execution"),
        coins.lot,
        flip_the_same_bits,
    ),
    "step evenly from vertex to vertex": (
        partial(test_three_lots_come_in_any_order_equally_often, "vertex"),
        coins.lot,
        lambda real, key, vertex, *_: (real(key, 0) + vertex * 0x9E3779B97F4A7C15) % coins.LOTS,
    ),
    "come up true too seldom": (
        partial(test_a_coin_has_its_probability, "vertex", 0.5),
        coins.flip,
        lambda real, key, chance, *ends, **named: real(key, 0.9 * chance, *ends, **named),
    ),
    "flip once for all of a vertex's edges": (
        partial(test_a_coin_has_its_probability, "other", 0.5),
        coins.flip,
        lambda real, key, probability, vertex, other=0: real(key, probability, vertex),
    ),
    "halve by the same lot each time": (
        partial(test_rare_bits_are_kept_independently_and_with_fewer_halvings_too, 2),
        coins.rare_bits,
        lambda real, key, vertex, halvings, bits: real(key, vertex, min(1, halvings), bits),
    ),
    "shuffle alike in every execution": (
        test_each_vertex_and_each_key_has_a_permutation_of_its_own,
        coins.shuffled,
        lambda real, key, *rest: real((*key[:3], 0), *rest),
    ),
}


@pytest.mark.parametrize("bug", BUGS)
def test_a_test_fails_if_the_keyed_coins(bug, monkeypatch):
    test, function, wrong = BUGS[bug]
    substitute(monkeypatch, function, wrong)
    with pytest.raises(AssertionError):
        test()
