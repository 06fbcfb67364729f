"""The symbols and the bounds of the Ghaffari-Uitto finisher. h is `round_bounds.tree_height`."""

from collections.abc import Mapping
from math import ceil, log2, sqrt
from typing import Any

from attrs import frozen

from arbormpc_invariants.claims import Subject
from arbormpc_invariants.events.finish import DIAMETER_FACTOR
from arbormpc_invariants.model.round_bounds import local_rounds, primitive_rounds

_SAFETY_BITS = 40
_WORD_BITS = 62
_PROVED_ITERATIONS, _PROVED_SAMPLES = 100, 12


def finisher(subject: Subject) -> str:
    """The algorithm that solves the low-degree rest."""
    return str(subject.fact("finisher") or subject.constants["finisher"])


@frozen
class FinishParameters:
    """The finisher's symbols for the degree Delta.

    It has `phases` phases of R `iterations` with k `samples` each. An item stalls at a d of
    `heavy`, and a phase's balls reach `radius` hops.
    """

    degree: float
    phases: int
    iterations: int
    samples: int
    heavy: int
    estimate: bool
    mark_first: bool
    radius: int

    def words(self, iterations: int) -> int:
        """The words that the counters take, for the samples of so many iterations and a mark."""
        bits = self.heavy.bit_length() + 1 if self.estimate else 3
        return ceil((iterations * self.samples + 1) * bits / _WORD_BITS)

    def sparsified_degree(self, load: float, items: int) -> int:
        """Bound the sparse graph's degree, if no item's d is above `load`.

        There are k + 1 coins an iteration, and desires at most double, before the mark as well. A
        sum of independent coins reaches t >= 6 times its mean with chance 2^-t at most.
        """
        mean = (self.samples + 2) * ((1 << self.iterations) - 1) * load
        return max(ceil(6 * mean), ceil(log2(items + 2)) + _SAFETY_BITS)

    @property
    def closed_degree(self) -> int:
        """Lemma 3.4's closed form for that degree."""
        return 4 << 5 * self.iterations

    # Each of these names a premise of a closed form that the constants do not meet, or is None.
    # The proofs only ask for large enough constants, and the figures here are ours.

    def unmet_for_estimates(self) -> str | None:
        if self.samples < _PROVED_SAMPLES * log2(self.degree + 2):
            return f"it needs {_PROVED_SAMPLES} log Delta samples"
        return None

    def unmet_for_shattering(self) -> str | None:
        if self.phases * self.iterations < _PROVED_ITERATIONS * log2(self.degree + 2):
            return f"it needs {_PROVED_ITERATIONS} log Delta iterations"
        return self.unmet_for_estimates() or self._unmet_rule()

    def unmet_for_degree(self) -> str | None:
        if self.degree <= self.closed_degree:
            return "it says nothing unless Delta is above 4 * 2^(5R)"
        if self.iterations * (self.samples + 1) > 4**self.iterations:
            return "it needs R (k + 1) <= 2^(2R)"
        return self.unmet_for_estimates() or self._unmet_rule()

    def unmet_for_balls(self, least_degree: float) -> str | None:
        if self.radius * log2(self.closed_degree) >= log2(max(1, least_degree)):
            return "it needs a class whose least degree passes the size of a ball"
        return self.unmet_for_degree()

    def _unmet_rule(self) -> str | None:
        if self.estimate and not self.mark_first and self.heavy == 4**self.iterations:
            return None
        return "it needs the text's rules for stalling and marking"


def finish_parameters(degree: float, constants: Mapping[str, Any]) -> FinishParameters:
    log_degree = log2(degree + 2)
    iterations = ceil(constants["phase_factor"] * sqrt(log_degree))
    samples = ceil(constants["sample_factor"] * log_degree)
    if constants["most_samples"]:
        samples = max(1, min(samples, constants["most_samples"] // iterations))
    hops = (3 - constants["mark_first"]) * iterations - 1
    return FinishParameters(
        degree,
        phases=ceil(constants["shattering_factor"] * log_degree / iterations),
        iterations=iterations,
        samples=samples,
        heavy=1 << ceil(constants["stall_factor"] * iterations),
        estimate=constants["estimate"],
        mark_first=constants["mark_first"],
        radius=iterations if constants["literal_radius"] else hops,
    )


def degree_classes(
    degree: float, of_edges: bool, constants: Mapping[str, Any]
) -> list[tuple[float, float, float]]:
    """For each step: the least and the greatest degree of an item, and the Delta of its phases.

    An edge has up to 2 Delta - 2 neighbours. The last step takes all that is left.
    """
    bounds = [2 * degree - 2 if of_edges else degree]
    while constants["degree_classes"] and bounds[-1] >= 4:
        bounds.append(sqrt(bounds[-1]))
    steps = zip([*bounds[1:], 0], bounds, strict=True)
    return [(least, most, most / 2 + 1 if of_edges else most) for least, most in steps]


def ball_budget(subject: Subject) -> int:
    size = (subject.n + subject.m) * log2(subject.n + 2)
    return subject.local_memory + int(subject.constants["finish_budget"] * size)


def counter_words(subject: Subject) -> int:
    """The most words of a phase's counters, which cross every edge. Luby's lot takes one."""
    if finisher(subject) != "ghaffari-uitto":
        return 1
    symbols = finish_parameters(max(0, min(subject.n - 1, subject.m)), subject.constants)
    return symbols.words(symbols.iterations)


def component_size(vertices: int, item_degree: int) -> int:
    """Delta^4 log n: the items of a shattered component, if each has so many neighbours at most."""
    return (item_degree + 1) ** 4 * ceil(log2(vertices + 2))


def luby_rounds(vertices: int, h: int) -> int:
    """Bound Luby's rounds.

    An iteration halves the edges in expectation, so 4 log2(n) leave one with chance 1/n^2.
    """
    return local_rounds(2 * (4 * ceil(log2(vertices + 2)) + 1), 2, h)


def ghaffari_uitto_rounds(
    vertices: int, degree: float, h: int, constants: Mapping[str, Any], of_edges: bool = False
) -> int:
    """Bound the finisher's rounds: O(sqrt(log Delta) log log Delta + log log n) for each class.

    `constants` are a profile's, by name. Rounds in which a fallback stands in are not covered.
    """
    bounds = primitive_rounds(h)
    aggregate, gather, deliver = bounds["aggregate"], bounds["gather"], bounds["deliver"]
    exchange, rounds = 1 + h, aggregate
    begin, doublings = exchange + aggregate, ceil(log2(DIAMETER_FACTOR * log2(vertices + 2) + 2))
    for least, _, delta in degree_classes(degree, of_edges, constants):
        symbols = finish_parameters(delta, constants)
        phase = 2 * exchange + gather + symbols.radius.bit_length() * deliver + 1
        if not constants["compress"]:
            phase = 3 * symbols.iterations * exchange
        gathering = begin + gather + doublings * deliver + aggregate
        rounds += symbols.phases * (begin + phase) + gathering + 4 * exchange * bool(least)
    return rounds
