"""`python -m docs.study.balls` draws the race between the working set and the balls."""

from pathlib import Path

import networkx as nx

import arbormpc
from arbormpc.trace import Expand

_PATH, _APART = 600, 4
_ONE_SLOW_PHASE = {"throttle": 0.006, "executions_factor": 200, "finisher": "luby"}


def measure() -> list[tuple[int, int, int, int]]:
    """For each iteration: the radius, the working set, the largest ball, and all balls together."""
    tree = nx.path_graph(_PATH)
    tree.add_edges_from((hub, _PATH + hub + k) for hub in range(0, _PATH, _APART) for k in range(3))
    run = arbormpc.maximal_independent_set(
        tree, profile="stress", set=_ONE_SLOW_PHASE, trace=True, check="solution"
    )
    assert run.trace
    rows = []
    for step in run.trace.of(Expand):
        sizes = [len(ball.vertices) for ball in step.balls.values()]
        rows.append((step.radius, len(step.working), max(sizes), sum(sizes)))
    return rows


def draw(folder: Path) -> None:
    import matplotlib.pyplot as plt

    radii, *columns = zip(*measure(), strict=True)
    figure, axes = plt.subplots(figsize=(6.4, 3.6), layout="constrained")
    names = "the working set", "the largest ball", "all balls together"
    for name, column, style in zip(names, columns, ("o-", "s-", "^--"), strict=True):
        axes.plot(range(1, len(radii) + 1), column, style, label=name)
    axes.set_xticks(range(1, len(radii) + 1), [f"{i}\n{d}" for i, d in enumerate(radii, 1)])
    axes.set(xlabel="the iteration, and under it the radius", ylabel="vertices", yscale="log")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    with plt.rc_context({"svg.fonttype": "none", "svg.hashsalt": "balls"}):
        figure.savefig(folder / "balls.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    draw(Path(__file__).parents[1] / "figures")
