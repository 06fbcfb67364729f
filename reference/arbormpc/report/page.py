"""The report on one run."""

from collections.abc import Iterator, Mapping, Sequence
from xml.etree.ElementTree import Element

from arbormpc.preparing.setting import Setting
from arbormpc.report import summary
from arbormpc.report.account import Account
from arbormpc.report.charts import bars, words_per_round
from arbormpc.report.claims import claims
from arbormpc.report.document import document, section
from arbormpc.report.markup import Child, table, tag
from arbormpc_invariants.claims import Check


def page(account: Account, picture: Sequence[Element], replay: str) -> str:
    """Write the report. The `picture` of the solution comes from the explorer."""
    setting, stopped = account.setting, account.cost is None
    title = f"{summary.TITLES[setting.problem]} by {setting.algorithm}"
    return document(
        title,
        _verdict(account.checks, stopped),
        setting.view.chart(account),
        section("run", title, _facts(account, replay)),
        None if stopped else section("graph", "Graph and solution", *picture),
        *_cost(account),
        section("invariants", "Invariants", *claims(setting, account.checks)),
        _reached(account.reached) if account.reached else None,
        section("constants", "Constants", _constants(setting)),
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
    rows: list[tuple[str, Child]] = [("Solution", summary.solution_size(account))]
    rows += [(line.heading.capitalize(), line.text()) for line in summary.facts(account)]
    if account.notices:
        rows.append(("Notices", "; ".join(account.notices)))
    rows.append(("Replay", tag("code", replay)))
    return tag("dl", *(each for name, fact in rows for each in (tag("dt", name), tag("dd", fact))))


def _cost(account: Account) -> Iterator[Element]:
    if account.cost:
        stages = account.cost.stages
        rounds = {stage.name: stage.rounds for stage in stages}
        words = {stage.name: stage.message_words for stage in stages}
        yield section("stages", "Rounds by stage", bars(rounds, "nothing to do"))
        yield section("sent", "Words sent by stage", bars(words, "none"))
    if (trace := account.trace) and trace.stored:
        chart = words_per_round(trace.stored, trace.traffic, account.setting.local_memory)
        yield section("words", "Words per round", *chart)


def _reached(reached: Mapping[str, int]) -> Element:
    met = [(tag("code", name), f"{times:,}") for name, times in reached.items()]
    return section("reached", "Situations reached", table(["situation", "times"], met, (1,)))


def _constants(setting: Setting) -> Element:
    values = setting.profile.constants().items()
    return tag("p", tag("code", ", ".join(f"{name}={value}" for name, value in values)))
