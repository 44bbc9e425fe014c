import csv
import json
from pathlib import Path

from conftest import ROOT

GERMANY = ROOT / "examples/germany.json"


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def test_a_plan_and_its_tables_agree(pcycle):
    pcycle("design", GERMANY, "-o", "d.json")
    assert "fibre pairs" in pcycle("assign", "d.json", "--reach", 600, "-o", "p.json", "--csv", "out").stdout
    assert "lit: 96 wavelengths" in pcycle("verify", "p.json").stdout
    plan = json.loads(Path("p.json").read_text())
    summary = plan["summary"]
    assert sum(int(row["fibre_pairs"]) for row in rows("out/link_bill.csv")) == summary["fibres"]
    assert sum(int(row["regenerators"]) for row in rows("out/node_bill.csv")) == summary["regenerators"] > 0
    channels = rows("out/channels.csv")
    assert len({row["channel"] for row in channels}) == len(plan["channels"])
    for row in channels:
        assert round((float(row["frequency_thz"]) - 193.1) * 20, 6) == int(row["wavelength"]) - 36
        assert row["cycle"] or float(row["length_km"]) <= 600
    pcycle("report", "p.json", "--csv", "again")
    assert Path("again/switching.csv").read_text() == Path("out/switching.csv").read_text()

    next(channel for channel in plan["channels"] if channel["regenerators"])["regenerators"] = []
    Path("p.json").write_text(json.dumps(plan))
    assert "regenerator" in pcycle("verify", "p.json", code=1).stdout
    assert "not valid" in pcycle("report", "p.json", "--csv", "out", code=2).stderr


def test_growth_leaves_deployed_channels_alone(pcycle):
    pcycle("design", GERMANY, "--traffic", "uniform:1:1", "-o", "d.json")
    old = json.loads(pcycle("assign", "d.json", "--reach", 600, "--wavelengths", 16, "-o", "-").stdout)
    Path("p.json").write_text(json.dumps(old))
    pcycle("design", GERMANY, "--traffic", "uniform:2:2", "--keep", "d.json", "-o", "e.json")
    new = json.loads(pcycle("assign", "e.json", "--keep", "p.json", "-o", "-").stdout)
    assert (new["wavelengths"], new["reach_km"], new["summary"]["kept"]) == (16, 600, len(old["channels"]))
    assert new["channels"][0] == old["channels"][0]
    pcycle("design", GERMANY, "--traffic", "uniform:1:1", "--max-hops", 5, "-o", "f.json")
    assert "no unit or copy for" in pcycle("assign", "f.json", "--keep", "p.json").stderr


def test_a_design_of_the_first_release_can_be_lit(pcycle):
    pcycle("assign", ROOT / "tests/samples/design-v1.json", "-o", "p.json")
    assert "valid" in pcycle("verify", "p.json").stdout
    assert "no lon and lat" in pcycle("report", "p.json", "-o", "p.geojson", code=2).stderr


def test_geojson_cuts_links_at_the_antimeridian(pcycle):
    places = {"A": (170, 0), "B": (-170, 10), "C": (160, 20)}
    nodes = [{"id": name, "lon": lon, "lat": lat} for name, (lon, lat) in places.items()]
    Path("n.json").write_text(
        json.dumps({"nodes": nodes, "links": [{"source": a, "target": b} for a, b in ["AB", "BC", "CA"]]})
    )
    pcycle("design", "n.json", "--traffic", "uniform:1:1", "-o", "d.json", "--report", "d.geojson")
    pcycle("assign", "d.json", "--report", "p.geojson")
    for name in ["d.geojson", "p.geojson"]:
        features = json.loads(Path(name).read_text())["features"]
        assert [feature["properties"]["kind"] for feature in features] == ["node"] * 3 + ["link"] * 3 + ["cycle"]
        assert features[3]["geometry"]["coordinates"] == [[[170, 0], [180, 5]], [[-180, 5], [-170, 10]]]
        assert features[5]["geometry"] == {"type": "LineString", "coordinates": [[160, 20], [170, 0]]}
        assert features[3]["properties"]["spare"] == 1
    assert features[3]["properties"]["fibre_pairs"] == 1


def test_analyze_follows_a_plans_own_switching(pcycle):
    pcycle("design", GERMANY, "-o", "d.json")
    pcycle("assign", "d.json", "--reach", 400, "-o", "p.json", "--csv", "out")
    demands = json.loads(Path("d.json").read_text())["network"]["demands"]
    longest = [len(demand["route_links"]) for demand in demands]
    for row in rows("out/switching.csv"):
        number = int(row["demand"]) - 1
        hops = len(demands[number]["route_links"]) + int(row["hops"]) - (1 if row["failure"] == "link" else 2)
        longest[number] = max(longest[number], hops)

    def restored_hops(file):
        return [row["restored_hops"] for row in json.loads(pcycle("analyze", file, "--json").stdout)["demands"]]

    assert restored_hops("p.json") == longest != restored_hops("d.json")
