"""What the formats that declare each node, and refer to it by an id, have in common."""

from attrs import Factory, define

from arbormpc.formats.document import Document
from arbormpc.formats.messages import quoted


@define
class Declarations:
    """`labels` maps each id to the label that the file gives it, if any."""

    document: Document
    labels: dict[str, str | None] = Factory(dict)
    _first_use: dict[str, int | None] = Factory(dict)

    def node(self, node: str | None, line: int | None, label: str | None = None) -> None:
        if node is None:
            raise self.document.fault(f"node {len(self.labels) + 1} has no id", line)
        if node in self.labels:
            raise self.document.fault(f"two nodes have the id {quoted(node)}", line)
        self.labels[node] = label
        self.document.add_vertex(node, line)

    def edge(self, source: str | None, target: str | None, line: int | None) -> None:
        if source is None or target is None:
            missing = "source" if source is None else "target"
            place = self.document.draft.edges + 1
            raise self.document.fault(f"edge {place} has no {missing}", line)
        self.document.add_edge(source, target, line)
        for end in (source, target):
            if end not in self.labels:
                self._first_use.setdefault(end, line)

    def finish(self) -> None:
        """Name the vertices by their labels if every node has its own, and else by their ids."""
        for end, line in self._first_use.items():
            if end not in self.labels:
                raise self.document.fault(f"an edge names {quoted(end)}, which is no node", line)
        names = {node: label for node, label in self.labels.items() if label is not None}
        if names and len(set(names.values())) == len(self.labels):
            self.document.draft.rename(map(names.get, self.document.draft.places))
        elif names:
            self.document.note("some labels are missing or repeated, so ids name the vertices")
