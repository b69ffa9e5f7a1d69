"""A workbook is read as it looks."""

import io
import zipfile

import pytest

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
