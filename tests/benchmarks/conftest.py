"""The release that the benchmarks compare with, and the summary of their aims."""

import io
import subprocess
import zipfile
from pathlib import Path

import pytest
from tests.benchmarks.runs import SOURCE_ROOTS

RELEASE = "da774eb"
_LINES = []


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """A folder with the release's source, taken from this repository's history."""
    command = ["git", "archive", "--format=zip", RELEASE, *SOURCE_ROOTS]
    try:
        git = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True)
    except FileNotFoundError:
        pytest.skip(f"the release {RELEASE} comes from the git history, and git is not installed")
    if git.returncode:
        pytest.skip(f"no git history here holds the release {RELEASE}: use a full clone")
    checkout = tmp_path_factory.mktemp("release")
    zipfile.ZipFile(io.BytesIO(git.stdout)).extractall(checkout)
    return checkout


@pytest.fixture
def aim(request):
    """Compare a ratio with its aim. One that is missed is shown as such, and fails nothing."""

    def compare(what, measured, base, at_most):
        if measured is None:
            outcome = "not measured on this system"
        else:
            ratio = measured / base
            verdict = "met" if ratio <= at_most else "MISSED"
            figures = f"{round(measured, 4):,} / {round(base, 4):,}"
            outcome = f"{figures} = {ratio:.3g}, at most {at_most:g}: {verdict}"
        _LINES.append(f"{what} [{request.node.callspec.id}]: {outcome}")

    return compare


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("aims")
    terminalreporter.line("\n".join(sorted(_LINES)))
