"""The finisher as `arbormpc reproduce` measures it: its compression, and its shattering."""

from collections.abc import Iterator
from itertools import product
from math import log2, sqrt
from typing import Any

from arbormpc.algorithms.finish.constants import FinishConstants
from arbormpc.algorithms.finish.schedule import finish_schedule
from arbormpc.report.plots import Curve, Panel
from arbormpc.tools.reproduce.chances import Chances, Count, experiment
from arbormpc.tools.reproduce.parts import Listing, Part, Record, Runs
from arbormpc.tools.reproduce.studies import Study
from arbormpc.tools.reproduce.trials import Grid, Series, Trial
from arbormpc_invariants.events import all_rows
from arbormpc_invariants.journal import Entry

_LENGTHS = {"small": (2, 9), "default": (1, 2, 4, 6, 8, 9), "large": tuple(range(1, 10))}
"""The values of R in each grid."""

_DEGREE = 40
_PAIRS = 128
_PLAYED = {True: "compressed", False: "round by round"}
_PHASES_ALONE = {
    "mark_first": "false",
    "shattering_factor": 100,
    "finish_budget": 1000,
    "stall_factor": 2,
}
"""The text's iteration, no switch to the components, and room for all balls."""


def _trials(grid: Grid) -> Iterator[Trial]:
    """R is at most 4 sqrt(log Delta), so the path has hubs. They raise Delta, and no more."""
    family, bits = f"hub-ladder-{_DEGREE}-0.1", log2(_DEGREE + 2)
    for length, compress, seed in product(_LENGTHS[grid.name], (True, False), range(grid.seeds)):
        constants = {
            "phase_factor": round((length - 0.5) / sqrt(bits), 2),
            "compress": str(compress).lower(),
            **_PHASES_ALONE,
        }
        yield Trial("mis", family, 500, "ghaffari-uitto", seed, constants, 2**20)


def _measure(trial: Trial, check: str) -> dict[str, Any]:
    run, phases = trial.run(check, "play")
    constants = run.setting.task.part(FinishConstants)
    return trial.row(run, "finish") | {
        "compress": constants.compress,
        "iterations": finish_schedule(constants, run.setting.shape.max_degree).length,
        "phases": len(phases),
        "compressed_phases": sum(phase.compressed for phase in phases),
    }


def _part(record: Record) -> Part:
    rows = Runs(record["finisher"])
    each = Runs({**row, "rounds": round(row["rounds"] / row["phases"])} for row in rows)
    panels = [
        Panel(
            title=title,
            x_label="R, the iterations of a phase",
            curves=[
                Curve(_PLAYED[way], runs.along("iterations"))
                for way, runs in shown.by("compress").items()
            ],
        )
        for title, shown in (("Rounds of the finisher", rows), ("Rounds for each phase", each))
    ]
    lengths = {length: runs.by("compress") for length, runs in rows.by("iterations").items()}
    lost = max(
        (at for at, runs in lengths.items() if runs[True].mean() >= runs[False].mean()), default=0
    )
    won = min((length for length in lengths if length > lost), default=None)
    measured = [
        [
            str(at),
            *(f"{runs[way].mean():,.0f}" for way in _PLAYED),
            f"{runs[True].mean('phases'):.1f}",
        ]
        for at, runs in lengths.items()
    ]
    return Part(
        "finisher",
        "The finisher: compression turns R into log R",
        panels,
        [
            (f"Compression wins from R = {won} on" if won else "Compression wins at no R here")
            + f", and fallbacks took {sum(row['fallback_rounds'] for row in rows):,} rounds.",
            "Ghaffari and Uitto play a phase of R iterations inside balls, which take O(log R) "
            "rounds to collect. R grows as sqrt(log Delta), and is 1 or 2 on most real graphs, so "
            "a large phase_factor stands in for a huge degree. Both ways play the same iterations, "
            f"on a path with two hubs, of {rows[0]['vertices']:,} vertices. Both play the last "
            "phase to its end, even if nobody is left.",
            Listing(
                f"Rounds of the finisher: {rows.seeds()}.",
                ["R", *_PLAYED.values(), "phases"],
                measured,
                plotted=True,
            ),
        ],
        rows,
    )


def _lone_edges() -> Series:
    """Both ends keep the desire 1/2, and an iteration decides them if exactly one is marked."""
    edges = tuple((end, end + 1) for end in range(0, 2 * _PAIRS, 2))
    # A phase is one iteration, and the components are never gathered.
    constants = {"phase_factor": 0.1, "shattering_factor": 100}
    trial = Trial("mis", "lone-edges", 2 * _PAIRS, "ghaffari-uitto", 0, constants, edges=edges)
    return experiment(trial, _undecided, "play")


def _undecided(events: list[Entry]) -> Iterator[Count]:
    left = [len({row[0] // 2 for row in all_rows(event.items)}) for event in events]
    for iterations in (1, 2, 3, 4, 6):
        undecided = left[iterations - 1] if iterations <= len(left) else 0
        yield Count("shattering", iterations, undecided, _PAIRS, 0.5**iterations)


STUDY = Study(
    series={"finisher": Series(_trials, _measure)},
    part=_part,
    odds=Chances(
        [_lone_edges()],
        {"shattering": ("an item is undecided after t iterations", "t", "2^-t")},
        "The finisher runs on lone edges, whose desires stay at 1/2, so this does not test how "
        "desires adapt.",
    ),
)
