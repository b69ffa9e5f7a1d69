import openpyxl
import pytest

import reportgen
from tests.support import LOBE, document, line, pipe, results, write

DESIGN = line(LOBE, pipe("100 m", fittings=[{"type": "bend-90", "count": 4}, "gate-valve"]), brief=True)


def prices(found):
    return {part.type: part.price for part in found.parts}


def built(path, **keys):
    return reportgen.calculate(reportgen.load_case(write(path / "case.yaml", document(DESIGN, **keys))))


def test_totals_and_vat_leave_out_what_has_no_price():
    rows = [{"item": "PVC 125 PN10", "price": "€ 14,50 per meter"}, {"item": "bocht 90", "price": "€ 33,33"}]
    found = results(DESIGN, prices=rows, vat="21 %")
    assert [it.cost for it in found.parts] == [1450, None, 133.32, None, None, None]
    assert vars(found.quotation) == {
        "subtotal": 1583.32,
        "vat_rate": 0.21,
        "vat": 332.5,
        "total": 1915.82,
        "unpriced": 4,
        "discount": 0,
        "reverse_charge": False,
    }
    page = reportgen.render_html(found)
    assert page.count(">no price<") == 4 and "items without a price: 4" in page


def test_without_prices_there_is_no_total():
    found = results(DESIGN, vat="21 %")
    assert found.quotation is None and found.lines[0].energy.purchase_cost is None


@pytest.mark.parametrize(
    ("item", "part"),
    [
        ("pvc buis ø125 mm pn 10", "pipe"),
        ("PVC 125", "pipe"),
        ("PVC persbuis 125x4,8 10 bar grijs", "pipe"),
        ("Mestpomp", "displacement-pump"),
        ("PVC mof 125 PN10", None),
        ("Bend 90° PVC 125 PN10", "bend-90"),
        ("PVC bocht 90 graden 125 mm", "bend-90"),
        ("schuifafsluiter 125", "gate-valve"),
        ("Verdringerpomp", "displacement-pump"),
        ("PVC 125 PN16", None),
        ("PE100 125 PN10", None),
        ("bocht 45 125", None),
        ("Bocht 90° 90 mm", None),
        ("schuifafsluiter 160", None),
    ],
)
def test_an_item_prices_its_own_part_and_no_other(item, part):
    found = prices(results(DESIGN, prices=[{"item": item, "price": "7"}]))
    assert [it for it in found if found[it]] == [part] * bool(part)


def test_a_bend_of_90_mm_has_its_own_price():
    narrow = line(LOBE, pipe("10 m", "PVC 90 PN10", fittings=["bend-90"]), brief=True)
    assert prices(results(narrow, prices={"bocht 90": "30", "bocht 90 90 mm": "12"}))["bend-90"] == 12


def test_the_most_exact_item_holds_and_an_own_price_goes_first():
    listed = {"PVC 125": "10 EUR", "PVC 125 PN10": "12 EUR", "pump": "€ 4.500,-"}
    assert list(prices(results(DESIGN, prices=listed)).values())[:2] == [12, 4500]
    own = line(LOBE, pipe(price="9 EUR/m"), brief=True)
    assert prices(results(own, prices=listed))["pipe"] == 9


def test_a_price_by_the_piece_or_two_prices_give_none():
    rows = [
        {"item": "PVC 125 PN10", "price": "72 EUR per stuk"},
        *({"item": "gate valve", "price": it} for it in (5, 6)),
    ]
    found = results(DESIGN, prices=rows)
    assert found.quotation is None and any("several prices" in it for it in found.lines[0].remarks)


