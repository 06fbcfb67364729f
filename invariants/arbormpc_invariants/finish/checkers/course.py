"""The steps that a finisher needs on the graph that it is left with, and their worst case.

Every run of Theorem 1 has one finisher, so its formula also pays for the layout.
"""

from typing import ClassVar

from arbormpc_invariants.claims import Subject
from arbormpc_invariants.course import Course, Due, Maybe, Steps
from arbormpc_invariants.finish.bounds import finisher, ghaffari_uitto_rounds, luby_rounds
from arbormpc_invariants.finish.checkers import ghaffari_uitto, luby
from arbormpc_invariants.finish.checkers.progress import FinishProgress
from arbormpc_invariants.finish.checkers.shattering import COMPONENTS
from arbormpc_invariants.finish.checkers.sparse_graph import SPARSIFIED_GRAPH
from arbormpc_invariants.graph.exponentiation import DOUBLING
from arbormpc_invariants.model.clock import Clock
from arbormpc_invariants.model.round_bounds import primitive_rounds


class LubyCourse(Course):
    guards: ClassVar = {"switch": luby.EQUALS_ORACLE, "round": luby.EQUALS_ORACLE}

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        return finisher(subject) == "luby"

    def formula(self) -> int:
        h = self.findings.checker(Clock).height
        return primitive_rounds(h)["layout"] + luby_rounds(self.subject.n, h)

    def steps(self) -> Steps:
        yield Due("switch")
        for time in range(2 * len(self.findings.checker(luby.Luby).winners)):
            yield Due("round", time=time)
        yield Maybe("round")


class GhaffariUittoCourse(Course):
    """Allows each phase with or without balls. `fallback.justified` checks that choice."""

    guards: ClassVar = {
        "switch": ghaffari_uitto.EQUALS_ORACLE,
        "classify": ghaffari_uitto.DEGREE_CLASS,
        "sparsify": SPARSIFIED_GRAPH,
        "_balls-grown": DOUBLING,
        "play": ghaffari_uitto.EQUALS_ORACLE,
        "shatter": COMPONENTS,
        "gather": COMPONENTS,
    }

    @classmethod
    def applies(cls, subject: Subject) -> bool:
        return finisher(subject) == "ghaffari-uitto"

    def formula(self) -> int:
        subject, h = self.subject, self.findings.checker(Clock).height
        degree, of_edges = (
            self.findings.checker(FinishProgress).degree,
            subject.problem == "matching",
        )
        finish = ghaffari_uitto_rounds(subject.n, degree, h, subject.constants, of_edges)
        return primitive_rounds(h)["layout"] + finish

    def steps(self) -> Steps:
        # The balls before the switch are those of the degree reduction.
        yield [Maybe("_balls-grown"), Due("switch")]
        progress = self.findings.checker(FinishProgress)
        for _ in progress.classes:
            yield Due("classify")
            oracle = progress.oracle
            while oracle.halvings and oracle.phase < oracle.symbols.phases:
                yield Due("sparsify", "play")
                if self.shown[-1].name == "sparsify":
                    yield [Maybe("_balls-grown"), Due("play")]
                if self.shown[-1].compressed:
                    self.require("_balls-grown", "a phase was compressed")
            if oracle.halvings:
                yield Due("shatter")
            while oracle.halvings:
                yield [Maybe("_balls-grown"), Due("gather", "play")]
                if self.shown[-1].name == "gather":
                    self.require("_balls-grown", "the components were gathered")
                    break
