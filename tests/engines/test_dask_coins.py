"""Chosen coins reach the workers."""

import networkx as nx
from tests.running import stressed


def test_a_run_with_chosen_coins_is_the_same_on_dask(client):
    star, coins = nx.star_graph(17), [{"coin": "act", "phase": 1, "vertex": 0, "first": 13}]
    local = stressed("mis", star, coins=coins)
    assert local.phases[0].iterations == 2
    assert stressed("mis", star, coins=coins, client=client).to_json() == local.to_json()
