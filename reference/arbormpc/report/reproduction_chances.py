"""The claims of chance in the record of `arbormpc reproduce`."""

from collections.abc import Sequence

from arbormpc.report.measurements import Row, grouped
from arbormpc.report.reproduction_parts import Listing, Part

_CLAIMS = {
    "pass-mis": ("an exposed vertex survives a pass, MIS", "g", "2^-g"),
    "pass-matching": ("the same, matching", "g", "2^-g"),
    "shattering": ("an item is undecided after t iterations", "t", "2^-t"),
    "side": ("a path of k edges lies on one side", "k", "2^-k"),
    "diameter": ("a side has diameter k or more", "k", "(n-k) 2^-k"),
    "parent": ("a trial finds the parent at depth k", "k", "p (1-p)^(k-1)"),
}
"""Each claim's event, its variable, and the proof's formula."""


def chances(rows: Sequence[Row]) -> Part:
    missed = [f"{row['claim']} at {row['at']}" for row in rows if not row["agrees"]]
    verdict = f"{len(rows) - len(missed)} of {len(rows)} frequencies agree with the proof's formula"
    claims = grouped(rows, lambda row: row["claim"])
    return Part(
        "chances",
        "The claims of chance",
        [],
        [
            verdict + (f". These do not: {', '.join(missed)}." if missed else "."),
            "Each is counted in the stores of real runs, on a graph for which the formula is "
            "exact. In the black box, a hub contends with another for each of its g good "
            "candidates, and loses each with probability 1/2. "
            "The finisher runs on lone edges, whose desires "
            "stay at 1/2, so this does not test how desires adapt. The partition splits a path, "
            "and only the formula for its diameter is an upper bound. The rooting's trials run on "
            "a path of 6 vertices, where an edge is deleted with probability p = 1/3.",
            Listing(
                f"The counts are over {rows[0]['seeds']:,} seeds. The intervals are Wilson's, "
                f"each at {rows[0]['confidence']:.1%}.",
                ["event", "formula", "at", "value", "measured", "interval", "cases"],
                [_line(row, row is own[0]) for own in claims.values() for row in own],
                names=3,
            ),
        ],
        [own[0] for own in grouped(rows, lambda row: tuple(row["arguments"])).values()],
    )


def _line(row: Row, named: bool) -> list[str]:
    event, variable, formula = _CLAIMS[row["claim"]]
    return [
        *((event, formula) if named else ("", "")),
        f"{variable}={row['at']}",
        f"{row['formula']:.3f}",
        f"{row['hits'] / row['cases']:.3f}",
        "{:.3f}-{:.3f}".format(*row["interval"]),
        f"{row['cases']:,}",
    ]
