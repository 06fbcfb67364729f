"""A case is one run that the search may try. A scope says which cases the user wants tried."""

from collections.abc import Mapping, Sequence
from pkgutil import resolve_name
from typing import Any, NamedTuple

from attrs import evolve, field, frozen

from arbormpc.algorithms import ALGORITHMS
from arbormpc.constants import PROFILE_NAMES
from arbormpc.declaring import Algorithm
from arbormpc.errors import InputError
from arbormpc.formats.coins import Coin, Coins
from arbormpc.numbering import NumberedGraph
from arbormpc.preparing.finding import declared_in, file_of, find_algorithm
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
    """None leaves a choice open. The constants in `set` hold in every run.

    `invariants` are the files of the user's own. A scope is plain data, so a job can be sent one.
    """

    problem: Problem | None = None
    algorithm: str | None = None
    profile: str | None = None
    set: Mapping[str, object] = field(factory=dict)
    invariants: tuple[str, ...] = ()

    @property
    def fixed(self) -> frozenset[str]:
        """The constants that the search must leave as the user set them, in both spellings."""
        own = self.variants()[0].method.constants
        return frozenset(find_constant(spelled, own).name for spelled in self.set).union(self.set)

    def variants(self) -> list[Variant]:
        """An algorithm that reads none of the constants in `set` is left out, unless named."""
        pairs = self._named(self.algorithm) if self.algorithm is not None else self._built_in()
        profiles = PROFILE_NAMES if self.profile is None else [self.profile]
        variants = [Variant(*pair, profile) for profile in profiles for pair in pairs]
        for problem, algorithm, profile in variants:
            choose(problem, Options(algorithm=algorithm, profile=profile, set=self.set))
        return variants

    def _problems(self) -> list[Problem]:
        return [self.problem] if self.problem else [*ALGORITHMS]

    def _named(self, wanted: str) -> list[tuple[Problem, str]]:
        """If it fits no problem, the first is kept, so that `choose` says what is wrong."""
        if file := file_of(wanted):
            found = declared_in(wanted)
            spelled = {each: f"{file}:{each.name}" if found[1:] else wanted for each in found}
        else:
            known = (each for named in ALGORITHMS.values() for each in named.values())
            spelled = {each: wanted for each in known if each.name == wanted}
        problems = self._problems()
        pairs = [
            (p, name) for p in problems for each, name in spelled.items() if p in each.problems
        ]
        return pairs or [(problems[0], wanted)]

    def _built_in(self) -> list[tuple[Problem, str]]:
        options = Options(set=self.set)
        pairs = [
            (problem, name)
            for problem in self._problems()
            for name, method in ALGORITHMS[problem].items()
            if not self.set or len([*unused_constants([method], options)]) < len(self.set)
        ]
        if not pairs:
            raise InputError(f"no algorithm for {self.problem} reads {' or '.join(self.set)}")
        return pairs
