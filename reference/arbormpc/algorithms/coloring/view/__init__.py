"""How the trace, the explorer, the summary and the report show Theorem 2."""

from arbormpc.algorithms.coloring.view import steps
from arbormpc.algorithms.coloring.view.remarks import layers_chart, what_ran
from arbormpc.algorithms.coloring.view.telling import ColoringTeller
from arbormpc.trace.view import Line, View

VIEW = View(
    steps=(steps,),
    tellers=(ColoringTeller,),
    title="Theorem 2",
    listing=(
        Line("T is the input", ("start",)),
        Line("*Peel* the vertices of degree ≤ 2, N times", ("peel",)),
        Line("*Split* the rest at random into V₁ and V₂", ("split",)),
        Line("*Find* their components", ("find-components",)),
        Line("small: *gather* and two-colour", ("color-small",), inner=True),
        Line("large: find the *parents*,", ("find-parents",), inner=True),
        Line("and the *depths* by pointer jumping", ("jump", "find-depths"), inner=True),
        Line("*Schedule* each layer in three turns", ("schedule",)),
        Line("colour the layers, from last to first", ("end",)),
    ),
    remarks=what_ran,
    chart=layers_chart,
    claims={"The colouring (section 3)": ("coloring.", "components.")},
)
