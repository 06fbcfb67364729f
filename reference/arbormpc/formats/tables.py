"""What tables of edges and of solutions share: headers, and how the user names columns."""

from collections.abc import Iterable, Sequence

from arbormpc.errors import InputError
from arbormpc.formats.columns import column_key, counts_rows, is_number
from arbormpc.formats.document import Document
from arbormpc.formats.messages import counted, quoted

HEAD_ROWS = 1000
MOST_TITLE_ROWS = 10

Fields = list[str]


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


def lacks_corner(names: Fields, below: list[Fields]) -> bool:
    """Whether the rows are numbered in a first column for which the header has no cell."""
    wider = all(len(fields) == len(names) + 1 for fields in below)
    return wider and counts_rows([fields[0] for fields in below])


def is_repeatable(names: Sequence[str]) -> bool:
    """Files that were joined repeat their header. One such as `0,1` may recur as data."""
    return not all(map(is_number, names))
