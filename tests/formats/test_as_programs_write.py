"""Graphs as NetworkX, pandas, R, Pajek and Neo4j write them, and what only looks like them."""

import json

import networkx as nx
import pandas as pd
import pytest
from tests.formats.helpers import graph, read, refusal, shape

from arbormpc.formats import read_graph

PETERSEN = nx.petersen_graph()
PATH = graph("a~b", "b~c")
NUMBERED = graph("1~2", "2~3", "3~4")


def shape_of(given):
    return {*map(str, given)}, {frozenset(map(str, edge)) for edge in given.edges()}


def neighbor_rows(given):
    return [sorted(given[v]) for v in sorted(given)]


@pytest.mark.parametrize("delimiter", " \t,;|")
def test_multiline_adjacency_lists(tmp_path, delimiter):
    given = nx.Graph([("New York", "b", {"weight": 1, "on": "a, b"}), ((0, 1), "b"), (1, 2)])
    given.add_node("alone")
    nx.write_multiline_adjlist(given, path := tmp_path / "g.txt", delimiter=delimiter)
    assert shape(read_graph(str(path))) == shape_of(given)
    assert "line 1: 'a 2' announces 2 neighbours" in refusal(tmp_path, "g", "a 2\nb {}\nb 0\n")
    assert "line 3: expected 'VERTEX COUNT'" in refusal(tmp_path, "g", "a 1\nb {}\nc {}\n")


def test_quotes_in_the_labels_of_pajek(tmp_path):
    given = nx.path_graph(['a "b" c', '5"', '5" nail', '"q', 'say "x"', "plain one"])
    nx.set_node_attributes(given, {"plain one": "dark red", '5" nail': "light red"}, "ic")
    nx.write_pajek(given, path := tmp_path / "g.net")
    assert shape(read_graph(str(path))) == shape_of(given)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("*Vertices 4\n*Arcslist\n-2 1 -3\n*Edgeslist\n3 -4\n", NUMBERED),
        ("Four mills, 1890\n\n*VERTICES 4\n*Edges\n1 2\n2 3\n3 4\n", NUMBERED),
        ('*Network n\n*Description "x"\n*Vertices 2\n1 "a b" ic "Red"\n', graph("a b", "2")),
        ('*Vertices 2\n1 "5\\" a\\\\b" 0 0\n2 "5" c" 0 0\n', graph('5" a\\b', '5" c')),
        ('*Vertices 2\n1 "two\\nlines"\n2 "a b\\" 0 0\n', graph("two\\nlines", "a b\\")),
        ("*Vertices 4 1\n*Matrix\n1 0 1\n", graph("1~2", "1~4", "3")),
        ("*Vertices 3\n*Matrix\n0e0 1e-3 -0.0E+00\n0 0 0\n0 0 0\n", graph("1~2", "3")),
        ('"","V1","V2","V3","V4"\n"1",0,1,0,0\n"2",1,0,1,0\n"3",0,1,0,1\n"4",0,0,1,0\n', NUMBERED),
        ("X1 X2 X3 X4\n1 0 1 0 0\n2 1 0 1 0\n3 0 1 0 1\n4 0 0 1 0\n", NUMBERED),
        ('"","V1","V2"\n"1",7,8\n"2",8,9\n', graph("7~8", "8~9")),
        ("1 -1 0 0\n-1 2 -1 0\n0 -1 2 -1\n0 0 -1 1\n", graph("0~1", "1~2", "2~3")),
        ("1 2 3 4\n2 3 4 5\n3 4 5 6\n4 5 6 7\n", graph("1~2", "2~3", "3~4", "4~5")),
        ("km:int,to:END_ID(Town),:START_ID(Town)\n9,b,a\n9,c,b\n", PATH),
        (":START_ID(Actor),:END_ID(Film)\n1,1\n1,2\n", graph("L1~R1", "L1~R2")),
        (":START_ID(Actor),:END_ID(Film)\na,b\nc,b\n", PATH),
        (json.dumps(nx.adjacency_data(nx.path_graph("abc"))), PATH),
        (json.dumps(nx.to_dict_of_dicts(nx.path_graph("abc"))), PATH),
        (nx.to_pandas_adjacency(nx.path_graph("abc")).to_json(), PATH),
        (nx.to_pandas_adjacency(nx.path_graph("abc")).to_json(orient="split"), PATH),
        ('{"Nodes": [{"ID": "A"}, {"ID": "b"}], "Adjacency": [[{"ID": "b"}], []]}', graph("A~b")),
        ("Old Town;New York\nNew York;Le Mans\n", graph("Old Town~New York", "New York~Le Mans")),
        ("source,target,note\na,b,\n,,checked\nb,c,\n", PATH),
        ("[[], []]", graph("0", "1")),
        ("[[], [2], [1, 3], [2, 4], [3]]", graph("0", "1~2", "2~3", "3~4")),
        ("[[0, 1], [0, 2], [1, 2]]", graph("0~1", "0~2", "1~2")),
    ],
)
def test_what_needs_no_option(tmp_path, text, expected):
    assert shape(read(tmp_path, "g", text)) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("*Vertices 5 3\n*Matrix\n1 0 1\n", "line 3: the matrix must be 3 by 2"),
        ("*Vertices 2\n*Matrix\n0 x\n0 0\n", "line 3: expected a number, found 'x'"),
        ("1 -1 0\n-1 2 -1\n0 -1 1\n", "--format matrix"),
        ('{"nodes": [{"id": 1}], "adjacency": []}', "a list of neighbours for each"),
        ('{"source": {"0": 1, "1": 2}, "target": {"0": 2}}', "differ in length"),
        ('{"columns": ["u", "v"], "data": [[1]]}', "differs in length"),
    ],
)
def test_what_is_refused(tmp_path, text, cause):
    assert cause in refusal(tmp_path, "g", text)


