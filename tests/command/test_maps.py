"""GeoJSON, KML, the Open Fibre Data Standard, and the shapes of links."""

import json
import math
import zipfile
from pathlib import Path

import pytest
from conftest import ROOT, converted

TUTORIAL = ROOT / "examples/tutorial"
RING = ROOT / "examples/ring.kml"
#: The km in a degree of the equator or of a meridian.
DEGREE = 6371.0088 * math.pi / 180
PLACES = {"A": [0, 0], "B": [2, 1], "C": [0, 1]}
#: From A along the equator, and then north to B.
BEND = [[0, 0], [2, 0], [2, 1]]


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def line(coordinates, **properties):
    return feature("LineString", coordinates, **properties)


SITES = [feature("Point", place, name=name) for name, place in PLACES.items()]


def saved(content, name="m.json"):
    Path(name).write_text(content if isinstance(content, str) else json.dumps(content))
    return name


def geojson(*features, name="m.geojson", **members):
    return saved({"type": "FeatureCollection", "features": features, **members}, name)


def is_the_bend(link):
    return (link["source"], link["target"], link["shape"], link["length_km"]) == (
        "A",
        "B",
        [[2, 0]],
        round(3 * DEGREE, 3),
    )


def test_the_tutorials_map_is_the_network_of_its_sheet(pcycle):
    drawn = converted(pcycle, TUTORIAL / "map.geojson")["links"]
    assert all(link.pop("shape") for link in drawn)
    assert drawn == converted(pcycle, TUTORIAL / "links.csv")["links"]


@pytest.mark.parametrize(
    "link",
    [
        line(BEND),
        line([[*point, 30] for point in BEND], length_km=None),
        line(BEND[::-1], source="A", target="B"),
        line(BEND, source="survey of 2019"),
        line(BEND[::-1], **{"source": "survey of 2019", "From site": "a", "To site": "b"}),
        feature("MultiLineString", [BEND[:2], BEND[:0:-1]]),
        feature("MultiLineString", [BEND[1:], BEND[:2]]),
    ],
)
def test_a_line_is_a_link_as_long_as_its_route(pcycle, link):
    (found,) = converted(pcycle, geojson(*SITES, link))["links"]
    assert is_the_bend(found)


def test_properties_have_the_headings_of_a_table(pcycle):
    properties = {"Span ID": "s1", "name": "north", "Length (m)": "400000", "capacity": 8, "duct": "x; y", "lit": True}
    name = geojson(*SITES, line(BEND, **properties))
    (link,) = converted(pcycle, name)["links"]
    assert [link[key] for key in ["id", "length_km", "capacity", "srlg"]] == ["s1", 400, 8, ["x", "y"]]
    assert "ignored 'lit' of links" in pcycle("convert", name).stdout


def test_names_replace_serial_numbers_and_tell_namesakes_apart(pcycle):
    numbered = [site | {"id": number} for number, site in enumerate(SITES)]
    assert is_the_bend(converted(pcycle, geojson(*numbered, line(BEND, source=0, target=1)))["links"][0])
    twins = [feature("Point", [0, 0], name="Hub"), feature("Point", [2, 1], name="Hub"), feature("Point", [0, 1])]
    assert [node["id"] for node in converted(pcycle, geojson(*twins, line(BEND)))["nodes"]] == [
        "Hub #1",
        "Hub #2",
        "site-3",
    ]


def test_a_line_joins_the_nearest_sites_within_the_tolerance(pcycle):
    name = geojson(*SITES, line([[0.003, 0], *BEND[1:]], name="west"))
    assert "joined 2 line ends to the nearest sites; the furthest is 334 m away" in pcycle("convert", name).stdout
    (link,) = converted(pcycle, name)["links"]
    assert (link["shape"], link["length_km"]) == ([[0.003, 0], [2, 0]], round(3 * DEGREE, 3))
    error = pcycle("convert", name, "--snap", 0.3, code=2).stderr
    assert "features[3]: line 'west' ends at lon 0.003, lat 0, with no site within 0.3 km; the nearest is 'A'" in error


def test_sites_may_come_from_another_map_a_table_or_the_lines(pcycle):
    lines = geojson(line(BEND))
    assert "give them as --nodes" in pcycle("convert", lines, code=2).stderr
    for sites in [geojson(*SITES, name="s.geojson"), saved("name,lon,lat\nA,0,0\nB,2,1\n", "s.csv")]:
        assert is_the_bend(converted(pcycle, lines, "--nodes", sites)["links"][0])
    assert converted(pcycle, saved("from,to\nA,B\n", "l.csv"), "--nodes", "s.geojson")["nodes"][1]["lon"] == 2
    named = geojson(line(BEND, source="A", target="B"), line([[0, 1], [2, 1]], source="B", target="C"))
    assert {node["id"]: [node["lon"], node["lat"]] for node in converted(pcycle, named)["nodes"]} == PLACES


