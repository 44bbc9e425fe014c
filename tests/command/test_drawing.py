"""Where the map puts links and land, as the SVG shows it. The page has the same drawing."""

import json
import re
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest


def draw_ring(pcycle, places, keys=("lon", "lat"), shape=None):
    nodes = [{"id": number} | dict(zip(keys, place, strict=True)) for number, place in enumerate(places)]
    links = [{"source": number, "target": (number + 1) % len(places)} for number in range(len(places))]
    if shape:
        links[0]["shape"] = shape
    Path("n.json").write_text(json.dumps({"nodes": nodes, "links": links}))
    pcycle("design", "n.json", "--traffic", "uniform:1:1", "--report", "map.svg")
    return ET.parse("map.svg").getroot()


def points_of(text):
    return [complex(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+) (-?[\d.]+)", text)]


def courses(svg):
    """For each link, its lines."""
    paths = [link.find("{*}path").get("d") for link in svg.findall(".//*[@class='link']")]
    return [[points_of(line) for line in path.split("M")[1:]] for path in paths]


def test_a_ring_round_the_globe_is_cut_in_the_pacific(pcycle):
    new_york, london, tokyo, seattle = (-74, 41), (0, 51), (140, 36), (-122, 48)
    atlantic, asia, pacific, america = courses(draw_ring(pcycle, [new_york, london, tokyo, seattle]))
    assert [len(lines) for lines in (atlantic, asia, pacific, america)] == [1, 1, 2, 1]
    assert all(start.real < end.real for start, end in atlantic + asia + pacific + america)
    leaves, returns = pacific[0][1], pacific[1][0]
    assert (leaves.real, returns.real) == (880, 0)
    assert leaves.imag == returns.imag


def test_a_network_across_the_date_line_stays_in_one_piece(pcycle):
    links = courses(draw_ring(pcycle, [(175, -37), (-158, 21), (151, -34)]))
    assert [len(lines) for lines in links] == [1, 1, 1]
    assert links[0][0][0].real < links[0][0][1].real


def test_the_map_is_not_cut_through_a_link_where_that_can_be_helped(pcycle):
    links = courses(draw_ring(pcycle, [(-120, 40), (30, 50), (140, 35), (35, 10)]))
    assert [len(lines) for lines in links] == [1, 1, 1, 1]


def test_a_link_and_its_cycle_follow_its_shape(pcycle):
    svg = draw_ring(pcycle, [(0, 50), (4, 50), (2, 48)], shape=[[1, 53], [3, 51]])
    ((source, north, bend, target),) = courses(svg)[0]
    assert source.real < north.real < bend.real < target.real
    assert 0 == north.imag < bend.imag < source.imag
    (cycle,) = svg.findall(".//*[@stroke='#007a5a']")
    assert north in points_of(cycle.get("d"))


@pytest.mark.parametrize(
    ("keys", "size", "has_land"), [(("lon", "lat"), 3, True), (("x", "y"), 3, False), (("lon", "lat"), 0.1, False)]
)
def test_land_is_drawn_behind_real_coordinates_of_more_than_one_city(pcycle, keys, size, has_land):
    svg = draw_ring(pcycle, [(0, 50), (size, 50), (0, 50 + size)], keys)
    lands = svg.findall(".//*[@class='land']")
    assert bool(lands) == ("Natural Earth" in "".join(svg.itertext())) == has_land
    assert all(20 < len(points_of(land.get("d"))) < 500 for land in lands)
