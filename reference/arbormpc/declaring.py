"""The one declaration of an algorithm, for ours and for anyone's."""

import sys
from collections.abc import Callable, Collection, Generator, Mapping, Sequence
from pkgutil import resolve_name
from typing import Any, get_args

from attrs import field, frozen

from arbormpc.constants import Constants
from arbormpc.graph import Graph, Values, drop
from arbormpc.graph.numbers import Numbers
from arbormpc.graph.site import Demand
from arbormpc.graph.unscoped import end_when_forgotten
from arbormpc.model import Cluster, Rounds, Row
from arbormpc.primitives import Table
from arbormpc.task import PROGRAM, Problem, Task

Program = Callable[[Graph, Task], Rounds[Values | None]]

_LEAST_WORDS = 8


def _groups(constants: Mapping[str, object] | Sequence[Constants]) -> tuple[Constants, ...]:
    return (Constants.of(constants),) if isinstance(constants, Mapping) else tuple(constants)


@frozen(kw_only=True, eq=False, repr=False)
class Algorithm:
    """What `algorithm` makes of a program. Calling it calls the program, as a part of another."""

    name: str
    problems: tuple[Problem, ...]
    program: Program
    constants: tuple[Constants, ...] = field(default=(), converter=_groups)
    oracle: Callable[[Any, Task], Any] | None = None
    invariants: tuple[Callable[..., Any], ...] = field(default=(), converter=tuple)
    rounds: Callable[[Task], float] | None = None
    memory: Callable[[Task], float] | None = None
    hints: Sequence[Any] | str = ()
    forests_only: bool = False
    words: int | Callable[[Task], Demand] = 32
    least_memory: int = 0
    tidy: bool = False
    ignores: Callable[[Mapping[str, Any]], Collection[str]] | None = None
    specification: str | None = None
    view: str | None = None

    def __attrs_post_init__(self) -> None:
        words = self.words
        if not callable(words) and not (isinstance(words, int) and words >= _LEAST_WORDS):
            raise TypeError(f"words must be a whole number from {_LEAST_WORDS} on, not {words!r}")
        for keyword in ("oracle", "rounds", "memory"):
            if (given := getattr(self, keyword)) is not None and not callable(given):
                raise TypeError(f"{keyword} must be a function, not {given!r}")

    def __call__(self, graph: Graph, task: Task) -> Rounds[Values | None]:
        return self.program(graph, task)

    def __repr__(self) -> str:
        return self.program.__name__

    def __reduce_ex__(self, protocol: Any) -> Any:
        """The declaration stands under its program's name, so the program cannot be pickled."""
        module, name = self.program.__module__, self.program.__name__
        if module[0] != "<" and getattr(sys.modules.get(module), name, None) is self:
            return resolve_name, (f"{module}:{name}",)
        return object.__reduce_ex__(self, protocol)

    def takes_only_forests(self, problem: Problem) -> bool:
        return self.forests_only or problem == "coloring"

    def demand(self, task: Task) -> Demand:
        return self.words(task) if callable(self.words) else Demand(self.words, scans=3)

    def memory_needed(self, task: Task) -> int:
        """The least S with which it is sure to work."""
        return max(self.least_memory, self.demand(task).least_memory())

    def reads(self, constants: Mapping[str, Any]) -> set[str]:
        """The names of the constants that have an effect on it, given the values of all."""
        declared = {name for group in self.constants for name in group.names}
        return declared.difference(self.ignores(constants) if self.ignores else ())

    def solve(
        self, cluster: Cluster, rows: Table, task: Task, given: Mapping[str, Table]
    ) -> Rounds[Table]:
        """The result has rows (vertex,), (vertex, greater partner) or (vertex, colour)."""
        graph = yield from Graph.lay_out(cluster, rows, self.demand(task), task.seed)
        for name, values in given.items():
            yield from graph.receive(name, values)
        if not self.tidy:
            graph.site.scopes.adopt = end_when_forgotten
        running = self.program(graph, task)
        answer = (yield from running) if isinstance(running, Generator) else running
        if isinstance(answer, Values):
            if task.problem != PROGRAM:
                # What `combine` gives would still read as numbers after an update in place.
                answer = answer.copy() if isinstance(answer.column, Numbers) else answer
                answer.update(_as_solution, task.problem)
            graph.output(answer)
            drop(answer)
        elif answer is not None or not self.tidy:
            raise TypeError(f"{self.name} must return Values, not {type(answer).__name__}")
        return graph.result(1 if task.problem == "mis" else 2)


def _as_solution(row: Row, problem: Problem) -> Row | None:
    if problem == "mis":
        return row[:1]
    if len(row) != 2:
        value = "partner" if problem == "matching" else "colour"
        raise ValueError(f"the algorithm must return rows (vertex, {value}), not {tuple(row)}")
    return None if problem == "matching" and row[0] > row[1] else row


def algorithm(
    *problems: str, name: str | None = None, **options: Any
) -> Callable[[Program], Algorithm]:
    """Declare a program `(graph, task)` as an algorithm, which `algorithm=` and `--algorithm` take.

    The program returns `Values`: the chosen vertices, or a row (vertex, partner) at both ends of
    each matched edge, or a row (vertex, colour) for each vertex. The checks of the solution, the
    model and the meter always apply. All else is optional.

    >>> @algorithm("mis")
    ... def everybody(graph, task):
    ...     return graph.vertices
    >>> import arbormpc
    >>> arbormpc.maximal_independent_set({"a": []}, algorithm=everybody).solution
    {'a'}

    Args:
        *problems: "mis", "matching" or "coloring". A colouring gets a forest, and four colours.
        name: The name in records. By default it is the program's.
        constants: Defaults by name, for `task.constants`. `--set` changes them.
        oracle: `oracle(graph, task)` solves a NetworkX graph on the vertices' numbers. The run
            must have the same solution.
        invariants: Functions over the steps of the trace, as for `--invariants`.
        rounds: `rounds(task)` bounds the rounds, apart from the layout's and fallbacks.
        memory: `memory(task)` bounds the words in all stores together.
        hints: `arbormpc_invariants.hints.Hint`s, which show `fuzz` where the hard cases lie.
        forests_only: Whether a graph with a cycle is refused.
        words: What a machine keeps free for each of its vertices and edges; 32 by default.
        least_memory: A smaller S is refused.
        tidy: Whether the program gives its memory back itself, by `scoped` and `drop`. Then waste
            fails its runs. Otherwise `Values` go when no name refers to them, and waste is only
            reported.
        ignores: From the values of the constants to the names of those that it does not read.
        specification: "module:NAME" of a `Specification`, whose checkers watch each step.
        view: "module:NAME" of a `View`, with its own sentences for the explorer and the report.
    """
    wanted: Any = tuple("coloring" if each == "color" else each for each in problems)
    if not wanted or not all(each in get_args(Problem) for each in wanted):
        raise TypeError('write @arbormpc.algorithm("mis"), or "matching" or "coloring"')

    def declare(program: Program) -> Algorithm:
        return Algorithm(name=name or program.__name__, problems=wanted, program=program, **options)

    return declare
