import pickle

import networkx
import pandas
import pytest

import pcycle


def ring(km):
    graph = networkx.cycle_graph(4)
    networkx.set_edge_attributes(graph, km, "length_km")
    return pcycle.design(graph, {(0, 1): 2})


def test_a_plan_has_tables_and_survives_a_file(tmp_path):
    plan = pcycle.assign(ring(100), wavelengths=2, reach_km=200)
    assert (plan.fibres, plan.fibres_bound, plan.regenerators, plan.regenerators_bound) == (5, 5, 2, 2)
    nodes = pandas.DataFrame(plan.to_records("node_bill")).set_index("node")
    assert list(nodes.transponders[[0, 1, 2]]) == [2, 2, 0]
    assert pandas.DataFrame(plan.to_records("link_bill")).fibre_km.sum() == 500
    assert {row["frequency_thz"] for row in plan.to_records()} == {191.35, 191.4}
    plan.save(tmp_path / "p.json")
    assert pcycle.Plan.load(tmp_path / "p.json") == pickle.loads(pickle.dumps(plan)) == plan
    assert pcycle.verify(plan) == pcycle.verify(tmp_path / "p.json") == []
    assert pcycle.assign(plan.design, keep=plan, seed=5).to_records() == plan.to_records()
    with pytest.raises(pcycle.InputError, match="raise the reach"):
        pcycle.assign(plan.design, reach_km=50)
