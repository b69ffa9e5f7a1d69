"""How the two parts fall on the pages of the PDF."""

import dataclasses
import re

import pytest

import reportgen
from tests.report.pages import FARMS, laid_out, without_appendix
from tests.support import DRAIN, LOBE, MOUNTAIN, document, line, pipe, results, shipped, write

pytestmark = pytest.mark.pdf

SIGN_OFF = {"Sign-off", "Name", "Date", "Signature", "Designed by", "Checked by"}


def pages_of(outcome, language="en"):
    """Return the lines of text on each page, without those in its margins."""
    return [
        [
            box.text.strip()
            for box in page._page_box.children[0].descendants()
            if getattr(box, "text", "").strip()
        ]
        for page in laid_out(outcome, language)
    ]


@pytest.mark.parametrize("language", ["nl", "en"])
@pytest.mark.parametrize("name", FARMS)
def test_the_clients_part_of_a_farm_has_at_most_four_pages(name, language):
    outcome = shipped(name)
    assert len(pages_of(without_appendix(outcome), language)) <= (4 if len(outcome.subjects) <= 2 else 5)


def test_it_keeps_to_four_pages_with_everything_at_once(tmp_path):
    fittings = ["bend-90", "bend-45", "swing-check-valve", "gate-valve", "exit"]
    overloaded = line(
        pipe("16 m", "PVC 90 PN6", rise="5 m", fittings=["inlet", "bend-90", "gate-valve"]),
        LOBE | {"flow": "90 m3/h", "max_pressure": "12 bar", "power": "11 kW", "price": "7400 EUR"},
        {"equipment": "Distributor"},
        pipe("100 m", "PVC 90 PN6", profile=MOUNTAIN),
        pipe("600 m", "PVC 90 PN6", name="Main", fittings=fittings, price="12 EUR/m"),
        fluid={"type": "veal-slurry", "dry_matter": "9 %"},
        volume="9000 m3/year",
        situations=[{"name": name} for name in ("Spring", "Summer", "Winter")],
        alternatives=[{"name": "Narrow"}, {"name": "Wide", "route": {"Main": {"pipe": "PVC 110 PN6"}}}],
    )
    write(tmp_path / "old.yaml", document(line(LOBE, pipe(name="Main"))))
    project = {"title": "Test", "previous": "old.yaml", "changes": "Thicker slurry."}
    case = document(overloaded, project=project, vat="21 %", energy_price="0.25 EUR/kWh", appendix=False)
    outcome = reportgen.calculate(reportgen.load_case(write(tmp_path / "new.yaml", case)))
    assert sum(check.status == "fail" for check in outcome.lines[0].checks) >= 6
    assert len(pages_of(outcome, "nl")) == 4


def with_notes(outcome, lines):
    project = outcome.case.project.model_copy(update={"notes": "A note.\n" * lines})
    return dataclasses.replace(outcome, case=outcome.case.model_copy(update={"project": project}))


@pytest.mark.parametrize("name", ["slurry-ring-main", "barn-water", "quotation"])
def test_the_type_gets_smaller_before_a_fifth_page_is_needed(name):
    outcome = without_appendix(shipped(name))
    # More notes never take fewer pages, so the fullest part in each size of type is the one to lay out.
    fullest = {}
    for lines in range(4, 64, 5):
        noted = with_notes(outcome, lines)
        fullest[re.search(r'<div class="client (\w*)"', reportgen.render_html(noted, "nl"))[1]] = noted
    assert max(len(pages_of(noted, "nl")) for noted in fullest.values()) == 4


def test_the_appendix_starts_a_page_after_the_sign_off_and_the_cover_says_which():
    pages = pages_of(results(drains=[DRAIN]))
    (start,) = (number for number, page in enumerate(pages) if number and page[0] == "Engineer's appendix")
    assert "Signature" in pages[start - 1] and str(start + 1) in pages[0]


@pytest.mark.parametrize("parts", [0, 1, 6, 30])
def test_no_page_holds_only_the_sign_off_whatever_comes_before_it(parts):
    outcome = results(line(pipe(), flow="5 l/s", checks=False), contractor={"name": "Office"}, appendix=False)
    listed = results(drains=[DRAIN]).parts * parts
    last_pages = set()
    # The notes grow by more than a page, in steps that are lower than the sign-off.
    for lines in range(1, 70, 4):
        pages = pages_of(with_notes(dataclasses.replace(outcome, parts=listed), lines))
        assert set(pages[-1]) >= SIGN_OFF and pages[-1].index("Sign-off") >= 2, lines
        last_pages.add(len(pages))
    assert len(last_pages) > 1


def test_without_the_appendix_a_stand_in_for_a_character_is_still_explained():
    outcome = results(drains=[DRAIN | {"name": "牧場"}], appendix=False)
    assert "The fonts of the PDF lack" in " ".join(pages_of(outcome)[-1])
