import csv
import json
import re
from collections import Counter
from pathlib import Path

import pytest
from conftest import NSF, ROOT

DUCTS = ROOT / "examples/nsf-ducts.csv"


def test_a_design_for_ducts_has_switching_for_each_and_loses_nothing_to_them(pcycle):
    summary = pcycle("design", NSF, "--srlg", DUCTS, "--gap", "0.02", "-o", "d.json").stdout
    assert re.search("^dearest failures +.*%", summary, re.MULTILINE)
    design = json.loads(Path("d.json").read_text())
    assert design["version"] == 2
    assert "risk group" in pcycle("verify", "d.json").stdout
    pcycle("report", "d.json", "--csv", "out")
    with open("out/switching.csv", newline="") as file:
        failed = {row["failed"] for row in csv.DictReader(file) if row["failure"] == "srlg"}
    assert failed == design["options"]["srlg"].keys()

    def lost(path):
        return sum(
            group["lost"] for group in json.loads(pcycle("analyze", path, "--srlg", DUCTS, "--json").stdout)["groups"]
        )

    pcycle("design", NSF, "-o", "plain.json")
    assert json.loads(Path("plain.json").read_text())["version"] == 1
    assert lost("d.json") == 0 < lost("plain.json")


def test_each_pair_has_its_rows_and_what_it_cuts_off_is_a_fault_under_strict(pcycle):
    Path("n.csv").write_text("id,source,target\nab,A,B\nbc,B,C\ncd,C,D\nda,D,A\nac,A,C\n")
    arguments = ["design", "n.csv", "--traffic", "uniform:1:1", "--dual", "-o", "d.json"]
    assert re.search("cannot protect 3 units when the pair 'ab . bc' fails: cut off", pcycle(*arguments).stderr)
    pcycle(*arguments, "--strict", code=1)
    pcycle("report", "d.json", "--csv", "out")
    with open("out/switching.csv", newline="") as file:
        rows = Counter(row["failed"] for row in csv.DictReader(file) if row["failure"] == "dual")
    assert rows["ab + ac"] > 0
    assert len(rows) == 10 - 2  # two pairs cut off all that they cut


def test_the_files_own_groups_are_used_on_request(pcycle):
    Path("n.csv").write_text("source,target,srlg\nA,B,duct\nA,C,duct\nC,B,\nA,D,\nD,E,\nE,B,\n")
    Path("t.csv").write_text("source,target,units\nA,B,1\n")
    plain = pcycle("design", "n.csv", "--demands", "t.csv")
    assert "--own-srlg" in plain.stderr
    assert re.search("^spare cost +3 channel-hops$", plain.stdout, re.MULTILINE)
    assert re.search(
        "^spare cost +4 channel-hops$",
        pcycle("design", "n.csv", "--demands", "t.csv", "--own-srlg").stdout,
        re.MULTILINE,
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--srlg", "g.csv"], "g.csv: line 2.*unknown link 'L99'"),
        (["--own-srlg"], "no risk groups"),
        (["--dual", "--detour", "1"], "detour"),
        (["--dual", "--method", "cg-mip"], "cg-mip"),
    ],
)
def test_what_cannot_be_done_is_refused(pcycle, options, message):
    Path("g.csv").write_text("a,L1,L2\nb,L3,L99\n")
    assert re.search(message, pcycle("design", NSF, *options, code=2).stderr)


def test_traffic_is_excused_only_where_the_group_takes_its_node_down(pcycle):
    nodes = [{"id": "A", "srlg": ["site"]}, {"id": "B"}, {"id": "C"}]
    links = [{"id": a + b, "source": a, "target": b} for a, b in ["AB", "BC", "CA"]]
    demands = [{"source": "A", "target": "B", "units": 3}]
    Path("n.json").write_text(json.dumps({"nodes": nodes, "links": links, "demands": demands}))
    Path("g.csv").write_text("group,link\nsite,AB\nsite,BC\n")
    for groups, code, lost in [(["--own-srlg"], 0, 0), (["--srlg", "g.csv"], 1, 3)]:
        pcycle("design", "n.json", *groups, "--strict", "-o", "d.json", code=code)
        assert [group["lost"] for group in json.loads(pcycle("analyze", "d.json", "--json").stdout)["groups"]] == [lost]
