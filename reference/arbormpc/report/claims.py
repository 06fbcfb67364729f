"""The invariants of a run, grouped as the paper is. Those that passed are folded."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from xml.etree.ElementTree import Element

from arbormpc.preparing.setting import Setting
from arbormpc.report.markup import Child, table, tag
from arbormpc.report.summary import STATUSES
from arbormpc_invariants.catalogue import INVARIANTS, OF_SOLUTIONS, OF_THE_MODEL
from arbormpc_invariants.claims import Check, Invariant

_OWN, _ALGORITHM = "Your own", "The algorithm"
_SOLUTION = {"The solution": tuple(each.name for kind in OF_SOLUTIONS for each in kind.invariants)}
_MODEL = {
    "The rounds": ("rounds.", "fallback."),
    "The model and its primitives (section 1.1)": tuple(
        each.name for kind in OF_THE_MODEL for each in kind.invariants
    ),
}
_NOT_IN_VERTICES = ("memory", "rounds")
_NOTE = (
    "A vacuous check had no case in this run, so the run says nothing about its claim. "
    "Nor does a bound on a number of vertices that is beyond n."
)


def claims_of(setting: Setting) -> dict[str, Invariant]:
    """All claims by name, with the user's own."""
    return INVARIANTS | {each.name: each.invariant for each in setting.invariants}


def claims(setting: Setting, checks: Mapping[str, Check]) -> Iterator[Element]:
    """A heading takes the invariants whose names begin in one of its ways."""
    own = [each.name for each in setting.invariants]
    starts = {_OWN: (), **_SOLUTION, **setting.view.claims, _ALGORITHM: (), **_MODEL}
    groups: dict[str, dict[str, Check]] = {heading: {} for heading in starts}
    for name, check in sorted(checks.items(), key=lambda item: STATUSES.index(item[1].status)):
        group = next((each for each in starts if name.startswith(starts[each])), _ALGORITHM)
        groups[_OWN if name in own else group][name] = check
    for heading, members in groups.items():
        passed = {name: check for name, check in members.items() if check.status == "passed"}
        others = {name: check for name, check in members.items() if name not in passed}
        if members:
            yield tag("h3", heading)
        if others:
            yield _table(setting, others)
        if passed:
            count = tag("summary", f"{len(passed)} passed", class_="status passed")
            yield tag("details", count, _table(setting, passed))
    yield tag("p", _NOTE, class_="note")


def _table(setting: Setting, checks: Mapping[str, Check]) -> Element:
    known = claims_of(setting)
    rows: list[list[Child]] = [
        [
            tag("code", name),
            tag("span", check.status, class_=f"status {check.status}"),
            f"{check.cases:,}",
            _figure(check.measured),
            _bound(name, check, setting.shape.vertices),
            _claim(known[name], check),
        ]
        for name, check in checks.items()
    ]
    heading = ["invariant", "status", "cases", "measured", "bound", "claim"]
    return tag("div", table(heading, rows, (2, 3, 4)), class_="wide claims")


def _claim(invariant: Invariant, check: Check) -> Element:
    reason = tag("div", f"Skipped: {check.reason}", class_="note") if check.reason else None
    source = tag("summary", f"{invariant.source} ({invariant.kind})")
    claim = tag("details", source, invariant.claim)
    if check.failure:
        claim.set("open", "")
    return tag("div", claim, reason)


def _bound(name: str, check: Check, vertices: int) -> Child:
    in_vertices = not any(unit in name for unit in _NOT_IN_VERTICES)
    if in_vertices and (check.measured or 0) <= vertices < (check.bound or 0):
        return tag("abbr", "beyond n", title=_figure(check.bound), class_="vacuous")
    return _figure(check.bound)


def _figure(number: float | None) -> str:
    if number is None:
        return ""
    if abs(number) >= 10**12:
        return f"{Decimal(number):.2e}"
    return f"{round(number):,}" if abs(number) >= 1000 else f"{number:.4g}"
