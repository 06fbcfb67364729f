"""The summary of a run, as lines that a terminal, a notebook and the report all show."""

from collections.abc import Iterator, Mapping, Sequence
from textwrap import fill
from typing import NamedTuple

from arbormpc.formats.messages import counted
from arbormpc.report.account import Account, Setup
from arbormpc.report.markup import html, tag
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


class Line(NamedTuple):
    """A list of `items` between two texts. A line without a heading continues the one above."""

    heading: str
    items: Sequence[str] = ()
    start: str = ""
    end: str = ""

    def text(self, space: str = " ") -> str:
        return self.start + ", ".join(item.replace(" ", space) for item in self.items) + self.end

    def filled(self) -> str:
        """Wrap the line for a terminal. It breaks between items, never inside one."""
        return fill(
            self.text(_GLUE),
            WIDTH,
            initial_indent=self.heading.ljust(_MARGIN),
            subsequent_indent=" " * _MARGIN,
            break_long_words=False,
            break_on_hyphens=False,
        ).replace(_GLUE, " ")


def summary(account: Account, verbose: bool) -> str:
    """Unless the summary is `verbose`, a long list of names is only counted."""
    lines = [*facts(account), *_findings(account, verbose)]
    title = f"{TITLES[account.setup.problem]}: {solution_size(account)}"
    return "\n".join([title, *map(Line.filled, lines)])


def notebook_table(account: Account) -> str:
    """Give the lines of the summary as a table in HTML."""
    title = Line(TITLES[account.setup.problem], [solution_size(account)])
    left = "text-align:left"
    rows = (
        tag("tr", tag("th", line.heading.strip(), style=left), tag("td", line.text(), style=left))
        for line in (title, *facts(account), *_findings(account, verbose=False))
    )
    return html(tag("table", *rows))


def facts(account: Account) -> Iterator[Line]:
    """Say what was run and, unless a failure stopped it, what it cost."""
    setup, result = account.setup, account.result
    yield Line("graph", graph_facts(setup))
    yield Line("run", run_facts(setup))
    if result is None:
        return
    for at, remark in enumerate(setup.view.remarks(setup, result)):
        yield Line("" if at else "paper", start=remark)
    cost = result.cost
    busy = [f"{stage.name} {stage.rounds:,}" for stage in cost.stages if stage.rounds]
    fallbacks = f" ({cost.fallback_rounds:,} in fallbacks)" if cost.fallback_rounds else ""
    yield Line("rounds", busy, f"{cost.rounds:,}{fallbacks}{': ' if busy else ''}")
    if idle := [stage.name for stage in cost.stages if not stage.rounds]:
        yield Line("", idle, "nothing to do: ")
    sent = [f"{stage.name} {stage.message_words:,}" for stage in cost.stages if stage.message_words]
    yield Line("words", sent, f"{cost.message_words:,} sent{': ' if sent else ''}")
    memory = [
        f"peak {cost.peak_local_words:,} of S = {setup.local_memory:,} words",
        counted(result.machines, "machine"),
        f"peak {cost.peak_global_words:,} words in all",
    ]
    yield Line("memory", memory)


def _findings(account: Account, verbose: bool) -> Iterator[Line]:
    """Say how the invariants fared, and which situations the run met."""
    checks, reached = account.checks, account.result.reached if account.result else {}
    met = [f"{name} {times:,}" for name, times in reached.items() if times]
    verdicts, shown = check_lines(checks, verbose), _shortened(met, "situation", verbose)
    hint = "" if (verdicts, shown) == (check_lines(checks), met) else "; --verbose names them all"
    yield Line("checks", [tally(checks)], end=hint)
    yield from verdicts
    if account.setup.own:
        yield Line("yours", [_own(name, checks[name]) for name in account.setup.own])
    yield Line("reached", shown or ["nothing of note"])


def solution_size(account: Account) -> str:
    problem, result = account.setup.problem, account.result
    if result is None:
        return "none, as the run was stopped"
    size = counted(result.size, "edge" if problem == "matching" else "vertex")
    return f"{counted(result.colors, 'colour')} on {size}" if problem == "coloring" else size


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


def tally(checks: Mapping[str, Check]) -> str:
    statuses = [check.status for check in checks.values()]
    return ", ".join(f"{statuses.count(each)} {each}" for each in STATUSES if each in statuses)


def check_lines(checks: Mapping[str, Check], verbose: bool = True) -> list[Line]:
    """Group the invariants by status, and by the reason why they were not put to the test."""
    groups: dict[tuple[str, str], list[str]] = {}
    unmet = _with_unmet_premises(checks)
    for name, check in sorted(checks.items(), key=lambda item: STATUSES.index(item[1].status)):
        reason = check.reason if verbose or name not in unmet else "their premises are not met"
        why = {"skipped": f" ({reason})", "vacuous": " (no case to check)"}
        groups.setdefault((check.status, why.get(check.status, "")), []).append(name)
    return [
        Line("  FAILED", names)
        if status == "failed"
        else Line(f"  {status}", _shortened(names, "invariant", verbose), end=why)
        for (status, why), names in groups.items()
    ]


def _with_unmet_premises(checks: Mapping[str, Check]) -> list[str]:
    """The skipped claims of chance, if they have so many reasons that a line each is too much."""
    # This imports NetworkX, for which --help should not wait.
    from arbormpc_invariants.catalogue import INVARIANTS

    of_chance = [name for name in checks if name in INVARIANTS and INVARIANTS[name].kind == "whp"]
    reasons = {name: checks[name].reason for name in of_chance if checks[name].status == "skipped"}
    return list(reasons) if len(set(reasons.values())) > 1 else []


def _own(name: str, check: Check) -> str:
    return f"{name} {check.status} ({counted(check.cases, 'case')})"


def _shortened(names: list[str], noun: str, verbose: bool) -> list[str]:
    return names if verbose or len(names) <= _MOST_NAMES else [counted(len(names), noun)]
