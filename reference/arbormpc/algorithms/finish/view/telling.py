"""The steps of the finisher in words and marks."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from attrs import evolve

from arbormpc.algorithms.finish.view.steps import Classify, Gather, Play, Sparsify, Switch
from arbormpc.explorer.frames import Frame, Look, Looks, Mark, Styled
from arbormpc.explorer.story import Story, sentence
from arbormpc.formats.messages import counted
from arbormpc.trace.steps import End, Item, Vertex

UNDECIDED = Mark("undecided", "circle", "blue hollow")
WAITING = Mark("in a later class", "circle", "grey hollow small")
STALLED = Mark("stalled", "square", "orange")
DECIDED = Mark("decided", "circle", "grey")
SPARSE = Mark("in the sparse graph", "circle", "blue")
GATHERED = Mark("gathered", "hexagon", "pink")

_FINISHERS = {"luby": "Luby's algorithm", "ghaffari-uitto": "Ghaffari and Uitto's algorithm"}


class FinishTeller:
    def __init__(self, story: Story) -> None:
        self._story, self._cast = story, story.cast
        self._solution = next((end.solution for end in story.trace.of(End)), None)
        self._desires: Mapping[Item, float] = {}
        self._waiting: Collection[Vertex] = ()

    def switch(self, step: Switch) -> Frame:
        story = self._story
        story.left = step.degrees
        story.choose(step.chosen)

        def look(vertex: Vertex) -> Look:
            if vertex not in step.degrees:
                return story.gone(vertex)
            note = f"Is left to the finisher, with degree {step.degrees[vertex]:,}."
            return Look(UNDECIDED, note)

        told = (
            f"{_FINISHERS[step.finisher]} takes over {counted(len(step.degrees), 'vertex')}, "
            f"of degree at most {max(step.degrees.values(), default=0):,}."
        )
        return self._frame("Switch", told, look, story.matched())

    def classify(self, step: Classify) -> Frame:
        """No step shows how a class ends, so its last choices are looked up in the solution."""
        story = self._story
        members, waiting = story.partners(step.items), story.partners(step.waiting)
        settled = {*story.left, *self._waiting}.difference(members, waiting)
        late = {item for item in self._solution or () if settled.issuperset(story.ends(item))}
        partners = story.partners(late)
        story.choose(late)
        story.left, self._waiting, self._desires = members, waiting, {}

        def look(vertex: Vertex) -> Look:
            if vertex in members:
                return Look(UNDECIDED, "Takes part in this class.")
            if vertex in waiting:
                return Look(WAITING, "Waits for a later class.")
            if vertex not in settled:
                return story.gone(vertex)
            return Look(DECIDED) if self._solution is None else story.decided(vertex, partners)

        size = story.size(step.items)
        told = (
            f"This class takes the {size} of the highest degrees; {len(step.waiting):,} wait."
            if step.waiting
            else f"This class takes all that is left: {size}."
        )
        return self._frame(f"Class {step.degree_class}", told, look, story.matched(late))

    def sparsify(self, step: Sparsify) -> Frame:
        story, kept = self._story, self._story.partners(step.items)

        def look(vertex: Vertex) -> Look:
            if vertex not in story.left:
                return self._away(vertex)
            tag = self._desire(vertex)
            if vertex in kept:
                return Look(SPARSE, "Is in the sparse graph.", tag)
            return Look(UNDECIDED, "Stays out of the sparse graph.", tag)

        told = (
            "The sparse graph keeps those that may speak in this phase: "
            f"{counted(len(kept), 'vertex')} and {counted(len(step.edges), 'edge')}."
        )
        return self._frame(_title(step), told, look, story.matched() | {"kept": step.edges})

    def play(self, step: Play) -> Frame:
        story, before, undecided = self._story, self._story.left, defaultdict(set)
        for item, desire in step.desires.items():
            for end in story.ends(item):
                undecided[end].add(desire)
        partners, stalled = story.partners(step.chosen), story.partners(step.stalled)
        story.left, self._desires = undecided, step.desires
        story.choose(step.chosen)
        self._waiting = {vertex for vertex in self._waiting if vertex not in partners}

        def look(vertex: Vertex) -> Look:
            if vertex not in undecided:
                decided = vertex in before and vertex not in self._waiting
                return story.decided(vertex, partners) if decided else self._away(vertex)
            mark = STALLED if vertex in stalled else UNDECIDED
            what = f"Has {mark.meaning} edges" if story.matching else f"Is {mark.meaning}"
            note = f"{what}, with desire {', '.join(map(_fraction, sorted(undecided[vertex])))}."
            return Look(mark, note, self._desire(vertex))

        told = sentence(
            f"the phase is played {'inside balls' if step.in_balls else 'round by round'}, "
            f"and {story.choices(step.chosen)}",
            f"{story.size(step.stalled)} stalled" if step.stalled else "",
            self._cast.some(undecided, "is undecided", "are undecided"),
        )
        return self._frame(_title(step), told, look, story.matched(step.chosen))

    def gather(self, step: Gather) -> Frame:
        component = {vertex: each for each in step.components for vertex in each}
        largest = max(map(len, step.components), default=0)

        def look(vertex: Vertex) -> Look:
            if vertex in self._story.left and vertex not in component:
                return Look(DECIDED, "Is decided without being gathered.")
            if vertex not in component:
                return self._away(vertex)
            found = Look(GATHERED, "Is gathered with its component.", group=component[vertex])
            return evolve(found, details=(f"Its component holds {self._cast.some(found.group)}.",))

        told = (
            f"What is left falls into {counted(len(step.components), 'component')} of at most "
            f"{counted(largest, 'vertex')}, each gathered on one machine."
        )
        return self._frame("Gather", told, look, self._story.matched())

    def _frame(self, title: str, told: str, look: Looks, edges: Styled) -> Frame:
        return Frame(title, "finisher", told, look, edges=edges, tags="desire")

    def _away(self, vertex: Vertex) -> Look:
        return Look(WAITING) if vertex in self._waiting else self._story.gone(vertex)

    def _desire(self, vertex: Vertex) -> str:
        known = not self._story.matching and vertex in self._desires
        return _fraction(self._desires[vertex]) if known else ""


def _title(step: Sparsify | Play) -> str:
    return f"{step.name.title()}, class {step.degree_class}, phase {step.phase}"


def _fraction(desire: float) -> str:
    return f"1/{round(1 / desire):,}"
