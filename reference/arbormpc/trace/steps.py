"""What all steps have in common, and the trace that holds them."""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar, overload

from attrs import field, fields, frozen

from arbormpc.trace.frozen_dict import FrozenDict
from arbormpc_invariants.claims import Failure, Subject

if TYPE_CHECKING:
    import networkx as nx

Vertex = Hashable
Vertices = frozenset[Vertex]
Item = Hashable
"""What a solution is made of: a vertex, or for a matching a pair of them."""
Edges = frozenset[tuple[Vertex, Vertex]]

S = TypeVar("S", bound="Step")


@frozen(kw_only=True)
class Step:
    """One step of a run. These three attributes are about its cost, and `==` ignores them.

    Attributes:
        round: The MPC rounds that the run had taken when the step ended.
        peak_words: The most words that one machine stored during the step.
        machines: The machine on which each vertex of the step lay; for a hub, the first.
            These are addresses, which are never used again, so they may pass `Run.machines`.
    """

    round: int = field(default=0, eq=False)
    peak_words: int = field(default=0, eq=False, repr=False)
    machines: Mapping[Vertex, int] = field(factory=FrozenDict, eq=False, repr=False)

    @property
    def name(self) -> str:
        """The name of the step's kind, such as "update" or "find-parents"."""
        return name_of(type(self))


def name_of(kind: type[Step]) -> str:
    return re.sub(r"(?<=.)(?=[A-Z])", "-", kind.__name__).lower()


@frozen(kw_only=True)
class NamedStep(Step):
    """What an algorithm has shown by `graph.step(name, **columns)`. Each column is an attribute.

    Attributes:
        name: The step's name.
        columns: The columns by name: sets and mappings of the caller's nodes, or public values.
        shapes: What each column holds, such as "vertex -> number".
        graph: The vertices that were left in the graph, if the step was shown through one.
    """

    name: str = field()
    columns: Mapping[str, Any]
    shapes: Mapping[str, str] = field(eq=False, repr=False)
    graph: frozenset[Item] | None = field(default=None, eq=False, repr=False)

    def __getattr__(self, column: str) -> Any:
        if column.startswith("__") or column in ("name", "columns"):
            raise AttributeError(column)
        if column not in self.columns:
            raise AttributeError(f"the step {self.name!r} has no column {column!r}")
        return self.columns[column]


def shown(step: Step) -> Mapping[str, Any]:
    """What a step shows, by name: the attributes in which two runs may differ."""
    if isinstance(step, NamedStep):
        return step.columns
    return {each.name: getattr(step, each.name) for each in fields(type(step)) if each.eq}


@frozen(kw_only=True)
class Start(Step):
    """The first step of every trace: the input, which is `Trace.graph`."""


@frozen(kw_only=True)
class End(Step):
    """The last step of a run that was not stopped.

    Attributes:
        solution: As `Run.solution`, but frozen.
    """

    solution: Any


@frozen
class Audit:
    """The cases that each invariant had in one step, and the failures that were found there."""

    cases: Mapping[str, int]
    failures: tuple[Failure, ...]


@frozen(slots=False, repr=False)
class Trace(Sequence[Step]):
    """The sequence of a run's steps. Concurrent phases each have a step of their own.

    `of(kind)` lists the steps of one kind, and `graph` is the input as a frozen NetworkX graph.
    """

    steps: tuple[Step, ...]
    audits: tuple[Audit, ...] = field(eq=False)
    subject: Subject = field(eq=False)
    stored: tuple[int, ...] = field(default=(), eq=False)
    """For each round from 0, the most words that one machine stored."""
    traffic: tuple[int, ...] = field(default=(), eq=False)
    """For each round from 0, the most words that one machine sent or received."""

    @overload
    def of(self, kind: type[S]) -> list[S]: ...
    @overload
    def of(self, kind: str) -> list[Any]: ...
    def of(self, kind: type[S] | str) -> list[Any]:
        """The steps of one kind, such as `Update`, or of one name, such as "join"."""
        if isinstance(kind, str):
            return [step for step in self.steps if step.name == kind]
        return [step for step in self.steps if isinstance(step, kind)]

    @cached_property
    def graph(self) -> "nx.Graph[Any]":
        """The input, as a frozen NetworkX graph."""
        import networkx as nx  # --help should not wait for it.

        labels = self.subject.labels
        graph: nx.Graph[Any] = nx.Graph()
        graph.add_nodes_from(labels)
        graph.add_edges_from((labels[u], labels[v]) for u, v in self.subject.edges)
        nx.freeze(graph)
        return graph

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Step]: ...
    def __getitem__(self, index: int | slice) -> Step | Sequence[Step]:
        return self.steps[index]

    def __iter__(self) -> Iterator[Step]:
        return iter(self.steps)

    def __len__(self) -> int:
        return len(self.steps)

    def __repr__(self) -> str:
        return f"<Trace of {len(self):,} steps>"
