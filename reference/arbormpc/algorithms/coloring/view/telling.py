"""The steps of Theorem 2 in words and marks."""

from collections import defaultdict
from collections.abc import Mapping

from attrs import evolve

from arbormpc.algorithms.coloring.view.steps import (
    ColorSmall,
    FindComponents,
    FindDepths,
    FindParents,
    Jump,
    Peel,
    Schedule,
    Split,
)
from arbormpc.explorer.frames import COLORS, PLAIN, Frame, Look, Looks, Mark
from arbormpc.explorer.story import Story, sentence
from arbormpc.formats.messages import counted
from arbormpc.report.marks import STYLES
from arbormpc.trace.steps import Edges, Vertex

PEELED = Mark("peeled now", "triangle", "orange")
PEELED_EARLIER = Mark("peeled earlier", "triangle", "grey hollow small", gone=True)
PARTS = {1: Mark("in V₁", "circle", "blue"), 2: Mark("in V₂", "diamond", "green")}
SMALL = Mark("in a small component", "circle", "blue hollow")
LARGE = Mark("in a large component", "hexagon", "pink")
ORPHAN = Mark("has no parent yet", "hexagon", "pink hollow")
ROOT = Mark("root", "star", "orange")
ELSEWHERE = Mark("not in this layer", "circle", "grey hollow small", gone=True)
TURNS = {turn: Mark(f"turn {turn}", *style) for turn, style in enumerate(STYLES[:3])}


class ColoringTeller:
    def __init__(self, story: Story) -> None:
        self._story, self._cast = story, story.cast
        self._parts: Mapping[Vertex, int] = {}
        self._kept: Edges = frozenset()
        self._found = FindComponents(roots={}, large=frozenset())
        self._parents: dict[Vertex, Vertex] = {}

    def peel(self, step: Peel) -> Frame:
        self._story.left = step.left

        def look(vertex: Vertex) -> Look:
            if vertex in step.layer:
                return Look(PEELED, f"Is peeled into layer {step.iteration}.")
            return Look(PLAIN if vertex in step.left else PEELED_EARLIER)

        told = sentence(
            f"layer {step.iteration} takes those with at most two neighbours: "
            + self._cast.some(step.layer),
            self._cast.some(step.left, "is left", "are left"),
        )
        return Frame(f"Peel, layer {step.iteration}", "peeling", told, look)

    def split(self, step: Split) -> Frame:
        self._parts, self._kept = step.parts, step.edges
        first = sum(part == 1 for part in step.parts.values())
        told = (
            f"Coins put {counted(first, 'vertex')} into V₁ and {len(step.parts) - first:,} into "
            f"V₂, which keeps {counted(len(step.edges), 'edge')}."
        )

        def look(vertex: Vertex) -> Look:
            mark = PARTS[step.parts[vertex]]
            return Look(mark, f"Is {mark.meaning}.")

        return self._frame("Split", "parts", told, look, step.parts)

    def find_components(self, step: FindComponents) -> Frame:
        self._found, members = step, defaultdict(list)
        for vertex, root in step.roots.items():
            members[root].append(vertex)

        def look(vertex: Vertex) -> Look:
            root = step.roots[vertex]
            note = f"Is in the component of {self._cast.name(root)}."
            details = (f"Its component holds {self._cast.some(members[root])}.",)
            return evolve(self._resting(vertex), note=note, group=members[root], details=details)

        large = len(step.large.intersection(members))
        told = (
            f"The parts fall into {counted(len(members) - large, 'small component')}, "
            f"and {large:,} too large for one machine."
        )
        return self._frame("Find components", "parts", told, look, step.roots)

    def color_small(self, step: ColorSmall) -> Frame:
        def look(vertex: Vertex) -> Look:
            parity = step.parities[vertex]
            return self._colored(vertex, parity, f"Has an {'odd' if parity else 'even'} depth")

        told = sentence(
            "each small component is gathered on one machine, which colours it by depth",
            self._cast.some(step.parities, "is coloured", "are coloured"),
        )
        return self._frame("Colour the small", "parts", told, look, step.parities)

    def find_parents(self, step: FindParents) -> Frame:
        self._parents |= step.parents
        orphans = [v for v in self._found.large if self._resting(v).mark == ORPHAN]

        def look(vertex: Vertex) -> Look:
            return Look(LARGE, f"Finds its parent, {self._cast.name(step.parents[vertex])}.")

        told = sentence(
            self._cast.some(step.parents, "finds its parent", "find their parents"),
            self._cast.some(orphans, "is still without one", "are still without one"),
        )
        return self._frame("Find parents", "rooting", told, look, step.parents)

    def jump(self, step: Jump) -> Frame:
        def look(vertex: Vertex) -> Look:
            known = step.ancestors[vertex]
            return evolve(
                self._resting(vertex),
                note=f"Knows {counted(len(known) - 1, 'ancestor')}.",
                tag=str(len(known) - 1),
                group=known,
                details=(f"Its list is {' → '.join(map(self._cast.name, known))}.",),
            )

        most = max(map(len, step.ancestors.values()), default=1) - 1
        told = (
            "Each vertex takes in the list of the one that it points to, "
            f"and now knows up to {counted(most, 'ancestor')}."
        )
        frame = self._frame(f"Jump {step.iteration}", "rooting", told, look, step.ancestors)
        return evolve(frame, tags="known ancestors")

    def find_depths(self, step: FindDepths) -> Frame:
        def look(vertex: Vertex) -> Look:
            depth = step.depths[vertex]
            return evolve(self._colored(vertex, depth, f"Has depth {depth:,}"), tag=str(depth))

        told = (
            f"The lists give the depths, which go up to {max(step.depths.values(), default=0):,}; "
            "a depth's parity is the colour within the part."
        )
        frame = self._frame("Find depths", "rooting", told, look, step.depths)
        return evolve(frame, tags="depth")

    def schedule(self, step: Schedule) -> Frame:
        def look(vertex: Vertex) -> Look:
            if vertex not in step.turns:
                return Look(ELSEWHERE)
            return Look(TURNS.get(turn := step.turns[vertex], PLAIN), f"Gets turn {turn}.")

        told = (
            f"In layer {step.iteration}, {self._cast.some(step.turns, 'gets', 'get')} one of three "
            "turns, so that no neighbours choose their colours at once."
        )
        return Frame(f"Schedule, layer {step.iteration}", "layers", told, look)

    def _colored(self, vertex: Vertex, depth: int, because: str) -> Look:
        color = 2 * (self._parts.get(vertex, 1) - 1) + depth % 2
        return Look(COLORS[color], f"{because}, which in its part means colour {color}.")

    def _resting(self, vertex: Vertex) -> Look:
        """Give the look of a vertex of which a step says nothing new."""
        if vertex not in self._parts:
            return Look(PEELED_EARLIER)
        if vertex not in self._found.large:
            return Look(SMALL)
        if self._found.roots[vertex] == vertex:
            return Look(ROOT)
        return Look(LARGE if vertex in self._parents else ORPHAN)

    def _frame(
        self,
        title: str,
        column: str,
        told: str,
        look: Looks,
        about: Mapping[Vertex, object],
    ) -> Frame:
        """Make a frame that asks `look` only for the vertices that the step is `about`."""
        edges = {"kept": self._kept, "parent": frozenset(self._parents.items())}
        return Frame(
            title,
            column,
            told,
            lambda v: (look if v in about else self._resting)(v),
            (),
            edges,
        )
