"""Trying cases with every checker on, and keeping count of what they exercised."""

from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from time import monotonic
from typing import Any, NamedTuple

from attrs import define, evolve, field

from arbormpc.solving.run import Run
from arbormpc.solving.running import Progress, solve
from arbormpc.solving.violation import InvariantViolation
from arbormpc.tools.search.cases import Case, Scope, Variant
from arbormpc.tools.search.shrinking import shrink_case
from arbormpc.trace.conjectures import FaultyConjecture, conjectures

SHRINKING_SECONDS = 60
MOST_ROUNDS = 200_000
"""A run on one of the search's small graphs that takes more rounds is taken never to end."""

Tally = dict[str, Counter[str]]
"""By name, in how many `runs` a thing came up, and how often in all. One that never did has 0."""


class _TimeIsUp(Exception):
    pass


@define
class Counterexample:
    case: Case
    error: Exception

    @property
    def kind(self) -> str:
        """The first invariant that failed, or the class of the crash."""
        if isinstance(self.error, InvariantViolation):
            return self.error.failures[0].invariant
        return type(self.error).__name__

    def adopts(self, case: Case) -> bool:
        """Whether another case fails alike. If it does, it takes the place of this one."""
        other = attempt(case)
        if not (isinstance(other, Counterexample) and other.kind == self.kind):
            return False
        self.case, self.error = case, other.error
        return True

    def shrink(self, fixed: frozenset[str], progress: Progress) -> None:
        """Adopt the least case that fails alike. `fixed` constants stay.

        The drawn constants mostly make runs quick, so they stay too until the graph has shrunk.
        """
        started, passed = monotonic(), set[str]()

        def fails_alike(case: Case) -> bool:
            if repr(case) in passed:
                return False
            if monotonic() >= deadline:
                raise _TimeIsUp
            progress("shrinking")
            if not (adopted := self.adopts(case)):
                passed.add(repr(case))
            return adopted

        for share, kept in ((0.75, fixed.union(self.case.options.set)), (1, fixed)):
            deadline = started + share * SHRINKING_SECONDS
            with suppress(_TimeIsUp):
                shrink_case(self.case, fails_alike, kept)


class Maximum(NamedTuple):
    value: float
    what: str
    case: Case


@define
class Coverage:
    """What the runs that passed have exercised."""

    variants: Counter[Variant] = field(factory=Counter)
    invariants: Tally = field(factory=lambda: defaultdict(Counter))
    situations: Tally = field(factory=lambda: defaultdict(Counter))

    def add(self, run: Run[Any]) -> None:
        setting, options = run.setting, run.setting.options
        self.variants[Variant(setting.task.problem, options.algorithm, options.profile)] += 1
        for name, check in run.checks.items():
            self.invariants[name].update(runs=min(1, check.cases), cases=check.cases)
        for name, times in run.reached.items():
            self.situations[name].update(runs=min(1, times), times=times)

    def merge(self, other: "Coverage") -> None:
        self.variants.update(other.variants)
        for own, more in ((self.invariants, other.invariants), (self.situations, other.situations)):
            for name, counts in more.items():
                own[name].update(counts)


class Search:
    """The runs of one search, up to its first failure. `stop` is asked after each of them."""

    def __init__(
        self, scope: Scope, progress: Progress | None = None, stop: Callable[[], bool] = bool
    ) -> None:
        self.scope, self.invariants = scope, conjectures(scope.invariants)
        self.coverage = Coverage()
        self.failure: Counterexample | None = None
        self.maximum: Maximum | None = None
        self._progress, self._stop = progress, stop
        self._deadline = monotonic() + scope.seconds

    def is_over(self) -> bool:
        return bool(self.failure) or monotonic() >= self._deadline or self._stop()

    def run(self, case: Case) -> Run[Any] | None:
        """The case's run, or None if it failed."""
        if self._progress:
            self._progress("searching")
        outcome = attempt(evolve(case, options=evolve(case.options, invariants=self.invariants)))
        if isinstance(outcome, Counterexample):
            self.failure = outcome
            return None
        self.coverage.add(outcome)
        return outcome


def attempt(case: Case) -> Run[Any] | Counterexample:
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
