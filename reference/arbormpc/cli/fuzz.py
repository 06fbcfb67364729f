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
    from arbormpc.tools.search.trying import Search, Tally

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
    from arbormpc.tools.search.measures import find_measure

    if maximize is not None:
        find_measure(maximize)
    elif vertices is not None:
        raise InputError("--vertices is the size at which to --maximize, and needs it")
    size = whole_number("vertices", 40 if vertices is None else vertices, 1, _MOST_VERTICES)
    scope = Scope(seconds=seconds, seed=seed, maximize=maximize, vertices=size, **flags)
    variants = scope.variants()
    with progress_bar("fuzz", "run") as progress:
        if graphs is None:
            search, lines = fuzzing.fuzz(scope, jobs, progress), list[str]()
        else:
            search, *lines = stream.check_all(graphs, scope, progress)
        if search.failure:
            search.failure.shrink(scope.fixed, progress)
    record = _record(search)
    lines += _verdict(search)
    if maximize and not search.failure:
        record["maximum"], worst = _worst(search)
        lines += worst
    try:
        if not as_json:
            show("\n".join([*lines, *([] if maximize else _tables(search, variants))]))
    finally:
        record["failure"] = search.failure and finds.report(search.failure, "fuzz")
    if as_json:
        show_json(record)
    if search.failure:
        raise click.exceptions.Exit(FAILED)


def _worst(search: "Search") -> tuple[dict[str, Any] | None, list[str]]:
    from arbormpc.cli import finds

    measure, size = search.scope.maximize, search.scope.vertices
    if search.maximum is None:
        return None, [escaped(f"No run had a value for {measure}")]
    value, what, case = search.maximum
    setting, source = finds.save(case, "fuzz", "worst")
    shown = f"{value:,}" if isinstance(value, int) else f"{value:.4g}"
    found = f"The worst input that was found on {size:,} vertices has {shown} {what}:"
    record = {"measure": measure, "value": value, "what": what}
    return record | finds.case_record(case, setting, source), [found, replay_line(setting, source)]


def _hardly_tested(search: "Search") -> dict[str, int]:
    tally = search.coverage.invariants
    runs = {own.name: tally.get(own.name, Counter())["runs"] for own in search.invariants}
    return {name: count for name, count in runs.items() if count < FEW_RUNS and not search.failure}


def _record(search: "Search") -> dict[str, Any]:
    return {
        "seed": search.scope.seed,
        "runs": search.coverage.variants.total(),
        "invariants": search.coverage.invariants,
        "situations": search.coverage.situations,
        "hardly_tested": [*_hardly_tested(search)],
        "maximum": None,
    }


def _verdict(search: "Search") -> Iterator[str]:
    runs, found = counted(search.coverage.variants.total(), "run"), search.failure
    verdict = f"{found.kind} failed after {runs}" if found else f"No check failed in {runs}"
    yield f"{verdict} (seed {search.scope.seed})"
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
    seen = [name for name in INVARIANTS if name in coverage.invariants]
    seen += [name for name in coverage.invariants if name not in INVARIANTS]
    notes = dict.fromkeys(CLOSED_FORMS, "no run can meet its premises")
    yield from _tally_table(("invariant", "runs", "cases"), seen, coverage.invariants, notes)
    situations = sorted(coverage.situations)
    yield from _tally_table(("situation", "runs", "times"), situations, coverage.situations, {})


def _tally_table(
    heading: tuple[str, ...], names: list[str], tally: "Tally", notes: dict[str, str]
) -> Iterator[str]:
    yield "\n" + _row(*heading)
    for name in names:
        note = "" if tally[name]["runs"] else f"  {notes.get(name, 'not exercised')}"
        yield _row(name, *(f"{tally[name][column]:,}" for column in heading[1:])) + note


def _row(name: str, *cells: str) -> str:
    return f"{escaped(name):36}" + "".join(f" {cell:>10}" for cell in cells)
