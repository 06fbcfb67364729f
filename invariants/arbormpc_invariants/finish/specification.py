"""What is checked of a finisher, whether it follows a degree reduction or runs alone."""

from attrs import evolve

from arbormpc_invariants.checkers.model.accounted import Account
from arbormpc_invariants.finish.checkers import sparse_graph
from arbormpc_invariants.finish.checkers.cost import FinishCost
from arbormpc_invariants.finish.checkers.ghaffari_uitto import Finisher
from arbormpc_invariants.finish.checkers.luby import Luby
from arbormpc_invariants.finish.checkers.shattering import Shattering
from arbormpc_invariants.finish.checkers.theorem import GlobalMemory, TotalRounds
from arbormpc_invariants.specification import Specification

FINISHERS = (Finisher, sparse_graph.SparseGraph, Shattering, Luby, FinishCost)

GHAFFARI_UITTO = Specification(
    checkers=(*FINISHERS, GlobalMemory, TotalRounds, Account),
    facts={"finisher": "ghaffari-uitto"},
    closed_forms=(sparse_graph.SPARSIFIED_DEGREE_BOUND, sparse_graph.BALL_MEMORY_BOUND),
)
LUBY = evolve(GHAFFARI_UITTO, facts={"finisher": "luby"})
