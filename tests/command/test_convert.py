import json
import subprocess
import zipfile
from pathlib import Path

import pytest
from conftest import COMMAND, NSF, converted


def test_sizes_past_the_limits_are_refused(pcycle):
    with zipfile.ZipFile("bomb", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.writestr("xl/_rels/workbook.xml.rels", b" " * (129 << 20))
    assert "unpacks to more than the limit" in pcycle("convert", "bomb", code=2).stderr
    with open("huge", "wb") as file:
        file.truncate(1 << 31)
    assert "larger than the limit" in pcycle("convert", "huge", code=2).stderr


def test_running_out_of_memory_while_reading_is_an_error(tmp_path):
    if b"__asan_init" in Path(COMMAND).read_bytes():
        pytest.skip("the sanitizer cannot run under a cap on memory")
    (tmp_path / "n.json").write_text('{"links": [], "nodes": [' + "{}," * 8_000_000 + "{}]}")
    capped = ["bash", "-c", 'ulimit -v 400000; exec "$@"', "-", COMMAND, "convert", tmp_path / "n.json"]
    result = subprocess.run(capped, capture_output=True, text=True, check=False)
    assert (result.returncode, "not enough memory" in result.stderr) == (2, True)


def test_convert_says_what_it_understood(pcycle):
    Path("links.txt").write_text("a b\nb c\nc a\nc d\ne e\n")
    text = pcycle("convert", "links.txt").stdout
    for part in ["link list", "5 nodes, 4 links, 0 demands", "1: 'L4' ('c' to 'd')", "1: 'c'", "dropped 1 link"]:
        assert part in text


def test_the_network_file_and_graphml_keep_the_network(pcycle):
    network = converted(pcycle, NSF)
    pcycle("convert", NSF, "-o", "n.json")
    assert converted(pcycle, "n.json") == network
    assert "left out 91 demands" in pcycle("convert", NSF, "-o", "n.graphml").stdout
    assert converted(pcycle, "n.graphml") == network | {"demands": []}


def test_format_overrides_the_guess(pcycle):
    Path("t").write_text("0 1 1\n1 0 2\n1 2 0\n")
    assert "adjacency matrix" in pcycle("convert", "t").stdout
    assert "link list" in pcycle("convert", "t", "--format", "list").stdout
    assert "choose from json|sndlib" in pcycle("convert", "t", "--format", "dot", code=2).stderr


def test_design_takes_demands_from_a_second_file(pcycle):
    Path("links.csv").write_text("a,b\nb,c\nc,a\n")
    Path("demands.csv").write_text("a,b,250\n")
    arguments = ["design", "links.csv", "--demands", "demands.csv"]
    assert json.loads(pcycle(*arguments, "--channel-rate", 100, "-o", "-").stdout)["summary"]["spare_cost"] == 9
    assert "link 'L1' from 'a' to 'b' has no length" in pcycle(*arguments, "--cost", "km", code=2).stderr
    assert "input file" in pcycle(*arguments, "-o", "demands.csv", code=2).stderr
    assert "not both" in pcycle(*arguments, "--traffic", "uniform:1:2", code=2).stderr


def test_sites_and_the_traffic_column_may_be_named(pcycle):
    Path("links.csv").write_text("from,to\nP,Q\nQ,R\nR,P\n")
    Path("sites.csv").write_text("site,lon,lat\nP,0,0\nQ,1,0\nR,0,1\n")
    Path("years.csv").write_text("from,to,now,later\nP,Q,2,5\n")
    given = ["convert", "links.csv", "--nodes", "sites.csv", "--demands", "years.csv"]
    assert "'now', 'later'; name the right one with --traffic-column" in pcycle(*given, code=2).stderr
    network = json.loads(pcycle(*given, "--traffic-column", "later", "-o", "-").stdout)
    assert network["demands"] == [{"source": "P", "target": "Q", "units": 5}]
    assert network["links"][0]["length_km"] == pytest.approx(111.2, abs=0.1)
    assert "input file" in pcycle(*given, "-o", "sites.csv", code=2).stderr
    drawn = pcycle("convert", "links.csv", "--traffic", "uniform:1:2", "--traffic-column", "now", code=2)
    assert "does not apply" in drawn.stderr


@pytest.mark.parametrize("rule", ["link", "node", "segment", "path"])
def test_traffic_that_ends_at_a_groups_own_node_is_not_unprotected(pcycle, rule):
    def write(group):
        nodes = "".join(f"<node id='{n}' name='N{n}'/>" for n in range(4))
        links = "".join(f"<link id='1{n}' originNodeId='{n}' destinationNodeId='{(n + 1) % 4}'/>" for n in range(4))
        demands = "".join(f"<demand ingressNodeId='0' egressNodeId='{n}' offeredTraffic='3'/>" for n in (1, 2))
        Path("n.n2p").write_text(f"<network>{nodes}<layer id='9'>{links}{demands}</layer><srg {group}/></network>")

    design = ["design", "n.n2p", "--own-srlg", "--protect", rule, "-o", "d.json"]
    write("name='hut' nodes='1'")
    assert "cannot protect" not in pcycle(*design, "--strict").stderr
    assert json.loads(Path("d.json").read_text())["version"] == 3
    pcycle("verify", "d.json")
    pcycle("report", "d.json", "--csv", "tables")
    assert "hut" not in Path("tables/unprotected.csv").read_text()
    write("name='duct' links='10 11'")
    assert "cannot protect 3 units when group 'duct' fails" in pcycle(*design).stderr
