"""A price list gives the client's price of one metre or one piece, or says why it does not."""

import io
import re
from decimal import ROUND_HALF_UP, Decimal

import openpyxl
import pytest

import reportgen
from reportgen.report.terminal import results_text
from reportgen.web.outcome import Outcome
from reportgen.web.unsaved import Unsaved
from tests.attachments.saved import rebuilt, text_of
from tests.reading.tables import workbook
from tests.support import LOBE, cli, codes, document, line, pipe, results, write

DESIGN = line(LOBE, pipe("200 m", fittings=[{"type": "bend-90", "count": 4}]), brief=True)
PIPE, BEND, PUMP = "PVC 125 PN10", "Bocht 90 125", "Verdringerpomp"
PLAIN = f"artikel;prijs\n{PIPE};12,10\n{BEND};30,25\n"


def case_with(folder, content, **keys):
    if isinstance(content, openpyxl.Workbook):
        content.save(folder / (name := "prices.xlsx"))
    else:
        write(folder / (name := "prices.csv"), content)
    return write(folder / "case.yaml", document(DESIGN, prices=name, **keys))


def priced(folder, content, **keys):
    """Return the prices of the pipe, the pump, the bend and any extras, and the remarks' values by code."""
    found = reportgen.calculate(reportgen.load_case(case_with(folder, content, **keys)))
    remarks = {remark.code.rpartition(".")[2]: remark.values for remark in found.input_remarks}
    return [part.price for part in found.parts if part.type not in ("motor", "relief-valve")], remarks


def refused(folder, content):
    with pytest.raises((reportgen.CaseError, reportgen.CalculationError)) as error:
        priced(folder, content)
    (fault,) = error.value.faults
    assert fault.file.startswith(str(folder / "prices."))
    return fault.problem.code.removeprefix("input."), fault.line


@pytest.mark.parametrize(
    ("content", "prices"),
    [
        (f"item,price\n{PIPE},14.375\n{PUMP},7.900\n{BEND},31\n", [14.375, 7900, 31]),
        (f"item;price\n{PIPE};14,375\n{PUMP};7,900\n{BEND};31,125\n", [14.375, 7900, 31.125]),
        (f"item;price\n{PIPE};14,50\n{BEND};1.250\n", [14.5, None, 1250]),
        (f"item;price\n{PIPE};14.50\n{BEND};1.250\n", [14.5, None, 1.25]),
        (f"item;price\n{BEND};€ 1.250,-\n", [None, None, 1250]),
        (f"item;unit;price\n{PIPE};rol 100 m;1.450\n", [14.5, None, None]),
        (f"item;price\n{PIPE};14\nsomething else;1.250\n", [14, None, None]),
    ],
)
def test_three_decimals_or_thousands_are_settled_by_the_part_or_the_column(tmp_path, content, prices):
    assert priced(tmp_path, content)[0] == prices
    rebuilt(tmp_path / "case.yaml")


def test_the_attachment_keeps_a_reading_that_an_unused_row_settled(tmp_path):
    content = f"item;price\ngeheim;14,50\n{PUMP};7.900\n{BEND};1.250\n"
    assert priced(tmp_path, content)[0] == [None, 7900, 1250]
    rebuilt(tmp_path / "case.yaml")


@pytest.mark.parametrize(
    "content",
    [
        f"item;price\n{PIPE};14\n{BEND};1.250\n",
        f"item;size;price\n1.5 inch tap;1.5;14\n{BEND};;1.250\n",
        f"item;price\n{PIPE};14.50\n{PUMP};7.900\n",
        f"item;price\n{BEND};31,50\n{PIPE};14.375\n",
    ],
)
def test_a_price_with_two_readings_is_refused_at_its_row(tmp_path, content):
    assert refused(tmp_path, content) == ("two-readings", 3)


def test_a_typed_price_follows_the_same_rule():
    design = line(LOBE | {"price": "€ 7.900"}, pipe(price="14.375 EUR/m"), brief=True)
    assert [part.price for part in results(design).parts[:2]] == [14.375, 7900]
    assert codes(document(line(LOBE, pipe(price="€ 4.500")))) == ["two-readings"]
    assert codes(document(DESIGN, extras=[{"item": "Transport", "price": "1.250"}])) == ["two-readings"]


@pytest.mark.parametrize(
    "unit",
    ["10 st", "10", "per 10 stuks", "doos à 10", "box of 10", "zak (10 st.)", "10x", "PK10", "10 per ds"],
)
def test_a_pack_of_fittings(tmp_path, unit):
    assert priced(tmp_path, f"artikel;eenheid;prijs\n{BEND};{unit};310,00\n")[0][2] == 31


