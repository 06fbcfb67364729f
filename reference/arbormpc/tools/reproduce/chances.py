"""The paper's claims of chance, as frequencies over many seeds.

Each experiment is a real run on a graph for which the proof's formula is exact, and counts what the
stores held after the step. The cases of one count share no coin, so they are independent.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import sqrt
from statistics import NormalDist
from typing import Any, NamedTuple

from attrs import evolve, frozen

from arbormpc.tools.reproduce.parts import Listing, Part, Row, Runs
from arbormpc.tools.reproduce.trials import Series, Trial

CONFIDENCE = 0.999
"""Of each interval. Some 20 of them then all hold their formulas in about 98 of 100 studies."""


class Count(NamedTuple):
    """In so many `cases` the event happened `hits` times. The `formula` is its probability."""

    claim: str
    at: int
    hits: int
    cases: int
    formula: float
    is_upper_bound: bool = False


def experiment(trial: Trial, count: Callable[[list[Any]], Iterable[Count]], *kinds: str) -> Series:
    """The trial with many seeds. `count` is given each run's events of the `kinds`, in order."""
    return Series(
        lambda grid: [evolve(trial, seed=seed) for seed in range(grid.draws)],
        lambda drawn, check: {"counts": list(count(drawn.run(check, *kinds)[1]))},
    )


@frozen
class Chances:
    """One algorithm's experiments, with the sentences that describe their `method`.

    `claims` gives each claim's event in words, its variable, and the proof's formula.
    """

    experiments: Sequence[Series] = ()
    claims: Mapping[str, tuple[str, str, str]] = {}
    method: str = ""


def pooled(rows: Sequence[Row]) -> Iterator[dict[str, Any]]:
    """Add up each count of one experiment over its seeds. The arguments are those of the first."""
    for counts in zip(*(row["counts"] for row in rows), strict=True):
        hits, cases = sum(each.hits for each in counts), sum(each.cases for each in counts)
        total, (least, most) = counts[0]._replace(hits=hits, cases=cases), interval(hits, cases)
        yield total._asdict() | {
            "confidence": CONFIDENCE,
            "interval": [round(least, 6), round(most, 6)],
            "agrees": least <= total.formula and (total.is_upper_bound or total.formula <= most),
            "seeds": len(rows),
            "arguments": rows[0]["arguments"],
        }


def interval(hits: int, cases: int, confidence: float = CONFIDENCE) -> tuple[float, float]:
    """Wilson's interval: the probabilities from which the frequency is z deviations off at most."""
    z = NormalDist().inv_cdf((1 + confidence) / 2)
    centre, spread = hits + z * z / 2, z * sqrt(hits * (cases - hits) / cases + z * z / 4)
    return max(0, (centre - spread) / (cases + z * z)), min(1, (centre + spread) / (cases + z * z))


def part(rows: Runs, studied: Sequence[Chances]) -> Part:
    missed = [f"{row['claim']} at {row['at']}" for row in rows if not row["agrees"]]
    verdict = f"{len(rows) - len(missed)} of {len(rows)} frequencies agree with the proof's formula"
    words = {name: told for each in studied for name, told in each.claims.items()}
    return Part(
        "chances",
        "The claims of chance",
        [],
        [
            verdict + (f". These do not: {', '.join(missed)}." if missed else "."),
            "Each is counted in the stores of real runs, on a graph for which the formula is "
            f"exact. {' '.join(each.method for each in studied if each.method)}",
            Listing(
                f"The counts are over {rows[0]['seeds']:,} seeds. The intervals are Wilson's, "
                f"each at {rows[0]['confidence']:.1%}.",
                ["event", "formula", "at", "value", "measured", "interval", "cases"],
                [
                    _line(row, *words[name], row is own[0])
                    for name, own in rows.by("claim").items()
                    for row in own
                ],
                names=3,
            ),
        ],
        [own[0] for own in rows.by(lambda row: tuple(row["arguments"])).values()],
    )


def _line(row: Row, event: str, variable: str, formula: str, named: bool) -> list[str]:
    return [
        *((event, formula) if named else ("", "")),
        f"{variable}={row['at']}",
        f"{row['formula']:.3f}",
        f"{row['hits'] / row['cases']:.3f}",
        "{:.3f}-{:.3f}".format(*row["interval"]),
        f"{row['cases']:,}",
    ]
