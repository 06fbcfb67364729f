"""Read literally, the paper drops vertices that a pending message cut short (docs/pipeline.md)."""

import pytest
from tests.running import spider, stressed

from arbormpc import InvariantViolation

LITERAL = {"keep_lagging": False, "throttle": 0.1, "executions_factor": 4}
MENDED = LITERAL | {"keep_lagging": True}


def hub_with(legs, degree=17):
    """A hub whose degree is just enough for two phases. What is not a leg is a leaf."""
    return spider(*legs, *[(0, 0)] * (degree - len(legs)))


def solutions(problem, graph, seed, constants):
    options = {"constants": constants, "seed": seed, "check": "none"}
    return [
        stressed(problem, graph, algorithm=name, **options).solution
        for name in ("pipelined", "unpipelined")
    ]


def differs(problem, graph, seed):
    pipelined, unpipelined = solutions(problem, graph, seed, LITERAL)
    return pipelined != unpipelined


@pytest.mark.parametrize(
    ("problem", "graph", "seed", "witness"),
    [
        pytest.param("mis", hub_with([(7, 3), (12, 2)]), 43, (22,), id="as Hypothesis shrank it"),
        pytest.param("mis", hub_with([(10, 2)]), 117, (10,), id="as in the picture"),
        pytest.param("mis", hub_with([(11, 2)], 16), 10, (10,), id="with no stuck vertex"),
        pytest.param("matching", hub_with([(11, 2)], 16), 10, (11, 12), id="for matching"),
    ],
)
def test_the_literal_reading_differs_and_the_mend_agrees(problem, graph, seed, witness):
    assert differs(problem, graph, seed)
    with pytest.raises(InvariantViolation) as caught:
        stressed(problem, graph, seed=seed, constants=LITERAL)
    assert caught.value.checks["pipeline.equals-unpipelined"].failure.witness == witness
    mended = stressed(problem, graph, seed=seed, constants=MENDED)
    assert mended.solution == solutions(problem, graph, seed, LITERAL)[1]
