"""Warnings that the contractor keeps, in the outcome and in the form."""

import pytest

from reportgen.engine.calculate import calculate
from reportgen.web.changes import changed
from reportgen.web.outcome import Outcome
from reportgen.web.unsaved import Unsaved
from reportgen.web.views import render
from tests.attachments.saved import rebuilt
from tests.support import write
from tests.web.support import FAST, put
from tests.web.test_form import fields, form, groups

ACCEPTED = ("lines", 0, "accepted")
REASON = "Only in summer: 2 weeks # at most"
NETWORK = """\
project: {titel: Erf}
netwerken:
  - naam: Erf
    mest: water
    sluittijd: 5 s
    max_velocity: 0.3 m/s
    nodes: [{naam: R, druk: 3 bar}, {naam: Kraan, demand: 3 m3/uur}]
    links: [{van: R, naar: Kraan, buis: PE100 50 PN10, lengte: 100 m}]
    situaties: [{naam: Alles}]
"""


@pytest.fixture
def outcome_of(tmp_path):
    def outcome(text, language="en"):
        case = Unsaved(tmp_path, tmp_path / "case.yaml", text, language)
        return Outcome(calculate(case.load()), case)

    return outcome


def accept(text, point):
    return changed(text, [*point.accept_button.changes, put(point.accept_button.path, REASON)], "en").text


@pytest.mark.parametrize(
    ("text", "written"),
    [
        (FAST, "    accepted:\n      max-velocity: "),
        (NETWORK, "    geaccepteerd:\n      maximumsnelheid: "),
        (FAST + "    situations: [{name: Slow, flow: 1 m3/h}, {name: Fast}]\n", "\n    accepted:"),
        (
            FAST + "    alternatives:\n      - name: Own\n        accepted:\n          siphon: Shut\n",
            "Shut\n          max-",
        ),
    ],
    ids=["line", "network", "situation", "alternative with its own"],
)
def test_a_warning_is_accepted_with_a_reason_and_withdrawn(outcome_of, text, written):
    (warning,) = outcome_of(text).doubts
    accepted = accept(text, warning)
    outcome = outcome_of(accepted)
    (kept,) = outcome.accepted
    assert written in accepted
    assert (outcome.status, outcome.doubts, kept.title, kept.reason) == ("pass", [], warning.title, REASON)
    assert changed(accepted, kept.accept_button.changes, "en").text == text


def test_an_acceptance_is_withdrawn_in_whatever_spelling(outcome_of):
    text = FAST + "    accepted: {Highest velocity: Briefly}\n"
    (kept,) = outcome_of(text).accepted
    assert changed(text, kept.accept_button.changes, "en").text == FAST


def test_what_the_defaults_accept_stays_accepted(outcome_of, tmp_path):
    write(tmp_path / "_defaults.yaml", "line_defaults: {accepted: {siphon: Always shut}}")
    assert "siphon: Always shut" in accept(FAST, outcome_of(FAST).doubts[0])
    write(tmp_path / "_defaults.yaml", "line_defaults: {accepted: {max-velocity: Our rule}}")
    (kept,) = outcome_of(FAST).accepted
    assert (kept.reason, kept.accept_button) == ("Our rule", None)


def test_a_failure_or_a_missing_relief_valve_cannot_be_accepted(outcome_of):
    route = "    route:\n      - {pump: displacement, flow: 1 m3/h}\n"
    text = FAST.replace("    route:\n", route).replace("    inlet_pressure: 3 bar\n", "")
    outcome = outcome_of(text + "        rise: 5 m\n")
    points = [*outcome.failures, *outcome.doubts]
    assert [(point.status, point.accept_button) for point in points] == [("fail", None), ("warn", None)]


def test_the_outcome_lists_the_conditions(outcome_of):
    outcome = outcome_of(FAST, "nl")
    condition = outcome.overviews[0].conditions[0]
    assert "5\u00a0s" in condition and condition in render("outcome.html", "nl", outcome=outcome)


def test_the_form_has_the_reasons_under_the_titles_of_their_checks():
    text = FAST + "    accepted: {highest-velocity: Briefly}\n"
    root = form(text, "nl")
    field = fields(root)[*ACCEPTED, "highest-velocity"]
    assert (field.label, field.value) == ("Maximumsnelheid", "Briefly")
    assert changed(text, field.buttons[0].changes, "nl").text == FAST
    (group,) = (group for group in groups(root) if group.path == ACCEPTED)
    offered = {option.label: option.value for option in group.new_pair.options}
    assert offered["Hevelwerking"] == "siphon" and not {"Maximumsnelheid", "Waterslag"} & offered.keys()


@pytest.mark.parametrize("text", [FAST, NETWORK], ids=["line", "network"])
def test_the_attachments_keep_what_is_accepted(outcome_of, tmp_path, text):
    file = write(tmp_path / "case.yaml", accept(text, outcome_of(text).doubts[0]))
    assert REASON in rebuilt(file)["case.yaml"]


def test_a_draft_keeps_what_is_accepted(client):
    file = write(client.folder / "case.yaml", FAST)
    draft = client.edit("case.yaml", client.open("case.yaml"), put((*ACCEPTED, "max-velocity"), REASON))
    assert client.open("case.yaml", tab="second")["text"] == draft["text"] != file.read_text()
    assert client.send("/preview", draft, case="case.yaml").steps[0]["status"] == "pass"
