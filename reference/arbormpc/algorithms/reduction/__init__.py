"""Theorem 1: degree reduction, pipelined and unpipelined."""
