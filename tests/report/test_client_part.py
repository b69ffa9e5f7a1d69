"""The part of a dossier that is for the client, and a dossier without its appendix."""

import re
import string

import pytest

import reportgen
from reportgen.catalog.pipes import SURGE_ALLOWANCE
from reportgen.engine.curves import Tracer
from reportgen.language.catalogues import LANGUAGES, catalogue
from reportgen.language.wording import Wording
from reportgen.messages import Message, joined
from reportgen.report import dossier, typeset
from reportgen.report.charts.schematic import schematic
from reportgen.report.client.plain_words import plainly
from tests.report.pages import FARMS, body_text, client_text, shipped_html, text_of, without_appendix
from tests.support import (
    CATTLE,
    DRAIN,
    HILL,
    LOBE,
    SHIPPED,
    centrifugal,
    document,
    line,
    newtonian,
    pipe,
    results,
    shipped,
    write,
)

KEY = r'\{@|"[a-z_-]+(: [a-z]+)?"'
POINTER = (
    r"(?i)\b(appendix|chapters?|chart|(?<!water )tables?|workbook|JSON"
    r"|bijlage|hoofdstuk\w*|grafiek|tabel\w*)\b"
)


def test_it_says_which_pipe_how_long_and_which_motor():
    text = client_text(shipped("dairy-pit-to-silo"))
    built = text[text.index("What will be built") : text.index("What it delivers")]
    wanted = ("Suction line 6 m of PVC 160 PN10", "Discharge line 420 m of PVC 125 PN16", "60 m³/h")
    assert all(words in built for words in (*wanted, "Electric motor of 22 kW", "7.5 m above the start"))
    rules = text[text.index("What to watch") : text.index("Parts list")]
    assert all(
        words in rules
        for words in ("at least 10 s", "relief valve set to 7 bar", "keep the slurry at or below")
    )
    assert "likely" not in text and "Signature" in text


def test_it_says_what_it_costs_and_what_that_leaves_out():
    route = LOBE, pipe(price="12.50 EUR/m", fittings=[{"type": "bend-90", "count": 4}])
    text = client_text(results(line(*route, volume="1200 m3/year"), vat="21 %", energy_price="0.25 EUR/kWh"))
    assert "€ 1250.00 without VAT; € 1512.50 with 21 % VAT" in text
    assert (
        "Not included, for want of a price: Displacement pump, Bend 90°, Electric motor, Relief valve."
        in text
    )
    assert re.search(r"€ [\d.]+ a year in energy, for 1200 m³", text)


def test_a_failure_comes_first_and_its_settings_are_no_instruction():
    text = client_text(results(line(LOBE, pipe(spec="PVC 125 PN6"), fluid=CATTLE)))
    assert text.index("It can burst") < text.index("What to do") < text.index("What will be built")
    assert "do not count on these figures" in text and "Keep the relief valve set" not in text


def test_every_point_of_attention_is_told_however_many_there_are():
    lines = [line(LOBE, pipe(spec="PVC 125 PN6"), name=f"Line {number}", brief=True) for number in range(6)]
    outcome = results(*lines)
    flagged = sum(check.is_flagged for checked in outcome.lines for check in checked.checks)
    assert client_text(outcome).count("What to do:") == flagged > 8


def test_what_was_assumed_reaches_the_client():
    outcome = results(line(LOBE, {"equipment": "Distributor"}, pipe(), fluid={"type": "sow-slurry"}))
    text = client_text(outcome)
    assert "dry matter (assumed)" in text and "The dry matter of the slurry was not given" in text
    assert "that of pig slurry stands in for it" in text and '"Distributor" loses 0.5 bar' in text


@pytest.mark.parametrize("dilution", [{}, {"dilution": "1:2"}])
@pytest.mark.parametrize(("given", "origin"), [({}, "assumption"), ({"dry_matter": "7 %"}, "case")])
def test_a_typical_dry_matter_is_an_assumption_among_the_inputs(given, origin, dilution):
    outcome = results(
        line(pipe(), flow="60 m3/h", checks=False, fluid={"type": "cattle-slurry"} | given | dilution)
    )
    inputs = text_of(reportgen.render_html(outcome)).partition("Input Value Origin")[2]
    assert re.search(r"Dry matter[a-z ]* [\d.]+ % (\w+)", inputs)[1] == origin


def test_a_field_of_drains_is_told_and_drawn():
    text = client_text(shipped("drained-field"))
    # 6 ha in strips of 200 m by 14.4 m.
    assert "21 of 200 m each, 4200 m in all" in text and "Plan of 5 of the 21 drains" in text
    assert "Plan, not to scale" in client_text(results(drains=[DRAIN]))


def test_the_sketch_shows_a_crest():
    (outcome,) = results(line(LOBE, pipe(profile=HILL), brief=True)).lines
    svg = schematic(outcome.route, Wording("en"), "#123456").svg()
    *_, start, top, end = re.search(r'points="([^"]*)" stroke="#123456"', svg)[1].split()
    heights = [-float(point.partition(",")[2]) for point in (start, top, end)]
    assert heights[0] == heights[2] < heights[1] and "crest, +6\u00a0m" in svg


def test_the_sketch_shows_a_crest_that_lies_below_the_end():
    svg = schematic(shipped("pig-farm").lines[0].route, Wording("en"), "#123456").svg()
    # The suction line rises 1.5 m, and the profile from 12.0 to 13.6 m.
    assert "crest, +3.1\u00a0m" in svg


def test_a_line_that_was_measured_is_not_to_be_built():
    text = client_text(shipped("measured-slurry"))
    assert "The installation" in text and "will be built" not in text


