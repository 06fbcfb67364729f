"""The Dask engine against the in-process one: the same solution and cost, whatever is lost."""

import json
import os
import signal
import socket
import sys
import time
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import psutil
import pytest
from click.testing import CliRunner
from tests.engines.helpers import (
    at_rounds,
    graph_in_parts,
    kill_workers,
    reduced,
    sparse_ids,
    written_rows,
)
from tests.model.harness import refused, run_step
from tests.running import TWO_PHASES, stressed

from arbormpc import primitives as p
from arbormpc.cli import main
from arbormpc.engines import dask_engine, dask_host, dask_link
from arbormpc.engines.dask_engine import connect
from arbormpc.errors import InputError
from arbormpc.model import Cluster, one_round
from arbormpc.numbering import number
from arbormpc.preparing.options import Options
from arbormpc.solving.partitioned import solve_parts
from arbormpc.solving.running import solve
from arbormpc_invariants import families

PROBLEMS = ("mis", "matching", "coloring")


def hosts_of(dask_worker):
    return [h.__self__ for name, h in dask_worker.handlers.items() if name.startswith("arbormpc")]


@pytest.fixture
def no_timed_checkpoints(monkeypatch):
    monkeypatch.setattr(dask_engine, "CHECKPOINT_SECONDS", 3600.0)