@pytest.mark.parametrize("orient", ["columns", "index", "records", "split", "table", "values"])
@pytest.mark.parametrize("names", [["source", "target"], ["who", "whom"], [0, 1]])
def test_each_orient_of_a_frame(tmp_path, orient, names):
    frame = pd.DataFrame([("a", "b"), ("b", "c"), ("c", "d")], columns=names)
    text, expected = frame.to_json(orient=orient), graph("a~b", "b~c", "c~d")
    if (orient, names) == ("index", [0, 1]):
        # It is the same text as that of a frame with three columns.
        assert "--columns" in refusal(tmp_path, "g.json", text)
    else:
        assert shape(read(tmp_path, "g.json", text)) == expected


@pytest.mark.parametrize("given", [PETERSEN, nx.cycle_graph(5)])
def test_rows_of_neighbors_that_may_be_edges(tmp_path, given):
    rows = neighbor_rows(given)
    assert "--format adjlist" in refusal(tmp_path, "g.json", text := json.dumps(rows))
    assert shape(read(tmp_path, "g.json", text, format="adjlist")) == shape_of(given)
    as_edges = shape_of(nx.Graph(row[:2] for row in rows))
    assert shape(read(tmp_path, "g.json", text, columns="1,2")) == as_edges
    table = "\n".join(",".join(map(str, row)) for row in rows)
    assert "if they list the neighbours" in " ".join(read(tmp_path, "g", table).notices)
    assert "the vertices 0 to 1" in refusal(tmp_path, "g", "[[2], [1]]", format="adjlist")


def test_nodes_above_relationships(tmp_path):
    text = "_id,name,_start,_end\n0,Ash,,\n1,Elm,,\n,,0,1\n"
    assert "--columns" in refusal(tmp_path, "g.csv", text)
    file = read(tmp_path, "g.csv", text, columns="_start,_end")
    assert shape(file) == graph("0~1")
    assert "line 2: skipped 2 rows with neither end" in " ".join(file.notices)


def test_a_row_of_sums_is_noticed_beside_the_ends(tmp_path):
    file = read(tmp_path, "g", "id,source,target\ne1,1,2\nTotal,1,2\n")
    assert "'Total' as data" in " ".join(file.notices)


def test_an_edge_may_repeat_a_header_of_numbers(tmp_path):
    assert shape(read(tmp_path, "g", "3 2\n1 2\n3 2\n", header=True)) == graph("1~2", "2~3")


@pytest.mark.parametrize("text", ["Dhc\n", "Dhc\nDQo\n"])
def test_a_word_that_may_be_graph6(tmp_path, text):
    assert "--format graph6" in " ".join(read(tmp_path, "g.txt", text).notices)
    assert "--format graph6" not in " ".join(read(tmp_path, "g.txt", text + "Dublin\n").notices)
