"""The marks of all pictures: a shape from here, in a paint that `marks.css` defines."""

from cmath import rect
from math import pi
from xml.etree.ElementTree import Element

from arbormpc.report.markup import tag

STYLES = [("circle", "blue"), ("square", "orange"), ("diamond", "green"), ("triangle", "pink")]
"""Shapes with paints, so that colour is not all that tells two marks apart."""


def _polygon(corners: int, *radii: float, turn: float = 0) -> str:
    points = (
        rect(radii[at % len(radii)], 2 * pi * (at + turn) / corners - pi / 2)
        for at in range(corners)
    )
    return f"M{'L'.join(f'{point.real:.2f} {point.imag:.2f}' for point in points)}Z"


SHAPES = {
    "circle": "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0 -2 0",
    "square": _polygon(4, 1.25, turn=0.5),
    "diamond": _polygon(4, 1.3),
    "triangle": _polygon(3, 1.35),
    "hexagon": _polygon(6, 1.15),
    "star": _polygon(10, 1.5, 0.68),
    "cross": "M0-.35L.65-1 1-.65.35 0 1 .65.65 1 0 .35-.65 1-1 .65-.35 0-1-.65-.65-1Z",
}
"""The outline of each shape, as an SVG path of about radius 1."""


def mark(shape: str, paint: str, at: complex, radius: float, name: str) -> Element:
    place = f"translate({at.real:.1f} {at.imag:.1f}) scale({radius:.1f})"
    return tag("path", tag("title", name), d=SHAPES[shape], class_=f"mark {paint}", transform=place)
