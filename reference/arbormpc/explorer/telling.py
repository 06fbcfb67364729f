"""A frame for each step of a trace."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from arbormpc import trace as steps
from arbormpc.explorer import default
from arbormpc.explorer.coloring import COLORS, ColoringTeller
from arbormpc.explorer.finish import FinishTeller
from arbormpc.explorer.frames import PLAIN, Frame, Look, Mark
from arbormpc.explorer.reduction import ReductionTeller
from arbormpc.explorer.story import Cast, Story
from arbormpc.formats.messages import counted
from arbormpc.report.account import Setup
from arbormpc.report.summary import vertices
from arbormpc.trace.steps import Vertex
from arbormpc_invariants.reduction.parameters import parameters

IN_SOLUTION = Mark("in the solution", "star", "green")
NOT_IN_SOLUTION = Mark("not in the solution", "circle", "grey hollow")


def frames(trace: steps.Trace, setup: Setup, cast: Cast) -> Iterator[Frame]:
    """A frame's `look` holds only until the next frame is asked for."""
    story = Story(cast, setup.problem)
    symbols = parameters(trace.subject, setup.shape.max_degree)
    reduction = ReductionTeller(story, symbols, bool(setup.constants.get("keep_lagging")))
    solution = next((end.solution for end in trace.of(steps.End)), None)
    finish, coloring = FinishTeller(story, solution), ColoringTeller(story)
    tellers: dict[type, Callable[[Any], Frame]] = {
        steps.Start: partial(_start, setup, cast),
        steps.NamedStep: partial(default.frame, cast),
        steps.Initialize: reduction.simulate,
        steps.Simulate: reduction.simulate,
        steps.Update: reduction.update,
        steps.Expand: reduction.expand,
        steps.Switch: finish.switch,
        steps.Classify: finish.classify,
        steps.Sparsify: finish.sparsify,
        steps.Play: finish.play,
        steps.Gather: finish.gather,
        steps.Peel: coloring.peel,
        steps.Split: coloring.split,
        steps.FindComponents: coloring.components,
        steps.ColorSmall: coloring.color_small,
        steps.FindParents: coloring.parents,
        steps.Jump: coloring.jump,
        steps.FindDepths: coloring.depths,
        steps.Schedule: coloring.schedule,
        steps.End: _colors if setup.problem == "coloring" else partial(_solution, story),
    }
    return (tellers[type(step)](step) for step in trace)


def _start(setup: Setup, cast: Cast, _: steps.Start) -> Frame:
    def look(vertex: Vertex) -> Look:
        return Look(PLAIN, f"Starts with degree {len(cast.adjacent[vertex]):,}.")

    shape = setup.shape
    told = (
        f"The input has {vertices(shape.vertices)} and {counted(shape.edges, 'edge')}, "
        f"and its largest degree is {shape.max_degree:,}."
    )
    return Frame("Start", "start", "input", told, look)


def _solution(story: Story, step: steps.End) -> Frame:
    partners = story.partners(step.solution)

    def look(vertex: Vertex) -> Look:
        if vertex not in partners:
            return Look(NOT_IN_SOLUTION, "Ends outside the solution.")
        partner = f", matched to {story.cast.name(partners[vertex])}" * story.matching
        return Look(IN_SOLUTION, f"Ends in the solution{partner}.")

    size = counted(len(step.solution), "edge") if story.matching else vertices(len(step.solution))
    told = f"The solution has {size}, after {counted(step.round, 'round')}."
    edges = {"matched": step.solution} if story.matching else {}
    return Frame("End", "end", "result", told, look, edges=edges)


def _colors(step: steps.End) -> Frame:
    def look(vertex: Vertex) -> Look:
        color = step.solution.get(vertex)
        return Look(COLORS.get(color, NOT_IN_SOLUTION), f"Ends with colour {color}.")

    colors = counted(len(set(step.solution.values())), "colour")
    told = (
        "The layers have taken free colours, from the last layer to the first; the forest has "
        f"{colors} after {counted(step.round, 'round')}."
    )
    return Frame("End", "end", "result", told, look)
