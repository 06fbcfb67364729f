"""The shrinker, on failures that need no run."""

import networkx as nx

from arbormpc.preparing.options import Options
from arbormpc.solving.graphs import as_graph
from arbormpc.tools.search.cases import Case
from arbormpc.tools.search.shrinking import shrink_case


def shrunk(graph, fails, **options):
    case = Case("mis", as_graph(graph), Options(**options))
    found = shrink_case(case, lambda each: fails(nx.Graph(each.graph.edges), each.options))
    return nx.Graph(found.graph.edges), found.options


def test_a_path_that_must_stay_whole_gets_short():
    graph, _ = shrunk(nx.cycle_graph(40), lambda graph, _: bool(nx.cycle_basis(graph)))
    assert nx.is_isomorphic(graph, nx.cycle_graph(3))


def test_a_smaller_graph_may_need_another_seed():
    def fails(graph, options):
        return (len(graph), options.seed) in ((9, 1000), (8, 5), (7, 3))

    graph, options = shrunk(nx.path_graph(9), fails, seed=1000)
    assert (len(graph), options.seed) == (7, 3)


def test_only_the_options_that_matter_stay():
    given = {"seed": 99, "delta": 0.9, "local_memory": 700, "set": {"lag": 2, "passes": 2}}
    _, options = shrunk(nx.path_graph(3), lambda _, options: "lag" in options.set, **given)
    assert options == Options(set={"lag": 2})


def test_a_coin_follows_its_vertex_and_the_others_go():
    def fails(graph, options):
        waits = {int(coin.vertex): coin.first for coin in options.coins.chosen}
        return any(graph.degree(v) > 2 and waits.get(v, 0) >= 5 for v in graph)

    coins = [{"coin": "act", "vertex": vertex, "first": 24} for vertex in range(12)]
    graph, options = shrunk(nx.Graph([*nx.path_graph(11).edges, (8, 11)]), fails, coins=coins)
    (coin,) = options.coins.chosen
    assert (len(graph), graph.degree(int(coin.vertex)), coin.first) == (4, 3, 5)


def test_a_constant_that_the_user_set_stays():
    case = Case("mis", as_graph(nx.path_graph(3)), Options(set={"t": 2, "passes": 2}))
    assert shrink_case(case, lambda _: True, fixed={"t"}).options.set == {"t": 2}
