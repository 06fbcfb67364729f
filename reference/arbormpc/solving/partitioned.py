"""A run on a graph that this process never holds: the engine's processes read and write it.

One engine serves several clusters in turn. The census finds n, on which S depends. The next
cluster numbers the vertices, solves and writes. The last reads the solution back and checks it.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from tempfile import TemporaryDirectory
from typing import Any

from attrs import evolve, frozen

from arbormpc.engines import partitioned_graph as graph
from arbormpc.engines.partitioned_check import cases, find_failures
from arbormpc.engines.partitioned_cycle import cycle_in, walk
from arbormpc.errors import InputError
from arbormpc.formats.messages import counted, dropped
from arbormpc.formats.parts import Counts, Part, drafting, find_parts, write_part
from arbormpc.model import Cluster, Cost, Row
from arbormpc.model.engine import Engine, Operation
from arbormpc.model.group import Group
from arbormpc.model.in_process import InProcess
from arbormpc.preparing.options import Options
from arbormpc.preparing.setting import Setting, choose, settle
from arbormpc.primitives import Table, sums
from arbormpc.primitives.relation import Relation
from arbormpc.primitives.table import capacity
from arbormpc.solving.run import Run
from arbormpc.solving.running import Progress, cluster_for, engine_for, stopping
from arbormpc.solving.violation import InvariantViolation
from arbormpc.structure import GraphShape, cycle_refusal
from arbormpc.task import Problem
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.monitor import Monitor

_COLORS = 4
_AMPLE_MEMORY = 1 << 48


@frozen
class Files:
    """Parts and their counts: a few words for every 16 MiB of input."""

    parts: Sequence[Part]
    counts: Sequence[Counts]

    @classmethod
    def survey(cls, engine: Engine, parts: Sequence[Part]) -> "Files":
        engine.start(0, False)
        (usage,) = engine.execute([Operation(Group.survey, [part.count for part in parts])])
        return cls(parts, [Counts(*row) for _, row in usage.reports])

    @property
    def total(self) -> Counts:
        return Counts(*sums(self.counts))

    def load(self, cluster: Cluster) -> Relation:
        sized = zip(self.parts, self.counts, strict=True)
        readers = [(counts.rows, partial(part.read, counts.rows)) for part, counts in sized]
        name = cluster.name("input")
        machines = cluster.fetch(name, readers, capacity(cluster.local_memory, 2))
        return Relation.of(cluster, Table(name, machines, 2, self.total.rows), "u v")


def solve_parts(
    problem: Problem,
    source: str,
    options: Options,
    output: str | None = None,
    header: bool | None = None,
    progress: Progress | None = None,
    columns: str | None = None,
    notify: Callable[[str], object] = lambda notice: None,
) -> Run[None]:
    """Solve the graph in a folder or pattern of edge lists. `output` is the solution's folder.

    `notify` hears what the reader skips or assumes, before the run begins.
    """
    choose(problem, options)
    if options.arboricity is None:
        raise InputError("a graph in parts needs --arboricity: its degeneracy is not computed")
    if output is None and (options.scheduler or options.client):
        raise InputError("a graph in parts needs --output, a folder that all workers can write to")
    notices: list[str] = []
    parts = find_parts(source, header, columns, notices)
    for notice in notices:
        notify(notice)
    with ExitStack() as stack:
        place = TemporaryDirectory() if output is None else drafting(output, parts)
        folder = stack.enter_context(place)
        engine = stack.enter_context(engine_for(options)) or InProcess()
        return _solve(problem, Files.survey(engine, parts), options, engine, folder, progress)


def _solve(
    problem: Problem,
    files: Files,
    options: Options,
    engine: Engine,
    folder: str,
    progress: Progress | None,
) -> Run[None]:
    setting, census_cost, census_machines = _take_census(problem, files, options, engine, progress)
    shape, total = setting.shape, files.total
    aside = partial(Cluster, setting.local_memory, audited=False, engine=engine, progress=progress)
    if setting.method.takes_only_forests(problem):
        _require_forest(aside(), files, setting)
    # The checkers ask only for the number of edges, which here includes the repeats.
    edges: Any = range(total.edges + total.loops)
    monitor = Monitor(setting.subject(range(shape.vertices), edges), options.check, in_parts=True)
    with stopping(monitor, setting):
        cluster = cluster_for(setting, monitor, engine, progress)
        table, labels = cluster.run(graph.number(cluster, files.load(cluster)))
        table = cluster.run(setting.program(cluster, table))
        table = cluster.run(graph.label(cluster, problem, table, labels))
        written = cluster.export(table.machines, table.name, partial(_write, folder, problem))
        size, *by_color = sums(written)
        cost = _added(census_cost, cluster.cost)
        monitor.see(RunEnded((), cost))
        if options.check != "none":
            solution, checker = Files.survey(engine, find_parts(folder, False)), aside()
            with checker.stage("checking"):
                loaded = files.load(checker), solution.load(checker)
                failures = checker.run(find_failures(problem, *loaded))
            for invariant, number in cases(problem, shape.vertices, shape.edges, size).items():
                monitor.findings.count(invariant, number)
            for failure in failures:
                monitor.refuse(failure)
    run = Run(
        solution=None,
        cost=cost,
        checks=monitor.checks(),
        reached=dict(sorted(cluster.reached.items())),
        machines=max(census_machines, cluster.machines),
        notices=(*_dropped(files, shape), *setting.notices),
        setting=setting,
        size=size,
        colors=sum(map(bool, by_color)),
    )
    if failed := tuple(monitor.findings.failures.values()):
        raise InvariantViolation(failed, run)
    return run


def _take_census(
    problem: Problem, files: Files, options: Options, engine: Engine, progress: Progress | None
) -> tuple[Setting, Cost, int]:
    """The ids of one part are no more than n, so the census keeps within the run's S."""
    method, profile = choose(problem, options)
    ids = max(counts.ids for counts in files.counts)
    memory = options.local_memory or profile.model.local_memory(ids, options.delta)
    audited = options.check == "all"
    cluster = Cluster(
        max(memory, graph.LEAST_MEMORY), audited=audited, engine=engine, progress=progress
    )
    shape = cluster.run(graph.census(cluster, files.load(cluster)))
    if memory < graph.LEAST_MEMORY:
        task = settle(problem, shape, evolve(options, local_memory=_AMPLE_MEMORY)).task
        least = max(graph.LEAST_MEMORY, method.memory_needed(task))
        raise InputError(
            f"S = {memory} words is too small for {method.name} on a graph in parts; "
            f"the least that works is --local-memory {least}"
        )
    return settle(problem, shape, options), cluster.cost, cluster.machines


