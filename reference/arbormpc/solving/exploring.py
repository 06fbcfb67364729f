"""The pages that are made from a trace: the explorer of one run or two, and the report."""

from collections.abc import Hashable, Sequence
from typing import Any

from arbormpc.errors import InputError
from arbormpc.explorer.data import Json, Replay, page_data
from arbormpc.explorer.page import Explorer, explorer
from arbormpc.explorer.still import still
from arbormpc.formats.messages import quoted
from arbormpc.report.account import Account
from arbormpc.report.page import page
from arbormpc.solving.run import Run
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


def page_of(outcomes: Sequence[Ending], around: Hashable, replay: Replay) -> Explorer:
    return explorer(_data(outcomes, around, replay))


def report_of(outcome: Ending, around: Hashable, replay: Replay) -> str:
    picture = still(_data([outcome], around, replay))
    return page(_account(outcome), picture, replay(outcome.setting))


def _account(outcome: Ending) -> Account:
    return outcome.account() if isinstance(outcome, InvariantViolation) else outcome


def _data(outcomes: Sequence[Ending], around: Hashable, replay: Replay) -> Json:
    for outcome in outcomes:
        if not isinstance(outcome, Run | InvariantViolation) or outcome.trace is None:
            raise InputError("only a run that was made with trace=True can be explored")
        labels = outcome.trace.subject.labels
    return page_data([*map(_account, outcomes)], find_vertex(labels, around), replay)


def find_vertex(labels: Sequence[Hashable], around: Hashable) -> Hashable:
    """The vertex that `--around` names, by its label or by that label's text."""
    if around is None or around in labels:
        return around
    for label in labels:
        if str(label) == str(around):
            return label
    raise InputError(f"--around names {quoted(str(around))}, which is no vertex of the graph")
