"""`python -m docs.study.constants` writes the tables of constants.md from the declarations."""

from itertools import groupby
from pathlib import Path

from arbormpc.preparing.profiles import CONSTANTS, PROFILES
from arbormpc.report.text import as_set
from arbormpc.tools.constants import list_constants

from .tables import fill, table

PAGE = Path(__file__).resolve().parents[1] / "constants.md"


def tables() -> dict[str, str]:
    """One for each part of a profile."""
    heading = ["constant", "symbol", *(f"`{name}`" for name in PROFILES), "meaning"]
    parts = groupby(list_constants(), lambda each: CONSTANTS[each["name"]].group)
    return {
        part: table(
            heading,
            (
                [
                    f"`{c['name']}`",
                    c["symbol"] or "",
                    *map(as_set, c["values"].values()),
                    c["meaning"],
                ]
                for c in constants
            ),
            names=len(heading),
        )
        for part, constants in parts
    }


if __name__ == "__main__":
    fill(PAGE, tables())
