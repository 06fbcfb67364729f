"""The folders of files as other programs save them, also in other spellings of the same content."""

import json
import re
from pathlib import Path

import pytest

from arbormpc.formats import read_graph
from arbormpc.formats.decoding import decode
from arbormpc.formats.graph6 import is_graph6

STATUS = {"valid": 0, "invalid": 1, "ambiguous": 2}
# These hold no table, or one whose labels would change with it.
FIXED = (".g6", ".json", ".jsonl", ".net", ".graph", ".col", ".gr", ".konect", ".edgelist")


def cases(graphs_dir, name):
    folder = graphs_dir.parent / "inputs" / name
    if not folder.is_dir():
        pytest.skip(f"there is no folder inputs/{name} beside ARBORMPC_GRAPHS")
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    assert expected
    return folder, expected.items()


def spellings(path):
    """Each is the bytes, and whether the letters were made capitals."""
    text = path.read_text(encoding="utf-8")
    yield text.encode(), False
    yield text.replace("\n", "\r\n").encode("utf-8-sig"), False
    yield text.replace("\n", "\r").rstrip().encode("utf-16"), False
    # In capitals, a graph6 code is another graph, and JSON's own words are no JSON.
    if not (is_graph6(text.strip()) or re.search(r"\b(?:true|false|null)\b.*[}\]]", text)):
        yield text.upper().encode(), True
    for separator in "\t" if path.suffix in FIXED else "\t;,|":
        if path.suffix not in (".json", ".jsonl"):
            yield re.sub("[ ,]", separator, text).encode(), False


def test_graphs(cli, graphs_dir):
    folder, expected = cases(graphs_dir, "graphs-as-saved")
    Path("empty").touch()
    for name, case in expected:
        for data, _ in spellings(folder / name):
            Path(name).write_bytes(data)
            ran = cli("verify mis", name, "empty", "--json", *case.get("options", ()))
            counts = {key: case[key] for key in ("vertices", "edges")}
            assert json.loads(ran.out or "{}").get("graph") == counts, (name, data, ran.err)
            assert case.get("says", "") in cli("verify mis", name, "empty").err, (name, data)


def test_awkward_graphs(cli, graphs_dir):
    folder, expected = cases(graphs_dir, ".")
    for name, case in expected:
        data = (folder / name).read_bytes()
        text = decode(data, name, None)[0]
        others = (
            text.replace("\n", "\r\n").encode("utf-8-sig"),
            text.replace("\n", "\r").encode("utf-16"),
        )
        for spelled in (data, *others):
            Path(name).write_bytes(spelled)
            if case.get("refused"):
                assert cli("mis", name).status == 2, name
                continue
            graph = read_graph(name).graph
            assert (len(graph.labels), len(graph.edges)) == (case["vertices"], case["edges"]), name
            assert sorted(graph.labels) == sorted(case.get("labels", graph.labels)), name


def test_solutions(cli, graphs_dir):
    folder, expected = cases(graphs_dir, "solutions-as-saved")
    for name, case in expected:
        graph = (folder / case["graph"]).read_text(encoding="utf-8")
        for data, capitals in spellings(folder / name):
            Path(name).write_bytes(data)
            Path(case["graph"]).write_text(graph.upper() if capitals else graph)
            ran = cli("verify", case["problem"], case["graph"], name)
            assert ran.status in map(STATUS.get, case["verdicts"]), (name, data, ran)
            assert ("--solution-columns" in ran.err) if ran.status == 2 else "read as" in ran.out
