"""Trying cases with every checker on, and keeping count of what they exercised."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count
from time import monotonic
from typing import Any

from attrs import define, evolve, field, frozen

from arbormpc.solving.run import Run
from arbormpc.solving.running import Progress, solve
from arbormpc.solving.violation import InvariantViolation
from arbormpc.tools.search.cases import Case, Variant
from arbormpc.tools.search.shrinking import shrink_case
from arbormpc.trace.conjectures import Conjecture, FaultyConjecture

SHRINKING_SECONDS = 60
MOST_ROUNDS = 200_000
"""A run on one of the search's small graphs that takes more rounds is taken never to end."""


@define
class Occurrences:
    """In how many runs each thing came up, and how often in all. One that never did has 0."""

    runs: Counter[str] = field(factory=Counter)
    total: Counter[str] = field(factory=Counter)

    def add(self, name: str, times: int, runs: int = 1) -> None:
        self.runs[name] += runs if times else 0
        self.total[name] += times


@frozen
class Counterexample:
    case: Case
    error: Exception

    @property
    def kind(self) -> str:
        """The first invariant that failed, or the class of the crash."""
        if isinstance(self.error, InvariantViolation):
            return self.error.failures[0].invariant
        return type(self.error).__name__


@define
class Coverage:
    """What the runs that passed have exercised."""

    variants: Counter[Variant] = field(factory=Counter)
    invariants: Occurrences = field(factory=Occurrences)
    situations: Occurrences = field(factory=Occurrences)

    def add(self, run: Run[Any]) -> None:
        setting, options = run.setting, run.setting.options
        self.variants[Variant(setting.task.problem, options.algorithm, options.profile)] += 1
        for name, check in run.checks.items():
            self.invariants.add(name, check.cases)
        for name, times in run.reached.items():
            self.situations.add(name, times)

    def merge(self, other: "Coverage") -> None:
        self.variants.update(other.variants)
        for own, more in ((self.invariants, other.invariants), (self.situations, other.situations)):
            for name, times in more.total.items():
                own.add(name, times, more.runs[name])


class _TimeIsUp(Exception):
    pass


@define
class Search:
    """The runs of one search, up to its first failure. `stop` is asked after each of them."""

    seconds: float
    invariants: Sequence[Conjecture] = ()
    progress: Progress | None = None
    stop: Callable[[], bool] = bool
    coverage: Coverage = field(factory=Coverage)
    failure: Counterexample | None = None
    _started: float = field(init=False, factory=lambda: monotonic())

    def is_over(self) -> bool:
        return bool(self.failure) or monotonic() >= self._started + self.seconds or self.stop()

    def run(self, case: Case) -> Run[Any] | None:
        """The case's run, or None if it failed."""
        outcome = self._attempt(case, "searching")
        if isinstance(outcome, Counterexample):
            self.failure = outcome
            return None
        self.coverage.add(outcome)
        return outcome

    def shrink(self, fixed: frozenset[str]) -> None:
        """Replace the failure by the least case that fails alike. `fixed` constants stay.

        The drawn constants mostly make runs quick, so they stay too until the graph has shrunk.
        """
        if (first := self.failure) is None:
            return
        started, passed = monotonic(), set[str]()

        def fails_alike(case: Case) -> bool:
            if repr(case) in passed:
                return False
            if monotonic() >= deadline:
                raise _TimeIsUp
            outcome = self._attempt(case, "shrinking")
            if isinstance(outcome, Counterexample) and outcome.kind == first.kind:
                self.failure = outcome
                return True
            passed.add(repr(case))
            return False

        for share, kept in ((0.75, fixed.union(first.case.options.set)), (1, fixed)):
            deadline = started + share * SHRINKING_SECONDS
            with suppress(_TimeIsUp):
                shrink_case((self.failure or first).case, fails_alike, kept)

    def _attempt(self, case: Case, doing: str) -> Run[Any] | Counterexample:
        if self.progress:
            self.progress(doing)
        case = evolve(case, options=evolve(case.options, invariants=self.invariants))
        try:
            return solve(case.problem, case.graph, case.options, progress=round_limit())
        except FaultyConjecture:
            raise
        except Exception as error:
            return Counterexample(case, error)


def round_limit() -> Progress:
    rounds = count(1)

    def after_round(stage: str) -> None:
        if next(rounds) > MOST_ROUNDS:
            raise RuntimeError(f"the stage {stage} had not ended after {MOST_ROUNDS:,} rounds")

    return after_round
