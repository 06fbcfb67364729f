"""A case is one run that the search may try. A scope says which cases the user wants tried."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pkgutil import resolve_name
from typing import Any, NamedTuple

from attrs import evolve, field, frozen

from arbormpc.algorithms import ALGORITHMS
from arbormpc.constants import PROFILE_NAMES
from arbormpc.declaring import Algorithm
from arbormpc.errors import InputError
from arbormpc.formats.coins import Coin, Coins
from arbormpc.numbering import NumberedGraph
from arbormpc.preparing.finding import find_algorithm, meant_by
from arbormpc.preparing.options import Options
from arbormpc.preparing.profiles import find_constant
from arbormpc.preparing.setting import choose, unused_constants
from arbormpc.task import Problem
from arbormpc_invariants.hints import Hint


@frozen
class Case:
    problem: Problem
    graph: NumberedGraph
    options: Options

    @property
    def coins(self) -> tuple[Coin, ...]:
        return self.options.coins.chosen

    def with_coins(self, coins: Sequence[Coin]) -> "Case":
        return evolve(self, options=evolve(self.options, coins=Coins(tuple(coins))))


class Variant(NamedTuple):
    problem: Problem
    algorithm: str
    profile: str

    @property
    def method(self) -> Algorithm:
        return find_algorithm(self.problem, self.algorithm)

    @property
    def forests_only(self) -> bool:
        return self.method.takes_only_forests(self.problem)

    @property
    def hints(self) -> Sequence[Hint]:
        hints: Any = self.method.hints
        return list(resolve_name(hints) if isinstance(hints, str) else hints)


@frozen(kw_only=True)
class Scope:
    """The options of `fuzz`. They are plain data, so that another process can be sent them.

    None leaves a choice open. The constants in `set` hold in every run, and `invariants` are the
    files of the user's own. A search that is to `maximize` a measure keeps to so many `vertices`.
    """

    problem: Problem | None = None
    algorithm: str | None = None
    profile: str | None = None
    set: Mapping[str, object] = field(factory=dict)
    invariants: tuple[str, ...] = ()
    seconds: float = 60
    seed: int = 0
    maximize: str | None = None
    vertices: int = 40

    @cached_property
    def fixed(self) -> frozenset[str]:
        """The constants that the search must leave as the user set them, in both spellings."""
        own = self.variants()[0].method.constants
        return frozenset(find_constant(spelled, own).name for spelled in self.set).union(self.set)

    def variants(self) -> list[Variant]:
        """An algorithm that reads none of the constants in `set` is left out, unless named."""
        problems = [self.problem] if self.problem else [*ALGORITHMS]
        pairs = [
            (problem, name)
            for problem in problems
            for name, method in meant_by(self.algorithm, problem)
            if self.algorithm is not None or self._concerns(method)
        ]
        if not pairs:
            if self.algorithm is not None:
                # This says why the algorithm fits no problem.
                find_algorithm(problems[0], self.algorithm)
            raise InputError(f"no algorithm for {self.problem} reads {' or '.join(self.set)}")
        profiles = PROFILE_NAMES if self.profile is None else [self.profile]
        variants = [Variant(*pair, profile) for profile in profiles for pair in pairs]
        for problem, algorithm, profile in variants:
            choose(problem, Options(algorithm=algorithm, profile=profile, set=self.set))
        return variants

    def _concerns(self, method: Algorithm) -> bool:
        unused = [*unused_constants([method], Options(set=self.set))]
        return not self.set or len(unused) < len(self.set)