@pytest.mark.parametrize(
    ("columns", "cells"),
    [
        ("eenheid;prijs", "rol 100 m;1400"),
        ("eenheid;prijs", "100m rol;1400"),
        ("eenheid;prijs", "lengte à 5 mtr.;70"),
        ("eenheid;prijs", "m¹;14"),
        ("eenheid;prijs", "km;14000"),
        ("eenheid;lengte;prijs", "10 st;5;700"),
        ("lengte [mm];prijs", "5000;70"),
        ("eenheid;stukprijs", "rol 100 m;1400"),
        ("eenheid;meterprijs", "rol 100 m;14"),
        ("eenheid;prijs per meter", "100 m;14"),
        ("aantal;price per piece", "100;14"),
        ("lengte;prijs per m", "5;€ 14"),
    ],
)
def test_pipe_by_the_roll_or_the_length(tmp_path, columns, cells):
    prices, remarks = priced(tmp_path, f"artikel;{columns}\n{PIPE};{cells}\n")
    assert prices[0] == 14 and len(remarks) == 1
    rebuilt(tmp_path / "case.yaml")


def test_a_header_that_says_per_piece_is_not_divided_by_the_pack(tmp_path):
    content = f"artikel;aantal;eenheid;stukprijs\n{BEND};10;doos 10 st;31\n"
    assert priced(tmp_path, content)[0][2] == 31


@pytest.mark.parametrize(
    "column", ["aantal", "Verpakking", "VE", "Pack size", "Aantal per doos", "Prijs per", "UOM", "PE"]
)
def test_a_column_that_counts_a_pack_is_refused(tmp_path, column):
    assert refused(tmp_path, f"artikel;{column};prijs\n{PIPE};1;14\n{BEND};10;310\n") == ("pack-or-piece", 3)


@pytest.mark.parametrize(
    "content",
    [
        f"artikel;prijs;opmerking\n{PIPE};14;per 1 januari\n{BEND};310;per doos van 10\n",
        f"artikel;prijs\n{PIPE};71,25\nBuisprijzen per lengte van 5 meter\n",
        f"artikel;stukprijs;verpakking\n{BEND};31;10 st\n{PIPE};71,25;lengte 5 m\n",
    ],
)
def test_a_pack_that_stands_elsewhere_is_refused(tmp_path, content):
    assert refused(tmp_path, content) == ("pack-or-piece", 3)


@pytest.mark.parametrize(("text", "code"), [("/100 m", "pack-or-piece"), ("incl. btw", "list-with-vat")])
def test_what_a_number_format_says_about_a_price(tmp_path, text, code):
    book = workbook(["artikel", "prijs"], [PIPE, 925])
    book.active["B2"].number_format = f'€ #,##0.00" {text}"'
    assert refused(tmp_path, book) == (code, 2)


def test_a_column_that_says_yes_to_vat(tmp_path):
    content = f"artikel;prijs;Incl. BTW\n{PIPE};14;nee\n{BEND};31;ja\n"
    assert refused(tmp_path, content) == ("list-with-vat", 3)


@pytest.mark.parametrize(
    ("item", "cells", "reason"),
    [
        (PIPE, "rol;;", "not-per-metre"),
        (PIPE, "st;5000;", "not-per-metre"),
        (PIPE, "1.000 m;;", "not-per-metre"),
        (BEND, "doos;;", "not-per-piece"),
        (BEND, "m;;", "not-per-piece"),
        (BEND, "st;;inbegrepen", "with-vat"),
    ],
)
def test_a_row_that_cannot_price_its_part_is_named(tmp_path, item, cells, reason):
    prices, remarks = priced(tmp_path, f"artikel;eenheid;lengte;btw;prijs\n{item};{cells};310\n")
    assert prices == [None] * 3
    assert (remarks[reason]["items"], remarks[reason]["rows"]) == ([f'"{item}"'], ["2"])


def test_an_extra_may_be_counted_in_bags_rolls_and_hours(tmp_path):
    content = "artikel;eenheid;prijs\nCement;zak 25 kg;8\nLijm;doos;40\n"
    content += "Lint;rol 250 m;30\nKraan;uur;95\nZand;m3;20\n"
    extras = [{"item": item, "quantity": 2} for item in ("Cement", "Lijm", "Lint", "Kraan", "Zand")]
    assert priced(tmp_path, content, extras=extras)[0][3:] == [8, 40, 30, 95, 20]


