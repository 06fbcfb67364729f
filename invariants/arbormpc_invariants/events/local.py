"""How the states and messages of a LOCAL run lie in the stores.

A state is a row (vertex, degree, role, value). A message is one word: a lot, or a signal below 0.
"""

# Roles that every rule has. A vertex below LEAVING has nothing to say and acts only on mail.
IDLE, OUT, PENDING, LEAVING, NEWLY_PENDING = range(5)
FIRST_OWN_ROLE = 5

# The value of a vertex that leaves is its fate: one of these, or its partner in the matching.
IN_SET, COVERED = -1, -2

# Signals. The least message that a vertex hears is the one that matters most.
UNKNOWN, JOINED, ACCEPTED, GONE, HIGH, CANDIDATE = range(-6, 0)
FAREWELLS = (JOINED, ACCEPTED, GONE)
