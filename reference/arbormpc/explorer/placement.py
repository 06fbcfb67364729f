"""Points whose distances follow a small graph's. NetworkX's layouts would need NumPy."""

from cmath import rect
from collections.abc import Mapping, Sequence
from math import pi, sqrt
from random import Random

_SWEEPS = 30
_LAST_STEP = 0.05
_GAP = 1.0
_ASPECT = 1.6


def in_rows(drawn: Sequence[Mapping[int, complex]]) -> list[complex]:
    """Arrange the drawings of the components in rows. Each comes with its corner at 0."""
    sizes = [extent(list(points.values())) + complex(_GAP, _GAP) for points in drawn]
    width = sqrt(_ASPECT * sum(size.real * size.imag for size in sizes))
    placed = [0j] * sum(map(len, drawn))
    corner, row_height = 0j, 0.0
    for points, size in zip(drawn, sizes, strict=True):
        if corner.real and corner.real + size.real > width:
            corner, row_height = complex(0, corner.imag + row_height), 0.0
        for vertex, point in points.items():
            placed[vertex] = corner + point
        corner, row_height = corner + size.real, max(row_height, size.imag)
    return placed


def extent(points: list[complex]) -> complex:
    return complex(max(point.real for point in points), max(point.imag for point in points))


def settle(vertices: list[int], distances: Mapping[int, Mapping[int, float]]) -> dict[int, complex]:
    """Move pair after pair toward its distance in the graph, in ever smaller steps."""
    rng = Random(0)
    at = {vertex: rect(rng.random() + 0.1, 2 * pi * rng.random()) for vertex in vertices}
    pairs = [(u, v, apart) for u in vertices for v, apart in distances[u].items() if u < v]
    first_step = max((apart for _, _, apart in pairs), default=1) ** 2
    rng.shuffle(pairs)
    for sweep in range(_SWEEPS):
        step = first_step * (_LAST_STEP / first_step) ** (sweep / (_SWEEPS - 1))
        for u, v, apart in pairs:
            gap = at[u] - at[v] or 1e-9
            move = gap * (1 - apart / abs(gap)) * min(1, step / apart**2) / 2
            at[u] -= move
            at[v] += move
    return _lying_flat(at)


def _lying_flat(at: dict[int, complex]) -> dict[int, complex]:
    """Turn the longest axis to the horizontal, and put the corner at 0."""
    centre = sum(at.values()) / len(at)
    axis = complex(sum((point - centre) ** 2 for point in at.values()) or 1) ** 0.5
    turned = {vertex: (point - centre) * abs(axis) / axis for vertex, point in at.items()}
    corner = -extent([-point for point in turned.values()])
    return {vertex: point - corner for vertex, point in turned.items()}
