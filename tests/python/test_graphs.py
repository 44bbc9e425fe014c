import pickle

import networkx
import numpy
import pandas
import pytest
from common import NSF

import pcycle


def test_a_graphs_own_node_objects_come_back():
    graph = networkx.grid_2d_graph(2, 3)
    design = pickle.loads(pickle.dumps(pcycle.design(graph, {((0, 0), (1, 2)): numpy.int64(2)})))
    assert design.cycles
    for cycle in design.cycles:
        assert networkx.is_path(graph, [*cycle.nodes, cycle.nodes[0]])
    assert networkx.utils.edges_equal(design.to_networkx().edges(), graph.edges())
    assert pcycle.analyze(design)["demands"][0]["target"] == (1, 2)


@pytest.mark.parametrize("source", [NSF, networkx.circular_ladder_graph(4), networkx.grid_2d_graph(2, 3)])
def test_a_network_goes_to_networkx_and_back_unchanged(source):
    network = pcycle.design(source, traffic="uniform:1:5").network
    assert pcycle.Network.from_networkx(network.to_networkx()) == network


def test_parallel_edges_and_their_attributes_are_kept():
    graph = networkx.MultiGraph([(1, 2, {"weight": numpy.float32(1.5)}), (1, 2, {"weight": 4, "id": "sea"})])
    design = pcycle.design(graph, {(1.0, 2): 3}, cost="file")
    assert (design.working_cost, design.spare_cost) == (4.5, 16.5)
    assert design.to_networkx()[1][2]["sea"] == {"id": "sea", "cost": 4, "working": 0, "spare": 3}


def test_opposite_edges_and_demands_fold_with_a_notice():
    with pytest.warns(pcycle.Notice) as caught:
        network = pcycle.Network.from_networkx(networkx.cycle_graph(3).to_directed(), {(0, 1): 1, (1, 0): 2.5})
    assert len(network.links) == 3
    assert [demand["units"] for demand in network.demands] == [3]
    assert tuple(str(notice.message) for notice in caught) == network.notices


@pytest.mark.parametrize("demands", [{(0, 2): 4}, {0: {2: 4}}, [{"source": 0, "target": 2, "units": 4}]])
def test_a_graph_may_carry_its_demands(demands):
    graph = networkx.cycle_graph(4)
    graph.graph["demands"] = demands
    assert pcycle.Network.from_networkx(graph).demands == [{"source": 0, "target": 2, "units": 4}]


def test_text_keys_are_the_links_ids():
    graph = networkx.MultiGraph([("A", "B", "L2", {"length_km": 1}), ("A", "B", "L1", {"length_km": 900})])
    assert {link["id"]: link["length_km"] for link in pcycle.Network.from_networkx(graph).links} == {"L2": 1, "L1": 900}


def test_what_pandas_calls_missing_is_missing():
    frame = pandas.DataFrame({"source": [0, 1, 2], "target": [1, 2, 0], "capacity": [8, None, numpy.inf]})
    network = pcycle.Network.from_networkx(networkx.from_pandas_edgelist(frame, edge_attr=True))
    assert [link.get("capacity") for link in network.links] == [8, None, None]


def test_a_number_that_is_no_node_does_not_pass_for_a_label():
    graph = networkx.cycle_graph(4)
    networkx.set_node_attributes(graph, {node: node + 1 for node in graph}, "label")
    with pytest.raises(pcycle.InputError, match="unknown node 4"):
        pcycle.design(graph, {(1, 4): 1})


def test_traffic_replaces_even_demands_that_no_longer_fit_the_graph():
    graph = networkx.convert_node_labels_to_integers(pcycle.read(NSF).to_networkx())
    assert len(pcycle.design(graph, traffic="uniform:1:2").network.demands) == 91


def test_a_design_can_be_written_as_graphml_and_its_demands_given_back(tmp_path):
    design = pcycle.design(NSF)
    networkx.write_graphml(design.to_networkx(), tmp_path / "d.graphml")
    assert networkx.read_graphml(tmp_path / "d.graphml").size("spare") == design.spare_cost
    design.network.save(tmp_path / "n.graphml")
    assert networkx.read_graphml(tmp_path / "n.graphml").size() == 21
    assert design.network.with_demands(design.network.demands) == design.network


def test_demands_may_come_from_a_file(tmp_path):
    (tmp_path / "d.csv").write_text("source,target,units\n0,2,4\n")
    assert pcycle.design(networkx.cycle_graph(4), tmp_path / "d.csv").working_cost == 8


@pytest.mark.parametrize(
    ("edges", "demands", "words"),
    [
        ([("Oslo", "Alta")], {("Oslo", "Altta"): 1}, ["demand ('Oslo', 'Altta')", "'Alta'"]),
        ([("A", "B")], {("A", "B"): -1}, ["demand ('A', 'B')", "-1"]),
        ([("A", "B")], {"AB": 1}, ["(source, target)", "'AB'"]),
        ([("A", "B", {"length_km": "far"})], {}, ["edge ('A', 'B'), length_km", "far"]),
        ([("A", "B")], {("A", "B"): float("nan")}, ["demand ('A', 'B')", "missing"]),
        ([(1, "1")], {}, ["1 and '1'"]),
    ],
)
def test_an_error_names_the_node_edge_or_demand(edges, demands, words):
    with pytest.raises(pcycle.InputError) as caught:
        pcycle.design(networkx.Graph(edges), demands)
    assert [word for word in words if word not in str(caught.value)] == []


@pytest.mark.filterwarnings("ignore::pcycle.Notice")
def test_sites_and_the_traffic_column_may_be_named(tmp_path):
    links, sites, years = (tmp_path / name for name in ["links.csv", "sites.csv", "years.csv"])
    links.write_text("from,to\nP,Q\nQ,R\nR,P\n")
    sites.write_text("site,lon,lat\nR,0,1\nP,0,0\nQ,1,0\n")
    years.write_text("from,to,now,later\nP,Q,2,5\n")
    network = pcycle.read(links, demands=years, nodes=sites, traffic_column="later")
    assert (network.nodes, network.demands[0]["units"]) == (["R", "P", "Q"], 5)
    assert pcycle.design(links, years, nodes=sites, traffic_column="now").working_cost == 2
    records = [{"source": "P", "target": "Q", "peak": 7}]
    assert network.with_demands(records, traffic_column="peak").demands[0]["units"] == 7
    with pytest.raises(pcycle.InputError, match="has its nodes already"):
        pcycle.design(network, nodes=sites)
    with pytest.raises(pcycle.InputError, match="give traffic_column to"):
        pcycle.design(network, traffic_column="now")
