"""What the finisher chooses from: an *item* is a vertex, or for a matching an edge."""

from arbormpc.model import Row
from arbormpc_invariants.events.finish import MOST_HALVINGS

WHOLE_DESIRE = 1 << MOST_HALVINGS
"""A desire of 1, in units of the least desire. In these units a sum of desires is an integer."""

Item = tuple[int, int]
"""The row (name, halvings) of an undecided item. Its desire p is 2^-halvings.

It is a plain tuple, since a named one takes several times as long to build and to index.
"""


def fresh(row: Row) -> Item:
    """The item that a row starts with, at a desire of 1/2."""
    return row[0], 1


def halved(item: Item) -> Item:
    name, halvings = item
    return (name, halvings + 1) if halvings < MOST_HALVINGS else item


def doubled(item: Item) -> Item:
    """A desire never grows beyond 1/2."""
    name, halvings = item
    return (name, halvings - 1) if halvings > 1 else item


def desire(item: Item) -> int:
    _, halvings = item
    return WHOLE_DESIRE >> halvings
