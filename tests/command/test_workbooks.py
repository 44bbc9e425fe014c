import datetime
import json
import struct
from pathlib import Path

import openpyxl
import pytest
import xlwt
from conftest import NSF, converted


def save_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path)


def save_xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name == "Hidden")
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value == "#N/A":
                    sheet.row(r).set_cell_error(c, 0x2A)
                elif isinstance(value, datetime.date):
                    sheet.write(r, c, value, xlwt.easyxf(num_format_str="d. mmm"))
                elif isinstance(value, float):
                    sheet.write(r, c, value, xlwt.easyxf(num_format_str='0.0 "km each"'))
                elif value is not None:
                    sheet.write(r, c, value)
    book.save(path)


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
    assert "sheet 'Links', cell C2: expected a name or a number" in pcycle("convert", "new", code=2).stderr
    save_xls("old", {"Links": [["source", "target", "km"], ["A", "B", xlwt.Formula("1+1")]]})
    assert "formulas were read as empty" in pcycle("convert", "old").stdout


@pytest.mark.parametrize("save", [save_xlsx, save_xls])
def test_a_workbook_cut_short_is_refused(pcycle, save):
    save("book", {"Links": [["A", "B"]]})
    Path("book").write_bytes(Path("book").read_bytes()[:700])
    assert "damaged" in pcycle("convert", "book", code=2).stderr


def test_an_xls_cell_whose_text_is_missing_is_refused(pcycle):
    save_xls("book", {"Links": [["A", "B", 1]]})
    cell = struct.pack("<5H", 0xFD, 10, 0, 1, 17)
    Path("book").write_bytes(Path("book").read_bytes().replace(cell + b"\1\0", cell + b"\2\0"))
    assert "damaged; save it again" in pcycle("convert", "book", code=2).stderr


def test_xls_text_runs_on_through_many_records(pcycle):
    names = [("Łódź " if i % 3 else "Köln ") * (1 + i % 40) + str(i) for i in range(600)]
    book = xlwt.Workbook()
    sheet = book.add_sheet("Links")
    sheet.write(0, 0, "from")
    sheet.write(0, 1, "to")
    for row, name in enumerate(names, 1):
        sheet.write(row, 0, "Hub")
        sheet.write_rich_text(row, 1, [name[:2], (name[2:], xlwt.easyfont("bold on"))])
    book.save("book")
    assert [link["target"] for link in converted(pcycle, "book")["links"]] == names


def save_excel_95(path, more=b""):
    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def start(sheet_at):
        head = record(0x809, struct.pack("<4H", 0x500, 5, 0, 0)) + more + record(0x42, struct.pack("<H", 1250))
        return head + record(0x85, struct.pack("<IHB", sheet_at, 0, 5) + b"Links") + record(0x0A)

    sheet = record(0x809, struct.pack("<4H", 0x500, 16, 0, 0)) + record(0x200, struct.pack("<5H", 0, 1, 0, 2, 0))
    for column, name in enumerate(["Łódź", "Plzeň"]):
        sheet += record(0x204, struct.pack("<4H", 0, column, 0, len(name)) + name.encode("cp1250"))
    xlwt.CompoundDoc.XlsDoc().save(path, start(len(start(0))) + sheet + record(0x0A))


def test_excel_95_text_is_in_the_workbooks_code_page(pcycle):
    save_excel_95("book")
    assert rows_of(converted(pcycle, "book")["links"], "length_km") == [("Łódź", "Plzeň", None)]


def test_an_xls_with_a_password_is_refused(pcycle):
    save_excel_95("book", more=struct.pack("<4H", 0x2F, 4, 1, 1))
    assert "has a password" in pcycle("convert", "book", code=2).stderr


