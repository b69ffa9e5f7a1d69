"""The quotation, and which documents a build makes."""

import io
import re

import pypdf
import pytest

import reportgen
from tests.jobs import MAIN, PRICES, PUMP, design, job, printed, worked_out
from tests.support import DRAIN, JOBS, cli, line, load, pipe, shipped, write

FAILS = design(PUMP | {"max_pressure": "14 bar"}, MAIN)


def quotation(*lines, language="en", **keys):
    return printed(reportgen.calculate(load(job(*lines, **keys))), "quotation", language)


def test_it_has_the_parties_the_work_the_price_and_a_place_to_sign():
    text = quotation(
        quotation={"number": "Q-7", "valid_for": "2 weeks", "price": "fixed", "terms": "Pay <soon>."}
    )
    for phrase in (
        "Firm 1 Firm Road KvK 01234567",
        "Farm 7 Farm Lane",
        "Quotation number Q-7 Date 25 December 2026 Valid until 8 January 2027",
        "200 m of PVC 160 PN10",
        "The route, in the direction of flow",
        "The installation delivers 60 m³/h",
        "Keep the relief valve set to 6 bar.",
        "Pipe PVC 160 PN10 200 m € 21.37 € 4274.00",
        "Total without VAT € 20 413.59 VAT 21 % € 4286.85 Total with VAT € 24 700.44",
        "This is a fixed price",
        "Terms Pay <soon>.",
        "Name Date Signature Client",
    ):
        assert phrase in text
    assert not re.search("passes|[Cc]hecks|Advice", text)


def test_groups_have_a_price_and_a_total_has_none():
    extras = [
        {"item": "Trench", "price": "900 EUR", "group": "Earthwork"},
        {"item": "Glue", "price": "50 EUR", "group": "pipes and fittings"},
    ]
    by_group, total = (quotation(extras=extras, quotation={"show": show}) for show in ("groups", "total"))
    assert re.findall(r"€ ([\d .]+\d)", by_group)[:4] == ["4897.43", "15 566.16", "900.00", "21 363.59"]
    assert re.findall(r"€ ([\d .]+\d)", total) == ["21 363.59", "4486.35", "25 849.94"]
    assert "Earthwork Trench" in total


def test_a_reverse_charge_adds_no_vat():
    text = quotation(quotation={"reverse_charge": True}, language="nl")
    assert "Btw verlegd € 0,00 Totaal te betalen € 20 413,59" in text
    assert "21 %" not in text


def test_a_fixed_price_names_the_rows_that_it_lacks_and_those_mend_it():
    fittings = [*MAIN["fittings"], "air-valve"]
    mixed = design(PUMP, pipe("9 m", "PVC 200 PN10"), MAIN | {"fittings": fittings})
    with pytest.raises(reportgen.RenderError, match="A fixed price needs a price for every part") as refused:
        quotation(mixed, prices={"pump": "900 EUR"}, quotation={"price": "fixed"})
    names = re.findall(r'"([^"]+)"', str(refused.value).partition('"prices": ')[2].partition(" Or give")[0])
    assert len(names) == 9
    prices = dict.fromkeys(["pump", *names], "900 EUR")
    assert "This is a fixed price" in quotation(mixed, prices=prices, quotation={"price": "fixed"})


def test_a_guide_price_says_which_parts_it_leaves_out():
    text = quotation(prices=PRICES | {"interlock": "0 EUR"})
    assert "rise by more than 10 %" in text
    assert "will be priced separately: Interlock between pump and valves." in text


def test_the_usual_exclusions_suit_the_job_and_name_nothing_that_is_priced():
    def excluded(*lines, **keys):
        return re.search(r"does not include: (.*?)\.", quotation(*lines, **keys))[1].split("; ")

    for_pipes = ["dewatering", "repair of paving", "the power supply to the pump", "permits"]
    assert excluded() == ["digging", "installation on site", *for_pipes]
    extras = [
        {"item": item, "price": "1 EUR"}
        for item in ("Kraanwerk (excl. bemaling)", "Vergunning", "Elektra aansluiten")
    ]
    assert excluded(extras=extras) == for_pipes[:2]
    field = job(drains=[DRAIN | {"price": "2 EUR/m"}], lines=[])
    assert "clearing of ditches; damage to crops" in printed(reportgen.calculate(load(field)), "quotation")
    own = quotation(quotation={"excludes": ["Coffee", "Tea"]})
    assert "Not included Coffee Tea" in own
    assert "dewatering" not in own


