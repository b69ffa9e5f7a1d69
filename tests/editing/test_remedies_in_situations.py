"""Situations share their equipment, so a remedy for one is judged in all.

What it says of itself is compared with the case that results from writing it into the file.
"""

from itertools import islice

import pytest

from reportgen.editing.edits import edited
from reportgen.editing.parts import Outline
from reportgen.editing.remedies.case_file import CaseFile
from reportgen.editing.remedies.edits import remedy_edits
from reportgen.editing.splices import Source
from reportgen.web.preview import preview
from reportgen.web.unsaved import Unsaved
from tests.editing.clicks import Page, case
from tests.support import check

LINES = {
    "settles when slow": """
        fluid: pig slurry, 4 %
        interlocked: true
        route:
          - {pump: displacement, flow: 60 m3/h, max_pressure: 7 bar}
          - {pipe: PVC 140 PN10, length: 900 m}
        situations: [{name: Fast}, {name: Slow, route: {pump: {flow: 15 m3/h}}}]
        """,
    "one relief valve": """
        fluid: pig slurry, 4 %
        closing_time: 2 s
        route:
          - {pump: displacement, flow: 60 m3/h, max_pressure: 8 bar}
          - {name: Main, pipe: PVC 140 PN10, length: 300 m}
        situations: [{name: Near}, {name: Far, route: {pump: {flow: 40 m3/h}, Main: {rise: 62 m}}}]
        """,
    "one inlet": """
        fluid: water
        inlet_pressure: 3 bar
        outlet_pressure: 2 bar
        closing_time: 30 s
        flow: 12 m3/h
        route: [{name: Main, pipe: PVC 63 PN10, length: 100 m}]
        situations:
          - {name: Low, closing_time: 0 s, route: {Main: {rise: -5 m, length: 300 m}}}
          - {name: High, route: {Main: {rise: 25 m}}}
        """,
    "one valve": """
        fluid: water
        flow: 30 m3/h
        inlet_pressure: 6 bar
        closing_time: 1 s  #!
        route: [{name: Main, pipe: PVC 110 PN8, length: 100 m}]
        situations: [{name: Near, flow: 55 m3/h}, {name: Far, route: {Main: {length: 300 m}}}]
        """,
    "pipes and flows of their own": """
        fluid: water
        interlocked: true
        route: [{pump: any}, {name: Main, length: 50 m}]
        situations:
          - {name: Yard, flow: 60 m3/h, route: {Main: {pipe: PVC 90 PN10}}}
          - {name: Barn, flow: 40 m3/h, route: {Main: {pipe: PVC 75 PN10, fittings: [watermeter]}}}
        """,
    "a pump that is specified for both": """
        fluid: water
        interlocked: true
        flow: 30 m3/h
        route: [{pump: displacement}, {name: Main, pipe: PVC 90 PN6, length: 300 m}]
        situations: [{name: Down, route: {Main: {rise: -30 m}}}, {name: Up, route: {Main: {rise: 35 m}}}]
        """,
    "one slope": """
        fluid: pig slurry, 6 %
        flow: 200 m3/h
        route: [{name: Main, pipe: PVC 160 SN8, length: 45 m, slope: 3 mm/m}]
        situations: [{name: Short}, {name: Long, flow: 150 m3/h, route: {Main: {length: 90 m}}}]
        """,
}
CASES = {name: case(body) for name, body in LINES.items()}
CASES["a network"] = case(
    """
    fluid: water
    min_pressure: 2 bar
    closing_time: 10 s
    nodes:
      - {name: M, elevation: 0 m, pressure: 3 bar}
      - {name: Hi, elevation: 40 m, demand: 3 m3/h}
      - {name: Lo, elevation: -30 m, demand: 6 m3/h}
    links:
      - {from: M, to: Hi, pipe: PE100 40 PN10, length: 300 m}
      - {from: M, to: Lo, pipe: PE100 40 PN10, length: 200 m}
    situations: [{name: Up, open: [Hi]}, {name: Down, open: [Lo]}]
    """,
    "networks",
)


@pytest.fixture
def page(tmp_path):
    return Page(tmp_path)


def line_of(page, name):
    return page.calculated(CASES[name])[0].subjects[0]


def failures(line):
    return {
        (use.name, outcome.id)
        for use in line.situations
        for outcome in use.checks
        if outcome.status == "fail"
    }


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_a_remedy_does_in_every_situation_what_it_says(page, name):
    (results, reader), outline = page.calculated(CASES[name]), Outline(Source(CASES[name]), "en")
    before = results.subjects[0]
    offers = [(flagged, remedy) for flagged in before.checks for remedy in flagged.remedies]
    assert offers
    for flagged, remedy in offers:
        edits = remedy_edits(CaseFile(outline, results, page.path, reader), before, flagged, remedy)
        assert edits
        after = page.calculated(edited(outline, edits).source.text, with_advice=False)[0].subjects[0]
        assert {id for _, id in failures(after) - failures(before)} == set(remedy.upsets), remedy
        pairs = (
            (use.name, outcome)
            for use in after.situations
            for outcome in use.checks
            if outcome.id == flagged.id
        )
        left = {name for name, outcome in pairs if outcome.is_flagged}
        assert left == set(remedy.remains_in), remedy


def test_a_narrower_pipe_is_not_offered_if_it_bursts_in_another_situation(page):
    remedies = check(line_of(page, "settles when slow"), "min-velocity").remedies
    assert [remedy.changes[0].code for remedy in remedies] == ["remedy.flow"]


def test_the_only_remedy_names_the_situation_in_which_it_does_harm(page):
    advice = check(line_of(page, "one inlet"), "pump-duty").what_to_do
    assert 'But then the design fails on "Water hammer" in situation Low.' in advice


@pytest.mark.slow
def test_a_closing_time_does_for_the_situation_that_needs_the_longest(page):
    line = line_of(page, "one valve")
    assert failures(page.applied(CASES["one valve"], "surge", "closing-time").result) == set()
    near, far = (check(situation, "surge").remedies for situation in line.situations)
    assert near == far == check(line, "surge").remedies


def test_a_remedy_for_one_situation_says_which_it_leaves(page):
    name = "pipes and flows of their own"
    line = line_of(page, name)
    checked = check(line, "max-velocity")
    assert checked.situation == "Yard" and {remedy.remains_in for remedy in checked.remedies} == {("Barn",)}
    assert "This does not cure it in situation Barn." in checked.what_to_do
    assert check(line.situations[1], "max-velocity").remedies == ()
    _, with_remedies = islice(preview(Unsaved(page.path.parent, page.path, CASES[name], "nl")), 2)
    beside = with_remedies["html"]
    assert "<p>Gebruik PVC 110 PN10 in plaats van PVC 90 PN10. In situatie Barn is het daarmee niet" in beside
