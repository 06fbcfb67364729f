"""The closed forms of the paper's memory analysis (Section 2.5), and their premises."""

from collections.abc import Mapping
from itertools import count
from math import inf, log
from typing import Any

from attrs import frozen

from arbormpc_invariants.reduction.parameters import Parameters

PASSES_FOR_LEMMA = 16
"""By Lemma 3's footnote a pass shrinks H by (sqrt(Delta) / alpha)^(1/7).

The premise keeps alpha below Delta^(1/16), so that is at least Delta^(1/16).
"""

_ROUNDING = 1e-9


def power(base: float, exponent: float) -> float:
    """The exponents here pass the range of a float in a phase's first iteration."""
    try:
        result: float = base**exponent
    except OverflowError:
        return inf
    return result


@frozen
class Instant:
    """The end of phase l's i-th iteration, where i is its `age`.

    `irregular` says that a vertex is stuck, or lags outside H+. The paper has neither.
    """

    n: int
    arboricity: int
    delta: float
    constants: Mapping[str, Any]
    parameters: Parameters
    phase: int
    age: int
    overlapping: bool = True
    irregular: bool = False

    @property
    def radius(self) -> int:
        return self.parameters.d(self.age)

    @property
    def reach(self) -> int:
        """(s d_i + 2) r, the distance over which D takes its maximum."""
        return (self.parameters.s * self.radius + 2) * self.parameters.r

    def degree(self, q: int = 0) -> float:
        """Delta_(l-q-1), which bounds D on the class P^(q)."""
        return self.parameters.degrees[self.phase - q - 1]

    def spread(self, q: int, high: int) -> float:
        """The vertices of P^(q) that so many `high` vertices can account for."""
        hops = self.reach + self.parameters.r if q else self.parameters.r + 1
        return high * power(self.degree(q), hops) if high else 0

    @property
    def settled_class(self) -> float:
        return self.n / power(self.degree(), (self.parameters.s - 1) * self.radius)

    @property
    def edge_words(self) -> int:
        """The paper's polylog n: a place, a link, and five words for each round of a phase."""
        return 4 + 5 * self.parameters.length * self.parameters.r

    def ball(self, q: int) -> float:
        return power(self.degree(q), self.radius + 2) * self.edge_words

    @property
    def local_memory(self) -> float:
        return power(self.n, self.delta)

    # Each of these names a premise that fails, or is None.

    def unmet_for_black_box(self) -> str | None:
        """The premises of Lemma 3. That alpha bounds the arboricity is taken on trust."""
        least = max(16 * log(5 * self.arboricity), 14 * log(5 * log(max(2, self.n))))
        if log(self.degree()) < least - _ROUNDING:
            degree = f"max((5 alpha)^16, (5 ln n)^14) = 10^{least / log(10):.1f}"
            return f"the proof needs a degree of {degree}"
        if self.constants["passes"] < PASSES_FOR_LEMMA:
            return f"the proof needs {PASSES_FOR_LEMMA} passes in an execution"
        if self.constants["throttle"] < 1:
            return "the proof needs a black box without a throttle"
        if self.irregular:
            return "the proof needs that no vertex is stuck or lags outside H+"
        return None

    def unmet_for_memory(self) -> str | None:
        s, r = self.parameters.s, self.parameters.r
        if unmet := self.unmet_for_black_box():
            return unmet
        if s * self.delta < 10 - _ROUNDING:
            return "the proof needs s of at least 10 / delta"
        if self.constants["executions_factor"] < 1:
            return "the proof needs phases of at least log2 n executions"
        if self.constants["degree_exponent"] != 0.5:
            return "the proof needs phases that take the degree's square root"
        if self.overlapping and not lag_suffices(s, r, lag_of(self.constants, s, r)):
            return "the proof needs a lag for which the proof's last inequality holds"
        return None


def lag_suffices(s: int, r: int, t: int) -> bool:
    """The last inequality in the proof of the bound on |H+|, at its hardest: q = 1 and i = 1."""
    d = 2 * r
    return d * (((s - 1) << (t - 1)) - (s + 2) * r) >= 2 * ((s - 1) * d + 1)


def lag_of(constants: Mapping[str, Any], s: int, r: int) -> int:
    """t: the given one, or else the least that suffices. With s = 1 none does, and it is 1."""
    return int(constants["lag"] or next(t for t in count(1) if s == 1 or lag_suffices(s, r, t)))
