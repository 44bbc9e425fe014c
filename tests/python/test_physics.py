import json
import math
import pickle
import re
import subprocess
import sys
import warnings
from itertools import pairwise
from pathlib import Path

import networkx
import pytest
from common import ROOT, script

import pcycle

if not (3, 11) <= sys.version_info < (3, 13):
    pytest.skip("GNPy needs Python 3.11 or 3.12", allow_module_level=True)

import gnpy
from gnpy.core.parameters import SimParams

pytestmark = pytest.mark.filterwarnings("ignore::pcycle.Notice")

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


def test_stretches_that_are_too_long_for_gnpy_are_listed():
    with pytest.warns(pcycle.Notice, match=r"1 of 2 stretches fail; the worst is 0 > 3 > 2 > 1, by \d"):
        arc, route = pcycle.signal_quality(ring(800), osnr_db=17)
    assert (arc["length_km"], arc["passes"], route["nodes"], route["passes"]) == (2400, False, [0, 1], True)
    assert (arc["reason"], route["reason"]) == ("the GSNR is too low", None)
    assert route["margin_db"] == pytest.approx(route["gsnr_db"] - 17 - 2)
    released = ["nodes", "links", "length_km", "working", "restored", "gsnr_db", "mean_gsnr_db", "margin_db", "passes"]
    assert list(route) == [*released, "transceiver", "mode", "penalty_db", "reason"]


def test_the_mean_gsnr_is_that_of_gnpys_transmission_example(tmp_path):
    plan = pcycle.assign(pcycle.design(MESH, {("Lannion_CAS", "Vannes_KBE"): 1}, cost="km"), wavelengths=76)
    like_the_reference = equipment_with(tmp_path, mode("100G"), thz=(191.35, 195.1))
    (route,) = (r for r in pcycle.signal_quality(plan, network=MESH, equipment=like_the_reference) if r["working"])
    means = []
    for ends in [("trx Lannion_CAS", "trx Vannes_KBE"), ("trx Vannes_KBE", "trx Lannion_CAS")]:
        command = [Path(sys.executable).with_name("gnpy-transmission-example"), MESH, *ends]
        printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        means.append(float(re.search(r"Final GSNR \(0.1 nm\): \S*?(\d+\.\d+) dB", printed)[1]))
    assert route["mean_gsnr_db"] == pytest.approx(min(means), abs=0.01)


def test_the_verdicts_are_those_of_gnpy_path_request(tmp_path):
    design = pcycle.design(SWEDEN, {("Malmö", "Stockholm"): 1}, cost="km")
    rows = pcycle.signal_quality(pcycle.assign(design), network=SWEDEN, equipment=OPENROADM)
    theirs = path_request(tmp_path, SWEDEN, rows, "-e", OPENROADM, trx="trx_{}", roadm="roadm_{}")
    assert [(row["passes"], row["gsnr_db"]) for row in rows] == theirs
    assert any(row["passes"] for row in rows)
    # The easiest mode needs 12 dB and the system 2 more, so these fail by their penalties alone.
    assert any(not row["passes"] and row["gsnr_db"] > 14 for row in rows)


def test_a_penalty_comes_off_the_margin_and_beyond_its_table_nothing_passes(tmp_path):
    table = [{"chromatic_dispersion": 0, "penalty_value": 1.5}, {"chromatic_dispersion": 3000, "penalty_value": 1.5}]
    equipment = equipment_with(tmp_path, mode("short", penalties=table))
    with pytest.warns(pcycle.Notice, match="1 of 2 stretches fail.*: the mode does not tolerate the chromatic disp"):
        arc, route = pcycle.signal_quality(ring(100), equipment=equipment)
    assert (route["penalty_db"], route["margin_db"]) == (1.5, pytest.approx(route["gsnr_db"] - 11 - 2 - 1.5))
    assert (arc["passes"], arc["margin_db"], arc["penalty_db"]) == (False, -math.inf, math.inf)
    assert [row["passes"] for row in pcycle.signal_quality(ring(100), equipment=equipment, osnr_db=0)] == [False, True]


def test_a_receiver_that_gets_too_little_power_fails(tmp_path):
    equipment = equipment_with(tmp_path, mode("deaf", **{"rx-channel-power-min-dbm": -5}))
    rows = pcycle.signal_quality(ring(100), equipment=equipment)
    assert [row["reason"] for row in rows] == ["the mode does not tolerate the received power"] * 2


