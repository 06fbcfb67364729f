"""Two traces side by side: which steps belong together, and where they differ."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from difflib import SequenceMatcher
from heapq import merge
from math import inf
from typing import Any

from attrs import frozen

from arbormpc.explorer.frames import Frame
from arbormpc.explorer.story import Cast
from arbormpc.trace.labels import Balls, vertices_in
from arbormpc.trace.steps import End, Step, Trace, Vertex, shown

Moment = tuple[int | None, ...]
"""For each run, the index of its step, or None if it has no such step."""


@frozen
class Difference:
    """The attributes in which two steps differ. A step that only one run has differs in none."""

    moment: int
    attributes: tuple[str, ...]
    vertices: frozenset[Vertex]


def moments(runs: Sequence[tuple[Trace, Iterable[Frame]]]) -> list[Moment]:
    """Align the steps of one run or two."""
    if len(runs) == 1:
        return [(index,) for index in range(len(runs[0][0]))]
    left, right = (list(_places(*run)) for run in runs)
    found: list[Moment] = []
    for kind, a, a_end, b, b_end in SequenceMatcher(None, left, right, False).get_opcodes():
        if kind == "equal":
            found += zip(range(a, a_end), range(b, b_end), strict=True)
        else:
            mine: list[tuple[Any, Moment]] = [(left[i], (i, None)) for i in range(a, a_end)]
            theirs: list[tuple[Any, Moment]] = [(right[i], (None, i)) for i in range(b, b_end)]
            found += [moment for _, moment in merge(mine, theirs, key=lambda each: each[0])]
    return found


def _places(trace: Trace, frames: Iterable[Frame]) -> Iterator[tuple[float, int, int, str]]:
    seen: Counter[str] = Counter()
    for step, frame in zip(trace, frames, strict=True):
        seen[step.name] += 1
        yield (*frame.place, "") if frame.place else (inf, seen[step.name], 0, step.name)


def ending(traces: Sequence[Trace]) -> str:
    one, other = (trace[-1] for trace in traces)
    if not (isinstance(one, End) and isinstance(other, End)):
        return "The runs have parted, and one of them was stopped."
    if one == other:
        return "The runs differ on the way, but end in the same solution."
    return "The runs end in different solutions."


def first_difference(
    traces: Sequence[Trace], aligned: Sequence[Moment], cast: Cast
) -> Difference | None:
    for at, (a, b) in enumerate(aligned):
        if a is None or b is None or _kind(traces[0][a]) != _kind(traces[1][b]):
            return Difference(at, (), frozenset())
        if changes := dict(_changes(traces[0][a], traces[1][b])):
            differing = vertices_in([*changes.values()], cast.number)
            return Difference(at, tuple(changes), frozenset(differing))
    return None


def _kind(step: Step) -> tuple[str, Set[str]]:
    return step.name, shown(step).keys()


def _changes(one: Step, other: Step) -> Iterator[tuple[str, Set[Any]]]:
    """Yield each attribute that differs, with the vertices, pairs or components where it does."""
    for name, a in shown(one).items():
        b = shown(other)[name]
        if isinstance(a, Balls) and isinstance(b, Balls) and a.column.radius == b.column.radius:
            # Their contents follow from the centres and the radius, and take long to read.
            a, b = frozenset(a), frozenset(b)
        if a == b:
            continue
        if isinstance(a, Mapping) and isinstance(b, Mapping):
            yield name, {key for key, _ in a.items() ^ b.items()}
        else:
            yield name, a ^ b if isinstance(a, Set) and isinstance(b, Set) else set()
