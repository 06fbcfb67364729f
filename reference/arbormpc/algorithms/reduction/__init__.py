"""Theorem 1: degree reduction, pipelined and unpipelined.

Start at `pipelined`, which is Algorithm 1. Its four steps are `initialize`, `simulate`, `update`
and `expand`. They work on a `phase`, and the LOCAL algorithm that they play is the `black_box`.
"""

PLACE = 1