def test_a_detailed_receiver_is_judged_by_its_error_rate_unless_an_osnr_is_given(tmp_path):
    receiver = {"k1": 0.5, "k2": 0.5, "BER-threshold": 0.02, "snr_trx_db_0.1nm": 8, "snr_prx_db_0.1nm": 70}
    receiver["rx-ref-channel-power-dbm"] = -10
    equipment = equipment_with(tmp_path, mode("noisy", detailed_rx=receiver))
    network = parallel(tmp_path / "n.json", only=(100, 0.2))
    (row,) = pcycle.signal_quality(plan_of(network), network=network, equipment=equipment)
    assert [(False, row["gsnr_db"])] == path_request(tmp_path, network, [row], "-e", equipment)
    assert not row["passes"] and row["gsnr_db"] > 11 + 2
    (row,) = pcycle.signal_quality(plan_of(network), network=network, equipment=equipment, osnr_db=11)
    assert row["margin_db"] == pytest.approx(row["gsnr_db"] - 11 - 2)


@pytest.mark.parametrize("losses", [(0.2, 0.33), (0.33, 0.2)])
def test_the_worse_direction_decides(tmp_path, losses):
    network = two_sites(tmp_path / "n.json", [fibre("east", 500, losses[0])], [fibre("west", 500, losses[1])])
    (row,) = pcycle.signal_quality(plan_of(network), network=network)
    assert (row["gsnr_db"], row["margin_db"] + 11 + 2) == (gsnr_alone(tmp_path, 500, 0.33),) * 2


def test_a_channel_is_judged_in_a_mode_that_carries_its_rate_and_fits_the_grid(tmp_path):
    modes = [mode("400G", 400, 22), mode("wide 400G", 400, 9, ghz=75), mode("100G"), mode("40G", 40, 5)]
    equipment, plan = equipment_with(tmp_path, *modes), ring(200)

    def judged(**options):
        return [(row["mode"], row["passes"]) for row in pcycle.signal_quality(plan, equipment=equipment, **options)]

    assert judged() == judged(channel_rate=100) == [("100G", True)] * 2
    assert judged(channel_rate=10) == [("40G", True)] * 2
    assert judged(channel_rate=200) == judged(channel_rate=400) == [("400G", False), ("400G", True)]
    assert judged(mode="40G") == judged(mode="wide 400G") == [(None, False)] * 2


def test_the_default_rate_is_said_and_a_given_one_is_not():
    with pytest.warns(pcycle.Notice, match="took a channel to carry 100 Gbit/s; channel_rate sets another"):
        rows = pcycle.signal_quality(ring(50))
    with warnings.catch_warnings(action="error", category=pcycle.Notice):
        assert pcycle.signal_quality(ring(50), channel_rate=100) == rows


def rate_judged(plan, folder, **options):
    """The slowest mode that will do is named, so it tells the rate. Also whether a notice calls it a guess."""
    equipment = equipment_with(folder, *(mode(str(gbps), gbps) for gbps in [10, 100, 400]))
    with warnings.catch_warnings(record=True, action="always") as caught:
        (row,) = pcycle.signal_quality(plan, equipment=equipment, **options)
    return int(row["mode"]), any("took a channel to carry 100" in str(each.message) for each in caught)


def one_link():
    return networkx.Graph([("A", "B", {"length_km": 50})])


@pytest.mark.parametrize(
    ("heading", "rate", "expected"),
    [
        ("Traffic (Gbps)", 400, (400, False)),
        ("Traffic (Gbps)", 10, (10, False)),
        ("Traffic (Gbps)", None, (100, False)),
        ("Traffic (Mbps)", 400_000, (400, False)),
        ("Traffic (Tbps)", 0.4, (400, False)),
        ("traffic", 400, (400, False)),
        ("traffic", 4, (100, True)),
        ("traffic", 100_000, (100, True)),
        ("traffic", None, (100, True)),
    ],
)
def test_a_plan_is_judged_at_the_rate_of_its_design(tmp_path, heading, rate, expected):
    links = written(tmp_path / "links.csv", "source,target,length_km\nA,B,50\n")
    demands = written(tmp_path / "demands.csv", f"source,target,{heading}\nA,B,1\n")
    assert rate_judged(pcycle.assign(pcycle.design(links, demands, channel_rate=rate)), tmp_path) == expected


