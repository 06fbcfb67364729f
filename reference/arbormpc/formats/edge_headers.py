"""Whether an edge list has a header. No labels are known yet, so the rows below it must tell."""

import re
from collections.abc import Container

from arbormpc.formats.columns import (
    cell,
    column_key,
    counts_rows,
    is_missing,
    is_number,
    named_ends,
    numbers_columns,
    role,
)
from arbormpc.formats.tables import MOST_TITLE_ROWS, Fields

# Such names are also what people call vertices, so they count only if no edge uses them.
_NUMBERED = re.compile(r"(node|vertex|id|nodeid|v)(?:1,\1[2]|a,\1b)|u,v|i,j")


def find_header(rows: list[Fields]) -> tuple[int, bool]:
    """The number of rows down to the header, or 0, and whether that row may as well be an edge."""
    for index, names in enumerate(rows[:MOST_TITLE_ROWS]):
        above = rows[:index]
        below = [fields for fields in rows[index + 1 :] if fields != names]
        labels = _labels(below)
        after_data = any(_is_data(fields, labels) for fields in above)
        if ours := {names[column] for column in named_ends(names)}:
            misplaced = after_data or bool(above and not below)
            if misplaced and ours & (labels | _labels(above)):
                break
            return index + 1, misplaced or bool(ours & labels)
        strange = not any(name and name in labels for name in names[:2])
        titled = not after_data and all(len(fields) != len(names) for fields in above)
        indexed = (below or not above) and _has_index(names, below, strange)
        if titled and (indexed or (strange and _stands_out(names, below))):
            return index + 1, False
    return 0, False


def forced_header(rows: list[Fields]) -> int:
    """The rows down to the first, or down to the row of words below titles of one field."""
    wide = next((index for index, fields in enumerate(rows) if len(fields) > 1), 0)
    if not 0 < wide < MOST_TITLE_ROWS:
        return min(1, len(rows))
    labels = _labels(rows[wide + 1 :])
    return wide if _is_data(rows[wide], labels) or rows[wide][1] in labels else wide + 1


def _labels(rows: list[Fields]) -> set[str]:
    return {label for fields in rows for label in fields[:2]}


def _is_data(fields: Fields, labels: Container[str]) -> bool:
    return fields[0] in labels or all(map(is_number, fields[:2]))


def _has_index(names: Fields, below: list[Fields], strange: bool) -> bool:
    """A data frame leaves the corner above its index empty, or has a word for it."""
    if names[0]:
        named = strange and role(names[0]) in ("index", "name") and len(names) > 2
        return named and counts_rows([fields[0] for fields in below])
    numbered = numbers_columns(names[1:])
    words = not any(map(is_number, names)) and (len(names) > 2 or strange)
    indexed = numbered or not below or any(fields[0] for fields in below)
    fits = indexed and all(len(fields) <= len(names) for fields in below)
    return fits and all(names[1:]) and (numbered or words)


def _stands_out(names: Fields, below: list[Fields]) -> bool:
    """Whether `names` are words over columns of numbers, or a usual pair such as node1, node2."""
    wide = [fields for fields in below if len(fields) > 1]
    if len(names) < 2 or not wide or any(map(is_number, names[:2])):
        return False
    keys = [column_key(name) for name in names]
    if numbered := _NUMBERED.fullmatch(",".join(keys[:2])):
        # Among v3 and v4, or a and b, the pair is just another edge.
        stem = numbered[1]
        labels = (column_key(label) for fields in wide for label in fields[:2])
        return not any(
            key.startswith(stem) if stem else len(key) == 1 and key.isalpha() for key in labels
        )
    numeric = [
        all(is_number(cell(fields, column)) for fields in wide)
        for column in range(min(len(names), 10))
    ]
    if numeric[0] and numeric[1] and len(wide) > 1 and max(map(len, names)) > 1:
        return True
    return "weight" in keys[2:] or any(
        numeric[column] and keys[column][:1].isalpha() and not is_missing(names[column])
        for column in range(2, len(numeric))
    )
