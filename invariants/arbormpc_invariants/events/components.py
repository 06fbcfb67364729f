"""The course of a call of the components primitive."""

from attrs import frozen

from arbormpc_invariants.events import Snapshot


@frozen
class ComponentsStarted:
    """A search begins on rows (u, v) in `range(vertices)`. A row (v, v) only names a vertex."""

    edges: Snapshot
    vertices: int


@frozen
class ComponentsStepped:
    """The edges after a step, as rows (name, name). A name is level * vertices + vertex."""

    step: str
    edges: Snapshot


@frozen
class ComponentsFound:
    """The search has ended, with rows (vertex, the least vertex of its component)."""

    labels: Snapshot
