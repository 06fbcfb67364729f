"""The three ways in which the rounds of L phases, of T executions each, may grow.

All are a + b L + c times a last term, so none has more freedom than another to fit.
"""

from collections.abc import Callable, Mapping, Sequence
from math import log2, sqrt
from statistics import fmean
from typing import Any

from arbormpc.algorithms.reduction.study.ladders import in_the_grid, mean_rounds
from arbormpc.tools.reproduce.parts import Record

LAWS: dict[str, tuple[str, Callable[[float, float], float]]] = {
    "L * T": ("L T", lambda phases, length: phases * length),
    "L * log T": ("L log T", lambda phases, length: phases * log2(length)),
    "L + log T": ("log T", lambda _, length: log2(length)),
}
EXPECTED = {"pipelined": "L + log T", "unpipelined": "L * log T", "round-by-round": "L * T"}


def terms(law: str, phases: float, length: float) -> tuple[float, float, float]:
    return 1, phases, LAWS[law][1](phases, length)


def predicted(law: str, coefficients: Sequence[float], phases: float, length: float) -> float:
    return sum(c * term for c, term in zip(coefficients, terms(law, phases, length), strict=True))


def formula(law: str, coefficients: Sequence[float]) -> str:
    """
    >>> formula("L + log T", [12.34, -5, 7])
    '12.3 - 5.0 L + 7.0 log T'
    """
    a, b, c = coefficients
    return f"{a:.1f} + {b:.1f} L + {c:.1f} {LAWS[law][0]}".replace("+ -", "- ")


def fits(record: Record) -> list[dict[str, Any]]:
    rows = in_the_grid(record["theorem1"])
    return [each for name in EXPECTED for each in fit(name, mean_rounds(rows, name))]


def fit(algorithm: str, rounds: Mapping[tuple[int, int], float]) -> list[dict[str, Any]]:
    """Each law's coefficients for the `rounds` at each (L, T), with its mean relative error.

    The errors are relative so that the largest runs do not decide alone. Their mean is quadratic.
    """
    fits = []
    for law in LAWS:
        scaled = [[term / y for term in terms(law, *point)] for point, y in rounds.items()]
        found = _least_squares(scaled)
        misses = [predicted(law, found, *point) / y - 1 for point, y in rounds.items()]
        fits.append(
            {
                "algorithm": algorithm,
                "law": law,
                "coefficients": [round(each, 3) for each in found],
                "error": round(sqrt(fmean(miss**2 for miss in misses)), 4),
            }
        )
    return fits


def _least_squares(rows: Sequence[Sequence[float]]) -> list[float]:
    """The x that brings each row's product with it nearest to 1, by the normal equations."""
    size = range(len(rows[0]))
    system = [
        [*(sum(row[i] * row[j] for row in rows) for j in size), sum(row[i] for row in rows)]
        for i in size
    ]
    for i in size:
        pivot = [entry / system[i][i] for entry in system[i]]
        system = [[a - line[i] * b for a, b in zip(line, pivot, strict=True)] for line in system]
        system[i] = pivot
    return [line[-1] for line in system]
