"""The summary of a run, as lines that a terminal, a notebook and the report all show."""

from collections.abc import Iterator, Mapping, Sequence
from textwrap import fill
from typing import NamedTuple

from arbormpc.formats.messages import counted
from arbormpc.preparing.setting import Setting
from arbormpc.report.account import Account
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
    title = f"{TITLES[account.setting.problem]}: {solution_size(account)}"
    return "\n".join([title, *map(Line.filled, lines)])


def notebook_table(account: Account) -> str:
    """Give the lines of the summary as a table in HTML."""
    title = Line(TITLES[account.setting.problem], [solution_size(account)])
    left = "text-align:left"
    rows = (
        tag("tr", tag("th", line.heading.strip(), style=left), tag("td", line.text(), style=left))
        for line in (title, *facts(account), *_findings(account, verbose=False))
    )
    return html(tag("table", *rows))


def facts(account: Account) -> Iterator[Line]:
    """Say what was run and, unless a failure stopped it, what it cost."""
    setting, cost = account.setting, account.cost
    yield Line("graph", graph_facts(setting))
    yield Line("run", run_facts(setting))
    if cost is None:
        return
    for at, remark in enumerate(setting.view.remarks(account)):
        yield Line("" if at else "paper", start=remark)
    busy = [f"{stage.name} {stage.rounds:,}" for stage in cost.stages if stage.rounds]
    fallbacks = f" ({cost.fallback_rounds:,} in fallbacks)" if cost.fallback_rounds else ""
    yield Line("rounds", busy, f"{cost.rounds:,}{fallbacks}{': ' if busy else ''}")
    if idle := [stage.name for stage in cost.stages if not stage.rounds]:
        yield Line("", idle, "nothing to do: ")
    sent = [f"{stage.name} {stage.message_words:,}" for stage in cost.stages if stage.message_words]
    yield Line("words", sent, f"{cost.message_words:,} sent{': ' if sent else ''}")
    memory = [
        f"peak {cost.peak_local_words:,} of S = {setting.local_memory:,} words",
        counted(account.machines, "machine"),
        f"peak {cost.peak_global_words:,} words in all",
    ]
    yield Line("memory", memory)


def _findings(account: Account, verbose: bool) -> Iterator[Line]:
    """Say how the invariants fared, and which situations the run met."""
    checks, reached = account.checks, account.reached
    met = [f"{name} {times:,}" for name, times in reached.items() if times]
    verdicts, shown = check_lines(checks, verbose), _shortened(met, "situation", verbose)
    hint = "" if (verdicts, shown) == (check_lines(checks), met) else "; --verbose names them all"
    yield Line("checks", [tally(checks)], end=hint)
    yield from verdicts
    if own := account.setting.invariants:
        yield Line("yours", [_own(each.name, checks[each.name]) for each in own])
    yield Line("reached", shown or ["nothing of note"])


def solution_size(account: Account) -> str:
    problem = account.setting.problem
    if account.cost is None:
        return "none, as the run was stopped"
    size = counted(account.size, "edge" if problem == "matching" else "vertex")
    return f"{counted(account.colors, 'colour')} on {size}" if problem == "coloring" else size


def graph_facts(setting: Setting) -> list[str]:
    source = "the degeneracy" if setting.options.arboricity is None else "given"
    return [
        counted(setting.shape.vertices, "vertex"),
        counted(setting.shape.edges, "edge"),
        f"max degree {setting.shape.max_degree:,}",
        f"arboricity at most {setting.task.arboricity:,} ({source})",
    ]


def run_facts(setting: Setting) -> list[str]:
    options, constants = setting.options, setting.profile.constants()
    coins = options.coins.chosen
    return [
        setting.algorithm,
        f"profile {options.profile}",
        *(f"{name}={constants[name]}" for name in setting.profile.changed),
        f"seed {options.seed}",
        *([counted(len(coins), "chosen coin")] if coins else []),
        f"delta {options.delta}",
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
