"""A network in the dossier."""

import html
import math
import re
from itertools import combinations

import pytest

import reportgen
from benchmarks.seeded import case_of
from benchmarks.seeded_networks import grid, water_network
from reportgen.engine.curves import Tracer
from reportgen.language.wording import Wording
from reportgen.report.charts.network import network_drawing
from tests.report.pages import shipped_html
from tests.support import (
    RELEASED,
    centrifugal,
    document,
    link,
    network,
    node,
    pipe,
    results,
    shipped,
    tank,
    write,
)


def texts_of(outcome):
    svg = network_drawing(outcome, Wording("en"), "#000000").svg()
    return [
        (html.unescape(text), float(x), float(y))
        for x, y, text in re.findall(r'<text x="(.*?)" y="(.*?)".*?>(.*?)</', svg)
    ]


def table_after(page, words):
    rows = re.findall(r"<tr.*?</tr>", page[page.index(words) :].partition("</table>")[0], re.DOTALL)[1:]
    return [
        [html.unescape(cell).strip() for cell in re.findall(r"<td.*?>(.*?)</td>", row, re.DOTALL)]
        for row in rows
    ]


def number(cell):
    return 0.0 if cell in ("", "–") else float(cell.replace("−", "-"))


@pytest.mark.parametrize("name", ["slurry-ring-main", "barn-water"])
def test_a_reader_can_add_up_both_balances(name):
    page = shipped_html(name, "en")
    *rows, total = table_after(page, "The flow at ")
    sums = [sum(number(row[column]) for row in rows) for column in (1, 2)]
    assert sums == pytest.approx([number(total[1])] * 2, rel=1e-3) and len(rows) >= 3
    first, *rows = table_after(page, "Each row starts from")
    pressure = number(first[-1])
    for _, _, loss, lift, pumped, _, reckoned, solved in rows:
        assert pressure - number(loss) - number(lift) + number(pumped) == pytest.approx(
            number(reckoned), abs=0.002
        )
        assert reckoned == solved
        pressure = number(reckoned)
    if name == "slurry-ring-main":
        assert (rows[-1][5], pressure) == (first[1], number(first[-1])) and len(rows) == 5


def test_the_drawing_follows_the_coordinates_and_shows_flows_and_pressures():
    outcome = shipped("slurry-ring-main").networks[0]
    texts = texts_of(outcome)
    places = {text: (x, y) for text, x, y in texts}
    assert places["Silo"][0] < places["H1"][0] < places["H2"][0] and places["H2"][1] < places["H3"][1]
    shown = {text.replace("\u00a0", " ") for text, _, _ in texts}
    assert {f"{node.pressure / 1e5:.2f} bar" for node in outcome.nodes} <= shown
    assert {f"{abs(link.flow) * 3600:.3g} m³/h" for link in outcome.links} <= shown


@pytest.mark.parametrize("seed", range(4))
def test_a_drawing_without_coordinates_keeps_its_labels_apart_and_on_the_page(seed):
    outcome = reportgen.calculate(case_of(water_network(seed, size=10))).networks[0]
    texts = texts_of(outcome)
    assert {node.name for node in outcome.nodes} <= {text for text, _, _ in texts}
    assert all(0 < x < 482 and y > 0 for _, x, y in texts)
    assert min(math.dist(first[1:], second[1:]) for first, second in combinations(texts, 2)) > 5
    assert texts == texts_of(outcome)


def test_the_long_section_follows_the_governing_path_against_its_links():
    nodes = [
        tank(pressure="3 bar"),
        node("A", 2),
        node("Near", 1, demand="9 m3/h"),
        node("Far", 7, demand="9 m3/h"),
    ]
    outcome = results(
        networks=[network(nodes, [link("R", "A"), link("A", "Near"), link("Far", "A", pipe("250 m"))])]
    )
    (result,) = outcome.networks
    section, far = Tracer(outcome.case).line_curves(result).long_section, result.nodes[3]
    assert list(section.ground.x) == sorted(section.ground.x)
    assert (section.ground.x[-1], section.ground.y[-1]) == (350, 7)
    assert section.expected.y[-1] == pytest.approx(far.pressure)
    assert "R at 0 m, A at 100 m, Far at 350 m" in reportgen.render_html(outcome).replace("\u00a0", " ")


