import openpyxl
import pytest

from reportgen import load_case
from tests.support import codes, document, line, pipe, refusal, write

EXPECTED = [(0, 24.5, None), (40, 21.25, 0.52), (80, 13.0, 0.57)]


def case_with(tmp_path, name, content=None):
    if content is not None:
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return write(tmp_path / "case.yaml", document(line({"pump": "centrifugal", "curve": name}, pipe())))


def curve(path):
    return sorted(
        (round(point.flow * 3600), float(point.head), point.efficiency)
        for point in load_case(path).lines[0].route[0].curve
    )


@pytest.mark.parametrize(
    "content",
    [
        "flow [m3/h],head [m],efficiency [%]\n0,24.5,\n40,21.25,52\n80,13,57\n",
        "Pomp 7, 1450 tpm\r\n\r\nDebiet (m³/uur);Opvoerhoogte (m);Rendement (%)\r\n"
        "80;13;57\r\n;;\r\n0;24,5;\r\n40;21,250;52\r\n".encode("cp1252"),
        "FLOW [m3/h]\tHEAD [m]\tEfficiency\n0\t24.5\n40\t21.25\t52%\n80\t13\t57 %\n".encode("utf-16"),
        'sep=,\nhead [m],flow [m3/h],efficiency [%]\n"24,5",0,\n"21,25",40,52\n13,80,57\n',
        "Debiet Q m3 per uur;Opvoerhoogte H (m);Rendement%\n0;24,5;-\n40;21,25;52\n80;13;57\n",
        "Q;H (m);η\nm3/h;-;%\n0;24,5;n.v.t.\n40;21,25;52\n80;13;57\n",
        "Q;H;rendement\nm3/h;m;%\n0;24,5;\n40;21,25;52\n80;13;57\n",
    ],
)
def test_csv_as_people_save_it(tmp_path, content):
    assert curve(case_with(tmp_path, "pump.csv", content)) == EXPECTED


def workbook(path, *rows):
    book = openpyxl.Workbook()
    book.active.append(["Notes only"])
    sheet = book.create_sheet("Curve")
    for row in rows:
        sheet.append(row)
    for cell in sheet["D"]:
        cell.number_format = "0%"
    book.save(path)


def test_a_workbook_with_title_percent_cells_and_an_extra_column(tmp_path):
    header = [None, "Debiet [m3/h]", "Opvoerhoogte [m]", "Rendement [%]", "Opmerking"]
    workbook(
        tmp_path / "pump.xlsx",
        ["Pomp"],
        [],
        header,
        [None, 0, 24.5],
        [None, 40, "21,25", 0.52, "x"],
        [None, 80, 13, 0.57],
    )
    path = case_with(tmp_path, "pump.xlsx")
    assert curve(path) == EXPECTED
    sheet, column = load_case(path).origin.remarks
    assert (sheet.values["sheet"], column.values["column"]) == ("Sheet", "Opmerking")


def test_a_formula_without_a_value_is_not_skipped(tmp_path):
    workbook(tmp_path / "pump.xlsx", ["flow [m3/h]", "head [m]", "npsh [m]"], [0, 20, "=1+1"], [50, 10, 3])
    (fault,) = refusal(case_with(tmp_path, "pump.xlsx")).faults
    assert (fault.line, fault.column, fault.value) == (2, "npsh [m]", "=1+1")


def test_a_bad_cell_is_named_by_file_row_and_column(tmp_path):
    error = refusal(case_with(tmp_path, "pump.csv", "Title\n\nflow [m3/h];head [m]\n0;24\n40;twenty\n80;\n"))
    assert [(fault.line, fault.column) for fault in error.faults] == [(5, "head [m]"), (6, "head [m]")]
    assert 'pump.csv:5: row 5, column "head [m]"' in str(error)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("flow,head [m]\n0,24\n40,20\n", "no-unit-in-header"),
        ("0,24\n40,20\n", "no-header"),
        ("flow [m3/h],head [m]\n0,24,5\n40,20,1\n", "split-cells"),
        ("flow [m3/h],debiet [l/s],head [m]\n0,0,24\n", "repeated-column"),
        ("flow [m3/h],head [m]\n0,24\n40,20\n40,19\n", "repeated-row"),
        (b"PK\x03\x04broken", "bad-workbook"),
        (b"\x89PNG\0\0\x81", "encoding"),
    ],
)
def test_tables_that_cannot_be_read(tmp_path, content, code):
    assert codes(case_with(tmp_path, "pump.csv", content)) == [code]


