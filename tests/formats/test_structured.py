"""The formats other than edge lists."""

import json

import networkx as nx
import pytest
from tests.formats.helpers import graph, read, refusal, shape

from arbormpc.formats import read_graph

MM = "%%MatrixMarket matrix "
PATTERN = MM + "coordinate pattern symmetric\n"
PATH = graph("1~2", "2~3", "4")
AB = graph("a~b", "z")
NODES = '<node id="a"/><node id="b"/><node id="z"/>'
EDGE = '<edge source="a" target="b"/>'
GML = "node [ id 1 %s ] node [ id 2 %s ] edge [ source 1 target 2 ]"
D3 = '{"nodes": [{"name": 1}, {"name": 2}, {"name": 0}], "links": [{"source": %s}]}'

ORDINARY = [
    ("mtx", PATTERN + "% c\n\n4 4 2\n2 1\n03 2\n", PATH),
    ("mtx", MM + "coordinate complex hermitian\n4 4 3\n2 1 0 1\n3 2 1D0 0\n4 4 1 0", PATH),
    ("mtx", MM + "array real general\n2 2\n0\n1.5\n0\n0\n", graph("1~2")),
    ("mtx", MM + "array real symmetric\n3 3\n0\n0\n1\n0\n0\n0\n", graph("1~3", "2")),
    ("mtx", MM + "array integer skew-symmetric\n3 3\n0\n0\n1\n", graph("1", "2~3")),
    ("metis", "% c\n4 2\n2\n% c\n1 3\n2\n\n\n\n", PATH),
    ("metis", "4 2 1\n2 9\n1 9 3 9\n2 9\n\n", PATH),
    ("metis", "4 2 111 2\n7 8 8 2 9\n7 8 8 1 9 3 9\n7 8 8 2 9\n7 8 8\n", PATH),
    ("metis", "4 2\r\r\n2\r\r\n1 3\r\r\n2\r\r\n\r\r\n", PATH),
    ("dimacs", "c x\np edge 4 2\nn 1 5\ne 1 2\n\ne 2 3\ns 2\n", PATH),
    ("dimacs", "p sp 4 2\na 1 2 7\na 2 3 7\n", PATH),
    ("dimacs", "p tw 4 2\n1 2\n2 3\n", PATH),
    ("newick", "(a:1,b:2e-3)r:0;", graph("r~a", "r~b")),
    ("newick", "[&R] ('a,''1' [x[y]], O'Neil x:[&r=1] 2)\nr;", graph("r~a,'1", "r~O'Neil x")),
    ("newick", "(,);", graph("node_1~node_2", "node_1~node_3")),
    ("newick", "(node_1,(a)9,(b)9);", graph("node_1_~node_1", "node_1_~9_3", "node_1_~9_5",
                                           "9_3~a", "9_5~b")),
    ("newick", "(a)r;\n(a)s;\nz;", graph("r~a_2", "s~a_4", "z")),
    ("gml", 'Creator "x"\ngraph [ # c\n' + GML % ("", "graphics [ id 7 ]") + "]", graph("1~2")),
    ("gml", "graph[" + GML % ('label "é&#9;"', 'label "&amp;&x;"') + "]", graph("é\t~&&x;")),
    ("gml", "graph [" + GML % ('label "a"', 'label "a"') + "]", graph("1~2")),
    ("graphml", f'\n<?xml version="1.0"?><graphml><graph>{EDGE}{NODES}</graph></graphml>', AB),
    ("graphml", f'<graphml><graph>{NODES}{EDGE}<data><node id="x"/></data></graph></graphml>', AB),
    ("graphml", f'<graphml><graph><node id="g"><graph>{NODES}</graph></node></graph></graphml>',
     graph("g", "a", "b", "z")),
    ("gexf", f"<g:gexf><graph><nodes>{NODES}</nodes><edges>{EDGE}</edges></graph></g:gexf>", AB),
    ("json", '{"nodes": [{"id": 1.50}, 2], "links": [{"source": 1.50, "target": "2"}]}',
     graph("1.50~2")),
    ("json", '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "z"}], "links": [[0, 1]]}', AB),
    ("json", '{"graph": {"nodes": [{}, {}], "edges": [{"from": 0, "to": 1}]}}', graph("0~1")),
    ("json", '[[[0, 0], [0, 1], {"weight": 2}]]', graph("(0, 0)~(0, 1)")),
    ("json", '[[0, 1, 0], [1, 0, 1], [0, 1, 0]]', graph("0~1", "1~2")),
    ("json", '{"a": ["b"], "z": []}', AB),
    ("json", '{"src": [1, 2], "dst": [2, 3]}', graph("1~2", "2~3")),
    ("json", '{"w": 1, "src": 1, "dst": 2}\n{"dst": 3, "src": 2}\n', graph("1~2", "2~3")),
    ("json", '{"who": "a", "whom": "b"}', graph("a~b")),
    ("json", '{"elements": [{"data": {"id": "e", "source": "a", "target": "b"}}, '
             '{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"id": "z"}}]}', AB),
    ("json", D3 % '0, "target": 1', graph("1~2", "0")),
    ("json", D3 % '"0", "target": "1"', graph("0~1", "2")),
    ("gml", "graph [" + GML.replace("source", "Source 9 source") % ("ID 5", "Id 5") + "]",
     graph("1~2")),
    ("gml", "graph [" + GML.upper().replace("%S", "") + "]", graph("1~2")),
    ("mtx", MM + "coordinate unsigned-integer general\n4 4 2\n1 2 1\n2 3 9\n", PATH),
    ("dimacs", "p ocr 2 2 2\n1 2\n2 3\n", PATH),
    ("pajek", '% c\n*Network n\n*Vertices 3\n1 a 0.1\n2 "b"\n3 z\n*Arcs\n1 2 0.5 c Red\n', AB),
    ("pajek", "*vertices 4\n*edgeslist\n2 1 3\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n", PATH),
    ("pajek", '*Vertices 2\n1 "x"\n2 "x"\n*Matrix\n0.0 1\n0 0\n', graph("1~2")),
    ("graph6", ">>graph6<<Bg\n", graph("0~1", "1~2")),
    ("sparse6", ":Fa@x^\n", graph("0~1", "0~2", "1~2", "5~6", "3", "4")),
]  # fmt: skip


