"""How an algorithm tells the search where its hard cases lie."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from attrs import field, frozen

if TYPE_CHECKING:
    import networkx as nx
    from hypothesis.strategies import SearchStrategy

__all__ = ["Hint"]

Constants = Mapping[str, Any]
Coins = list[dict[str, Any]]


@frozen(kw_only=True, eq=False)
class Hint:
    """A kind of case that reaches steps which a random graph seldom does.

    The search draws the constants first, so that the graph and the coins can follow from them.

    Attributes:
        constants: For some constants, the values to draw from. They change only `stress`.
        graphs: From the run's constants to a Hypothesis strategy for graphs. None is any graph.
        coins: From the graph and the constants to a strategy for its chosen coins.
        spare_memory: The words by which S may exceed the least that works. None is the default S.
        share: The part of a search's work that this hint is sure to get, for each problem. Beyond
            that, it gets work only while its runs meet something that is rare.
    """

    constants: Mapping[str, Sequence[object]] = field(factory=dict)
    graphs: Callable[[Constants], SearchStrategy[nx.Graph[int]]] | None = None
    coins: Callable[[nx.Graph[int], Constants], SearchStrategy[Coins]] | None = None
    spare_memory: Sequence[int | None] = (None, None, 8000, 2500)
    share: float = 0
