"""How the trace, the explorer, the summary and the report show a finisher."""

from arbormpc.algorithms.finish.view import steps
from arbormpc.algorithms.finish.view.telling import FinishTeller
from arbormpc.trace.view import Line, View

VIEW = View(
    steps=(steps,),
    tellers=(FinishTeller,),
    title="The finisher",
    listing=(
        Line("G is the input", ("start",)),
        Line("*Switch* to the finisher", ("switch",)),
        Line("for each degree *class* (not in Luby's algorithm)", ("classify",)),
        Line("*Sparsify* the graph for the next phase", ("sparsify",), inner=True),
        Line("*Play* that phase", ("play",), inner=True),
        Line("*Gather* the components that are left", ("gather",), inner=True),
        Line("return the solution", ("end",)),
    ),
    remarks=lambda run: [f"no phase: {run.setting.algorithm} has no degree reduction"],
    claims={"The finisher": ("finish.", "luby.")},
)
