"""The constants of the finishers, and their values in each profile."""

from typing import Literal

from attrs import evolve, frozen
from attrs.validators import ge, gt, le

from arbormpc.constants import Constants, constant


@frozen(kw_only=True)
class FinishConstants:
    """log Delta stands for log2(Delta + 2), with Delta the degree that the finisher meets."""

    finisher: Literal["ghaffari-uitto", "luby"] = constant(
        "What solves the graph that the degree reduction leaves: ghaffari-uitto or luby.",
        default="ghaffari-uitto",
        tried=["ghaffari-uitto", "luby"],
    )
    phase_factor: float = constant(
        "R, the iterations in a finisher's phase, is this times sqrt(log Delta).",
        limits=[gt(0), le(4)],
        factor_of="R",
        tried=[0.1, 1.5, 4],
    )
    sample_factor: float = constant(
        "k, the samples in an iteration, is this times log Delta.",
        limits=[gt(0), le(100)],
        factor_of="k",
        tried=[0.1, 2, 12],
    )
    most_samples: int | None = constant(
        "k is cut so that R k is at most this. none is no limit.",
        limits=[ge(1), le(10**4)],
        tried=[None, 1, 200],
    )
    stall_factor: float = constant(
        "An item stalls at a d of 2^(this times R), the sum of its neighbours' desires.",
        limits=[gt(0), le(8)],
        tried=[0.1, 1, 8],
    )
    estimate: bool = constant(
        "Whether it stalls by the samples' estimate of d, or by d itself.", tried=[False, True]
    )
    mark_first: bool = constant(
        "Whether it marks itself before its desire is updated, or after.", tried=[False, True]
    )
    degree_classes: bool = constant(
        "Whether class i has the items of degree Delta^(2^-i) or more, or all.", tried=[False, True]
    )
    compress: bool = constant(
        "Whether a phase is played in balls where they fit, or round by round.",
        default=True,
        tried=[False, True],
    )
    literal_radius: bool = constant(
        "Whether those balls have the text's radius R, which is too small.", default=False
    )
    shattering_factor: float = constant(
        "The components are gathered after this times log Delta iterations.",
        limits=[ge(0), le(10**4)],
        tried=[0, 0.3, 3],
    )
    finish_budget: float = constant(
        "All the finisher's balls may take S and this times (n + m) log2(n + 2) words.",
        limits=[ge(0), le(10**6)],
        tried=[0, 2, 8],
    )


PAPER = FinishConstants(
    phase_factor=0.05,
    sample_factor=12.0,
    most_samples=None,
    stall_factor=2.0,
    estimate=True,
    mark_first=False,
    degree_classes=True,
    shattering_factor=100.0,
    finish_budget=8.0,
)
PRACTICAL = FinishConstants(
    phase_factor=0.6,
    sample_factor=0.5,
    most_samples=61,
    stall_factor=1.5,
    estimate=False,
    mark_first=True,
    degree_classes=False,
    shattering_factor=1.5,
    finish_budget=0.25,
)
STRESS = evolve(PRACTICAL, stall_factor=0.5, shattering_factor=1.0, finish_budget=8.0)

FINISH = Constants("finish", PAPER, PRACTICAL, STRESS)
