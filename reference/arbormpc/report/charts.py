"""The charts of a run's cost, and the axes that all charts share."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count
from math import log10
from xml.etree.ElementTree import Element

from arbormpc.report.markup import legend, svg, tag

Scale = Callable[[float], float]

WIDTH = 900

_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 880, 24, 224
_MOST_COLUMNS = 400
_LEAST_SCALE = 0.9


def ticks(most: int, wanted: int) -> range:
    """Choose at most `wanted` + 1 round numbers from 0 to `most`."""
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    return range(0, most + 1, next(step for step in steps if step * wanted >= most))


def text(x: float, y: float, words: str, anchor: str = "middle") -> Element:
    return tag("text", words, x=x, y=y, text_anchor=anchor)


def scale(least: float, most: float, start: float, end: float, logarithmic: bool = False) -> Scale:
    """Make the function that places values from `least` to `most` between `start` and `end`."""
    warp: Scale = log10 if logarithmic else float
    span = warp(most) - warp(least)
    return lambda value: start + (end - start) * (warp(value) - warp(least)) / span


def grid(levels: Sequence[int], y: Scale, left: int, right: int) -> Iterator[Element]:
    for level in levels:
        yield tag("line", x1=left, x2=right, y1=y(level), y2=y(level), class_="grid")
        yield text(left - 8, y(level) + 4, f"{level:,}" if level < 10**7 else f"{level:.2g}", "end")


def words_per_round(
    stored: Sequence[int], traffic: Sequence[int], local_memory: int
) -> list[Element]:
    rounds, top = len(stored), max(local_memory, *stored, *traffic)
    x, y = scale(0, rounds, _LEFT, _RIGHT), scale(0, top, _BOTTOM, _TOP)

    def steps(peaks: Sequence[int]) -> str:
        """Rounds that share a column show their maximum, so that no peak is lost."""
        size = -(-rounds // _MOST_COLUMNS)
        return f"M{_LEFT},{_BOTTOM}" + "".join(
            f"V{y(max(peaks[at : at + size])):.1f}H{x(min(at + size, rounds)):.1f}"
            for at in range(0, rounds, size)
        )

    chart = svg(
        WIDTH,
        _BOTTOM + 44,
        "Words on the fullest machine in each round, against S",
        *grid(ticks(top, 6), y, _LEFT, _RIGHT),
        *(text(x(at + 0.5), _BOTTOM + 18, f"{at:,}") for at in ticks(rounds - 1, 12)),
        tag("path", d=f"{steps(stored)}V{_BOTTOM}Z", class_="sky"),
        tag("path", d=steps(traffic), class_="blue curve"),
        tag("line", x1=_LEFT, x2=_RIGHT, y1=y(local_memory), y2=y(local_memory), class_="limit"),
        text(_RIGHT, y(local_memory) - 7, f"S = {local_memory:,} words", "end"),
        text(x(rounds / 2), _BOTTOM + 38, "round"),
    )
    keys = ("sky", "most words stored by a machine"), ("blue", "most sent or received")
    return [scrolling(chart), legend(*keys)]


def scrolling(chart: Element) -> Element:
    """On a narrow screen the chart scrolls sideways, so that its text stays legible."""
    width = int(chart.attrib["viewBox"].split()[2])
    chart.set("style", f"min-width:{_LEAST_SCALE * width:.0f}px")
    return tag("div", chart, class_="wide")


def bars(lengths: Mapping[str, int], at_zero: str) -> Element:
    most = max(lengths.values(), default=0) or 1
    cells = []
    for name, length in lengths.items():
        bar = tag("span", class_="bar", style=f"--share:{length / most:.3f}")
        cells += [tag("dt", name), tag("dd", bar, f"{length:,}" if length else at_zero)]
    return tag("dl", *cells, class_="bars")
