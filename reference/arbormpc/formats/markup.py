"""GraphML and GEXF, streamed through Expat.

NetworkX's readers hold the whole tree, expand entities, name no line, and fail on attribute values
that play no part here.
"""

import re
from xml.parsers import expat

from attrs import define

from arbormpc.formats.declared import Declarations
from arbormpc.formats.document import Document
from arbormpc.formats.messages import quoted

# Only these elements lead to nodes and edges. Within any other, a <node> is somebody's data.
_STRUCTURE = {"graph", "nodes", "edges", "node", "edge"}
_UNPARSED = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)", re.DOTALL)
_ENTITY = re.compile(
    r"""\s(?:id|source|target)\s*=\s*(?:"[^"<]*?|'[^'<]*?)&(?!(?:amp|lt|gt|quot|apos);)([\w.:-]+);"""
)


@define
class _Reader:
    graph: Declarations
    root: str
    parser: "expat.XMLParserType"
    lines_before: int
    depth: int = 0
    ignored_depth: int = 0
    graphs: int = 0

    @property
    def line(self) -> int:
        return self.lines_before + self.parser.CurrentLineNumber

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        self.depth += 1
        if self.ignored_depth:
            return
        if self.depth == 1:
            if tag != self.root:
                self.refuse(f"expected <{self.root}>, found {quoted(f'<{name}>')}")
        elif tag in _STRUCTURE:
            self.element(tag, attributes)
        elif tag == "hyperedge":
            self.refuse("a <hyperedge> is no edge of a graph")
        else:
            self.ignored_depth = self.depth

    def element(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "node":
            self.graph.node(attributes.get("id"), self.line)
        elif tag == "edge":
            self.graph.edge(attributes.get("source"), attributes.get("target"), self.line)
        elif tag == "graph" and self.depth == 2:
            self.graphs += 1
            if self.graphs > 1:
                self.refuse("a second graph begins; keep one graph in a file")
        kinds = map(attributes.get, ("edgedefault", "defaultedgetype", "type"))
        self.graph.document.directed |= "directed" in kinds or attributes.get("directed") == "true"

    def end(self, _: str) -> None:
        if self.ignored_depth == self.depth:
            self.ignored_depth = 0
        self.depth -= 1

    def entity(self, name: str, *_: object) -> None:
        cause = f"the XML entity {quoted(name)} is refused, as entities can expand without end"
        self.refuse(f"{cause}; write its text out")

    def doctype(self, _name: str, system: str | None, *_: object) -> None:
        """With a DTD that it does not read, Expat drops unknown entities without a word."""
        text = _UNPARSED.sub("", self.graph.document.text) if system else ""
        if found := _ENTITY.search(text):
            cause = f"the XML entity {quoted(found[1])} comes from a DTD that is not read"
            raise self.graph.document.fault(f"{cause}; write its text out")

    def refuse(self, cause: str) -> None:
        raise self.graph.document.fault(cause, self.line)


def parse_markup(document: Document, root: str) -> None:
    """`root` is the outermost element: "graphml" or "gexf"."""
    # The text is decoded already, so the encoding that it declares is overruled.
    parser = expat.ParserCreate("utf-8")
    text = document.text.lstrip()
    lines_before = document.line_at(len(document.text) - len(text)) - 1
    reader = _Reader(Declarations(document), root, parser, lines_before)
    # A long default value would be copied into every element.
    parser.specified_attributes = True
    parser.StartElementHandler = reader.start
    parser.EndElementHandler = reader.end
    parser.EntityDeclHandler = reader.entity
    parser.StartDoctypeDeclHandler = reader.doctype
    try:
        parser.Parse(text.encode("utf-8", "surrogatepass"), True)
    except expat.ExpatError as error:
        cause = f"not valid XML at column {error.offset + 1}: {expat.ErrorString(error.code)}"
        raise document.fault(cause, lines_before + error.lineno) from None
    if not reader.graphs:
        raise document.fault("there is no <graph>")
    reader.graph.finish()
