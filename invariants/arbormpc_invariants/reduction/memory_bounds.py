"""The closed forms of the paper's memory analysis (Section 2.5), and the premises that they need.

Their exponents pass the range of a float in a phase's first iteration, so every bound here is a
natural logarithm.
"""

from collections.abc import Iterator, Mapping
from itertools import count
from math import exp, inf, log
from typing import Any

from attrs import frozen

from arbormpc_invariants.claims import Invariant
from arbormpc_invariants.findings import Findings
from arbormpc_invariants.reduction.parameters import Parameters

PASSES_FOR_LEMMA = 16
"""By Lemma 3's footnote a pass shrinks H by (sqrt(Delta) / alpha)^(1/7).

The premise keeps alpha below Delta^(1/16), so that is at least Delta^(1/16).
"""

_FLOAT_RANGE = 690
_ROUNDING = 1e-9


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

    def log_degree(self, q: int = 0) -> float:
        """Delta_(l-q-1), which bounds D on the class P^(q)."""
        return log(self.parameters.degrees[self.phase - q - 1])

    def spread(self, q: int) -> float:
        """The vertices of P^(q) that one high vertex can account for."""
        hops = self.reach + self.parameters.r if q else self.parameters.r + 1
        return hops * self.log_degree(q)

    @property
    def settled_class(self) -> float:
        """n / Delta_(l-1)^((s-1) d_i)."""
        return log(self.n) - (self.parameters.s - 1) * self.radius * self.log_degree()

    @property
    def working_set(self) -> float:
        return log(2) + self.settled_class

    @property
    def edge_words(self) -> float:
        """The paper's polylog n: a place, a link, and five words for each round of a phase."""
        return log(4 + 5 * self.parameters.length * self.parameters.r)

    def ball(self, q: int) -> float:
        return (self.radius + 2) * self.log_degree(q) + self.edge_words

    @property
    def local_memory(self) -> float:
        return self.delta * log(self.n)

    @property
    def all_balls(self) -> float:
        return log(2 * self.n) + self.edge_words

    def unmet_for_black_box(self) -> Iterator[str]:
        """The premises of Lemma 3 that fail. That alpha bounds the arboricity is taken on trust."""
        least = max(16 * log(5 * self.arboricity), 14 * log(5 * log(max(2, self.n))))
        if self.log_degree() < least - _ROUNDING:
            yield f"a degree of max((5 alpha)^16, (5 ln n)^14) = 10^{least / log(10):.1f}"
        if self.constants["passes"] < PASSES_FOR_LEMMA:
            yield f"{PASSES_FOR_LEMMA} passes in an execution"
        if self.constants["throttle"] < 1:
            yield "a black box without a throttle"
        if self.irregular:
            yield "that no vertex is stuck or lags outside H+"

    def unmet_for_memory(self) -> Iterator[str]:
        yield from self.unmet_for_black_box()
        s, r = self.parameters.s, self.parameters.r
        if s * self.delta < 10 - _ROUNDING:
            yield "s of at least 10 / delta"
        if self.constants["executions_factor"] < 1:
            yield "phases of at least log2 n executions"
        if self.constants["degree_exponent"] != 0.5:
            yield "phases that take the degree's square root"
        if self.overlapping and not lag_suffices(s, r, lag_of(self.constants, s, r)):
            yield "a lag for which the proof's last inequality holds"


def lag_suffices(s: int, r: int, t: int) -> bool:
    """The last inequality in the proof of the bound on |H+|, at its hardest: q = 1 and i = 1."""
    d = 2 * r
    return d * (((s - 1) << (t - 1)) - (s + 2) * r) >= 2 * ((s - 1) * d + 1)


def lag_of(constants: Mapping[str, Any], s: int, r: int) -> int:
    """t: the given one, or else the least that suffices. With s = 1 none does, and it is 1."""
    return int(constants["lag"] or next(t for t in count(1) if s == 1 or lag_suffices(s, r, t)))


def log_of(number: float) -> float:
    return log(number) if number else -inf


def log_sum(terms: list[float]) -> float:
    top = max(terms)
    return top if top == -inf else top + log(sum(exp(term - top) for term in terms))


def as_number(logarithm: float) -> float:
    """A bound in the range of a float, without the noise that its logarithm has added."""
    if logarithm > _FLOAT_RANGE:
        return inf
    return 0.0 if logarithm == -inf else float(f"{exp(max(logarithm, -_FLOAT_RANGE)):.12g}")


def judge(
    findings: Findings,
    invariant: Invariant,
    measured: int,
    log_bound: float,
    what: str,
    where: Mapping[str, object],
    unmet: str | None = None,
) -> None:
    """One case of a bound. With an `unmet` premise, the two values are only put side by side."""
    bound = as_number(log_bound)
    findings.measure(invariant, measured, bound)
    if unmet:
        findings.skip(invariant, f"the proof needs {unmet}")
        return
    findings.count(invariant)
    if log_of(measured) > log_bound + _ROUNDING:
        findings.fail(invariant, f"{what}: {measured:,}, above the bound {bound:.4g}", **where)
