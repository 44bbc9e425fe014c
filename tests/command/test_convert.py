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