def test_the_contractor_finds_the_keys_in_the_appendix():
    client, appendix = text_of(shipped_html("drag-hose", "en")).split("This appendix")
    assert "method: imag" in appendix and "method: imag" not in client


def test_a_revision_with_many_changes_has_the_rest_in_the_appendix(tmp_path):
    def case(length, **project):
        route = (pipe(f"{length + number} m", name=f"Part {number}") for number in range(12))
        return document(line(*route, flow="5 l/s", checks=False), project={"title": "Test", **project})

    write(tmp_path / "old.yaml", case(10))
    outcome = reportgen.calculate(
        reportgen.load_case(write(tmp_path / "new.yaml", case(50, previous="old.yaml")))
    )
    client, appendix = text_of(reportgen.render_html(outcome)).split("This appendix")
    last = "Length (Part 11) 21 m 61 m"
    assert "10 m 50 m" in client and last not in client and last in appendix
    assert "not listed here" in client_text(outcome)


def test_messages_are_reworded_within_one_another():
    remedy = joined([Message("remedy.interlock"), Message("remedy.closing-time", time=5.0)], "remedy.or")
    assert Wording("en").say(plainly(remedy)) == (
        "Make sure that no valve can be closed while the pump runs. Or: "
        "Fit valves that take at least 5\u00a0s to close."
    )


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_message_that_may_reach_the_client_names_a_key_or_points_elsewhere(language):
    plain = catalogue(language, "plain")
    texts = {
        code: plain.get(f"plain.{code}", text)
        for domain in ("finding", "remedy", "remark", "design")
        for code, text in catalogue(language, domain).items()
    }
    for on_method in ("remark.imag-beyond-margin", "remark.readings-unused"):
        del texts[on_method]
    assert len(texts) > 300
    assert [code for code, text in texts.items() if re.search(KEY, text) or re.search(POINTER, text)] == []


def test_a_plain_version_has_an_original_that_gives_it_its_values():
    def names(text):
        return {name for _, name, _, _ in string.Formatter().parse(text) if name}

    for code, text in catalogue("en", "plain").items():
        original = code.removeprefix("plain.")
        assert names(text) <= names(catalogue("en", original.partition(".")[0])[original]), code


def test_without_the_appendix_nothing_of_it_is_traced_drawn_or_typeset(monkeypatch):
    def refuse(*_):
        raise AssertionError("only the appendix needs this")

    outcome = results(line(LOBE, pipe(), fluid=CATTLE), drains=[DRAIN], appendix=False)
    for method in ("line_curves", "design_curves", "peak_histories"):
        monkeypatch.setattr(Tracer, method, refuse)
    monkeypatch.setattr(dossier, "draw", refuse)
    monkeypatch.setattr(typeset, "step_html", refuse)
    page = reportgen.render_html(outcome)
    assert page.count("<figure") == 2 and 'class="step"' not in page and "Contents" not in page


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", [path.stem for path in SHIPPED])
def test_without_the_appendix_nothing_is_lost_or_pointed_to(name, language):
    outcome, words = shipped(name), Wording(language)
    page = reportgen.render_html(without_appendix(outcome), language)
    text = body_text(page)
    assert set(re.findall(r'href="#([^"]*)"', page)) <= set(re.findall(r' id="([^"]*)"', page))
    if name in FARMS:
        assert not re.search(KEY, text) and not re.search(POINTER, text)
    for subject in outcome.subjects:
        flagged = [check for check in subject.checks if check.is_flagged]
        conditions = getattr(subject, "conditions", ()) if subject.verdict != "fail" else ()
        expected = [subject.name, *subject.warnings]
        expected += [condition for condition in conditions if "remark.maker." not in repr(plainly(condition))]
        expected += [phrase for check in flagged for phrase in (check.title, check.what_to_do)]
        assert [
            phrase for phrase in expected if " ".join(words.say(plainly(phrase)).split()) not in text
        ] == []


def test_a_calculation_promises_nothing_to_a_client():
    text = text_of(shipped_html("imag-surge", "en"))
    assert "What was calculated" in text and "Engineer's appendix" in text
    assert not re.search("For the client|What will be built|What it costs|What to watch", text)


def test_a_drive_has_one_size_and_a_displacement_pump_is_stopped_first():
    strong = pipe(spec="PVC 125 PN16", fittings=["gate-valve"])
    text = client_text(results(line(LOBE, strong, fluid=CATTLE, closing_time="60 s")))
    # 60 m³/h at the relief setting of 8 bar and 60 % takes 22.2 kW, and the next size of motor is 30 kW.
    assert (
        re.findall(r"[\d.]+ kW\b", text) == ["30 kW", "30 kW"] and "Stop the displacement pump before" in text
    )


def test_a_warning_that_is_no_check_is_counted():
    oil = newtonian("20000 mPa.s")
    text = client_text(results(line(centrifugal((0, 60), (5, 55), (10, 30)), pipe("5 m"), fluid=oil)))
    assert "Other points to watch: 1." in text


def test_a_hose_says_what_it_is_taken_to_bear():
    text = client_text(shipped("four-fields"))
    assert "one and a half times its rating" in text
    assert SURGE_ALLOWANCE == 1.5 and "displacement" not in text


def test_no_size_is_recommended_that_has_more_doubts_than_the_chosen_one():
    sizes = shipped("slurry-ring-main").networks[0].advice.sizes
    chosen, best = (next(size for size in sizes if getattr(size, mark)) for mark in ("chosen", "recommended"))
    assert len(best.flagged) <= len(chosen.flagged)
