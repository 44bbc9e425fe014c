import csv
import json
from pathlib import Path

import pytest
from conftest import ROOT

EQUIPMENT = ROOT / "examples/equipment.json"
GERMANY = ROOT / "examples/germany.json"


def rows_of(path):
    with Path(path).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def plan(pcycle):
    Path("s.csv").write_text("id,from,to,Gbps\n=S1,Hamburg,Muenchen,400\nS2,Berlin,Koeln,100\nS3,Bremen,Ulm,800\n")
    flex = ["--grid", "flex", "--equipment", EQUIPMENT, "--gap", 1]
    pcycle("design", GERMANY, "--demands", "s.csv", *flex, "-o", "d.json")
    pcycle("assign", "d.json", "-o", "p.json", "--csv", "out", "--report", "p.geojson")
    return json.loads(Path("p.json").read_text())


def test_the_tables_name_each_slot_as_g_694_1_does(pcycle, plan):
    assert (plan["version"], plan["design"]["version"]) == (2, 4)
    assert "flexible grid" in pcycle("verify", "p.json").stdout
    rows = rows_of("out/lightpaths.csv")
    assert {row["service"] for row in rows} == {"'=S1", "S2", "S3", ""}
    for row in rows:
        first, last, n, m = (int(row[key]) for key in ("first_slot", "last_slot", "n", "m"))
        assert m == last - first + 1
        assert 193_100 + 6.25 * (n - m) == 191_325 + 12.5 * (first - 1)
        assert float(row["frequency_thz"]) == pytest.approx(193.1 + 0.00625 * n)


def test_every_output_adds_up_to_the_same_bill(plan):
    total = pytest.approx(plan["summary"]["equipment_cost"])
    assert sum(float(row["price"]) for row in rows_of("out/bill.csv")) == total
    nodes = rows_of("out/node_bill.csv")
    assert sum(float(row["price"]) for row in nodes + rows_of("out/link_bill.csv")) == total
    features = json.loads(Path("p.geojson").read_text())["features"]
    assert sum(feature["properties"].get("price", 0) for feature in features) == total
    counted = sum(int(row["transponders"]) + 2 * int(row["regenerators"]) + int(row["pool"]) for row in nodes)
    assert counted == plan["summary"]["transponders"]


@pytest.mark.usefixtures("plan")
def test_a_service_is_lost_as_a_whole(pcycle):
    units = [demand["units"] for demand in json.loads(Path("d.json").read_text())["network"]["demands"]]
    sums = {sum(each for i, each in enumerate(units) if chosen >> i & 1) for chosen in range(8)}
    lost = {pair["lost"] for pair in json.loads(pcycle("analyze", "p.json", "--json").stdout)["pairs"]}
    assert {0} < lost <= sums


def test_a_mistake_in_the_equipment_names_its_file_and_place(pcycle):
    Path("e.json").write_text(EQUIPMENT.read_text().replace('"ghz": 50', '"ghz": "wide"'))
    error = pcycle("design", GERMANY, "--grid", "flex", "--equipment", "e.json", code=2).stderr
    assert "e.json: transponders[0].modes[1].ghz: expected a number" in error
