"""Cycles, span loads and routes of one's own, as people write them."""

import json
import re
from pathlib import Path

import pytest
from conftest import NSF, ROOT

SPANS = "from,to,km,working\nA,B,1,3\nB,C,1,2\nC,D,1,3\nD,A,1,1\nA,C,5,6\n"


def said(result):
    return " ".join(result.stderr.split())


def spare_cost(pcycle, network, cycles):
    Path("c.txt").write_text(cycles)
    return json.loads(pcycle("evaluate", network, "--cycles", "c.txt", "--json").stdout)["spare_cost"]


@pytest.mark.parametrize("sign", [" -> ", "->", " > ", " - ", "\u2013", "→", " → "])
def test_any_arrow_or_dash_parts_the_nodes(pcycle, sign):
    Path("s.csv").write_text(SPANS)
    assert spare_cost(pcycle, "s.csv", sign.join("ABCD")) == 4


def test_a_name_may_hold_the_dash_that_parts_the_nodes(pcycle):
    assert spare_cost(pcycle, NSF, "Ann-Arbor-Ithaca-Washington-Princeton") == 4


def test_copies_go_by_the_same_names_in_json_as_in_a_table(pcycle):
    Path("s.csv").write_text(SPANS)
    assert spare_cost(pcycle, "s.csv", '[{"nodes": ["A", "B", "C"], "count": 3}]') == 9


def test_a_number_never_turns_from_copies_into_a_node_unseen(pcycle):
    Path("n.csv").write_text(SPANS.translate(str.maketrans("ABCD", "1234")))
    assert spare_cost(pcycle, "n.csv", "1-2-3,4") == 12
    for row in ["1 2 3,4", "[1, 2, 3],4", "1 2 3\t4"]:
        Path("c.txt").write_text(row)
        code = 2 if row == "1 2 3,4" else 0
        assert "'nodes' and 'copies'" in said(pcycle("evaluate", "n.csv", "--cycles", "c.txt", code=code))


def test_a_design_gives_its_routes_as_demands(pcycle):
    network = ROOT / "examples/germany.json"
    pcycle("design", network, "--detour", 0, "-o", "d.json")
    alone = pcycle("evaluate", network, "--cycles", "d.json")
    assert "also give it as --demands" in said(alone)
    assert "63 demands took the first" in alone.stdout
    routed = pcycle("evaluate", network, "--cycles", "d.json", "--demands", "d.json", "--json")
    assert json.loads(routed.stdout)["restorability"] == 1
    assert "--demands" not in routed.stderr


def test_what_changes_the_meaning_of_a_result_is_said(pcycle):
    Path("s.csv").write_text(SPANS)
    assert "may move 5 demands" in said(pcycle("design", "s.csv", "--detour", 0))
    Path("c.txt").write_text("A,B,C,1")
    pcycle("design", "s.csv", "--keep", "c.txt", "-o", "d.json")
    assert "no design with the kept copies costs less" in pcycle("verify", "d.json", "--bound").stdout


def test_the_integer_program_says_which_cycle_each_variable_counts(pcycle):
    Path("s.csv").write_text(SPANS)
    text = pcycle("design", "s.csv", "--protect", "link", "--cost", "km", "--write-lp", "-").stdout
    nodes = {name: "".join(sorted(rest.split()[::2])) for name, rest in re.findall(r"\\ (cycle\d+):(.*)", text)}
    costs = re.findall(r"(\d+) (cycle\d+)", text.split("Minimize")[1].split("Subject")[0])
    assert {nodes[name]: int(cost) for cost, name in costs} == {"ABC": 7, "ACD": 7, "ABCD": 4}


def test_candidates_do_not_loosen_the_rule_of_who_switches(pcycle):
    """The two triangles would restore A-B-C for 6 if B switched too, though the optimum is 102."""
    Path("n.csv").write_text("from,to,km\nA,B,1\nB,C,1\nA,X,1\nX,B,1\nB,Y,1\nY,C,1\nA,C,100\n")
    Path("d.csv").write_text("from,to,units\nA,C,1\n")
    Path("g.csv").write_text("g,L1,L2\n")
    Path("c.csv").write_text("A,B,X\nB,C,Y\n")
    problem = ["n.csv", "--demands", "d.csv", "--srlg", "g.csv", "--cost", "km", "--protect", "link"]
    assert "no candidate" in said(pcycle("design", *problem, "--cycles", "c.csv", "-o", "d.json", "--strict", code=1))
    pcycle("verify", "d.json", "--bound")


def test_a_designs_own_cycles_are_seen_to_restore_everything_under_path(pcycle):
    problem = [NSF, "--protect", "path", "--gap", 0.2]
    pcycle("design", *problem, "-o", "d.json")
    pcycle("evaluate", *problem, "--cycles", "d.json", "-o", "e.json")
    pcycle("verify", "e.json")


def test_a_heading_may_be_a_nodes_name(pcycle):
    Path("s.csv").write_text(SPANS.replace("D", "N"))
    assert spare_cost(pcycle, "s.csv", "nodes,n\nA B C,2\n") == 6


def test_titles_may_stand_above_the_headings(pcycle):
    Path("s.csv").write_text(SPANS)
    assert spare_cost(pcycle, "s.csv", "My cycles\nsecond try\n\nnodes,copies\nA B C,2\n") == 6
    Path("c.csv").write_text("nodes\nnode 1 > node 2 > node 3\n")
    assert "line 2: unknown node" in said(pcycle("evaluate", "s.csv", "--cycles", "c.csv", code=2))
