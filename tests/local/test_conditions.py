"""Every condition of a LOCAL rule decides a case: forced to true or to false, it fails a run."""

import ast
import inspect
from functools import cache

import networkx as nx
import pytest
from tests.running import PROBLEMS, chain, run, stressed

from arbormpc import InvariantViolation
from arbormpc.algorithms.finish import luby
from arbormpc.algorithms.reduction import black_box
from arbormpc.local import deciding
from arbormpc_invariants.events.model import StepEnded
from arbormpc_invariants.findings import Findings


def scene(solve, problem, graph, **options):
    return lambda listeners: solve(problem, graph, listeners, **options)


def eager(problem, graph, least_degree, e=0.99, throttle=1):
    """One phase, in which 3 hubs or 9 leaves are a crowd."""
    constants = {
        "e": e,
        "least_degree": least_degree,
        "throttle": throttle,
        "executions_factor": 0.5,
    }
    return scene(stressed, problem, graph, constants=constants, arboricity=1)


CLIQUE_OF_LEAVES = nx.complete_graph(14)
CLIQUE_OF_LEAVES.add_edges_from((hub, 14 + hub) for hub in range(3))
SPARSE = nx.gnm_random_graph(24, 40, seed=1)
LUBY = [scene(run, problem, SPARSE, algorithm="luby") for problem in PROBLEMS]
BLACK_BOX = [
    eager("mis", nx.wheel_graph(12), 11),
    eager("matching", nx.complete_bipartite_graph(4, 7), 7),
    eager("mis", nx.complete_bipartite_graph(4, 7), 7),
    eager("mis", CLIQUE_OF_LEAVES, 14),
    eager("mis", nx.wheel_graph(12), 11, e=0.5),
    eager("matching", SPARSE, 4, e=0.5, throttle=0.6),
]
IN_BALLS = [
    scene(stressed, "mis", chain((0, 18), *[(3, 2)] * 4)),
    scene(stressed, "matching", nx.complete_bipartite_graph(2, 8), seed=32),
]
SCENES = {luby: LUBY, black_box: BLACK_BOX, deciding: LUBY + BLACK_BOX[:2] + IN_BALLS}
ONLY_SAVES_WORDS = ("Luby.say", "time % 2", False)
ONLY_SPARES_A_KEY = ("Deciding.speak", "me.value == COVERED", False)
"""Without it, a covered vertex also has a message for a partner that is no vertex."""


def conditions(method):
    """The comparisons, and whatever else is asked for its truth, down to the operands of `and`."""
    found = []
    for node in ast.walk(method):
        match node:
            case ast.Compare():
                found.append(node)
            case ast.If(test) | ast.IfExp(test) | ast.While(test):
                found.append(test)
            case ast.BoolOp(values=tests) | ast.comprehension(ifs=tests):
                found += tests
    return [node for node in dict.fromkeys(found) if not isinstance(node, ast.BoolOp)]


def all_conditions():
    for module in SCENES:
        classes = [n for n in ast.parse(inspect.getsource(module)).body if type(n) is ast.ClassDef]
        for owner, method in (
            (c, m) for c in classes for m in c.body if type(m) is ast.FunctionDef
        ):
            function = getattr(getattr(module, owner.name), method.name)
            for node in conditions(method):
                name = f"{function.__qualname__}: {ast.unparse(node)}"
                yield pytest.param(module, function, method, node, id=name)


def replace(monkeypatch, module, function, method, node, text):
    lines = inspect.getsource(module).splitlines(keepends=True)
    before = "".join(lines[method.lineno - 1 : node.lineno - 1])
    before += lines[node.lineno - 1][: node.col_offset]
    after = lines[node.end_lineno - 1][node.end_col_offset :]
    after += "".join(lines[node.end_lineno : method.end_lineno])
    changed = {}
    exec(f"if True:\n{before}({text}){after}", vars(module), changed)
    monkeypatch.setattr(function, "__code__", changed[method.name].__code__)


class Caught(BaseException):
    """A check has failed, or the run is taken never to end. Nothing else counts."""


def stop(*_, **__):
    raise Caught


@cache
def cost_of(scene):
    return scene({}).cost


def is_caught(scene, cost):
    try:
        scene({StepEnded: lambda event: event.round > 4 * cost.rounds and stop()})
    except (Caught, InvariantViolation):
        return True
    return False


@pytest.mark.parametrize("forced", [True, False])
@pytest.mark.parametrize(("module", "function", "method", "node"), [*all_conditions()])
def test_a_forced_condition_fails_a_run(monkeypatch, module, function, method, node, forced):
    costs = [*map(cost_of, SCENES[module])]
    replace(monkeypatch, module, function, method, node, forced)
    monkeypatch.setattr(Findings, "fail", stop)
    if (function.__qualname__, ast.unparse(node), forced) == ONLY_SAVES_WORDS:
        assert LUBY[0]({}).cost.message_words > costs[0].message_words
    elif (function.__qualname__, ast.unparse(node), forced) == ONLY_SPARES_A_KEY:
        assert [scene({}).cost for scene in SCENES[module]] == costs
    else:
        assert any(map(is_caught, SCENES[module], costs))


def test_conditions_that_are_replaced_by_themselves_fail_no_run(monkeypatch):
    scenes = LUBY + BLACK_BOX + IN_BALLS
    costs = [*map(cost_of, scenes)]
    for case in all_conditions():
        replace(monkeypatch, *case.values, ast.unparse(case.values[-1]))
    assert not any(map(is_caught, scenes, costs))
