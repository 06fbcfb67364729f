"""What the summary and the report say of a run of Theorem 2."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from arbormpc.algorithms.coloring.view.steps import Peel
from arbormpc.formats.messages import counted
from arbormpc.report.account import Account
from arbormpc.report.charts import bars
from arbormpc.report.document import section
from arbormpc.report.markup import tag

LIVE_ROOTING = "gen:kary-tree:600 --profile stress"


def what_ran(run: Account) -> Iterator[str]:
    """Say how far the run got. The last line may be a command that gets further."""
    left, small, large = (
        run.reached.get(f"coloring.{situation}", 0)
        for situation in ("unpeeled-vertex", "small-component", "large-component")
    )
    if left:
        yield (
            f"peeling left {left:,} of the vertices, in {counted(small, 'small component')} "
            f"and {large:,} that had to be rooted"
        )
    else:
        yield "peeling removed every vertex, so nothing was split or rooted"
    if not large:
        yield f"to see the rooting: arbormpc color {LIVE_ROOTING}"


def layers_chart(run: Account) -> Element | None:
    layers = [len(step.layer) for step in run.steps(Peel)]
    if not layers:
        return None
    left = run.setting.shape.vertices - sum(layers)
    sizes = {f"layer {number}": size for number, size in enumerate(layers, 1)}
    caption = (
        "A layer holds the vertices that had at most two neighbours left. "
        f"{counted(len(layers), 'layer')} took {counted(sum(layers), 'vertex')}, and left {left:,} "
        "to be split in two and coloured by depth."
    )
    chart = bars(sizes | {"not peeled": left}, "none")
    return section("layers", "Layers", chart, tag("p", caption))
