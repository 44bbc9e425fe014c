import pickle
import re
import subprocess
import sys
from pathlib import Path

import gnpy
import networkx
import pandas
import pytest

import pcycle

EXAMPLES = Path(gnpy.__file__).parent / "example-data"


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


def test_stretches_that_are_too_long_for_gnpy_are_listed():
    with pytest.warns(pcycle.Notice, match="1 of 2 stretches fail"):
        arc, route = pcycle.signal_quality(pcycle.assign(ring(800)), osnr_db=17)
    assert (arc["length_km"], arc["passes"], route["nodes"], route["passes"]) == (2400, False, [0, 1], True)


def test_the_gsnr_is_that_of_gnpys_own_command():
    topology = EXAMPLES / "meshTopologyExampleV2.json"
    with pytest.warns(pcycle.Notice):
        design = pcycle.design(topology, {("Lannion_CAS", "Vannes_KBE"): 1}, cost="km")
    (route,) = (row for row in pcycle.signal_quality(pcycle.assign(design), network=topology) if row["working"])
    means = []
    for ends in [("trx Lannion_CAS", "trx Vannes_KBE"), ("trx Vannes_KBE", "trx Lannion_CAS")]:
        command = [Path(sys.executable).with_name("gnpy-transmission-example"), topology, *ends]
        printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        means.append(float(re.search(r"Final GSNR \(0.1 nm\): \S*?(\d+\.\d+) dB", printed)[1]))
    assert route["mean_gsnr_db"] == pytest.approx(min(means), abs=0.01)
