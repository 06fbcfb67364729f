"""Three colours for a forest without coins, after Grunau, Latypov, Maus, Pai and Uitto.

The numbers of lemmas and algorithms are those of "Conditionally Optimal Parallel Coloring of
Forests" (DISC 2023). Start at `theorem.py`.
"""
