"""What a run gives back, and its JSON record."""

import json
from collections.abc import Callable, Hashable, Mapping, Sequence
from math import isfinite
from typing import Any, Generic, TypeVar

from attrs import asdict, field, frozen

from arbormpc.formats import format_solution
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
    """

    solution: Solution
    cost: Cost
    labels: Sequence[Hashable] = field(eq=False)
    rows: Rows = field(eq=False)

    @property
    def algorithm(self) -> str:
        return self.setting.algorithm

    @property
    def local_memory(self) -> int:
        """S, the words that one machine may hold."""
        return self.setting.local_memory

    def record(self) -> dict[str, Any]:
        """What `--json` prints. Labels are text, and the solution is in their order."""
        name = namer(self.labels)
        record = self.setting.record(name)
        record["model"]["machines"] = self.machines
        named = labelled(self.setting.problem, self.rows, [*map(name, self.labels)])
        return record | {
            "cost": asdict(self.cost) | {"stages": [asdict(stage) for stage in self.cost.stages]},
            "checks": checks_record(self.checks, name),
            "reached": dict(self.reached),
            "phases": None if self.phases is None else [*map(asdict, self.phases)],
            "solution": [*map(list, named)] if self.setting.problem == "matching" else named,
            **({"optimum": self.optimum} if self.optimum else {}),
        }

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
        problem, names = self.setting.problem, [*map(namer(self.labels), self.labels)]
        return format_solution(problem, labelled(problem, self.rows, names))

    def to_json(self) -> str:
        """The record as one line of JSON. Equal runs give equal text."""
        return json.dumps(self.record())

    def summary(self, verbose: bool = False) -> str:
        """What the command line prints, with `--verbose` or without."""
        text = summary(self, verbose)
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
        task = self.setting.task
        return (
            f"<Run {task.problem} by {self.algorithm}: {task.vertices:,} vertices, "
            f"solution of {self.size:,}, {self.cost.rounds:,} rounds>"
        )


def labelled(problem: str, rows: Rows, labels: Sequence[Hashable]) -> Any:
    """The rows in the caller's labels and in their own order: a list, or a dict by vertex."""
    if problem == PROGRAM:
        return {labels[row[0]]: row for row in rows}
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
