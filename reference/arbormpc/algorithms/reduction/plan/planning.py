"""Theorem 1 on paper: the schedule that a run would follow, and the bounds on its rounds."""

from collections.abc import Iterator
from math import floor
from typing import Any

from attrs import evolve

from arbormpc.algorithms.finish.constants import FinishConstants
from arbormpc.algorithms.finish.schedule import degree_classes, finish_schedule
from arbormpc.algorithms.reduction.declaration import WITH_PHASES
from arbormpc.algorithms.reduction.schedule import ReductionSchedule
from arbormpc.algorithms.reduction.theorem import PIPELINED
from arbormpc.errors import InputError
from arbormpc.graph.site import Demand
from arbormpc.preparing.options import Options
from arbormpc.preparing.setting import Setting, settle
from arbormpc.primitives.layout import graph_rows_per_machine
from arbormpc.primitives.table import capacity
from arbormpc.structure import GraphShape
from arbormpc.version import SCHEMA
from arbormpc_invariants.finish.bounds import finish_parameters, ghaffari_uitto_rounds, luby_rounds
from arbormpc_invariants.model.round_bounds import primitive_rounds, tree_height
from arbormpc_invariants.reduction.round_bounds import ReductionBounds

PLANNED = (*WITH_PHASES, "luby")

_TALLY_WORDS = 6
_HALF_EDGE_WORDS = 3


def plan(vertices: int, max_degree: int | None, options: Options) -> dict[str, Any]:
    """What `arbormpc plan --json` prints. The graph has as many edges as its bounds allow."""
    degree = vertices - 1 if max_degree is None else max_degree
    if degree >= vertices:
        raise InputError(f"--max-degree must be below --vertices, so at most {vertices - 1:,}")
    arboricity = options.arboricity or 1
    shape = GraphShape(vertices, min(arboricity * (vertices - 1), vertices * degree // 2), degree)
    settings = [
        settle("mis", shape, evolve(options, algorithm=name, arboricity=arboricity))
        for name in PLANNED
    ]
    task, memory = settings[0].task, settings[0].local_memory
    schedule = PIPELINED.schedule(task, degree, memory)
    return {
        "schema": SCHEMA,
        "profile": options.profile,
        "graph": {
            "vertices": vertices,
            "edges": shape.edges,
            "max_degree": degree,
            "arboricity": arboricity,
        },
        "constants": settings[0].profile.constants(),
        "model": {"delta": task.delta, "local_memory": memory},
        "symbols": {
            "s": schedule.speed,
            "r": schedule.reach,
            "t": schedule.lag,
            "K": schedule.most_executions,
        },
        "phases": list(_phases(schedule)),
        "iterations": [
            {"age": age, "executions": schedule.executions(age), "radius": schedule.radius(age)}
            for age in range(1, schedule.iterations_per_phase + 1)
        ],
        "finisher": _finisher(settings[0], floor(schedule.degrees[-1])),
        "algorithms": {each.algorithm: _bounds(each, schedule) for each in settings},
    }


def _phases(schedule: ReductionSchedule) -> Iterator[dict[str, Any]]:
    """Iterations count from 1 in each phase that runs alone, and again in the pipeline."""
    for phase in schedule.phases:
        first = 1 + max(0, phase - schedule.hub_phases - 1) * schedule.lag
        yield {
            "phase": phase,
            "degree": schedule.degrees[phase - 1],
            "threshold": schedule.degrees[phase],
            "alone": phase <= schedule.hub_phases,
            "first_iteration": first,
            "last_iteration": first + schedule.iterations_per_phase - 1,
        }


def _finisher(setting: Setting, degree: int) -> dict[str, Any]:
    constants = setting.profile.records["finish"]
    if constants.finisher == "luby":
        return {"name": "luby", "degree": degree, "schedule": None, "classes": []}
    classes = [
        {"degree": most, "least": least, "schedule": _schedule(constants, most)}
        for least, most in degree_classes(constants, degree)
    ]
    first = classes[0]["schedule"]
    return {"name": constants.finisher, "degree": degree, "schedule": first, "classes": classes}


def _schedule(constants: FinishConstants, degree: float) -> dict[str, int]:
    schedule = finish_schedule(constants, degree)
    return {name: getattr(schedule, name) for name in ("phases", "length", "samples", "stall")}


def _bounds(setting: Setting, schedule: ReductionSchedule) -> dict[str, Any]:
    task, memory, name = setting.task, setting.local_memory, setting.algorithm
    demand = setting.method.demand(task)
    if name == "round-by-round":
        schedule = evolve(schedule, speed=schedule.most_executions)
    machines = _machines(setting, demand)
    # At worst each ball has a machine, and a second one while it moves.
    with_balls = machines + 2 * demand.programs * (task.vertices + task.edges)
    h, tall = (
        tree_height(of, memory, _TALLY_WORDS, demand.programs) for of in (machines, with_balls)
    )
    stages = {"layout": primitive_rounds(h)["layout"]}
    if name != "luby":
        stages |= _reduction_rounds(name, schedule, tall if demand.notes else h)
    if name == "luby" or setting.profile.records["finish"].finisher == "luby":
        stages["finish"] = luby_rounds(task.vertices, h)
    else:
        constants = setting.profile.constants()
        stages["finish"] = max(
            ghaffari_uitto_rounds(task.vertices, degree, tall, constants)
            for degree in _worst_degrees(floor(schedule.degrees[-1]), constants)
        )
    return {
        "machines": machines,
        "rounds": sum(stages.values()),
        "stages": [{"name": stage, "rounds": rounds} for stage, rounds in stages.items()],
    }


def _machines(setting: Setting, demand: Demand) -> int:
    """The most at one time in `lay_out`: while it sorts the half-edges, or while it places them."""
    n, m, memory = setting.task.vertices, setting.task.edges, setting.local_memory
    loaded = -(-(n + m) // graph_rows_per_machine(memory))
    halves = -(-(n + 2 * m) // capacity(memory, _HALF_EDGE_WORDS))
    laid_out = -(-(n + 2 * m) // demand.rows(memory))
    return loaded + halves + max(laid_out, 2 * halves)


def _reduction_rounds(name: str, schedule: ReductionSchedule, h: int) -> dict[str, int]:
    bounds = ReductionBounds(schedule.speed, schedule.reach, schedule.most_executions, h)
    rest = len(schedule.phases) - schedule.hub_phases
    return {
        "hub-phases": bounds.unpipelined(schedule.hub_phases),
        "degree-reduction": (
            bounds.pipelined(rest, schedule.lag)
            if name == "pipelined"
            else bounds.unpipelined(rest)
        ),
    }


def _worst_degrees(degree: int, constants: dict[str, Any]) -> Iterator[int]:
    """The greatest degree for each R: the finisher may meet less, and then take more phases."""
    while degree >= 0:
        yield degree
        length, shorter = finish_parameters(degree, constants).iterations, -1
        while degree - shorter > 1:
            middle = (shorter + degree) // 2
            if finish_parameters(middle, constants).iterations < length:
                shorter = middle
            else:
                degree = middle
        degree = shorter
