"""The colouring's constants in the profile `paper`."""

from typing import ClassVar

from arbormpc_invariants.paper import PaperConstants


class ColoringAsPrinted(PaperConstants):
    values: ClassVar = {
        # None stands for the formulas: N = ceil(2 log_1.5 log n), and what fits a machine.
        "peeling_iterations": None,
        "small_component": None,
        # The paper leaves open the factors of log^2 n, for the trials and for an edge's words.
        "trials_factor": 2,
        "frontier_factor": 1,
    }
