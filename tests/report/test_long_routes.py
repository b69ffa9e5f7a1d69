"""A route of hundreds of pipes is summed up by kind, and its sums still hold."""

from functools import cache

import pytest

import reportgen
from reportgen.report.long_tables import MOST_PIPES, fitting_rows, pipe_rows, sheets_shown
from tests.report.pages import client_text, text_of
from tests.support import LOBE, line, pipe, results

pytestmark = pytest.mark.slow


@cache
def long_case(count):
    route = [
        pipe("2 m", "PVC 160 PN10" if index % 4 else "PVC 125 PN10", rise="1 cm", fittings=["bend-45"])
        for index in range(count)
    ]
    return results(line(LOBE, *route))


def test_the_rows_add_up_to_the_route():
    whole = long_case(200).lines[0]
    rows = pipe_rows(whole).rows
    assert len(rows) < 10
    assert sum(row.length for row in rows) == pytest.approx(400)
    assert sum(row.rise for row in rows) == pytest.approx(2)
    assert sum(row.friction_loss for row in rows) == pytest.approx(whole.friction_loss)
    fittings = [row.fitting for row in fitting_rows(whole).rows]
    assert sum(fitting.count for fitting in fittings if fitting.type == "bend-45") == 200
    by_hand = sum(
        fitting.count * fitting.zeta * whole.fluid.density * fitting.velocity**2 / 2 for fitting in fittings
    )
    assert by_hand == pytest.approx(whole.fitting_loss)


def test_a_pipe_that_the_dossier_names_keeps_its_row():
    whole = long_case(200).lines[0]
    labels = [row.label for row in pipe_rows(whole).rows]
    named = [row.label for row in whole.pipes if row.label in [check.element for check in whole.checks]]
    assert named and all(label in labels for label in [*named, whole.pipes[0].label, whole.pipes[1].label])


@pytest.mark.parametrize(("language", "note"), [("en", "has 500 pipes"), ("nl", "heeft 500 leidingdelen")])
def test_the_dossier_does_not_grow_and_the_results_keep_every_pipe(language, note):
    short, long = long_case(MOST_PIPES), long_case(500)
    listed, summed = (reportgen.render_html(outcome, language) for outcome in (short, long))
    assert all(f"{number}. PVC" in text_of(listed) for number in range(1, MOST_PIPES + 1))
    assert note in summed and summed.count("<tr") < listed.count("<tr")
    assert len(long.to_dict()["lines"][0]["pipes"]) == 500


def test_of_many_flows_those_that_lose_most_are_shown():
    route = [pipe("2 m", flow=f"{60 - index / 2} m3/h") for index in range(100)]
    case = results(line(*route, flow="60 m3/h"))
    shown = pipe_rows(whole := case.lines[0])
    left_out = shown.notes[-1].values
    assert len(shown.rows) + left_out["count"] == 100
    assert sum(row.friction_loss for row in shown.rows) + left_out["friction"] == pytest.approx(
        whole.friction_loss
    )
    assert sum(row.length for row in shown.rows) + left_out["length"] == pytest.approx(200)
    assert [row.number for row in shown.rows[:20]] == list(range(1, 21))
    assert sum(sheet.title.code == "sheet.pipe" for sheet in sheets_shown(whole)) < 10
    assert "that lose least are not shown" in reportgen.render_html(case)


def test_the_pipe_that_loses_most_is_worked_out_wherever_it_lies():
    stubs = [pipe("2 m", flow=f"{60 - index / 4} m3/h") for index in range(70)]
    whole = results(line(*stubs, pipe("900 m", "PVC 110 PN10"), flow="60 m3/h", checks=False)).lines[0]
    assert whole.pipes[-1].label in [sheet.title.values.get("pipe") for sheet in sheets_shown(whole)]


def test_fittings_keep_their_name_their_zeta_and_their_pipe():
    route = [pipe("2 m", fittings=[{"type": "custom", "name": "Sleeve", "zeta": 0.2}]) for _ in range(70)]
    route[45]["fittings"] = [{"type": "custom", "name": "Macerator", "zeta": 25}]
    rows = fitting_rows(results(line(*route, flow="60 m3/h", checks=False)).lines[0]).rows
    assert [(row.fitting.count, row.fitting.zeta) for row in rows] == [(1, 0.2), (68, 0.2), (1, 25)]
    assert rows[-1].pipes == 46


def test_a_pipe_that_the_text_names_can_be_found_along_the_route():
    route = [pipe("10 m") for _ in range(70)]
    route[49] = pipe("10 m", "PVC 63 PN10")
    page = text_of(reportgen.render_html(results(line(LOBE, *route, brief=False))))
    assert "no. 50 at 490" in page.replace("\N{NO-BREAK SPACE}", " ")


def test_like_taps_are_counted_for_the_client():
    route = [pipe("10 m", taps={"count": 2, "flow": "5 l/min"}) for _ in range(4)]
    assert "8 taps" in client_text(results(line(*route, inlet_pressure="3 bar")))
