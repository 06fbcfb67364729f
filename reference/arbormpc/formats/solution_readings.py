"""Which layouts apply to a table: those that account for every row and cell.

No layout is weighed against another. The verifier needs all that apply to agree.
"""

import re
from collections.abc import Callable, Iterator, Sequence

from attrs import evolve

from arbormpc.errors import InputError
from arbormpc.formats.messages import escaped, quoted
from arbormpc.formats.solution_cells import check_offset, is_doubtful, understood
from arbormpc.formats.solution_headers import states_size
from arbormpc.formats.solution_layouts import LAYOUTS, Columns, Layout
from arbormpc.formats.solution_rows import MisfitError, Stated, follow
from arbormpc.formats.solution_table import Body
from arbormpc.formats.tables import spoken_top
from arbormpc.shell import shell_line

_ORDERS = {
    "order": "in ascending order",
    "file-order": "in the order in which the graph names them",
}


def readings(bodies: Sequence[Body], told: Callable[[Body], Columns] | None) -> list[Stated]:
    """The solution by each layout that applies, or in the columns that the user has `told`.

    A doubtful reading is left out if another is free of doubt. If there is no reading, this raises
    the `MisfitError` of the layout that got furthest. Layouts that read the same count once.
    """
    found, misfits = [], []
    for body in bodies:
        for layout, columns in [_layout_of(body, told(body))] if told else _proposals(body):
            try:
                stated = follow(
                    body, columns, len(body.rows) if told else understood(body, columns)
                )
                doubtful = not told and is_doubtful(body, columns, stated)
            except MisfitError as misfit:
                misfits.append(misfit)
                continue
            if not body.sized or states_size(body, stated.rows):
                found.append((_described(body, layout, columns, stated), doubtful, body))
    if not found:
        misfits = misfits or [MisfitError(bodies[0], 0)]
        raise max(misfits, key=lambda misfit: (misfit.place, misfit.precise))
    settled = any(not (doubtful or body.guess) for _, doubtful, body in found)
    kept: dict[object, Stated] = {}
    for stated, doubtful, body in found:
        if doubtful and settled:
            continue
        if doubtful:
            check_offset(body, stated)
        kept.setdefault((stated.rows, stated.unmatched), stated)
    return list(kept.values())


def _proposals(body: Body) -> Iterator[tuple[Layout, Columns]]:
    for layout in LAYOUTS:
        if layout.problem == body.problem:
            yield from ((layout, columns) for columns in layout.propose(body))


def _layout_of(body: Body, columns: Columns) -> tuple[Layout, Columns]:
    """The layout whose option has the form of these columns."""
    keys = [column.key for column in columns]
    form = re.sub(r"\d+|(?<=order,)all", "A", ",".join(keys)).removeprefix("file-")
    if (body.problem, form) == ("matching", "all"):
        columns = columns[0].halves()
    layouts = [layout for layout in LAYOUTS if layout.problem == body.problem]
    for layout in layouts:
        if re.sub("[A-Z]+", "A", layout.option) == form and len(set(keys)) == len(keys):
            return layout, columns
    options = " or ".join(layout.option for layout in layouts)
    raise InputError(f"--solution-columns {','.join(keys)} fits no layout here; give {options}")


def _described(body: Body, layout: Layout, columns: Columns, stated: Stated) -> Stated:
    """Add the words for a reading, and the options that pick it."""
    keys, table, only = [*dict.fromkeys(each.key for each in columns)], body.table, columns[-1].only
    flagged = layout.option.endswith("FLAG") and (keys[0] not in _ORDERS or only)
    used = [each for each in (columns[:-1] if flagged else columns) if each.key.isdigit()]
    ignored = [str(each) for each in body.columns if used and each.key not in keys]
    words = [layout.name, _ORDERS.get(keys[0], "")]
    if used and (ignored or flagged or used[0].key != "1"):
        words.append(f"from {' and '.join(map(str, used))}")
    if flagged:
        words.append(f"where {columns[-1]} is {quoted(only) if only else 'true'}")
    if ignored:
        words.append(f"ignoring {', '.join(ignored[:3])}" + " and more" * (len(ignored) > 3))
    if body.skipped and table.lines:
        words.append(f"below {spoken_top(table.rows, body.skipped)}")
    option = shell_line([",".join(keys) + (f"={only}" if only else "")])
    skip = f"--solution-skip {body.skipped} " if table.lines else ""
    reading = escaped(", ".join(filter(None, words)))
    return evolve(stated, reading=reading, options=f"{skip}--solution-columns {option}")
