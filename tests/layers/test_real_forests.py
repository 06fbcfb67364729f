"""Published forests get three colours, with all checks on and at the default S."""

import json

import pytest

from arbormpc.formats import read_graph
from arbormpc.preparing.options import Options
from arbormpc.solving.running import solve

QUICK_EDGES = 2500


@pytest.mark.parametrize("large", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_every_forest_gets_three_colours(graphs_dir, large):
    manifest = json.loads((graphs_dir / "manifest.json").read_text(encoding="utf-8"))
    forests = {name: facts["edges"] for name, facts in manifest.items() if facts["forest"]}
    names = [name for name, edges in forests.items() if (edges > QUICK_EDGES) == large]
    assert names
    for name in names:
        graph = read_graph(str(graphs_dir / name)).graph
        run = solve("coloring", graph, Options(algorithm="strict-layers"))
        print(f"{name}: {run.cost.rounds} rounds, {run.reached['coloring.unpeeled-vertex']} left")
        assert set(run.solution.values()) <= {0, 1, 2}
        assert run.checks["layers.three-colors"].status == "passed"
        assert run.checks["memory.global"].status == "passed"
