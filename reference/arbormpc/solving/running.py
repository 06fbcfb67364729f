"""One checked run: graph, task, monitor, cluster, program, solution."""

import gc
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib import import_module
from typing import Any

from attrs import evolve

from arbormpc.errors import InputError
from arbormpc.formats.messages import dropped, located
from arbormpc.formats.scripts import blame
from arbormpc.local.rehearsal import rehearse
from arbormpc.model import Cluster, ModelViolation, Rows
from arbormpc.model.engine import Engine
from arbormpc.numbering import NumberedGraph
from arbormpc.preparing.finding import file_of
from arbormpc.preparing.options import Options
from arbormpc.preparing.setting import Setting, choose, settle
from arbormpc.primitives import collect
from arbormpc.primitives.layout import load_graph
from arbormpc.report.account import Account
from arbormpc.solving.run import Outcome, Run, labelled
from arbormpc.solving.violation import InvariantViolation
from arbormpc.structure import require_forest, shape_of
from arbormpc.task import PROGRAM, Problem
from arbormpc.trace.conjectures import FaultyConjecture
from arbormpc.trace.recording import Recording
from arbormpc.trace.view import View
from arbormpc_invariants.claims import Check, Failure
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Findings
from arbormpc_invariants.monitor import Monitor
from arbormpc_invariants.solutions.sets import COVERS, Cover

Listeners = Mapping[type | str, Callable[[Any], None]]
Progress = Callable[[str], object]


class FaultyAlgorithm(InputError):
    """A user's algorithm has crashed."""


def solve(
    problem: Problem,
    graph: NumberedGraph,
    options: Options,
    listeners: Listeners | None = None,
    progress: Progress | None = None,
) -> Run[Any]:
    """Each listener hears the events of its kind; `progress` gets the stage after each round."""
    with collector_paused(), _blaming(file_of(options.algorithm)):
        setting = prepare(problem, graph, options)
        monitor = monitor_for(setting, graph)
        for kind, listener in (listeners or {}).items():
            monitor.listen(kind, listener)
        return carry_out(setting, graph, monitor, progress)


def carry_out(
    setting: Setting, graph: NumberedGraph, monitor: Monitor, progress: Progress | None = None
) -> Run[Any]:
    options = setting.options
    with collector_paused(), _blaming(file_of(options.algorithm)):
        phases = phase_log(monitor, setting.view)
        own = setting.invariants
        recording = Recording(monitor, own, setting.view) if options.trace or own else None
        with engine_for(options) as engine, stopping(monitor, setting, recording):
            cluster = cluster_for(setting, monitor, engine, progress)
            table = load_graph(cluster, len(graph.labels), graph.edges)
            answer = cluster.run(setting.program(cluster, table))
            run = conclude(setting, graph, monitor, cluster, collect(cluster, answer))
    run = evolve(run, phases=phases(), trace=recording.trace() if recording else None)
    if failures := tuple(monitor.findings.failures.values()):
        raise InvariantViolation(failures, run)
    return run


def prepare(problem: Problem, graph: NumberedGraph, options: Options) -> Setting:
    method, _ = choose(problem, options)
    shape = shape_of(graph)
    # The forests are the graphs of degeneracy at most 1.
    if method.takes_only_forests(problem) and shape.degeneracy not in (0, 1):
        require_forest(graph, method.name)
    return settle(problem, shape, options, graph.labels)


def monitor_for(setting: Setting, graph: NumberedGraph) -> Monitor:
    monitor = Monitor(setting.subject(graph.labels, graph.edges), setting.options.check)
    if setting.options.check == "all":
        monitor.listen("_rule-started", rehearse)
    return monitor


def phase_log(monitor: Monitor, view: View) -> Callable[[], tuple[Any, ...]]:
    """Listen, at any level of checking. The result gives the phases that have ended, in order."""
    ended: list[Any] = []
    for name in view.phases:
        monitor.listen(name, lambda entry: ended.append(view.phases[entry.name](**entry.columns)))
    return lambda: tuple(sorted(ended, key=lambda phase: phase.phase))