def test_the_rate_lasts_until_the_traffic_is_replaced_or_saved(tmp_path):
    def copied(thing):
        return pickle.loads(pickle.dumps(thing))

    network = pcycle.Network.from_networkx(one_link(), {("A", "B"): 400}, channel_rate=400)
    plan = copied(pcycle.assign(copied(pcycle.design(copied(network)))))
    assert rate_judged(plan, tmp_path) == (400, False)
    assert rate_judged(pcycle.assign(pcycle.design(plan.design.network)), tmp_path) == (400, False)
    assert rate_judged(plan, tmp_path, channel_rate=100) == (100, False)
    plan.save(tmp_path / "plan.json")
    redrawn = pcycle.assign(pcycle.design(network, traffic="uniform:1:2"))
    for unknown in [tmp_path / "plan.json", plan_of(network), redrawn]:
        assert rate_judged(unknown, tmp_path) == (100, True)


def test_lightpaths_leave_the_rate_unknown(tmp_path):
    route = "<route id='8' demandId='7' currentCarriedTrafficIfNotFailing='400' backupRoutes=''>"
    network = written(
        tmp_path / "n.n2p",
        "<network version='5'><node id='2' name='A'/><node id='3' name='B'/><layer id='1'>"
        "<link originNodeId='2' destinationNodeId='3' lengthInKm='50'/>"
        "<demand id='7' ingressNodeId='2' egressNodeId='3' offeredTraffic='400'/>"
        f"<sourceRouting>{route}<attribute key='seqFrequencySlots_se' value='0 1'/></route></sourceRouting>"
        "</layer></network>",
    )
    assert rate_judged(pcycle.assign(pcycle.design(network)), tmp_path) == (100, True)


def test_a_pickle_without_a_rate_still_loads():
    plan = ring(50)
    for thing in [plan, plan.design, plan.design.network]:
        older = object.__new__(type(thing))
        older.__setstate__(thing.__getstate__()[:-1])
        assert pickle.loads(pickle.dumps(older)) == thing


def test_where_the_easiest_mode_fails_another_is_tried(tmp_path):
    table = [{"chromatic_dispersion": 3000, "penalty_value": 0}]
    equipment = equipment_with(tmp_path, mode("tolerant", osnr=14), mode("short", penalties=table))
    rows = pcycle.signal_quality(ring(100), equipment=equipment)
    assert [(row["length_km"], row["mode"], row["passes"]) for row in rows] == [
        (300, "tolerant", True),
        (100, "short", True),
    ]


def test_a_transceiver_may_be_named():
    easiest, named = (pcycle.signal_quality(ring(50), transceiver=name)[0] for name in [None, "Voyager"])
    assert (easiest["transceiver"], named["transceiver"], named["mode"]) == ("vendorA_trx-type1", "Voyager", "mode 1")
    assert named["margin_db"] == pytest.approx(easiest["margin_db"] - 1)


@pytest.mark.parametrize(
    ("wavelengths", "options", "reason"),
    [
        (97, {}, "no mode for 100 Gbit/s fits the plan's grid of 25 GHz; the narrowest needs 37.5 GHz"),
        (193, {"osnr_db": 5}, "no mode for 100 Gbit/s fits the plan's grid of 12.5 GHz; the narrowest needs 37.5 GHz"),
        (
            96,
            {"channel_rate": 400},
            "no mode for 400 Gbit/s fits the plan's grid of 50 GHz; the narrowest needs 75 GHz",
        ),
        (96, {"channel_rate": 800}, "no mode carries 800 Gbit/s; the fastest carries 400"),
    ],
)
def test_nothing_passes_without_a_mode(wavelengths, options, reason):
    with pytest.warns(pcycle.Notice, match=f"2 of 2 stretches fail.*{reason}"):
        rows = pcycle.signal_quality(ring(50, wavelengths=wavelengths), **options)
    assert {(r["passes"], r["margin_db"], r["mode"], r["reason"]) for r in rows} == {(False, -math.inf, None, reason)}


def test_a_narrow_grid_is_loaded_at_its_own_spacing(tmp_path):
    equipment = equipment_with(tmp_path, mode("narrow", ghz=25, gbaud=22), thz=(191.325, 196.1))
    plans = [ring(100, wavelengths=wavelengths) for wavelengths in [96, 192]]
    assert [plan.spacing_ghz for plan in plans] == [50, 25]
    sparse, dense = (pcycle.signal_quality(plan, equipment=equipment)[0] for plan in plans)
    assert dense["passes"] and dense["gsnr_db"] < sparse["gsnr_db"] - 0.1


