"""The explorer as one file. Its policy allows its own script, and nothing to be fetched."""

import json
from base64 import b64encode
from hashlib import sha256
from html import escape
from importlib.resources import files
from os import PathLike
from string import Template

from attrs import frozen

from arbormpc.explorer.data import Json
from arbormpc.formats import write_atomically
from arbormpc.report.document import style_sheet

_SCRIPTS = ("common.js", "graph.js", "timeline.js", "pane.js", "main.js")
_NOTEBOOK_HEIGHT = 820
_IF_REMOVED = (
    "This is the arbormpc explorer. If you see only this line, trust the notebook or run the cell "
    "again, or write the page to a file with save(path)."
)


@frozen(repr=False)
class Explorer:
    """A page on which to step through a run. A notebook shows it in place.

    Attributes:
        html: The whole page.
    """

    html: str

    def save(self, path: str | PathLike[str]) -> None:
        """Write the page to a file."""
        write_atomically(path, self.html)

    def _repr_html_(self) -> str:
        style = f"width:100%;height:{_NOTEBOOK_HEIGHT}px;border:0"
        frame = f'title="arbormpc explorer" sandbox="allow-scripts" style="{style}"'
        page = f'<iframe {frame} srcdoc="{escape(self.html)}"></iframe>'
        return f"<div>{page}<p><small>{_IF_REMOVED}</small></p></div>"

    def __repr__(self) -> str:
        return "<Explorer: show it in a notebook, or save(path) it>"


def explorer(data: Json) -> Explorer:
    script = "\n".join(map(_asset, _SCRIPTS))
    page = Template(_asset("page.html")).substitute(
        title=escape(data["title"]),
        style=style_sheet("marks.css") + _asset("page.css"),
        script=script,
        hash=b64encode(sha256(script.encode()).digest()).decode(),
        # Without a "<", no label can end the element that holds the data.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )
    return Explorer(page)


def _asset(name: str) -> str:
    return files("arbormpc.explorer").joinpath("assets", name).read_text(encoding="utf-8")
