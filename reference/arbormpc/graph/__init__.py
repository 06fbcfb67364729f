"""A graph that lies on machines, with the few operations that the algorithms are written in.

Each operation that is a program spends real rounds. Only this layer knows that a hub is spread over
machines, where a ball lives, and how S is divided.
"""

from arbormpc.graph.arcs import Arcs, Layers
from arbormpc.graph.balls import Balls
from arbormpc.graph.delivery import DoesNotFit
from arbormpc.graph.graph import Graph
from arbormpc.graph.mail import EVERYONE, Edges
from arbormpc.graph.scopes import drop, scoped
from arbormpc.graph.site import Demand
from arbormpc.graph.steps import Vertex
from arbormpc.graph.values import Values

__all__ = [
    "EVERYONE",
    "Arcs",
    "Balls",
    "Demand",
    "DoesNotFit",
    "Edges",
    "Graph",
    "Layers",
    "Values",
    "Vertex",
    "drop",
    "scoped",
]
