"""All that the page's script needs, as plain data. A vertex is its index among those shown."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from typing import Any

from attrs import asdict

from arbormpc.errors import InputError
from arbormpc.explorer import comparison, part
from arbormpc.explorer.frames import Frame, Look, Mark
from arbormpc.explorer.layout import layout, outward
from arbormpc.explorer.story import Cast
from arbormpc.explorer.telling import frames
from arbormpc.preparing.setting import Setting
from arbormpc.report import summary
from arbormpc.report.account import Account
from arbormpc.report.claims import claims_of
from arbormpc.report.marks import SHAPES
from arbormpc.report.markup import legible
from arbormpc.trace.steps import Audit, End, Step, Trace, Vertex
from arbormpc.trace.view import Line

Json = dict[str, Any]
Replay = Callable[[Setting], str]
"""Gives the line that repeats a run."""


def page_data(runs: Sequence[Account], around: Vertex | None, replay: Replay) -> Json:
    """Gather the data of one run, or of two on the same graph."""
    traces = [run.trace for run in runs if run.trace]
    subject, other = traces[0].subject, traces[-1].subject
    same_graph = subject.labels == other.labels and set(subject.edges) == set(other.edges)
    if subject.problem != other.problem or not same_graph:
        raise InputError("two runs can only be explored together on the same graph and problem")
    cast, traced = Cast(subject.labels, subject.edges), list(zip(runs, traces, strict=True))
    moments = comparison.moments([(t, frames(t, run.setting.view, cast)) for run, t in traced])
    difference = comparison.first_difference(traces, moments, cast) if runs[1:] else None
    centres, why = _centres(traces, cast, around, difference)
    picture = _Picture(cast, part.shown(cast, centres))
    told = [picture.run(run, trace, replay) for run, trace in traced]
    limit = (
        f"Showing the {len(picture.index):,} vertices nearest to {why}, of {len(cast.number):,}. "
        f"The limit is {part.MOST_VERTICES:,} vertices and {part.MOST_EDGES:,} edges; "
        "--around VERTEX shows another part."
    )
    return picture.graph() | {
        "title": summary.TITLES[subject.problem],
        "limit": limit if len(picture.index) < len(cast.number) else "",
        "around": picture.index.get(around),
        "runs": told,
        "moments": moments,
        "difference": difference and picture.difference(difference, comparison.ending(traces)),
    }


def _centres(
    traces: Sequence[Trace],
    cast: Cast,
    around: Vertex | None,
    difference: comparison.Difference | None,
) -> tuple[list[Vertex], str]:
    if around is not None:
        return [around], cast.some([around])
    if difference and difference.vertices:
        return cast.first(difference.vertices, 1), "the first difference"
    for failure in (each for trace in traces for audit in trace.audits for each in audit.failures):
        if witness := [vertex for vertex in failure.witness if vertex in cast.number]:
            return witness, "the witness"
    hubs = sorted(cast.adjacent, key=lambda vertex: -len(cast.adjacent[vertex]))
    return hubs[:1], "a vertex of the largest degree"


class _Pool(dict[Hashable, int]):
    """Each distinct value is written once, and referred to by its index."""

    def __missing__(self, value: Hashable) -> int:
        self[value] = len(self)
        return self[value]


class _Picture:
    def __init__(self, cast: Cast, shown: Sequence[Vertex]) -> None:
        self._cast = cast
        self.index = {vertex: at for at, vertex in enumerate(shown)}
        self._adjacent = [self._indices(cast.adjacent[vertex]) for vertex in shown]
        self._arcs = [(v, shown[at]) for v in shown for at in self._adjacent[self.index[v]]]
        self._marks, self._texts, self._looks = _Pool(), _Pool(), _Pool()

    def _indices(self, vertices: Collection[Vertex]) -> list[int]:
        return sorted(self.index[vertex] for vertex in self.index.keys() & vertices)

    def graph(self) -> Json:
        """Give the graph and the pools. Call this after `run`, which fills the pools."""
        cast, points = self._cast, layout(self._adjacent)
        vertices = [
            {
                "name": cast.names[cast.number[vertex]],
                "short": cast.short[cast.number[vertex]],
                "x": round(point.real, 3),
                "y": round(point.imag, 3),
                "side": round(outward(point, [points[other] for other in around]), 3),
                "hidden": len(cast.adjacent[vertex]) - len(around),
            }
            for vertex, point, around in zip(self.index, points, self._adjacent, strict=True)
        ]
        return {
            "vertices": vertices,
            "edges": [(u, v) for u, around in enumerate(self._adjacent) for v in around if u < v],
            "marks": [asdict(mark) for mark in self._marks if isinstance(mark, Mark)],
            "shapes": SHAPES,
            "texts": list(self._texts),
            "looks": list(self._looks),
        }

    def run(self, run: Account, trace: Trace, replay: Replay) -> Json:
        setting, checks = run.setting, run.checks
        view, claims = setting.view, claims_of(setting)
        names = dict.fromkeys(step.name for step in trace)
        return {
            "facts": summary.run_facts(setting),
            "tally": summary.tally(checks),
            "stopped": not isinstance(trace[-1], End),
            "memory": trace.subject.local_memory,
            "replay": replay(setting),
            "coins": [*map(str, setting.options.coins.chosen)],
            "heading": view.title,
            "listing": view.listing or [Line(legible(name), (name,)) for name in names],
            "claims": {n: f"{claims[n].claim} ({claims[n].source})" for n in checks},
            "frames": [*map(self._frame, frames(trace, view, self._cast), trace, trace.audits)],
        }

    def _frame(self, frame: Frame, step: Step, audit: Audit) -> Json:
        looks = [frame.look(vertex) for vertex in self.index]
        sharing = Counter[int | None](step.machines.values())
        return {
            "title": frame.title,
            "name": step.name,
            "column": frame.column,
            "phase": frame.phase,
            "iteration": frame.place and frame.place[0],
            "sentence": frame.sentence,
            "facts": frame.facts,
            "tags": frame.tags,
            "round": step.round,
            "peak": step.peak_words,
            "looks": [self._look(look) for look in looks],
            "machines": len(sharing),
            "sharing": [sharing[step.machines.get(vertex)] for vertex in self.index],
            "edges": {style: list(self._drawn(pairs)) for style, pairs in frame.edges.items()},
            "cases": audit.cases,
            "failures": [
                {
                    "invariant": failure.invariant,
                    "text": legible(str(failure)),
                    "witness": [self.index[v] for v in failure.witness if v in self.index],
                }
                for failure in audit.failures
            ],
        }

    def _look(self, look: Look) -> int:
        """Give the index of a look. Its group is written in hexadecimal, a bit for each vertex."""
        group = f"{sum(1 << at for at in self._indices(look.group)):x}" if look.group else "0"
        texts = (self._texts[text] for text in (look.note, look.tag, group, *look.details))
        return self._looks[self._marks[look.mark], int(look.high), look.words, *texts]

    def _drawn(self, pairs: Collection[object]) -> Iterator[tuple[int, int]]:
        return ((self.index[u], self.index[v]) for u, v in self._arcs if (u, v) in pairs)

    def difference(self, found: comparison.Difference, ending: str) -> Json:
        where = f", at {self._cast.some(found.vertices)}" if found.vertices else ""
        how = f"in {' and '.join(f'“{each}”' for each in found.attributes)}{where}"
        unlike = "where one takes a step that the other does not"
        return {
            "moment": found.moment,
            "text": f"The runs first differ here, {how if found.attributes else unlike}.",
            "ending": ending,
            "vertices": self._indices(found.vertices),
        }
