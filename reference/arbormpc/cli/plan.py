"""`arbormpc plan`."""

import json
from decimal import Decimal, InvalidOperation
from functools import partial
from typing import Any

import click

from arbormpc.algorithms import ALGORITHMS, modules
from arbormpc.cli import show, tell
from arbormpc.cli.flags import constants_flags, json_flag, memory_flags
from arbormpc.errors import InputError
from arbormpc.formats.messages import quoted
from arbormpc.preparing.options import Options
from arbormpc.preparing.setting import unused_constants

_MOST = 10**100


def _count(least: int, _: click.Context, option: click.Parameter, text: str | None) -> int | None:
    """A float would lose the last digits of 1e100."""
    if text is None:
        return None
    try:
        number = Decimal(text)
        if least <= number <= _MOST and number == int(number):
            return int(number)
    except InvalidOperation:
        pass
    wanted = f"a whole number from {least} to 1e100, such as 5000 or 2.5e12"
    raise InputError(f"{option.opts[0]} must be {wanted}, not {quoted(text)}")


@click.command()
@click.option(
    "--vertices", required=True, metavar="N", callback=partial(_count, 1), help="Up to 1e100."
)
@click.option(
    "--max-degree",
    metavar="D",
    callback=partial(_count, 0),
    help="The graph's largest degree.  [default: N - 1]",
)
@click.option(
    "--arboricity",
    default=1,
    show_default=True,
    metavar="A",
    help="A bound on the graph's arboricity.",
)
@memory_flags
@constants_flags
@json_flag
def plan(vertices: int, max_degree: int | None, as_json: bool, **flags: Any) -> None:
    """Work out an MIS or matching run on paper: S, machines, phases and bounds on the rounds.

    Nothing is run. The rounds are upper bounds, and far above what real runs take.
    """
    options, (planner, *_) = Options(**flags), modules("plan")
    record = planner.plan(vertices, max_degree, options)
    planned = [ALGORITHMS["mis"][name] for name in record["algorithms"]]
    for notice in unused_constants(planned, options):
        tell(notice)
    show(json.dumps(record) if as_json else planner.as_text(record))
