"""The layouts in which a table may state a solution. Each proposes the columns that it reads."""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, product

from attrs import evolve, frozen

from arbormpc.formats.columns import named_ends, one_spelling
from arbormpc.formats.solution_table import VALUE_NAMES, Body, Column

Columns = tuple[Column, ...]

_MOST_CANDIDATES = 8


def _by_rows(body: Body) -> Iterator[Columns]:
    """Usual names pick the columns. For the rest, those without such a name are taken in order."""

    def called(*roles: str | None) -> list[Column]:
        return [column for column in body.columns if column.role in roles]

    free = called(None, "member", "value", "state")
    if len(body.columns) > 1 and body.rows:
        free = [x for x in free if any(x.cells) and not (x.role == "member" and x.flags)]
    free = free if len(free) <= _MOST_CANDIDATES else []
    # A column called "id" that counts the rows may be no more than an index.
    ids = called("name") + (free if all(column.is_index for column in called("name")) else [])
    vertices = called("vertex") or ids or called("source", "target", "index")
    values, ends = called(VALUE_NAMES[body.problem]), called("vertex", "source", "target")
    if body.problem == "mis":
        yield from product(vertices)
    elif body.problem == "matching" and body.rows and named_ends(body.names):
        yield tuple(map(body.column, named_ends(body.names)))
    elif body.problem == "matching" and ends and not values:
        yield from (
            combinations(ends, 2) if len(ends) > 1 else product(ends, [x for x in free if x.name])
        )
    else:
        pairs = product(vertices, values or free)
        yield from ((u, v) for u, v in pairs if int(u.key) < int(v.key) or u.role != v.role)


def _with_flags(body: Body) -> Iterator[Columns]:
    for columns, other in product(_by_rows(body), body.columns):
        places = [int(column.key) for column in columns]
        if int(other.key) not in places and (other.name or int(other.key) > max(places)):
            yield from ((*columns, flags) for flags in picking(body, other))


def picking(body: Body, column: Column) -> list[Column]:
    """The column, once for each value by which it may pick the rows of the solution."""
    values, unnamed = {*map(one_spelling, column.cells)}, not column.name or column.role == "value"
    if column.role == "member" or (column.flags and unnamed):
        # On a single line, the 1 in "3 1" is a second vertex.
        listed = body.problem == "mis" and len(body.rows) == 1 and column.cells[0] in body.known
        all_true = column.flags == {True} and not listed
        return [column] if column.name or all_true or body.is_complete else []
    if column.flags:
        # Under an unknown name, such as "removed", the rows that count may be the false ones.
        return [column] if values == {"1"} else [column, evolve(column, only="false")]
    picks = column.role == "state" or (body.is_complete and len(values) < len(body.rows))
    few = picks and 1 < len(values) <= 3
    return [evolve(column, only=x) for x in sorted(values) if x] if few and column.name else []


def _in_order(body: Body) -> Iterator[Columns]:
    """The values fill one column, perhaps beside an index, or one row, or several long ones."""
    columns, known = body.columns, body.known
    wrapped = body.width > 3 and len(body.all_cells.cells) == len(known.labels)
    if len(columns) == 1 or (len(columns) == 2 and columns[0].is_index):
        values = columns[-1]
    elif not body.names and (len(body.rows) == 1 or wrapped):
        values = body.all_cells
    else:
        return
    # A list of all the vertices gives nobody a partner.
    listed = body.problem == "matching" and values.cells == known.orders["order"]
    few = len(values.cells) < min(3, len(known.labels))
    if not (listed or few or values.role in ("vertex", "name", "index")):
        senses = picking(body, values) if body.problem == "mis" and values.flags else []
        for order, each in product([*known.orders][: 2 - known.has_one_order], senses or [values]):
            yield Column(order, known.orders[order], ()), each


def _listed(body: Body) -> Iterator[Columns]:
    """A few numbers in each of several rows are a table, and no list."""
    widths = {len([*filter(None, fields)]) for fields in body.rows} or {0}
    table = len(body.rows) > 1 and len(widths) == 1 and max(widths) < 5 and body.known.numeric
    if max(widths) > 1 and not (table or body.names):
        yield (body.all_cells,)


def _two_by_two(body: Body) -> Iterator[Columns]:
    if len(body.rows) == 1 and len(body.all_cells.cells) > 3 and not body.names:
        yield body.all_cells.halves()


def _classes(body: Body) -> Iterator[Columns]:
    if not 1 < len(body.rows) < len(body.known.labels) or body.names:
        return
    if sorted(map(body.known.spelled, body.all_cells.cells)) == sorted(body.known.labels):
        yield body.all_cells, body.all_cells.row_numbers()


@frozen
class Layout:
    """`option` is the `--solution-columns` that picks the layout. Capitals stand for a column."""

    problem: str
    name: str
    option: str
    propose: Callable[[Body], Iterable[Columns]]


LAYOUTS = (
    Layout("mis", "a vertex a row", "VERTEX", _by_rows),
    Layout("mis", "a vertex and a flag a row", "VERTEX,FLAG", _with_flags),
    Layout("mis", "a list of vertices", "all", _listed),
    Layout("mis", "a flag for each vertex", "order,FLAG", _in_order),
    Layout("matching", "two vertices a row", "U,V", _by_rows),
    Layout("matching", "two vertices and a flag a row", "U,V,FLAG", _with_flags),
    Layout("matching", "a list of vertices, two by two", "all", _two_by_two),
    Layout("matching", "a partner for each vertex", "order,PARTNER", _in_order),
    Layout("coloring", "a vertex and its colour a row", "VERTEX,COLOUR", _by_rows),
    Layout("coloring", "the vertices of one colour a row", "all,row", _classes),
    Layout("coloring", "a colour for each vertex", "order,COLOUR", _in_order),
)
