"""`arbormpc fuzz`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf
from typing import TYPE_CHECKING, Any

import click

from arbormpc.cli import FAILED, show, show_json
from arbormpc.cli.failures import replay_line
from arbormpc.cli.flags import invariants_flag, json_flag, problem_option, set_flag
from arbormpc.errors import InputError
from arbormpc.formats.messages import counted, escaped
from arbormpc.preparing.options import Options, whole_number
from arbormpc.solving.progress import progress_bar

if TYPE_CHECKING:
    from arbormpc.tools.search.cases import Variant
    from arbormpc.tools.search.maximizing import Goal, Maximum
    from arbormpc.tools.search.trying import Occurrences, Search

FEW_RUNS = 10
"""A user's invariant that had cases in fewer runs is reported as hardly tested."""

_MOST_JOBS = 60
_MOST_VERTICES = 100_000


@click.command()
@problem_option
@click.option(
    "--algorithm", metavar="NAME", help="Try only this one, or your own FILE.py.  [default: all]"
)
@click.option("--profile", metavar="NAME", help="Try only this profile.  [default: all]")
@set_flag
@invariants_flag
@click.option(
    "--seconds",
    type=float,
    metavar="N",
    help="How long to search.  [default: 60; with --graphs, to their end]",
)
@click.option("--seed", default=0, show_default=True, metavar="N", help="Picks the search.")
@click.option("--jobs", default=1, show_default=True, metavar="N", help="Search on so many cores.")
@click.option(
    "--maximize",
    metavar="MEASURE",
    help="Look for the worst input: by rounds, words, memory, ball, bound, one invariant's bound, "
    "or a function of the run in FILE.py[:NAME].",
)
@click.option("--vertices", type=int, metavar="N", help="The size of that input.  [default: 40]")
@click.option(
    "--graphs", metavar="FILE", help="Check every graph of this graph6 stream; - is standard input."
)
@json_flag
def fuzz(
    seconds: float | None,
    seed: int,
    jobs: int,
    maximize: str | None,
    vertices: int | None,
    graphs: str | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Search for a graph and coins on which an invariant fails.

    Prints what the search exercised. On a failure it writes the shrunk graph and its coins to the
    current folder, prints the line that replays the run, and the exit status is 1.
    """
    if seconds is None:
        seconds = 60.0 if graphs is None else inf
    if not seconds > 0:
        raise InputError(f"--seconds must be a number above 0, not {seconds:g}")
    jobs, seed = whole_number("jobs", jobs, 1, _MOST_JOBS), Options(seed=seed).seed
    if graphs is not None and (jobs > 1 or maximize is not None):
        raise InputError("--graphs checks given graphs in turn, without --jobs or --maximize")
    # These import Hypothesis, for which --help should not wait.
    from arbormpc.cli import finds
    from arbormpc.tools.search import fuzzing, stream
    from arbormpc.tools.search.cases import Scope

    scope, goal = Scope(**flags), _goal(maximize, vertices)
    variants, lines, maximum = scope.variants(), list[str](), None
    with progress_bar("fuzz", "run") as progress:
        if graphs is None:
            search, maximum = fuzzing.fuzz(
                fuzzing.Job(scope, seconds, str(seed), goal), jobs, progress
            )
        else:
            search, *lines = stream.check_all(graphs, scope, seconds, seed, progress)
    record = _record(search, seed)
    lines += _verdict(search, seed)
    if goal and not search.failure:
        record["maximum"], worst = _worst(goal, maximum)
        lines += worst
    try:
        if not as_json:
            show("\n".join([*lines, *([] if goal else _tables(search, variants))]))
    finally:
        record["failure"] = search.failure and finds.report(search.failure, "fuzz")
    if as_json:
        show_json(record)
    if search.failure:
        raise click.exceptions.Exit(FAILED)


def _goal(measure: str | None, vertices: int | None) -> "Goal | None":
    from arbormpc.tools.search.maximizing import Goal
    from arbormpc.tools.search.measures import find_measure

    if measure is None:
        if vertices is not None:
            raise InputError("--vertices is the size at which to --maximize, and needs it")
        return None
    find_measure(measure)
    size = whole_number("vertices", 40 if vertices is None else vertices, 1, _MOST_VERTICES)
    return Goal(measure, size)


def _worst(goal: "Goal", maximum: "Maximum | None") -> tuple[dict[str, Any] | None, list[str]]:
    from arbormpc.cli import finds

    if maximum is None:
        return None, [escaped(f"No run had a value for {goal.measure}")]
    setting, source = finds.save(maximum.case, "fuzz", "worst")
    record = {"measure": goal.measure, "value": maximum.value, "what": maximum.what}
    value = f"{maximum.value:,}" if isinstance(maximum.value, int) else f"{maximum.value:.4g}"
    found = (
        f"The worst input that was found on {goal.vertices:,} vertices has {value} {maximum.what}:"
    )
    lines = [found, replay_line(setting, source)]
    return record | finds.case_record(maximum.case, setting, source), lines


def _hardly_tested(search: "Search") -> dict[str, int]:
    runs = {own.name: search.coverage.invariants.runs[own.name] for own in search.invariants}
    return {name: count for name, count in runs.items() if count < FEW_RUNS and not search.failure}


def _record(search: "Search", seed: int) -> dict[str, Any]:
    def rows(tally: "Occurrences", total: str) -> dict[str, dict[str, int]]:
        return {name: {"runs": tally.runs[name], total: tally.total[name]} for name in tally.runs}

    return {
        "seed": seed,
        "runs": search.coverage.variants.total(),
        "invariants": rows(search.coverage.invariants, "cases"),
        "situations": rows(search.coverage.situations, "times"),
        "hardly_tested": [*_hardly_tested(search)],
        "maximum": None,
    }


def _verdict(search: "Search", seed: int) -> Iterator[str]:
    runs, found = counted(search.coverage.variants.total(), "run"), search.failure
    verdict = f"{found.kind} failed after {runs}" if found else f"No check failed in {runs}"
    yield f"{verdict} (seed {seed})"
    for name, count in _hardly_tested(search).items():
        yield f"But {name} was hardly tested: it had cases in {counted(count, 'run')}"


def _tables(search: "Search", variants: Sequence["Variant"]) -> Iterator[str]:
    from arbormpc_invariants.catalogue import CLOSED_FORMS, INVARIANTS

    coverage = search.coverage
    rows: dict[str, Counter[str]] = {}
    for variant in variants:
        by_profile = rows.setdefault(f"{variant.problem} {variant.algorithm}", Counter())
        by_profile[variant.profile] = coverage.variants[variant]
    yield "\n" + _row("runs", *next(iter(rows.values())))
    for name, by_profile in rows.items():
        yield _row(name, *(f"{runs:,}" for runs in by_profile.values()))
    seen = [name for name in INVARIANTS if name in coverage.invariants.runs]
    seen += [name for name in coverage.invariants.runs if name not in INVARIANTS]
    notes = dict.fromkeys(CLOSED_FORMS, "no run can meet its premises")
    yield from _tally_table(("invariant", "runs", "cases"), seen, coverage.invariants, notes)
    situations = sorted(coverage.situations.runs)
    yield from _tally_table(("situation", "runs", "times"), situations, coverage.situations, {})


def _tally_table(
    heading: tuple[str, ...], names: list[str], tally: "Occurrences", notes: dict[str, str]
) -> Iterator[str]:
    yield "\n" + _row(*heading)
    for name in names:
        note = "" if tally.runs[name] else f"  {notes.get(name, 'not exercised')}"
        yield _row(name, f"{tally.runs[name]:,}", f"{tally.total[name]:,}") + note


def _row(name: str, *cells: str) -> str:
    return f"{escaped(name):36}" + "".join(f" {cell:>10}" for cell in cells)