def test_a_slurry_table_may_have_a_column_for_each_shear_rate(tmp_path):
    (tmp_path / "slurry.csv").write_text(
        "ds [%];viscositeit bij 10 1/s [mPa.s];viscositeit bij 100 [mPa.s]\n6;300;90\n8;900;250\n"
    )
    fluid = {"type": "slurry-table", "table": "slurry.csv", "dry_matter": "7 %"}
    table = (
        load_case(write(tmp_path / "case.yaml", document(line(pipe(), flow="1 l/s", fluid=fluid))))
        .lines[0]
        .fluid.table
    )
    assert [(row.dry_matter, row.shear_rate, row.viscosity) for row in table] == [
        (0.06, 10, 0.3),
        (0.06, 100, 0.09),
        (0.08, 10, 0.9),
        (0.08, 100, 0.25),
    ]


@pytest.mark.parametrize("rows", ['20;23;"zie blad\n40;21;\n80;13;\n', '20;23;"\n40;21;"\n80;13;\n'])
def test_a_stray_quote_swallows_no_rows(tmp_path, rows):
    (fault,) = refusal(case_with(tmp_path, "pump.csv", f"flow [m3/h];head [m];opm\n0;24;\n{rows}")).faults
    assert (fault.problem.code, fault.line) == ("input.bad-csv", 3)


def test_a_remark_may_run_over_several_lines(tmp_path):
    content = 'flow [m3/h];head [m];opm\n0;24;"dicht;\n2 keer gemeten"\n80;13;\n'
    assert len(curve(case_with(tmp_path, "pump.csv", content))) == 2


def test_another_columns_point_does_not_shrink_a_thousand(tmp_path):
    path = case_with(tmp_path, "pump.csv", "Q (l/min);H (m)\n0;24.5\n500;22.1\n1.000;20.2\n")
    assert codes(path) == ["two-readings"]


def test_decimal_commas_do_not_slip_into_a_column_of_remarks(tmp_path):
    path = case_with(tmp_path, "pump.csv", "flow [m3/h],head [m],opmerking\n0,24,5\n80,13,25\n")
    assert codes(path) == ["split-cells"]


def test_a_missing_column_is_named_once_with_the_unknown_headers(tmp_path):
    path = case_with(tmp_path, "pump.csv", "flow [m3/h];opvoer [m];rendement [%]\n0;24;\n80;13;50\n")
    (fault,) = refusal(path).faults
    assert fault.problem.values == {"key": "head", "others": ["opvoer [m]"]}


def test_a_visible_worksheet_goes_before_a_hidden_one(tmp_path):
    book = openpyxl.Workbook()
    for sheet, head in ((book.active, 99), (book.create_sheet("New"), 24)):
        for row in (["flow [m3/h]", "head [m]"], [0, head], [80, 13]):
            sheet.append(row)
    book.active = 1
    book.worksheets[0].sheet_state = "hidden"
    book.save(tmp_path / "pump.xlsx")
    assert curve(case_with(tmp_path, "pump.xlsx"))[0][1] == 24


def test_a_row_of_units_may_not_contradict_the_header(tmp_path):
    assert codes(case_with(tmp_path, "pump.csv", "Q (l/s);H\nm3/h;m\n0;24\n80;13\n")) == ["two-units"]


def with_survey(tmp_path, content):
    write(tmp_path / "survey.csv", content)
    return write(tmp_path / "case.yaml", document(line(pipe(profile="survey.csv"), flow="1 l/s")))


def test_a_survey_with_coordinates(tmp_path):
    path = with_survey(
        tmp_path, "X;Y;Afstand (m1);Maaiveld (m NAP)\n155000;463000;0;1,5\n155100;463000;100;2\n"
    )
    assert load_case(path).lines[0].route[0].heights == ((0, 0), (1, 0.5))


def test_a_slip_of_the_decimal_sign_makes_no_mountain(tmp_path):
    (fault,) = refusal(with_survey(tmp_path, "afstand [m];hoogte [m]\n0;1,5\n50;1.250\n100;2,1\n")).faults
    assert (fault.problem.code, fault.line) == ("input.steep-profile", 3)


def test_an_unrelated_wide_worksheet_is_only_remarked_on(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(list(range(250)))
    sheet = book.create_sheet("Curve")
    for row in (["flow [m3/h]", "head [m]"], [0, 24], [80, 13]):
        sheet.append(row)
    book.save(tmp_path / "pump.xlsx")
    assert [remark.code for remark in load_case(case_with(tmp_path, "pump.xlsx")).origin.remarks] == [
        "input.sheet-ignored"
    ]
