"""How a graph lies in the stores. The edge (u, v) with u < v is named `u << END_BITS | v`."""

END_BITS = 31
NO_SLOT = -1
