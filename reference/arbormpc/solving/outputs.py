"""A run with its files: the solution, the report and the explorer."""

import os
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any

from attrs import evolve, frozen

from arbormpc.errors import InputError
from arbormpc.formats import check_writable
from arbormpc.formats.files import writing
from arbormpc.numbering import NumberedGraph
from arbormpc.preparing.options import Options
from arbormpc.preparing.setting import Setting
from arbormpc.solving.run import Run
from arbormpc.solving.violation import InvariantViolation, replay_call
from arbormpc.task import Problem

if TYPE_CHECKING:
    from arbormpc.solving.running import Progress

_STANDARD_OUTPUT = ("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")


@frozen
class Outputs:
    output: str | os.PathLike[str] | None = None
    report: str | os.PathLike[str] | None = None
    explore: str | os.PathLike[str] | None = None
    around: Hashable = None

    def paths(self) -> dict[str, str]:
        """The files that were asked for, by option."""
        asked = {"--output": self.output, "--report": self.report, "--explore": self.explore}
        for option, path in asked.items():
            if not isinstance(path, str | os.PathLike | None):
                raise InputError(f"{option} must be the name of a file, not {path!r}")
        return {option: os.fspath(path) for option, path in asked.items() if path is not None}

    @property
    def take_standard_output(self) -> bool:
        return any(path in _STANDARD_OUTPUT for path in self.paths().values())

    def check(self, json: bool = False) -> None:
        """Refuse now what would fail, or be lost, after a long run."""
        if self.around is not None and self.explore is None:
            raise InputError("--around chooses what --explore shows, and needs it")
        taken = {"-": "--json"} if json else {}
        for option, path in self.paths().items():
            check_writable(path)
            place = "-" if path in _STANDARD_OUTPUT else os.path.realpath(path)
            if place in taken and place != os.devnull:
                where = "standard output" if place == "-" else repr(path)
                raise InputError(f"{taken[place]} and {option} would both write to {where}")
            taken[place] = option


def solve_with_files(
    problem: Problem,
    graph: NumberedGraph,
    options: Options,
    outputs: Outputs,
    progress: "Progress | None" = None,
    replay: Callable[[Setting], str] = replay_call,
) -> tuple[Run[Any], dict[str, str]]:
    """The run, and the text of each file, for `writing`. A failed run's pages are written here."""
    # These import NetworkX, for which --help should not wait.
    from arbormpc.solving.exploring import find_vertex, page_of, report_of
    from arbormpc.solving.running import solve

    def pages(outcome: Run[Any] | InvariantViolation) -> dict[str, str]:
        texts = {}
        if outputs.report is not None:
            texts[os.fspath(outputs.report)] = report_of(outcome, outputs.around, replay)
        if outputs.explore is not None:
            texts[os.fspath(outputs.explore)] = page_of([outcome], outputs.around, replay).html
        return texts

    find_vertex(graph.labels, outputs.around)
    wants_page = outputs.explore is not None or outputs.report is not None
    options = evolve(options, trace=options.trace or wants_page)
    try:
        run = solve(problem, graph, options, progress=progress)
    except InvariantViolation as violation:
        try:
            with writing(pages(violation)):
                pass
        except InputError as error:
            violation.add_note(str(error))
        raise
    texts = pages(run)
    if outputs.output is not None:
        texts[os.fspath(outputs.output)] = run.solution_text()
    return run, texts