def test_names_stay_text():
    name = "<script>{{ 7*7 }}"
    outcome = results(
        networks=[
            network(
                [tank(name, pressure="1 bar"), node("A", outfall=True)], [link(name, "A", pipe(name=name))]
            )
        ]
    )
    page = reportgen.render_html(outcome)
    assert "<script>" not in page and "&lt;script&gt;{{ 7*7 }}" in page


def test_without_a_duty_point_no_flow_is_printed():
    links = [link("R", "A", centrifugal((0, 40), (20, 35))), link("A", "O")]
    outcome = results(networks=[network([tank(), node("A"), node("O", outfall=True)], links)])
    assert (outcome.verdict, outcome.networks[0].duty) == ("fail", "beyond-curve")
    assert not [text for text, _, _ in texts_of(outcome.networks[0]) if "bar" in text or "m³" in text]
    page = reportgen.render_html(outcome)
    assert {row[3] for row in table_after(page, "Consists of")} == {
        "–"
    } and "Balances of the network" not in page


@pytest.mark.slow
def test_a_large_network_leaves_its_long_tables_to_the_workbook():
    outcome = reportgen.calculate(case_of(grid(420, {"type": "water"}, checks=False)))
    assert f"{len(outcome.networks[0].links) - 150} more are in the workbook" in reportgen.render_html(
        outcome
    )
    assert len(outcome.tables()["links"]) == len(outcome.networks[0].links)


def test_own_templates_from_the_release_do_not_drop_a_network_unsaid():
    with pytest.raises(reportgen.RenderError, match=r"network\.html"):
        reportgen.render_html(shipped("barn-water"), templates=RELEASED / "templates")


def test_a_revision_tells_what_changed_in_a_network(tmp_path):
    def case(length, opened):
        nodes = [tank(pressure="3 bar"), node("A", demand="9 m3/h"), node("B", demand="5 m3/h")]
        links = [link("R", "A", pipe(length)), link("A", "B")]
        return document(networks=[network(nodes, links, situations=[{"name": "S", "open": opened}])])

    write(tmp_path / "old.yaml", case("100 m", ["A"]))
    new = case("150 m", ["A", "B"]) | {"project": {"title": "Test", "previous": "old.yaml"}}
    outcome = reportgen.calculate(reportgen.load_case(write(tmp_path / "new.yaml", new)))
    changes = {change.field: (change.before, change.after) for change in outcome.changes}
    assert changes["networks[0].links[0].route[0].length"] == (100, 150)
    assert changes["networks[0].situations[0].open"] == ("A", "A, B")
    assert changes["networks[0].flow"] == pytest.approx((9 / 3600, 14 / 3600))
    assert "R-A" in reportgen.render_html(outcome)


def test_a_revision_tells_of_a_pipe_that_is_now_chosen_otherwise(tmp_path):
    def case(demand):
        nodes = [tank(pressure="3 bar"), node("A", demand=demand)]
        return document(networks=[network(nodes, [link("R", "A", pipe(spec="PE100"))], interlocked=True)])

    write(tmp_path / "old.yaml", case("2 m3/h"))
    new = case("20 m3/h") | {"project": {"title": "Test", "previous": "old.yaml"}}
    outcome = reportgen.calculate(reportgen.load_case(write(tmp_path / "new.yaml", new)))
    (change,) = (change for change in outcome.changes if change.field.endswith("designation"))
    assert change.before != change.after == outcome.networks[0].links[0].pipes[0].designation
