"""The order of the folders, as docs/architecture.md gives it."""

import re

from conftest import ROOT

ORDER = re.findall(r"^\| `src/(\w+)/`", (ROOT / "docs/architecture.md").read_text(), re.MULTILINE)


def includes():
    for path in (ROOT / "src").rglob("*.[ch]pp"):
        for header in re.findall(r'^#include "(.+)"', path.read_text(), re.MULTILINE):
            if not header.startswith("pcycle/"):
                yield path.relative_to(ROOT / "src").parts, tuple(header.split("/"))


def test_a_folder_includes_only_those_above_it():
    assert sorted(ORDER) == sorted(path.name for path in (ROOT / "src").iterdir())
    assert [(file, header) for file, header in includes() if ORDER.index(header[0]) > ORDER.index(file[0])] == []


def test_the_core_knows_no_network_and_the_verifier_no_solver():
    allowed = {"colgen": {"base", "lp", "colgen"}, "verify": {"base", "network", "model", "verify"}}
    assert [(file, header) for file, header in includes() if header[0] not in allowed.get(file[0], ORDER)] == []


def test_no_scheme_includes_another():
    pairs = [(file, header) for file, header in includes() if file[0] == header[0] == "schemes"]
    assert pairs
    assert [(file, header) for file, header in pairs if header[1] not in (file[1], "arcs", "bounds", "tuning.hpp")] == []


def test_only_the_lp_folder_includes_coin():
    users = [
        path
        for path in (ROOT / "src").rglob("*.[ch]pp")
        if re.search(r"#include <(Clp|Cbc|Osi|Coin|Cgl)", path.read_text())
    ]
    assert {path.parent.name for path in users} == {"lp"}
