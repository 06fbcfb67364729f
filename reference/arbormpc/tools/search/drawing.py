"""Drawing cases with Hypothesis: constants first, and then a graph and coins that suit them."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import count
from typing import Any, TypeVar
from unittest.mock import patch

from attrs import evolve, frozen
from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis import strategies as st
from hypothesis.internal.conjecture import providers

from arbormpc.numbering import NumberedGraph
from arbormpc.preparing.options import Options
from arbormpc.preparing.profiles import CONSTANTS, profile_with
from arbormpc.solving.graphs import as_graph
from arbormpc.solving.running import prepare
from arbormpc.tools.search.cases import Case, Scope, Variant
from arbormpc_invariants import strategies
from arbormpc_invariants.families import FAMILIES
from arbormpc_invariants.hints import Hint

T = TypeVar("T")

_FOREST_FAMILIES = [name for name, family in FAMILIES.items() if family.arboricity == 1]
_AMPLE_MEMORY = 1 << 40
_BATCH, _SIMPLEST = 10, 2
"""Hypothesis starts a batch with its simplest examples. After ten, it varies old ones."""
_CRAMPED = (600, 1, 0)

ANY_CONSTANTS = {name: each.tried for name, each in CONSTANTS.items() if each.tried}
_IF_CRAMPED = {name: each.cramped for name, each in CONSTANTS.items() if each.cramped}

AS_IT_IS = Hint(spare_memory=(None, None, 8000, 2500, *_CRAMPED))
"""Any graph, with the profile's own constants."""
ANY = evolve(AS_IT_IS, constants=ANY_CONSTANTS)
"""Any graph, with any of the constants changed."""


@frozen
class CaseDraft:
    """A case that has no algorithm yet. `spare` is how far S lies above the least that works."""

    graph: NumberedGraph
    options: Options
    spare: int | None

    def case_for(self, variant: Variant) -> Case:
        options = evolve(self.options, algorithm=variant.algorithm)
        ample = prepare(variant.problem, self.graph, evolve(options, local_memory=_AMPLE_MEMORY))
        least = ample.method.memory_needed(ample.task)
        default = ample.profile.model.local_memory(len(self.graph.labels), options.delta)
        if self.spare is not None or least > default:
            options = evolve(options, local_memory=least + (self.spare or 0))
        return Case(variant.problem, self.graph, options)


@st.composite
def drafts(draw: st.DrawFn, variant: Variant, hint: Hint, scope: Scope) -> CaseDraft:
    """What the search draws for one hint. The property tests draw the same."""
    profile, forests, groups = variant.profile, variant.forests_only, variant.method.constants
    # Graphs this small fill a machine only if S is far below its default.
    spare = draw(st.sampled_from(hint.spare_memory))
    changes = draw(_changes(hint, spare)) if profile == "stress" else {}
    changes = {name: to for name, to in changes.items() if any(name in g.names for g in groups)}
    changes = {name: to for name, to in changes.items() if name not in scope.fixed}
    changes |= scope.set
    constants = profile_with(profile, changes, groups).constants()
    graph = draw(hint.graphs(constants) if hint.graphs else _any_graph(profile, forests, spare))
    options = Options(
        profile=profile,
        seed=draw(st.integers(0, 2**32)),
        coins=draw(hint.coins(graph, constants)) if hint.coins else None,
        delta=draw(st.sampled_from([0.5, 0.25, 0.9])),
        set=changes,
    )
    numbered = as_graph(graph)
    # Labels are text, as they will be when a replay reads them from a file.
    return CaseDraft(
        NumberedGraph(tuple(map(str, numbered.labels)), numbered.edges), options, spare
    )


@st.composite
def _changes(draw: st.DrawFn, hint: Hint, spare: int | None) -> dict[str, object]:
    values = {name: st.sampled_from(each) for name, each in hint.constants.items()}
    drawn = (
        st.fixed_dictionaries({}, optional=values) if hint is ANY else st.fixed_dictionaries(values)
    )
    return (_IF_CRAMPED if spare in _CRAMPED else {}) | draw(drawn)


def _any_graph(profile: str, forests: bool, spare: int | None) -> st.SearchStrategy[Any]:
    # The other profiles take many rounds for each vertex, and a small S many machines.
    size = (300 if profile == "practical" else 90) // (3 if spare in _CRAMPED else 1)
    small = 16 if spare in _CRAMPED else 40
    if forests:
        families = strategies.family_graphs(_FOREST_FAMILIES, max_vertices=size)
        return strategies.forests() | strategies.trees() | families
    return st.one_of(
        strategies.forests(),
        strategies.low_arboricity_graphs(max_vertices=small),
        strategies.dense_graphs(max_vertices=small // 2),
        strategies.family_graphs(max_vertices=size),
    )


def examples(strategy: st.SearchStrategy[T], key: str) -> Iterator[T]:
    """An endless stream of a strategy's examples, which depends only on the key."""
    for number in count():
        batch = _batch(strategy, f"{key}/{number}")
        yield from batch[_SIMPLEST:]
        if number == 0 or len(batch) <= _SIMPLEST:
            yield from batch[:_SIMPLEST]


def _batch(strategy: st.SearchStrategy[T], key: str) -> list[T]:
    batch: list[T] = []

    @seed(key)
    @settings(
        max_examples=_BATCH,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(strategy)
    def collect(example: T) -> None:
        batch.append(example)

    with _without_local_constants():
        collect()
    return batch


def _without_local_constants() -> AbstractContextManager[object]:
    """Hypothesis also draws the numbers that it finds in any source outside site-packages.

    So a checkout would search differently from an installed copy. No setting turns that off.
    """
    if not hasattr(providers, "_get_local_constants"):
        return nullcontext()
    return patch.object(providers, "_get_local_constants", providers.Constants)  # type: ignore[attr-defined]
