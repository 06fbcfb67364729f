"""Every number in a sentence of the explorer, against the trace."""

import re

import pytest
from tests.explorer.pages import data_of
from tests.trace.scenes import SCENES, lettered, traced

import arbormpc
from arbormpc import trace as steps

NAMED = re.compile(r"(?i)\b(?:vertex|vertices|pairs?) ((?:(?:v\d+|\(v\d+, v\d+\))(?:, | and )?)+)")


def numbers(sentence):
    """A list of names stands for its length. A sentence may leave out what is 0."""
    counted = NAMED.sub(lambda m: f"{m[1].count('(') or m[1].count('v')} ", sentence)
    found = [int(each.replace(",", "")) for each in re.findall(r"[0-9](?:,?[0-9])*", counted)]
    return [each for each in found if each]


def expected(step, past, trace):
    """The numbers that the sentence of a step must have, in their order."""
    graph = trace.graph

    def ends(items):
        return {v for item in items for v in (item if isinstance(item, tuple) else [item])}

    def earlier(kind):
        return [each for each in past if isinstance(each, kind)]

    match step:
        case steps.Start():
            return len(graph), graph.number_of_edges(), max(d for _, d in graph.degree)
        case steps.Simulate():
            sets = step.chosen, step.pending, step.lagging
            return step.phase, step.executions, *map(len, sets)
        case steps.Update():
            played = [each for each in earlier(steps.Simulate) if each.phase == step.phase][-1]
            taken = step.before - played.removed - set(step.degrees)
            lowered = [v for v in played.high if step.degrees.get(v, len(graph)) <= step.threshold]
            undone = step.dropped & (played.pending | set(played.lagging))
            course = (len(step.before), len(step.working)) if step.working else (step.phase,)
            sets = played.removed, taken, lowered
            return *map(len, sets), *course, len(undone), len(step.stuck)
        case steps.Expand() if step.balls:
            return len(step.balls), step.radius, len({b.machine for b in step.balls.values()})
        case steps.Expand():
            return (step.phase,)
        case steps.Switch():
            return len(step.degrees), max(step.degrees.values(), default=0)
        case steps.Classify():
            return len(step.items), len(step.waiting)
        case steps.Sparsify():
            return len(ends(step.items)), len(step.edges)
        case steps.Play():
            return len(step.chosen), len(step.stalled), len(ends(step.desires))
        case steps.Gather():
            return len(step.components), max(map(len, step.components), default=0)
        case steps.Peel():
            return step.iteration, len(step.layer), len(step.left)
        case steps.Split():
            parts = list(step.parts.values())
            return parts.count(1), parts.count(2), len(step.edges)
        case steps.FindComponents():
            roots = set(step.roots.values())
            return len(roots - step.large), len(roots & step.large)
        case steps.ColorSmall():
            return (len(step.parities),)
        case steps.FindParents():
            (found,) = earlier(steps.FindComponents)
            known = set().union(*(each.parents for each in [*earlier(steps.FindParents), step]))
            return len(step.parents), len(found.large - known - set(found.roots.values()))
        case steps.Jump():
            return (max(map(len, step.ancestors.values())) - 1,)
        case steps.FindDepths():
            return (max(step.depths.values()),)
        case steps.Schedule():
            return step.iteration, len(step.turns)
        case steps.End():
            colors = isinstance(step.solution, dict)
            return len(set(step.solution.values()) if colors else step.solution), step.round


def told(run):
    frames = data_of(arbormpc.explore(run).html)["runs"][0]["frames"]
    sentences = [numbers(frame["sentence"]) for frame in frames]
    for at, (step, found) in enumerate(zip(run.trace, sentences, strict=True)):
        wanted = [each for each in expected(step, run.trace[:at], run.trace) if each]
        assert found == wanted, frames[at]["sentence"]
    return [frame["sentence"] for frame in frames]


@pytest.mark.parametrize("name", SCENES)
def test_every_count_in_a_sentence_agrees_with_the_trace(name):
    told(traced(name))


def test_each_vertex_leaves_the_graph_once_while_phases_overlap():
    options = {"profile": "stress", "check": "none", "trace": True}
    run = arbormpc.maximal_independent_set(lettered("hub-chain", 140), **options)
    sentences = told(run)
    assert any("an earlier phase has taken" in sentence for sentence in sentences)
    leaving = [each.partition(" the graph")[0] for each in sentences if " the graph" in each]
    (switch,) = run.trace.of(steps.Switch)
    assert sum(sum(numbers(each)) for each in leaving) == 140 - len(switch.degrees)
