"""Runs of `strict-layers` in which the strict decomposition has work to do."""

from tests.running import run

PROBLEMS = ("coloring", "mis", "matching")


def unpeeled(graph, problem="coloring", listeners=None, local_memory=32_768, **constants):
    """The whole forest is the core."""
    constants = {"peeling_iterations": 0, **constants}
    options = {"algorithm": "strict-layers", "local_memory": local_memory}
    return run(problem, graph, listeners, constants=constants, **options)
