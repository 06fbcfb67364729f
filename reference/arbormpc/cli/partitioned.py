"""GRAPH as a folder or pattern of edge lists, which the Dask workers read for themselves."""

from collections.abc import Callable
from typing import Any

from arbormpc.cli import tell
from arbormpc.cli.sources import GENERATED, GraphSource
from arbormpc.errors import InputError
from arbormpc.formats.parts import is_partitioned
from arbormpc.preparing.options import Options
from arbormpc.solving.outputs import Outputs
from arbormpc.solving.run import Run
from arbormpc.task import Problem


def in_parts(source: GraphSource, options: Options) -> bool:
    named = source.graph
    return options.on_dask and not named.startswith(GENERATED) and is_partitioned(named)


def solve_in_parts(
    problem: Problem,
    source: GraphSource,
    options: Options,
    outputs: Outputs,
    progress: Callable[[str], object] | None,
) -> Run[Any]:
    # This imports NetworkX, for which --help should not wait.
    from arbormpc.solving.partitioned import solve_parts

    unusable = {
        "--format": source.format,
        "--encoding": source.encoding,
        "--limit": source.limit,
        "--report": outputs.report,
        "--explore": outputs.explore,
        "--invariants": options.invariants,
    }
    if options.cover:
        raise InputError(
            "for a graph in parts, run matching: its output's two columns are the cover"
        )
    for option, value in unusable.items():
        if value:
            raise InputError(f"{option} cannot be used with a graph in parts")
    output = outputs.paths().get("--output")
    return solve_parts(
        problem, source.graph, options, output, source.header, progress, source.columns, tell
    )
