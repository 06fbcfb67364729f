"""Where the data of a table begin, and how the user names its columns.

For an edge list, each row that could be the header gets a doubt. It adds up all that this choice
must put down to chance, less all that it explains.
"""

import re
from collections.abc import Container, Iterable, Iterator, Sequence

from attrs import frozen

from arbormpc.errors import InputError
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
from arbormpc.formats.document import Document
from arbormpc.formats.messages import counted, quoted

HEAD_ROWS = 1000
MOST_TITLE_ROWS = 10

# The doubt in taking a row for the header.
NAMED, STANDS_OUT, EITHER, POSSIBLE = -4, -2, 0, 1

# Such names are also what people call vertices, so they count only if no edge uses them.
_NUMBERED = re.compile(r"(node|vertex|id|nodeid|v)(?:1,\1[2]|a,\1b)|u,v|i,j")

Fields = list[str]


@frozen
class Top:
    """The data begin after `skipped` rows. The last of those gives the columns their `names`."""

    doubt: int = 0
    skipped: int = 0
    names: tuple[str, ...] = ()


def undecided(
    document: Document, what: str, ways: Iterable[tuple[str, str]], line: int | None = None
) -> InputError:
    """The refusal to pick among `ways`, each a reading and the options that choose it."""
    listed = "; or ".join(f"{way} ({option})" if option else way for way, option in ways)
    return document.fault(f"{what} can be read in more than one way: {listed}", line)


def find_column(document: Document, option: str, word: str, names: Sequence[str]) -> int:
    """The column that the user means by a number, counted from 1, or by a name."""
    if word.isdecimal() and 0 < len(word.lstrip("0")) < 10:
        return int(word) - 1
    for spell in (str, column_key):
        if spell(word) and spell(word) in (spelled := list(map(spell, names))):
            return spelled.index(spell(word))
    known = f"the names are {quoted(', '.join(names))}" if names else "no header has that name"
    raise document.fault(f"{option}: there is no column {quoted(word)}; {known}, or count from 1")


def header_with(rows: list[Fields], words: Iterable[str]) -> int | None:
    """How many rows to skip, so that the last of them has the names among these words."""
    keys = {column_key(word) for word in words if not word.isdecimal()}
    found = [len(keys & {*map(column_key, names[:HEAD_ROWS])}) for names in rows[:MOST_TITLE_ROWS]]
    return found.index(max(found)) + 1 if any(found) else None


def spoken_top(rows: list[Fields], skipped: int) -> str:
    titles = f" and {counted(skipped - 1, 'title row')} above it" * (skipped > 1)
    return f"the header {quoted(' '.join(rows[skipped - 1]).strip())}{titles}"


def is_data(fields: Fields, labels: Container[str]) -> bool:
    return fields[0] in labels or all(map(is_number, fields[:2]))


def top_after(rows: list[Fields], skipped: int, doubt: int) -> Top:
    if not 0 < skipped <= len(rows):
        return Top(doubt, min(skipped, len(rows)))
    names, below = rows[skipped - 1], rows[skipped:]
    # R's `write.table` numbers the rows in a column for which the header has no name.
    shifted = (len(names) > 1 or names == ["x"]) and all(
        len(fields) == len(names) + 1 and fields[0] == str(count)
        for count, fields in enumerate(below, 1)
    )
    return Top(doubt, skipped, ("",) * (shifted and len(below) > 1) + tuple(names))


def possible_tops(rows: list[Fields]) -> Iterator[Top]:
    """No header, and each row that could be one, down to the first that surely is."""
    yield Top()
    for index, names in enumerate(rows[:MOST_TITLE_ROWS]):
        above = rows[:index]
        below = [fields for fields in rows[index + 1 :] if fields != names]
        labels = {label for fields in below for label in fields[:2]}
        after_data = any(is_data(fields, labels) for fields in above)
        if ours := [names[column] for column in named_ends(names)]:
            used = any(name in labels for name in ours)
            used_above = any(name in fields[:2] for fields in above for name in ours)
            misplaced = after_data or (index and not below)
            if not (misplaced and (used or used_above)):
                yield top_after(rows, index + 1, EITHER if used or misplaced else NAMED)
            return
        if after_data:
            continue
        strange = not any(name and name in labels for name in names[:2])
        titled = all(len(fields) != len(names) for fields in above)
        indexed = (below or not above) and _has_index(names, below, strange)
        if titled and (indexed or (strange and _stands_out(names, below))):
            yield top_after(rows, index + 1, STANDS_OUT)
            return
        if strange or all(map(is_number, names[:3])):
            yield top_after(rows, index + 1, POSSIBLE)


def _has_index(names: Fields, below: list[Fields], strange: bool) -> bool:
    """A data frame leaves the corner above its index empty, or has a word for it."""
    if len(names) < 2:
        return False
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
