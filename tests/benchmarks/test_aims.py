"""The aims of docs/performance.md. The longest runs are marked `slow`."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from attrs import evolve
from tests.benchmarks.runs import RUNS, Case, measure
from tests.running import PROBLEMS

TREE, UNION = "preferential-tree", "forest-union"
THEOREM_1 = [Case(problem, of, 10**5) for problem in PROBLEMS for of in (TREE, UNION)]
DEFAULTS = [*THEOREM_1, Case("coloring", TREE, 10**5)]
SMALL = [
    Case(problem, TREE, 30, profile, seeds=30)
    for problem in (*PROBLEMS, "coloring")
    for profile in ("practical", "stress")
]


def tenfold(case, smaller, larger, *marks):
    """Two numbers of vertices, of which the second gives ten times the edges."""
    large = evolve(case, vertices=larger)
    return pytest.param(evolve(case, vertices=smaller), large, marks=marks, id=str(large))


CLIQUE = Case("matching", "clique", 0)
TENFOLD = [
    *(tenfold(case, 10**4, 10**5) for case in DEFAULTS),
    *(tenfold(case, 10**5, 10**6, pytest.mark.slow) for case in DEFAULTS),
    tenfold(CLIQUE, 45, 141),
    tenfold(CLIQUE, 141, 445, pytest.mark.slow),
    tenfold(Case("coloring", TREE, 0, "stress"), 10**3, 10**4),
]


@pytest.mark.parametrize("case", THEOREM_1, ids=str)
@pytest.mark.benchmark(group="against the release", timer=RUNS.clock)
def test_against_the_release(release, benchmark, aim, case):
    """Both versions run at the same time, so that whatever else the computer does slows both."""
    with ThreadPoolExecutor(1) as beside:
        released = beside.submit(measure, case, release)
        now, then = RUNS.timed(benchmark, case), released.result()
    assert now.solution == then.solution
    aim("seconds against the release", now.seconds, then.seconds, 0.7)
    aim("words against the release", now.words, then.words, 0.8)
    aim("rounds against the release", now.rounds, then.rounds, 1)
    aim("MiB against the release", now.mib, then.mib, 1)


@pytest.mark.parametrize("case", DEFAULTS, ids=str)
@pytest.mark.benchmark(group="all checks", timer=RUNS.clock)
def test_all_checks(benchmark, aim, case):
    plain, checked = RUNS[case], RUNS.timed(benchmark, evolve(case, check="all"))
    assert (checked.solution, checked.rounds) == (plain.solution, plain.rounds)
    aim("seconds with all checks against the solution's", checked.seconds, plain.seconds, 2)


@pytest.mark.parametrize("case", SMALL, ids=str)
@pytest.mark.benchmark(group="all checks on 30 vertices", timer=RUNS.clock)
def test_all_checks_of_a_small_run(benchmark, aim, case):
    plain = RUNS[evolve(case, check="none")]
    checked = RUNS.timed(benchmark, evolve(case, check="all"))
    assert (checked.solution, checked.rounds) == (plain.solution, plain.rounds)
    aim("seconds with all checks against none", checked.seconds, plain.seconds, 1.6)


@pytest.mark.parametrize(("small", "large"), TENFOLD)
@pytest.mark.benchmark(group="ten times the size", timer=RUNS.clock)
def test_ten_times_the_size(benchmark, aim, small, large):
    less, more = RUNS[small], RUNS.timed(benchmark, large)
    assert more.words > less.words
    aim("seconds against a tenth of the size", more.seconds, less.seconds, 13)


STRICT = Case("coloring", TREE, 10**5, algorithm="strict-layers")


@pytest.mark.parametrize("case", [STRICT], ids=str)
@pytest.mark.benchmark(group="three colours", timer=RUNS.clock)
def test_three_colours_against_four(benchmark, aim, case):
    four, three = RUNS[evolve(case, algorithm=None)], RUNS.timed(benchmark, case)
    assert three.rounds < 2 * four.rounds
    aim("seconds against the default colouring", three.seconds, four.seconds, 2)


@pytest.mark.parametrize(
    ("small", "large"),
    [tenfold(STRICT, 10**4, 10**5), tenfold(STRICT, 10**5, 10**6, pytest.mark.slow)],
)
@pytest.mark.benchmark(group="three colours", timer=RUNS.clock)
def test_the_peak_of_three_colours_is_linear(benchmark, aim, small, large):
    less, more = RUNS[small], RUNS.timed(benchmark, large)
    assert more.peak > less.peak
    aim("peak words against a tenth of the size", more.peak, less.peak, 11)
