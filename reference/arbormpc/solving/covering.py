"""The vertex cover that a maximal matching gives: both ends of each of its edges."""

from collections.abc import Hashable
from typing import Any

from attrs import asdict, evolve, frozen

from arbormpc.formats import format_solution
from arbormpc.formats.messages import counted
from arbormpc.numbering import namer
from arbormpc.solving.run import Run
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Findings
from arbormpc_invariants.solutions.sets import COVERS, Cover


@frozen(repr=False)
class CoverRun(Run[set[Hashable]]):
    """A run of the matching, whose `solution` is the cover. The `matching` certifies its size."""

    matching: set[tuple[Hashable, Hashable]]

    def record(self) -> dict[str, Any]:
        record = super().record()
        return record | {
            "problem": "cover",
            "matching": record["solution"],
            "solution": self._named(),
        }

    def solution_text(self) -> str:
        return format_solution("mis", self._named())

    def summary(self, verbose: bool = False) -> str:
        ends = f"the ends of a maximal matching of {counted(len(self.matching), 'edge')}"
        _, _, rest = super().summary(verbose).partition("\n")
        return f"Vertex cover: {counted(len(self.solution), 'vertex')}, {ends}\n{rest}"

    def _named(self) -> list[str]:
        name = namer(self.labels)
        return [name(self.labels[vertex]) for vertex in sorted(v for row in self.rows for v in row)]

    def __repr__(self) -> str:
        return f"<Run cover by {self.algorithm}: solution of {len(self.solution):,}>"


def as_cover(run: Run[Any], findings: Findings) -> CoverRun:
    """Each matched vertex knows that it is matched, so this takes no round."""
    ends = sorted({vertex for row in run.rows for vertex in row})
    if run.setting.options.check == "none":
        findings.skip(COVERS, "--check none")
    else:
        findings.checker(Cover).handlers()[RunEnded](RunEnded(tuple(zip(ends)), 0, 0, 0))
    covered = evolve(
        run,
        solution={run.labels[vertex] for vertex in ends},
        checks={COVERS.name: findings.verdict(COVERS)} | run.checks,
    )
    return CoverRun(**asdict(covered, recurse=False), matching=run.solution)