def engine_for(options: Options) -> AbstractContextManager[Engine | None]:
    if not options.on_dask:
        return nullcontext()
    try:
        import_module("distributed")
    except ImportError:
        raise InputError(
            "--engine dask needs the extra `dask`, which is not installed; "
            "in a checkout of arbormpc, run: pip install '.[dask]'"
        ) from None
    from arbormpc.engines.dask_engine import connect

    return connect(scheduler=options.scheduler, workers=options.workers, client=options.client)


def cluster_for(
    setting: Setting, monitor: Monitor, engine: Engine | None, progress: Progress | None
) -> Cluster:
    audited = setting.options.check == "all"
    return Cluster(
        setting.local_memory, audited=audited, observer=monitor, engine=engine, progress=progress
    )


def conclude(
    setting: Setting, graph: NumberedGraph, monitor: Monitor, cluster: Cluster, rows: Rows
) -> Run[Any]:
    """Show the checkers the solution, and put the run together."""
    cost, rows = cluster.cost, tuple(sorted(rows))
    monitor.see(RunEnded(rows, cost))
    lost = dropped(graph.dropped_loops, graph.dropped_repeats)
    named = labelled(setting.wanted, rows, graph.labels)
    of_cover = _check_cover(setting, monitor.findings, rows) if setting.options.cover else {}
    kind: type[Run[Any]] = Outcome if setting.problem == PROGRAM else Run
    return kind(
        solution=named if isinstance(named, dict) else set(named),
        size=len(rows),
        colors=len(set(named.values())) if setting.task.problem == "coloring" else 0,
        cost=cost,
        checks=of_cover | monitor.checks(),
        reached=dict(sorted(cluster.reached.items())),
        machines=cluster.machines,
        notices=(*lost, *setting.notices, *setting.idle_coins(graph.labels)),
        setting=setting,
        labels=graph.labels,
        rows=rows,
        waste=tuple(monitor.findings.breaches.values()),
    )


def _check_cover(setting: Setting, findings: Findings, matching: Rows) -> dict[str, Check]:
    if setting.options.check == "none":
        findings.skip(COVERS, "--check none")
    else:
        ends = tuple((end,) for edge in matching for end in edge)
        findings.checker(Cover).handlers()[RunEnded](RunEnded(ends))
    return {COVERS.name: findings.verdict(COVERS)}


@contextmanager
def _blaming(file: str | None) -> Iterator[None]:
    """A crash of an algorithm from a file is bad input, and gets one line."""
    try:
        yield
    except (InputError, InvariantViolation, MemoryError):
        raise
    except Exception as error:
        if file is None:
            raise
        raise FaultyAlgorithm(located(file, blame(error, file))) from error


@contextmanager
def stopping(
    monitor: Monitor, setting: Setting, recording: Recording | None = None
) -> Iterator[None]:
    """Turn the model's refusal, or a crash that follows a failed check, into that failure."""
    try:
        yield
    except Exception as error:
        if isinstance(error, ModelViolation):
            monitor.refuse(
                Failure(error.invariant, error.detail, step=error.step, machine=error.machine)
            )
        if not monitor.findings.failures or isinstance(error, FaultyConjecture):
            raise
        trace = recording.stopped() if recording else None
        checks = {
            name: evolve(check, status="skipped", reason="the run was stopped")
            if check.status == "vacuous"
            else check
            for name, check in monitor.checks().items()
        }
        account = Account(setting=setting, checks=checks, notices=setting.notices, trace=trace)
        raise InvariantViolation(tuple(monitor.findings.failures.values()), account) from error


@contextmanager
def collector_paused() -> Iterator[None]:
    """A run makes millions of tuples and no cycles, which the collector would scan in vain."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