def test_a_transceiver_for_another_band_is_not_used(tmp_path):
    equipment = equipment_with(tmp_path, mode("L band"), thz=(186.3, 190.1))
    assert "tunes to the plan's band" in pcycle.signal_quality(ring(50), equipment=equipment)[0]["reason"]


def full_link(wavelengths):
    """Every wavelength is in use, from 191.35 THz up."""
    return pcycle.assign(pcycle.design(one_link(), {("A", "B"): wavelengths}), wavelengths=wavelengths)


@pytest.mark.parametrize(("thz", "passes"), [((191.35, 191.8), True), ((191.35, 191.75), False), ((191.4, 196), False)])
def test_the_transceiver_must_tune_to_every_planned_frequency(tmp_path, thz, passes):
    (row,) = pcycle.signal_quality(full_link(10), equipment=equipment_with(tmp_path, mode("100G"), thz=thz))
    reason = "no transceiver with a fitting mode tunes to the channels from 191.35 to 191.8 THz"
    assert (row["passes"], row["reason"]) == (passes, None if passes else reason)


@pytest.mark.parametrize("way", ["east", "west"])
@pytest.mark.parametrize(
    ("thz", "lost"),
    [
        ((191.325, 191.825), None),
        ((191.325, 191.8), "channel at 191.8 THz"),
        ((191.425, 196.125), "channels from 191.35 to 191.4 THz"),
    ],
)
def test_the_amplifiers_must_carry_every_planned_channel_both_ways(tmp_path, way, thz, lost):
    content = example_equipment()
    usual = next(each for each in content["Edfa"] if each["type_variety"] == "std_medium_gain")
    band = {"f_min": round(thz[0] * 1e3) * 1e9, "f_max": round(thz[1] * 1e3) * 1e9}
    content["Edfa"].append(usual | band | {"type_variety": "narrow", "allowed_for_design": False})
    content["SI"][0].update(f_min=191.5e12, f_max=191.7e12)
    lines = {name: [fibre(name, 50)] for name in ["east", "west"]}
    lines[way].append({"uid": "preamp", "type": "Edfa", "type_variety": "narrow"})
    network = two_sites(tmp_path / "n.json", [lines["east"]], [lines["west"]])
    (row,) = pcycle.signal_quality(full_link(10), network=network, equipment=written(tmp_path / "e.json", content))
    assert (row["passes"], row["reason"]) == (not lost, lost and f"the amplifiers do not carry the {lost}")


def one_unit_at(folder, route, copy):
    """A triangle's plan, with these wavelengths for its one route and its one copy."""
    graph = networkx.cycle_graph(3)
    networkx.set_edge_attributes(graph, 400, "length_km")
    pcycle.assign(pcycle.design(graph, {(0, 1): 1})).save(folder / "plan.json")
    content = json.loads((folder / "plan.json").read_text())
    for channel, wavelength in zip(content["channels"], [route, copy], strict=True):
        channel["wavelengths"] = [wavelength] * len(channel["wavelengths"])
    return written(folder / "plan.json", content)


@pytest.mark.parametrize(("route", "copy"), [(1, 96), (96, 1)])
def test_a_narrow_transceiver_serves_its_own_stretches_under_the_whole_plans_load(tmp_path, route, copy):
    plan = one_unit_at(tmp_path, route, copy)
    wide, narrow = (
        {bool(row["working"]): row for row in pcycle.signal_quality(plan, equipment=equipment)}
        for equipment in (equipment_with(tmp_path, mode("100G"), thz=(191.35, top)) for top in [196.1, 191.4])
    )
    assert (narrow[True]["passes"], narrow[False]["passes"]) == (route == 1, copy == 1)
    assert narrow[route == 1]["margin_db"] == pytest.approx(wide[route == 1]["margin_db"])


def test_a_transceiver_at_the_edge_of_the_band_rescues_nothing(tmp_path):
    content = json.loads(equipment_with(tmp_path, mode("C band")).read_text())
    edge = {"type_variety": "edge", "frequency": {"min": 186e12, "max": 191.4e12}, "mode": [mode("L band")]}
    content["Transceiver"].append(edge)
    arc, _ = pcycle.signal_quality(ring(1750), equipment=written(tmp_path / "e.json", content))
    assert (arc["mode"], arc["margin_db"]) == ("C band", pytest.approx(-0.59, abs=0.01))


