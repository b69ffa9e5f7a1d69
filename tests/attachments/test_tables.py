import io

import openpyxl
import pytest
from openpyxl.comments import Comment

import reportgen
from reportgen.attachments import bundle
from reportgen.attachments.bundle import attachments_of
from tests.attachments.saved import rebuilt
from tests.reading.tables import CURVE, case, rows, slower, sweep, workbook
from tests.support import ROOT, document, line, network, pipe, write

REFUSED = ("uncalculated-formulas",)
EXAMPLES = [path for path in sorted(ROOT.glob("tests/reading/examples/*.yaml")) if path.stem not in REFUSED]
CURVE_HEAD = "flow [m3/h];head [m]\n"


def cells_of(path, name):
    content = attachments_of(reportgen.calculate(reportgen.load_case(path)), [])[name]
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(content))}


def with_pump(name="Line", **keys):
    return line({"pump": "centrifugal", **keys}, pipe(), name=name, checks=False)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda file: file.stem)
def test_an_instrument_s_export_is_rebuilt_under_its_own_name(path):
    assert {file.name for file in path.parent.glob(f"{path.stem}.*")} == set(rebuilt(path))


def test_a_workbook_keeps_only_the_cells_that_were_read(tmp_path):
    book = workbook(
        ["geheim: offerte 2019"],
        ["Debiet (m3/h)", "geheim", "Opvoerhoogte (m)", "verborgen geheim"],
        *([flow, "geheim", head, 777] for flow, head in CURVE),
        [95, "geheim", 12.345],
        [],
        ["geheim, onder de tabel"],
        title="Pomp",
    )
    sheet = book.active
    sheet.column_dimensions["D"].hidden = sheet.row_dimensions[7].hidden = True
    sheet["A3"].comment, sheet.oddHeader.left.text = Comment("geheim", "geheim"), "geheim"
    book.properties.creator = book.properties.title = "geheim"
    book.create_sheet("geheim").append(["inkoop", 777])
    other = book.create_sheet("geheime pomp")
    for cells in [("flow [m3/h]", "head [m]"), *slower(0.5)]:
        other.append(cells)
    path = case(tmp_path, "curve", book)
    rebuilt(path)
    assert cells_of(path, "table.xlsx") == {"Pomp": [("Debiet [m3/h]", "Opvoerhoogte [m]"), *CURVE]}

    results = reportgen.calculate(reportgen.load_case(path))
    assert "geheim" in repr(results.case.origin.remarks)
    page = reportgen.render_html(results)
    assert "geheim" not in page and "the table comes from worksheet" in page and "hidden or filtered" in page


@pytest.mark.parametrize(
    ("content", "series"),
    [
        (
            "sample;shear rate [1/s];shear stress [Pa];operator\n"
            + rows(sweep(9), "geheim;{};{};geheim")
            + rows(sweep(), "Ours;{};{};geheim"),
            {"sample": "Ours"},
        ),
        (
            "".join(
                f"Sample: {name}\nshear rate [1/s];shear stress [Pa]\n{rows(sweep(k))}\n"
                for name, k in (("geheim", 9), ("Ours", 3))
            ),
            {"sample": "Ours"},
        ),
        (
            "shear rate [1/s];shear stress geheim [Pa];shear stress Ours [Pa]\n"
            + rows([(rate, 3 * stress, stress) for rate, stress in sweep()], "{};{};{}"),
            {"column": "Ours"},
        ),
        ("shear rate [1/s];shear stress [Pa]\n" + rows(sweep(9)) + rows(sweep()), {"block": 2}),
    ],
    ids=["column", "titles", "side by side", "blocks"],
)
def test_other_series_stay_behind(tmp_path, content, series):
    path = case(tmp_path, "rheogram", content, series=series)
    _, *written = rebuilt(path)["table.csv"].splitlines()
    assert [tuple(map(float, row.split(";")[:2])) for row in written] == sweep()
    page = reportgen.render_html(reportgen.calculate(reportgen.load_case(path)))
    assert "geheim" not in page and "was used" in page


def test_one_file_serves_the_series_of_every_line_and_situation(tmp_path):
    speeds = {2900: CURVE, 2400: slower(2400 / 2900), 1450: slower(0.5)}
    write(
        tmp_path / "pump.csv",
        "".join(f"{speed} rpm\n{CURVE_HEAD}{rows(points)}\n" for speed, points in speeds.items()),
    )
    situations = [
        {"name": f"{speed} rpm", "route": {"pump": {"speed": f"{speed} rpm"}}} for speed in (2900, 1450)
    ]
    lines = [
        with_pump(curve="pump.csv", speed="2900 rpm") | {"situations": situations},
        with_pump("Other", curve="pump.csv", series={"block": 3}),
    ]
    texts = rebuilt(write(tmp_path / "case.yaml", document(*lines)))
    assert list(texts) == ["case.yaml", "pump.csv"] and "2400" not in texts["pump.csv"]


