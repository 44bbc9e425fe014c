"""Networks and equipment for the tests with GNPy. A module that imports this is skipped where GNPy cannot run."""

import json
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import networkx
import pytest

import pcycle

if not (3, 11) <= sys.version_info < (3, 13):
    pytest.skip("GNPy needs Python 3.11 or 3.12", allow_module_level=True)

import gnpy

EXAMPLES = Path(gnpy.__file__).parent / "example-data"
MESH = EXAMPLES / "meshTopologyExampleV2.json"
SWEDEN = EXAMPLES / "Sweden_OpenROADMv5_example_network.json"
OPENROADM = EXAMPLES / "eqpt_config_openroadm_ver5.json"


def ring(km, **options):
    """Its stretches are a route of one link and an arc of three."""
    graph = networkx.cycle_graph(4)
    networkx.set_edge_attributes(graph, km, "length_km")
    return pcycle.assign(pcycle.design(graph, {(0, 1): 2}), **options)


def written(path, content):
    path.write_text(content if isinstance(content, str) else json.dumps(content))
    return path


def mode(name, gbps=100, osnr=11, ghz=37.5, gbaud=32, **more):
    figures = {"bit_rate": gbps * 1e9, "OSNR": osnr, "min_spacing": ghz * 1e9, "baud_rate": gbaud * 1e9}
    return {"format": name, "roll_off": 0.15, "tx_osnr": 40, "cost": 1} | figures | more


def example_equipment():
    return json.loads((EXAMPLES / "eqpt_config.json").read_text())


def equipment_with(folder, *modes, thz=(191.35, 196.1)):
    frequency = {"min": thz[0] * 1e12, "max": thz[1] * 1e12}
    transceivers = [{"type_variety": "ours", "frequency": frequency, "mode": modes}]
    return written(folder / "equipment.json", example_equipment() | {"Transceiver": transceivers})


def fibre(uid, km=100, loss=0.2):
    params = {"length": km, "length_units": "km", "loss_coef": loss, "con_in": 0, "con_out": 0}
    return {"uid": uid, "type": "Fiber", "type_variety": "SSMF", "params": params}


def two_sites(path, there, back):
    """A line is an element, or a list of them."""
    elements = [{"uid": site, "type": "Roadm"} for site in "AB"]
    elements += [{"uid": f"trx {site}", "type": "Transceiver"} for site in "AB"]
    ways = [[f"trx {site}", site, f"trx {site}"] for site in "AB"]
    for (start, end), lines in [("AB", there), ("BA", back)]:
        for line in ([line] if isinstance(line, dict) else line for line in lines):
            elements += line
            ways.append([start, *(element["uid"] for element in line), end])
    connections = [{"from_node": a, "to_node": b} for way in ways for a, b in pairwise(way)]
    return written(path, {"elements": elements, "connections": connections})


def parallel(path, **lines):
    """Each line is (km, dB/km), alike both ways."""
    there, back = ([fibre(f"{name} {way}", *line) for name, line in lines.items()] for way in ["east", "west"])
    return two_sites(path, there, back)


def plan_of(network):
    return pcycle.assign(pcycle.design(network, {("A", "B"): 1}))


def plan_with_links(**lengths):
    graph = networkx.MultiGraph()
    for link, km in lengths.items():
        graph.add_edge("A", "B", key=link, length_km=km)
    return plan_of(graph)


def gsnr_by_link(plan, network):
    return {row["links"][0]: row["gsnr_db"] for row in pcycle.signal_quality(plan, network=network)}


def gsnr_alone(folder, km, loss):
    network = parallel(folder / "alone.json", only=(km, loss))
    (gsnr,) = gsnr_by_link(plan_of(network), network).values()
    return pytest.approx(gsnr)


def path_request(folder, network, rows, *options, trx="trx {}", roadm="{}"):
    """What GNPy's command finds for each row's route and mode: whether it passes, and the lowest GSNR."""
    requests = []
    for number, row in enumerate(rows):
        source, destination = trx.format(row["nodes"][0]), trx.format(row["nodes"][-1])
        hops = [{"node-id": roadm.format(node), "link-tp-id": "", "hop-type": "STRICT"} for node in row["nodes"]]
        route = [
            {"index": index, "explicit-route-usage": "route-include-ero", "num-unnum-hop": hop}
            for index, hop in enumerate(hops)
        ]
        bandwidth = {"technology": "flexi-grid", "trx_type": row["transceiver"], "trx_mode": row["mode"]}
        requests.append(
            {"request-id": str(number), "source": source, "destination": destination, "bidirectional": True}
            | {"src-tp-id": source, "dst-tp-id": destination}
            | {"path-constraints": {"te-bandwidth": bandwidth | {"spacing": 50e9, "path_bandwidth": 100e9}}}
            | {"explicit-route-objects": {"route-object-include-exclude": route}}
        )
    services, answers = written(folder / "requests.json", {"path-request": requests}), folder / "answers.json"
    command = [Path(sys.executable).with_name("gnpy-path-request"), network, services, "-o", answers, *options]
    subprocess.run(command, capture_output=True, check=True)
    found = {}
    content = json.loads(answers.read_text())
    for response in content.get("gnpy-path-computation:responses", content)["response"]:
        blocked = response.get("no-path")
        assert blocked is None or blocked["no-path"] == "MODE_NOT_FEASIBLE"
        properties = (blocked or response)["path-properties"]
        metrics = properties["path-metric"] + properties["z-a-path-metric"]
        lowest = [float(each["accumulative-value"]) for each in metrics if each["metric-type"] == "lowest_SNR-0.1nm"]
        found[int(response["response-id"])] = (blocked is None, pytest.approx(min(lowest), abs=0.006))
    return [found[number] for number in range(len(rows))]