@pytest.mark.parametrize(("format", "text", "expected"), ORDINARY)
def test_content_alone_gives_the_format_and_the_graph(tmp_path, format, text, expected):
    file = read(tmp_path, "graph.txt", text)
    assert (file.format, shape(file)) == (format, expected)


@pytest.mark.parametrize(
    ("name", "text", "notice", "expected"),
    [
        ("g.mtx", "4 4 2\n1 2\n2 3\n", "coordinates are assumed", PATH),
        ("g.mtx", MM + "coordinate real symmetric\n2 2 1\n2 1 0.0", "is zero", graph("1~2")),
        ("g.GRAPH", "4 2\n2\n1 3\n2", "took 1 missing line at the end", PATH),
        ("g", "4 2\n2\n1 3\n2\n\n", "read as METIS", PATH),
        ("g.col", "p edge 4 4\ne 1 2\ne 2 3\n", "declares 4 edges, but the file holds 2", PATH),
        ("g.col", "p edge 4 1\ne 1 2\ne 2 3\n", "declares 1 edges, but the file holds 2", PATH),
        ("g.col", "e 1 2\ne 2 3\n", "without its 'p' line", graph("1~2", "2~3")),
        ("g.nwk", "(a)r", "does not end with ';'", graph("r~a")),
        ("g.gml", "graph [ directed 1 " + GML % ("", "") + "]", "directions", graph("1~2")),
        ("g.gml", "graph [" + GML % ('label "a"', "") + "]", "ids name", graph("1~2")),
    ],
)
def test_a_liberty_taken_is_noted(tmp_path, name, text, notice, expected):
    file = read(tmp_path, name, text)
    assert shape(file) == expected
    assert any(notice in each for each in file.notices)


