import io
import math
import re
import time
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

import reportgen
from reportgen.report.workbook_columns import SHEETS
from reportgen.results.tables import tables_of
from tests.support import (
    CATTLE,
    DRAIN,
    LOBE,
    SHIPPED,
    centrifugal,
    cli,
    document,
    line,
    newtonian,
    pipe,
    results,
    shipped,
    smooth,
    write,
)


def opened(outcome, language=None):
    return openpyxl.load_workbook(io.BytesIO(reportgen.render_xlsx(outcome, language)))


def rows(sheet):
    heads, *body = sheet.values
    assert len(set(heads)) == len(heads)
    return [dict(zip(heads, row, strict=True)) for row in body]


@pytest.mark.parametrize(
    ("language", "title", "heads", "regime"),
    [
        ("en", "Pipes", ("Flow [m³/h]", "Bore [mm]", "Friction [bar]", "Regime"), "laminar"),
        (
            "nl",
            "Leidingdelen",
            ("Debiet [m³/h]", "Binnendiameter [mm]", "Wrijving [bar]", "Stroming"),
            "laminair",
        ),
    ],
)
def test_numbers_are_unrounded_and_in_the_dossiers_units(language, title, heads, regime):
    outcome = results(line(pipe(spec=smooth()), fluid=newtonian("500 mPa.s"), flow="36 m3/h"))
    poiseuille = 128 * 0.5 * 100 * 0.01 / (math.pi * 0.1**4)
    (row,) = rows(opened(outcome, language)[title])
    *numbers, named = (row[head] for head in heads)
    assert numbers == pytest.approx([36, 100, poiseuille / 1e5], rel=1e-9) and named == regime


def test_pressures_are_in_millibar_only_if_those_of_every_line_are():
    gas = line(pipe(), fluid={"type": "gas", "gas": "air"}, flow="50 m3/h", inlet_pressure="80 mbar")
    alone, mixed = (rows(opened(results(*lines))["Lines"])[0] for lines in ([gas], [gas, line(LOBE, pipe())]))
    assert (alone["Pressure at the inlet [mbar]"], mixed["Pressure at the inlet [bar]"]) == (80, 0.08)


def test_a_check_has_its_own_unit_and_its_remedy():
    outcome = results(line(LOBE | {"max_pressure": "12 bar"}, pipe(), fluid=CATTLE))
    (row,) = (row for row in rows(opened(outcome)["Checks"]) if row["Check"] == "Blocked line")
    assert [row[head] for head in ("Outcome", "Value", "Limit", "Unit")] == ["fails", 12, 10, "bar"]
    assert "PVC 125 PN12.5" in row["What to do"]


@pytest.mark.parametrize("rise", ["50 m", "0 m"], ids=["stalled", "off the curve"])
def test_without_a_duty_point_no_figure_passes_for_one(rise):
    pump = centrifugal((0, 40), (40, 30), efficiency="50 %")
    workbook = opened(results(line(pump, pipe(rise=rise, fittings=["exit"]))))
    (whole,), (piped,), fittings, (pumped,) = map(rows, workbook.worksheets[:4])
    assert whole["Duty point"].startswith("none") and whole["Flow [m³/h]"] is None
    assert (piped["Length [m]"], piped["Velocity [m/s]"], piped["Regime"]) == (100, None, None)
    assert not any(fitting["Loss [Pa]"] for fitting in fittings)
    assert [head for head, value in pumped.items() if value is not None] == ["Line", "Pump"]


def test_a_line_that_was_not_checked_has_no_verdict():
    bursting = pipe("900 m", "PVC 75 PN10")
    outcome = results(
        *(line(bursting, fluid=CATTLE, flow="60 m3/h", checks=checks) for checks in (False, True))
    )
    assert [row["Outcome"] for row in rows(opened(outcome)["Lines"])] == [None, "fails"]


def test_a_step_keeps_the_note_above_it():
    gas = line(pipe(), fluid={"type": "gas", "gas": "biogas"}, flow="50 m3/h", inlet_pressure="80 mbar")
    densities = [row for row in rows(opened(results(gas))["Steps"]) if row["Step"] == "Density"]
    assert [row["Notes"].lower()[:7] for row in densities[:2]] == ["methane", "carbon "]


