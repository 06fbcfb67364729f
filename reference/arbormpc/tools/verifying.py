"""Judging a solution from anywhere, by the checkers that judge our own."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from os import PathLike
from typing import Any, Literal

from attrs import evolve, frozen

from arbormpc.errors import InputError
from arbormpc.formats.messages import counted
from arbormpc.formats.solution_rows import Stated, offset_hint
from arbormpc.formats.solutions import SolutionFile
from arbormpc.formats.tables import undecided
from arbormpc.numbering import NumberedGraph
from arbormpc.preparing.options import whole_number
from arbormpc.solving.graphs import Graph, as_graph
from arbormpc.tools.given import given_solution
from arbormpc_invariants.claims import Check, Failure, Invariant, Subject
from arbormpc_invariants.events import Rows
from arbormpc_invariants.events.model import RunEnded
from arbormpc_invariants.findings import Checker, Findings
from arbormpc_invariants.solutions import colors, sets

Judged = Literal["mis", "matching", "coloring", "cover"]

KNOWN_LABELS = Invariant("solution.known-labels", "Every label is a vertex of the graph.", "verify")
MAX_COLORS = Invariant("coloring.max-colors", "No more colours are used than allowed.", "verify")

_JUDGES: dict[Judged, tuple[type[Checker], tuple[Invariant, ...]]] = {
    "mis": (sets.IndependentSet, sets.IndependentSet.invariants),
    "matching": (sets.Matching, sets.Matching.invariants),
    # Four colours are a promise of our algorithm, not of colourings.
    "coloring": (colors.Coloring, (colors.PROPER,)),
    "cover": (sets.Cover, sets.Cover.invariants),
}

_MOST_COLORS = 1 << 63

Labelled = Sequence[tuple[Hashable, ...]]


@frozen(repr=False)
class Verdict:
    """What `verify` found. It is true if the solution is valid.

    Attributes:
        size: The number of vertices, pairs or colours in the solution.
        checks: How each invariant fared, by name.
        notices: What was ignored in the solution.
        reading: How the solution was read.
    """

    size: int
    checks: dict[str, Check]
    notices: tuple[str, ...]
    reading: str = ""

    @property
    def failures(self) -> list[Failure]:
        """The first failure of each invariant that failed, with its witness."""
        return [check.failure for check in self.checks.values() if check.failure]

    def __bool__(self) -> bool:
        return not self.failures

    def __repr__(self) -> str:
        return f"<Verdict: {'; '.join(map(str, self.failures)) or 'valid'}>"


def verify(
    problem: Judged,
    graph: Graph,
    solution: Iterable[Any] | PathLike[str],
    *,
    max_colors: int | None = None,
) -> Verdict:
    """Check anyone's solution against a graph, and find a witness if it is wrong.

    >>> path = [("a", "b"), ("b", "c")]
    >>> assert verify("mis", path, {"a", "c"})
    >>> verdict = verify("coloring", path, {"a": 0, "b": 1, "c": 1})
    >>> bool(verdict), verdict.failures[0].witness
    (False, ('b', 'c'))
    >>> verify("cover", path, {"a"})
    <Verdict: cover.valid failed: the edge from 'b' to 'c' has no end in the cover>

    Args:
        problem: "mis", "matching", "coloring", or "cover" for a set of nodes that touches every
            edge.
        graph: As for `maximal_independent_set`.
        solution: The nodes; the pairs, or a map from node to partner; or a map from node to colour,
            or its items. None and NaN stand for no partner, or no colour. Also a flag, a partner or
            a colour for each node in order, records as dicts, a pandas series or frame, or a
            `pathlib.Path`.
        max_colors: Fails a colouring with more colours. Without it, any number passes.

    Raises:
        InputError: An argument has the wrong form, or the verdict depends on how the solution is
            read, as for a series, a frame or a file whose names may be off by one. A wrong solution
            raises nothing.
    """
    check_request(problem, max_colors)
    numbered = as_graph(graph)
    given = given_solution(problem, numbered, solution, isinstance(graph, str | PathLike))
    return verify_readings(problem, numbered, given, max_colors)


def check_request(problem: Judged, max_colors: int | None) -> None:
    if problem not in tuple(_JUDGES):
        raise InputError(f"unknown problem {problem!r}; choose from {', '.join(_JUDGES)}")
    if max_colors is not None:
        whole_number("max-colors", max_colors, 1, _MOST_COLORS)
        if problem != "coloring":
            raise InputError(f"--max-colors is for coloring, not for {problem}")


def verify_readings(
    problem: Judged, graph: NumberedGraph, file: SolutionFile, max_colors: int | None
) -> Verdict:
    """The verdict on which all layouts that apply agree. If they do not, none is given.

    But a valid solution passes if `--output` would write this very file for it.
    """
    verdicts = [_verdict(problem, graph, each, max_colors) for each in file.readings]
    if len(set(map(bool, verdicts))) == 1:
        return evolve(verdicts[0], notices=(*file.document.notices, *verdicts[0].notices))
    judged = list(zip(file.readings, verdicts, strict=True))
    ways = [
        (f"{'valid' if ok else 'invalid'} as {each.reading}", each.options) for each, ok in judged
    ]
    for stated, verdict in judged:
        if verdict and stated.as_written:
            way, options = next(each for each in ways if each[0].startswith("invalid"))
            notice = f"read as --output writes it; it would be {way} ({options})"
            return evolve(verdict, notices=(*file.document.notices, notice.removesuffix(" ()")))
    raise undecided(file.document, "it", dict.fromkeys(ways))


def _verdict(
    problem: Judged, graph: NumberedGraph, stated: Stated, max_colors: int | None
) -> Verdict:
    """A repeated row counts once."""
    rows = stated.rows
    key = frozenset if problem == "matching" else tuple
    distinct = list({key(row): row for row in rows}.values())
    repeats = len(rows) - len(distinct)
    notices = (f"ignored {counted(repeats, 'repeated row')} of the solution",) if repeats else ()
    # There was no run, and a judge of solutions asks nothing about one.
    no_run: dict[str, Any] = {"seed": 0, "delta": 0.0, "local_memory": 0, "arboricity": 0}
    findings = Findings(Subject(problem, "", graph.labels, graph.edges, constants={}, **no_run))
    _judge(problem, findings, distinct, stated.unmatched)
    claims = [KNOWN_LABELS, *_JUDGES[problem][1]]
    if max_colors is not None:
        claims.append(MAX_COLORS)
        _count_colors(findings, distinct, max_colors)
    size = len({color for _, color in distinct} if problem == "coloring" else distinct)
    checks = {claim.name: findings.verdict(claim) for claim in claims}
    return Verdict(size, checks, notices, stated.reading)


def _judge(
    problem: Judged, findings: Findings, rows: Labelled, unmatched: Sequence[Hashable]
) -> None:
    kind, invariants = _JUDGES[problem]
    number = {label: vertex for vertex, label in enumerate(findings.subject.labels)}
    named = [label for row in rows for label in (row[:1] if problem == "coloring" else row)]
    named += unmatched
    findings.count(KNOWN_LABELS, len(named))
    if unknown := list(dict.fromkeys(label for label in named if label not in number)):
        others = f", nor {counted(len(unknown) - 1, 'other label')}" * (len(unknown) > 1)
        detail = f"the graph has no vertex {unknown[0]!r}{others}{offset_hint(named, number)}"
        findings.failures[KNOWN_LABELS.name] = Failure(KNOWN_LABELS.name, detail, (unknown[0],))
        for invariant in invariants:
            findings.skip(invariant, "the solution has unknown labels")
        return
    if problem == "coloring":
        used = dict.fromkeys(color for _, color in rows)
        palette = {color: index for index, color in enumerate(used)}
        numbered: Rows = tuple((number[vertex], palette[color]) for vertex, color in rows)
    else:
        numbered = tuple(tuple(number[label] for label in row) for row in rows)
    findings.checker(kind).handlers()[RunEnded](RunEnded(numbered))
    single = {number[label] for label in unmatched}
    for pair in numbered if single else ():
        for u, v in (pair, pair[::-1]):
            if v in single:
                findings.fail(sets.VALID, "{} is matched to {}, which has no partner", u, v)


def _count_colors(findings: Findings, rows: Labelled, most: int) -> None:
    """The witness wears the rarest colour, which is the likeliest to be the stray one."""
    used = Counter(color for _, color in rows)
    findings.count(MAX_COLORS, len(rows))
    findings.measure(MAX_COLORS, len(used), most)
    if len(used) > most:
        rarest, _ = used.most_common()[-1]
        wearer = next(vertex for vertex, color in rows if color == rarest)
        detail = (
            f"{counted(len(used), 'colour')}, above --max-colors {most}; "
            f"{wearer!r} has the rarest, {rarest!r}"
        )
        findings.failures[MAX_COLORS.name] = Failure(MAX_COLORS.name, detail, (wearer,))
