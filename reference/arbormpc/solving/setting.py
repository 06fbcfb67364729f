"""A run before it starts: its options, with every open choice made and every refusal past."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any

from attrs import frozen

from arbormpc.algorithms.reduction.constants import WITH_PHASES
from arbormpc.errors import InputError
from arbormpc.model import Cluster, Rounds
from arbormpc.primitives import Table
from arbormpc.report.account import Setup
from arbormpc.solving.algorithms import ALGORITHMS
from arbormpc.solving.options import Options, one_of
from arbormpc.solving.profiles import CONSTANTS, PROFILES, Profile, find_constant, profile_with
from arbormpc.solving.seeding import never_tossed, seed_with
from arbormpc.structure import Shape
from arbormpc.task import Algorithm, Problem, Task

SCHEMA = 1


@frozen
class Setting:
    options: Options
    shape: Shape
    algorithm: str
    task: Task
    profile: Profile
    local_memory: int

    @property
    def method(self) -> Algorithm:
        return ALGORITHMS[self.task.problem][self.algorithm]

    def program(self, cluster: Cluster, graph: Table) -> Rounds[Table]:
        return self.method.solve(cluster, graph, self.task)

    @property
    def arboricity_source(self) -> str:
        return "degeneracy" if self.options.arboricity is None else "given"

    @property
    def notices(self) -> tuple[str, ...]:
        return (*self.graph_notices, *unused_constants([self.algorithm], self.options))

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

    def setup(self) -> Setup:
        """What summaries and reports say of it."""
        constants, arboricity = self.profile.constants(), self.task.arboricity
        first_degree = self.profile.reduction.first_degree(self.shape.vertices, arboricity)
        return Setup(
            problem=self.task.problem,
            algorithm=self.algorithm,
            profile=self.options.profile,
            constants=constants,
            changed={c.name: constants[c.name] for c in map(find_constant, self.options.set)},
            seed=self.options.seed,
            coins=tuple(map(str, self.options.coins.chosen)),
            delta=self.options.delta,
            local_memory=self.local_memory,
            shape=self.shape,
            arboricity=arboricity,
            arboricity_given=self.options.arboricity is not None,
            first_degree=first_degree if self.algorithm in WITH_PHASES else None,
            own={each.name: each.invariant for each in self.options.invariants},
        )

    def record(self, name: Callable[[Hashable], str] = str) -> dict[str, Any]:
        """The first keys of the JSON record. The engine is not among them: it changes nothing."""
        return {
            "schema": SCHEMA,
            "problem": self.task.problem,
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
                "arboricity_source": self.arboricity_source,
            },
            "constants": self.profile.constants(),
            "model": {"delta": self.task.delta, "local_memory": self.local_memory},
        }


def unused_constants(algorithms: Sequence[str], options: Options) -> Iterator[str]:
    """A notice for each constant of `--set` that none of these algorithms reads."""
    running, subject = set(algorithms), " or ".join(algorithms)
    if running.intersection(CONSTANTS["finisher"].about.used_by or ()):
        running.add(profile_with(options.profile, options.set).finish.finisher)
    for spelled in options.set:
        constant = find_constant(spelled)
        users = constant.about.used_by
        if users is not None and running.isdisjoint(users):
            yield f"--set {spelled} has no effect on {subject}: it is for {', '.join(users)}"
        elif constant.part == "model" and options.local_memory:
            yield f"--set {spelled} has no effect beside --local-memory"


def choose(problem: Problem, options: Options) -> tuple[str, Profile]:
    """The algorithm's name and the constants. They need no graph, so a typo is refused early."""
    names = tuple(ALGORITHMS[problem])
    wanted = next(iter(names), None) if options.algorithm is None else options.algorithm
    profile = profile_with(one_of("profile", options.profile, tuple(PROFILES)), options.set)
    return one_of("algorithm", wanted, names), profile


def settle(
    problem: Problem, shape: Shape, options: Options, labels: Sequence[Hashable] | None = None
) -> Setting:
    name, profile = choose(problem, options)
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
        profile.parts(),
    )
    memory = options.local_memory or profile.model.local_memory(shape.vertices, options.delta)
    setting = Setting(options, shape, name, task, profile, memory)
    least = setting.method.least_memory(task)
    if memory < least:
        what = f"--local-memory {memory}" if options.local_memory else f"S = {memory} words"
        raise InputError(
            f"{what} is too small for {name} on this graph; "
            f"the least that works is --local-memory {least}"
        )
    return setting
