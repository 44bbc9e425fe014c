"""No command loses a file, and a signal leaves none behind."""

import json
import os
import resource
import signal
import subprocess
from codecs import BOM_UTF8
from pathlib import Path

import pytest
from conftest import COMMAND, NSF, ROOT

DESIGN = ROOT / "tests/samples/design-v1.json"
PLAN = ROOT / "tests/samples/plan-v1.json"
TABLES = {f"{name}.csv" for name in ["cycles", "links", "nodes", "demands", "switching", "unprotected", "operations"]}


def contents(folder="."):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.mark.parametrize("command", ["report", "assign"])
def test_tables_replace_the_users_files_only_by_force(pcycle, command):
    Path("links.csv").write_text("link,source,target,length_km\nL1,A,B,5\n")
    Path("demands.csv").write_text("")
    before = contents()
    refusal = pcycle(command, DESIGN, "--csv", ".", "-o", "out.html", code=2).stderr
    assert "links.csv and demands.csv, which pcycle did not write" in refusal
    assert contents() == before
    pcycle(command, DESIGN, "--csv", ".", "--force")
    assert Path("demands.csv").read_text().startswith("demand,")
    pcycle(command, DESIGN, "--csv", ".")
    assert "--force is for --csv" in pcycle(command, DESIGN, "-o", "out.html", "--force", code=2).stderr


def test_not_even_force_replaces_an_input_or_another_output(pcycle):
    Path("nodes.csv").write_bytes(DESIGN.read_bytes())
    assert "is an input file" in pcycle("report", "nodes.csv", "--csv", ".", "--force", code=2).stderr
    assert "two outputs" in pcycle("assign", DESIGN, "--csv", "out", "-o", "out/links.csv", code=2).stderr
    assert contents() == {"nodes.csv": DESIGN.read_bytes()}


def test_a_designs_tables_take_an_old_plans_away_and_nothing_else(pcycle):
    pcycle("report", PLAN, "--csv", "out")
    Path("out/channels.csv").write_text("my own notes\n")
    pcycle("report", DESIGN, "--csv", "out")
    assert set(contents("out")) == TABLES | {"channels.csv"}
    assert Path("out/channels.csv").read_text() == "my own notes\n"


@pytest.mark.parametrize("table", ["demands.csv", "node_bill.csv"])
@pytest.mark.parametrize("edit", [lambda old: old + b"TOTAL,12\n", lambda old: BOM_UTF8 + old.replace(b"\n", b"\r\n")])
def test_an_edited_table_goes_only_by_force(pcycle, table, edit):
    pcycle("report", PLAN, "--csv", "out")
    Path("out", table).write_bytes(edit(Path("out", table).read_bytes()))
    before = contents("out")
    assert f"replace {table}, which" in pcycle("report", DESIGN, "--csv", "out", code=2).stderr
    assert contents("out") == before
    pcycle("report", DESIGN, "--csv", "out", "--force")
    assert set(contents("out")) == TABLES


def test_the_tables_of_an_earlier_release_are_replaced(pcycle):
    Path("links.csv").write_text("link,source,target,length_km,unit_cost,working,spare,capacity\n")
    pcycle("report", DESIGN, "--csv", ".")
    assert set(contents()) == TABLES


@pytest.mark.parametrize("folder", ["out", "new/deep"])
def test_a_write_that_fails_changes_no_table(pcycle, folder):
    pcycle("report", PLAN, "--csv", "out")
    before = contents("out")
    pcycle("design", NSF, "-o", "d.json")
    result = subprocess.run(
        [COMMAND, "report", "d.json", "--csv", folder],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000)),
        capture_output=True,
        text=True,
        check=False,
    )
    assert (result.returncode, "switching.csv: cannot write" in result.stderr) == (2, True)
    assert contents("out") == before
    assert sorted(os.listdir()) == ["d.json", "out"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("command", ["report", "assign"])
def test_a_signal_in_the_middle_of_writing_leaves_no_file(pcycle, command, number):
    """One table is a pipe that is not emptied, so the command is held there, with the earlier tables drafted."""
    pcycle("design", NSF.with_name("germany.json"), "--dual", "--gap", 0.2, "-o", "d.json")
    Path("out").mkdir()
    os.mkfifo("out/switching.csv")
    with subprocess.Popen([COMMAND, command, "d.json", "--csv", "out"]) as process, open("out/switching.csv") as pipe:
        assert pipe.readline().startswith("failure,")
        assert len(os.listdir("out")) > 1
        process.send_signal(number)
        assert process.wait(60) == 130
    assert os.listdir("out") == ["switching.csv"]


def test_a_certificate_too_large_to_check_does_not_stop_a_report(pcycle):
    links = [{"source": a, "target": b, "cost": 1} for a, b in ["AB", "BC", "CA", "CD"]]
    links.append({"source": "D", "target": "E", "cost": 1e12})
    demands = [{"source": "C", "target": "D", "units": 10**11}, {"source": "A", "target": "B", "units": 1}]
    Path("n.json").write_text(json.dumps({"nodes": [{"id": n} for n in "ABCDE"], "links": links, "demands": demands}))
    pcycle("design", "n.json", "--cost", "file", "-o", "d.json")
    assert "too large" in pcycle("verify", "d.json", "--bound", code=4).stdout
    pcycle("report", "d.json", "-o", "r.html", "--csv", "out")
    assert Path("out/demands.csv").read_text().splitlines()[2].split(",")[5:7] == ["1", "3"]
