"""What of Theorem 1 a run went through, and if that was not its core, why not."""

from collections.abc import Iterator, Sequence
from math import ceil, sqrt

from attrs import frozen

from arbormpc.algorithms.reduction.constants import ReductionConstants
from arbormpc.formats.messages import counted
from arbormpc.preparing.setting import Setting
from arbormpc.report.account import Account

LIVE_PIPELINE = "gen:hub-chain:600 --profile stress"

_SPELLED_OUT = 10**12


@frozen
class PhaseRan:
    """The driver's own account of a phase that has ended. It is for summaries, not for checkers.

    The phase lowered the `degree` to the `threshold`. A `hub_phase` is never pipelined. `radius` is
    the largest that its balls had, or 0, and `fell_back` says that they then did not fit.
    """

    phase: int
    degree: float
    threshold: float
    hub_phase: bool
    iterations: int
    overlapped: bool
    radius: int
    fell_back: bool


def what_ran(run: Account) -> Iterator[str]:
    """Say which phases ran. The last line may be a command that reaches what this run did not."""
    setting, phases = run.setting, run.phases
    if phases is None:
        return
    if phases:
        degrees = " > ".join(map(degree, [phases[0].degree, *(p.threshold for p in phases)]))
        yield f"{counted(len(phases), 'phase')}, degree {degrees}"
        yield f"{_overlaps(phases)}; {_balls(phases)}"
    else:
        task = setting.task
        first_degree = task.part(ReductionConstants).first_degree(task.vertices, task.arboricity)
        least = f"{ceil(first_degree):,}" if first_degree < _SPELLED_OUT else f"{first_degree:.1e}"
        yield (
            f"no phase: these constants start one from degree {least.replace('+', '')}, "
            f"and the largest is {setting.shape.max_degree:,}"
        )
    alone = [phase for phase in phases if phase.hub_phase]
    yield (
        f"hub-phases (from a degree above sqrt(S) = {degree(sqrt(setting.local_memory))}, "
        f"so never pipelined): {_numbers(alone) if alone else 'none'}"
    )
    if not (any(phase.overlapped for phase in phases) and any(phase.radius for phase in phases)):
        if phases:
            yield f"why not: {_why_not(setting, phases)}"
        yield f"to see the pipeline: arbormpc {setting.problem} {LIVE_PIPELINE}"


def degree(value: float) -> str:
    return f"{value:,.1f}".removesuffix(".0")


def _numbers(phases: Sequence[PhaseRan]) -> str:
    """Name the phases, as in "phase 2" or "phases 1 to 3, 5, 6"."""
    runs: list[list[int]] = []
    for phase in phases:
        if not runs or runs[-1][-1] != phase.phase - 1:
            runs.append([])
        runs[-1].append(phase.phase)
    spans = (f"{run[0]} to {run[-1]}" if run[2:] else ", ".join(map(str, run)) for run in runs)
    return f"phase{'s' * (len(phases) > 1)} {', '.join(spans)}"


def _overlaps(phases: Sequence[PhaseRan]) -> str:
    together = [phase for phase in phases if phase.overlapped]
    return f"{_numbers(together)} overlapped" if together else "no two overlapped"


def _balls(phases: Sequence[PhaseRan]) -> str:
    radius = max(phase.radius for phase in phases)
    collected = (
        f"balls were collected up to radius {radius:,}" if radius else "no ball was collected"
    )
    cramped = [phase for phase in phases if phase.fell_back]
    return f"{collected}; those of {_numbers(cramped)} did not fit" if cramped else collected


def _why_not(setting: Setting, phases: Sequence[PhaseRan]) -> str:
    if setting.algorithm != "pipelined":
        return f"{setting.algorithm} plays one phase after another"
    if all(phase.iterations == 1 for phase in phases):
        return "each phase was over within its Initialize"
    if any(phase.overlapped for phase in phases):
        return "no ball that was needed fitted in S and the ball_budget"
    if sum(not phase.hub_phase for phase in phases) < 2:
        return "it takes two phases that are not hub-phases to overlap"
    return "each phase was over before the next was due"