@pytest.mark.parametrize(("title", "printed"), [("A&B &Z", "A&&B &&Z"), ("&" * 190, "&&" * 100)])
def test_a_printed_page_names_the_job(title, printed):
    content = reportgen.render_xlsx(results(line(LOBE, pipe()), project={"title": title, "reference": "R-7"}))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        head = ElementTree.fromstring(archive.read("xl/worksheets/sheet7.xml")).find(".//{*}oddHeader").text
    assert head.startswith(f"&LR-7 · {printed}") and len(head) <= 255


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_a_shipped_workbook_has_every_row_in_the_language_asked(path):
    outcome = shipped(path)
    tables = tables_of(outcome.lines, outcome.networks, outcome.drains, outcome.parts)
    language, foreign = {
        "en": ("nl", r"\b(and|with|flow|pressure|loss|pass|true|None)\b"),
        "nl": ("en", r"\b(het|een|met|debiet|druk|voldoet|None)\b"),
    }[outcome.case.language]
    workbook = opened(outcome, language)
    assert [len(rows(sheet)) for sheet in workbook] == [len(table.rows) for table in tables.values()]
    assert not re.findall(
        foreign,
        " ".join(value for sheet in workbook for row in sheet.values for value in row if type(value) is str),
    )


def test_every_column_of_the_tables_has_its_place():
    for name, table in tables_of([], [], [], []).items():
        assert set(table.columns) - set(SHEETS[name]) <= {"line_number", "drain_number"}
        assert all(column.shown for key, column in SHEETS[name].items() if key not in table.columns)


@pytest.mark.parametrize(
    "text", ["=1+1", "+31 6", "-2+3", "@SUM(A1)", "#N/A", "007", "1-2", "TRUE", "a_x0041_b", "<b>&amp;"]
)
@pytest.mark.slow
def test_users_text_stays_text(text):
    named = {"name": text}
    separator = {"equipment": text, "pressure_loss": "0.2 bar", "at_flow": "60 m3/h"}
    design = line(LOBE | named, separator, pipe(fittings=[named | {"type": "gate-valve"}], **named), **named)
    content = reportgen.render_xlsx(results(design, drains=[DRAIN | named]))
    for sheet in openpyxl.load_workbook(io.BytesIO(content)):
        assert (unescape(sheet["A2"].value) == text) or sheet.title == "Parts"
        cells = [cell for row in sheet for cell in row if isinstance(cell.value, str)]
        assert text in [unescape(cell.value) for cell in cells]
        assert {(cell.data_type, cell.quotePrefix) for cell in cells} == {("s", True)}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_a_character_that_a_workbook_cannot_hold_is_replaced():
    odd = "a\x1bb\uffffc"
    workbook = opened(results(line(LOBE, pipe(), name=odd), project={"title": odd}, contractor={"name": odd}))
    kept = {workbook["Lines"]["A2"].value, workbook.properties.title, workbook.properties.creator}
    assert kept == {"a\ufffdb\ufffdc"}


def test_it_opens_on_a_sheet_that_holds_something():
    assert opened(results(drains=[DRAIN])).active.title == "Checks"


def test_the_bytes_do_not_depend_on_the_clock(monkeypatch):
    first = reportgen.render_xlsx(shipped("pig-farm"))
    monkeypatch.setattr(time, "time", lambda: 2e9)
    assert reportgen.render_xlsx(shipped("pig-farm")) == first
    properties = openpyxl.load_workbook(io.BytesIO(first)).properties
    assert properties.created.date() == properties.modified.date() == shipped("pig-farm").case.project.date


def test_build_writes_one_a_language_and_the_index_links_them(tmp_path):
    write(tmp_path / "cases" / "silo.yaml", document(line(LOBE, pipe())))
    assert cli("build", "cases", "--format", "xlsx", "--lang", "both", cwd=tmp_path).returncode == 0
    output = tmp_path / "output"
    assert {file.name for file in output.glob("silo*")} == {"silo.nl.xlsx", "silo.en.xlsx", "silo.json"}
    assert openpyxl.load_workbook(output / "silo.nl.xlsx").sheetnames[0] == "Leidingen"
    assert 'href="silo.en.xlsx"' in (output / "index.html").read_text("utf-8")
