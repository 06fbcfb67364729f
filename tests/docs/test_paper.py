"""The map of the paper agrees with the catalogue and with the code."""

import re
from collections import Counter
from fnmatch import filter as matching

from tests.docs.pages import ROOT

from arbormpc_invariants.catalogue import INVARIANTS

ROWS = [
    [cell.strip() for cell in line.split("|")[1:-1]]
    for line in (ROOT / "docs/paper.md").read_text(encoding="utf-8").splitlines()
    if line.startswith("| ") and not line.startswith("| in the paper")
]
IN_THE_PAPER = {"Theorem": 5, "Lemma": 9, "Property": 1, "Observation": 1, "Remark": 2}


def quoted(cell):
    return re.findall(r"`([^`]+)`", cell)


def test_it_names_exactly_the_checks_of_the_catalogue():
    names = [name for _, _, checks in ROWS for name in quoted(checks)]
    named = {found for name in names for found in matching(INVARIANTS, name) or [name]}
    assert named == set(INVARIANTS)


def test_every_statement_has_a_row_with_a_check():
    kinds = Counter(place.split()[0] for place, _, checks in ROWS if quoted(checks))
    assert {kind: kinds[kind] for kind in IN_THE_PAPER} == IN_THE_PAPER


def test_the_code_is_where_it_says():
    paths = [path for _, code, _ in ROWS for path in quoted(code)]
    assert len(paths) >= len(ROWS)
    places = ROOT / "reference/arbormpc", ROOT / "reference/arbormpc/algorithms"
    assert [path for path in paths if not any((at / path).exists() for at in places)] == []
