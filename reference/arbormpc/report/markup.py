"""HTML and SVG as a tree. Text enters only as text, so no label can become markup."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, tostring

from arbormpc.formats.messages import escaped

Child = Element | str | None


def tag(name: str, /, *children: Child, **attributes: object) -> Element:
    """Make an element. `class_` gives the attribute class, and `aria_label` gives aria-label."""
    spelled = {key.rstrip("_").replace("_", "-"): _text(value) for key, value in attributes.items()}
    element = Element(name, spelled)
    for child in children:
        if isinstance(child, Element):
            element.append(child)
        elif child is not None and len(element):
            element[-1].tail = (element[-1].tail or "") + legible(child)
        elif child is not None:
            element.text = (element.text or "") + legible(child)
    return element


def legible(text: str) -> str:
    """Escape what cannot be printed, but for the two joiners, which Persian and emoji need."""
    return "".join(char if char in "\u200c\u200d" else escaped(char) for char in text)


def _text(value: object) -> str:
    return f"{value:.1f}" if isinstance(value, float) else legible(str(value))


def table(
    heading: Sequence[str], rows: Sequence[Sequence[Child]], figures: tuple[int, ...] = ()
) -> Element:
    """Make a table. The columns in `figures` are aligned to the right."""

    def row(cell: str, values: Sequence[Child]) -> Element:
        sides = ["right" if column in figures else "left" for column in range(len(values))]
        cells = zip(values, sides, strict=True)
        return tag("tr", *(tag(cell, value, style=f"text-align:{side}") for value, side in cells))

    body = tag("tbody", *(row("td", values) for values in rows))
    return tag("table", tag("thead", row("th", heading)), body)


def svg(width: float, height: float, description: str, *children: Child) -> Element:
    box = f"0 0 {width:.0f} {height:.0f}"
    return tag("svg", *children, viewBox=box, role="img", aria_label=description)


def legend(*entries: tuple[str, str]) -> Element:
    """Make a legend. Each entry is the paint of a mark, and what the mark means."""
    keys = (tag("li", tag("span", class_=f"key {kind}"), meaning) for kind, meaning in entries)
    return tag("ul", *keys, class_="legend")


def html(element: Element) -> str:
    return tostring(element, encoding="unicode", method="html")
