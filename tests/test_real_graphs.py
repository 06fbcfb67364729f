"""Published graphs, with all checks on. The large ones are slow tests."""

import json

import pytest

from arbormpc.formats import read_graph
from arbormpc.preparing.options import Options
from arbormpc.solving.running import solve

QUICK_EDGES = 2500
ANSWERS = {"mis": "mis.maximal", "matching": "matching.maximal", "coloring": "coloring.proper"}


def checked(problem, path):
    graph = read_graph(str(path)).graph
    run = solve(problem, graph, Options())
    assert run.checks[ANSWERS[problem]].status == "passed"
    words = run.cost.peak_global_words / (len(graph.labels) + len(graph.edges))
    print(f"{problem} {path.name}: {run.cost.rounds} rounds, {words:.1f} (n + m) words")
    assert words <= 100
    assert run.checks["rounds.accounted"].bound <= 2 * run.cost.rounds
    return run


@pytest.mark.parametrize("problem", ANSWERS)
@pytest.mark.parametrize("large", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_every_graph_passes(graphs_dir, problem, large):
    manifest = json.loads((graphs_dir / "manifest.json").read_text(encoding="utf-8"))
    names = [
        name
        for name, facts in manifest.items()
        if (facts["edges"] > QUICK_EDGES) == large and (facts["forest"] or problem != "coloring")
    ]
    assert names
    for name in names:
        run = checked(problem, graphs_dir / name)
        if name == "wordnet-nouns.tsv" and problem != "coloring":
            assert run.reached["reduction.removed-vertex"]


@pytest.mark.parametrize("problem", ["mis", "matching"])
def test_the_reduction_works_on_a_hub_that_is_larger_than_a_machine(graphs_dir, problem):
    run = checked(problem, graphs_dir / "as20000102.txt")
    assert run.setting.local_memory < 1458
    assert run.reached["model.split-hub"]
    assert run.reached["reduction.removed-vertex"]
