"""A run before it starts: its options, with every open choice made and every refusal past."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from pkgutil import resolve_name
from typing import Any

from attrs import evolve, field, frozen

from arbormpc.algorithms import BUILT_IN
from arbormpc.constants import PROFILE_NAMES
from arbormpc.declaring import Algorithm
from arbormpc.errors import InputError
from arbormpc.model import Cluster, Rounds
from arbormpc.preparing.finding import find_algorithm
from arbormpc.preparing.options import Options, one_of
from arbormpc.preparing.profiles import MODEL, Profile, profile_with
from arbormpc.preparing.seeding import never_tossed, seed_with
from arbormpc.primitives import Table, load
from arbormpc.structure import GraphShape
from arbormpc.task import PROGRAM, Problem, Task
from arbormpc.trace.conjectures import Conjecture, conjectures
from arbormpc.trace.view import PLAIN_VIEW, View
from arbormpc.version import SCHEMA
from arbormpc_invariants.claims import Subject
from arbormpc_invariants.specification import Specification


@frozen
class Setting:
    options: Options
    shape: GraphShape
    method: Algorithm = field(eq=False)
    task: Task
    profile: Profile
    local_memory: int

    @property
    def algorithm(self) -> str:
        return self.method.name

    @property
    def problem(self) -> Problem:
        return self.task.problem

    @property
    def wanted(self) -> str:
        """The problem, or "cover" if a matching is run for the sake of its vertex cover."""
        return "cover" if self.options.cover else self.problem

    @property
    def view(self) -> View:
        return resolve_name(self.method.view) if self.method.view else PLAIN_VIEW

    @property
    def invariants(self) -> tuple[Conjecture, ...]:
        """The user's own: those of the declaration, and those of the options."""
        return conjectures([*self.method.invariants, *self.options.invariants])

    def subject(self, labels: Sequence[Hashable], edges: Sequence[tuple[int, int]]) -> Subject:
        """This run, as the checkers know it."""
        task, method = self.task, self.method
        specification = evolve(
            resolve_name(method.specification) if method.specification else Specification(),
            oracle=method.oracle and partial(_ask, method.oracle, task),
            rounds=method.rounds and method.rounds(task),
            memory=method.memory and method.memory(task),
            tidy=method.tidy,
        )
        return Subject(
            problem=task.problem,
            algorithm=self.algorithm,
            labels=labels,
            edges=edges,
            seed=task.seed,
            delta=task.delta,
            local_memory=self.local_memory,
            arboricity=task.arboricity,
            constants=self.profile.constants(),
            specification=specification,
            profile=self.options.profile,
            changed=frozenset(self.profile.changed),
        )

    def program(self, cluster: Cluster, graph: Table) -> Rounds[Table]:
        """The initial values are loaded now, as the graph was: in no useful order."""
        given = self.options.given
        tables = {name: load(cluster, rows, given.width(name)) for name, rows in given.rows.items()}
        return self.method.solve(cluster, graph, self.task, tables)

    @property
    def notices(self) -> tuple[str, ...]:
        attributes = () if self.method in BUILT_IN else self.options.given.notices()
        return (*self.graph_notices, *attributes, *unused_constants([self.method], self.options))

    @property
    def graph_notices(self) -> tuple[str, ...]:
        # A graph of arboricity a has degeneracy at most 2a - 1, and at most a(n - 1) edges.
        least = max(
            ((self.shape.degeneracy or 0) + 2) // 2,
            -(-self.shape.edges // max(1, self.shape.vertices - 1)),
        )
        if self.task.arboricity >= least:
            return ()
        return (
            f"--arboricity {self.task.arboricity} is too low: this graph's is at least {least}, "
            "so bounds that rest on it may fail",
        )

    def idle_coins(self, labels: Sequence[Hashable]) -> Iterator[str]:
        """After a run, a notice for each chosen coin that it never tossed."""
        # On Dask the coins are tossed in other processes, out of sight.
        if not self.options.on_dask:
            yield from never_tossed(self.task.seed, self.options.coins, labels)

    def record(self, name: Callable[[Hashable], str] = str) -> dict[str, Any]:
        """The first keys of the JSON record. The engine is not among them: it changes nothing."""
        return {
            "schema": SCHEMA,
            "problem": self.problem,
            "algorithm": self.algorithm,
            "profile": self.options.profile,
            "seed": self.options.seed,
            "coins": [coin.record(name) for coin in self.options.coins.chosen],
            "check": self.options.check,
            "graph": {
                "vertices": self.shape.vertices,
                "edges": self.shape.edges,
                "max_degree": self.shape.max_degree,
                "arboricity": self.task.arboricity,
                "arboricity_source": "degeneracy" if self.options.arboricity is None else "given",
            },
            "constants": self.profile.constants(),
            "model": {"delta": self.task.delta, "local_memory": self.local_memory},
        }


def _ask(oracle: Callable[[Any, Task], Any], task: Task, graph: Any) -> Any:
    return oracle(graph, task)


def unused_constants(algorithms: Sequence[Algorithm], options: Options) -> Iterator[str]:
    """A notice for each constant of `--set` that none of these algorithms reads."""
    own = tuple(group for each in algorithms for group in each.constants)
    profile = profile_with(options.profile, options.set, own)
    values, subject = profile.constants(), " or ".join(each.name for each in algorithms)
    for name, spelled in profile.changed.items():
        if name in MODEL.names:
            if options.local_memory:
                yield f"--set {spelled} has no effect beside --local-memory"
        elif not any(name in each.reads(values) for each in algorithms):
            users = ", ".join(each.name for each in BUILT_IN if name in each.reads(values))
            hint = f": it is for {users}" if users else ""
            yield f"--set {spelled} has no effect on {subject}{hint}"


def choose(problem: Problem, options: Options) -> tuple[Algorithm, Profile]:
    """The algorithm and the constants. They need no graph, so a typo is refused early."""
    method = find_algorithm(problem, options.algorithm)
    if options.given.shapes and method in BUILT_IN:
        raise InputError(
            f"{method.name} reads no initial values; `given` is for your own algorithm"
        )
    name = one_of("profile", options.profile, PROFILE_NAMES)
    return method, profile_with(name, options.set, method.constants)


def settle(
    problem: Problem, shape: GraphShape, options: Options, labels: Sequence[Hashable] | None = None
) -> Setting:
    method, profile = choose(problem, options)
    if options.arboricity is None and shape.degeneracy is None:
        raise InputError("--arboricity is needed, since the graph's degeneracy is not known")
    arboricity = options.arboricity or shape.degeneracy or 1
    task = Task(
        problem,
        shape.vertices,
        shape.edges,
        arboricity,
        seed_with(options.seed, options.coins, labels),
        options.delta,
        tuple(profile.records[group.name] for group in method.constants),
    )
    memory = options.local_memory or profile.model.local_memory(shape.vertices, options.delta)
    least = method.memory_needed(task)
    if problem == PROGRAM and not options.local_memory:
        memory = max(memory, least)
    if memory < least:
        what = f"--local-memory {memory}" if options.local_memory else f"S = {memory} words"
        raise InputError(
            f"{what} is too small for {method.name} on this graph; "
            f"the least that works is --local-memory {least}"
        )
    return Setting(options, shape, method, task, profile, memory)