def test_sheets_are_still_picked_by_their_titles(tmp_path):
    book = openpyxl.Workbook()
    for name, speed in (("geheim", 2400), ("A", 2900), ("B", 1450)):
        sheet = book.create_sheet(name)
        for cells in [[f"{speed} rpm"], ["geheim:", "x"], ["flow [m3/h]", "head [m]"], *slower(speed / 2900)]:
            sheet.append(cells)
    book.save(tmp_path / "pump.xlsx")
    lines = [with_pump(str(speed), curve="pump.xlsx", speed=f"{speed} rpm") for speed in (1450, 2900)]
    assert list(rebuilt(write(tmp_path / "case.yaml", document(*lines)))) == ["case.yaml", "pump.xlsx"]


def test_a_number_keeps_its_reading_when_the_cells_that_settled_it_are_gone(tmp_path):
    points = [("0", "1.000"), ("1.200", "2.000"), ("2.400", "3.000")]
    content = (
        "track;distance [m];elevation [m]\n" + rows(points, "A;{};{}") + "geheim;0,5;1,5\ngeheim;9,5;2,5\n"
    )
    content = content.replace("1.000", "1,250").replace("2.000", "2,500").replace("3.000", "3,750")
    path = case(tmp_path, "profile", content, series={"track": "A"})
    profile = reportgen.load_case(path).lines[0].route[0].profile
    assert [(point.distance, point.elevation) for point in profile] == [(0, 1.25), (1200, 2.5), (2400, 3.75)]
    rebuilt(path)


def test_a_track_keeps_only_its_points(tmp_path):
    def track(name, north):
        points = (
            f'<trkpt lat="{north + index / 1000:.3f}" lon="5.4"><ele>{index + 3}</ele>'
            "<time>2026-03-04T05:06:07Z</time><name>geheim</name><extensions><hr>geheim</hr></extensions></trkpt>"
            for index in range(4)
        )
        return f"<trk><name>{name}</name><desc>geheim</desc><trkseg>{''.join(points)}</trkseg></trk>"

    start = '<gpx creator="geheim"><metadata><name>geheim</name></metadata><wpt lat="51.987" lon="4.1"/>'
    for tracks, keys in (
        (track("geheim", 52), {}),
        (track("geheim", 51.987) + track("Ours", 52), {"series": {"track": "Ours"}}),
    ):
        write(tmp_path / "route.gpx", f"{start}{tracks}</gpx>")
        design = line({"pipe": "PVC 125 PN10", "profile": "route.gpx", **keys}, flow="9 l/s", checks=False)
        written = rebuilt(write(tmp_path / "case.yaml", document(design)))["route.gpx"]
        assert written.count("<trkpt") == 4 and "2026" not in written and "51.987" not in written


def test_a_network_s_workbook_and_the_tables_that_its_cells_name(tmp_path):
    for folder, points in (("geheim", CURVE), ("ook-geheim", slower(0.9))):
        write(tmp_path / folder / "pump.csv", "# geheim\n" + CURVE_HEAD + rows(points))
    book = workbook(
        ["name", "elevation [m]", "pressure [bar]", "demand [m3/h]", "geheim"],
        ["R", 0, 0, None, "geheim"],
        *([name, 0] for name in "PQ"),
        ["007", 2, None, 30],
        title="Nodes",
    )
    sheet = book.create_sheet("Links")
    for cells in (
        ["from", "to", "pipe", "length [m]", "fittings", "pump", "curve", "inkoop geheim"],
        ["R", "P", None, None, None, "centrifugal", "geheim/pump.csv", 1],
        ["P", "Q", None, None, None, "centrifugal", "ook-geheim\\pump.csv", 1],
        ["Q", "007", "PVC 110 PN10", 250.5, "2x bend-90; gate-valve"],
    ):
        sheet.append(cells)
    book.create_sheet("geheim").append(["x"])
    book.save(tmp_path / "net.xlsx")
    path = write(tmp_path / "case.yaml", document(networks=[network("net.xlsx", "net.xlsx", checks=False)]))
    assert set(rebuilt(path)) == {"case.yaml", "net.xlsx", "pump.csv", "pump-2.csv"}
    assert list(cells_of(path, "net.xlsx")) == ["Nodes", "Links"]


def test_two_tables_that_share_a_file_get_one_each(tmp_path):
    points = [(*point, 50 * index, index % 2) for index, point in enumerate(CURVE)]
    write(
        tmp_path / "both.csv",
        "flow [m3/h];head [m];distance [m];elevation [m]\n" + rows(points, "{};{};{};{}"),
    )
    design = line(
        {"pump": "centrifugal", "curve": "both.csv"},
        {"pipe": "PVC 125 PN10", "profile": "both.csv"},
        checks=False,
    )
    assert "both.csv" in rebuilt(write(tmp_path / "case.yaml", document(design)))


def test_a_table_that_would_read_otherwise_is_left_out_and_said_to_be(tmp_path, monkeypatch):
    monkeypatch.setattr(
        "reportgen.attachments.formats.csv_of", lambda *_: (CURVE_HEAD + rows(slower(0.9))).encode()
    )
    results = reportgen.calculate(reportgen.load_case(case(tmp_path, "curve", CURVE_HEAD + rows(CURVE))))
    assert list(bundle.attachments_of(results, remarks := [])) == ["case.yaml"]
    assert [(remark.code, remark.values) for remark in remarks] == [
        ("pdf.not-attached", {"file": "table.csv"})
    ]
