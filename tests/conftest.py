"""Hypothesis profiles, the census of checks, and the fixture that finds the real graphs.

By default every run draws the same examples. ARBORMPC_HYPOTHESIS=long draws new ones, ten times as
many for each test that does not fix its own number.
"""

import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from tests.census import Census

PROFILES = ("seeded", "long")
LONG_RUNS = (
    "*/test_properties.py",
    "cli/test_exhaust.py",
    "cli/test_fuzz_finds.py",
    "coloring/test_theorem.py",
    "docs/test_examples.py",
    "engines/test_dask_commands.py",
    "exhaustive/*",
    "explorer/test_browser.py",
    "planted/test_sort_bugs.py",
    "reduction/test_pipeline.py",
    "released/*",
    "report/test_summary.py",
    "test_real_graphs.py",
)
"""These go over lines that shorter tests reach, and measuring coverage would triple their time."""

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
def pytest_runtest_call(item):
    """pytest-cov's `no_cover` would not do: in a worker, a second collector takes over."""
    option, tracer = item.config.getoption, sys.gettrace()
    # The mutants need to know each test's lines.
    only_totals = option("cov_source", None) and not option("cov_context")
    if not (only_totals and any(map(item.path.match, LONG_RUNS))):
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
