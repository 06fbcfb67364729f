"""Solutions as files: what `--output` writes, and all that `verify` reads."""

import json
import re
from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any

from attrs import evolve, frozen

from arbormpc.errors import InputError
from arbormpc.formats.document import Document
from arbormpc.formats.limits import DEFAULT_LIMITS, Limits
from arbormpc.formats.literals import literal_table
from arbormpc.formats.messages import quoted
from arbormpc.formats.solution_headers import below, bodies
from arbormpc.formats.solution_lines import text_table
from arbormpc.formats.solution_matrix import BANNER, matrix_table
from arbormpc.formats.solution_readings import readings
from arbormpc.formats.solution_rows import MisfitError, Stated, with_no_color
from arbormpc.formats.solution_table import FORMS, Body, Column, Known, SolutionTable
from arbormpc.formats.tables import find_column, header_with

_NOT_FIRST = tuple("\"'#%[{(`")
# A spreadsheet may begin a cell at a comma or a semicolon too, and drops quotes and spaces there.
_FORMULA = re.compile(
    r"""((?:^|[,;])[\s"']*)(?!-(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?:$|[,;]|\)+$))"""
    r"([-+=@\uff0b\uff0d\uff1d\uff20])"
)
_COMMENTS = re.compile(r"\A(?:\s*(?:#|%|//).*\n)++")
_PSEUDO_COLUMNS = ("order", "file-order", "all", "row")
_ADVICE = (
    "put # before a line that is no part of the solution, or state the layout with "
    "--solution-skip and --solution-columns"
)


@frozen
class SolutionFile:
    """A file's solution by each layout that applies. All their labels are text."""

    document: Document
    readings: tuple[Stated, ...]


def format_solution(problem: str, solution: Iterable[Any] | Mapping[Any, int]) -> str:
    """One vertex, one pair, or a vertex and its colour a line, tab-separated and sorted.

    A label that would not read back as it stands, or that a spreadsheet would take for a formula,
    is written as a JSON string.
    """
    if _form_of(problem) == "mis":
        return _written((vertex,) for vertex in solution)
    return _written(solution.items() if isinstance(solution, Mapping) else solution)


def _written(rows: Iterable[Iterable[Hashable]]) -> str:
    texts = [[str(field) for field in row] for row in rows]
    texts.sort(key=lambda row: [(len(field), field) for field in row])
    return "".join("\t".join(map(_as_field, row)) + "\n" for row in texts)


def _as_field(label: str) -> str:
    printable = label.isprintable()
    plain = label.strip(",;| ") and label == label.strip() and not label.startswith(_NOT_FIRST)
    if printable and plain and not _FORMULA.search(label):
        return label
    # Quotes do not stop a spreadsheet, so the mark that begins a formula is spelled out.
    marks = {found.start(2) for found in _FORMULA.finditer(label)}
    body = (
        f"\\u{ord(char):04x}" if at in marks else json.dumps(char, ensure_ascii=not printable)[1:-1]
        for at, char in enumerate(label)
    )
    return f'"{"".join(body)}"'


def read_solution(
    path: str,
    problem: str,
    *,
    labels: Collection[str],
    edges: int = 0,
    encoding: str | None = None,
    skip: int | None = None,
    columns: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> SolutionFile:
    """Read a solution to `problem` from `path`, or from standard input for "-".

    `labels` are the graph's, in the order in which its file names them, and `edges` is how many it
    has. Unknown labels and repeats stay in the result, for the verifier to name.
    """
    form = _form_of(problem)
    document = Document.load(path, encoding, limits)
    known = Known(list(labels), edges)
    # Comments above a literal give way to blank lines, which keeps the numbers of the others.
    bare = _COMMENTS.sub(lambda top: "\n" * top[0].count("\n"), document.text)
    bracketed = bare.lstrip().startswith(("[", "{", "("))
    if banner := BANNER.match(document.text):
        table = matrix_table(document, banner[0], form, known)
    elif bracketed and not any(_starts_with_label(x, known.labels) for x in (document.text, bare)):
        table = literal_table(evolve(document, text=bare), problem, known.labels)
    else:
        table = evolve(text_table(document, form, known), skipped=skip)
    return SolutionFile(document, table_readings(document, Body(form, table, known), columns))


def table_readings(
    document: Document, whole: Body, columns: str | None = None
) -> tuple[Stated, ...]:
    """The solution by each layout that applies to a table, or in the `columns` of the user."""
    table, columns = whole.table, whole.table.columns if columns is None else columns
    listed, _, only = (columns or "").partition("=")
    words = [word.strip() for word in listed.split(",")]
    skipped = table.skipped
    if skipped is None:
        skipped = header_with(table.rows, [x for x in words if x and x not in _PSEUDO_COLUMNS])
    candidates = list(bodies(whole)) if skipped is None else [below(whole, skipped)]

    def told(body: Body) -> tuple[Column, ...]:
        *first, last = (_column(document, body, word) for word in words)
        return *first, evolve(last, only=only or None)

    try:
        found = readings(candidates, None if columns is None else told)
    except MisfitError as misfit:
        raise _refusal(document, table, misfit, advise=columns is None) from None
    if len(found) > 1:
        text = document.text if table.lines else "\n".join(map("\t".join, table.rows))
        found = [evolve(x, as_written=_written(x.rows).strip() == text.strip()) for x in found]
    if whole.problem == "coloring" and columns is None:
        found = [sense for each in found for sense in with_no_color(each)]
    return tuple(found)


def _refusal(
    document: Document, table: SolutionTable, misfit: MisfitError, *, advise: bool
) -> InputError:
    cause, place = str(misfit), misfit.place
    # A solution that was given in Python has no text, and no options.
    if advise and document.text:
        cause += f"; {_ADVICE}" if table.lines else "; --solution-columns states the layout"
    if place == len(table.rows):
        return document.fault(cause)
    if table.lines:
        return document.fault(cause, table.lines[place])
    return document.fault(f"entry {place + 1 - (table.skipped or 0)}: {cause}")


def _column(document: Document, body: Body, word: str) -> Column:
    """The column that a word of `--solution-columns` stands for."""
    if word in body.names or word not in _PSEUDO_COLUMNS:
        return body.column(find_column(document, "--solution-columns", word, body.names))
    if word in body.known.orders:
        return Column(word, body.known.orders[word], ())
    return body.all_cells if word == "all" else body.all_cells.row_numbers()


def _form_of(problem: str) -> str:
    if problem not in FORMS:
        raise InputError(f"unknown problem {quoted(problem)}; choose from {', '.join(FORMS)}")
    return FORMS[problem]


def _starts_with_label(text: str, labels: frozenset[str]) -> bool:
    first = text.lstrip().partition("\n")[0].strip()
    starts = (first, first.rpartition(" ")[0], *(first.partition(each)[0] for each in "\t,;|: "))
    return any(start and start in labels for start in starts) and '"solution"' not in text
