"""The degree reduction's constants in the profile `paper`."""

from typing import ClassVar

from arbormpc_invariants.paper import PaperConstants


class ReductionAsPrinted(PaperConstants):
    values: ClassVar = {
        # None stands for the paper's formula: s = ceil(10 / delta), and the least t that is proved.
        "speed": None,
        "lag": None,
        # A phase takes the root of the degree, and no exposed vertex sits a pass out.
        "degree_exponent": 0.5,
        "throttle": 1,
        # Lemma 3 needs a degree of at least (5 alpha)^16 and (5 log n)^14.
        "arboricity_factor": 5,
        "arboricity_power": 16,
        "log_factor": 5,
        "log_power": 14,
        # The paper leaves these open. Lemma 3's factor Delta takes at least 14 passes.
        "passes": 16,
        "executions_factor": 1,
        "least_degree": 4,
        "ball_budget": 8,
        "keep_lagging": True,
    }
