"""The chart of phases against iterations: where they overlap, and who is pending."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from xml.etree.ElementTree import Element

from arbormpc.algorithms.reduction.view.remarks import PhaseRan, degree
from arbormpc.algorithms.reduction.view.steps import Expand, Initialize, PhaseStep, Simulate
from arbormpc.formats.messages import counted
from arbormpc.report.account import Account
from arbormpc.report.charts import WIDTH, scrolling, text
from arbormpc.report.document import section
from arbormpc.report.markup import legend, svg, tag

_LEFT, _TOP, _ROW, _GAP = 170, 26, 82, 4
_NARROWEST, _WIDEST = 90, 150
_PAINTED = {"sky": "Initialize", "mint": "Simulate, from balls", "pale": "Simulate, round by round"}


def pipeline_chart(run: Account) -> Element | None:
    if not (steps := run.steps(PhaseStep)):
        return None
    iterations = [list(same) for _, same in groupby(steps, lambda step: step.began)]
    ended = {phase.phase: phase for phase in run.phases or ()}
    phases = sorted({step.phase for step in steps})
    column = max(_NARROWEST, min(_WIDEST, (WIDTH - _LEFT) // len(iterations)))
    tops = {phase: _TOP + row * _ROW for row, phase in enumerate(phases)}
    bottom = _TOP + len(phases) * _ROW
    marks = [mark for at, top in tops.items() for mark in _heading(at, ended.get(at), top)]
    marks += [
        text(_LEFT - 10, 16, "iteration", "end"),
        text(_LEFT - 10, bottom + 14, "rounds", "end"),
    ]
    has_balls: dict[int, bool] = {}
    for index, iteration in enumerate(iterations):
        left, first = _LEFT + index * column, iteration[0]
        if first.iteration == 1:
            marks.append(tag("line", x1=left, x2=left, y1=0, y2=bottom + 20, class_="edge"))
        marks.append(text(left + column / 2, 16, str(first.iteration)))
        marks.append(text(left + column / 2, bottom + 14, f"{iteration[-1].round - first.began:,}"))
        for step in iteration:
            if isinstance(step, Simulate):
                at = left + _GAP, tops[step.phase], column - _GAP
                marks.append(tag("g", *_cell(step, has_balls.get(step.phase, False), *at)))
            elif isinstance(step, Expand):
                has_balls[step.phase] = bool(step.balls)
    width = max(WIDTH, _LEFT + column * len(iterations))
    chart = scrolling(svg(width, bottom + 22, "Phases against iterations", *marks))
    keys = legend(*_PAINTED.items(), ("orange", "share that is pending or lagging"))
    return section("pipeline", "Phases and iterations", chart, keys, tag("p", _caption(iterations)))


def _heading(number: int, phase: PhaseRan | None, top: int) -> Iterator[Element]:
    """Of a run that a failure has stopped, only the phases' numbers are known."""
    right = _LEFT - 10
    yield tag("text", f"phase {number}", x=right, y=top + 16, text_anchor="end", class_="title")
    if phase:
        span = " → ".join(map(degree, (phase.degree, phase.threshold)))
        balls = f"radius {phase.radius:,}" if phase.radius else "no balls"
        yield text(right, top + 32, f"degree {span}", "end")
        yield text(right, top + 48, balls, "end")


def _cell(step: Simulate, from_balls: bool, left: int, top: int, width: int) -> Iterator[Element]:
    paint = "sky" if isinstance(step, Initialize) else "mint" if from_balls else "pale"
    height, behind = _ROW - _GAP, {"pending": len(step.pending), "lagging": len(step.lagging)}
    lines = [f"{len(step.high):,} high", f"{len(step.working):,} working"]
    lines += [f"{count:,} {state}" for state, count in behind.items() if count]
    yield tag("title", _PAINTED[paint])
    yield tag("rect", x=left, y=top, width=width, height=height, class_=paint)
    yield from (text(left + width / 2, top + 16 * row, line) for row, line in enumerate(lines, 1))
    if any(behind.values()):
        share = max(2.0, width * sum(behind.values()) / len(step.working))
        yield tag("rect", x=left, y=top + height - 8, width=share, height=8, class_="orange")


def _caption(iterations: Sequence[Sequence[PhaseStep]]) -> str:
    overlaps = sum(len({step.phase for step in iteration}) > 1 for iteration in iterations)
    played = [step for iteration in iterations for step in iteration if isinstance(step, Simulate)]
    pending = max(len(step.pending) for step in played)
    sentences = [
        f"Phases overlapped in {overlaps:,} of {counted(len(iterations), 'iteration')}."
        if overlaps
        else "No two phases overlapped.",
        f"One phase had up to {counted(pending, 'vertex')} pending."
        if pending
        else "No vertex was pending.",
    ]
    if sum(iteration[0].iteration == 1 for iteration in iterations) > 1:
        sentences.append("The iterations count from 1 again after each phase that runs alone.")
    return " ".join(sentences)
