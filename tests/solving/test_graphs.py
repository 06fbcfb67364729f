"""Graphs and solutions as pandas, NumPy and SciPy hold them."""

import subprocess
import sys
from collections import deque
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from arbormpc import InputError, maximal_matching, verify
from arbormpc.solving.graphs import as_graph

PATH = nx.path_graph(5)
EDGES = np.array(PATH.edges)
MATRIX = nx.to_numpy_array(PATH)
FRAME = pd.DataFrame({"weight": 0.5, "source": EDGES[:, 0], "target": EDGES[:, 1]}, index=[7] * 4)
NAN = float("nan")
CUBIC = [sorted(ends) for ends in nx.petersen_graph().adj.values()]

SAME = {
    "frame": lambda: FRAME,
    "frame with its own names": lambda: pd.DataFrame(EDGES, columns=["who", "whom"]),
    "frame without names": lambda: pd.DataFrame([(*edge, 2.5) for edge in PATH.edges]),
    "tuples of a frame": FRAME.itertuples,
    "tuples without names": pd.DataFrame(EDGES, index=[9, 8, 7, 6]).itertuples,
    "tuples without index": lambda: FRAME.itertuples(index=False),
    "adjacency frame": lambda: nx.to_pandas_adjacency(PATH),
    "a row for each edge": lambda: EDGES,
    "two rows": lambda: EDGES.T,
    "coo": lambda: sparse.coo_matrix(MATRIX),
    "csr": lambda: sparse.csr_array(MATRIX),
    "dok": lambda: sparse.dok_array(MATRIX),
    "bsr": lambda: sparse.bsr_array(MATRIX, blocksize=(5, 5)),
    "rows of neighbours": lambda: [list(PATH[v]) for v in PATH],
    "lists of edges": EDGES.tolist,
    "lists": lambda: nx.to_dict_of_lists(PATH),
    "dicts": lambda: PATH.adj,
}


@pytest.mark.parametrize("make", SAME.values(), ids=SAME)
def test_each_holder_gives_the_same_graph(make):
    graph = as_graph(make())
    assert (graph.labels, sorted(graph.edges)) == (tuple(PATH), list(PATH.edges))
    assert ({*map(type, graph.labels)}, graph.dropped_repeats) == ({int}, 0)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([(1, NAN), (2, float("nan"))], "an end of an edge is missing"),
        (pd.DataFrame({"u": [1, 2], "v": pd.array([2, None])}), "an end of an edge is missing"),
        ([("r1", None), ("r2", None)], r"an end of an edge is missing \(None\)"),
        ({"r1": [None]}, "an end of an edge is missing"),
        (pd.DataFrame({"u": ["a"], "v": [None]}, dtype=object), "an end of an edge is missing"),
        (CUBIC, r"dict\(enumerate\(it\)\)"),
        (np.array(CUBIC), "adjlist"),
        ([[1, 4], [0, 2], [1, 3], [2, 4], [0, 3]], "adjlist"),
        (MATRIX[:3, :3].tolist(), "may be an adjacency matrix"),
        (deque(MATRIX[:3, :3].tolist()), "may be an adjacency matrix"),
        (Fraction(1), "not fractions.Fraction"),
        (pd.DataFrame({"id": [1], "buyer": [2], "seller": [3]}), "cannot tell the ends"),
        (EDGES[:3].T, r"shape \(2, 3\)"),
        (MATRIX, "may be an adjacency matrix"),
        (MATRIX[:3, :3], "may be an adjacency matrix"),
        (pd.DataFrame(MATRIX[:3, :3]), "may be an adjacency matrix"),
        (sparse.coo_array(MATRIX[:2]), "must be square"),
        ({"source": [1], "target": [2]}, "columns of edges"),
        ("no such file", "cannot read it"),
    ],
)
def test_what_would_be_misread_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        as_graph(given)


def test_the_advice_on_rows_of_neighbors_works():
    assert sorted(as_graph(dict(enumerate(CUBIC))).edges) == sorted(nx.petersen_graph().edges)
    assert set(as_graph(map(tuple, CUBIC)).edges) == {(u, v) for u, v, _ in CUBIC}


def test_zeros_that_pad_a_block_are_no_edges():
    factors = (nx.to_scipy_sparse_array(each) for each in (nx.path_graph(3), nx.cycle_graph(4)))
    product = sparse.kron(*factors, format="bsr")
    assert len(as_graph(product).edges) == 16
    with pytest.warns(UserWarning, match="eliminate_zeros"):
        assert len(as_graph(product.tocsr()).edges) == 32


def holding(**methods):
    return type("Graph", (), {name: staticmethod(each) for name, each in methods.items()})()


