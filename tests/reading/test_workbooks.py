"""A workbook is read as it looks."""

import io
import re
import zipfile

import pytest
from openpyxl.worksheet.filters import CustomFilter, CustomFilters, FilterColumn

from tests.reading.tables import CURVE, case, read, slower, workbook
from tests.support import codes

HEAD = ["Q (m3/h)", "H (m)"]


def test_hidden_rows_and_columns(tmp_path):
    book = workbook(["Q (m3/h)", "H (m)", "H (m)"], *((q, 99, h) for q, h in CURVE), (45, 9, 9), (50, 9, 9))
    book.active.column_dimensions["B"].hidden = True
    book.active.row_dimensions[6].hidden = True
    book.active.row_dimensions[7].height = 0.1
    points, remarks = read(tmp_path, "curve", book)
    assert (points, remarks["hidden"]["rows"]) == (CURVE, ["6–7"])


def test_a_merged_cell_holds_for_all_its_rows(tmp_path):
    head = ["ds [%]", "afschuifsnelheid [1/s]", "viscositeit [Pa.s]"]
    book = workbook(["Mest"], head, [6, 10, 0.3], [None, 100, 0.1], [8, 10, 0.9], [None, 100, 0.25])
    for cells in ("A1:C1", "A3:A4", "A5:A6"):
        book.active.merge_cells(cells)
    assert read(tmp_path, "slurries", book) == ([(6, 0.3), (6, 0.1), (8, 0.9), (8, 0.25)], {})


def test_a_merged_header_over_two_speeds(tmp_path):
    body = ((q, low, h) for (q, h), (_, low) in zip(CURVE, slower(0.8), strict=True))
    book = workbook([*HEAD, None], [None, "2320 rpm", "2900 rpm"], *body, ["Invented pump"])
    for cells in ("A1:A2", "B1:C1", "A7:C7"):
        book.active.merge_cells(cells)
    assert read(tmp_path, "curve", book, curve_speed="2900 rpm")[0] == CURVE


@pytest.mark.parametrize(
    ("header", "value", "code"),
    [
        ("ds [%]", 7, '0" vol%"'),
        ("ds", 7, '0.0" % ds"'),
        ("ds", 7, r"0\ \%"),
        ("ds [%]", 0.07, "0.0%"),
        ("ds [%]", 0.07, '0%" ds";[Red]-0%'),
        ("ds [%]", 70, '0" g/kg"'),
        ("ds [%]", 7000, "#,##0,"),
        ("ds [%]", 7, '"ca. "General'),
    ],
)
def test_number_formats(tmp_path, header, value, code):
    book = workbook([header, "viscositeit [Pa.s]"], [value, 0.3])
    book.active["A2"].number_format = code
    assert read(tmp_path, "slurries", book)[0] == [(7, 0.3)]


def with_results(results, recalculates):
    """As a program writes it that stores results beside its formulas."""
    workbook(HEAD, *((q, f"={h}+0") for q, h in CURVE)).save(plain := io.BytesIO())
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(changed := io.BytesIO(), "w") as new:
        for name in old.namelist():
            text = old.read(name).decode().replace("<v />", "<v></v>").replace("<v/>", "<v></v>")
            for result in results:
                text = text.replace("<v></v>", f"<v>{result}</v>", 1)
            new.writestr(name, text if recalculates else text.replace('fullCalcOnLoad="1"', ""))
    return changed.getvalue()


def test_formulas_count_only_with_their_results(tmp_path):
    heads = [h for _, h in CURVE]
    assert codes(case(tmp_path, "curve", with_results([0] * 4, True))) == ["uncalculated"]
    assert codes(case(tmp_path, "curve", with_results(heads[:3], False))) == ["uncalculated"]
    for recalculates in (True, False):
        assert read(tmp_path, "curve", with_results(heads, recalculates))[0] == CURVE
    assert read(tmp_path, "curve", with_results([*heads[:3], 0], True))[0][-1] == (90, 0)


@pytest.mark.parametrize(
    "code",
    [
        '[>=1000]0.0,"k";0',
        '[<1000]0" m";0.00," km"',
        '[>=1000000]0.0,," M";[Red][>=1000]0.0," km";0" m"',
        '#,##0.0,"K"',
        '[<0]-0" m";0" m"',
    ],
)
def test_each_value_gets_its_own_section_of_a_format(tmp_path, code):
    points = [(0, -1), (250, 2), (800, 3), (1500, 1)]
    book = workbook(["distance [m]", "elevation [m]"], *points)
    for cell in (*book.active["A"][1:], book.active["B2"]):
        cell.number_format = code
    assert read(tmp_path, "profile", book)[0] == points


def test_a_line_break_that_excel_escapes(tmp_path):
    assert read(tmp_path, "curve", workbook(["Q_x000D_\n(m3/h)", "H_x000a_(m)"], *CURVE))[0] == CURVE


def test_a_filter_that_leaves_out_blanks(tmp_path):
    book = workbook(HEAD, *CURVE)
    not_blank = CustomFilters(customFilter=[CustomFilter("notEqual", " ")])
    book.active.auto_filter.ref = "A1:B5"
    book.active.auto_filter.filterColumn = [FilterColumn(1, customFilters=not_blank)]
    assert read(tmp_path, "curve", book)[0] == CURVE


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        (
            "schemas.openxmlformats.org/spreadsheetml/2006",
            "purl.oclc.org/ooxml/spreadsheetml",
            "strict-workbook",
        ),
        ("<sheets>.*</sheets>", "<sheets/>", "bad-workbook"),
    ],
)
def test_a_workbook_in_which_no_sheet_can_be_read(tmp_path, old, new, code):
    workbook(HEAD, *CURVE).save(plain := io.BytesIO())
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(changed := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            archive.writestr(name, re.sub(old, new, source.read(name).decode()))
    assert codes(case(tmp_path, "curve", changed.getvalue())) == [code]
