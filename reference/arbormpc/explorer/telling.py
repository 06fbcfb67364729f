"""A frame for each step of a trace: from the algorithm's view, or else by default."""

from collections.abc import Iterator

from arbormpc.explorer import default
from arbormpc.explorer.frames import COLORS, PLAIN, Frame, Look, Mark
from arbormpc.explorer.story import Cast, Story
from arbormpc.formats.messages import counted
from arbormpc.trace.steps import End, NamedStep, Start, Trace, Vertex
from arbormpc.trace.view import View

IN_SOLUTION = Mark("in the solution", "star", "green")
NOT_IN_SOLUTION = Mark("not in the solution", "circle", "grey hollow")


def frames(trace: Trace, view: View, cast: Cast) -> Iterator[Frame]:
    """Tell the steps in order. A frame's `look` holds only until the next frame is asked for."""
    story = Story(cast, trace)
    tellers = [teller(story) for teller in view.tellers]
    for step in trace:
        method = step.name.replace("-", "_")
        if isinstance(step, Start):
            yield _start(story)
        elif isinstance(step, End):
            yield _ENDS.get(story.problem, _rows)(story, step)
        elif own := [getattr(teller, method) for teller in tellers if hasattr(teller, method)]:
            yield own[0](step)
        else:
            assert isinstance(step, NamedStep), f"the view has no teller of {step.name}"
            yield default.frame(cast, step)


def _start(story: Story) -> Frame:
    def look(vertex: Vertex) -> Look:
        return Look(PLAIN, f"Starts with degree {len(story.cast.adjacent[vertex]):,}.")

    subject = story.trace.subject
    told = (
        f"The input has {counted(subject.n, 'vertex')} and {counted(subject.m, 'edge')}, "
        f"and its largest degree is {story.cast.max_degree:,}."
    )
    return Frame("Start", "input", told, look)


def _solution(story: Story, step: End) -> Frame:
    partners = story.partners(step.solution)

    def look(vertex: Vertex) -> Look:
        if vertex not in partners:
            return Look(NOT_IN_SOLUTION, "Ends outside the solution.")
        partner = f", matched to {story.cast.name(partners[vertex])}" * story.matching
        return Look(IN_SOLUTION, f"Ends in the solution{partner}.")

    told = f"The solution has {story.size(step.solution)}, after {counted(step.round, 'round')}."
    edges = {"matched": step.solution} if story.matching else {}
    return Frame("End", "result", told, look, edges=edges)


def _colors(_: Story, step: End) -> Frame:
    def look(vertex: Vertex) -> Look:
        color = step.solution.get(vertex)
        return Look(COLORS.get(color, NOT_IN_SOLUTION), f"Ends with colour {color}.")

    colors = counted(len(set(step.solution.values())), "colour")
    told = f"The forest has {colors}, after {counted(step.round, 'round')}."
    return Frame("End", "result", told, look)


def _rows(story: Story, step: End) -> Frame:
    """The end of a program that solves none of the three problems."""

    def look(vertex: Vertex) -> Look:
        if vertex not in step.solution:
            return Look(NOT_IN_SOLUTION, "Ends without a row.")
        row = default.text(story.cast, "row", step.solution[vertex])
        return Look(IN_SOLUTION, f"Ends with {row or 'a row'}.", row)

    told = f"The result has a row for {counted(len(step.solution), 'vertex')}, "
    return Frame("End", "result", f"{told}after {counted(step.round, 'round')}.", look, tags="row")


_ENDS = {"mis": _solution, "matching": _solution, "coloring": _colors}
