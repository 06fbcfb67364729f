"""The plan of a run of Theorem 1, for a terminal."""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

from arbormpc.formats.messages import counted
from arbormpc.report.text import columns

_SPELLED_OUT = 10**12


def as_text(record: dict[str, Any]) -> str:
    return "\n\n".join(_parts(record))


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
