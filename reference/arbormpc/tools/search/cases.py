"""A case is one run that the search may try. A scope says which cases the user wants tried."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from attrs import evolve, field, frozen

from arbormpc.errors import InputError
from arbormpc.formats.coins import Coin, Coins
from arbormpc.numbering import NumberedGraph
from arbormpc.solving.algorithms import ALGORITHMS
from arbormpc.solving.options import Options, one_of
from arbormpc.solving.profiles import PROFILES, find_constant, profile_with
from arbormpc.solving.setting import unused_constants
from arbormpc.task import Problem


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
    def forests_only(self) -> bool:
        return ALGORITHMS[self.problem][self.algorithm].forests_only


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
        """The names of the constants that the search must leave as the user set them."""
        return frozenset(find_constant(spelled).name for spelled in self.set)

    def variants(self) -> list[Variant]:
        """An algorithm that reads none of the constants in `set` is left out, unless named."""
        problems = [self.problem] if self.problem else [*ALGORITHMS]
        pairs = [(problem, name) for problem in problems for name in ALGORITHMS[problem]]
        profiles = [*PROFILES] if self.profile is None else [self.profile]
        for profile in profiles:
            profile_with(one_of("profile", profile, tuple(PROFILES)), self.set)
        if self.algorithm is not None:
            one_of("algorithm", self.algorithm, tuple(dict.fromkeys(name for _, name in pairs)))
            pairs = [(problem, name) for problem, name in pairs if name == self.algorithm]
        elif self.set:
            pairs = [(problem, name) for problem, name in pairs if self._reads_a_constant(name)]
        if not pairs:
            raise InputError(f"no algorithm for {self.problem} reads {' or '.join(self.set)}")
        return [Variant(*pair, profile) for profile in profiles for pair in pairs]

    def _reads_a_constant(self, algorithm: str) -> bool:
        return len([*unused_constants([algorithm], Options(set=self.set))]) < len(self.set)
