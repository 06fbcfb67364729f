"""On any forest, by any route, every check holds and the colours are the sequential version's."""

from hypothesis import given, settings, target
from hypothesis import strategies as st
from tests.coloring.helpers import ROOTINGS, expected_colors, run

from arbormpc.numbering import number
from arbormpc.preparing.options import Options
from arbormpc.solving.running import solve
from arbormpc_invariants import strategies
from arbormpc_invariants.coloring.oracle import mis_by_classes
from arbormpc_invariants.families import FAMILIES

TREE_FAMILIES = [name for name, family in FAMILIES.items() if family.is_forest]

forests = (
    strategies.forests()
    | strategies.trees()
    | strategies.hub_chains()
    | strategies.family_graphs(TREE_FAMILIES, max_vertices=200)
)
small_forests = strategies.forests(max_vertices=30) | strategies.trees(max_vertices=30)
seeds = st.integers(0, 2**32)
memories = st.sampled_from([192, 199, 256, 1024])
busy_middles = st.fixed_dictionaries(
    {
        "peeling_iterations": st.integers(0, 1),
        "small_component": st.integers(1, 6),
        "trials_factor": st.sampled_from([0.3, 1.0]),
        "frontier_factor": st.sampled_from([0.01, 1.0]),
    }
)


@settings(max_examples=60)
@given(forests, seeds, memories, st.sampled_from(["paper", "practical"]))
def test_the_papers_peeling_keeps_the_memory_linear(forest, seed, memory, profile):
    result = run(forest, seed=seed, local_memory=memory, profile=profile)
    assert result.solution == expected_colors(forest, result)
    assert result.checks["memory.global"].status == "passed"
    assert result.checks["rounds.total"].status == "passed"


@settings(max_examples=20)
@given(small_forests, seeds, memories, st.sampled_from(ROOTINGS), busy_middles)
def test_a_busy_middle_gives_the_sequential_colors(forest, seed, memory, rooting, constants):
    result = run(forest, seed=seed, local_memory=memory, algorithm=rooting, set=constants)
    target(result.reached["coloring.parent-found"])
    assert result.solution == expected_colors(forest, result)


@settings(max_examples=30)
@given(forests, seeds, memories, st.sampled_from([None, 1, 2]))
def test_the_color_classes_give_the_greedy_independent_set(forest, seed, memory, iterations):
    options = {"seed": seed, "local_memory": memory, "set": {"peeling_iterations": iterations}}
    result = run(forest, "mis", algorithm="from-coloring", **options)
    assert result.solution == mis_by_classes(forest, expected_colors(forest, result))
    assert result.checks["rounds.total"].status == "passed"


@settings(max_examples=10)
@given(small_forests, st.randoms(use_true_random=False), st.sampled_from([0.2, 0.9]))
def test_line_order_and_delta_do_not_change_the_colors(forest, random, delta):
    constants = {"peeling_iterations": 0, "memory_floor": 192}
    lines = [edge[:: random.choice([1, -1])] for edge in forest.edges]
    random.shuffle(lines)
    shuffled = solve("coloring", number(forest, lines), Options(delta=delta, set=constants))
    assert shuffled.solution == run(forest, set=constants).solution