MALFORMED = [
    ("g.mtx", PATTERN + "3 3 1\n2 0\n", "line 3: there is no vertex 0"),
    ("g.mtx", PATTERN + "3 3 1\n2 x\n", "line 3: expected a vertex number, found 'x'"),
    ("g.mtx", PATTERN + "5 5 4\n2 1\n", "line 2: the header declares 4 entries, but the file"),
    ("g.mtx", PATTERN + "2 3 0\n", "line 2: a 2 x 3 matrix is not square"),
    ("g.mtx", PATTERN + "2 2\n", "line 2: expected the numbers of rows, columns and entries"),
    ("g.mtx", PATTERN + "2 2 1\n2\n", "line 3: expected 2 numbers"),
    ("g.mtx", MM + "coordinate real general\n2 2 1\n2 1 x\n", "line 3: expected a number"),
    ("g.mtx", MM + "array real general\n2 2\n0 1\n", "line 3: expected one entry"),
    ("g.mtx", MM + "array real general\n1 1\n0\n1\n", "declares 1 entries, but the file holds 2"),
    ("g.mtx", "%%MatrixMarket vector\n", "line 1: '%%MatrixMarket vector' names no kind"),
    ("g.graph", "a b\n", "line 1: expected 'vertices edges"),
    ("g.graph", "2 1\n2\n1\n1\n", "line 4: the header declares 2 vertices, but there are more"),
    ("g.graph", "4 3\n2\n1\n", "declares 4 vertices, but lines follow for 2"),
    ("g.graph", "3 1\n2\n\n1\n", "line 3: vertex 1 lists 2, but 2 does not list 1"),
    ("g.graph", "3 1\n\n\n1\n", "line 4: vertex 3 lists 1, but 1 does not list 3"),
    ("g.graph", "3 1\n3\n3\n", "declares 3 vertices, but lines follow for 2"),
    ("g.graph", "2 5\n2\n1\n", "declares 5 edges, but the file holds 1"),
    ("g.graph", "2 1 1\n2\n1\n", "line 2: a weight that the header calls for is missing"),
    ("g.col", "x 1 2\n", "line 1: expected 'p edge VERTICES EDGES'"),
    ("g.cnf", "p cnf 2 1\n1 -2 0\n", "line 1: expected 'p edge VERTICES EDGES'"),
    ("g.col", "p edge 2 1\ne 1\n", "line 2: expected 'e U V'"),
    ("g.col", "p edge 2 1\ne 1 3\n", "line 2: there is no vertex 3"),
    ("g.col", "p edge 9 5\ne 1 3\n", "declares 5 edges, but the file holds 1"),
    ("g.nwk", "(a,\n ((b,c);", "line 2: column 2: this parenthesis is never closed"),
    ("g.nwk", "(a,b));", "column 6: ')' stands outside"),
    ("g.nwk", "(a)\n(b);", "line 2: column 1: expected ',' or ';' before '('"),
    ("g.nwk", "('a' b);", "column 6: expected ',', ')' or ';' before 'b'"),
    ("g.nwk", "(a:1 b:2);", "column 3: ':1 b:2' is no branch length"),
    ("g.nwk", "('a,b);", "column 2: this quote is never closed"),
    ("g.nwk", "(a[,b);", "column 3: this comment is never closed"),
    ("g.gml", "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3: two nodes have the id '1'"),
    ("g.gml", "graph [\nedge [ source 1 target 2 ] ]", "line 2: an edge names '1', which is no"),
    ("g.gml", "graph [ edge [ source 1 ] ]", "edge 1 has no target"),
    ("g.gml", "graph [ node [ id 1 id 2 ] ]", "this node has a second id"),
    ("g.gml", "graph [ node [ id ] ]", "the key 'id' has no value"),
    ("g.gml", "graph [\nnode [", "line 2: the list 'node' is never closed"),
    ("g.gml", "graph [ ] ]", "']' closes no list"),
    ("g.gml", "graph [ ] graph [ ]", "a second graph"),
    ("g.gml", 'graph [ name "a ]', "this quote is never closed"),
    ("g.gml", "1 2", "expected a key, found '1'"),
    ("g.gml", "", "there is no 'graph [ ... ]'"),
    ("g.xml", "\n<graphml>\n<graph></graphml>", "line 3: not valid XML at column"),
    ("g.xml", "<graphml><graph><node/></graph></graphml>", "node 1 has no id"),
    ("g.xml", "<graphml><graph><hyperedge/></graph></graphml>", "<hyperedge>"),
    ("g.xml", "<graphml><graph/><graph/></graphml>", "a second graph"),
    ("g.gexf", "<gexf/>", "there is no <graph>"),
    ("g.gexf", "<svg/>", "expected <gexf>, found '<svg>'"),
    ("g.json", '{"nodes":\n[,', "line 2: not valid JSON at column 2"),
    ("g.json", '{"nodes": [], "neighbors": []}', 'the lists "nodes" and "edges"'),
    ("g.json", '{"nodes": ["a"], "links": [["a", "b"]]}', "names 'b', which is no node"),
    ("g.json", '[{"source": null, "target": 1}]', "edge 1 needs a source and a target"),
    ("g.json", "[" * 200_000, "nested too deeply"),
    ("g.json", '[["a", "\\ud800"]]', "half of a character"),
    ("g.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: there is no vertex 3"),
    ("g.net", "*Vertices 2\n*Edges\n1\n", "line 3: expected two vertices"),
    ("g.net", "*Vertices 2\n*Matrix\n1\n", "line 3: the matrix must be 2 square"),
    ("g.net", "*Vertices 2\n*Vertices 2\n", "line 2: a second graph"),
    ("g.net", "*Network n\n1 2\n", "line 2: expected '*Vertices N'"),
    ("g.g6", "Bg\nBw\n", "line 2: a second graph begins; keep one graph in a file, or check"),
    ("g.g6", "Bgg\n", "'Bgg' is no graph in graph6"),
    ("g.s6", ":~~~~~~~~\n", "past the limit vertices"),
    ("g.json", '{"a": [["b", 1]]}', "needs a list of neighbours"),
    ("g.json", '{"src": [1], "dst": []}', "the columns differ in length"),
    ("g.jsonl", '{"src": 1, "dst": 2}\n{"src": 1, "w": 2}', "edge 2 needs a source"),
    (
        "g.xml",
        '<!DOCTYPE g SYSTEM "g.dtd"><graphml><graph><node id="&amp;&e;"/></graph></graphml>',
        "the XML entity 'e' comes from a DTD",
    ),
    ("g.txt", "digraph G {\na -> b\n}", "this is a DOT file"),
    ("g.tre", "#NEXUS\nbegin trees;", "this is a NEXUS file"),
    ("g.csv", "<!DOCTYPE html>\n<html>", "this is a web page"),
    ("g.sif", "1 pp 3\n", "this is a .sif file"),
]


