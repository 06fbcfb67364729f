"""The shapes of text for a terminal."""

from collections.abc import Sequence
from textwrap import fill

WIDTH = 100

_INDENT = " " * 4


def entry(heading: str, body: str) -> str:
    """An entry of a list: one line, and a paragraph under it."""
    below = fill(
        body, WIDTH, initial_indent=_INDENT, subsequent_indent=_INDENT, break_on_hyphens=False
    )
    return f"{heading}\n{below}"


def as_set(value: object) -> str:
    """A constant's value, as `--set` takes it."""
    return str(value).lower().removesuffix(".0")


def columns(rows: Sequence[Sequence[str]], names: int = 1, remarks: int = 0) -> str:
    """A table of figures, which align to the right. `names` come before them, `remarks` after."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    aligned = [str.ljust] * names + [str.rjust] * (len(widths) - names - remarks)
    aligned += [str.ljust] * remarks
    cells = (zip(aligned, row, widths, strict=True) for row in rows)
    return "\n".join("  ".join(pad(cell, to) for pad, cell, to in row).rstrip() for row in cells)
