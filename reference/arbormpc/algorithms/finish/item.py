"""What the finisher chooses from: an *item* is a vertex, or for a matching an edge."""

from typing import NamedTuple

from arbormpc_invariants.events.finish import MOST_HALVINGS

WHOLE_DESIRE = 1 << MOST_HALVINGS
"""A desire of 1, in units of the least desire. In these units a sum of desires is an integer."""


class Item(NamedTuple):
    """An item that is undecided. Its desire, the text's p, is 2^-halvings."""

    id: int
    halvings: int = 1

    def halved(self) -> "Item":
        return Item(self.id, self.halvings + 1) if self.halvings < MOST_HALVINGS else self

    def doubled(self) -> "Item":
        """A desire never grows beyond 1/2."""
        return Item(self.id, self.halvings - 1) if self.halvings > 1 else self

    def desire(self) -> int:
        return WHOLE_DESIRE >> self.halvings
