"""Where the sort's buckets lie, and the tree of machines that counts for each.

A *bucket* is a range of positions in the result, whose rows are the right ones but not yet in
order. It lies on a *crew* of consecutive machines. Above the crew stand *tiers* of otherwise empty
machines, each with a node for every `fan_out` nodes below it. The nodes of the top tier all do the
root's work, which saves the rounds to a root and back.
"""

from math import ceil, isqrt

from attrs import frozen

from arbormpc.model import Machine
from arbormpc.primitives.table import capacity

FINISHED_SHARES = 3
"""A bucket of up to this many shares is sorted by one machine."""
OVERSAMPLING = 24
"""At most so many rows are sampled for each part."""


@frozen
class Shape:
    """The sizes in one sort.

    Each machine of the result gets a `share` of the rows, which have `width` words. Each of the
    `levels` splits a bucket into at most so many `parts`.
    """

    local_memory: int
    width: int
    share: int
    parts: int
    levels: int

    @classmethod
    def of(cls, local_memory: int, width: int, size: int) -> "Shape":
        """Take the fewest levels with about sqrt(S) parts, and the fewest parts for those levels.

        The splitters must fit beside 3S/4 words of rows. A tenth more parts than equal buckets
        would need makes up for unequal ones.
        """
        share = capacity(local_memory, width)
        room = (local_memory // 4 - 3) // max(4, width + 1)
        most = max(2, min(room, 3 * isqrt(local_memory // (width + 1)) // 2))
        levels = 1
        while share * most**levels < size:
            levels += 1
        parts = min(most, ceil(1.1 * (size / share) ** (1 / levels)))
        return cls(local_memory, width, share, max(2, parts), levels)

    @property
    def finished(self) -> int:
        return FINISHED_SHARES * self.share

    @property
    def fan_out(self) -> int:
        """How many children a node has. It sends each all the splitters, with their places."""
        return max(2, (self.local_memory - 4) // (self.parts * (self.width + 1) + 2))

    def parts_of(self, size: int) -> int:
        return min(self.parts, -(-size // self.share))

    def sample_of(self, size: int) -> int:
        room = (self.local_memory - 2) // (self.width + 1)
        return min(size, room, OVERSAMPLING * self.parts_of(size))

    def tiers(self, machines: int, size: int) -> list[int]:
        """Count the nodes in each tier above a crew.

        The top tier is so small that all its nodes can be sent the sample.
        """
        copies = min(self.local_memory // (4 * self.width + 8), size // (2 * self.finished))
        nodes = [-(-machines // self.fan_out)]
        while nodes[-1] > max(1, min(self.fan_out, copies)):
            nodes.append(-(-nodes[-1] // self.fan_out))
        return nodes

    def crew(self, start: int, stop: int) -> range:
        """Find the indices of the machines whose first position in the result lies in a bucket."""
        return range(-(-start // self.share), -(-stop // self.share))


@frozen
class Level:
    """One level of a sort. `tiers[0]` holds the rows, in the table `rows`.

    The first level has a single bucket, which lies wherever the input does.
    """

    name: str
    shape: Shape
    number: int
    rows: str
    tiers: tuple[range, ...]

    @property
    def bucket(self) -> str:
        """The table with the row (start, stop), on each machine of a bucket's crew and tiers."""
        return self.name + "bucket"

    @property
    def first_place(self) -> str:
        """In the first level, the table with the row (the place of this machine's first row,)."""
        return self.name + "first"

    @property
    def sample(self) -> str:
        """The table of rows (*row, place): the sample in the top tier, the splitters below it."""
        return self.name + "sample"

    @property
    def counts(self) -> str:
        """The table of rows (child, *its rows in each part). A machine of the crew has its own."""
        return self.name + "counts"

    @property
    def peers(self) -> str:
        """The table in which each node of the top tier has a row like `counts` for all of them."""
        return self.name + "peers"

    @property
    def offsets(self) -> str:
        """The table with the row (*each part's size, *its rows under this tier's earlier nodes)."""
        return self.name + "offsets"

    @property
    def top(self) -> int:
        return len(self.tiers) - 1

    def nodes(self, machine: Machine, tier: int) -> range:
        """Find the machines of one tier of the bucket that this machine works for."""
        if not self.number:
            return self.tiers[tier]
        crew = self.shape.crew(*machine.rows(self.bucket)[0])
        nodes = -(-len(crew) // self.shape.fan_out**tier)
        return self.tiers[tier][crew.start : crew.start + nodes]

    def parent(self, machine: Machine, tier: int) -> int:
        index = self.nodes(machine, tier).index(machine.id)
        return self.nodes(machine, tier + 1)[index // self.shape.fan_out]

    def children(self, machine: Machine, tier: int) -> range:
        first = self.nodes(machine, tier).index(machine.id) * self.shape.fan_out
        return self.nodes(machine, tier - 1)[first : first + self.shape.fan_out]

    def place(self, machine: Machine) -> int:
        """Count the places of a machine's bucket that lie on earlier machines."""
        if not self.number:
            return machine.rows(self.first_place)[0][0]
        ((start, stop),), crew = machine.rows(self.bucket), self.nodes(machine, 0)
        return -(-crew.index(machine.id) * (stop - start) // len(crew))