@pytest.mark.parametrize("transceivers", [{}, {"Transceiver": []}])
def test_an_osnr_needs_no_transceivers(tmp_path, transceivers):
    content = {key: value for key, value in example_equipment().items() if key != "Transceiver"}
    equipment = written(tmp_path / "e.json", content | transceivers)
    arc, route = pcycle.signal_quality(ring(200, wavelengths=76), equipment=equipment, osnr_db=19)
    assert (arc["gsnr_db"], arc["margin_db"]) == pytest.approx((20.28, 20.28 - 19 - 2), abs=0.001)
    assert (arc["passes"], route["passes"], route["mode"], route["penalty_db"]) == (False, True, None, 0)
    rows = pcycle.signal_quality(ring(50, wavelengths=97), equipment=equipment, osnr_db=0)
    assert {(row["passes"], row["reason"]) for row in rows} == {(False, "the reference channel is wider than 25 GHz")}


def test_a_stretch_without_a_mode_still_has_the_gsnr_of_the_reference_channels():
    arc = max(pcycle.signal_quality(ring(200, wavelengths=97), osnr_db=12), key=lambda row: row["length_km"])
    assert (arc["passes"], arc["gsnr_db"]) == (False, pytest.approx(20.28, abs=0.001))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"channel_rate": 0}, "channel_rate: expected more than 0"),
        ({"channel_rate": "400G"}, "channel_rate: expected a number"),
        ({"osnr_db": math.nan}, "osnr_db: expected a number"),
        ({"transceiver": "x"}, "transceiver: expected one of 'vendorA_trx-type1', 'Voyager', found 'x'"),
        ({"transceiver": "vendorA_trx-type1", "mode": "mode 3"}, "mode: expected one of 'mode 1', 'mode 2', found"),
    ],
)
def test_a_bad_argument_is_named(options, cause):
    with pytest.raises(pcycle.InputError, match=cause):
        pcycle.signal_quality(ring(50), **options)


@pytest.mark.parametrize("losses", [(0.33, 0.2), (0.2, 0.33)])
def test_parallel_lines_of_equal_length_each_get_their_own_gsnr(tmp_path, losses):
    network = parallel(tmp_path / "n.json", old=(500, losses[0]), new=(500, losses[1]))
    plan = plan_of(network)
    first, second = (row["link"] for row in plan.to_records("link_bill"))
    with pytest.warns(pcycle.Notice, match=f"link '{second}' is that with 'new east' and 'new west'"):
        found = gsnr_by_link(plan, network)
    assert [found[first], found[second]] == [gsnr_alone(tmp_path, 500, loss) for loss in losses]


def test_parallel_lines_keep_their_order_though_gnpy_splits_only_one(tmp_path):
    spans = {way: [fibre(f"new {way} {span}", 100) for span in range(2)] for way in ["east", "west"]}
    there, back = ([fibre(f"old {way}", 200, 0.28), spans[way]] for way in spans)
    network = two_sites(tmp_path / "n.json", there, back)
    plan = plan_of(network)
    found = gsnr_by_link(plan, network)
    old, new = (found[row["link"]] for row in plan.to_records("link_bill"))
    assert old == gsnr_alone(tmp_path, 200, 0.28) and new > old + 1


def test_opposite_lines_pair_by_length_whatever_their_order(tmp_path):
    there, back = [fibre("a", 60), fibre("b", 140)], [fibre("c", 140), fibre("d", 60)]
    network = two_sites(tmp_path / "n.json", there, back)
    for row in pcycle.signal_quality(plan_of(network), network=network):
        assert row["gsnr_db"] == gsnr_alone(tmp_path, row["length_km"], 0.2)


def test_links_from_elsewhere_find_their_lines_by_name_or_length(tmp_path):
    network = parallel(tmp_path / "n.json", long=(120, 0.2), far=(300, 0.2), short=(108, 0.2))
    short, long = gsnr_alone(tmp_path, 108, 0.2), gsnr_alone(tmp_path, 120, 0.2)
    assert gsnr_by_link(plan_with_links(x=110, y=100), network) == {"x": long, "y": short}
    assert gsnr_by_link(plan_with_links(**{"long west": 100, "y": 120}), network) == {"long west": long, "y": short}


