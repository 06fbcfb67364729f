"""What a run gives back, and its JSON record."""

import json
from collections.abc import Callable, Hashable, Mapping, Sequence, Sized
from math import isfinite
from typing import Any, Generic, TypeVar

from attrs import asdict, field, frozen

from arbormpc.formats import format_solution
from arbormpc.formats.messages import counted
from arbormpc.model import Cost, Rows
from arbormpc.numbering import namer
from arbormpc.report.account import Account
from arbormpc.report.summary import notebook_table, summary
from arbormpc.task import PROGRAM
from arbormpc_invariants.claims import Check, Failure

Solution = TypeVar("Solution")


@frozen(repr=False, kw_only=True)
class Run(Account, Generic[Solution]):
    """A finished run.

    Attributes:
        solution: A set of the caller's nodes, a set of pairs, or a dict from node to colour.
        cost: The rounds and words that the model counted.
        checks: How each invariant fared, by name.
        reached: How often each situation of interest occurred, by name.
        machines: The most machines that were in use at one time.
        notices: What was dropped from the graph, and other things that its owner should know.
        phases: The phases of the degree reduction, in order.
        trace: The run's steps, if it was made with `trace=True` or with `invariants`.
        waste: The laws for words and memory that were not kept, where that fails no run.
    """

    solution: Solution
    """Of a graph in parts it is None: it lies in files, and only its `size` is here."""
    cost: Cost
    labels: Sequence[Hashable] = field(default=(), eq=False)
    rows: Rows = field(default=(), eq=False)
    waste: tuple[Failure, ...] = ()

    @property
    def algorithm(self) -> str:
        return self.setting.algorithm

    @property
    def local_memory(self) -> int:
        """S, the words that one machine may hold."""
        return self.setting.local_memory

    @property
    def matching(self) -> set[tuple[Hashable, Hashable]]:
        """Of a vertex cover, the maximal matching that certifies its size."""
        if self.setting.problem != "matching":
            raise AttributeError(f"a run of {self.setting.problem} has no matching")
        return set(labelled("matching", self.rows, self.labels))

    def record(self) -> dict[str, Any]:
        """What `--json` prints. Labels are text, and the solution is in their order."""
        name, wanted = namer(self.labels), self.setting.wanted
        record = self.setting.record(name)
        record["model"]["machines"] = self.machines
        return record | {
            "problem": wanted,
            "cost": asdict(self.cost) | {"stages": [asdict(stage) for stage in self.cost.stages]},
            "checks": checks_record(self.checks, name),
            "reached": dict(self.reached),
            "phases": None if self.phases is None else [*map(asdict, self.phases)],
            "solution": None if self.solution is None else self._in_text(wanted),
            **({"optimum": self.optimum} if self.optimum else {}),
            **({"matching": self._in_text("matching")} if wanted == "cover" else {}),
            **({"solution_size": self.size} if self.solution is None else {}),
        }

    def _in_text(self, wanted: str) -> Any:
        named = labelled(wanted, self.rows, [*map(namer(self.labels), self.labels)])
        return [*map(list, named)] if wanted == "matching" else named

    @property
    def optimum(self) -> dict[str, list[int]] | None:
        """Of a maximal matching, the ranges of a largest `matching` and of a least `cover`.

        Its k edges share no vertex, so a cover needs k vertices. Their 2k ends are a cover, and no
        matching has more edges than a cover has vertices.
        """
        if self.setting.problem != "matching" or any(c.failure for c in self.checks.values()):
            return None
        size, most = self.size, self.setting.task.vertices // 2
        return {"matching": [size, min(2 * size, most)], "cover": [size, 2 * size]}

    def solution_text(self) -> str:
        """What `--output` writes."""
        return format_solution(self.setting.wanted, self._in_text(self.setting.wanted))

    def to_json(self) -> str:
        """The record as one line of JSON. Equal runs give equal text."""
        return json.dumps(self.record())

    def summary(self, verbose: bool = False) -> str:
        """What the command line prints, with `--verbose` or without."""
        text = summary(self, verbose)
        if self.setting.wanted == "cover":
            size = counted(len(self._in_text("cover")), "vertex")
            source = f"the ends of a maximal matching of {counted(self.size, 'edge')}"
            _, _, rest = text.partition("\n")
            text = f"Vertex cover: {size}, {source}\n{rest}"
        if not self.optimum:
            return text
        edges, ends = ("{:,} to {:,}".format(*each) for each in self.optimum.values())
        return (
            f"{text}\noptimum   a largest matching has {edges} edges, a least cover {ends} vertices"
        )

    def __str__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return notebook_table(self)

    def __repr__(self) -> str:
        size = len(self.solution) if isinstance(self.solution, Sized) else self.size
        return (
            f"<Run {self.setting.wanted} by {self.algorithm}: "
            f"{self.setting.task.vertices:,} vertices, "
            f"solution of {size:,}, {self.cost.rounds:,} rounds>"
        )


@frozen(repr=False, kw_only=True)
class Outcome(Run[dict[Hashable, Any]]):
    """What `run_program` and `play` return. It is a `Run`, so it can be printed and explored.

    Attributes:
        labels: The nodes by the numbers that stand for them in rows.
        cost: The rounds and words, with the layout's.
        waste: The laws for words and memory that the program did not keep. They fail no run.
    """

    @property
    def states(self) -> dict[Hashable, Any]:
        """The last row of each vertex that has one, by the caller's own node."""
        return self.solution

    def summary(self, verbose: bool = False) -> str:
        return "\n".join([super().summary(verbose), *(f"notice    {n}" for n in self.notices)])

    def __repr__(self) -> str:
        return (
            f"<Outcome of {self.algorithm}: {len(self.rows):,} rows, {self.cost.rounds:,} rounds>"
        )


def labelled(problem: str, rows: Rows, labels: Sequence[Hashable]) -> Any:
    """The rows in the caller's labels and in their own order: a list, or a dict by vertex."""
    if problem == PROGRAM:
        return {labels[row[0]]: row for row in rows}
    if problem == "cover":
        # Each matched vertex knows that it is matched, so this takes no round.
        return [labels[vertex] for vertex in sorted({end for row in rows for end in row})]
    if problem == "mis":
        return [labels[vertex] for (vertex,) in rows]
    if problem == "matching":
        return [(labels[u], labels[v]) for u, v in rows]
    return {labels[vertex]: color for vertex, color in rows}


def checks_record(
    checks: Mapping[str, Check], name: Callable[[Hashable], str] = str
) -> dict[str, dict[str, Any]]:
    return {
        invariant: {
            "status": check.status,
            "cases": check.cases,
            "reason": check.reason,
            "measured": _finite(check.measured),
            "bound": _finite(check.bound),
            "failure": check.failure and _failure_record(check.failure, name),
        }
        for invariant, check in checks.items()
    }


def _finite(number: float | None) -> float | None:
    """JSON has no infinity."""
    return None if isinstance(number, float) and not isfinite(number) else number


def _failure_record(failure: Failure, name: Callable[[Hashable], str]) -> dict[str, Any]:
    return asdict(failure, recurse=False) | {"witness": [*map(name, failure.witness)]}
