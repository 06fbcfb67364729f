"""The constants on which the Ghaffari-Uitto finisher and its oracle must agree.

The finisher finds a maximal independent set of *items*: vertices, or for a matching the edges. An
edge is stored at both ends, at its larger one with a minus sign. A row (item, halvings) says that
the item's desire is 2^-halvings.
"""

MOST_HALVINGS = 30
"""No desire is smaller, so that a sum of desires is exact in one word."""

SAMPLE_BITS = 61
"""In a word of coins, the low bits are the samples and the bit at this place is the mark."""

DIAMETER_FACTOR = 10
"""A component is gathered only if its diameter is about this times log2(n + 2) or less."""

LEAST_BALL = 53
"""The words that the smallest ball needs on its machine: that of an item with no neighbour."""
