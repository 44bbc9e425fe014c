import json
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlwt
from conftest import COMMAND, NSF


def save_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def save_xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value is not None:
                    sheet.write(r, c, value)
    book.save(path)


def converted(pcycle, *arguments):
    return json.loads(pcycle("convert", *arguments, "-o", "-").stdout)


def rows_of(items, figure):
    return [(item["source"], item["target"], item.get(figure)) for item in items]


@pytest.mark.parametrize("save", [save_xlsx, save_xls])
def test_a_gnpy_workbook_gives_links_between_roadms(pcycle, save):
    nodes = [["A title"], [], ["City", "Latitude", "Longitude", "Type"]]
    nodes += [["Å", 48.5, 2.5, "ROADM"], ["amp", 48, 3, None], ["B", 47.5, 4.5, "roadm"], ["C", 46.5, 1.5, "ROADM"]]
    links = [[None, None, "east", "west"], ["Node A", "Node Z", "Distance (km)", "Distance (km)"]]
    links += [["Å", "amp", 20.125], ["B", "amp", 30, 31], ["B", "C"], ["C", "Å", 5]]
    service = [["route id", "Source", "Destination", "System: spacing", "path bandwidth"], [0, "Å", "C", 50, 300]]
    save("book", {"Nodes": nodes, "Links": links, "Service": service})
    network = converted(pcycle, "book", "--channel-rate", 200)
    assert rows_of(network["links"], "length_km") == [("Å", "B", 51.125), ("B", "C", 80), ("C", "Å", 5)]
    assert rows_of(network["demands"], "units") == [("Å", "C", 2)]
    assert network["nodes"][0] == {"id": "Å", "lon": 2.5, "lat": 48.5}


@pytest.mark.parametrize("save", [save_xlsx, save_xls])
def test_a_matrix_may_stand_anywhere_in_a_sheet(pcycle, save):
    rows = [[None, "Distances"], [], [None, None, "A", "B", "C"], [None, "A", None, 5], [None, "B", 5, None, 6]]
    save("book", {"Sheet1": [*rows, [None, "C", None, 6]]})
    assert rows_of(converted(pcycle, "book")["links"], "length_km") == [("A", "B", 5), ("B", "C", 6)]


def test_formulas_without_values_are_never_read_silently(pcycle):
    save_xlsx("new", {"Links": [["source", "target", "km"], ["A", "B", "=1+1"]]})
    assert "sheet 'Links', row 2, column 3: expected a number" in pcycle("convert", "new", code=2).stderr
    save_xls("old", {"Links": [["source", "target", "km"], ["A", "B", xlwt.Formula("1+1")]]})
    assert "formulas were read as empty" in pcycle("convert", "old").stdout


@pytest.mark.parametrize("save", [save_xlsx, save_xls])
def test_a_workbook_cut_short_is_refused(pcycle, save):
    save("book", {"Links": [["A", "B"]]})
    Path("book").write_bytes(Path("book").read_bytes()[:700])
    assert "damaged" in pcycle("convert", "book", code=2).stderr


def test_a_workbook_that_crashes_freexl_is_refused(pcycle):
    save_xls("book", {"Links": [["A", "B", 1]], "More": [["A", "B", 1]]})
    # The record of the left margin becomes a second record of the sheet's size.
    Path("book").write_bytes(Path("book").read_bytes().replace(b"\x26\x00\x08\x00", b"\x00\x02\x08\x00", 1))
    assert "damaged; save it again" in pcycle("convert", "book", code=2).stderr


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
