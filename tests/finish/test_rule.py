"""The parts that need no cluster: the coins, the counters, the schedule and the oracle."""

from functools import reduce
from itertools import chain
from math import log2
from statistics import median_low

import networkx as nx
import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from arbormpc.algorithms.finish import ghaffari_uitto
from arbormpc.algorithms.finish.packing import Packing
from arbormpc.algorithms.finish.schedule import FinishSchedule, degree_classes, finish_schedule
from arbormpc.graph.numbers import to_words
from arbormpc.preparing.profiles import PROFILES
from arbormpc_invariants import coins, strategies
from arbormpc_invariants.events.graph import END_BITS
from arbormpc_invariants.finish import bounds
from arbormpc_invariants.finish.oracle import Conflicts, GhaffariUitto

KEY = (0, "test", 1, 2)
DEGREES = [0, 1, 3, 4, 6, 1000, 2**31, 10**100]
samples = st.integers(0, 15)


def first_phase(profile, degree, **changes):
    constants = evolve(PROFILES[profile].records["finish"], **changes)
    return ghaffari_uitto.first_phase(constants, finish_schedule(constants, degree), 0, 0)


def counted(phase, said):
    packing = phase.coins.packing
    return reduce(packing.add, [packing.pack(bits, marked=False) for bits in said], 0)


@pytest.mark.parametrize("halvings", [1, 2, 5])
def test_a_rare_bit_has_its_probability_and_survives_a_larger_desire(halvings):
    drawn = [coins.rare_bits(KEY, item, halvings, 0xFF) for item in range(3000)]
    assert sum(map(int.bit_count, drawn)) / 24_000 == pytest.approx(2**-halvings, rel=0.1)
    larger = (coins.rare_bits(KEY, item, halvings - 1, 0xFF) for item in range(3000))
    assert not any(bits & ~more for bits, more in zip(drawn, larger, strict=True))


@given(st.lists(st.integers(0, 31), min_size=1, max_size=12), st.integers(2, 5))
def test_counters_add_up_and_stick(said, bits):
    total, packing = 0, Packing(5, bits)
    for flags in said:
        total = packing.add(total, packing.pack(flags, marked=False))
    counts = [min(2 ** (bits - 1) - 1, sum(flags >> at & 1 for flags in said)) for at in range(5)]
    assert [total >> at * bits & 2**bits - 1 for at in range(5)] == counts


@given(st.lists(st.lists(samples, max_size=9), min_size=1, max_size=3))
def test_a_hub_s_counters_are_merged_from_its_pieces(pieces):
    phase, said = first_phase("paper", 0, most_samples=4), [*chain(*pieces)]
    expected = sum(min(7, sum(bits >> at & 1 for bits in said)) << 4 * at for at in range(4))
    merged = reduce(phase.coins.packing.add, [counted(phase, piece) for piece in pieces])
    assert merged == counted(phase, said) == expected


@given(st.lists(samples, max_size=12), st.lists(samples, max_size=12), samples)
def test_an_edge_hears_its_neighbours_and_not_itself(near, far, own):
    """Counters that have stuck still decide both thresholds, once the edge's own sample is off."""
    phase = first_phase("paper", 0, most_samples=4)
    at_ends = [counted(phase, [*end, own]) - counted(phase, [own]) for end in (near, far)]
    heard, item = phase.coins.packing.add(*at_ends), (0, 5)
    estimate = median_low(sum(bits >> at & 1 for bits in near + far) for at in range(4))
    assert phase.adjusted(item, heard, None) == (0, 6 if estimate >= 2 else 4)
    assert phase._stalls_by_estimate(item, heard) == (estimate >= 4)


@given(st.lists(samples, min_size=1, max_size=4), st.booleans())
def test_a_report_holds_each_iteration_s_samples_and_a_mark(drawn, marked):
    one = Packing(samples=4, bits=3)
    whole, packed = one.times(len(drawn)), [one.pack(bits, marked=False) for bits in drawn]
    report = whole.pack(0, marked) + sum(map(whole.placed, packed, range(len(drawn))))
    assert [whole.taken(report, iteration) for iteration in range(len(drawn))] == packed
    assert whole.has_mark(report) == marked


def test_the_default_schedule():
    constants = PROFILES["practical"].records["finish"]
    assert finish_schedule(constants, 30) == FinishSchedule(4, 2, 3, 3, counter_bits=3)
    assert finish_schedule(constants, 10**100) == FinishSchedule(46, 11, 5, 17, counter_bits=3)
    assert degree_classes(constants, 256) == [(0, 256)]


def test_the_text_s_schedule():
    constants = PROFILES["paper"].records["finish"]
    assert finish_schedule(constants, 254) == FinishSchedule(800, 1, 96, 2, counter_bits=4)
    assert degree_classes(constants, 256) == [(16, 256), (4, 16), (2, 4), (0, 2)]


@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("degree", DEGREES)
def test_the_schedule_is_the_specification_s_and_its_samples_fit_their_words(profile, degree):
    constants, named = PROFILES[profile].records["finish"], PROFILES[profile].constants()
    schedule, due = finish_schedule(constants, degree), bounds.finish_parameters(degree, named)
    assert (schedule.phases, schedule.length) == (due.phases, due.iterations)
    assert (schedule.samples, 2**schedule.stall) == (due.samples, due.heavy)
    classes = bounds.degree_classes(degree, False, named)
    assert degree_classes(constants, degree) == [(least, most) for least, most, _ in classes]
    phase = first_phase(profile, degree)
    whole = phase.coins.packing.times(phase.length)
    fullest = whole.pack((1 << phase.length * whole.samples) - 1, True) * ((1 << whole.bits) - 1)
    assert len(to_words(fullest)) == whole.words == due.words(phase.length)


def test_samples_beyond_a_word_have_coins_of_their_own():
    drawing = first_phase("paper", 2**31).coins
    drawn = f"{drawing.sample((7, 1), 0):0{4 * drawing.packing.samples}b}"[::-4]
    words = {drawn[at : at + 61] for at in range(0, 366, 61)}
    assert (drawing.packing.samples, len(words)) == (373, 6)
    assert drawn.count("1") == pytest.approx(373 / 2, rel=0.15)


def test_the_bound_on_rounds_grows_slower_than_log_delta():
    constants = PROFILES["practical"].constants()
    low, high = (bounds.ghaffari_uitto_rounds(10**100, d, 2, constants) for d in (10**10, 10**100))
    assert high / log2(10**100) < low / log2(10**10) / 2


@settings(max_examples=30)
@given(strategies.low_arboricity_graphs(), st.integers(0, 99), st.sampled_from(list(PROFILES)))
def test_the_oracle_s_matching_is_its_independent_set_of_the_line_graph(graph, seed, profile):
    edges = [tuple(sorted(edge)) for edge in graph.edges]
    line = nx.relabel_nodes(nx.line_graph(graph), lambda e: min(e) << END_BITS | max(e))
    symbols = bounds.finish_parameters(14, PROFILES[profile].constants())
    direct = GhaffariUitto(Conflicts(True, set(line), edges), seed, 0, symbols)
    explicit = GhaffariUitto(Conflicts(False, set(line), line.edges), seed, 0, symbols)
    while direct.halvings:
        for oracle in (direct, explicit):
            oracle.begin_phase()
            oracle.play_phase()
        assert direct.halvings == explicit.halvings
    assert nx.is_maximal_matching(graph, set(map(direct.left.ends, direct.joined)))
    assert direct.joined == explicit.joined
