"""The machines on which a graph lies, and how each divides its S words."""

from attrs import field, frozen

from arbormpc.graph.scopes import Scopes
from arbormpc.model import Cluster

_LEAST_FOR_LAYOUT = 96
_LEAST_ROOM = 22
_FOR_PIECES = 16


@frozen
class Site:
    """A scan or a count may take `room` words of a machine, and a table of notes `notes`."""

    cluster: Cluster
    machines: range
    room: int
    notes: int
    scopes: Scopes = field(factory=Scopes)


@frozen
class Demand:
    """What a program keeps: `words` for each vertex or edge, and perhaps a table of `notes`.

    `runs` programs go on side by side. Each lets up to `talks` scans and counts share their rounds,
    and sends numbers of up to `width` words.
    """

    words: int = 14
    runs: int = 1
    talks: int = 2
    rooms: int = 12
    """A talk may take one in so many of a run's words. The more it has, the lower its trees."""
    width: int = 1
    notes: bool = False
    least_rows: int = 1
    """Every machine pays for the talks. With too few rows to share that, all stores grow large."""

    def room(self, local_memory: int) -> int:
        return max(_LEAST_ROOM, local_memory // (self.rooms * self.runs))

    def notes_room(self, local_memory: int) -> int:
        return self._free(local_memory) // 2 if self.notes else 0

    def rows(self, local_memory: int) -> int:
        """The vertices and edges of one machine. From 4 on, a vertex may overhang by a quarter."""
        most = (self._free(local_memory) - self.notes_room(local_memory)) // self.words
        return max(min(most, 3), most * 4 // 5)

    def least_memory(self) -> int:
        """The least S that leaves a machine its `least_rows`."""
        size = _LEAST_FOR_LAYOUT
        while self.rows(size) < self.least_rows:
            # A word more of S frees one word at most, so no smaller step could be enough.
            size += max(1, self.least_rows * self.words - self._free(size) + self.notes_room(size))
        return size

    def _free(self, local_memory: int) -> int:
        """The narrowest scan takes five words for each of a number's, whatever its room."""
        talks = self.runs * self.talks * max(self.room(local_memory), 5 * self.width + 7)
        return local_memory - _FOR_PIECES - talks
