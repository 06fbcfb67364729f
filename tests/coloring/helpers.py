"""Checked runs on forests, and the colours that the sequential version gives."""

from arbormpc.algorithms.coloring.constants import ColoringConstants
from arbormpc.numbering import number
from arbormpc.preparing.options import Options
from arbormpc.solving.running import solve
from arbormpc_invariants.coloring.oracle import four_coloring

ROOTINGS = ("random-rooting", "brandt-rooting")
MIDDLE = ("components", "small components", "rooting", "pointer jumping")


def run(graph, problem="coloring", listeners=None, **options):
    """All checks are on unless `check` says otherwise, and one that fails raises."""
    return solve(problem, number(graph.nodes, graph.edges), Options(**options), listeners or {})


def expected_colors(graph, result):
    task = result.setting.task
    return four_coloring(graph, task.part(ColoringConstants).iterations(len(graph)), task.seed)


def stage_rounds(result):
    return {stage.name: stage.rounds for stage in result.cost.stages}
