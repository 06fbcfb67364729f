"""The short summary of a run, for a terminal."""

from collections.abc import Mapping, Sequence
from textwrap import fill

from arbormpc.formats.messages import counted
from arbormpc.model import Cost
from arbormpc.report.account import Result, Setup
from arbormpc.report.text import WIDTH
from arbormpc_invariants.claims import Check

TITLES = {
    "mis": "Maximal independent set",
    "matching": "Maximal matching",
    "coloring": "Colouring",
    "program": "A program",
}
STATUSES = ("failed", "passed", "vacuous", "skipped")

_MARGIN = 10
_GLUE = "\N{NO-BREAK SPACE}"
_MOST_NAMES = 6


def summary(setup: Setup, result: Result, checks: Mapping[str, Check], verbose: bool) -> str:
    """Unless it is `verbose`, a long list of names is only counted."""
    idle, met = idle_stages(result.cost), situations(result, verbose)
    whole = check_groups(checks, verbose=True), situations(result, verbose=True)
    hint = "" if whole == (check_groups(checks, verbose), met) else "; --verbose names them all"
    lines = [
        f"{TITLES[setup.problem]}: {solution_size(setup, result)}",
        _line("graph", graph_facts(setup)),
        _line("run", run_facts(setup)),
        *(
            _line("" if at else "paper", [], line)
            for at, line in enumerate(setup.view.remarks(setup, result))
        ),
        _line("rounds", busy_stages(result.cost), rounds_heading(result.cost)),
        _line("", idle, "nothing to do: ") if idle else "",
        _line("words", sending_stages(result.cost), words_heading(result.cost)),
        _line("memory", memory_facts(setup, result)),
        _line("checks", [tally(checks)], end=hint),
        *check_lines(checks, verbose),
        _line("yours", [_own(name, checks[name]) for name in setup.own]) if setup.own else "",
        _line("reached", met or ["nothing of note"]),
    ]
    return "\n".join(filter(None, lines))


def rounds_heading(cost: Cost) -> str:
    fallbacks = f" ({cost.fallback_rounds:,} in fallbacks)" if cost.fallback_rounds else ""
    return f"{cost.rounds:,}{fallbacks}{': ' if cost.rounds else ''}"


def busy_stages(cost: Cost) -> list[str]:
    return [f"{stage.name} {stage.rounds:,}" for stage in cost.stages if stage.rounds]


def words_heading(cost: Cost) -> str:
    return f"{cost.message_words:,} sent{': ' if cost.message_words else ''}"


def sending_stages(cost: Cost) -> list[str]:
    return [f"{stage.name} {stage.message_words:,}" for stage in cost.stages if stage.message_words]


def idle_stages(cost: Cost) -> list[str]:
    return [stage.name for stage in cost.stages if not stage.rounds]


def situations(result: Result, verbose: bool = False) -> list[str]:
    met = [f"{name} {times:,}" for name, times in result.reached.items() if times]
    return _shortened(met, "situation", verbose)


def solution_size(setup: Setup, result: Result) -> str:
    if setup.problem == "coloring":
        return f"{counted(result.colors, 'colour')} on {counted(result.size, 'vertex')}"
    return counted(result.size, "edge" if setup.problem == "matching" else "vertex")


def graph_facts(setup: Setup) -> list[str]:
    source = "given" if setup.arboricity_given else "the degeneracy"
    return [
        counted(setup.shape.vertices, "vertex"),
        counted(setup.shape.edges, "edge"),
        f"max degree {setup.shape.max_degree:,}",
        f"arboricity at most {setup.arboricity:,} ({source})",
    ]


def run_facts(setup: Setup) -> list[str]:
    return [
        setup.algorithm,
        f"profile {setup.profile}",
        *(f"{name}={value}" for name, value in setup.changed.items()),
        f"seed {setup.seed}",
        *([counted(len(setup.coins), "chosen coin")] if setup.coins else []),
        f"delta {setup.delta}",
    ]


def memory_facts(setup: Setup, result: Result) -> list[str]:
    return [
        f"peak {result.cost.peak_local_words:,} of S = {setup.local_memory:,} words",
        counted(result.machines, "machine"),
        f"peak {result.cost.peak_global_words:,} words in all",
    ]


def tally(checks: Mapping[str, Check]) -> str:
    statuses = [check.status for check in checks.values()]
    return ", ".join(f"{statuses.count(each)} {each}" for each in STATUSES if each in statuses)


def check_groups(
    checks: Mapping[str, Check], verbose: bool = False
) -> dict[tuple[str, str], list[str]]:
    """The invariants by status, and by a remark on why they were not put to the test."""
    groups: dict[tuple[str, str], list[str]] = {}
    unmet = _with_unmet_premises(checks)
    for name, check in sorted(checks.items(), key=lambda item: STATUSES.index(item[1].status)):
        reason = check.reason if verbose or name not in unmet else "their premises are not met"
        why = {"skipped": f" ({reason})", "vacuous": " (no case to check)"}
        groups.setdefault((check.status, why.get(check.status, "")), []).append(name)
    return {
        (status, why): _shortened(names, "invariant", verbose or status == "failed")
        for (status, why), names in groups.items()
    }


def _with_unmet_premises(checks: Mapping[str, Check]) -> list[str]:
    """The skipped claims of chance, if they have so many reasons that a line each is too much."""
    # This imports NetworkX, for which --help should not wait.
    from arbormpc_invariants.catalogue import INVARIANTS

    of_chance = [name for name in checks if name in INVARIANTS and INVARIANTS[name].kind == "whp"]
    reasons = {name: checks[name].reason for name in of_chance if checks[name].status == "skipped"}
    return list(reasons) if len(set(reasons.values())) > 1 else []


def check_lines(checks: Mapping[str, Check], verbose: bool = True) -> list[str]:
    return [
        _line(f"  {'FAILED' if status == 'failed' else status}", names, end=why)
        for (status, why), names in check_groups(checks, verbose).items()
    ]


def _own(name: str, check: Check) -> str:
    return f"{name} {check.status} ({counted(check.cases, 'case')})"


def _shortened(names: list[str], noun: str, verbose: bool) -> list[str]:
    return names if verbose or len(names) <= _MOST_NAMES else [counted(len(names), noun)]


def _line(heading: str, items: Sequence[str], start: str = "", end: str = "") -> str:
    """Lines break between items, never inside one."""
    text = start + ", ".join(item.replace(" ", _GLUE) for item in items) + end
    return fill(
        text,
        WIDTH,
        initial_indent=heading.ljust(_MARGIN),
        subsequent_indent=" " * _MARGIN,
        break_long_words=False,
        break_on_hyphens=False,
    ).replace(_GLUE, " ")