def test_other_libraries_are_known_by_their_methods():
    edges, nodes = [(1, 0), (0, 1), (3, 3)], [0, 1, 3]
    for given, labels in [
        (holding(vcount=lambda: 4, get_edgelist=lambda: edges), (0, 1, 2, 3)),
        (holding(node_indices=lambda: nodes, edge_list=lambda: edges), (0, 1, 3)),
        (holding(iterNodes=lambda: iter(nodes), iterEdges=lambda: iter(edges)), (0, 1, 3)),
    ]:
        assert (as_graph(given).labels, as_graph(given).edges) == (labels, ((0, 1),))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", ["igraph", "rustworkx", "networkit"])
def test_real_graphs_of_other_libraries_where_they_are_installed(name, directed):
    library, edges = pytest.importorskip(name), [(1, 0), (1, 3), (3, 4)]
    if name == "igraph":
        given = library.Graph(6, edges, directed=directed)
    elif name == "rustworkx":
        given = library.PyDiGraph() if directed else library.PyGraph()
        given.add_nodes_from("abcdef")
        given.add_edges_from_no_data(edges)
        given.remove_node(2)
    else:
        given = library.Graph(6, directed=directed)
        for edge in edges:
            given.addEdge(*edge)
        given.removeNode(2)
    alone = {2, 5} if name == "igraph" else {5}
    assert maximal_matching(given).solution in ({(0, 1), (3, 4)}, {(1, 3)})
    assert verify("mis", given, {1, 4} | alone)
    assert not verify("mis", given, {1, 4})


def test_a_path_is_read_as_the_command_reads_it(tmp_path):
    (path := tmp_path / "g.csv").write_text("from,to\n1,2\n")
    with pytest.warns(UserWarning, match="skipped the header"):
        assert maximal_matching(path, output=tmp_path / "out").solution == {("1", "2")}
    path.write_text("1,2\n")
    assert verify("matching", str(path), tmp_path / "out")
    assert verify("mis", path, {1})


def test_none_of_the_libraries_is_needed():
    absent = "import sys; sys.modules.update(pandas=None, scipy=None, numpy=None)"
    use = "import arbormpc; assert arbormpc.verify('mis', {1: [2]}, [True, False])"
    subprocess.run([sys.executable, "-c", f"{absent}; {use}"], check=True)


@pytest.mark.parametrize(
    ("problem", "solution", "valid"),
    [
        ("mis", np.array([True, False, True, False, True]), True),
        ("mis", [0, 1, 0, 1, 0], True),
        ("mis", [False, True, True, False, True], False),
        ("mis", {1: True, 3: True, 0: False}, True),
        ("mis", pd.Series([True, True, False, False, False], index=[3, 1, 0, 2, 4]), True),
        ("mis", pd.Series([1, 3]), True),
        ("mis", pd.DataFrame({"node": [1, 3], "keep": [True, False]}), False),
        ("matching", np.array([1, 0, 3, 2, -1]), True),
        ("matching", {0: 1, 1: None, 2: 3}, False),
        ("matching", {0: 1, 2: 3, 4: NAN}, True),
        ("matching", pd.DataFrame([(0, 1), (2, 3)]), True),
        ("coloring", ["red", "blue"] * 2 + ["red"], True),
        ("coloring", pd.Series([0, 0, 0, 1, 1], index=[0, 2, 4, 1, 3]), True),
        ("coloring", pd.Series([0, 1, 0, 1, NAN]), False),
        ("coloring", {v: float("nan") for v in PATH}, False),
    ],
)
def test_masks_series_and_frames_get_their_true_verdict(problem, solution, valid):
    assert bool(verify(problem, PATH, solution)) == valid


@pytest.mark.parametrize(
    ("problem", "solution"),
    [
        ("mis", pd.Series([0, 2, 4])),
        ("mis", pd.Series({1: False, 3: False, 0: True, 2: True, 4: True})),
        ("matching", pd.Series({0: 1, 2: 3})),
        ("coloring", pd.Series(nx.greedy_color(PATH))),
    ],
)
def test_a_series_that_counts_from_0_is_refused_on_a_graph_that_counts_from_1(problem, solution):
    assert verify(problem, PATH, solution)
    with pytest.raises(InputError, match="an offset of one would fit, if each were one more"):
        verify(problem, nx.path_graph(range(1, 6)), solution)


def test_a_mask_is_judged_in_both_orders_of_the_nodes():
    fork = nx.Graph([(0, 2), (1, 2)])
    assert not verify("mis", fork, [False, True, True])
    with pytest.raises(InputError, match=r"valid as .* ascending.* invalid as .*pass a set"):
        verify("mis", fork, [True, True, False])
