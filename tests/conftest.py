"""Hypothesis profiles, the census of checks, and the fixture that finds the real graphs.

By default every run draws the same examples. ARBORMPC_HYPOTHESIS=long draws new ones, ten times as
many for each test that does not fix its own number.
"""

import os
import sys
from fnmatch import fnmatch
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from tests.census import Census

PROFILES = ("seeded", "long")
LONG_RUNS = (
    "*/test_browser.py",
    "*/test_properties.py",
    "cli/test_exhaust.py::test_it_finds_the_gap",
    "cli/test_fuzz.py::test_a_conjecture_with_few_cases",
    "cli/test_fuzz.py::test_every_algorithm_and_profile_runs",
    "cli/test_fuzz.py::test_numbers_in_other_source_files",
    "cli/test_fuzz.py::test_the_seed_picks_the_search",
    "cli/test_fuzz_finds.py",
    "cli/test_fuzz_maximize.py::test_it_climbs_higher",
    "cli/test_fuzz_maximize.py::test_the_largest_ball",
    "cli/test_reproduce.py::test_the_arguments_repeat_a_point",
    "coloring/test_theorem.py",
    "docs/test_examples.py",
    "engines/test_dask.py::test_the_checkers_see_the_same_pipeline",
    "engines/test_dask_coins.py",
    "engines/test_dask_commands.py",
    "exhaustive/",
    "explorer/test_counts.py",
    "explorer/test_page.py::test_the_largest_whole_graph",
    "finish/test_text.py",
    "formats/test_fuzz.py",
    "formats/test_real_files.py",
    "graph/test_global_memory.py",
    "graph/test_scopes.py::test_a_run_costs_the_same",
    "invariants/test_account.py",
    "invariants/test_forged_events.py",
    "invariants/test_records.py",
    "layers/test_theorem.py::test_hubs_of_the_core",
    "local/test_conditions.py",
    "local/test_two_ways.py",
    "planted/",
    "primitives/test_against_python.py::test_far_more_machines",
    "primitives/test_components.py::test_hubs_and_dense_parts",
    "primitives/test_layout.py::test_a_star_s_hub",
    "primitives/test_round_bounds.py",
    "reduction/test_pending_frontier.py",
    "reduction/test_pipeline.py",
    "released/",
    "report/test_page.py::test_the_chart_agrees",
    "report/test_summary.py",
    "solving/test_cover.py::test_both_optima",
    "solving/test_play.py::test_compression_takes_log_t_rounds",
    "test_real_graphs.py",
    "tools/test_chances.py::test_a_biased_step",
    "tools/test_layouts.py",
    "trace/test_trace.py",
)
"""The beginnings of the names of the tests that do not count towards coverage.

Measuring coverage would triple their time. A line that only they reach, such as a checker's failure
branch, therefore shows as missed. The census still sees them.
"""

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile(
    "long", settings.get_profile("seeded"), derandomize=False, max_examples=1000, print_blob=True
)


def pytest_configure(config) -> None:
    config.pluginmanager.register(Census())
    profile = os.environ.get("ARBORMPC_HYPOTHESIS") or "seeded"
    if profile not in PROFILES:
        raise pytest.UsageError(
            f"ARBORMPC_HYPOTHESIS must be {' or '.join(PROFILES)}, not {profile!r}"
        )
    settings.load_profile(profile)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    """pytest-cov's `no_cover` would not do: in a worker, a second collector takes over."""
    option, tracer = item.config.getoption, sys.gettrace()
    # The mutants need to know each test's lines.
    only_totals = option("cov_source", None) and not option("cov_context")
    if not (only_totals and any(fnmatch(item.nodeid, f"tests/{name}*") for name in LONG_RUNS)):
        return (yield)
    sys.settrace(None)
    try:
        return (yield)
    finally:
        sys.settrace(tracer)


@pytest.fixture(scope="session")
def graphs_dir() -> Path:
    """The folder of real graphs that ARBORMPC_GRAPHS names; they are not part of the project."""
    named = os.environ.get("ARBORMPC_GRAPHS")
    if not named:
        pytest.skip("set ARBORMPC_GRAPHS to a folder of real graphs to run this test")
    if not Path(named).is_dir():
        pytest.skip(f"ARBORMPC_GRAPHS names {named!r}, which is not a folder")
    return Path(named).resolve()
