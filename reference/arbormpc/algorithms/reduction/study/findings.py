"""What the record of `arbormpc reproduce` shows of Theorem 1, in words, tables and plots."""

from collections.abc import Iterator, Mapping, Sequence

from arbormpc.algorithms.reduction.declaration import WITH_PHASES
from arbormpc.algorithms.reduction.study.ladders import executions, in_the_grid, is_sublinear, point
from arbormpc.algorithms.reduction.study.laws import EXPECTED, LAWS, formula, predicted
from arbormpc.report.plots import Curve, Panel
from arbormpc.tools.reproduce.parts import Listing, Part, Record, Row, Runs


def part(record: Record) -> Part:
    rows, fits = record["theorem1"], record["fits"]
    grid = in_the_grid(rows)
    points = {at: runs.by("algorithm") for at, runs in grid.by(point).items()}
    laws = {fit["algorithm"]: fit for fit in fits if EXPECTED[fit["algorithm"]] == fit["law"]}
    largest = max(points)
    pipelined, unpipelined, played = (points[largest][name].mean() for name in WITH_PHASES)
    measured = [
        [
            *(f"{each:,}" for each in at),
            *(
                f"{runs[name].mean():,.0f} ({_fitted(laws[name], *at):,.0f})"
                for name in WITH_PHASES
            ),
            f"{runs['pipelined'].mean() / runs['unpipelined'].mean():.2f}",
        ]
        for at, runs in points.items()
    ]
    return Part(
        "theorem1",
        "Theorem 1: pipelining turns L * log T into L + log T",
        list(_panels(grid, laws, *largest)),
        [
            f"At L = {largest[0]} and T = {largest[1]:,}, pipelined takes "
            f"{pipelined / unpipelined:.2f} of the rounds of unpipelined, "
            f"and 1/{played / pipelined:.0f} of those of round-by-round.",
            "The size n enters the theorem's rounds only through L, the number of phases (log log "
            "Delta), and T, the executions of the black box that a phase needs (log n). On a real "
            "graph both are tiny, so here they are dialled: a degree_exponent near 1 stands in "
            "for a huge degree, and a throttle of 1/T, under which a hub waits T executions on "
            "average, stands in for a huge n. The algorithms are unchanged, and give one solution.",
            "This is no measurement of a large graph. Each is a path with a hub for each phase: "
            f"{grid[0]['vertices']:,} vertices, with S = {grid[0]['local_memory']:,} words. "
            + _sublinear(Runs(filter(is_sublinear, rows))),
            Listing(
                f"Rounds of the degree reduction: {grid.seeds()}, and in brackets the fitted law.",
                ["L", "T", *WITH_PHASES, "pipelined / unpipelined"],
                measured,
                plotted=True,
            ),
            _errors(fits, laws),
        ],
        rows,
    )


def _fitted(fit: Row, phases: float, length: float) -> float:
    return predicted(fit["law"], fit["coefficients"], phases, length)


def _sublinear(rows: Runs) -> str:
    runs, (phases, length) = rows.by("algorithm"), point(rows[0])
    rounds = ", ".join(f"{name} {runs[name].mean():,.0f}" for name in WITH_PHASES)
    return (
        f"A long tail makes the memory sublinear: at n = {rows[0]['vertices']:,}, "
        f"S = {rows[0]['local_memory']:,}, L = {phases} and T = {length:,}, the rounds are "
        f"{rounds}. Pipelined, {runs['pipelined'][0]['overlapped']} of these phases overlapped, "
        f"and fallbacks took {sum(row['fallback_rounds'] for row in rows):,} rounds."
    )


def _errors(fits: Sequence[Row], laws: Mapping[str, Row]) -> Listing:
    errors = {(fit["algorithm"], fit["law"]): fit["error"] for fit in fits}
    return Listing(
        "Each law is a + b L + c times its last term, with logarithms to base 2. The error of its "
        "best fit is the root mean square of the relative misses.",
        ["algorithm", "its own law, fitted", *LAWS],
        [
            [
                name,
                formula(laws[name]["law"], laws[name]["coefficients"]),
                *(f"{errors[name, law]:.0%}" for law in LAWS),
            ]
            for name in WITH_PHASES
        ],
        names=2,
    )


def _panels(grid: Runs, laws: Mapping[str, Row], phases: int, length: int) -> Iterator[Panel]:
    def curves(name: str) -> tuple[Curve, Curve]:
        own, fit = grid.by("algorithm")[name], laws[name]
        by_length = own.by("phases")[phases].along(executions)
        by_phases = own.by(executions)[length].along("phases")
        label = f"{name}, fitted by {fit['law']}"
        return (
            Curve(label, by_length, lambda at: _fitted(fit, phases, at)),
            Curve(label, by_phases, lambda at: _fitted(fit, at, length)),
        )

    for names, scale in ((WITH_PHASES, "log scale"), (WITH_PHASES[:2], "close up")):
        by_length, by_phases = zip(*map(curves, names), strict=True)
        yield Panel(
            title=f"Rounds at L = {phases}, {scale}",
            x_label="T, the executions that a phase needs (stands for log n)",
            curves=by_length,
            log_x=True,
            log_y=names == WITH_PHASES,
        )
        yield Panel(
            title=f"Rounds at T = {length:,}, {scale}",
            x_label="L, the phases (stands for log log Δ)",
            curves=by_phases,
            log_y=names == WITH_PHASES,
        )
