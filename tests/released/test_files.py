"""Solutions and records that version 0.1.0 wrote. They are never written anew."""

from pathlib import Path

import pytest

import arbormpc

FILES = Path(__file__).with_name("files")


@pytest.mark.parametrize("kind", ["tsv", "json"])
@pytest.mark.parametrize("problem", ["mis", "matching", "coloring"])
def test_a_released_file_still_opens(problem, kind):
    verdict = arbormpc.verify(problem, FILES / "graph.json", FILES / f"{problem}.{kind}")
    assert (bool(verdict), verdict.notices) == (True, ())
    assert verdict.size > 1


def test_a_file_of_coins_in_schema_1_still_steers_a_run():
    path, options = ["ab", "bc", "cd", "de"], {"algorithm": "luby", "coins": FILES / "coins.json"}
    edges = [tuple(edge) for edge in path]
    assert "b" in arbormpc.maximal_independent_set(edges, **options).solution
    assert ("c", "d") in arbormpc.maximal_matching(edges, **options).solution
