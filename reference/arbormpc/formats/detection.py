"""Which format a file is in: first by what its content begins with, then by its extension."""

import re

from arbormpc.errors import InputError
from arbormpc.formats.document import Document
from arbormpc.formats.graph6 import is_graph6
from arbormpc.formats.metis import parse_metis
from arbormpc.formats.numbered import worded_lines
from arbormpc.formats.pajek import MOST_TITLE_LINES

_HEAD = 2**16
_EXTENSIONS = {
    "mtx": ".mtx .mm",
    "metis": ".graph .metis .chaco",
    "dimacs": ".col .clq .dimacs .gr",
    "newick": ".newick .nwk .nw .tre .tree .treefile .nhx .dnd",
    "graphml": ".graphml .graphmlz",
    "gml": ".gml",
    "gexf": ".gexf",
    "json": ".json .jsonl .ndjson",
    "adjlist": ".adjlist",
    "graph6": ".g6 .graph6",
    "sparse6": ".s6 .sparse6",
}
_EDGE_LIST_EXTENSIONS = {".csv", ".tsv", ".tab", ".edges", ".edgelist", ".el"}
# Comments before a signature may be of any length.
_XML_PROLOG = r"(?:<[?!](?:[^<]++|<(?!(?:\w+:)?(?:graphml|gexf)[\s>/]))*+)?"
_SIGNATURES = {
    "mtx": r"(?i:%+ ?MatrixMarket)\s",
    "graphml": _XML_PROLOG + r"<(?:\w+:)?graphml[\s>/]",
    "gexf": _XML_PROLOG + r"<(?:\w+:)?gexf[\s>/]",
    "dimacs": r"(?i:(?:[c%#].*\n\s*)*+p[ \t]+(?:[a-z]+|ocr(?:[ \t]+\d+){1,2})"
    r"[ \t]+\d+[ \t]+\d+[ \t]*(?:\n|\Z))",
    "gml": r"(?:(?:#|Creator\s|Version\s).*\n\s*)*+graph\s*\[",
    "json": r"""\{\s*(?:"[^"\n]*"\s*:|\}\s*\Z)"""
    r"""|\[\s*(?:\[\s*(?:["\d\[\]-]|true|false)|\{\s*"|\]\s*\Z)""",
    "pajek": r"(?:[%#].*\n\s*)*+(?i:\*vertices\s+\d|\*network\s)",
    "graph6": ">>graph6<<",
    "sparse6": ">>sparse6<<",
}
_BLANK = re.compile(r"\s*")
_TITLED_PAJEK = re.compile(rf"(?:.*\n){{1,{MOST_TITLE_LINES}}}?[ \t]*(?i:\*vertices)[ \t]+\d")
_NEWICK_START = re.compile(r"(?:\[[^\]]*\]\s*)*\(")
# Each of these would pass for an edge list, and give a wrong graph.
_UNSUPPORTED = {
    "a NEXUS file": r"(?i:#nexus)\s",
    "a DOT file": r"(?:(?:#|//).*\n\s*)*(?:strict\s+)?(?:di)?graph\s*(?:(?:\w+|\".*\")\s*)?\{",
    "a digraph6 file": r">>digraph6<<",
    "a web page": r"(?i:<!doctype html|<html[\s>])",
    "XML, but neither GraphML nor GEXF": r"<\?xml\s",
    "a Git LFS pointer": r"version https://git-lfs",
}
_UNSUPPORTED_EXTENSIONS = {".sif", ".d6", ".dot", ".gv", ".lgl", ".tgf", ".gdf"}


def detect_structured(document: Document) -> str | None:
    """The format of `document`, or None for a table."""
    text = document.text
    start = blank.end() if (blank := _BLANK.match(text)) else 0
    for format, signature in _SIGNATURES.items():
        if re.compile(signature).match(text, start):
            return format
    head, extension = text[start : start + _HEAD], document.extension
    named = next((each for each, known in _EXTENSIONS.items() if extension in known.split()), None)
    if named not in ("graphml", "gexf"):
        _refuse_unsupported(document, head)
    if extension in _EDGE_LIST_EXTENSIONS:
        return None
    if _NEWICK_START.match(head) and text.rstrip().endswith(";"):
        return "newick"
    if named in ("mtx", "dimacs") and _lacks_its_header(document, named):
        document.note(f"read as an edge list, for it does not begin as a {extension} file does")
        return None
    if named is None and _TITLED_PAJEK.match(head):
        return "pajek"
    if named is None and (guess := _unsigned_format(document, head)):
        document.note(
            f"read as {guess}, whose every rule it meets; --format edgelist overrules this"
        )
        return guess.lower()
    return named


def is_json(document: Document) -> bool:
    signed = re.match(rf"\s*(?:{_SIGNATURES['json']})", document.text) is not None
    return signed or document.extension in _EXTENSIONS["json"].split()


def _refuse_unsupported(document: Document, head: str) -> None:
    kinds = [kind for kind, signature in _UNSUPPORTED.items() if re.match(signature, head)]
    if document.extension in _UNSUPPORTED_EXTENSIONS:
        kinds.append(f"a {document.extension} file")
    if kinds:
        advice = "convert it to an edge list or GraphML, or name its format with --format"
        raise document.fault(f"this is {kinds[0]}, which cannot be read; {advice}")


def _first_words(document: Document) -> list[str]:
    return next((words for _, words in worded_lines(document)), [])


def _lacks_its_header(document: Document, format: str) -> bool:
    words = _first_words(document)
    if format == "dimacs":
        return bool(words) and words[0][0].isdigit()
    if len(words) != 3 or not all(map(str.isdecimal, words)):
        return bool(words)
    entries = sum(1 for _ in worded_lines(document)) - 1
    return words[0] != words[1] and words[2] != str(entries)


def _unsigned_format(document: Document, head: str) -> str | None:
    """A format without a signature, in which the whole file could not be by accident."""
    code = head.strip()
    if len(code) > 2 and re.search(r"[?@`^~{}\\]", code) and is_graph6(document.text.strip()):
        return "sparse6" if code[0] == ":" else "graph6"
    return "METIS" if _is_metis(document) else None


def _is_metis(document: Document) -> bool:
    """A line for each vertex, and each edge twice. An edge list breaks that in its first rows."""
    header = _first_words(document)
    if len(header) < 2 or not all(word.isdecimal() and len(word) < 20 for word in header[:2]):
        return False
    vertices, edges = int(header[0]), int(header[1])
    if not (0 < vertices <= document.text.count("\n") and 0 < edges <= vertices**2):
        return False
    try:
        parse_metis(trial := Document(document.name, document.text, document.limits))
        return bool(trial.draft.edges)
    except InputError:
        return False