@pytest.mark.parametrize(
    "header",
    [
        "brutoprijs;korting;nettoprijs",
        "Price;Discount;Net price",
        "Bruto;Korting %;Netto",
        "List price (EUR);Discount;Net price (EUR)",
        "Bruto prijs 2027;Korting;Netto prijs",
        "Adviesprijs excl. 21% btw;Korting;Prijs (netto)",
        "Verkoopprijs;Marge;Prijs",
        "List;Discount;Nett",
        "Catalogusprijs per m;Korting;Nettoprijs",
    ],
)
def test_the_net_price_never_reaches_the_client(tmp_path, header):
    prices, remarks = priced(tmp_path, f"artikel;{header}\n{PIPE};17,90;45%;9,85\n")
    used, *others = header.split(";")
    said = remarks["price-column-of-several"]
    assert (prices[0], said["column"], said["others"]) == (17.9, used, others)
    found = reportgen.calculate(reportgen.load_case(tmp_path / "case.yaml"))
    sent = [reportgen.render_html(found), text_of(reportgen.render_xlsx(found)), *rebuilt(found).values()]
    assert not any(re.search(r"(?<![\d.])9[.,]85(?!\d)|(?i:nett?o?.?pri)", text) for text in sent)


@pytest.mark.parametrize(
    ("sheet", "column"), [("Blad2", "nettoprijs"), ("Inkoop", "prijs"), ("Netto", "prijs")]
)
def test_a_sheet_of_purchase_prices_is_left_out(tmp_path, sheet, column):
    book = workbook(["artikel", "prijs"], [PIPE, 17.9])
    purchases = book.create_sheet(sheet)
    for cells in (["artikel", column], [PIPE, 9.85], [BEND, 19.43]):
        purchases.append(cells)
    prices, remarks = priced(tmp_path, book)
    assert (prices, remarks["purchase-sheets"]["sheets"]) == ([17.9, None, None], [sheet])


@pytest.mark.parametrize("heading", ["Pompen;Netto;Bruto", "Artikel;Netto"])
def test_a_list_that_goes_on_with_net_prices_is_refused(tmp_path, heading):
    content = f"Artikel;Bruto;Netto\n{PIPE};17,90;9,85\n{heading}\n{PUMP};3111;4500\n"
    assert refused(tmp_path, content) == ("basis-changes", 3)


def test_a_hidden_gross_price_goes_before_a_net_one(tmp_path):
    book = workbook(["artikel", "bruto", "netto"], [PIPE, 17.9, 9.85])
    book.active.column_dimensions["B"].hidden = True
    assert priced(tmp_path, book)[0][0] == 17.9


@pytest.mark.parametrize(
    ("header", "cells", "code"),
    [
        ("brutoprijs;korting;prijs", "17,90;45%;9,85", "may-be-purchase-price"),
        ("Consumentenprijs;Prijs", "17,90;9,85", "may-be-purchase-price"),
        ("Basisprijs;Nettoprijs", "17,90;9,85", "may-be-purchase-price"),
        ("korting;nettoprijs", "45%;9,85", "may-be-purchase-price"),
        ("Net price;Gross price", "10,00;12,10", "gross-may-be-with-vat"),
        ("Prijs (incl. 21% btw)", "12,10", "prices-with-vat"),
    ],
)
def test_a_column_that_may_not_be_the_clients_is_refused(tmp_path, header, cells, code):
    assert refused(tmp_path, f"artikel;{header}\n{PIPE};{cells}\n") == (code, 1)


@pytest.mark.parametrize(
    "header",
    [
        "nettoprijs;bruto (kg)",
        "prijs;Bruto gewicht",
        "prijs (excl. btw);prijs (incl. btw)",
        "netto;inkoopprijs",
    ],
)
def test_columns_that_are_no_rivals(tmp_path, header):
    assert priced(tmp_path, f"artikel;{header}\n{PIPE};10,00;12,10\n")[0][0] == 10


def test_the_column_is_named_even_if_it_is_the_only_one(tmp_path):
    assert priced(tmp_path, PLAIN)[1] == {
        "price-column": {"file": "prices.csv", "column": "prijs", "others": []}
    }


@pytest.mark.parametrize(
    "text",
    [
        "Prijslijst voorjaar, alle prijzen inclusief 21% btw",
        "Prices including VAT",
        "* incl. transport en B.T.W.",
        "Alle bedragen zijn met btw",
        "VAT included",
        "BTW 21% inbegrepen",
        "BTW:;inclusief",
        "In alle hierboven genoemde prijzen is 21% btw begrepen",
        "Prix TVAC",
        "# prices inc VAT",
    ],
)
def test_a_title_or_footnote_that_includes_vat_is_refused(tmp_path, text):
    assert refused(tmp_path, f"{text}\n\n{PLAIN}") == ("list-with-vat", 1)
    assert refused(tmp_path, f"{PLAIN}\n{text}\n") == ("list-with-vat", 5)
    assert priced(tmp_path, f"{text}\n{PLAIN.replace('prijs', 'prijs excl. btw')}")[0][0] == 12.1


