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


def test_a_designs_own_table_of_cycles_is_evaluated_saved_and_completed(pcycle):
    pcycle("design", *NETWORK, "--gap", 0, "-o", "d.json")
    pcycle("report", "d.json", "--csv", "tables")
    assert all(
        int(row["envelope"]) - int(row["working"]) == int(row["headroom"]) >= 0 for row in rows_of("tables/links.csv")
    )
    found = json.loads(pcycle("evaluate", *NETWORK, "--cycles", "tables/cycles.csv", "--json", "-o", "e.json").stdout)
    assert (found["restorability"], found["failures"]) == (1, [])
    pcycle("verify", "e.json", "--bound")

    Path("fewer.csv").write_text("".join(Path("tables/cycles.csv").read_text().splitlines(keepends=True)[:-1]))
    short = json.loads(pcycle("evaluate", *NETWORK, "--cycles", "fewer.csv", "--json", "-o", "no.json", code=1).stdout)
    assert short["restorability"] < 1 and not Path("no.json").exists()
    assert sum(row["units"] - row["restored"] for row in short["failures"]) == short["units"] - short["restored"]
    completed = json.loads(pcycle("design", *NETWORK, "--keep", "fewer.csv", "--gap", 0, "-o", "-").stdout)
    assert completed["summary"]["spare_cost"] == found["spare_cost"]
    assert (
        "design as --keep" in pcycle("evaluate", *NETWORK, "--cycles", "fewer.csv", "--keep", "d.json", code=2).stderr
    )


def test_a_plan_takes_the_channel_rate_at_which_its_traffic_was_read(pcycle):
    Path("slow.csv").write_text("from,to,Gbps\nLondon,Leeds,35\n")
    pcycle("design", TUTORIAL / "links.csv", "--demands", "slow.csv", "--channel-rate", 10, *PRICES, "-o", "d.json")
    assert json.loads(pcycle("assign", "d.json", "--opaque", "-o", "-").stdout)["channel_gbps"] == 10
    assert "a channel carries only 5" in pcycle("assign", "d.json", "--channel-rate", 5, code=2).stderr


def test_forecast_reads_its_years_from_a_workbook_and_refuses_mixed_units(pcycle):
    import openpyxl

    book = openpyxl.Workbook()
    for row in [["From", "To", 2027, 2028], ["London", "Leeds", 1, 2]]:
        book.active.append(row)
    book.save("years.xlsx")
    Path("mixed.csv").write_text("From,To,2027 (Gbps),2028\nLondon,Leeds,400,600\n")
    forecast = ["forecast", TUTORIAL / "links.csv", "--out", "out", "--json", "--demands"]
    assert [row["year"] for row in json.loads(pcycle(*forecast, "years.xlsx").stdout)["years"]] == [2027, 2028]
    assert "2028 names no unit" in pcycle(*forecast, "mixed.csv", code=2).stderr
