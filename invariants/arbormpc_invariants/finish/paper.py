"""The finisher's constants in the profile `paper`."""

from typing import ClassVar

from arbormpc_invariants.paper import PaperConstants


class FinishAsPrinted(PaperConstants):
    values: ClassVar = {
        # Ghaffari and Uitto's steps, each in the form that their text gives it.
        "finisher": "ghaffari-uitto",
        "degree_classes": True,
        "compress": True,
        "estimate": True,
        "mark_first": False,
        "stall_factor": 2,
        "most_samples": None,
        # A small factor for R, and large ones for k and for the iterations, as their proofs ask.
        "phase_factor": 0.05,
        "sample_factor": 12,
        "shattering_factor": 100,
        # Their radius R is too small for a phase, and they leave the balls' budget open.
        "literal_radius": False,
        "finish_budget": 8,
    }
