"""Theorem 2 in the record of `arbormpc reproduce`: the rooting, and what peeling alone costs."""

from math import log2

from arbormpc.report.plots import Curve, Panel
from arbormpc.tools.reproduce.parts import Listing, Part, Record, Row, Runs

_ALONE = "peeling alone"
_WALK = "a walk from the root (computed)"


def part(record: Record) -> Part:
    rooted, trees = Runs(record["rooting"]), Runs(record["theorem2"])
    ways = rooted.by(_way)
    points = {at: runs.by(_way) for at, runs in rooted.by("diameter").items()}
    least, most = min(points), max(points)

    def panel(figure: str) -> Panel:
        curves = [Curve(name, runs.along("diameter", figure)) for name, runs in ways.items()]
        return Panel(
            title=f"{figure.capitalize()} to find all depths",
            x_label="D, the diameter of a component (stands for log n)",
            curves=[*curves, Curve(_WALK, {at: [at] for at in points})],
            log_x=True,
            unit=figure,
        )

    def summary(name: str) -> str:
        first, last = points[least][name], points[most][name]
        growth = (last.mean() - first.mean()) / log2(most / least)
        return (
            f"There {name} takes {last.mean('steps'):.0f} steps and {last.mean():,.0f} rounds, "
            f"and each doubling of D has added {growth:.0f} rounds. "
        )

    return Part(
        "theorem2",
        "Theorem 2: the rooting turns D into log D",
        [panel("steps"), panel("rounds")],
        [
            f"At D = {most:,}, a walk down from the root needs {most:,} steps and rounds. "
            + "".join(map(summary, ways))
            + f"Fallbacks took {sum(row['fallback_rounds'] for row in rooted):,} rounds.",
            "The size n enters the rooting through D, the diameter of a side's components (log n). "
            "Here D is dialled: nothing is peeled, and chosen coins put a whole path of D edges on "
            "one side. The random rooting must then delete one edge in D, so chosen coins let "
            "trial t of D delete edge t alone. With random deletions it would need O(log D) "
            "times as many trials, which share their rounds. A step is an iteration of the trials' "
            "components, a doubling of the deterministic rooting's frontiers, or a pointer jump. "
            "The walk is not run: it needs at least a round for each hop. "
            f"S is {rooted[0]['local_memory']:,} words, so the memory is not sublinear.",
            Listing(
                f"Rounds of the rooting and the pointer jumping: {rooted.seeds()}, "
                "and in brackets the steps.",
                ["D", *ways],
                [
                    [
                        f"{at:,}",
                        *(f"{own.mean():,.0f} ({own.mean('steps'):.0f})" for own in runs.values()),
                    ]
                    for at, runs in points.items()
                ],
                plotted=True,
            ),
            _peeling(trees),
        ],
        [*rooted, *trees],
    )


def _peeling(rows: Runs) -> Listing:
    sizes = {n: runs.by(_way) for n, runs in rows.by("vertices").items()}
    return Listing(
        "On a complete binary tree, peeling alone needs layers in proportion to log n, and the "
        "theorem stops it after O(log log n). That leaves nothing of such a tree at any size that "
        "can be run. So below, one peeling stands in for them all, and a component of 9 vertices "
        "for one too large for a machine. These are the rounds of the whole colouring: "
        f"{rows.seeds()}. They show what the rooting costs at such sizes, and cannot tell "
        "log log n from log n.",
        ["n", *rows.by(_way), "layers of peeling alone", "components rooted"],
        [
            [
                f"{vertices:,}",
                *(f"{own.mean():,.0f}" for own in runs.values()),
                f"{runs[_ALONE].mean('layers'):.0f}",
                f"{runs['random-rooting'].mean('rooted_components'):.1f}",
            ]
            for vertices, runs in sizes.items()
        ],
    )


def _way(row: Row) -> object:
    return _ALONE if row.get("peeling_alone") else row["algorithm"]
