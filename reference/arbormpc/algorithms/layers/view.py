"""How the explorer, the summary and the report show the deterministic 3-colouring."""

from collections.abc import Iterator

from arbormpc.formats.messages import counted
from arbormpc.report.account import Account
from arbormpc.trace.view import Line, View

LIVE = "gen:random-tree:1000 --algorithm strict-layers --profile stress"


def what_ran(run: Account) -> Iterator[str]:
    if core := run.reached.get("coloring.unpeeled-vertex"):
        iterations = counted(run.reached["layers.iteration"], "iteration")
        yield f"peeling left {core:,} of the vertices, which got strict layers in {iterations}"
        yield "the balanced exponentiation is this project's own adaptation, and is not proved"
    else:
        yield "peeling removed every vertex, so the strict decomposition had nothing to do"
        yield f"to see it: arbormpc color {LIVE}"


VIEW = View(
    title="Strict layers",
    listing=(
        Line("F is the input", ("start",)),
        Line("*Peel* the vertices of degree ≤ 2, N times", ("peel",)),
        Line("*while* a vertex has no layer:", ("unlayered",)),
        Line("*grow* the views in all directions but one", ("fetch", "views"), inner=True),
        Line("*peel* a set from each view on one machine", ("sets",), inner=True),
        Line("take the *least* layer of any set", ("subtrees",), inner=True),
        Line("layer the *paths*, and then the leaves", ("iteration",), inner=True),
        Line("*Schedule* each layer in three turns", ("schedule",)),
        Line("the *pivots* keep their turns as colours", ("pivots",)),
        Line("the others follow by *pointer jumping*", ("jump",)),
        Line("colour the peeled layers, from last to first", ("colors",)),
        Line("an MIS or a matching goes colour by colour", ("proposals", "end")),
    ),
    remarks=what_ran,
    claims={"The peeling": ("coloring.",), "Strict layers (Grunau et al.)": ("layers.",)},
)
