"""How the trace, the explorer, the summary and the report show Theorem 1."""

from arbormpc.algorithms.finish.view import VIEW as FINISHER
from arbormpc.algorithms.reduction.view import steps
from arbormpc.algorithms.reduction.view.chart import pipeline_chart
from arbormpc.algorithms.reduction.view.remarks import PhaseRan, what_ran
from arbormpc.algorithms.reduction.view.telling import ReductionTeller
from arbormpc.trace.view import Line, View

VIEW = View(
    steps=(steps, *FINISHER.steps),
    tellers=(ReductionTeller, *FINISHER.tellers),
    title="Algorithm 1",
    listing=(
        Line("G(0) is the input", ("start",)),
        Line("for iteration j = 1, 2, …"),
        Line("*Initialize*(ℓ), if phase ℓ is due", ("initialize",), inner=True),  # noqa: RUF001
        Line("*Simulate*(ℓ, j), for all older phases", ("simulate",), inner=True),  # noqa: RUF001
        Line("*Update* to G(j) and its working sets", ("update",), inner=True),
        Line("*Expand*(ℓ, j), for all phases", ("expand",), inner=True),  # noqa: RUF001
        Line("*Switch* to the finisher", ("switch", "classify", "sparsify", "play", "gather")),
        Line("return the solution", ("end",)),
    ),
    remarks=what_ran,
    chart=pipeline_chart,
    claims={
        "The black box (Lemma 3)": ("blackbox.",),
        "Algorithm 1 (sections 2.1 to 2.4)": ("property1.", "pipeline.", "reduction.", "pending."),
        "Its memory (section 2.5)": ("analysis.",),
        **FINISHER.claims,
    },
    phases={"phase-ran": PhaseRan},
)
