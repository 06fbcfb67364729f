"""What some runs cost, and how many cases and what bound each of their checks had.

No checker can tell a wasted round, or that it has itself lost cases or been given a looser bound.
"""

from pathlib import Path
from zlib import crc32

import pytest
from tests.pinned import assert_as_pinned
from tests.running import TWO_PHASES, assert_solves, chain, family, run

from arbormpc.preparing.profiles import PROFILES

RECORDS = Path(__file__).with_name("records.json")

FRONTIER = chain((0, 18), *[(3, 2)] * 3, (9, 5))
HUBS, DENSE = family("preferential-tree", 400), family("forest-union", 80)
STRESS = {"profile": "stress"}
ALL_LARGE = {"peeling_iterations": 0, "small_component": 5}
ANY_DEGREE = {"least_degree": 4, "arboricity_factor": 0, "log_factor": 0}

SCENES = {
    "overlapping phases": ("mis", FRONTIER, STRESS),
    "overlapping phases, matching": ("matching", FRONTIER, STRESS | {"seed": 1}),
    "one phase after another": ("mis", TWO_PHASES, STRESS | {"algorithm": "unpipelined"}),
    "cramped, one after another": (
        "matching",
        TWO_PHASES,
        STRESS | {"algorithm": "unpipelined", "local_memory": 2500},
    ),
    "balls that do not fit": ("mis", FRONTIER, STRESS | {"constants": {"ball_budget": 0.1}}),
    "hubs in pieces": ("mis", HUBS, {"local_memory": 192}),
    "hubs in pieces, matching": ("matching", HUBS, {"local_memory": 700}),
    "phases on a dense graph": ("mis", DENSE, {"constants": ANY_DEGREE, "arboricity": 1}),
    "the paper's constants": ("matching", DENSE, {"profile": "paper"}),
    "the finisher": ("mis", family("grid", 150), STRESS | {"algorithm": "ghaffari-uitto"}),
    "the finisher, matching": ("matching", DENSE, STRESS | {"algorithm": "ghaffari-uitto"}),
    "luby": ("mis", DENSE, {"algorithm": "luby"}),
    "luby, matching": ("matching", HUBS, {"algorithm": "luby", "local_memory": 128}),
    "peeling": ("coloring", HUBS, {"local_memory": 192}),
    "small components": ("coloring", HUBS, {"constants": {"peeling_iterations": 0}}),
    "random rooting": ("coloring", family("kary-tree", 40), {"constants": ALL_LARGE}),
    "deterministic rooting": (
        "coloring",
        family("random-tree", 120),
        STRESS | {"constants": ALL_LARGE, "algorithm": "brandt-rooting", "local_memory": 512},
    ),
    "a set from colours": ("mis", family("kary-tree", 90), {"algorithm": "from-coloring"}),
}


def lines_of(result):
    yield f"{result.cost!r} on {result.machines} machines"
    yield f"{len(result.rows)} rows with the checksum {crc32(repr(result.rows).encode())}"
    yield ", ".join(f"{name} {times}" for name, times in result.reached.items() if times)
    for name, check in result.checks.items():
        if check.status != "vacuous":
            bound = "" if check.bound is None else f", {check.measured:.6g} of {check.bound:.6g}"
            yield f"{name} {check.status} {check.cases}{bound}"


@pytest.mark.parametrize("scene", SCENES)
def test_the_record_of_a_run(scene):
    problem, graph, options = SCENES[scene]
    result = run(problem, graph, **options)
    assert_solves(problem, graph, result)
    assert_as_pinned(RECORDS, scene, list(lines_of(result)))


@pytest.mark.parametrize("name", PROFILES)
def test_the_constants_of_a_profile(name):
    constants = ", ".join(f"{key}={value}" for key, value in PROFILES[name].constants().items())
    assert_as_pinned(RECORDS, f"the profile {name}", [constants])
