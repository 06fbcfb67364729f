"""A graph that lies on machines, with the few operations that the algorithms are written in.

Each operation that is a program spends real rounds. Only this layer knows that a hub is spread over
machines, where a ball lives, and how S is divided.

A *word* is a unit of memory: an integer of 64 bits. A *message* is what a vertex says to a
neighbour. The *driver* orders the rounds, and sees no row. A *room* is the words that a machine
sets aside for one purpose. A vertex's *notes* are rows that it keeps to itself, such as the
messages that it has heard. A *hub* is cut into *pieces* on several machines, whose number is its
*span*.
"""

from arbormpc.graph.arcs import Arcs, Layers
from arbormpc.graph.balls import Balls
from arbormpc.graph.delivery import DoesNotFit
from arbormpc.graph.filtering import Edge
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
    "Edge",
    "Edges",
    "Graph",
    "Layers",
    "Values",
    "Vertex",
    "drop",
    "scoped",
]
