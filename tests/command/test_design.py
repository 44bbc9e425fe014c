import json
import os
import pty
import re
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import COMMAND, NSF, ROOT, SAMPLE


def write_large_grid(side=12):
    links = [(i, i + 1) for i in range(side * side) if (i + 1) % side]
    links += [(i, i + side) for i in range(side * side - side)]
    nodes = [{"id": i} for i in range(side * side)]
    Path("grid.json").write_text(json.dumps({"nodes": nodes, "links": [{"source": a, "target": b} for a, b in links]}))
    return ["grid.json", "--traffic", "uniform:1:20"]


@pytest.mark.parametrize("name", ["nsf", "germany", "bellcore", "njlata", "cost239"])
def test_each_example_gives_a_design_that_verifies(pcycle, name):
    result = pcycle("design", ROOT / f"examples/{name}.json", "--gap", "0.03", "-o", "d.json")
    for label in ["working cost", "spare cost", "redundancy", "gap", "distinct cycles", "mean cycle length"]:
        assert re.search(f"^{label} +[0-9]", result.stdout, re.MULTILINE)
    assert "gap reached" in result.stdout
    assert result.stderr == ""
    assert "valid: survives every single link or node failure;" in pcycle("verify", "d.json").stdout
    assert os.listdir() == ["d.json"]


def test_the_examples_traffic_is_that_of_seed_1(pcycle):
    drawn = pcycle("design", NSF, "--traffic", "uniform:1:20", "-o", "-")
    assert drawn.stdout == pcycle("design", NSF, "-o", "-").stdout
    assert "--traffic replaces the file's 91 demands" in drawn.stderr
    assert drawn.stdout != pcycle("design", NSF, "--traffic", "uniform:1:20", "--seed", "2", "-o", "-").stdout


def test_standard_output_can_hold_the_json_alone(pcycle):
    result = pcycle("design", NSF, "--protect", "link", "--cost", "km", "-o", "-")
    design = json.loads(result.stdout)
    assert design["protect"] == "link"
    assert all(link["cost"] == link["length_km"] for link in design["network"]["links"])
    assert "spare cost" in result.stderr


def test_unprotected_traffic_is_a_warning_and_under_strict_a_fault(pcycle):
    assert "cannot protect 2 units on link 'spur'" in pcycle("design", SAMPLE).stderr
    pcycle("design", SAMPLE, "--strict", "-o", "d.json", code=1)
    pcycle("verify", "d.json")


def test_verify_exits_1_and_names_the_shortfall(pcycle):
    design = json.loads(pcycle("design", NSF, "-o", "-").stdout)
    del design["cycles"][0]
    Path("d.json").write_text(json.dumps(design))
    assert re.search(r"when link '\w+' fails, .* short", pcycle("verify", "d.json", code=1).stdout)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.json"], "missing.json: cannot read"),
        ([NSF, "--gap", "nan"], "--gap: expected a share from 0 to 1"),
        ([NSF, "--seed", "-1"], "--seed: expected a whole number"),
        ([NSF, "--threads", "0"], "--threads: expected a whole number from 1"),
        ([NSF, "--protect", "all"], "expected node|node-single|link"),
        ([NSF, "--traffic", "uniform:5"], "expected uniform:LO:HI"),
        ([NSF, "--traffic", "uniform:5:2"], "0 <= LO <= HI"),
        ([NSF, "--cost", "file"], "nsf.json: link 'L1' has no cost"),
        ([NSF, "--fast"], "--fast"),
        (["d.json"], "this is an input file"),
    ],
)
def test_bad_input_exits_2_and_leaves_the_output_alone(pcycle, arguments, message):
    Path("d.json").write_text("precious")
    result = pcycle("design", *arguments, "-o", "d.json", code=2)
    assert message in result.stderr
    assert result.stdout == ""
    assert Path("d.json").read_text() == "precious"


def test_the_time_limit_is_given_as_the_reason(pcycle):
    assert "time limit" in pcycle("design", *write_large_grid(), "--time-limit", "0.5", "-o", "d.json").stdout
    pcycle("verify", "d.json")


def test_a_terminal_shows_progress_and_ctrl_c_writes_the_best_design(pcycle):
    screen, terminal = pty.openpty()
    arguments = [COMMAND, "design", *write_large_grid(), "--time-limit", "600", "-o", "d.json"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=terminal, text=True) as process:
        os.close(terminal)
        shown = b""
        while not re.search(rb"best \d+ +bound \d+ +gap [\d.]+% +time", shown):
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert "interrupted" in process.communicate()[0]
    os.close(screen)
    assert process.returncode == 130
    pcycle("verify", "d.json")


@pytest.mark.parametrize("network", [[NSF, "--cost", "km"], [SAMPLE, "--cost", "file"]])
def test_another_solver_finds_the_same_optimum_in_the_lp_file(pcycle, network):
    design = json.loads(pcycle("design", *network, "--gap", "0", "--write-lp", "m.lp", "-o", "-").stdout)
    log = subprocess.run(["cbc", "m.lp", "probing", "off", "solve"], capture_output=True, text=True, check=True).stdout
    assert float(re.search(r"Objective value: +(\S+)", log)[1]) == pytest.approx(design["summary"]["spare_cost"])


def test_compare_prints_a_table_or_json_and_writes_a_chart(pcycle):
    chosen = ["compare", NSF, "--gap", 0.01, "--schemes", "ring,node,shared-path,1+1"]
    table = pcycle(*chosen, "--report", "c.html").stdout
    schemes = json.loads(pcycle(*chosen, "--json").stdout)["schemes"]
    assert [row["scheme"] for row in schemes] == ["node", "ring", "shared-path", "1+1"]
    for row in schemes:
        assert row["gap"] <= 0.01
        assert f" {row['spare_cost']} " in table
        assert f">{row['total_cost']:,}<" in Path("c.html").read_text()
    assert len(json.loads(pcycle("compare", NSF, "--time-limit", 0, "--json").stdout)["schemes"]) == 12
    assert "found 'rings'" in pcycle("compare", NSF, "--schemes", "rings", code=2).stderr


def test_too_few_channels_exit_3_and_growth_says_what_is_new(pcycle):
    Path("links.csv").write_text("source,target,capacity\na,b,10\nb,c,10\nc,a,10\n")
    design = ["design", "links.csv", "--demands", "demands.csv"]
    Path("demands.csv").write_text("a,b,3\n")
    pcycle(*design, "-o", "old.json")
    Path("demands.csv").write_text("a,b,5\n")
    assert "2, at a cost of 6" in pcycle(*design, "--keep", "old.json").stdout
    Path("demands.csv").write_text("a,b,6\n")
    assert "link 'L1' from 'a' to 'b': 2 more" in pcycle(*design, "-o", "new.json", code=3).stderr
    assert not Path("new.json").exists()
    pcycle(*design, "--detour", 1, "-o", "new.json")
    pcycle("verify", "new.json")


def test_verbose_prints_the_solvers_log_and_changes_nothing_else(pcycle):
    result = pcycle("design", NSF, "-v", "-o", "-")
    assert result.stdout == pcycle("design", NSF, "-o", "-").stdout
    lines = [line.split() for line in result.stderr.splitlines()]
    assert lines[0] == ["seconds", "stage", "master", "bound", "best", "gap", "columns"]
    (end,) = (line for line in lines if line[1:2] == ["end"])
    summary = json.loads(result.stdout)["summary"]
    assert [float(end[3]), float(end[4])] == [summary["lower_bound"], summary["spare_cost"]]
    assert "seconds in master" in result.stderr
