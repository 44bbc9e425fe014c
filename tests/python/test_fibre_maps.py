import pickle

import networkx
import pytest
from common import ROOT

import pcycle

MAP = ROOT / "examples/tutorial/map.geojson"

pytestmark = pytest.mark.filterwarnings("ignore::pcycle.Notice")


def shapes(network):
    return {link["id"]: link["shape"][:: 1 if link["source"] < link["target"] else -1] for link in network.links}


def test_shapes_survive_a_graph_that_turns_its_edges_round():
    network = pcycle.read(MAP)
    graph = network.to_networkx()
    turned = networkx.MultiGraph()
    turned.add_nodes_from(reversed(list(graph.nodes(data=True))))
    turned.add_edges_from(graph.edges(keys=True, data=True))
    for copy in [pcycle.Network.from_networkx(turned), pickle.loads(pickle.dumps(network)), network.with_demands({})]:
        assert shapes(copy) == shapes(network)


def test_changing_a_links_shape_leaves_the_network_alone():
    network = pcycle.read(MAP)
    network.links[0]["shape"][0][0] = 99
    assert network.links == pcycle.read(MAP).links


def test_the_tolerance_is_an_argument():
    with pytest.raises(pcycle.InputError, match=r"no site within 0\.1 km"):
        pcycle.read(MAP, snap_km=0.1)
    with pytest.raises(pcycle.InputError, match="snap_km is -1"):
        pcycle.read(MAP, snap_km=-1)


def test_shared_ducts_are_risk_groups():
    network = pcycle.read(MAP)
    assert network.shared_ducts(along_km=50) == {"duct-1": ["L10", "L12"]}
    assert pcycle.design(network, {("London", "Leeds"): 1}, srlg=network.shared_ducts()).cycles
    with pytest.raises(pcycle.InputError, match="within_m is 0"):
        network.shared_ducts(within_m=0)
