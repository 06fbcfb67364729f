"""Measured curves with their fitted laws, as one SVG that holds its own legend."""

from collections.abc import Iterator, Mapping, Sequence
from math import ceil, floor, log10
from statistics import fmean
from xml.etree.ElementTree import Element

from attrs import frozen

from arbormpc.report.charts import WIDTH, Scale, grid, scale, text, ticks
from arbormpc.report.marks import STYLES, mark
from arbormpc.report.markup import svg, tag

_PANEL_WIDTH, _PANEL_HEIGHT, _LEGEND_HEIGHT = WIDTH // 2, 250, 34
_LEFT, _RIGHT, _TOP, _BOTTOM, _INSET = 64, 434, 30, 200, 16
_SAMPLES = 32
_RADIUS = 5.0


@frozen
class Curve:
    """A curve has a value for each x and seed. Without a `fitted` law, a line joins their means."""

    name: str
    values: Mapping[int, Sequence[int]]
    fitted: Scale | None = None

    def line(self, bottom: int, top: int) -> list[tuple[float, float]]:
        """The points of its line. A law's are left out where they pass the `bottom` or `top`."""
        if not self.fitted:
            return [(at, fmean(seeds)) for at, seeds in sorted(self.values.items())]
        least, most = min(self.values), max(self.values)
        samples = (least * (most / least) ** (step / _SAMPLES) for step in range(_SAMPLES + 1))
        return [(at, to) for at in samples if bottom <= (to := self.fitted(at)) <= top]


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
    names = dict.fromkeys(curve.name for panel in panels for curve in panel.curves)
    styles = dict(zip(names, STYLES, strict=False))
    marks = []
    for index, panel in enumerate(panels):
        row, column = divmod(index, 2)
        corner = f"translate({column * _PANEL_WIDTH} {_LEGEND_HEIGHT + row * _PANEL_HEIGHT})"
        marks.append(tag("g", *_panel(panel, styles), transform=corner))
    for index, (name, style) in enumerate(styles.items()):
        left = _LEFT + 8 + index * 280
        marks.append(mark(*style, complex(left, 16), _RADIUS, name))
        marks.append(text(left + 12, 20, name, "start"))
    height = _LEGEND_HEIGHT + _PANEL_HEIGHT * ceil(len(panels) / 2)
    return svg(WIDTH, height, description, *marks)


def _panel(panel: Panel, styles: Mapping[str, tuple[str, str]]) -> Iterator[Element]:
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
        (shape, paint), line = styles[curve.name], curve.line(levels[0], levels[-1])
        points = " ".join(f"{x(at):.1f},{y(to):.1f}" for at, to in line)
        yield tag("polyline", points=points, class_=f"{paint} curve")
        for at, seeds in curve.values.items():
            for each in seeds:
                yield tag("circle", cx=x(at), cy=y(each), r=1.8, class_=f"{paint} seed")
            title = f"{curve.name}: {fmean(seeds):,.0f} {panel.unit}"
            yield mark(shape, paint, complex(x(at), y(fmean(seeds))), _RADIUS, title)


def _levels(least: int, most: int, logarithmic: bool) -> list[int]:
    """Choose round numbers that enclose the values."""
    if logarithmic:
        return [10**power for power in range(floor(log10(least)), floor(log10(most)) + 2)]
    step = ticks(most, 5).step
    return list(range(0, most + step, step))
