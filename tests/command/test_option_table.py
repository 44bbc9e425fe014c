"""The table of options and rules in docs/command-line.md."""

import itertools
import re
from pathlib import Path

import pytest
from conftest import ROOT

SECTION = (ROOT / "docs/command-line.md").read_text().split("### What goes together")[1].split("\n#")[0]
HEADER, _, *ROWS = (re.split(r" *\| *", line)[1:-1] for line in SECTION.splitlines() if line.startswith("|"))
VALUES = {
    "--srlg": ["groups.csv"],
    "--max-hops": [4],
    "--max-km": [4],
    "--max-latency": [1],
    "--detour": [1],
    "--few-cycles": [0.1],
    "--cycles": ["cycles.csv"],
    "--keep": ["kept.json"],
    "--write-lp": ["model.lp"],
    "--grid flex": ["--equipment", ROOT / "examples/equipment.json"],
}


def quoted(cell):
    return re.findall(r"`(.+?)`", cell)


@pytest.fixture
def design(pcycle):
    Path("n.csv").write_text(
        "source,target,km\n" + "".join(f"{a},{b},1\n" for a, b in itertools.combinations("abcd", 2))
    )
    Path("cycles.csv").write_text("a,b,c\na,b,c,d\na,c,d\na,b,d,c\n")
    Path("groups.csv").write_text("duct,L1,L2\n")

    def run(*options, works=True, output="d.json"):
        words = [word for option in options for word in [*option.split(), *VALUES.get(option, [])]]
        if "--grid flex" in options and "--keep" in options:
            run("--grid flex", output="kept.json")
        elif "--keep" in options:
            run(output="kept.json")
        pcycle("design", "n.csv", "--traffic", "uniform:1:2", *words, "-o", output, code=0 if works else 2)

    return run


def test_each_option_works_with_the_rules_that_the_table_says(design, pcycle):
    assert len(ROWS) > 5
    for options, *cells, _ in ROWS:
        for rules, cell in zip(HEADER[1:], cells, strict=False):
            for rule, option in itertools.product(quoted(rules), quoted(options)):
                design(f"--protect {rule}", option, works=cell != "no")
                if cell != "no":
                    pcycle("verify", "d.json", "--bound", code={"certified": 0, "yes": 4}[cell])


def test_two_options_are_refused_only_where_the_table_says(design):
    barred = {option: quoted(row[-1]) for row in ROWS for option in quoted(row[0])}
    for a, b in itertools.combinations(barred, 2):
        if a.split()[0] != b.split()[0]:
            design(a, b, works=a not in barred[b] and b not in barred[a])
