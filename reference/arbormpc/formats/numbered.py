"""What the formats that number their vertices from 1 to n have in common."""

from collections.abc import Iterator

from attrs import frozen

from arbormpc.formats.document import Document

Lines = Iterator[tuple[int, list[str]]]


@frozen
class Numbering:
    """Vertex k has the place k - 1 in the draft, and gets its label when the file has held."""

    document: Document
    size: int

    def vertex(self, word: str, line: int) -> int:
        vertex = self.document.whole_number(word, "a vertex number", line)
        if not 1 <= vertex <= self.size:
            cause = f"there is no vertex {vertex}: this file numbers them from 1 to {self.size}"
            raise self.document.fault(cause, line)
        return vertex

    def edge(self, u: int, v: int, line: int) -> None:
        self.document.draft.ends.extend((u - 1, v - 1))
        self.document.within("edges", self.document.draft.edges, line)

    def finish(self) -> None:
        self.document.draft.places = {str(place + 1): place for place in range(self.size)}


def declared_count(document: Document, word: str, what: str, line: int) -> int:
    """The number of "vertices" or of "edges" that a header states, within its limit."""
    count = document.whole_number(word, f"the number of {what}", line)
    document.within(what, count, line)
    return count


def worded_lines(document: Document, comment_marks: str = "%#", *, blanks: bool = False) -> Lines:
    """The words of each line that is no comment. Blank lines are left out, unless asked for."""
    for number, line in document.lines():
        words = line.split()
        if words[0][0] not in comment_marks if words else blanks:
            yield number, words