@pytest.mark.parametrize(("name", "text", "cause"), MALFORMED, ids=[row[2] for row in MALFORMED])
def test_a_malformed_file_names_place_and_cause(tmp_path, name, text, cause):
    assert cause in refusal(tmp_path, name, text)


def test_format_overrules_the_extension(tmp_path):
    assert shape(read(tmp_path, "g.graph", "1 2\n2 3\n4\n", format="edgelist")) == PATH


def test_header_on_another_format_is_noted(tmp_path):
    assert "have no effect" in read(tmp_path, "g.col", "p edge 0 0", header=True).notices[0]


def test_depth_is_no_obstacle(tmp_path):
    assert len(read(tmp_path, "g.nwk", "(" * 9000 + ")" * 9000 + ";").graph.edges) == 9000
    assert shape(read(tmp_path, "g.gml", "graph [" + "a [" * 9000 + "]" * 9001)) == graph()


def _write_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "writer",
    [
        nx.write_gml,
        nx.write_graphml,
        nx.write_gexf,
        _write_json(lambda graph: nx.node_link_data(graph, edges="links")),
        _write_json(nx.cytoscape_data),
    ],
)
def test_what_networkx_writes_is_read_back(tmp_path, writer, kind):
    original = kind(nx.les_miserables_graph())
    original.add_nodes_from(['Zoë & <"Jo">', "007", "7"])
    writer(original, tmp_path / "graph")
    file = read_graph(str(tmp_path / "graph"))
    assert shape(file) == (set(original), set(map(frozenset, original.edges())))
    assert any("directions" in notice for notice in file.notices) == original.is_directed()


@pytest.mark.parametrize(
    ("name", "writer"),
    [
        ("g.net", nx.write_pajek),
        ("g.adjlist", nx.write_adjlist),
        ("g.g6", lambda graph, path: nx.write_graph6(graph, path, header=False)),
        ("g", nx.write_sparse6),
    ],
)
def test_numbered_vertices_from_networkx_are_read_back(tmp_path, name, writer):
    original = nx.gnm_random_graph(70, 90, seed=1)
    writer(original, str(tmp_path / name))
    edges = {frozenset(map(str, edge)) for edge in original.edges}
    assert shape(read_graph(str(tmp_path / name))) == (set(map(str, original)), edges)


def test_a_signature_counts_after_any_amount_of_comments(tmp_path):
    assert shape(read(tmp_path, "g", "c remark\n" * 9000 + "p edge 4 2\ne 1 2\ne 2 3\n")) == PATH


def test_columns_pick_the_keys_of_json(tmp_path):
    text = '[{"id": 7, "buyer": "a", "seller": "b"}]'
    assert "--columns" in refusal(tmp_path, "g.json", text)
    assert shape(read(tmp_path, "g.json", text, columns="buyer,seller")) == graph("a~b")
