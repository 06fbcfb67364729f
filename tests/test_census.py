import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from tests.census import Census
from tests.running import run

ONE_TEST = """
import arbormpc

def test_an_edge():
    assert len(arbormpc.maximal_independent_set([(0, 1)]).solution) == 1
"""


def test_what_no_run_has_met_is_a_gap():
    census = Census()
    census.enter(run("mis", nx.star_graph(200)))
    gaps = census.gaps()
    assert "the invariant property1.item2a had no case" in gaps
    assert "the situation coloring.parent-found never occurred" in gaps
    assert not [gap for gap in gaps if "mis.maximal" in gap or "removed-vertex" in gap]


@pytest.mark.parametrize(("flags", "status"), [([], 1), (["-n", "1"], 1), (["-k", "edge"], 0)])
def test_a_whole_suite_with_gaps_fails(tmp_path, flags, status):
    root = Path(__file__).parents[1].as_posix()
    (tmp_path / "pytest.ini").write_text(f'[pytest]\ntestpaths = small\npythonpath = "{root}"\n')
    (tmp_path / "conftest.py").write_text("from tests.conftest import pytest_configure\n")
    (tmp_path / "small").mkdir()
    (tmp_path / "small" / "test_small.py").write_text(ONE_TEST)
    command = [sys.executable, "-m", "pytest", "-o", "addopts=", *flags]
    child = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, env={"PATH": ""}, check=False
    )
    assert (child.returncode, "1 passed" in child.stdout) == (status, True), child.stdout
    assert ("property1.item1 had no case" in child.stdout) == bool(status)
    assert ("branch at solutions/sets.py" in child.stdout) == bool(status)
    assert "mis.maximal" not in child.stdout
