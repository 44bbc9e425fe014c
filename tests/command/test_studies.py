import csv
import json
from pathlib import Path

import pytest
from conftest import ROOT

TUTORIAL = ROOT / "examples/tutorial"
NETWORK = [TUTORIAL / "links.csv", "--demands", TUTORIAL / "demands.csv"]
PRICES = ["--equipment", ROOT / "examples/equipment.json"]


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize("opaque", [[], ["--opaque"]])
def test_a_row_of_p_cycles_has_the_price_of_its_plan(pcycle, opaque):
    options = [*NETWORK, *PRICES, "--cost", "equipment", "--gap", 0.01]
    (row,) = json.loads(pcycle("compare", *options, *opaque, "--schemes", "node", "--json").stdout)["schemes"]
    pcycle("design", *options, "-o", "d.json")
    plan = json.loads(pcycle("assign", "d.json", *opaque, "-o", "-").stdout)
    assert row["equipment_cost"] == plan["summary"]["equipment_cost"] > 0
    assert len(row["links"]) == 15


def test_compare_refuses_what_it_cannot_honour(pcycle):
    assert "needs equipment with prices" in pcycle("compare", *NETWORK, "--opaque", code=2).stderr
    text = pcycle("compare", *NETWORK, "--own-srlg", "--schemes", "1+1,shared-link").stdout
    assert "Left out: shared-link (it cannot plan for risk groups)." in text


def test_forecast_writes_each_years_files_and_its_orders_add_up(pcycle):
    dated = [TUTORIAL / "links.csv", "--demands", TUTORIAL / "services.csv", *PRICES, "--gap", 0.3]
    years = json.loads(pcycle("forecast", *dated, "--out", "out", "--json").stdout)["years"]
    assert [year["year"] for year in years] == [2027, 2028, 2029]
    for year in years:
        pcycle("verify", f"out/{year['year']}/plan.json")
        order = rows_of(f"out/{year['year']}/order.csv")
        assert sum(float(row["price"]) for row in order) == pytest.approx(year["new_equipment_cost"])
    assert "<svg" in Path("out/forecast.html").read_text()
    assert "their own years" in pcycle("forecast", *dated, "--out", "out", "--years", 2, "--growth", 1, code=2).stderr
    assert "say nothing of years" in pcycle("forecast", *NETWORK, "--out", "other", code=2).stderr


def test_expand_gives_the_same_in_every_output(pcycle):
    Path("new.csv").write_text("id,from,to,price\n<b>,Birmingham,Liverpool,1\ndear,London,Leeds,1e6\n")
    outputs = ["--json", "--csv", "e.csv", "--report", "e.html", "-o", "d.json"]
    found = json.loads(pcycle("expand", *NETWORK, "--candidates", "new.csv", *outputs).stdout)
    assert found["chosen"] == ["<b>"]
    assert [float(row["saving"]) for row in rows_of("e.csv")] == [row["saving"] for row in found["candidates"]]
    assert "Build &#60;b&#62;." in Path("e.html").read_text()
    assert json.loads(Path("d.json").read_text())["network"]["links"][-1]["id"] == "<b>"
    pcycle("verify", "d.json")
