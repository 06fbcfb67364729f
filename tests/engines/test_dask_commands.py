"""Dask as its users meet it: commands in processes of their own, here on loopback."""

import os
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from subprocess import PIPE
from types import SimpleNamespace

import distributed
import psutil
import pytest
from tests.engines.helpers import at_rounds, graph_in_parts, sparse_ids, wait_until

import arbormpc
from arbormpc.errors import InputError
from arbormpc.numbering import number
from arbormpc.preparing.options import Options
from arbormpc.solving.running import solve
from arbormpc_invariants.families import generate

ON_LOOPBACK = "--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


@pytest.fixture
def launch(tmp_path):
    """Run a Python module in a process group of its own, at most until the test ends."""

    def hear_signals():
        # A test run in the background inherits "ignore".
        for each in (signal.SIGINT, signal.SIGTERM):
            signal.signal(each, signal.SIG_DFL)

    def start(*arguments, **options):
        command = [sys.executable, "-m", *arguments]
        alone = {"cwd": tmp_path, "start_new_session": True, "preexec_fn": hear_signals}
        process = stack.enter_context(subprocess.Popen(command, **alone, **options))
        stack.callback(process.kill)
        return process

    with ExitStack() as stack:
        yield start


@pytest.fixture
def started(launch, tmp_path):
    """A scheduler and two workers, which nothing restarts."""
    common = *ON_LOOPBACK, "--scheduler-file", (file := str(tmp_path / "scheduler.json"))

    def worker(**options):
        return launch("dask", "worker", "--no-nanny", "--nthreads=1", *common, **options)

    scheduler, workers = launch("dask", "scheduler", "--port=0", *common), [worker(), worker()]
    with distributed.Client(scheduler_file=file, timeout=120, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        yield SimpleNamespace(client=client, scheduler=scheduler, workers=workers, worker=worker)


def test_a_lost_worker_costs_time_and_a_lost_scheduler_ends_the_run_in_one_line(started, launch):
    address, lost = started.client.scheduler.address, started.workers[0]
    graph, there = number((), generate("random-tree", 300)), Options(scheduler=address)
    run = solve("coloring", graph, there, progress=at_rounds({20: lost.kill}))
    assert lost.wait(timeout=60) != 0
    assert run.record() == solve("coloring", graph, Options()).record()

    wait_until(lambda: not any(started.client.processing().values()))
    command = launch("arbormpc", "mis", "gen:path:20000", "--scheduler", address, stderr=PIPE)
    wait_until(lambda: any(started.client.processing().values()))
    started.client.close()
    started.scheduler.kill()
    message = b"arbormpc: error: the connection to the Dask scheduler was lost\n"
    assert (command.communicate(timeout=120)[1], command.returncode) == (message, 2)


def test_a_worker_with_other_code_is_refused_even_if_it_joins_in_mid_run(started, tmp_path):
    def replace_a_worker():
        path = os.pathsep.join(filter(None, [str(tmp_path / "other"), os.getenv("PYTHONPATH")]))
        started.worker(env=os.environ | {"PYTHONPATH": path})
        started.client.wait_for_workers(3, timeout=120)
        started.workers[0].kill()

    copy = shutil.copytree(Path(arbormpc.__file__).parent, tmp_path / "other" / "arbormpc")
    with open(copy / "structure.py", "a", encoding="utf-8") as source:
        source.write("SHOWN_OF_CYCLE = 3\n")
    graph, there = number((), generate("random-tree", 300)), Options(client=started.client)
    with pytest.raises(InputError, match=r"other code than the client, as in arbormpc/structure"):
        solve("mis", graph, there, progress=at_rounds({5: replace_a_worker}))


@pytest.mark.parametrize(
    ("stop", "moment"),
    [
        ("SIGINT", "run"),
        ("SIGTERM", "run"),
        *(pytest.param(stop, "start", marks=pytest.mark.slow) for stop in ("SIGINT", "SIGTERM")),
    ],
)
def test_a_stopped_run_prints_nothing_and_leaves_nothing(stop, moment, launch, tmp_path):
    def has_come():
        assert command.poll() is None
        children = psutil.Process(command.pid).children()
        if moment == "start":
            return len(children) >= 3
        # Only a round makes one worker call the other.
        try:
            sockets = [found for child in children for found in child.net_connections()]
        except psutil.NoSuchProcess:
            return False
        ports = {found.laddr for found in sockets if found.status == psutil.CONN_LISTEN}
        return any(found.raddr in ports for found in sockets)

    graph_in_parts(tmp_path / "graph", sparse_ids("path", 10_000))
    (tmp_path / "out").mkdir()
    (old := tmp_path / "out" / "part-00000.tsv").write_text("old")
    words = "arbormpc mis graph --workers 2 --arboricity 1 --output out"
    command = launch(*words.split(), stdout=PIPE, stderr=PIPE)
    wait_until(has_come)
    # As a terminal or `timeout` does. The pipes end only when the workers have ended, too.
    os.killpg(command.pid, signal.Signals[stop])
    printed = command.communicate(timeout=120)
    assert (*printed, command.returncode) == (b"", b"", 128 + signal.Signals[stop])
    assert (sorted(os.listdir(tmp_path)), old.read_text()) == (["graph", "out"], "old")
