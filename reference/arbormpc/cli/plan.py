"""`arbormpc plan`."""

import json
from collections.abc import Iterable, Iterator
from decimal import Decimal, InvalidOperation
from functools import partial
from itertools import count
from typing import Any

import click

from arbormpc.algorithms import ALGORITHMS
from arbormpc.cli import show, tell
from arbormpc.cli.flags import constants_flags, json_flag, memory_flags
from arbormpc.errors import InputError
from arbormpc.formats.messages import counted, quoted
from arbormpc.report.text import columns
from arbormpc.solving.options import Options
from arbormpc.solving.setting import unused_constants

_MOST = 10**100
_SPELLED_OUT = 10**12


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
    from arbormpc.tools import planning

    options = Options(**flags)
    record = planning.plan(vertices, max_degree, options)
    for notice in unused_constants([ALGORITHMS["mis"][name] for name in planning.PLANNED], options):
        tell(notice)
    show(json.dumps(record) if as_json else "\n\n".join(_parts(record)))


def _parts(record: dict[str, Any]) -> Iterator[str]:
    yield "\n".join(_facts(record))
    if record["phases"]:
        yield _table(["phase", "degree", "down to", "iterations"], map(_phase, record["phases"]))
        ages = ([str(row["age"]), row["executions"], row["radius"]] for row in record["iterations"])
        yield _table(["iteration of a phase", "executions by then", "radius"], ages)
    else:
        yield "No phases: the degree is too low for the black box."
    if len(classes := record["finisher"]["classes"]) > 1:
        heading = ["finisher's class", "degree", "down to", "phases", "R", "k"]
        yield _table(heading, map(_degree_class, count(1), classes))
    stages = [stage["name"] for stage in record["algorithms"]["pipelined"]["stages"]]
    rows = []
    for name, bound in record["algorithms"].items():
        rounds = {stage["name"]: stage["rounds"] for stage in bound["stages"]}
        rows.append([name, bound["machines"], bound["rounds"], *map(rounds.get, stages)])
    yield _table(["algorithm", "machines", "rounds at most", *stages], rows)


def _facts(record: dict[str, Any]) -> Iterator[str]:
    graph, model, finisher = record["graph"], record["model"], record["finisher"]
    yield (
        f"graph     n = {_figure(graph['vertices'])}, m at most {_figure(graph['edges'])}, "
        f"max degree {_figure(graph['max_degree'])}, arboricity at most {graph['arboricity']:,}"
    )
    memory = _figure(model["local_memory"])
    yield f"model     profile {record['profile']}, delta {model['delta']}, S = {memory} words"
    yield "symbols   " + ", ".join(f"{name} = {to:,}" for name, to in record["symbols"].items())
    line = f"finisher  {finisher['name']} from degree {_figure(finisher['degree'])}"
    if len(finisher["classes"]) > 1:
        line += f": {len(finisher['classes'])} degree classes"
    elif steps := finisher["schedule"]:
        line += f": {counted(steps['phases'], 'phase')} of {counted(steps['length'], 'iteration')}"
    yield line


def _phase(phase: dict[str, Any]) -> list[Any]:
    first, last = phase["first_iteration"], phase["last_iteration"]
    span = str(first) if first == last else f"{first} to {last}"
    when = f"alone, {span}" if phase["alone"] else span
    return [str(phase["phase"]), phase["degree"], phase["threshold"], when]


def _degree_class(number: int, step: dict[str, Any]) -> list[Any]:
    symbols = [step["schedule"][name] for name in ("phases", "length", "samples")]
    return [str(number), step["degree"], step["least"], *symbols]


def _figure(value: float | str | None) -> str:
    if value is None or isinstance(value, str):
        return value or "-"
    if value >= _SPELLED_OUT:
        return f"{value:.3g}".replace("+", "")
    return f"{value:,.1f}".removesuffix(".0")


def _table(heading: list[str], rows: Iterable[list[Any]]) -> str:
    return columns([heading, *([*map(_figure, row)] for row in rows)])
