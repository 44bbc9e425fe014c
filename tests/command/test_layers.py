"""The order of the folders, as docs/architecture.md gives it."""

import re
from functools import cache

from conftest import ROOT

ORDER = re.findall(r"^\| `src/(\w+)/`", (ROOT / "docs/architecture.md").read_text(), re.MULTILINE)


def path_of(header):
    return ROOT / ("include" if header.startswith("pcycle/") else "src") / header


@cache
def reached_from(path):
    """The project's headers that a file includes, directly or through others."""
    direct = re.findall(r'^#include "(.+)"', path.read_text(), re.MULTILINE)
    return set(direct).union(*(reached_from(path_of(header)) for header in direct))


def reached_by(folder):
    return set().union(*map(reached_from, (ROOT / folder).rglob("*.[ch]pp")))


def includes():
    for path in (ROOT / "src").rglob("*.[ch]pp"):
        for header in reached_from(path):
            if not header.startswith("pcycle/"):
                yield path.relative_to(ROOT / "src").parts, tuple(header.split("/"))


def test_a_folder_includes_only_those_above_it():
    assert sorted(ORDER) == sorted(path.name for path in (ROOT / "src").iterdir())
    assert [(file, header) for file, header in includes() if ORDER.index(header[0]) > ORDER.index(file[0])] == []


def test_public_headers_include_only_each_other_and_the_standard_library():
    assert {header.split("/")[0] for header in reached_by("include")} == {"pcycle"}
    for path in (ROOT / "include").rglob("*.hpp"):
        assert re.findall(r"^#include <.*[./].*>", path.read_text(), re.MULTILINE) == []


def test_the_core_knows_no_network():
    outside = {header for header in reached_by("src/colgen") if header.split("/")[0] not in ("base", "lp", "colgen")}
    assert "pcycle/basics.hpp" in outside
    assert outside <= {"pcycle/basics.hpp", "pcycle/error.hpp"}


def test_the_verifier_knows_neither_the_solver_nor_its_judgement_of_what_can_be_protected():
    headers = reached_by("src/verify")
    assert {header.split("/")[0] for header in headers} == {"pcycle", "base", "network", "model", "verify"}
    solvers_own = {"model/needs.hpp", "network/cycle_finder.hpp", "network/disjoint_paths.hpp"}
    assert solvers_own <= reached_by("src/problem")
    assert not solvers_own & headers


def test_tests_lie_in_the_folders_of_the_source():
    assert {path.relative_to(ROOT / "tests").parts[0] for path in (ROOT / "tests").rglob("*_test.cpp")} <= set(ORDER)


def test_no_scheme_includes_another():
    pairs = [(file, header) for file, header in includes() if file[0] == header[0] == "schemes"]
    assert pairs
    shared = ("arcs", "bounds", "tuning.hpp")
    assert [(file, header) for file, header in pairs if header[1] not in (file[1], *shared)] == []


def test_only_the_lp_folder_includes_coin():
    users = [
        path
        for path in (ROOT / "src").rglob("*.[ch]pp")
        if re.search(r"#include <(Clp|Cbc|Osi|Coin|Cgl)", path.read_text())
    ]
    assert {path.parent.name for path in users} == {"lp"}
