"""A whole HTML page, with no script and nothing to fetch."""

from importlib.resources import files
from xml.etree.ElementTree import Element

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
