"""Checking every graph of a graph6 stream, as nauty's `geng` and `gentreeg` print them."""

from arbormpc.formats.graph6 import graph6_stream
from arbormpc.formats.messages import counted, fault
from arbormpc.formats.unpacking import display_name
from arbormpc.preparing.options import Options
from arbormpc.solving.running import Progress
from arbormpc.structure import find_cycle
from arbormpc.tools.search.cases import Case, Scope
from arbormpc.tools.search.trying import Search


def check_all(source: str, scope: Scope, progress: Progress | None) -> tuple[Search, str]:
    """Run each variant on each graph. The text says how far that got."""
    search, variants = Search(scope, progress), scope.variants()
    done = left_out = 0
    for graph in graph6_stream(source):
        has_cycle = bool(find_cycle(graph))
        fitting = [each for each in variants if not (has_cycle and each.forests_only)]
        for problem, algorithm, profile in fitting:
            options = Options(algorithm=algorithm, profile=profile, seed=scope.seed, set=scope.set)
            if search.is_over() or not search.run(Case(problem, graph, options)):
                return search, _extent(done, left_out, "and stopped early")
        done, left_out = done + 1, left_out + (fitting != variants)
    if not search.coverage.variants:
        raise fault(display_name(source), f"it holds no {'forest' if done else 'graph'} to check")
    return search, _extent(done, left_out, "all there are")


def _extent(done: int, left_out: int, ending: str) -> str:
    extent = f"Checked {counted(done, 'graph')}, {ending}"
    if left_out:
        extent += f"; the algorithms for forests left out {left_out:,} with a cycle"
    return extent