def test_parallel_links_need_no_network_file():
    with warnings.catch_warnings(action="error", category=pcycle.Notice):
        rows = pcycle.signal_quality(plan_with_links(x=100, y=100), channel_rate=100)
    assert sorted(row["links"] for row in rows) == [["x"], ["y"]]


def test_a_link_without_lines_of_its_own_is_refused(tmp_path):
    with pytest.raises(pcycle.InputError, match=r"only 1 line each way between 'A' and 'B'.*'x', 'y'"):
        gsnr_by_link(plan_with_links(x=100, y=100), parallel(tmp_path / "n.json", only=(100, 0.2)))
    with pytest.raises(pcycle.InputError, match="no line each way between 'A' and 'B'"):
        gsnr_by_link(plan_with_links(x=100), two_sites(tmp_path / "n.json", [fibre("east")], []))


def raman_network(path, km=100):
    pumps = [{"power": 0.2, "frequency": 205e12, "propagation_direction": "counterprop"}]
    pumped = fibre("pumped", km) | {"type": "RamanFiber", "operational": {"temperature": 283, "raman_pumps": pumps}}
    booster = {"uid": "booster", "type": "Edfa", "type_variety": "std_medium_gain", "operational": {"delta_p": 0}}
    return two_sites(path, [[booster, pumped]], [fibre("plain", 20)])


def test_a_raman_fibre_is_judged_as_gnpy_path_request_judges_it(tmp_path):
    network = raman_network(tmp_path / "n.json")
    coarse = {"flag": True, "result_spatial_resolution": 10e3, "solver_spatial_resolution": 2e3}
    sim_params = written(tmp_path / "sim.json", {"raman_params": coarse})
    rows = pcycle.signal_quality(plan_of(network), network=network, sim_params=sim_params)
    assert [(True, rows[0]["gsnr_db"])] == path_request(tmp_path, network, rows, "--sim-params", sim_params)
    assert not SimParams().raman_params.flag


def test_a_raman_fibre_without_the_solver_is_refused(tmp_path):
    network = raman_network(tmp_path / "n.json")
    for sim_params in [None, written(tmp_path / "sim.json", {"raman_params": {"flag": False}})]:
        with pytest.raises(pcycle.InputError, match="'pumped' is a RamanFiber, so GNPy needs sim_params"):
            pcycle.signal_quality(plan_of(network), network=network, sim_params=sim_params)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda elements: elements["booster"].pop("operational"), "an amplifier with delta_p before it"),
        (lambda elements: elements["pumped"]["params"].pop("con_out"), "con_out"),
    ],
)
def test_what_gnpy_misses_in_a_raman_span_is_named(tmp_path, spoil, cause):
    content = json.loads(raman_network(tmp_path / "n.json").read_text())
    spoil({element["uid"]: element for element in content["elements"]})
    network = written(tmp_path / "n.json", content)
    with pytest.raises(pcycle.InputError, match=f"the RamanFiber 'pumped' needs {cause}"):
        pcycle.signal_quality(plan_of(network), network=network, sim_params=EXAMPLES / "sim_params.json")


def test_pumps_that_gnpy_drops_are_warned_of(tmp_path):
    network = raman_network(tmp_path / "n.json", km=200)
    sim_params = written(tmp_path / "sim.json", {"raman_params": {"flag": True}})
    with pytest.warns(pcycle.Notice, match="split the RamanFiber 'pumped' into spans without pumps"):
        pcycle.signal_quality(plan_of(network), network=network, sim_params=sim_params)


def test_the_callers_own_simulation_parameters_neither_count_nor_change():
    expected = pcycle.signal_quality(ring(50))
    SimParams.set_params({"raman_params": {"flag": True}})
    try:
        assert pcycle.signal_quality(ring(50)) == expected
        assert SimParams().raman_params.flag
    finally:
        SimParams.set_params({})