@pytest.mark.parametrize(
    ("features", "cause"),
    [
        (SITES, "there are no lines in this map"),
        ([*SITES, line([[530000, 180000], [2, 1]])], "coordinates[0]: 530000, 180000 is no longitude and latitude"),
        ([*SITES, line([[35, 139], [2, 1]])], "the longitude must come first"),
        ([*SITES, line([[0, 0]])], "a line needs two positions"),
        ([*SITES, line(BEND, source="A", target="Z")], "features[3]: unknown node 'Z'"),
        ([*SITES, feature("Point", [0, 0], name="D"), line(BEND)], "as near to 'A' as to 'D'"),
        ([*SITES, feature("MultiLineString", [BEND, [[2, 0], [3, 0]]])], "features[3]: its parts do not join"),
        ([feature("MultiPoint", BEND), line(BEND)], "a site is one point, and this has 3"),
        ([line(BEND, source="A", target="B"), line(BEND[1:], source="A", target="B")], "from where earlier lines put"),
    ],
)
def test_what_would_need_a_guess_is_refused(pcycle, features, cause):
    assert cause in pcycle("convert", geojson(*features), code=2).stderr


def test_only_wgs84_is_read(pcycle):
    def in_system(name):
        return geojson(*SITES, line(BEND), crs={"type": "name", "properties": {"name": name}})

    pcycle("convert", in_system("urn:ogc:def:crs:OGC:1.3:CRS84"))
    assert "in 'EPSG:3857', which is projected" in pcycle("convert", in_system("EPSG:3857"), code=2).stderr


def test_our_own_maps_read_back_as_the_same_sites_and_links(pcycle):
    nodes = [
        {"id": "1", "name": "Suva", "lon": 178, "lat": -18, "srlg": ["reef"]},
        {"id": "2", "name": "Apia", "lon": -172, "lat": -14},
        {"id": "3", "lon": -175, "lat": -21},
    ]
    links = [
        {"source": "1", "target": "2", "length_km": 1200, "shape": [[179, -17], [-179, -15], [-175, -14.5]]},
        {"source": "2", "target": "3", "length_km": 900, "capacity": 90, "fibres": 2, "reserved_slots": [[1, 4]]},
        {"source": "3", "target": "1", "length_km": 800, "srlg": ["a, b"]},
    ]
    saved({"name": "south", "nodes": nodes, "links": links})
    pcycle("design", "m.json", "--traffic", "uniform:1:1", "-o", "d.json", "--report", "d.geojson")
    pcycle("assign", "d.json", "-o", "p.json", "--report", "p.geojson")
    design = json.loads(Path("p.json").read_text())["design"]
    assert design["network"]["links"][0]["shape"] == links[0]["shape"]
    for name in ["d.geojson", "p.geojson"]:
        assert converted(pcycle, name) == design["network"] | {"demands": []}
        link, *_, cycle = (
            item["geometry"]["coordinates"] for item in json.loads(Path(name).read_text())["features"][3:]
        )
        assert link == [[[178, -18], [179, -17], [180, -16]], [[-180, -16], [-179, -15], [-175, -14.5], [-172, -14]]]
        assert all(part in cycle for part in link)


def test_a_shape_is_measured_and_survives_graphml(pcycle):
    nodes = [{"id": name, "lon": lon, "lat": lat} for name, (lon, lat) in PLACES.items()]
    saved({"nodes": nodes, "links": [{"source": "A", "target": "B", "shape": [[2, 0]]}]})
    pcycle("convert", "m.json", "-o", "m.graphml")
    assert is_the_bend(converted(pcycle, "m.graphml")["links"][0])


def test_the_points_of_a_gml_edge_are_its_route(pcycle):
    nodes = "".join(f'node [ id "{name}" Longitude {lon} Latitude {lat} ]\n' for name, (lon, lat) in PLACES.items())
    points = "".join(f"point [ Longitude {lon} Latitude {lat} ]\n" for lon, lat in BEND[::-1])
    saved(f'graph [ {nodes} edge [ source "A" target "B" points [ {points} ] ] ]', "m.gml")
    assert is_the_bend(converted(pcycle, "m.gml")["links"][0])


