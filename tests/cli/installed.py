"""The package, installed outside the checkout from a wheel and from a git URL.

This needs a package index, so it runs only when named: `tox -e installed`. Both installs take the
last commit, which shows a file that was never committed as well as one that is not packaged.
"""

import json
import os
import subprocess
import sys
import tarfile
import venv

import pytest

PROBE = """
import importlib.resources, networkx, arbormpc
for package in ("arbormpc", "arbormpc_invariants"):
    assert importlib.resources.files(package).joinpath("py.typed").is_file()
assert len(networkx.maximal_matching(networkx.star_graph(5), backend="arbormpc")) == 1
print(arbormpc.__file__)
"""


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_copy_runs_the_main_job_and_writes_a_report(origin, pytestconfig, tmp_path):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def run(*command):
        ran = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert ran.returncode == 0, ran.stdout + ran.stderr
        return ran.stdout

    requirement = f"git+{pytestconfig.rootpath.as_uri()}"
    if origin == "wheel":
        run("git", "clone", pytestconfig.rootpath, "clone")
        run(sys.executable, "-m", "build", "--outdir", "dist", "clone")
        (requirement,) = (tmp_path / "dist").glob("*.whl")
        with tarfile.open(next((tmp_path / "dist").glob("*.tar.gz"))) as sdist:
            packed = {name.partition("/")[2] for name in sdist.getnames()}
        assert set(run("git", "-C", "clone", "ls-files").splitlines()) - packed == {".gitignore"}
    venv.create(tmp_path / "env", with_pip=True)
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    python, arbormpc = scripts / "python", scripts / "arbormpc"
    run(python, "-m", "pip", "install", requirement)

    assert run(python, "-c", PROBE).startswith(str(tmp_path / "env"))
    assert run(python, "-m", "arbormpc", "--version") == run(arbormpc, "--version")
    graph = "gen:preferential-tree:3000"
    for problem in ("mis", "matching", "color"):
        record = run(arbormpc, problem, graph, "--json", "--output", "out", "--report", "run.html")
        assert json.loads(record)["checks"]["memory.local"]["status"] == "passed"
        assert run(arbormpc, "verify", problem, graph, "out").startswith("Valid")
        assert "<h1>No check failed</h1>" in (tmp_path / "run.html").read_text(encoding="utf-8")
    assert run(arbormpc, "fuzz", "--seconds", "3").startswith("No check failed")
