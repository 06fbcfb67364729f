"""The steps of Algorithm 1 in words and marks."""

from collections.abc import Mapping

from attrs import evolve

from arbormpc.algorithms.reduction.view.steps import (
    Ball,
    Expand,
    Message,
    PhaseStep,
    Simulate,
    Update,
    place_in_iteration,
)
from arbormpc.explorer.frames import Frame, Look, Looks, Mark, Styled
from arbormpc.explorer.story import Story, sentence
from arbormpc.formats.messages import counted
from arbormpc.trace.steps import Vertex
from arbormpc_invariants.reduction.parameters import parameters

WORKING = Mark("working", "circle", "blue")
HIGH = Mark("high", "triangle", "blue")
PENDING = Mark("pending", "square", "orange")
LAGGING = Mark("lagging", "diamond", "pink")
OUTSIDE = Mark("outside the working set", "circle", "grey hollow small")
DROPPED = Mark("leaves the working set", "circle", "blue hollow")
UNDONE = Mark("dropped while lagging", "diamond", "red hollow")
STUCK = Mark("stuck", "triangle", "red hollow")

_MOST_MESSAGES = 8


class ReductionTeller:
    def __init__(self, story: Story) -> None:
        self._story, self._cast = story, story.cast
        self._symbols = parameters(story.trace.subject, story.cast.max_degree)
        self._keep_lagging = story.trace.subject.constants["keep_lagging"]
        self._iterations = sorted({step.began for step in story.trace.of(PhaseStep)})
        self._simulated: dict[int, Simulate] = {}
        self._balls: dict[int, Mapping[Vertex, Ball]] = {}

    def simulate(self, step: Simulate) -> Frame:
        story, some, balls = self._story, self._cast.some, self._balls.get(step.phase, {})
        self._simulated[step.phase], partners = step, story.partners(step.chosen)

        def look(vertex: Vertex) -> Look:
            if vertex not in step.working:
                return self._outside(vertex)
            decided = vertex in step.removed
            found = story.decided(vertex, partners) if decided else self._undecided(step, vertex)
            return self._with_ball(found, balls.get(vertex))

        told = sentence(
            f"phase {step.phase} plays its first {counted(step.executions, 'execution')} "
            f"{'inside its balls' if balls else 'round by round'}, "
            f"and {story.choices(step.chosen)}",
            some(step.pending, "is pending", "are pending") if step.pending else "",
            f"pending messages cut {some(step.lagging)} short" if step.lagging else "",
        )
        return self._frame(step, told, look, story.matched(step.chosen))

    initialize = simulate

    def _undecided(self, step: Simulate, vertex: Vertex) -> Look:
        high, degree = vertex in step.high, step.degrees.get(vertex, 0)
        if vertex in step.pending:
            note = f"Is pending: it still works on phase {step.phase - 1}."
            return Look(PENDING, note, high=high)
        if vertex in step.lagging:
            time, around = step.lagging[vertex], self._cast.adjacent[vertex]
            senders = [u for u in around if u in step.pending or step.lagging.get(u, time) < time]
            note = (
                f"Is cut short in LOCAL round {time:,} by a pending message from "
                f"{self._cast.some(senders)}, and so is lagging."
            )
            return Look(LAGGING, note, high=high)
        if degree > step.threshold:
            return Look(HIGH, f"Stays high, with degree {degree:,}.", high=True)
        return Look(WORKING, f"Is played to the end, and has degree {degree:,}.", high=high)

    def update(self, step: Update) -> Frame:
        story, some, played = self._story, self._cast.some, self._simulated.pop(step.phase)
        gone = step.before.difference(step.degrees)
        removed, taken = gone & played.removed, gone - played.removed
        # What a later phase removes is shown in its own step.
        story.left = set(step.degrees).union(*(later.removed for later in self._simulated.values()))
        story.choose(played.chosen)
        partners, behind = story.partners(played.chosen), played.pending.union(played.lagging)
        high = {v for v in played.high if step.degrees.get(v, 0) > step.threshold}
        lowered, undone = played.high - high - gone, step.dropped & behind
        near = self._cast.nearest(high, step.degrees, self._symbols.r)
        was_near = self._cast.nearest(played.high, step.before, self._symbols.r)

        def look(vertex: Vertex) -> Look:
            if vertex in removed:
                return evolve(story.decided(vertex, partners), note="Leaves the graph.")
            if vertex in step.stuck:
                return Look(
                    STUCK, "Is stuck: the phase has ended, and it is still high.", high=True
                )
            if vertex in step.dropped:
                why = self._why_dropped(played, near.get(vertex), was_near.get(vertex))
                if vertex not in undone:
                    return Look(DROPPED, f"Leaves the working set{why}.")
                mend = "" if self._keep_lagging else "; keep_lagging=true would keep it"
                return Look(UNDONE, f"Is dropped while lagging, with its work undone{why}{mend}.")
            if vertex not in step.working:
                return self._outside(vertex)
            mark = PENDING if vertex in played.pending else LAGGING if vertex in behind else None
            staying = self._staying(vertex, step, mark, near.get(vertex))
            return self._with_ball(staying, self._balls.get(step.phase, {}).get(vertex))

        told = sentence(
            some(removed, "leaves the graph", "leave the graph"),
            f"an earlier phase has taken {len(taken):,} from the working set" if taken else "",
            some(lowered, "is no longer high", "are no longer high") if lowered else "",
            f"the working set goes from {len(step.before):,} to {len(step.working):,}"
            if step.working
            else f"phase {step.phase} is over",
            some(undone, "is dropped while lagging", "are dropped while lagging") if undone else "",
            some(step.stuck, "is stuck", "are stuck") if step.stuck else "",
        )
        return self._frame(step, told, look, story.matched(played.chosen))

    def _why_dropped(self, played: Simulate, near: Vertex | None, was_near: Vertex | None) -> str:
        """Say why a vertex leaves the working set, if a reason is known to be true of this run."""
        if near is not None:
            used_up = played.executions == self._symbols.length
            return f", as the phase's {played.executions:,} executions are used up" * used_up
        lost = "" if was_near is None else f"{self._cast.name(was_near)} is no longer high, so "
        return f": {lost}no high vertex is within {self._symbols.r} hops"

    def _staying(
        self, vertex: Vertex, step: Update, behind: Mark | None, near: Vertex | None
    ) -> Look:
        if vertex in step.high:
            note = f"Stays in the working set, as its degree is {step.degrees[vertex]:,}."
            return Look(behind or HIGH, note, high=True)
        if behind and self._keep_lagging:
            return Look(behind, "Stays in the working set until it has caught up.")
        why = "" if near is None else f", near the high vertex {self._cast.name(near)}"
        return Look(behind or WORKING, f"Stays in the working set{why}.")

    def expand(self, step: Expand) -> Frame:
        self._balls[step.phase] = step.balls

        def look(vertex: Vertex) -> Look:
            if vertex not in step.working:
                return self._outside(vertex)
            ball, high = step.balls.get(vertex), vertex in step.high
            note = f"Gets its ball of radius {step.radius:,}." if ball else ""
            return self._with_ball(Look(HIGH if high else WORKING, note, high=high), ball)

        machines = counted(len(set(step.machines.values())), "machine")
        told = (
            f"The balls of {self._cast.some(step.balls)} now have radius {step.radius:,}, "
            f"and lie on {machines}."
            if step.balls
            else f"The balls do not fit, so phase {step.phase} goes on round by round."
        )
        frame = self._frame(step, told, look, self._story.matched())
        return evolve(frame, facts=(*frame.facts, f"radius {step.radius:,}"))

    def _outside(self, vertex: Vertex) -> Look:
        return Look(OUTSIDE) if vertex in self._story.left else self._story.gone(vertex)

    def _with_ball(self, look: Look, ball: Ball | None) -> Look:
        if ball is None:
            return evolve(look, details=("No ball is stored for it.",))
        told = [self._told(message) for message in ball.history[:_MOST_MESSAGES]]
        if more := ball.history[_MOST_MESSAGES:]:
            told.append(f"and {counted(len(more), 'more message')}")
        history = f"Stored from neighbours that left: {'; '.join(told) or 'no message'}."
        details = f"Its ball, as last expanded, holds {self._cast.some(ball.vertices)}.", history
        return evolve(look, group=ball.vertices, details=details, words=ball.words)

    def _told(self, message: Message) -> str:
        first, last = message.first, message.last
        when = f"round {first:,}" if first == last else f"every sixth round, {first:,} to {last:,}"
        return f"{self._cast.name(message.sender)} said “{message.said}” in {when}"

    def _frame(self, step: PhaseStep, told: str, look: Looks, edges: Styled) -> Frame:
        facts = (
            f"threshold {step.threshold:,.2f}".rstrip("0").rstrip("."),
            f"{len(step.high):,} high",
            f"{len(step.working):,} working",
        )
        title = f"{step.name.title()}, phase {step.phase}"
        # A step's own count of iterations starts again with each phase that runs alone.
        place = self._iterations.index(step.began), *place_in_iteration(step)
        column = f"iteration {step.iteration}"
        return Frame(title, column, told, look, facts, edges, phase=step.phase, place=place)
