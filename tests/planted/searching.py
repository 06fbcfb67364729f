"""The benchmark of the search: a pytest plugin that gives `fuzz` each planted bug, with no hint.

After a test of this folder has shown its bug, and before the bug is taken out again, a default
search gets a minute of CPU time. A test that patches nothing has no bug for a search to find, nor
has one that is marked `beyond_search`. Those are left out, and counted.
"""

from collections import Counter
from statistics import median
from time import process_time

import pytest

from arbormpc.tools.search import trying
from arbormpc.tools.search.cases import Scope
from arbormpc.tools.search.fuzzing import fuzz
from arbormpc_invariants.findings import Findings
from arbormpc_invariants.model.stop import Stop

SECONDS = 60
STOPPING = [(Findings, "fail", Findings.fail), (Stop, "after_a_bug", Stop.after_a_bug)]
"""The tests change when a failed run stops. The search gets that as a user does."""


def why_left_out(item):
    if marker := item.get_closest_marker("beyond_search"):
        return marker.args[0]
    return None if "monkeypatch" in item.fixturenames else "the test patches nothing"


def pytest_collection_modifyitems(items):
    items[:] = [item for item in items if item.get_closest_marker("catches")]
    for item in items:
        if why := why_left_out(item):
            item.add_marker(pytest.mark.skip(why))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    result = yield
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(trying, "monotonic", process_time)
        for owner, name, method in STOPPING:
            patch.setattr(owner, name, method)
        started = process_time()
        search = fuzz(Scope(seconds=SECONDS))
    found = search.failure and search.failure.kind
    item.user_properties.append(("search", (found, process_time() - started)))
    return result


def pytest_terminal_summary(terminalreporter):
    reports = terminalreporter.stats.get("passed", [])
    results = {report.nodeid: dict(report.user_properties)["search"] for report in reports}
    for name, (found, seconds) in sorted(results.items(), key=lambda result: result[1][1]):
        terminalreporter.line(f"{seconds:5.1f} s  {found or 'MISSED':32} {name.split('::')[-1]}")
    times = [seconds for found, seconds in results.values() if found and seconds <= SECONDS]
    if times:
        share = f"{len(times)} of {len(results)} planted bugs ({len(times) / len(results):.0%})"
        terminalreporter.line(f"The search found {share}, in a median of {median(times):.1f} s")
    skipped = terminalreporter.stats.get("skipped", [])
    reasons = Counter(report.longrepr[-1].removeprefix("Skipped: ") for report in skipped)
    for why, bugs in reasons.most_common():
        terminalreporter.line(f"Left out, since {why}: {bugs}")
