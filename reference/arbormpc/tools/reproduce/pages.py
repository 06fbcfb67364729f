"""The parts of a reproduction, for a terminal and as a page."""

from collections.abc import Iterator, Sequence
from textwrap import fill
from xml.etree.ElementTree import Element

from arbormpc.report.document import document, section
from arbormpc.report.markup import Child, table, tag
from arbormpc.report.plots import plot
from arbormpc.report.text import WIDTH, columns
from arbormpc.tools.reproduce.parts import Listing, Part

_TITLE = "The theorems, measured"


def as_text(parts: Sequence[Part]) -> str:
    blocks = []
    for part in parts:
        blocks += [f"{part.title}\n{'=' * len(part.title)}", *map(_block, part.body)]
    return "\n\n".join(blocks)


def _block(item: str | Listing) -> str:
    if isinstance(item, str):
        return fill(item, WIDTH, break_on_hyphens=False)
    return f"{_block(item.caption)}\n{columns([item.heading, *item.rows], item.names)}"


def as_page(parts: Sequence[Part]) -> str:
    sections = (section(part.name, part.title, *_elements(part)) for part in parts)
    inputs = "The option --inputs of arbormpc reproduce writes the files that the commands name."
    return document(_TITLE, tag("h1", _TITLE), *sections, tag("p", inputs, class_="note"))


def _elements(part: Part) -> Iterator[Element]:
    if part.panels:
        yield plot(part.title, part.panels)
        yield tag("p", "A small dot is one run, and a large mark their mean.", class_="note")
    for item in part.body:
        if isinstance(item, str):
            yield tag("p", item)
        else:
            figures = tuple(range(item.names, len(item.heading)))
            yield tag("p", item.caption, class_="note")
            yield tag("div", table(item.heading, item.rows, figures), class_="wide")
    figure = "rounds" if "rounds" in part.runs[0] else "seeds"
    runs: list[list[Child]] = [
        [f"{row[figure]:,}", tag("code", " ".join(["arbormpc", *row["arguments"]]))]
        for row in part.runs
    ]
    listing = tag("div", table([figure, "command"], runs, (0,)), class_="wide")
    yield tag("details", tag("summary", f"The {len(runs):,} commands"), listing)
