"""What --keep holds on to, and what it warns of."""

import csv
import json
from pathlib import Path

import pytest
from conftest import NSF, ROOT

GERMANY = ROOT / "examples/germany.json"


def load(path):
    return json.loads(Path(path).read_text())


def channels(folder):
    """For each channel's number, its cycle, its copy and its wavelength on each link."""
    found = {}
    for row in csv.DictReader(Path(folder, "channels.csv").read_text().splitlines()):
        light = {(row["cycle"], row["copy"], link, row["wavelength"]) for link in row["links"].split(" > ")}
        found.setdefault(int(row["channel"]), set()).update(light)
    return found


@pytest.mark.parametrize("options", [[], ["--protect", "segment"], ["--protect", "path"], ["--dual"]])
def test_deployed_cycles_keep_their_numbers_and_their_listing(pcycle, options):
    design = ["design", NSF, "--gap", 0.1, *options]
    pcycle(*design, "--traffic", "uniform:1:3", "-o", "old.json")
    # The same network with its nodes in the other order, which turns the solver's own listings round.
    network = load(NSF)
    Path("n.json").write_text(json.dumps(network | {"nodes": network["nodes"][::-1]}))
    design[1] = "n.json"
    assert "kept design" not in pcycle(*design, "--keep", "old.json", "-o", "new.json").stderr
    old, new = load("old.json")["cycles"], load("new.json")["cycles"]
    assert [(c["nodes"], c["links"], c["copies"]) for c in old] == [
        (c["nodes"], c["links"], c["kept"]) for c in new[: len(old)]
    ]
    pcycle("verify", "new.json")


@pytest.mark.parametrize(("later", "version"), [("uniform:4:6", 1), ("uniform:1:1", 3), ("uniform:1:5", 3)])
def test_kept_channels_keep_their_numbers_as_traffic_grows_or_ends(pcycle, later, version):
    pcycle("design", GERMANY, "--traffic", "uniform:2:3", "--gap", 0.05, "-o", "d.json")
    pcycle("assign", "d.json", "--reach", 600, "-o", "p.json", "--csv", "old")
    pcycle("design", GERMANY, "--traffic", later, "--gap", 0.05, "--keep", "d.json", "-o", "e.json")
    pcycle("assign", "e.json", "--keep", "p.json", "-o", "q.json")
    pcycle("assign", "e.json", "--keep", "q.json", "--csv", "new")
    old, new = channels("old"), channels("new")
    both = old.keys() & new.keys()
    assert len(both) == load("q.json")["summary"]["kept"] > 0
    assert all(old[number] == new[number] for number in both)
    assert all(number > max(old) for number in new.keys() - both)
    assert load("q.json")["version"] == version


@pytest.mark.parametrize(
    ("first", "second", "warning"),
    [
        (["--cost", "km"], [], "with --cost km, and this one with --cost hops"),
        ([], ["--protect", "link"], "with --protect node, and this one with --protect link"),
        (["--max-hops", 9], [], "with --max-hops 9, and this one with no --max-hops"),
        (["--max-km", 90000], ["--max-km", 95000], "with --max-km 90000, and this one with --max-km 95000"),
        ([], ["--detour", 0], "with no --detour, and this one with --detour 0"),
        (["--few-cycles", 0.1], [], "with --few-cycles 0.1, and this one with no --few-cycles"),
        (["--dual"], [], "with dual failures (--dual), and this one with no --dual"),
        (["--srlg", "a.csv"], [], "held to 1 risk group ('duct'), and this one is not"),
        (["--srlg", "a.csv"], ["--srlg", "b.csv"], "had other links in 1 risk group ('duct')"),
        ([], ["--srlg", "a.csv"], "held to 1 risk group ('duct'), and the kept one was not"),
    ],
)
def test_each_option_that_differs_from_the_kept_designs_gets_one_warning(pcycle, first, second, warning):
    Path("a.csv").write_text("duct,L1,L9\n")
    Path("b.csv").write_text("duct,L1,L10\n")
    pcycle("design", NSF, "--gap", 0.2, *first, "-o", "old.json")
    said = pcycle("design", NSF, "--gap", 0.2, *second, "--keep", "old.json").stderr
    (line,) = (line for line in said.splitlines() if "kept" in line)
    assert warning in line


def test_another_reach_than_the_kept_plans_gets_a_warning(pcycle):
    pcycle("design", GERMANY, "--traffic", "uniform:1:1", "-o", "d.json")
    pcycle("assign", "d.json", "--reach", 600, "-o", "p.json")
    said = pcycle("assign", "d.json", "--keep", "p.json", "--reach", 900).stderr
    assert "--reach 600, and this one with --reach 900" in said


@pytest.mark.parametrize(
    ("path", "value", "fault"),
    [
        (["design", "summary", "distinct_cycles"], 2, "distinct_cycles is given as 2, but is 1"),
        (["design", "summary", "mean_cycle_length"], 3.1, "mean_cycle_length is given as 3.1, but is 3"),
        (["design", "cycles", 0, "kept"], 1, "kept_copies is given as 0, but the cycles' kept come to 1"),
        (["design", "unprotected", 0, "units"], 9, "units is given as 9, but is 2"),
        (["design", "unprotected", 0, "ends"], ["B", "C"], "not the ends of demand"),
        (["summary", "kept"], 1, "kept is given as 1, but is 0"),
    ],
)
def test_verify_checks_each_figure_that_a_file_repeats(pcycle, path, value, fault):
    Path("n.csv").write_text("source,target\nA,B\nB,C\nC,A\nC,D\n")
    Path("t.csv").write_text("source,target,units\nA,B,1\nA,D,2\n")
    pcycle("design", "n.csv", "--demands", "t.csv", "--protect", "path", "-o", "d.json")
    item = plan = json.loads(pcycle("assign", "d.json", "-o", "-").stdout)
    for key in path[:-1]:
        item = item[key]
    item[path[-1]] = value
    Path("p.json").write_text(json.dumps(plan))
    assert fault in pcycle("verify", "p.json", code=1).stdout
