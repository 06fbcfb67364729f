"""Measured curves with their fitted laws, as one SVG that holds its own legend."""

from collections.abc import Iterator, Mapping, Sequence
from math import ceil, floor, log10
from statistics import fmean
from xml.etree.ElementTree import Element

from attrs import frozen

from arbormpc.report.charts import WIDTH, Scale, grid, scale, text, ticks
from arbormpc.report.markup import svg, tag

_PANEL_WIDTH, _PANEL_HEIGHT, _LEGEND_HEIGHT = WIDTH // 2, 250, 34
_LEFT, _RIGHT, _TOP, _BOTTOM, _INSET = 64, 434, 30, 200, 16
_SAMPLES = 32
# A circle, a square and a triangle, so that colour is not all that tells curves apart.
_SHAPES = ("m-4.5,0a4.5,4.5 0 1 0 9,0a4.5,4.5 0 1 0 -9,0", "m-4,-4h8v8h-8z", "m0,-5.5l5,9.5h-10z")


@frozen
class Curve:
    """A curve has a value for each x and seed. Without a `fitted` law, a line joins their means."""

    name: str
    values: Mapping[int, Sequence[int]]
    fitted: Scale | None = None


@frozen(kw_only=True)
class Panel:
    title: str
    x_label: str
    curves: Sequence[Curve]
    log_x: bool = False
    log_y: bool = False
    unit: str = "rounds"


def plot(description: str, panels: Sequence[Panel]) -> Element:
    """Draw the panels, two in a row. A curve has the same marks in all of them."""
    names = list(dict.fromkeys(curve.name for panel in panels for curve in panel.curves))
    marks = []
    for index, panel in enumerate(panels):
        row, column = divmod(index, 2)
        corner = f"translate({column * _PANEL_WIDTH} {_LEGEND_HEIGHT + row * _PANEL_HEIGHT})"
        marks.append(tag("g", *_panel(panel, names), transform=corner))
    for style, name in enumerate(names):
        left = _LEFT + 8 + style * 280
        marks.append(tag("g", _mark(left, 16, style), class_=f"color{style}"))
        marks.append(text(left + 12, 20, name, "start"))
    height = _LEGEND_HEIGHT + _PANEL_HEIGHT * ceil(len(panels) / 2)
    return svg(WIDTH, height, description, *marks)


def _panel(panel: Panel, names: list[str]) -> Iterator[Element]:
    xs = sorted({at for curve in panel.curves for at in curve.values})
    ys = [each for curve in panel.curves for seeds in curve.values.values() for each in seeds]
    levels = _levels(min(ys), max(ys), panel.log_y)
    x = scale(xs[0], xs[-1], _LEFT + _INSET, _RIGHT - _INSET, panel.log_x)
    y = scale(levels[0], levels[-1], _BOTTOM, _TOP, panel.log_y)
    yield tag("text", panel.title, x=_LEFT, y=16, class_="title")
    yield from grid(levels, y, _LEFT, _RIGHT)
    yield from (text(x(at), _BOTTOM + 17, f"{at:,}") for at in xs)
    yield text((_LEFT + _RIGHT) / 2, _BOTTOM + 35, panel.x_label)
    for curve in panel.curves:
        style = names.index(curve.name)
        yield tag("g", *_curve(curve, x, y, style, levels, panel.unit), class_=f"color{style}")


def _curve(
    curve: Curve, x: Scale, y: Scale, style: int, levels: list[int], unit: str
) -> Iterator[Element]:
    means = {at: fmean(seeds) for at, seeds in sorted(curve.values.items())}
    line: list[tuple[float, float]] = list(means.items())
    if curve.fitted:
        least, most = min(means), max(means)
        samples = (least * (most / least) ** (step / _SAMPLES) for step in range(_SAMPLES + 1))
        line = [(at, to) for at in samples if levels[0] <= (to := curve.fitted(at)) <= levels[-1]]
    yield tag("polyline", points=" ".join(f"{x(at):.1f},{y(to):.1f}" for at, to in line))
    for at, seeds in curve.values.items():
        yield from (tag("circle", cx=x(at), cy=y(each), r=1.8, class_="seed") for each in seeds)
        yield _mark(x(at), y(means[at]), style, f"{curve.name}: {means[at]:,.0f} {unit}")


def _mark(x: float, y: float, style: int, title: str | None = None) -> Element:
    hint = tag("title", title) if title else None
    return tag("path", hint, d=f"M{x:.1f},{y:.1f}{_SHAPES[style]}")


def _levels(least: int, most: int, logarithmic: bool) -> list[int]:
    """Choose round numbers that enclose the values."""
    if logarithmic:
        return [10**power for power in range(floor(log10(least)), floor(log10(most)) + 2)]
    step = ticks(most, 5).step
    return list(range(0, most + step, step))
