"""The pages that are made from a trace: the explorer of one run or two, and the report."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from arbormpc.errors import InputError
from arbormpc.explorer.data import Explored, Json, page_data
from arbormpc.explorer.page import Explorer, explorer
from arbormpc.explorer.still import still
from arbormpc.formats.messages import quoted
from arbormpc.report.page import page
from arbormpc.solving.run import Run, namer
from arbormpc.solving.setting import Setting
from arbormpc.solving.violation import InvariantViolation, replay_call

Ending = Run[Any] | InvariantViolation


def explore(run: Ending, other: Ending | None = None, *, around: Hashable = None) -> Explorer:
    """A page on which to step through a run that was made with `trace=True`.

    >>> import arbormpc
    >>> run = arbormpc.maximal_matching([("a", "b"), ("b", "c")], trace=True)
    >>> explore(run, around="b").save("run.html")

    Args:
        run: A `Run`, or the `InvariantViolation` of one that failed.
        other: A second run on the same graph, to stand beside the first.
        around: The vertex to pick. Of a large graph, the part around it is shown.
    """
    return page_of([run] if other is None else [run, other], around, replay_call)


def page_of(
    outcomes: Sequence[Ending], around: Hashable, replay: Callable[[Setting], str]
) -> Explorer:
    return explorer(data_of([_explored(outcome, replay) for outcome in outcomes], around))


def report_of(outcome: Ending, around: Hashable, replay: Callable[[Setting], str]) -> str:
    run = _explored(outcome, replay)
    return page(run.account, run.trace, still(data_of([run], around)), run.replay)


def _explored(outcome: Ending, replay: Callable[[Setting], str]) -> Explored:
    if not isinstance(outcome, Run | InvariantViolation) or outcome.trace is None:
        raise InputError("only a run that was made with trace=True can be explored")
    return Explored(outcome.account(), outcome.trace, replay(outcome.setting))


def data_of(runs: Sequence[Explored], around: Hashable) -> Json:
    first, last = runs[0].trace.subject, runs[-1].trace.subject
    same_graph = first.labels == last.labels and set(first.edges) == set(last.edges)
    if first.problem != last.problem or not same_graph:
        raise InputError("two runs can only be explored together on the same graph and problem")
    names = [*map(namer(first.labels), first.labels)]
    return page_data(runs, names, find_vertex(first.labels, around))


def find_vertex(labels: Sequence[Hashable], around: Hashable) -> Hashable:
    """The vertex that `--around` names, by its label or by that label's text."""
    if around is None or around in labels:
        return around
    for label in labels:
        if str(label) == str(around):
            return label
    raise InputError(f"--around names {quoted(str(around))}, which is no vertex of the graph")
