"""The steps that Theorem 2 needs on a forest, and what those on tables may cost."""

from typing import ClassVar

from arbormpc_invariants.coloring.bounds import peeling_iterations, total_rounds
from arbormpc_invariants.coloring.checkers import components, partition, peeling, rooting
from arbormpc_invariants.coloring.checkers.frontiers import FRONTIERS, Doublings
from arbormpc_invariants.coloring.checkers.trials import Trials
from arbormpc_invariants.coloring.components_oracle import jumps_to_labels
from arbormpc_invariants.course import Course, Due, Steps
from arbormpc_invariants.model.clock import Clock


class ColoringCourse(Course):
    """Grants each step as it falls due. `Peeling` grants those that work on the graph."""

    guards: ClassVar = {
        "peel": peeling.SHRINKS,
        "split": partition.PARTITION,
        "_components-started": components.PROGRESS,
        "_components-stepped": components.PROGRESS,
        "_components-found": components.LABELS,
        "find-components": partition.RELABELLING,
        "color-small": partition.SMALL,
        "rooting-started": rooting.PARENTS,
        "double": FRONTIERS,
        "find-parents": rooting.PARENTS,
        "jump": rooting.ANCESTORS,
        "find-depths": rooting.DEPTHS,
        "schedule": peeling.SCHEDULE,
    }

    def formula(self) -> int:
        emptied = not self.findings.checker(peeling.Peeling).left
        return total_rounds(self.subject, self.findings.checker(Clock).machines, emptied)

    def steps(self) -> Steps:
        peeled, layers, grant = self.findings.checker(peeling.Peeling), 0, self.findings.grant
        while peeled.left and layers < peeling_iterations(self.subject):
            layers += 1
            yield Due("peel", iteration=layers)
        if peeled.left:
            yield Due("split")
            yield from self._search_for_components("components")
            grant("components", "relabelling", sorts=3, passes=6)
            yield Due("find-components")
            grant("small components", "gathering", 1)
            yield Due("color-small")
            yield from self._large_components()
            grant("unpeeling", "names", sorts=1)
        if layers:
            yield Due("schedule")

    def _search_for_components(self, stage: str) -> Steps:
        """Each move of a name leaves a pointer, and in the end all pointers jump to labels."""
        yield Due("_components-started")
        steps, grant = self.findings.checker(components.Components).due, self.findings.grant
        grant(stage, "distinct edges", sorts=1, passes=3)
        for step in steps:
            grant(stage, step.name, sorts=2, passes=6 if step.name == "random contraction" else 8)
        jumps = jumps_to_labels(move for step in steps for move in step.moves.items())
        grant(stage, "jumps", sorts=jumps, passes=3 * jumps)
        grant(stage, "labels", sorts=2)
        yield [Due("_components-stepped") for _ in steps]
        yield Due("_components-found")

    def _large_components(self) -> Steps:
        sides, grant = self.findings.checker(partition.Partition), self.findings.grant
        if sides.large:
            grant("rooting", "large edges", sorts=1)
            yield Due("rooting-started")
            yield from self._rooting()
            # A depth D takes ceil(log2(D + 1)) jumps.
            for jumps in range(max(sides.depth[vertex] for vertex in sides.large).bit_length()):
                grant("pointer jumping", "jumps", sorts=1, passes=3)
                yield Due("jump", jumps=jumps + 1)
            grant("pointer jumping", "depths", sorts=1, passes=5)
            yield Due("find-depths")

    def _rooting(self) -> Steps:
        grant = self.findings.grant
        if Trials.applies(self.subject):
            trials = self.findings.checker(Trials)
            while trials.orphans and not trials.given_up:
                grant("rooting", "trials", sorts=2, passes=11)
                yield from self._search_for_components("rooting")
                yield Due("find-parents")
            if not trials.given_up:
                return
        doublings = self.findings.checker(Doublings)
        while doublings.orphans:
            yield Due("double")
            grant(
                "rooting", "doublings", sorts=4 * len(doublings.due), passes=7 * len(doublings.due)
            )
            yield [Due("double") for _ in doublings.due[1:]]
            grant("rooting", "ends of phases", sorts=1, passes=6)
            yield Due("find-parents")
