"""What `arbormpc reproduce` measures, as pictures and as parts of scaling.md."""

import json
from collections.abc import Iterator
from pathlib import Path
from textwrap import fill
from xml.etree.ElementTree import Element, tostring

import click

from arbormpc.formats import write_atomically
from arbormpc.report.document import style
from arbormpc.report.markup import tag
from arbormpc.report.plots import plot
from arbormpc.report.text import WIDTH
from arbormpc.tools.reproduce.parts import Part, Record
from arbormpc.tools.reproduce.studies import parts, reproduce
from arbormpc.tools.reproduce.trials import GRIDS

from .tables import table

GRID = GRIDS["default"]


def measure(path: Path) -> None:
    click.echo("arbormpc reproduce ...")
    write_atomically(path, json.dumps(reproduce(GRID)).replace("}, {", "},\n{") + "\n")


def load(path: Path) -> Record:
    try:
        record: Record = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise click.UsageError(f"cannot read {path}: {error}") from None
    return record


def draw(record: Record, folder: Path) -> None:
    for part in parts(record):
        if part.panels:
            write_atomically(folder / f"{part.name}.svg", _picture(plot(part.title, part.panels)))


def _picture(chart: Element) -> str:
    """A chart as an SVG file of its own, with the page's style and background."""
    sheet = tag("rect", width="100%", height="100%", style="fill:var(--paper)")
    attributes = chart.attrib | {"xmlns": "http://www.w3.org/2000/svg"}
    return tostring(tag("svg", style(), sheet, *chart, **attributes), encoding="unicode") + "\n"


def sections(record: Record) -> dict[str, str]:
    return {part.name: "\n\n".join(_markdown(part)) for part in parts(record)}


def _markdown(part: Part) -> Iterator[str]:
    if part.panels:
        yield f"![{part.title}](figures/{part.name}.svg)"
    for item in part.body:
        if isinstance(item, str):
            yield fill(item, WIDTH, break_on_hyphens=False)
        elif not item.plotted:
            yield fill(item.caption, WIDTH, break_on_hyphens=False)
            yield table(item.heading, item.rows, item.names)
