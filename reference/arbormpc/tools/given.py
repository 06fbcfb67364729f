"""Solutions as Python programs hold them. Masks, series and frames are read as tables are."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from reprlib import repr as brief
from typing import Any

from attrs import evolve

from arbormpc.errors import InputError
from arbormpc.formats.columns import is_missing
from arbormpc.formats.document import Document
from arbormpc.formats.solution_rows import Stated, is_minus_one, with_no_color
from arbormpc.formats.solution_table import (
    EMPTY_LABEL,
    FORMS,
    VALUE_NAMES,
    Body,
    Known,
    SolutionTable,
)
from arbormpc.formats.solutions import SolutionFile, read_solution, table_readings
from arbormpc.numbering import NumberedGraph, namer
from arbormpc.solving.graphs import is_absent

_READINGS = {"mis": "nodes", "matching": "pairs of nodes", "coloring": "each node with its colour"}


def given_solution(problem: str, graph: NumberedGraph, given: Any, from_file: bool) -> SolutionFile:
    """The labels of a graph `from_file` are text, for which a caller may well write numbers."""
    document = Document("the solution")
    name, labels = namer(graph.labels), {label: label for label in graph.labels}
    as_given = [name(label) for label in graph.as_given or graph.labels]
    if isinstance(given, os.PathLike):
        file = read_solution(os.fsdecode(given), problem, labels=as_given, edges=len(graph.edges))
        return evolve(
            file, readings=_relabelled(file.readings, {name(v): v for v in labels}, problem)
        )
    problem = FORMS[problem]
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        wanted = "nodes" if problem == "mis" else "pairs, or a map"
        raise InputError(f"the solution must be an iterable of {wanted}, not {brief(given)}")

    def is_node(value: Any) -> bool:
        # True equals 1, but does not name the node 1.
        known = isinstance(value, Hashable) and not is_absent(value) and value in labels
        return known and _is_bool(value) == _is_bool(labels[value])

    def text(value: Any) -> str:
        if is_node(value):
            return name(labels[value]) or EMPTY_LABEL
        return "" if value is None or is_absent(value) else str(value)

    names, entries = _shape(problem, given, len(labels))
    if names is not None:
        rows = [list(map(text, row)) for row in entries]
        known = Known(as_given, len(graph.edges), () if from_file else [*map(name, labels)])
        table = SolutionTable.of(rows, list(map(str, names)))
        readings = table_readings(document, Body(problem, table, known))
        return SolutionFile(document, _relabelled(readings, {name(v): v for v in labels}, problem))
    stated = [_row(problem, entry) for entry in entries]
    vertices = 1 if problem == "coloring" else 2
    if from_file:
        stated = [(*(text(v) or v for v in row[:vertices]), *row[vertices:]) for row in stated]
    if any(_is_bool(v) and not is_node(v) for row in stated for v in row[:vertices]):
        raise InputError("True and False are no nodes of this graph; flags need a list or a dict")

    def is_none(value: Any) -> bool:
        if problem == "matching" and is_node(value):
            return False
        word = isinstance(value, str) and is_missing(value)
        return (
            value is None
            or is_absent(value)
            or word
            or (problem == "matching" and is_minus_one(str(value)))
        )

    kept = tuple(row for row in stated if problem == "mis" or not is_none(row[1]))
    unmatched = tuple(row[0] for row in stated if problem == "matching" and is_none(row[1]))
    plain = Stated(kept, _READINGS[problem], unmatched=unmatched)
    return SolutionFile(document, tuple(with_no_color(plain) if problem == "coloring" else [plain]))


def _is_bool(value: Any) -> bool:
    return type(value).__name__ in ("bool", "bool_")


def _shape(problem: str, given: Any, size: int) -> tuple[Sequence[Any] | None, list[Any]]:
    """The names of the columns and the rows of a table, or None and the entries of a plain form."""
    if hasattr(given, "itertuples"):
        return ["", *given.columns], list(given.itertuples())
    if isinstance(given, Mapping):
        return ["vertex", VALUE_NAMES[problem]] if problem == "mis" else None, list(given.items())
    entries = given.tolist() if hasattr(given, "tolist") else list(given)
    if not isinstance(entries, list) or not entries or isinstance(given, Set):
        return None, entries if isinstance(entries, list) else [entries]
    if all(isinstance(entry, Mapping) for entry in entries):
        names = list(dict.fromkeys(key for entry in entries for key in entry))
        return names, [list(map(entry.get, names)) for entry in entries]
    if any(isinstance(entry, Iterable) and not isinstance(entry, str) for entry in entries):
        return None, entries
    if hasattr(given, "items"):
        return ["", "0"], list(given.items())
    if problem == "mis" and any(is_absent(entry) or entry not in (0, 1) for entry in entries):
        return None, entries
    # One or two of the numbers 0 and 1 are nodes, unless the graph is as small.
    few = len(entries) < 3 and not any(map(_is_bool, entries))
    if (problem != "mis" or few) and len(entries) != size:
        return None, entries
    return [], [[entry] for entry in entries]


def _relabelled(
    readings: Sequence[Stated], nodes: Mapping[Any, Hashable], problem: str
) -> tuple[Stated, ...]:
    """The readings with the caller's own nodes for their names, and advice in place of options."""
    ends = 1 if problem == "coloring" else 2
    return tuple(
        evolve(
            each,
            rows=tuple((*(nodes.get(v, v) for v in row[:ends]), *row[ends:]) for row in each.rows),
            unmatched=tuple(nodes.get(v, v) for v in each.unmatched),
            options="pass a set of nodes, pairs or a dict to say so" * (each is readings[-1]),
        )
        for each in readings
    )


def _row(problem: str, entry: Any) -> tuple[Hashable, ...]:
    row: tuple[Hashable, ...] = (entry,)
    fields: Any = () if isinstance(entry, str | bytes | Mapping) else entry
    try:
        if problem != "mis":
            first, second = fields
            row = (first, second)
        hash(row)
    except (TypeError, ValueError):
        wanted = "a hashable node" if problem == "mis" else "a pair of hashable values"
        raise InputError(f"an entry of the solution must be {wanted}, not {brief(entry)}") from None
    return row
