"""`fuzz --graphs`, on streams as nauty prints them."""

from pathlib import Path

import pytest

from arbormpc.algorithms import ALGORITHMS
from arbormpc.formats import read_graph
from arbormpc.preparing.profiles import PROFILES
from arbormpc.tools.search import trying

PATH, TRIANGLE, EDGE_IN_SPARSE6 = "Bg", "Bw", ":An"


def test_every_graph_meets_every_algorithm_that_takes_it(cli):
    stream = f">>graph6<<{PATH}\n{TRIANGLE}\r\n\n{EDGE_IN_SPARSE6}\n"
    ran = cli("fuzz --problem coloring --graphs -", stdin=stream)
    runs = 2 * len(ALGORITHMS["coloring"]) * len(PROFILES)
    assert ran.status == 0
    assert ran.out.splitlines()[:2] == [
        "Checked 3 graphs, all there are; the algorithms for forests left out 1 with a cycle",
        f"No check failed in {runs} runs (seed 0)",
    ]


def test_a_time_limit_says_that_graphs_were_left(cli):
    ran = cli("fuzz --graphs - --seconds 1e-9", stdin=f"{PATH}\n" * 9)
    assert ran.out.startswith("Checked 0 graphs, and stopped early")


def test_a_failure_is_shrunk_and_saved(cli, monkeypatch):
    solve = trying.solve

    def fragile(problem, graph, *rest, **more):
        return 1 / 0 if graph.edges else solve(problem, graph, *rest, **more)

    monkeypatch.setattr(trying, "solve", fragile)
    ran = cli("fuzz --problem matching --graphs -", stdin=TRIANGLE)
    (saved,) = Path().glob("fuzz-*.tsv")
    assert (ran.status, "ZeroDivisionError" in ran.err) == (1, True)
    assert len(read_graph(str(saved)).graph.edges) == 1


@pytest.mark.parametrize(
    ("source", "stream", "cause"),
    [
        ("-", "", "no graph to check"),
        ("-", TRIANGLE, "no forest to check"),
        ("-", f"{TRIANGLE}\n1 2\n", "line 2: '1 2' is no graph"),
        ("missing", "", "cannot read it"),
    ],
)
def test_a_stream_that_checks_nothing_is_refused(cli, source, stream, cause):
    ran = cli("fuzz --problem coloring --graphs", source, stdin=stream)
    assert (ran.status, cause in ran.err) == (2, True)