@pytest.mark.parametrize(
    "text",
    [
        "Prijzen excl. btw",
        "Prijzen incl. transport, excl. btw",
        "Prices do not include VAT",
        "VAT not included",
        "In de prijzen is geen btw begrepen",
        "Geldig per 1 januari 2027, pagina 1/2",
        "Btw is niet inbegrepen",
        "Prijzen exclusief btw, inclusief levering",
        "Invented Pipes Inc. VAT no. 123",
    ],
)
def test_other_titles_and_footnotes_are_harmless(tmp_path, text):
    assert priced(tmp_path, f"{text}\n{PLAIN}{text}\n")[0] == [12.1, None, 30.25]


def test_a_footnote_that_is_merged_over_the_columns(tmp_path):
    book = workbook(["artikel", "btw", "prijs"], [PIPE, "21%", 12.1], ["Prijzen 2027 excl. 21% btw"])
    book.active.merge_cells("A3:C3")
    assert priced(tmp_path, book)[0][0] == 12.1
    book.active["A3"] = "Prijzen 2027 incl. 21% btw"
    assert refused(tmp_path, book) == ("list-with-vat", 3)


def test_a_note_on_another_sheet_counts(tmp_path):
    book = workbook(["artikel", "prijs"], [PIPE, 12.1])
    book.create_sheet("Voorwaarden").append(["Levering binnen een week"])
    assert priced(tmp_path, book)[1]["sheets-without-prices"]["sheets"] == ["Voorwaarden"]
    book["Voorwaarden"].append(["Alle prijzen incl. btw"])
    assert refused(tmp_path, book)[0] == "list-with-vat"


def test_prices_in_another_currency_are_not_used(tmp_path):
    prices, remarks = priced(tmp_path, f"item,price,currency\n{PIPE},14.00,EUR\n{BEND},31.00,USD\n")
    assert (prices, remarks["other-currency"]["rows"]) == ([14, None, None], ["3"])
    book = workbook(["item", "price"], [PIPE, 14], [BEND, 31])
    book.active["B2"].number_format, book.active["B3"].number_format = "[$€-413] 0.00", "[$£-809]0.00"
    assert priced(tmp_path, book)[0] == [14, None, None]
    assert refused(tmp_path, f"All prices in GBP\n{PLAIN}") == ("list-in-currency", 1)


@pytest.mark.parametrize(
    ("content", "sentence"),
    [
        ("artikel;prijs\n;17,90\n;21,40\n", "prices that name no item were not used (row 2–3)"),
        (f"{PLAIN}{PIPE};13,00\n", f'has several prices for "{PIPE}" (row 2, 4)'),
    ],
)
@pytest.mark.slow
def test_rows_without_an_item_or_with_two_prices_are_told_everywhere(tmp_path, content, sentence):
    path = case_with(tmp_path, content, language="en")
    assert sentence in cli("calc", path).stderr
    assert sentence in cli("build", path, "--format", "html", "-o", tmp_path / "output").stderr
    found = reportgen.calculate(reportgen.load_case(path))
    page = Outcome(found, Unsaved(tmp_path, path, path.read_text("utf-8"), "en"))
    assert any(sentence in remark for remark in page.remarks)


def test_two_prices_for_a_size_that_was_not_chosen_are_told(tmp_path):
    write(tmp_path / "prices.csv", f"{PLAIN}{PIPE};13,00\nPVC 160 PN10;22,00\n")
    design = line(LOBE, pipe(spec="PVC"), brief=True)
    path = write(tmp_path / "case.yaml", document(design, prices="prices.csv"))
    remarks = reportgen.calculate(reportgen.load_case(path)).input_remarks
    assert "input.price-rows.several" in [remark.code for remark in remarks]


@pytest.mark.parametrize(
    ("length", "price", "printed"),
    [
        ("600 m", "7.8450 EUR/m", ("600", "7.845", "4707.00")),
        ("400.3712 m", "145.50 EUR/m", ("400.37", "145.50", "58253.84")),
        ("1234.56 m", "16.666667 EUR/m", ("1234.56", "16.6667", "20576.04")),
    ],
)
def test_a_printed_row_multiplies_out(length, price, printed):
    quantity, each, amount = map(Decimal, printed)
    assert (quantity * each).quantize(Decimal("0.01"), ROUND_HALF_UP) == amount
    found = results(line(LOBE, pipe(length, price=price), brief=True), language="en")
    row = r"\D+".join(map(re.escape, printed))
    for text in (results_text(found, found.case.wording()), reportgen.render_html(found)):
        assert re.search(row, re.sub(r"(?<=\d)\s(?=\d{3})", "", text))
    sheet = openpyxl.load_workbook(io.BytesIO(reportgen.render_xlsx(found)))["Parts"]
    (cell,) = (cell for cell in sheet[2] if cell.value == float(each))
    assert len(cell.number_format.partition(".")[2]) == len(printed[1].partition(".")[2])