@pytest.mark.parametrize("argument", ["network", "equipment", "sim_params"])
@pytest.mark.parametrize(
    ("text", "cause"),
    [(None, "No such file"), ("{", "line 1 column 2"), ("[]", ""), ("{}", ""), ('{"path-request": []}', "")],
)
def test_a_file_of_the_wrong_kind_is_named(tmp_path, argument, text, cause):
    path = tmp_path / "given.json" if text is None else written(tmp_path / "given.json", text)
    with pytest.raises(pcycle.InputError, match=f"^{re.escape(str(path))}: GNPy cannot [a-z ]+: .*{cause}"):
        pcycle.signal_quality(ring(50), **{argument: path})


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda content: content.pop("SI"), "'SI'"),
        (lambda content: content.pop("Transceiver"), "'Transceiver'.*give osnr_db"),
        (lambda content: content.update(Transceiver=[]), "'Transceiver'.*give osnr_db"),
        (lambda content: content["Span"][0].update(colour="red"), "colour"),
        (lambda content: content["SI"][0].update(spacing="wide"), "wide"),
        (lambda content: content["Edfa"][0].update(advanced_config_from_json="absent.json"), "absent.json"),
        (lambda content: content["Transceiver"][0]["mode"][0].update(baud_rate=64e9), "baud_rate.*min_spacing"),
        (lambda content: content["Transceiver"][0]["mode"][0].pop("bit_rate"), "bit_rate"),
    ],
)
def test_equipment_that_gnpy_rejects_is_named_with_the_cause(tmp_path, spoil, cause):
    spoil(content := example_equipment())
    with pytest.raises(pcycle.InputError, match=rf"spoilt\.json.*{cause}"):
        pcycle.signal_quality(ring(50), equipment=written(tmp_path / "spoilt.json", content))


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda content: content["elements"][-1].update(type_variety="glass"), "glass"),
        (lambda content: content["elements"][-1].update(type="Laser"), "Laser"),
        (lambda content: content["elements"][-1].update(type="RamanFiber"), "operational"),
        (lambda content: content["elements"][-1]["params"].pop("loss_coef"), "loss_coef"),
        (lambda content: content["connections"][-1].update(to_node="nowhere"), "nowhere"),
        (lambda content: content["connections"][-1].update(to_node="x west"), "loops at 'x west'"),
        (lambda content: content["connections"].append({"from_node": "x west", "to_node": "B"}), "splits at 'x west'"),
        (lambda content: content["connections"].pop(), "x west"),
    ],
)
def test_a_network_that_gnpy_rejects_is_named_with_the_cause(tmp_path, spoil, cause):
    spoil(content := json.loads(parallel(tmp_path / "n.json", x=(100, 0.2)).read_text()))
    with pytest.raises(pcycle.InputError, match=rf"spoilt\.json.*{cause}"):
        gsnr_by_link(plan_with_links(x=100), written(tmp_path / "spoilt.json", content))


@pytest.mark.parametrize("other", [EXAMPLES / "sim_params.json", MESH])
def test_another_of_gnpys_files_is_not_taken_for_equipment(other):
    with pytest.raises(pcycle.InputError, match="it is not an equipment file"):
        pcycle.signal_quality(ring(50), equipment=other)


def test_equipment_without_an_amplifier_for_its_band_is_refused_with_the_cure(tmp_path):
    with pytest.raises(pcycle.InputError, match=r"SI, 191\.35 to 196\.15 THz; narrow that band.*give a network"):
        pcycle.signal_quality(ring(50), equipment=OPENROADM)
    content = json.loads(OPENROADM.read_text())
    content["SI"][0]["f_max"] = 196.1e12
    assert all(
        row["passes"] for row in pcycle.signal_quality(ring(50), equipment=written(tmp_path / "e.json", content))
    )


def test_gnpy_remarks_only_on_equipment_that_the_caller_gave(caplog):
    pcycle.signal_quality(ring(50))
    assert "missing type_variety" not in caplog.text
    pcycle.signal_quality(ring(50), equipment=EXAMPLES / "eqpt_config.json")
    assert "missing type_variety" in caplog.text


def test_without_gnpy_the_error_names_the_extra_and_its_pythons(tmp_path):
    code = "import sys\nsys.modules['gnpy'] = None\nimport pcycle\npcycle.signal_quality('plan.json')\n"
    printed = script(tmp_path, code, stderr=subprocess.STDOUT).communicate()[0]
    assert re.search(r"ImportError: .*Python 3\.11 or 3\.12.*pcycle\[gnpy\]", printed)


def test_the_manuals_example_prints_what_it_says(capsys, monkeypatch):
    page = (ROOT / "docs/signal-quality.md").read_text()
    code, promised = re.search(r"```python\n(.*?)```\s+```text\n(.*?)```", page, re.DOTALL).groups()
    monkeypatch.chdir(ROOT)
    exec(code, {})
    assert capsys.readouterr().out == promised
