"""What is checked of a finisher, whether it follows a degree reduction or runs alone."""

from attrs import evolve

from arbormpc_invariants.finish.checkers import sparse_graph
from arbormpc_invariants.finish.checkers.cost import FinishCost
from arbormpc_invariants.finish.checkers.course import GhaffariUittoCourse, LubyCourse
from arbormpc_invariants.finish.checkers.ghaffari_uitto import Finisher
from arbormpc_invariants.finish.checkers.luby import Luby
from arbormpc_invariants.finish.checkers.shattering import COMPONENT_SIZE, Shattering
from arbormpc_invariants.finish.checkers.theorem import GlobalMemory
from arbormpc_invariants.model.accounted import Account
from arbormpc_invariants.paper import PaperConstants
from arbormpc_invariants.specification import Specification

_ON_PAPER = "mis gen:preferential-tree:40 --profile paper"

AS_PRINTED = {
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
"""The constants of the profile `paper`."""

COURSES = (GhaffariUittoCourse, LubyCourse)
FINISHERS = (Finisher, sparse_graph.SparseGraph, Shattering, Luby, FinishCost)

GHAFFARI_UITTO = Specification(
    checkers=(*COURSES, *FINISHERS, PaperConstants, GlobalMemory, Account),
    facts={"finisher": "ghaffari-uitto", "as printed": AS_PRINTED},
    examples={
        "finish": "mis gen:preferential-tree:600",
        "luby": "matching gen:grid:100 --algorithm luby",
        "finish.components": "matching gen:grid:100",
        **dict.fromkeys(("finish.bad-items", "finish.survivors"), _ON_PAPER),
    },
    closed_forms=(
        COMPONENT_SIZE,
        sparse_graph.SPARSIFIED_DEGREE_BOUND,
        sparse_graph.BALL_MEMORY_BOUND,
    ),
)
LUBY = evolve(GHAFFARI_UITTO, facts={"finisher": "luby", "as printed": AS_PRINTED})
