"""Whatever a file holds, the result is a graph or a one-line error."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.formats import test_edge_lists, test_structured
from tests.formats.helpers import read, shape, write

from arbormpc.errors import InputError
from arbormpc.formats import FORMATS, Limits, edge_list_lines, read_solution
from arbormpc.numbering import number

PIECES = st.sampled_from(
    [*"01239ae \t\n\r,;|:#%\"'()[]{}<>/\\&-.=é²٣\x1b\x85\ufeff", "", "9" * 5000, "null", "from,to"]
)
SOLUTIONS = ['{"schema": 1, "solution": [["a", 1]]}', "{'a': 1, 1: -2}", '"a"\t1\n1,a\n', "[1]"]


@st.composite
def damaged(draw, texts):
    text = draw(st.sampled_from(texts))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(PIECES) + text[at + draw(st.integers(0, 3)) :]
    return text


def _read_or_refuse(folder, content, format):
    try:
        file = read(folder, "fuzz", content, format=format, limits=Limits(vertices=1000))
    except InputError as error:
        assert str(error).isprintable()
        assert str(error).startswith(str(folder))
        return
    labels = file.graph.labels
    assert all(isinstance(label, str) for label in labels)
    assert all(0 <= u < v < len(labels) for u, v in file.graph.edges)
    assert all(notice.isprintable() for notice in file.notices)


@pytest.mark.parametrize("format", FORMATS)
@given(data=st.data())
def test_damaged_files(tmp_path_factory, format, data):
    texts = [text for kind, text, _ in test_structured.ORDINARY if kind == format]
    text = data.draw(damaged(texts or [text for _, text, _ in test_edge_lists.ORDINARY.values()]))
    _read_or_refuse(tmp_path_factory.getbasetemp(), text, format)
    _read_or_refuse(tmp_path_factory.getbasetemp(), text, None)


@settings(max_examples=3 * settings().max_examples)
@given(st.binary() | st.lists(PIECES).map("".join), st.sampled_from([None, *FORMATS]))
def test_noise(tmp_path_factory, content, format):
    _read_or_refuse(tmp_path_factory.getbasetemp(), content, format)


@pytest.mark.parametrize("problem", ["mis", "matching", "coloring"])
@given(text=damaged(SOLUTIONS) | st.lists(PIECES).map("".join))
def test_damaged_solutions(tmp_path_factory, problem, text):
    path = write(tmp_path_factory.getbasetemp(), "fuzz", text)
    try:
        rows = read_solution(path, problem, labels={"a", "1"}).readings[0].rows
    except InputError as error:
        assert str(error).isprintable()
    else:
        assert all(len(row) == (1 if problem == "mis" else 2) for row in rows)


LABEL = st.text(st.sampled_from("ab1 \t\n,;|#%\"'\\é"), min_size=1, max_size=4)
EDGES = st.lists(st.tuples(LABEL, LABEL), max_size=5)


@given(st.lists(LABEL, max_size=3), EDGES)
def test_written_edge_lists_read_back(tmp_path_factory, vertices, edges):
    graph = number(vertices, edges)
    text = "".join(edge_list_lines(graph))
    file = read(tmp_path_factory.getbasetemp(), "g.tsv", text, format="tsv", header=False)
    assert (file.graph.labels, file.graph.edges) == (graph.labels, graph.edges)


@given(EDGES, st.sampled_from(",;\t|"))
def test_what_the_csv_module_writes_is_read_back(tmp_path_factory, edges, separator):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, quoting=csv.QUOTE_ALL)
    writer.writerows([("source", "target"), *edges])
    expected = (
        {end for edge in edges for end in edge},
        {frozenset(e) for e in edges if e[0] != e[1]},
    )
    assert shape(read(tmp_path_factory.getbasetemp(), "g.csv", text.getvalue())) == expected
