"""A *hub* is a vertex whose edges lie in *pieces* on several machines, which have to agree.

Each piece holds a copy of the hub's values, and a part of what the hub hears.
"""

from collections.abc import Sequence
from typing import Protocol

from arbormpc.model import Cluster, Machine, Rounds, Row
from arbormpc.primitives.layout import PIECES
from arbormpc.primitives.scan import Scan, Scanned


class Parts(Protocol):
    """The thing to agree on. Each piece knows a share of it, in at most `width` words."""

    @property
    def width(self) -> int: ...

    def share(self, machine: Machine, hub: int) -> Row: ...

    def merge_shares(self, shares: Sequence[Row]) -> Row: ...

    def adopt(self, machine: Machine, hub: int, found: Scanned) -> None: ...


def agree(cluster: Cluster, machines: range, span: int, parts: Parts, room: int) -> Rounds[None]:
    """Let the pieces of each hub on up to `span` machines adopt the merge of their shares.

    A machine uses `room` words for it. With a span of 1 there is no hub, and it takes no round.
    """
    if span > 1:
        scan = Scan(cluster.name("pieces"), parts.merge_shares)
        cluster.compute(machines, _offer_shares, parts, scan, span, holding=(PIECES,))
        yield from scan.run(cluster, machines, span, parts.width, room)
        cluster.compute(machines, _adopt_merged, parts, scan, holding=(scan.shares,))


def _offer_shares(machine: Machine, parts: Parts, scan: Scan, span: int) -> None:
    for hub, first, last in machine.rows(PIECES):
        if last - first < span:
            scan.offer(machine, (hub,), first, last, parts.share(machine, hub))


def _adopt_merged(machine: Machine, parts: Parts, scan: Scan) -> None:
    for (hub,), found in scan.results(machine).items():
        parts.adopt(machine, hub, found)
