"""The constants of the finishers, and their values in each profile."""

from functools import partial
from typing import Literal

from attrs import evolve, field, frozen
from attrs.validators import ge, gt, le, optional

from arbormpc.declaring import about

_about = partial(about, used_by=("ghaffari-uitto",))


@frozen(kw_only=True)
class FinishConstants:
    """log Delta stands for log2(Delta + 2), with Delta the degree that the finisher meets."""

    finisher: Literal["ghaffari-uitto", "luby"] = field(
        default="ghaffari-uitto",
        metadata=_about(
            "What solves the graph that the degree reduction leaves: ghaffari-uitto or luby.",
            used_by=("pipelined", "unpipelined", "round-by-round"),
        ),
    )
    phase_factor: float = field(
        validator=[gt(0), le(4)],
        metadata=_about(
            "R, the iterations in a finisher's phase, is this times sqrt(log Delta).", factor_of="R"
        ),
    )
    sample_factor: float = field(
        validator=[gt(0), le(100)],
        metadata=_about("k, the samples in an iteration, is this times log Delta.", factor_of="k"),
    )
    most_samples: int | None = field(
        validator=optional([ge(1), le(10**4)]),
        metadata=_about("k is cut so that R k is at most this. none is no limit."),
    )
    stall_factor: float = field(
        validator=[gt(0), le(8)],
        metadata=_about(
            "An item stalls at a d of 2^(this times R), the sum of its neighbours' desires."
        ),
    )
    estimate: bool = field(
        metadata=_about("Whether it stalls by the samples' estimate of d, or by d itself.")
    )
    mark_first: bool = field(
        metadata=_about("Whether it marks itself before its desire is updated, or after.")
    )
    degree_classes: bool = field(
        metadata=_about("Whether class i has the items of degree Delta^(2^-i) or more, or all.")
    )
    compress: bool = field(
        default=True,
        metadata=_about("Whether a phase is played in balls where they fit, or round by round."),
    )
    literal_radius: bool = field(
        default=False,
        metadata=_about("Whether those balls have the text's radius R, which is too small."),
    )
    shattering_factor: float = field(
        validator=[ge(0), le(10**4)],
        metadata=_about("The components are gathered after this times log Delta iterations."),
    )
    finish_budget: float = field(
        validator=[ge(0), le(10**6)],
        metadata=_about(
            "All the finisher's balls together may take S and this times (n + m) log2(n + 2) words."
        ),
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