@pytest.mark.parametrize("save", [save_xlsx, save_xls])
@pytest.mark.parametrize("value", ["#N/A", True, datetime.date(2020, 5, 12)])
def test_an_error_a_truth_value_or_a_date_is_no_name_length_or_traffic(pcycle, save, value):
    header = [None, "from", "to", "km", "built"]
    for cell, sheets in [
        ("C2", {"Links": [header, [None, "A", value, 1]]}),
        ("D2", {"Links": [header, [None, "A", "B", value]]}),
        ("C2", {"Links": [["A", "B", 1], ["B", "C", value]]}),
        ("C3", {"Links": [[None, "A", "B", "C"], ["A", 0, 1, 1], ["B", 1, value, 1], ["C", 1, 1, 0]]}),
        ("C2", {"Links": [["A", "B"]], "Demands": [["from", "to", "units"], ["A", "B", value]]}),
        ("A3", {"Links": [["A", "B"]], "Nodes": [["id"], ["A"], [value]]}),
    ]:
        save("book", sheets)
        assert f"cell {cell}: expected a name or a number" in pcycle("convert", "book", code=2).stderr
    save("book", {"Links": [header, [None, "A", "B", 1.5, value]]})
    assert rows_of(converted(pcycle, "book")["links"], "length_km") == [("A", "B", 1.5)]


@pytest.mark.parametrize("save", [save_xlsx, save_xls])
def test_only_text_cells_can_have_thousands_separators(pcycle, save):
    rows = [["from", "to", "km"], ["A", "B", "2.500"], ["B", "C", "7,5"], ["C", "A", 1.125]]
    save("book", {"Hidden": [["X", "Y"]], "Sheet": rows})
    assert [link["length_km"] for link in converted(pcycle, "book")["links"]] == [2500, 7.5, 1.125]
    assert "ignored the hidden sheet 'Hidden'" in pcycle("convert", "book").stdout


def test_escaped_characters_are_decoded(pcycle):
    save_xlsx("book", {"Links": [["from", "to"], ["A_x000D_", "B_x005F_x0041_"], ["_x0041_", "_xD83D__xDE00_"]]})
    assert [node["id"] for node in converted(pcycle, "book")["nodes"]] == ["A", "B_x0041_", "\U0001f600"]


def test_an_xls_formula_gives_its_saved_value(pcycle):
    save_xls("book", {"Links": [["source", "target", "km"], ["A", "B", xlwt.Formula("40+2")]]})
    no_value = b"\x03\0\0\0\0\0\xff\xff"
    Path("book").write_bytes(Path("book").read_bytes().replace(no_value, struct.pack("<d", 42)))
    assert rows_of(converted(pcycle, "book")["links"], "length_km") == [("A", "B", 42)]


def test_topologybench_names_its_sheets_after_the_network(pcycle):
    nodes = [["Node_ID", "Latitude", "Longitude", "Location Name"], [1, 59.9, 10.7, "Oslo"], [2, 60.4, 5.3, "Bergen"]]
    edges = [["Edge_ID", "Source", "Destination", "Computed Length (km)"], [1, 2, 1, 457.5]]
    save_xlsx("book", {"Nodes_NO": nodes, "Edges_NO": edges})
    network = converted(pcycle, "book")
    assert rows_of(network["links"], "length_km") == [("2", "1", 457.5)]
    assert network["nodes"][0] == {"id": "1", "name": "Oslo", "lon": 10.7, "lat": 59.9}


def test_risk_groups_may_be_a_sheet(pcycle):
    pcycle("design", NSF, "-o", "d.json")
    save_xlsx("book", {"Notes": [["by the survey"]], "SRLGs": [["Group", "Links", "Remark"], ["duct", "L1 L2", "old"]]})
    result = pcycle("analyze", "d.json", "--srlg", "book", "--json")
    assert [group["name"] for group in json.loads(result.stdout)["groups"]] == ["duct"]
    assert "ignored 'Remark'" in result.stderr


@pytest.mark.parametrize("epoch", [openpyxl.utils.datetime.WINDOWS_EPOCH, openpyxl.utils.datetime.MAC_EPOCH])
def test_a_date_of_start_gives_its_year(pcycle, epoch):
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active.append(["from", "to", "units", "Start date"])
    for target, date in [("Boulder", datetime.date(2027, 12, 31)), ("Houston", "01.03.2028"), ("Ithaca", "3/1/2029")]:
        book.active.append(["Seattle", target, 1, date])
    book.save("d.xlsx")
    years = json.loads(pcycle("forecast", NSF, "--demands", "d.xlsx", "--out", "years", "--json").stdout)["years"]
    assert [row["year"] for row in years] == [2027, 2028, 2029]
