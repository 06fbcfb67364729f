"""Theorem 2: four colours for a forest, in O(log log n) rounds and O(n + m) words."""

PLACE = 3
