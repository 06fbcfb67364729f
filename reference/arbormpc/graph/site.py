"""The machines on which a graph lies, and how each divides its S words."""

from typing import Any, NoReturn

from attrs import field, frozen

from arbormpc.errors import InputError
from arbormpc.graph.scopes import Scopes
from arbormpc.model import Cluster, Rounds
from arbormpc.primitives import hubs

_LEAST_FOR_LAYOUT = 96
_LEAST_ROOM = 22
_FOR_PIECES = 16


class _Given(dict[str, Any]):
    def __missing__(self, name: str) -> NoReturn:
        raise InputError(
            f'no values were given as {name!r}; pass given={{{name!r}: "vertex -> number"}}'
        )


@frozen
class Site:
    """A site has what a graph, its copies and all their `Values` have in common."""

    cluster: Cluster
    machines: range
    room: int
    """One scan or count may take so many words of a machine while it lasts."""
    notes_room: int
    """A table of notes may take so many words of a machine."""
    seed: int = 0
    given: dict[str, Any] = field(factory=_Given)
    """The initial `Values` of the vertices, by name."""
    scopes: Scopes = field(factory=Scopes)

    def agree(self, span: int, parts: hubs.Parts) -> Rounds[None]:
        """Let the pieces of each hub adopt the merge of their shares, as `hubs.agree` does."""
        return hubs.agree(self.cluster, self.machines, span, parts, self.room)


@frozen
class Demand:
    """A demand is what a program asks of each machine. It decides how many rows a machine gets.

    The program keeps `words` for each vertex or edge, and perhaps a table of `notes`. So many
    `programs` go on side by side. Each lets up to `scans` scans and counts share their rounds, and
    sends numbers of up to `width` words. A *scan* merges numbers along consecutive machines, as a
    hub's pieces do to agree on what it has heard. Its *room* is the memory that it may take on each
    of them.
    """

    words: int = 14
    programs: int = 1
    scans: int = 2
    scan_share: int = 12
    """A scan may take one in so many of a program's words. The more it has, the lower its trees."""
    width: int = 1
    notes: bool = False
    least_rows: int = 1
    """A machine must get so many rows, or its rooms would outweigh its part of the graph."""

    def room(self, local_memory: int) -> int:
        return max(_LEAST_ROOM, local_memory // (self.scan_share * self.programs))

    def notes_room(self, local_memory: int) -> int:
        return self._free(local_memory) // 2 if self.notes else 0

    def rows(self, local_memory: int) -> int:
        """Count the vertices and edges that a machine gets. A vertex may overhang by a quarter."""
        most = (self._free(local_memory) - self.notes_room(local_memory)) // self.words
        return max(min(most, 3), most * 4 // 5)

    def least_memory(self) -> int:
        """Find the least S that leaves a machine its `least_rows`."""
        size = _LEAST_FOR_LAYOUT
        while self.rows(size) < self.least_rows:
            # A word more of S frees one word at most, so no smaller step could be enough.
            size += max(1, self.least_rows * self.words - self._free(size) + self.notes_room(size))
        return size

    def _free(self, local_memory: int) -> int:
        """Count the words that the scans leave.

        A scan takes at least five for each word of a number.
        """
        scans = self.programs * self.scans * max(self.room(local_memory), 5 * self.width + 7)
        return local_memory - _FOR_PIECES - scans
