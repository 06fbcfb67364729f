"""The bound of `rounds.accounted` is close enough to mean something."""

import pytest
from tests.running import family, run

from arbormpc_invariants.families import FAMILIES

CASES = [
    (problem, name)
    for name, kind in FAMILIES.items()
    for problem in ("mis", "matching", "coloring")
    if kind.arboricity == 1 or problem != "coloring"
]


@pytest.mark.parametrize("size", [150, pytest.param(3000, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("problem", "name"), CASES)
def test_a_default_run_takes_at_least_two_thirds_of_its_bound(problem, name, size):
    result = run(problem, family(name, size))
    check = result.checks["rounds.accounted"]
    print(f"{problem} {name}: {check.measured} of {check.bound} rounds")
    assert check.status == "passed"
    assert check.measured == result.cost.rounds <= check.bound <= 1.5 * check.measured
