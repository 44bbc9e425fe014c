"""The rate, mode and frequencies at which `signal_quality` judges a channel."""

import json
import math
import pickle
import warnings

import networkx
import pytest
from gnpy_cases import (
    equipment_with,
    example_equipment,
    fibre,
    mode,
    plan_of,
    ring,
    two_sites,
    written,
)

import pcycle

pytestmark = pytest.mark.filterwarnings("ignore::pcycle.Notice")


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