def test_the_case_adds_to_the_workbook_of_its_defaults(tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["Prijslijst 2027"],
        [],
        ["Nr", "Omschrijving", "Eenheid", "Prijs excl. btw (€)"],
        [None, "Buizen"],
        [1, "PVC 125 PN10", "m", 14.5],
        [2, "Bocht 90", "st", 30],
        [3, "Pomp", "st", "op aanvraag"],
    ]:
        book.active.append(row)
    book.save(tmp_path / "prijzen.xlsx")
    write(tmp_path / "_defaults.yaml", {"prices": "prijzen.xlsx"})
    found = built(tmp_path / "client", prices=[{"item": "bend-90", "price": "25 EUR"}])
    unpriced = dict.fromkeys(("displacement-pump", "gate-valve", "motor", "relief-valve"))
    assert prices(found) == {"pipe": 14.5, "bend-90": 25} | unpriced
    assert "prijzen.xlsx" in [it.name for it in found.case.origin.files]


@pytest.mark.parametrize(
    "text",
    [
        "item,price\nPVC 125 PN10,14.50\npump,4500\n",
        "Artikel;Prijs\nPVC 125 PN10;€ 14,50\nPomp;€ 4.500,00\n",
        "Artikel;Omschrijving;Inkoopprijs;Prijs (excl. btw)\n1;PVC 125 PN10;9;14,50\n2;Pomp;3000;4500\n",
        "item,price [EUR]\nPVC 125 PN10,14.5\npump,4500\n",
        "item\tprice\nPVC 125 PN10\t14.50 EUR/m\npump\t4500 EUR\n",
    ],
)
def test_a_list_in_a_text_file(text, tmp_path):
    write(tmp_path / "prices.csv", text)
    assert list(prices(built(tmp_path, prices="prices.csv")).values())[:2] == [14.5, 4500]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Omschrijving;Lengte;Prijs\nPVC 125 PN10;5 m;72,50\nBocht 90;;30\n", [14.5, 30]),
        ("Omschrijving;Eenheid;Prijs\nPVC 125 PN10;100 m;1450\nBocht 90;m;30\n", [14.5, None]),
        ("Omschrijving;Maat;Klasse;Prijs\nPVC buis;125;10;14,50\nBocht 90;110;;30\n", [14.5, None]),
        ("Omschrijving;Prijs;BTW\nPVC 125 PN10;17,55;incl.\nBocht 90;0;21%\n", [None, None]),
    ],
)
def test_columns_that_change_what_a_price_means(text, wanted, tmp_path):
    write(tmp_path / "prices.csv", text)
    found = prices(built(tmp_path, prices="prices.csv"))
    assert [found["pipe"], found["bend-90"]] == wanted


def test_all_sheets_count_and_other_columns_stay_out_of_the_dossier(tmp_path):
    book = openpyxl.Workbook()
    for name, row in (("Buis", ["PVC 125 PN10", 9, 14.5]), ("Hulpstukken", ["Bocht 90", 20, 30])):
        sheet = book.create_sheet(name)
        sheet.append(["Omschrijving", "Inkoop", "Verkoop"])
        sheet.append(row)
    book.save(tmp_path / "prijzen.xlsx")
    found = built(tmp_path, prices="prijzen.xlsx")
    assert found.quotation.subtotal == 1570 and "Inkoop" not in reportgen.render_html(found)


@pytest.mark.parametrize("item", ["supply-hose 6 duim", 'Aanvoerslang 6"', "aanvoerslang 152 mm"])
def test_a_hose_by_any_of_its_names(item):
    design = line(LOBE, pipe(spec="supply-hose 152"), brief=True)
    assert prices(results(design, prices=[{"item": item, "price": "21"}]))["pipe"] == 21


def test_extras_join_the_quotation():
    extras = [{"item": "Digging", "quantity": "100 m"}, {"item": "Transport", "price": "150 EUR"}]
    found = results(DESIGN, extras=extras, prices=[{"item": "digging", "price": "6 EUR/m"}])
    assert [(it.item, it.cost) for it in found.parts[-2:]] == [("Digging", 600), ("Transport", 150)]
    assert found.quotation.subtotal == 750 and found.lines[0].energy.purchase_cost is None
