"""Named services, from a planner's list to every output."""

import csv
import json
from collections import Counter
from pathlib import Path

import pytest

SERVICES = """Service ID,A End,Z End,Rate,Class,Max latency ms
=S1,A,C,400G,gold,1
S2,C,A,200G,silver,
S3,B,D,100G,bronze,
S4,A,B,100G,gold,0.6
"""


def table(name):
    with open(f"t/{name}.csv", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def design(pcycle):
    Path("links.csv").write_text("from,to,km\nA,B,100\nB,C,100\nC,D,100\nD,A,200\nA,C,100\n")
    Path("sites.csv").write_text("name,lon,lat\nA,0,0\nB,1,0\nC,1,1\nD,0,1\n")

    def run(services=SERVICES, *more, output="d.json", code=0):
        Path("s.csv").write_text(services)
        options = ["--nodes", "sites.csv", "--demands", "s.csv", "--whole", "--unprotected", "Bronze", *more]
        return pcycle("design", "links.csv", *options, "-o", output, code=code)

    return run


def test_the_summary_has_units_the_worst_path_and_what_is_too_slow(design):
    result = design()
    assert "spare cost         16 channel-hops" in result.stdout
    assert "worst restored     300 km, 1.47 ms" in result.stdout
    assert "service 'S4' when link 'L1' fails: latency: at best 0.98 ms, and its limit is 0.6 ms" in result.stderr
    assert json.loads(Path("d.json").read_text())["version"] == 4
    design(SERVICES, "--strict", code=1)


def test_a_service_keeps_its_id_rate_and_class_in_every_output(design, pcycle):
    design()
    pcycle("assign", "d.json", "--csv", "t", "--report", "m.geojson")
    features = [item["properties"] for item in json.loads(Path("m.geojson").read_text())["features"]]
    analysis = json.loads(pcycle("analyze", "d.json", "--json").stdout)["demands"]
    for rows in (table("demands"), table("switching"), table("channels"), features, analysis):
        found = {(row["service"].lstrip("'"), float(row["gbps"]), row["class"]) for row in rows if row.get("service")}
        assert {("=S1", 400, "gold"), ("S2", 200, "silver")} <= found
    assert [row["service"] for row in table("demands")] == ["'=S1", "S2", "S3", "S4"]
    assert [(row["service"], row["least_latency_ms"]) for row in table("unprotected")] == [("S4", "0.98")]
    assert "S3" not in {row["service"] for row in table("switching")}


def test_each_node_has_its_cross_connects_and_its_switches(design, pcycle):
    design()
    pcycle("report", "d.json", "--csv", "t")
    rows = table("operations")
    assert [row["node"] for row in rows] == sorted(row["node"] for row in rows)
    at_b = [(row["service"], row["from_link"], row["to_link"]) for row in rows if row["node"] == "B"]
    assert ("S4", "", "L1") in at_b
    assert {frozenset(links) for service, *links in at_b if not service} == {frozenset({"L1", "L2"})}
    switches = Counter((row["node"], row["failed"], row["service"], row["to_link"]) for row in rows if row["failed"])
    planned = Counter()
    for row in table("switching"):
        links = row["path_links"].split(" > ")
        for end, link in [("switch_a", links[0]), ("switch_b", links[-1])]:
            planned[row[end], row["failed"], row["service"], link] += 1
    assert switches == planned


def test_no_two_channels_share_a_fibre_and_wavelength_and_kept_ones_stay_in_theirs(design, pcycle):
    def places():
        return [
            (row["channel"], link, row["wavelength"], fibre)
            for row in table("channels")
            for link, fibre in zip(row["links"].split(" > "), row["fibres"].split(" > "), strict=True)
        ]

    design()
    pcycle("assign", "d.json", "--wavelengths", 1, "-o", "p.json", "--csv", "t")
    before = places()
    assert len({place[1:] for place in before}) == len(before)
    of_s2 = {row["channel"] for row in table("channels") if row["service"] == "S2"}
    result = design(SERVICES.replace("=S1,A,C,400G", "S9,A,C,100G"), "--keep", "d.json", output="e.json")
    assert "1 service of the kept design ended ('=S1')" in result.stderr
    pcycle("assign", "e.json", "--keep", "p.json", "-o", "q.json")
    pcycle("report", "q.json", "--csv", "t")
    after = places()
    assert len({place[1:] for place in after}) == len(after)
    assert {row["channel"] for row in table("channels") if row["service"] == "S2"} == of_s2
    old_numbers = {place[0] for place in before}
    assert {place for place in after if place[0] in old_numbers} <= set(before)


def test_maintenance_lists_what_is_switched_and_what_one_more_cut_would_lose(design, pcycle):
    design()
    result = json.loads(pcycle("analyze", "d.json", "--down", "L5", "--json").stdout)
    assert [row["service"] for row in result["switched"]] == ["=S1", "S2"]
    assert result["lost"] == []
    risks = {row["service"]: row["links"] for row in result["at_risk"]}
    assert (risks["=S1"], risks["S2"], risks["S4"]) == (["L1", "L2"], ["L3", "L4"], ["L1"])
    assert "switched           2 demands (6 units)" in pcycle("analyze", "d.json", "--down", "L5").stdout
    assert "--down: unknown link 'L9'" in pcycle("analyze", "d.json", "--down", "L1,L9", code=2).stderr
