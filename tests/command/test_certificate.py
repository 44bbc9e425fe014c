import csv
import json
from pathlib import Path

import pytest
from conftest import NSF, ROOT


def test_verify_proves_a_bound_refutes_a_false_one_or_says_that_it_is_unchecked(pcycle):
    pcycle("design", NSF, "-o", "d.json")
    assert "proven: no design costs less than" in pcycle("verify", "d.json", "--bound").stdout
    assert "proven" not in pcycle("verify", "d.json", "--bound", "--time-limit", 0, code=4).stdout
    assert "is for --bound" in pcycle("verify", "d.json", "--time-limit", 1, code=2).stderr
    design = json.loads(Path("d.json").read_text())
    design["certificate"]["links"]["L1"] = 50 * design["certificate"]["scale"]
    Path("d.json").write_text(json.dumps(design))
    assert "more than it costs" in pcycle("verify", "d.json", "--bound", code=1).stdout
    pcycle("verify", "d.json")
    assert "no certificate" in pcycle("verify", ROOT / "tests/samples/design-v1.json", "--bound", code=4).stdout


def test_a_stored_certificate_is_still_proven(pcycle):
    assert "proven" in pcycle("verify", ROOT / "tests/samples/design-v1-certificate.json", "--bound").stdout


def test_the_prices_in_the_tables_add_up_to_the_bound(pcycle):
    def rows(name):
        return list(csv.DictReader(Path(f"out/{name}.csv").read_text().splitlines()))

    pcycle("design", NSF, "-o", "d.json")
    pcycle("report", "d.json", "--csv", "out")
    bound = json.loads(Path("d.json").read_text())["certificate"]["bound"]
    protection = sum(int(row["units"]) * float(row["marginal_protection"]) for row in rows("demands"))
    assert protection == pytest.approx(bound, rel=1e-3)
    assert sum(float(row["cost_share"]) for row in rows("links") + rows("nodes")) == pytest.approx(1, abs=0.01)
    pcycle("report", ROOT / "tests/samples/design-v1.json", "--csv", "out")
    assert {row["marginal_protection"] for row in rows("demands")} == {""}