@pytest.mark.parametrize("killed", [False, True], ids=["whole", "killed"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_both_engines_give_the_same_record(client, problem, killed):
    graph = number((), families.generate("preferential-tree", 400, 0))
    expected = solve(problem, graph, Options(seed=3))
    actions = {expected.cost.rounds // 2: lambda: kill_workers(client)} if killed else {}
    run = solve(problem, graph, Options(seed=3, client=client), progress=at_rounds(actions))
    assert not actions
    assert run.record() == expected.record()


def test_the_checkers_see_the_same_pipeline_on_both_engines(client):
    first, second = (stressed("mis", TWO_PHASES, client=on) for on in (None, client))
    assert first.checks["property1.item2a"].status == "passed"
    assert {second.checks[law].status for law in ("cost.recounted", "words.read")} == {"passed"}
    assert first.record() == second.record()


@pytest.mark.usefixtures("no_timed_checkpoints")
@pytest.mark.parametrize(("victims", "replayed"), [(1, 5), (2, 16)])
def test_replay_starts_at_the_checkpoint_unless_both_copies_are_lost(client, victims, replayed):
    with connect(client=client) as engine:
        actions = {10: engine.checkpoint, 15: lambda: kill_workers(client, victims)}
        assert reduced(engine, at_rounds(actions)) == reduced()
    assert engine.recoveries == 1
    assert engine.replayed == replayed


def die_once(machine, marker):
    if machine.id == 1 and not Path(marker).exists():
        Path(marker).touch()
        os.kill(os.getpid(), signal.SIGKILL)
    machine.send((machine.id + 1) % 3, "t", machine.take("t"))


def test_a_worker_that_dies_while_the_others_wait_for_its_mail(client, tmp_path):
    with connect(client=client) as engine:
        cluster = run_step(die_once, str(tmp_path / "died"), audited=False, engine=engine)
        assert cluster.collect(range(3), "t") == ((2,), (0,), (1,))
    assert (engine.recoveries, cluster.cost.rounds, cluster.cost.message_words) == (1, 1, 3)


def test_workers_read_and_write_a_graph_in_parts_and_one_is_killed(client, tmp_path):
    source = graph_in_parts(tmp_path / "graph", sparse_ids("preferential-tree", 200))
    expected = solve_parts("matching", source, Options(arboricity=1), str(tmp_path / "here"))
    actions = {expected.cost.rounds // 2: lambda: kill_workers(client)}
    options, output = Options(arboricity=1, client=client), tmp_path / "there"
    run = solve_parts("matching", source, options, str(output), progress=at_rounds(actions))
    assert not actions
    assert run.record() == expected.record()
    assert sorted(os.listdir(output)) == ["part-00000.tsv", "part-00001.tsv"]
    assert written_rows(output) == written_rows(tmp_path / "here")


def test_the_command_joins_a_scheduler(client, tmp_path):
    def command(*arguments):
        result = CliRunner().invoke(main, ["mis", *arguments, "--json"])
        assert result.exit_code == 0, result.output
        return result

    on_dask = "--engine", "dask", "--scheduler", client.scheduler.address
    assert command("gen:star:200", *on_dask).stdout == command("gen:star:200").stdout
    source = graph_in_parts(tmp_path / "graph", [(1, 2), (2, 1), (3, 3)])
    result = command(f"{source}/*.txt", *on_dask, "--arboricity=1", f"--output={tmp_path}/out")
    assert json.loads(result.stdout)["solution_size"] == len(written_rows(tmp_path / "out")) == 2
    assert "dropped 1 self-loop" in result.stderr


def test_a_worker_without_arbormpc(client):
    def hide(dask_worker):
        dask_worker.hidden = mock.patch.dict(sys.modules, {"arbormpc.engines.dask_host": None})
        dask_worker.hidden.start()

    client.run(hide)
    try:
        with connect(client=client) as engine, pytest.raises(InputError, match="must be installed"):
            reduced(engine)
    finally:
        client.run(lambda dask_worker: dask_worker.hidden.stop())


def test_a_worker_with_another_python_is_refused(client):
    def pretend(dask_worker):
        dask_worker.other = mock.patch("sysconfig.get_python_version", lambda: "3.99")
        dask_worker.other.start()

    last = max(client.nthreads())
    client.run(pretend, workers=[last])
    try:
        with connect(client=client) as engine, pytest.raises(InputError) as caught:
            reduced(engine)
    finally:
        client.run(lambda dask_worker: dask_worker.other.stop(), workers=[last])
    assert f"{last} runs CPython 3.99 and the client CPython 3." in str(caught.value)


def test_lambdas_and_a_scripts_own_rows_pass_through_mail_and_checkpoints(client):
    class Edge(NamedTuple):
        near: int
        far: int

    def turned(engine):
        cluster = Cluster(128, audited=False, engine=engine)
        table = p.load(cluster, [Edge(v, v * 37 % 101) for v in range(101)], 2)
        table = p.transform(cluster, table, lambda rows: [Edge(e.far, e.near) for e in rows])
        table = cluster.run(p.deal(cluster, table))
        if engine:
            engine.checkpoint()
        return p.collect(cluster, p.transform(cluster, table, lambda rows: [e[::-1] for e in rows]))

    with connect(client=client) as engine:
        assert turned(engine) == turned(None)


def test_a_local_cluster_listens_on_loopback_only_and_ends_with_its_block():
    def listening():
        processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
        sockets = (found for process in processes for found in process.net_connections())
        return {found.laddr for found in sockets if found.status == psutil.CONN_LISTEN}

    before = listening()
    with connect(workers=1) as engine:
        assert reduced(engine) == reduced()
        opened = listening() - before
        assert {address.ip for address in opened} == {"127.0.0.1"}
    assert not opened & listening()


def test_mail_passes_between_workers_and_the_driver_hears_only_sums(threaded_client, monkeypatch):
    def spread(machine):
        machine.send((machine.id + 1) % 30, "t", [(machine.id, i) for i in range(5000)])

    sizes, unpacked = [], dask_link.unpacked
    monkeypatch.setattr(dask_link, "unpacked", lambda b: sizes.append(len(b)) or unpacked(b))
    with connect(client=threaded_client) as engine:
        cluster = Cluster(10_000, engine=engine)
        cluster.run(one_round(cluster.allocate(30), spread))
    assert cluster.cost.message_words == 300_000
    assert max(sizes) < 1000


def test_two_copies_of_one_checkpoint_are_kept_and_nothing_after_the_run(
    threaded_client, monkeypatch
):
    monkeypatch.setattr(dask_engine, "CHECKPOINT_SECONDS", 0.0)
    monkeypatch.setattr(dask_engine, "CHECKPOINT_SPACING", 2)
    workers = threaded_client.cluster.workers.values()
    with connect(client=threaded_client) as engine:
        assert reduced(engine) == reduced()
        saved = [key for worker in workers for host in hosts_of(worker) for key in host._saved]
    assert sorted(group for _, group in saved) == [0, 0, 1, 1, 2, 2]
    assert not [host for worker in workers for host in hosts_of(worker)]
    assert threaded_client.status == "running"


@pytest.mark.usefixtures("no_timed_checkpoints")
def test_the_others_take_over_from_workers_that_do_not_come_back(threaded_client):
    def remove():
        threaded_client.sync(leaving.pop().close)

    leaving = list(threaded_client.cluster.workers.values())
    with connect(client=threaded_client) as engine:
        actions = {5: engine.checkpoint, 8: remove, 12: remove}
        assert reduced(engine, at_rounds(actions)) == reduced()
    assert (engine.recoveries, engine.replayed) == (2, 3 + 3)


def test_hosts_free_their_memory_when_the_driver_is_silent(threaded_client, monkeypatch):
    def pause():
        with monkeypatch.context() as patched:
            patched.setattr(dask_host, "IDLE_SECONDS", 0.0)
            engine.read(range(0), "t")
        while any(map(hosts_of, threaded_client.cluster.workers.values())):
            time.sleep(0.01)

    with connect(client=threaded_client) as engine:
        assert reduced(engine, at_rounds({5: pause})) == reduced()
    assert engine.recoveries == 1


def test_violations_and_errors_of_steps_come_back_as_they_are(threaded_client):
    def fail(machine):
        if machine.id == 2:
            raise OSError("not a lost worker")

    with connect(client=threaded_client) as engine:
        with refused("memory.local", "machine 1: stored 17"):
            run_step(lambda m: m.put("t", [(0,)] * 17 * (m.id == 1)), engine=engine)
        with refused("memory.traffic", "machine 0: received 18"):
            run_step(lambda m: m.send(0, "t", [(0,)] * 6), engine=engine)
        with refused("model.words", "holds a str"):
            run_step(lambda m: m.put("t", [("text",)]), engine=engine)
        with refused("model.rounds", "no machine in use"):
            run_step(lambda m: m.send(7, "t", [(0,)]), engine=engine)
        with pytest.raises(OSError, match="not a lost worker"):
            run_step(fail, engine=engine)
    assert engine.recoveries == 0


def test_a_batch_that_always_loses_a_worker_ends_the_run(threaded_client, monkeypatch):
    async def lose(host, operations):
        raise dask_host.Lost("gone")

    monkeypatch.setattr(dask_engine, "POLL_SECONDS", 0.0)
    monkeypatch.setattr(dask_host.Host, "execute", lose)
    with connect(client=threaded_client) as engine, pytest.raises(InputError, match="6 times"):
        reduced(engine)


def test_a_cluster_without_workers(threaded_client, monkeypatch):
    monkeypatch.setattr(dask_link, "WORKER_SECONDS", 0.3)
    for worker in threaded_client.cluster.workers.values():
        threaded_client.sync(worker.close)
    with connect(client=threaded_client) as engine, pytest.raises(InputError, match="no worker"):
        reduced(engine)


def test_an_unreachable_scheduler(monkeypatch):
    monkeypatch.setattr(dask_link, "CONNECT_SECONDS", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        result = CliRunner().invoke(main, ["mis", "gen:path:5", "--scheduler", address])
    assert result.exit_code == 2
    assert result.stderr == (
        f"arbormpc: error: cannot reach a Dask scheduler at '{address}': "
        "no answer within 0.3 seconds\n"
    )


@pytest.mark.parametrize("address", ["nonsense://127.0.0.1", "tcp://127.0.0.1:port"])
def test_a_malformed_address(address):
    with pytest.raises(InputError, match="tcp://HOST:PORT"), connect(scheduler=address):
        pass


def test_a_client_that_cannot_serve(threaded_client):
    with pytest.raises(InputError, match="must be a distributed"), connect(client="a client"):
        pass
    threaded_client.close()
    with pytest.raises(InputError, match="is closed"), connect(client=threaded_client):
        pass
