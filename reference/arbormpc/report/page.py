"""The report on one run."""

from collections.abc import Iterator, Mapping, Sequence
from xml.etree.ElementTree import Element

from arbormpc.report import summary
from arbormpc.report.account import Account, Setup
from arbormpc.report.charts import bars, words_per_round
from arbormpc.report.claims import claims
from arbormpc.report.document import document, section
from arbormpc.report.markup import Child, table, tag
from arbormpc.trace.steps import Trace
from arbormpc_invariants.claims import Check


def page(account: Account, trace: Trace, picture: Sequence[Element], replay: str) -> str:
    """The `picture` of the solution comes from the explorer."""
    setup, result = account.setup, account.result
    title = f"{summary.TITLES[setup.problem]} by {setup.algorithm}"
    return document(
        title,
        _verdict(account.checks, stopped=result is None),
        setup.view.chart(trace, result),
        section("run", title, _facts(account, replay)),
        section("graph", "Graph and solution", *picture) if result else None,
        *_cost(account, trace),
        section("invariants", "Invariants", *claims(setup, account.checks)),
        _reached(result.reached) if result and result.reached else None,
        section("constants", "Constants", _constants(setup)),
    )


def _verdict(checks: Mapping[str, Check], stopped: bool) -> Element:
    failures = [check.failure for check in checks.values() if check.failure]
    if failures:
        kind, headline = "failed", "A check failed" + ", and the run was stopped" * stopped
    elif any(check.status == "passed" for check in checks.values()):
        kind, headline = "passed", "No check failed"
    else:
        kind, headline = "skipped", "Nothing was checked"
    details = (tag("p", str(failure), class_="failure") for failure in failures)
    tally = tag("p", f"Invariants: {summary.tally(checks)}.")
    return tag("header", tag("h1", headline), tally, *details, id="verdict", class_=kind)


def _facts(account: Account, replay: str) -> Element:
    setup, result = account.setup, account.result
    paper = list(setup.view.remarks(setup, result)) if result else []
    facts: dict[str, Child] = {
        "Solution": summary.solution_size(setup, result) if result else None,
        "Graph": ", ".join(summary.graph_facts(setup)),
        "Options": ", ".join(summary.run_facts(setup)),
        "Paper": tag("div", *(tag("div", line) for line in paper)) if paper else None,
        "Rounds": summary.rounds_heading(result.cost).removesuffix(": ") if result else None,
        "Words": summary.words_heading(result.cost).removesuffix(": ") if result else None,
        "Memory": ", ".join(summary.memory_facts(setup, result)) if result else None,
        "Notices": "; ".join(account.notices) or None,
        "Replay": tag("code", replay),
    }
    known = ((name, fact) for name, fact in facts.items() if fact is not None)
    return tag("dl", *(each for name, fact in known for each in (tag("dt", name), tag("dd", fact))))


def _cost(account: Account, trace: Trace) -> Iterator[Element]:
    if account.result:
        stages = account.result.cost.stages
        rounds = {stage.name: stage.rounds for stage in stages}
        words = {stage.name: stage.message_words for stage in stages}
        yield section("stages", "Rounds by stage", bars(rounds, "nothing to do"))
        yield section("sent", "Words sent by stage", bars(words, "none"))
    if trace.stored:
        chart = words_per_round(trace.stored, trace.traffic, account.setup.local_memory)
        yield section("words", "Words per round", *chart)


def _reached(reached: Mapping[str, int]) -> Element:
    met = [(tag("code", name), f"{times:,}") for name, times in reached.items()]
    return section("reached", "Situations reached", table(["situation", "times"], met, (1,)))


def _constants(setup: Setup) -> Element:
    values = setup.constants.items()
    return tag("p", tag("code", ", ".join(f"{name}={value}" for name, value in values)))