def _require_forest(cluster: Cluster, files: Files, setting: Setting) -> None:
    with cluster.stage("looking for a cycle"):
        if (cycle := cluster.run(cycle_in(files.load(cluster)))).size:
            shown = cluster.run(walk(cycle))
            raise cycle_refusal(setting.algorithm, cycle.size, list(map(str, shown)))


def _write(folder: str, problem: Problem, index: int, rows: Iterable[Row]) -> Row:
    """Write one part. Reports its rows, and how many of them have each colour."""
    tally: Counter[Any] = Counter()

    def tallied() -> Iterator[Row]:
        for row in rows:
            tally[row[1] if problem == "coloring" else None] += 1
            yield row

    write_part(folder, index, tallied())
    return tally.total(), *(tally[color] for color in range(_COLORS))


def _added(first: Cost, second: Cost) -> Cost:
    return Cost(
        first.rounds + second.rounds,
        max(first.peak_local_words, second.peak_local_words),
        max(first.peak_global_words, second.peak_global_words),
        first.message_words + second.message_words,
        first.stages + second.stages,
        first.fallback_rounds + second.fallback_rounds,
    )


def _dropped(files: Files, shape: GraphShape) -> Iterator[str]:
    total, named = files.total, any(part.layout.header for part in files.parts)
    if lone := (total.rows - total.edges - total.loops) * named:
        yield f"an end is missing in {counted(lone, 'row')}: that is a vertex, but no edge"
    yield from dropped(total.loops, total.edges - shape.edges)
