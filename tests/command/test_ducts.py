"""`convert --ducts`. Places are in km east and north of a point on the equator."""

import csv
import itertools
import json
import math
import random
from pathlib import Path

import pytest
from conftest import ROOT

DEGREE = 6371.0088 * math.pi / 180


@pytest.fixture
def ducts(pcycle):
    def find(routes, within, along, east=0):
        def degrees(point):
            return [math.remainder(east + point[0] / DEGREE, 360), point[1] / DEGREE]

        ends = sorted({route[end] for route in routes.values() for end in (0, -1)})
        nodes = [{"id": str(end), "lon": degrees(end)[0], "lat": degrees(end)[1]} for end in ends]
        links = [
            {"id": name, "source": str(first), "target": str(last), "shape": list(map(degrees, between))}
            for name, (first, *between, last) in routes.items()
        ]
        Path("n.json").write_text(json.dumps({"directed": False, "nodes": nodes, "links": links}))
        pcycle("convert", "n.json", "--ducts", "g.csv", "--within", within, "--along", along)
        rows = csv.DictReader(Path("g.csv").read_text(encoding="utf-8-sig").splitlines())
        return ["".join(row["link"] for row in group) for _, group in itertools.groupby(rows, lambda row: row["group"])]

    return find


@pytest.mark.parametrize("east", [0, 179.9])
def test_a_stretch_is_measured_exactly(ducts, east):
    # Beyond each end of b, a stays within 50 m for 40 m more.
    routes = {"a": [(0, 0), (30, 0)], "b": [(10, 0.03), (12, 0.03)]}
    assert ducts(routes, 50, 2.079, east) == ["ab"]
    assert ducts(routes, 50, 2.081, east) == []
    assert ducts(routes, 29, 1, east) == []


def test_links_that_only_meet_or_cross_share_nothing(ducts):
    assert ducts({"a": [(0, 0), (9, 0)], "b": [(0, 0), (9, 3)], "c": [(-9, 0), (0, 0)]}, 500, 0.1) == []
    assert ducts({"a": [(0, 0), (9, 0)], "b": [(5, -5), (5, 5)]}, 50, 1) == []
    assert ducts({"a": [(0, 0), (9, 0)], "b": [(0, 0), (1, 0), (1, 9)]}, 50, 1) == ["ab"]


def test_short_stretches_do_not_add_up(ducts):
    assert ducts({"a": [(0, 0), (9, 0)], "b": [(1, 0), (1.6, 0), (1.6, 1), (3, 1), (3, 0), (3.6, 0)]}, 50, 1) == []


def test_a_group_is_the_links_of_one_place(ducts):
    routes = {"a": [(0, 0), (20, 0)], "b": [(1, 0), (5, 0)], "c": [(3, 0), (8, 0)], "d": [(8, 0), (15, 0)]}
    assert ducts(routes, 50, 1) == ["abc", "ad"]


def longest_beside(route, other, within):
    """Walks the route in steps of at most 1 m."""

    def distance(point, start, end):
        share = min(1, max(0, ((point - start) / (end - start)).real))
        return abs(start + share * (end - start) - point)

    pieces = list(itertools.pairwise(complex(*point) for point in other))
    longest = run = 0
    for start, end in itertools.pairwise(complex(*point) for point in route):
        steps = math.ceil(abs(end - start) / 0.001)
        for step in range(steps):
            point = start + (end - start) * (step + 0.5) / steps
            run = run + abs(end - start) / steps if any(distance(point, *piece) <= within for piece in pieces) else 0
            longest = max(longest, run)
    return longest


@pytest.mark.parametrize("seed", range(10))
def test_winding_routes_agree_with_a_walk_along_them(ducts, seed):
    draw = random.Random(seed).uniform
    a, b = ([(0.3 * step + draw(-0.3, 0.3), draw(0, 0.6)) for step in range(14)] for _ in "ab")
    longest = max(longest_beside(a, b, 0.15), longest_beside(b, a, 0.15))
    assert ducts({"a": a, "b": b[::-1]}, 150, longest - 0.005) == ["ab"]
    assert ducts({"a": a, "b": b[::-1]}, 150, longest + 0.005) == []


def test_the_groups_are_read_back(pcycle):
    network = ROOT / "examples/tutorial/map.geojson"
    pcycle("convert", network, "--ducts", "g.csv")
    pcycle("design", network, "--traffic", "uniform:1:1", "--srlg", "g.csv", "-o", "d.json")
    assert json.loads(Path("d.json").read_text())["options"]["srlg"] == {
        "duct-1": ["L1", "L2"],
        "duct-2": ["L10", "L12"],
    }


def test_ducts_need_coordinates_and_a_file(pcycle):
    sheet = ROOT / "examples/tutorial/links.csv"
    assert "node 'London' has no lon and lat" in pcycle("convert", sheet, "--ducts", "g.csv", code=2).stderr
    assert "are for --ducts" in pcycle("convert", sheet, "--within", 20, code=2).stderr


def test_notices_name_one_file_and_no_group_that_is_held_under_another_name(pcycle):
    network, services = (ROOT / "examples/tutorial" / name for name in ["map.geojson", "services.csv"])
    design = ["design", network, "--demands", services, "--gap", 1]
    assert "is not held to" in pcycle(*design).stderr
    pcycle("convert", network, "--ducts", "ducts.csv")
    said = " ".join(pcycle(*design, "--srlg", "ducts.csv").stderr.split())
    assert "is not held to" not in said
    assert f"notice: {services}: ignored 'Start year'" in said


def test_ducts_are_refused_once_their_ids_belong_to_other_links(pcycle):
    content = json.loads((ROOT / "examples/tutorial/map.geojson").read_text())
    Path("m.geojson").write_text(json.dumps(content))
    pcycle("convert", "m.geojson", "--ducts", "ducts.csv")
    design = ["design", "m.geojson", "--traffic", "uniform:1:1", "--srlg", "ducts.csv"]
    pcycle(*design, "--report", "r.geojson")
    links = [each["properties"] for each in json.loads(Path("r.geojson").read_text())["features"]]
    assert [link["link"] for link in links if "duct-1" in link.get("srlg", [])] == ["L1", "L2"]
    content["features"].insert(0, content["features"].pop())
    Path("m.geojson").write_text(json.dumps(content))
    assert "does not end at 'London'" in " ".join(pcycle(*design, code=2).stderr.split())
