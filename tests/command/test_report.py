import csv
import hashlib
import json
import xml.etree.ElementTree as ET
from collections import Counter
from pathlib import Path

import pytest
from conftest import NSF, ROOT, design_with_names


def table(name):
    with open(f"out/{name}.csv", newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_switching_plan_restores_every_unit_on_a_channel_of_its_own(pcycle):
    pcycle("design", NSF, "-o", "d.json")
    pcycle("report", "d.json", "--csv", "out")
    design = json.loads(Path("d.json").read_text())
    restored, channels = Counter(), Counter()
    for row in table("switching"):
        cycle = design["cycles"][int(row["cycle"]) - 1]
        path, links = row["path"].split(" > "), row["path_links"].split(" > ")
        copies = range(int(row["first_copy"]), int(row["last_copy"]) + 1)
        assert set(links) <= set(cycle["links"])
        assert row["failed"] not in path + links
        assert (path[0], path[-1]) == (row["switch_a"], row["switch_b"])
        assert len(copies) == int(row["units"])
        assert copies[-1] <= cycle["copies"]
        restored[row["failed"], int(row["demand"])] += len(copies)
        channels.update((row["failed"], row["cycle"], copy, link) for copy in copies for link in links)
    demands = enumerate(design["network"]["demands"], start=1)
    assert restored == {(x, n): d["units"] for n, d in demands for x in d["route_links"] + d["route"][1:-1]}
    assert set(channels.values()) == {1}
    assert sum(int(row["spare"]) for row in table("links")) == design["summary"]["spare_cost"]
    assert sum(int(row["cost"]) for row in table("cycles")) == design["summary"]["spare_cost"]


def test_names_stay_text(pcycle):
    design_with_names(pcycle, ["=1+1", '<b>"&,', "\x1b[2J\uffff", "@x"])
    pcycle("report", "d.json", "--csv", "out", "-o", "map.svg")
    assert [row["source"] for row in table("links")[:2]] == ["'=1+1", '<b>"&,']
    assert not any(cell.startswith(("=", "@")) for row in table("switching") for cell in row.values())
    assert '<b>"&,' in [element.text for element in ET.parse("map.svg").iter()]
    assert "\x1b" not in pcycle("analyze", "d.json").stdout


def test_analyze_reports_pairs_demands_and_groups(pcycle):
    pcycle("design", NSF, "-o", "d.json")
    Path("groups").write_text("duct,L1,L2\n")
    result = json.loads(pcycle("analyze", "d.json", "--json", "--srlg", "groups").stdout)
    assert (len(result["pairs"]), len(result["demands"])) == (21 * 20 / 2, 91)
    pair = next(pair for pair in result["pairs"] if pair["links"] == ["L1", "L2"])
    assert 0 < result["groups"][0]["lost"] <= pair["lost"]
    assert result["worst_survival"] < result["mean_survival"] < 1
    assert "duct" in pcycle("analyze", "d.json", "--srlg", "groups").stdout


@pytest.mark.parametrize("command", [["report", "-o", "r.html"], ["report", "--csv", "out"], ["analyze"]])
def test_a_damaged_or_newer_design_is_refused(pcycle, command):
    design = json.loads(pcycle("design", NSF, "-o", "-").stdout)
    for change, message in [({"version": 99}, "upgrade pcycle"), ({"cycles": design["cycles"][1:]}, "not valid")]:
        Path("d.json").write_text(json.dumps(design | change))
        assert message in pcycle(*command, "d.json", code=2).stderr
    assert [path.name for path in Path().iterdir()] == ["d.json"]


# The start of the SHA-256 of the switching.csv that release 76e1073 writes for each sample.
RELEASED_TABLES = {
    "design-v1-certificate": "9b272bbb734b970d",
    "design-v1-options": "429d5a4e586e031a",
    "design-v1": "9b272bbb734b970d",
    "design-v2-path": "0387f2fab28455d4",
    "design-v2-segment": "0b3072667b9b60b6",
    "design-v2": "e5e080544d8c8a6f",
    "plan-v1": "3570ba7e419d4ffa",
}


@pytest.mark.parametrize("sample", RELEASED_TABLES)
def test_a_stored_file_keeps_the_switching_table_that_its_release_gave_it(pcycle, sample):
    pcycle("report", ROOT / f"tests/samples/{sample}.json", "--csv", "out")
    released_columns = b"".join(
        line.rsplit(b",", 3)[0] + b"\n" for line in Path("out/switching.csv").read_bytes().splitlines()
    )
    assert hashlib.sha256(released_columns).hexdigest().startswith(RELEASED_TABLES[sample])
