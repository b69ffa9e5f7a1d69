"""The engineer's appendix: its tables and its sources."""

import re

import fluids
import pytest
from markupsafe import Markup

import reportgen
from reportgen.catalog.fittings import fitting_kinds
from reportgen.formula.symbols import Citation
from reportgen.language.catalogues import LANGUAGES, catalogue
from reportgen.report.layout import as_list
from tests.report.pages import FARMS, shipped_html, text_of
from tests.support import (
    CATTLE,
    DRAIN,
    LOBE,
    document,
    line,
    pipe,
    results,
    shipped,
    write,
)

SOIL = {"conductivity": "0.3 m/day", "drain_depth": "1 m", "water_table": "0.5 m", "impervious_layer": "3 m"}


def tables_of_one_row(page):
    """Return the text of each table with one row. A row that only comments on another does not count."""
    tables = re.findall(r"<table.*?</table>", page.partition("</header>")[2], re.DOTALL)
    bodies = (re.sub(r"<thead>.*?</thead>", "", table, flags=re.DOTALL) for table in tables)
    return [text_of(body) for body in bodies if len(re.findall(r'<tr(?! class="finding")', body)) < 2]


@pytest.mark.slow
@pytest.mark.parametrize("name", FARMS)
def test_a_farm_dossier_has_no_table_of_one_row_and_cites_only_literature(name):
    page = shipped_html(name, "en")
    assert "<table" in page and tables_of_one_row(page) == []
    assert not re.search(r"fluids:|definition|copy used", text_of(page))


def test_one_pipe_fitting_situation_part_check_or_change_is_no_table(tmp_path):
    def case(length, **project):
        only = line(pipe(length, fittings=["exit"]), inlet_pressure="2 bar", flow="5 l/s")
        return document(only | {"situations": [{"name": "Only"}]}, project={"title": "Test", **project})

    write(tmp_path / "old.yaml", case("100 m"))
    spaced = {"name": "Spaced", "bore": "5 cm", "length": "200 m", "soil": SOIL}
    revised = case("100 m", previous="old.yaml") | {"drains": [spaced]}
    outcome = reportgen.calculate(reportgen.load_case(write(tmp_path / "new.yaml", revised)))
    assert len(outcome.changes) == 1
    for case in (outcome, results(drains=[DRAIN])):
        assert tables_of_one_row(reportgen.render_html(case)) == []


def test_a_lone_row_keeps_its_figures_units_and_comment():
    velocity = '<th title="Velocity">v<br><span class="unit">m/s</span></th>'
    head = f"<thead><tr><th>Pipe</th>{velocity}<th>Wall</th></tr></thead>"
    row = '<tr><td>A &lt;tr&gt;</td><td class="n">1.5</td><td>–</td></tr>'
    comment = '<tr class="finding"><td colspan="3">Too fast.</td></tr>'
    assert text_of(as_list(Markup(head + row + comment))) == "Pipe A <tr> Velocity v 1.5 m/s Too fast."
    assert as_list(Markup(head + row + row)) is None


def test_pressure_to_spare_is_not_shown_as_a_negative_value():
    outcome = results(line(pipe(), inlet_pressure="2 bar", flow="5 l/s"))
    checks = text_of(reportgen.render_html(outcome)).partition("Outcome Value Limit")[2]
    assert re.search(r"Available pressure \D*passes 2 bar to spare", checks)


def test_a_node_shows_the_pressure_that_it_has_to_spare():
    outcome = shipped("barn-water")
    node = outcome.networks[0].tightest
    figures = (node.pressure, node.min_pressure, node.pressure - node.min_pressure)
    assert " ".join(f"{figure / 1e5:.2f}" for figure in figures) in text_of(shipped_html("barn-water", "en"))


def test_a_function_of_fluids_is_cited_by_a_work_that_its_docstring_names():
    names = {kind.source.number for kind in fitting_kinds().values() if kind.source.part == "function"}
    names = {name.replace("*", "diverging") for name in names} | {"contraction_sharp", "contraction_conical"}
    for name in names:
        work = Citation("fluids", "function", name).literature
        references = getattr(fluids, name).__doc__.partition("References")[2].replace("`", "")
        assert work != "fluids" and work in references, name
        assert all(f"source.full.{work}" in catalogue(language, "source") for language in LANGUAGES)


def test_what_a_copy_lacks_is_told_only_beside_published_values():
    assert "The copy used has no title page" in shipped_html("imag-surge", "en")
    design = reportgen.render_html(results(line(LOBE, pipe(), fluid=CATTLE)))
    assert "IMAG, Wageningen" in design and "copy used" not in design
