"""The runs of `arbormpc reproduce`, and the commands that repeat them."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from attrs import field, frozen

from arbormpc.formats.coins import Coins
from arbormpc.numbering import NumberedGraph
from arbormpc.preparing.options import Options
from arbormpc.solving.run import Run
from arbormpc.solving.running import solve
from arbormpc.task import Problem
from arbormpc.tools.reproduce.parts import Row
from arbormpc_invariants.families import generate


@frozen
class Grid:
    """How much to measure. Each study has its own points for each `name`.

    A point is run with so many `seeds`, and a claim of chance with so many `draws`.
    """

    name: str
    seeds: int
    draws: int


GRIDS = {
    grid.name: grid
    for grid in (Grid("small", 1, 10), Grid("default", 3, 100), Grid("large", 5, 1000))
}


@frozen
class Trial:
    """A `local_memory` of None leaves S to the profile.

    The graph is generated, unless the trial brings its own `edges`. Then `family` only names them.
    """

    problem: Problem
    family: str
    vertices: int
    algorithm: str
    seed: int
    constants: Mapping[str, object]
    local_memory: int | None = None
    profile: str = "stress"
    coins: Coins = field(factory=Coins)
    edges: tuple[tuple[int, int], ...] = ()

    @property
    def graph(self) -> str:
        return f"{self.family}.txt" if self.edges else f"gen:{self.family}:{self.vertices}"

    def arguments(self) -> list[str]:
        """The words after `arbormpc` that repeat it, in a folder that holds its `inputs`."""
        command = "color" if self.problem == "coloring" else self.problem
        options = {"algorithm": self.algorithm, "profile": self.profile, "seed": self.seed}
        options |= {"local-memory": self.local_memory} if self.local_memory else {}
        options |= {"coins": self.coins.file} if self.coins.file else {}
        return [
            command,
            self.graph,
            *(word for name, to in options.items() for word in (f"--{name}", str(to))),
            *(word for name, to in self.constants.items() for word in ("--set", f"{name}={to}")),
        ]

    def inputs(self) -> dict[str, str]:
        """The text of each file that its arguments name."""
        files = {self.coins.file: self.coins.text()} if self.coins.file else {}
        if self.edges:
            files[self.graph] = "".join(f"{u} {v}\n" for u, v in self.edges)
        return files

    def run(self, check: str, *kinds: type | str) -> tuple[Run[Any], list[Any]]:
        """The run, and its journal entries and events of these kinds, in their order."""
        labels = tuple(map(str, range(self.vertices)))
        graph = NumberedGraph(labels, self.edges or tuple(generate(self.family, self.vertices)))
        options = Options(
            algorithm=self.algorithm,
            profile=self.profile,
            seed=self.seed,
            coins=self.coins,
            local_memory=self.local_memory,
            set=self.constants,
            check=check,
        )
        seen: list[Any] = []
        return solve(self.problem, graph, options, dict.fromkeys(kinds, seen.append)), seen

    def row(self, run: Run[Any], *stages: str) -> dict[str, Any]:
        """What the record says of every run. The `rounds` are those of the `stages`, or all."""
        counted = (stage for stage in run.cost.stages if stage.name in stages or not stages)
        return {
            "algorithm": self.algorithm,
            "seed": self.seed,
            "vertices": self.vertices,
            "local_memory": run.local_memory,
            "rounds": sum(stage.rounds for stage in counted),
            "fallback_rounds": run.cost.fallback_rounds,
        }


@frozen
class Series:
    """Some runs. `measure(trial, check)` makes one of them, and gives its row."""

    trials: Callable[[Grid], Iterable[Trial]]
    measure: Callable[[Trial, str], dict[str, Any]]

    def rows(self, grid: Grid, check: str, starting: Callable[[Trial], object]) -> list[Row]:
        rows: list[Row] = []
        for trial in self.trials(grid):
            starting(trial)
            rows.append(self.measure(trial, check) | {"arguments": trial.arguments()})
        return rows
