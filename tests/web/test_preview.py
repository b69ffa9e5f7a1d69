"""The order in which the verdict, the remedies and the pictures reach the page."""

import re
from itertools import islice

import pytest

from reportgen.advice.remedy_search import RemedySearch
from reportgen.batch.process import Interrupted, on_interrupt
from reportgen.engine.calculate import calculate
from reportgen.web.outcome import Outcome
from reportgen.web.preview import preview
from reportgen.web.unsaved import Unsaved
from reportgen.web.views import render
from tests.web.support import TAP, TOO_NARROW

DRAIN = """\
language: en
project: {title: Field}
drains: [{name: Drain, length: 400 m, spacing: 20 m, bore: 40 mm, fall: 10 cm, material: corrugated}]
"""


@pytest.fixture
def unsaved(tmp_path):
    return lambda text, language="en": Unsaved(tmp_path, tmp_path / "case.yaml", text, language)


@pytest.mark.parametrize(
    ("language", "seeking", "apply"),
    [("en", "Looking for remedies…", ">Apply<"), ("nl", "Maatregelen zoeken…", ">Toepassen<")],
)
def test_the_verdict_comes_first_and_then_all_that_one_calculation_gives(unsaved, language, seeking, apply):
    case = unsaved(TOO_NARROW, language)
    first, second = islice(preview(case), 2)
    assert first["status"] == "fail" and first | {"html": ""} == second | {"html": ""}
    assert seeking in first["html"] and apply not in first["html"]
    assert apply in second["html"] and "awaited" not in second["html"]
    assert second["html"] == render("outcome.html", language, outcome=Outcome(calculate(case.load()), case))


def test_no_general_advice_stands_where_a_remedy_may_come(unsaved):
    html = next(preview(unsaved(TOO_NARROW)))["html"]
    blocks = re.findall(r'class="advice awaited".*?>(.*?)</div>', html, re.DOTALL)
    assert {block.strip() for block in blocks} == {"<p>Looking for remedies…</p>", ""}


@pytest.mark.parametrize(("text", "status"), [(TAP, "pass"), (DRAIN, "fail")], ids=["sound line", "drain"])
def test_without_remedies_to_seek_the_page_does_not_say_that_it_seeks_any(unsaved, text, status):
    first = next(preview(unsaved(text)))
    assert first["status"] == status and "Looking for" not in first["html"]
    assert (">Apply<" in first["html"]) == (status == "fail")


def test_an_outcome_that_advice_adds_nothing_to_is_sent_once(unsaved):
    _, second = islice(preview(unsaved(TAP)), 2)
    assert second.keys() == {"picture"}


def test_the_verdict_waits_for_no_remedy_and_the_search_can_be_interrupted(unsaved, monkeypatch):
    monkeypatch.setattr(RemedySearch, "remedies", lambda search: on_interrupt(0, None))
    events = preview(unsaved(TOO_NARROW))
    assert next(events)["status"] == "fail"
    with pytest.raises(Interrupted):
        next(events)
