"""A whole HTML page, with no script and nothing to fetch."""

from importlib.resources import files
from xml.etree.ElementTree import Element, tostring

from arbormpc.report.markup import Child, html, tag
from arbormpc.version import __version__

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def document(title: str, *content: Child) -> str:
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        style(),
    )
    body = tag("body", tag("main", *content, tag("footer", f"arbormpc {__version__}")))
    return f"<!DOCTYPE html>\n{html(tag('html', head, body, lang='en'))}\n"


def style() -> Element:
    element = Element("style")
    element.text = style_sheet("marks.css") + style_sheet("page.css")
    return element


def style_sheet(name: str) -> str:
    return files("arbormpc.report").joinpath(name).read_text(encoding="utf-8")


def section(name: str, heading: str, *children: Child) -> Element:
    return tag("section", tag("h2", heading), *children, id=name)


def picture(chart: Element) -> str:
    """A chart as an SVG file of its own, with the page's style and background."""
    sheet = tag("rect", width="100%", height="100%", style="fill:var(--paper)")
    attributes = chart.attrib | {"xmlns": "http://www.w3.org/2000/svg"}
    return tostring(tag("svg", style(), sheet, *chart, **attributes), encoding="unicode") + "\n"