def test_the_dossier_does_not_call_a_listed_size_the_smallest_of_all():
    open_size = line(pipe(spec="PVC"), flow="20 m3/h", inlet_pressure="4 bar", closing_time="60 s")
    outcome = reportgen.calculate(load(job(open_size, prices={"PVC 200 PN16": "52 EUR/m"})))
    assert "Of the sizes in our range, the pipe is the smallest" in printed(outcome, "dossier")


@pytest.mark.parametrize(
    ("case", "reason"),
    [
        (job(FAILS), "The design fails on: .*Blocked line"),
        (job(extras=[{"item": "Trade-in", "price": "-30000 EUR"}]), "Check the extras with a negative price"),
        (job(design(existing=True)), "There is nothing to sell"),
        (job(prices={"glue": "5 EUR"}), 'No part has a price. Add these rows to "prices": "PVC 160 PN10"'),
        (job(line(pipe(rise="9 m"), flow="40 m3/h"), prices={"PVC 125": "9 EUR/m"}), "needs a pump"),
    ],
)
def test_a_refusal_says_why(case, reason):
    with pytest.raises(reportgen.RenderError, match=f"No quotation is made.*{reason}"):
        printed(reportgen.calculate(load(case)), "quotation")


def built(folder, case, *arguments):
    run = cli("build", write(folder / "a.yaml", case), "-o", folder / "out", "--format", "html", *arguments)
    return run, sorted(path.name for path in (folder / "out").glob("a.*html"))


@pytest.mark.parametrize(
    ("keys", "arguments", "documents"),
    [
        ({}, (), [""]),
        ({"quotation": {}, "handover": "yes"}, (), ["", "handover.", "quotation."]),
        ({}, ("--document", "offerte, handover"), ["handover.", "quotation."]),
        ({"quotation": {}}, ("--document", "dossier"), [""]),
    ],
)
def test_a_build_makes_the_documents_that_are_asked_or_have_a_key(tmp_path, keys, arguments, documents):
    run, files = built(tmp_path, job(**keys), *arguments)
    assert (run.returncode, run.stderr, files) == (0, "", [f"a.{document}en.html" for document in documents])


def test_a_design_that_fails_keeps_its_dossier_and_the_old_quotation_is_called_stale(tmp_path):
    built(tmp_path, job(quotation={}))
    run, _ = built(tmp_path, job(FAILS, quotation={}))
    assert run.returncode == 1
    assert "No quotation is made. The design fails on" in run.stderr
    assert "a.quotation.en.html" in run.stderr
    assert "does not pass" in (tmp_path / "out/a.en.html").read_text("utf-8")


def test_a_calculation_does_not_take_a_quotation_from_the_house_style(tmp_path):
    write(tmp_path / "_defaults.yaml", {"quotation": {"markup": "10 %"}})
    run, files = built(tmp_path, job(design(checks=False)))
    assert (run.returncode, files) == (0, ["a.en.html"])


def test_a_quotation_that_only_the_house_style_asks_for_does_not_fail_the_build(tmp_path):
    write(tmp_path / "_defaults.yaml", {"quotation": {"markup": "10 %"}})
    run, files = built(tmp_path, job(FAILS))
    assert (run.returncode, files) == (0, ["a.en.html"])
    assert "No quotation is made. The design fails on" in run.stderr


def test_a_build_says_what_the_letter_lacks_and_refuses_an_unknown_document(tmp_path):
    run, files = built(tmp_path, job(contractor={"name": "Firm"}, vat=None), "--document", "quotation")
    assert 'Under "contractor", add: address, registration.' in run.stderr
    assert "shows no VAT" in run.stderr
    assert files == ["a.quotation.en.html"]
    assert built(tmp_path, job(), "--document", "invoice")[0].returncode == 2


@pytest.mark.pdf
@pytest.mark.parametrize("language", ["nl", "en"])
@pytest.mark.parametrize("path", JOBS, ids=lambda path: path.stem)
def test_the_examples_keep_to_their_pages(path, language):
    def pages(document):
        pdf = pypdf.PdfReader(io.BytesIO(reportgen.render_pdf(shipped(path), language, document=document)))
        assert not pdf.attachments
        return len(pdf.pages)

    assert pages("quotation") <= 2
    assert 2 <= pages("handover") <= 3


def test_own_style_reaches_all_three_documents(tmp_path):
    write(tmp_path / "own/house-style.css", "h1 { color: teal }")
    outcome = worked_out(tmp_path, job())
    for document in ("dossier", "quotation", "handover"):
        assert "color: teal" in reportgen.render_html(outcome, templates=tmp_path / "own", document=document)
