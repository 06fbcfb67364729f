"""What may stand above the data of a solution: titles, a header, and the solution's size."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from arbormpc.formats.columns import (
    as_flag,
    is_missing,
    is_number,
    numbers_columns,
    one_spelling,
    role,
)
from arbormpc.formats.rows import BLANKS
from arbormpc.formats.solution_table import NAME, Body, Known
from arbormpc.formats.tables import MOST_TITLE_ROWS, Fields, lacks_corner

# With these separators, a first row `0` or `0,1` may be pandas' header however many rows follow.
# A colouring has a row for each vertex, so there the number of rows tells.
_OF_FRAMES = {"mis": ",", "matching": "\t,;|", "coloring": ""}


def bodies(whole: Body) -> Iterator[Body]:
    """The data of a table, for each place at which they may begin."""
    rows, known = whole.table.rows, whole.known
    top = header = _usual_header(rows, known)
    while not header and top < min(len(rows) - 1, MOST_TITLE_ROWS) and _is_title(rows[top], known):
        top += 1
    first = [*filter(None, rows[top])] if top < len(rows) else []
    # Words above numbers cannot be data. Above other words they can.
    if header or any(is_number(text) and (known.numeric or text not in known) for text in first):
        yield below(whole, top)
    else:
        yield from (evolve(below(whole, count), guess=count > 0) for count in range(top + 1))
    rest = evolve(whole, skipped=top + 1)
    # A header that names the vertices stands right above them.
    above = rows[top - 1] if header else []
    titled = len(above) < 2 and all(role(name) in ("member", "value") for name in above)
    alike = len(first) == rest.width > 1 and one_spelling(first[0]) != str(len(known.labels))
    numbers = 0 < len(first) <= 3 and all(map(is_number, first))
    if numbers and titled and not (alike or whole.table.sized):
        yield evolve(rest, sized=True)
    if first and not header and rest.width in (0, len(first)):
        # These names are vertices too: the numbers that pandas gives columns, or the likes of u, v.
        every = len(rest.rows) == len(known.labels)
        saved = whole.table.separator in _OF_FRAMES[whole.problem]
        numbered = numbers_columns(first) and (every or saved or not known.numeric)
        if numbered or all(map(role, first)):
            yield evolve(rest, names=tuple(first), guess=not every)


def below(whole: Body, skipped: int) -> Body:
    """The data below so many rows, of which the last is a header or a title."""
    body = evolve(whole, skipped=min(skipped, len(whole.table.rows)))
    if not body.skipped:
        return body
    names, *rows = body.table.rows[body.skipped - 1 :]
    several, usual = len([*filter(None, names)]) > 1, any(map(role, names))
    # R and a printed frame have no cell above their index.
    no_title = (several and usual) or role(names[0]) == "vertex" or names == ["x"]
    if no_title and lacks_corner(names, rows):
        return evolve(body, names=("", *names))
    words = usual or all(NAME.fullmatch(name) for name in names if name)
    named = words and not any(map(is_number, names))
    numbered = numbers_columns(names) or numbers_columns(names[1:])
    # Blanks split a title as they split a header, so there the width must tell them apart.
    fits = not rows or not (any(rows[0][len(names) :]) or any(names[max(map(len, rows)) :]))
    fits |= several and body.table.separator != BLANKS
    return evolve(body, names=tuple(names)) if fits and (named or numbered) else body


def states_size(body: Body, rows: Sequence[Sequence[object]]) -> bool:
    """Whether the row above the data holds the size of this solution, or that of the graph."""
    size = len({row[1] for row in rows}) if body.problem == "coloring" else len(rows)
    numbers = [one_spelling(text) for text in body.table.rows[body.skipped - 1] if text]
    ours, vertices, edges = str(size), str(len(body.known.labels)), str(body.known.edges)
    if not body.rows or len(numbers) == len([*filter(None, body.rows[0])]):
        return numbers in ([ours], [vertices, ours], [vertices, edges])
    return bool({ours, vertices} & {*numbers}) and {*numbers} <= {ours, vertices, edges, "0", "1"}


def _usual_header(rows: list[Fields], known: Known) -> int:
    """The number of rows down to the one that names columns in a usual way, or else 0."""
    found = 0
    for count, fields in enumerate(rows[:MOST_TITLE_ROWS], 1):
        # pandas leaves the corner above its index empty.
        words = fields[:1] if numbers_columns(fields[1:]) else fields
        usual = any(role(name) and as_flag(name) is not False for name in words[:100])
        usual |= not fields[0] and any(each[0] for each in rows)
        data = any(text in known or is_number(text) for text in words)
        last = 1 < count == len(rows)
        if usual and not (data or last) and as_flag(words[-1]) is not False:
            found = count
        elif found or any(text in known for text in fields[:2]):
            break
    return found


def _is_title(fields: Fields, known: Known) -> bool:
    """A title names no vertex, and is too wordy to be the row of an unknown one."""
    cells = [*filter(None, fields)]
    words = [x for x in cells if not (is_number(x) or is_missing(x)) and as_flag(x) is None]
    return (len(words) > 2 or words == cells) and not any(text in known for text in cells)
