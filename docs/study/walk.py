"""`python -m docs.study.walk` draws the two pictures of docs/pipeline.md from real runs."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
from attrs import frozen
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from arbormpc.numbering import number
from arbormpc.preparing.options import Options
from arbormpc.solving.running import solve
from arbormpc_invariants.events import Row, all_rows
from arbormpc_invariants.events.local import IN_SET, NEWLY_PENDING, OUT, PENDING
from arbormpc_invariants.journal import Entry

from .plots import SETTINGS

_STYLES: dict[str, dict[str, Any]] = {
    "state known": {"marker": "o", "color": "#0072b2"},
    "pending": {"marker": "s", "color": "#e69f00"},
    "joins the set": {"marker": "*", "color": "#009e73", "markersize": 12},
    "removed as its neighbour": {"marker": "X", "color": "#d55e00", "markersize": 8},
    "outside the working set": {"marker": "o", "color": "#aaaaaa", "markerfacecolor": "white"},
}


class Caterpillar:
    """A path, and the leaves that hang on some of its vertices. They are numbered in that order."""

    def __init__(self, length: int, leaves: Sequence[tuple[int, int]]) -> None:
        self.length = length
        self.edges = [(v, v + 1) for v in range(length - 1)]
        self.places = {v: (float(v), 0.0) for v in range(length)}
        for hub, count in leaves:
            for index in range(count):
                self.edges.append((hub, len(self.places)))
                self.places[len(self.places)] = (hub + 0.45 * (index - (count - 1) / 2), -1.0)


@frozen
class Moment:
    """The states after an Initialize or a Simulate, and the graph that it started from."""

    title: str
    states: dict[int, Row]
    remaining: set[int]


def moments(tree: Caterpillar, seed: int, **constants: Any) -> list[Moment]:
    graphs, seen = [set(tree.places)], []

    def simulated(event: Entry) -> None:
        step = "Initialize" if event.age == 1 else "Simulate"
        title = f"iteration {len(graphs)}: {step}, phase {event.phase}"
        seen.append(Moment(title, {row[0]: row for row in all_rows(event.states)}, graphs[-1]))

    def updated(event: Entry) -> None:
        graphs.append({vertex for vertex, _ in all_rows(event.remaining)})

    options = Options(profile="stress", seed=seed, set=constants, check="none")
    solve("mis", number((), tree.edges), options, {"simulate": simulated, "update": updated})
    return seen


def picture(tree: Caterpillar, rows: Sequence[Moment]) -> Figure:
    figure = Figure(figsize=(9, 0.5 + 0.95 * len(rows)), layout="constrained")
    for panel, moment in zip(figure.subplots(len(rows)), rows, strict=True):
        _draw(panel, tree, moment)
    handles = [Line2D([], [], linestyle="", label=kind, **style) for kind, style in _STYLES.items()]
    figure.legend(handles=handles, loc="outside lower center", ncols=len(handles), frameon=False)
    return figure


def _kind(state: Row | None) -> str:
    if state is None:
        return "outside the working set"
    _, _, role, value = state
    if role == OUT:
        return "joins the set" if value == IN_SET else "removed as its neighbour"
    return "pending" if role in (PENDING, NEWLY_PENDING) else "state known"


def _draw(panel: Axes, tree: Caterpillar, moment: Moment) -> None:
    panel.set_title(moment.title, loc="left", fontsize=9)
    for edge in tree.edges:
        if moment.remaining.issuperset(edge):
            xs, ys = zip(*(tree.places[end] for end in edge), strict=True)
            panel.plot(xs, ys, color="#cccccc", linewidth=1)
    for vertex, (x, y) in tree.places.items():
        if vertex in moment.remaining:
            panel.plot(x, y, **_STYLES[_kind(moment.states.get(vertex))])
        if vertex < tree.length:
            panel.text(x, 0.45, str(vertex), ha="center", fontsize=7, color="#555555")
    panel.set(xlim=(-4, tree.length), ylim=(-1.4, 0.9))
    panel.set_axis_off()


def pictures() -> dict[str, Figure]:
    walk = Caterpillar(24, [(0, 15), (8, 2), (21, 2)])
    gap = Caterpillar(12, [(11, 2), (0, 16)])
    literal = moments(gap, 117, keep_lagging=False, throttle=0.1, executions_factor=4)
    return {"walk": picture(walk, moments(walk, 41)), "gap": picture(gap, literal[2:])}


def draw(folder: Path) -> None:
    with matplotlib.rc_context(SETTINGS):
        for name, figure in pictures().items():
            path = folder / f"pipeline-{name}.svg"
            figure.savefig(path, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    draw(Path(__file__).parents[1] / "figures")
