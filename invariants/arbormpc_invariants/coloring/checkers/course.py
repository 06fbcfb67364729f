"""The steps that Theorem 2 needs on a forest."""

from typing import ClassVar

from arbormpc_invariants.coloring.bounds import peeling_iterations
from arbormpc_invariants.coloring.checkers import components, partition, peeling, rooting
from arbormpc_invariants.coloring.checkers.frontiers import FRONTIERS, Doublings
from arbormpc_invariants.coloring.checkers.trials import Trials
from arbormpc_invariants.course import Course, Due, Steps
from arbormpc_invariants.events.components import (
    ComponentsFound,
    ComponentsStarted,
    ComponentsStepped,
)


class ColoringCourse(Course):
    guards: ClassVar = {
        "peel": peeling.SHRINKS,
        "split": partition.PARTITION,
        ComponentsStarted: components.PROGRESS,
        ComponentsStepped: components.PROGRESS,
        ComponentsFound: components.LABELS,
        "find-components": partition.RELABELLING,
        "color-small": partition.SMALL,
        "rooting-started": rooting.PARENTS,
        "double": FRONTIERS,
        "find-parents": rooting.PARENTS,
        "jump": rooting.ANCESTORS,
        "find-depths": rooting.DEPTHS,
        "schedule": peeling.SCHEDULE,
    }

    def steps(self) -> Steps:
        peeled, layers = self.findings.checker(peeling.Peeling), 0
        while peeled.left and layers < peeling_iterations(self.subject):
            layers += 1
            yield Due("peel", iteration=layers)
        if peeled.left:
            yield Due("split")
            yield from self._search_for_components()
            yield Due("find-components")
            yield Due("color-small")
            yield from self._large_components()
        if layers:
            yield Due("schedule")

    def _search_for_components(self) -> Steps:
        yield Due(ComponentsStarted)
        yield [Due(ComponentsStepped) for _ in self.findings.checker(components.Components).due]
        yield Due(ComponentsFound)

    def _large_components(self) -> Steps:
        sides = self.findings.checker(partition.Partition)
        if sides.large:
            yield Due("rooting-started")
            yield from self._rooting()
            # A depth D takes ceil(log2(D + 1)) jumps.
            for jumps in range(max(sides.depth[vertex] for vertex in sides.large).bit_length()):
                yield Due("jump", jumps=jumps + 1)
            yield Due("find-depths")

    def _rooting(self) -> Steps:
        if Trials.applies(self.subject):
            trials = self.findings.checker(Trials)
            while trials.orphans and not trials.given_up:
                yield from self._search_for_components()
                yield Due("find-parents")
            if not trials.given_up:
                return
        doublings = self.findings.checker(Doublings)
        while doublings.orphans:
            yield Due("double")
            yield [Due("double") for _ in doublings.due[1:]]
            yield Due("find-parents")
