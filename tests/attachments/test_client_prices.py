"""No file for the client has a purchase price, the mark-up, or a unit price that the quotation hides."""

import io
import re

import pypdf
import pytest

import reportgen
from reportgen.attachments.bundle import attachments_of
from reportgen.editing.revise import revise_file
from tests.attachments.saved import rebuilt, text_of
from tests.jobs import MAIN, PRICES, PUMP, design, job, worked_out
from tests.support import JOBS, SECOND_RELEASE, link, network, node, pipe, shipped, tank, write

LISTED = PRICES | {"PVC 200 PN10": "33.47 EUR/m", "PVC 125 PN10": "13.83 EUR/m", "Tap": "61.19 EUR"}
MARKUP = 0.1737
PURCHASE = [price.split()[0] for price in LISTED.values()]
SELLING = [f"{float(price) * (1 + MARKUP):.2f}" for price in PURCHASE]
TYPED = ["6.57", "63.79", "88.77", "57.91"]


def office(folder, show):
    """A job in its second revision, with prices in a list, on an extra, on a fitting and in a table."""
    write(
        folder / "list.csv",
        "item;net price\n" + "".join(f"{item};{price}\n" for item, price in LISTED.items()),
    )
    write(folder / "nodes.csv", "name;pressure;demand;price\nR;3 bar;;\nA;;30 m3/h;57.91\n")
    write(folder / "_defaults.yaml", {"prices": "list.csv", "quotation": {"markup": f"{MARKUP:.2%}"}})
    main = MAIN | {"pipe": "PVC", "fittings": [{"type": "bend", "price": "88.77 EUR"}, "exit"]}
    extras = [{"item": "Trench", "per": "pipe-metre", "price": "6.57 EUR/m"}]
    water = network("nodes.csv", [link("R", "A", pipe(spec="PVC"))])
    keys = {"prices": None, "networks": [water], "energy_price": "0.3 EUR/kWh", "handover": {}}
    case = job(
        design(PUMP, main, volume="9000 m3", brief=False), extras=extras, quotation={"show": show}, **keys
    )
    revise_file(path := write(folder / "case.yaml", case))
    path.write_text(path.read_text().replace("200 m", "260 m").replace("6.57", "63.79"))
    return reportgen.calculate(reportgen.load_case(path))


def client_files(results, templates=None):
    texts = [text_of(reportgen.render_xlsx(results))]
    for document in ("dossier", "quotation", "handover"):
        pdf = pypdf.PdfReader(io.BytesIO(reportgen.render_pdf(results, "nl", templates, document)))
        texts += (page.extract_text() for page in pdf.pages)
        texts += (text_of(content) for contents in pdf.attachments.values() for content in contents)
        # The coordinates of a drawing can be any number.
        texts.append(
            re.sub(
                r"<path.*?>|<use.*?>",
                "",
                reportgen.render_html(results, "en", templates, document),
                flags=re.DOTALL,
            )
        )
    return "\n".join(texts).replace(",", ".")


def found(figures, text):
    return [figure for figure in figures if re.search(rf"(?<![\d.]){re.escape(figure)}(?!\d)", text)]


@pytest.mark.pdf
def test_shown_rows_have_selling_prices_only(tmp_path):
    text = client_files(office(tmp_path, "rows"))
    assert found([*PURCHASE, "17.37", "0.1737"], text) == []
    assert not re.search("markup|net price", text)
    assert found(SELLING[3:6], text) == SELLING[3:6]


@pytest.mark.pdf
@pytest.mark.parametrize(("show", "templates"), [("groups", None), ("total", SECOND_RELEASE / "templates")])
def test_hidden_rows_leave_no_unit_price_even_in_own_templates(tmp_path, show, templates):
    text = client_files(office(tmp_path, show), templates)
    assert found([*PURCHASE, *SELLING, *TYPED, "17.37"], text) == []


@pytest.mark.pdf
def test_a_revision_that_shows_its_rows_keeps_those_of_the_earlier_one_hidden(tmp_path):
    revise_file(path := write(tmp_path / "case.yaml", job(quotation={"show": "total"})))
    path.write_text(path.read_text().replace("show: total", f"markup: {MARKUP:.2%}"))
    assert found(PURCHASE, client_files(reportgen.calculate(reportgen.load_case(path)))) == []


def test_attachments_with_selling_prices_give_the_same_results(tmp_path):
    assert "markup" not in repr(rebuilt(office(tmp_path, "rows")))


def design_of(results):
    lines = [(line.recommended, line.verdict, line.required_pressure) for line in results.pipework]
    return lines, [(part.item, part.size, part.quantity) for part in results.parts]


def from_attachments(results, folder):
    folder.mkdir()
    for name, content in attachments_of(results, []).items():
        (folder / name).write_bytes(content)
    return reportgen.calculate(reportgen.load_case(folder / results.case.origin.path.name))


@pytest.mark.parametrize("path", JOBS, ids=lambda path: path.stem)
def test_the_example_jobs_are_rebuilt(tmp_path, path):
    assert design_of(from_attachments(shipped(path), tmp_path / "client")) == design_of(shipped(path))


def test_attachments_without_prices_keep_the_choices_that_prices_made(tmp_path):
    options = [
        {"name": "Narrow", "route": {"Main": {"pipe": "PVC 125 PN10", "price": "900 EUR/m"}}},
        {"name": "Open", "route": {"Main": {"pipe": "PVC"}}},
    ]
    water = network([tank(pressure="3 bar"), node("A", demand="9 m3/h")], [link("R", "A", pipe(spec="PVC"))])
    lifted = design(pipe(spec="PVC", rise="9 m"), name="Lift", flow="60 m3/h")
    keys = {"networks": [water], "prices": PRICES | {"PVC 160 PN10": None, "PVC 160 PN16": "30 EUR/m"}}
    case = job(
        design(PUMP, MAIN | {"fittings": None}, alternatives=options),
        lifted,
        quotation={"show": "total"},
        **keys,
    )
    results = worked_out(tmp_path / "office", case)
    again = from_attachments(results, tmp_path / "client")
    assert again.quotation is None
    assert design_of(again) == design_of(results)
    assert design_of(worked_out(tmp_path / "bare", case | {"prices": None})) != design_of(results)


def test_chosen_pipes_that_no_longer_fit_are_refused(tmp_path):
    with pytest.raises(reportgen.CalculationError, match='"chosen_pipes" no longer fits'):
        worked_out(tmp_path, job(design(PUMP, pipe(spec="PVC"), chosen_pipes=["PE100 110 PN10"])))