def test_kml_has_typed_data_and_lines_in_parts(pcycle):
    sites = "".join(
        f"<Placemark><name>{name}</name><Point><coordinates>{lon}, {lat}</coordinates></Point></Placemark>"
        for name, (lon, lat) in PLACES.items()
    )
    link = """<Placemark>
        <ExtendedData><SchemaData><SimpleData name="capacity">8</SimpleData></SchemaData></ExtendedData>
        <MultiGeometry><Point><coordinates>1,0</coordinates></Point>
        <LineString><coordinates>0,0,5\n2,0,5</coordinates></LineString>
        <LineString><coordinates>2,1 2,0</coordinates></LineString></MultiGeometry></Placemark>"""
    name = saved(f"<kml><Folder>{sites}{link}<Placemark><Polygon/></Placemark></Folder></kml>", "m.kml")
    (found,) = converted(pcycle, name)["links"]
    assert is_the_bend(found)
    assert found["capacity"] == 8
    assert "ignored 1 feature with neither a point nor a line (line 6)" in pcycle("convert", name).stdout


def test_kmz_follows_links_only_within_its_archive(pcycle):
    main = "<kml><Document><NetworkLink><Link><href>layers/ring.kml</href></Link></NetworkLink></Document></kml>"
    with zipfile.ZipFile("m.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(RING, "layers/ring.kml")
        archive.writestr("doc.kml", main)
    assert converted(pcycle, "m.kmz") == converted(pcycle, RING)
    assert "'layers/ring.kml', which is never fetched" in pcycle("convert", saved(main, "m.kml"), code=2).stderr


OFDS_NODES = [
    {"id": f"n-{name}", "name": name, "location": {"type": "Point", "coordinates": place}}
    for name, place in PLACES.items()
]
OFDS_SPANS = [
    {"id": "1", "start": "n-A", "end": "n-B", "route": {"type": "LineString", "coordinates": BEND[::-1]}},
    {"id": "2", "start": "n-B", "end": "n-C", "fibreLength": 250, "capacity": 400, "status": "planned"},
    {"id": "3", "start": "n-C", "end": "n-A", "status": "decommissioned"},
]
OFDS = {"id": "x", "name": "vale", "nodes": OFDS_NODES, "spans": OFDS_SPANS, "links": [{"href": "schema.json"}]}


def ofds_feature(item, key):
    nodes = {node["id"]: node for node in OFDS_NODES}
    properties = item | {end: nodes[item[end]] for end in ["start", "end"] if end in item}
    geometry = properties.pop(key, None)
    return {
        "type": "Feature",
        "geometry": geometry,
        "properties": properties | {"network": {"id": "x", "name": "vale"}},
    }


def test_ofds_is_the_same_in_each_of_its_forms(pcycle):
    network = converted(pcycle, saved({"networks": [OFDS]}))
    assert is_the_bend(network["links"][0])
    assert network["links"][1:] == [{"id": "2", "source": "B", "target": "C", "length_km": 250}]
    assert "kept 1 span with the status 'planned'" in pcycle("convert", "m.json").stdout
    spans = geojson(*(ofds_feature(span, "route") for span in OFDS_SPANS))
    nodes = geojson(*(ofds_feature(node, "location") for node in OFDS_NODES), name="nodes.geojson")
    for arguments in [[saved(OFDS)], [spans], [spans, "--nodes", nodes]]:
        assert converted(pcycle, *arguments) == network


def test_ofds_networks_are_not_merged(pcycle):
    assert "networks[1]: a second OFDS network" in pcycle("convert", saved({"networks": [OFDS, OFDS]}), code=2).stderr


def test_a_length_far_from_that_of_its_line_is_never_taken_unseen(pcycle):
    def said(code, **properties):
        content = {"type": "FeatureCollection", "features": [*SITES, line(BEND, **properties)]}
        Path("m.geojson").write_text(json.dumps(content))
        result = pcycle("convert", "m.geojson", code=code)
        return " ".join((result.stdout + result.stderr).split())

    for in_degrees_or_metres in [3, 3000 * DEGREE]:
        assert "but the line is 333.585 km long" in said(2, length=in_degrees_or_metres)
    assert "far from that of the line" in said(0, length_km=3)
    assert "far from" not in said(0, length=400)
    assert "not a cable's strands" in said(0, fibres=96)
    assert "strands" not in said(0, fibre_pairs=96)
