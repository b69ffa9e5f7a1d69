import pytest
import yaml

import reportgen
from reportgen.attachments.bundle import attachments_of
from reportgen.catalog.pipes import pipes
from tests.attachments.saved import attached, rebuilt
from tests.reading.tables import workbook
from tests.support import DRAIN, LOBE, document, line, pipe, write

FITTED = line(LOBE, pipe(fittings=["bend-90", "gate-valve", "exit"]), brief=True)
PVC = [spec for spec in pipes().values() if spec.family == "PVC" and spec.grade == "PN10"]


def items_in(text):
    return [row.split(";")[0] for row in text.splitlines()[1:]]


def test_a_list_keeps_the_rows_and_columns_that_were_used(tmp_path):
    write(
        tmp_path / "prijzen.csv",
        "Prijslijst geheim\n"
        "Artikelnr;Omschrijving;Inkoop;Marge;Leverancier;Verkoopprijs;Eenheid\n"
        "geheim;PVC 125 PN10;7,77;77 %;geheim;14,50;m\n"
        "geheim;geheime klep;7,77;77 %;geheim;99,00;st\n"
        "geheim;Bocht 90 125;7,77;77 %;geheim;41,00;st\n"
        "geheim;Bocht 90;7,77;77 %;geheim;77,77;st\n"
        "geheim;Verdringerpomp;7,77;77 %;geheim;7.400;st\n",
    )
    texts = rebuilt(write(tmp_path / "case.yaml", document(FITTED, prices="prijzen.csv")))
    assert texts["prijzen.csv"].startswith("Omschrijving;Verkoopprijs;Eenheid\n")
    assert items_in(texts["prijzen.csv"]) == ["PVC 125 PN10", "Bocht 90 125", "Verdringerpomp"]
    assert "77" not in texts["prijzen.csv"]


def test_a_workbook_of_several_suppliers_becomes_one_sheet(tmp_path):
    book = workbook(
        ["item", "price [EUR/m]", "geheim"], ["geheim", 1], ["PVC 125 PN10", 14.5, 1], title="geheim 1"
    )
    sheet = book.create_sheet("geheim 2")
    for cells in (["artikel", "maat", "prijs"], ["Schuifafsluiter", 125, 265], ["geheim", 125, 2]):
        sheet.append(cells)
    book.save(tmp_path / "prices.xlsx")
    results = reportgen.calculate(
        reportgen.load_case(write(tmp_path / "case.yaml", document(FITTED, prices="prices.xlsx")))
    )
    assert {part.price for part in results.parts} == {14.5, 265, None}
    assert "prices.xlsx" in rebuilt(results)


def test_a_list_that_gave_no_price_is_not_even_named(tmp_path):
    write(tmp_path / "geheim.csv", "item;price\nPVC 125 PN10;14,50\n")
    write(tmp_path / "_defaults.yaml", {"prices": "geheim.csv", "vat": "21 %"})
    assert list(rebuilt(write(tmp_path / "case.yaml", document(drains=[DRAIN])))) == ["case.yaml"]


def test_inline_prices_at_every_level(tmp_path):
    write(tmp_path / "office.csv", "item;price\nPVC 125 PN10;77,77\nVerdringerpomp;7.400\ngeheim;1,50\n")
    write(tmp_path / "_defaults.yaml", {"prices": "office.csv"})
    write(tmp_path / "a" / "_defaults.yaml", {"prices": {"Bocht 90": "41 EUR", "geheim": "1 EUR"}})
    rows = [{"item": "geheim", "price": "2 EUR"}, {"item": "gate-valve", "price": "265 EUR"}]
    write(tmp_path / "a" / "b" / "_defaults.yaml", {"prices": rows})
    prices = {"PVC 125 PN10": "14,50", "Geheime buis": "3"}
    path = write(tmp_path / "a" / "b" / "case.yaml", document(FITTED, prices=prices))
    assert {part.price for part in reportgen.calculate(reportgen.load_case(path)).parts} == {
        None,
        14.5,
        41,
        265,
        7400,
    }
    texts = rebuilt(path)
    assert yaml.safe_load(texts["case.yaml"])["prices"] == {"PVC 125 PN10": "14,50"}
    assert list(texts) == ["case.yaml", "_defaults.yaml"] and "77" not in texts["_defaults.yaml"]


def test_two_lists_of_the_defaults_keep_their_names(tmp_path):
    for folder, name, row in (
        (tmp_path, "office.csv", "Bocht 90;41"),
        (tmp_path / "a", "client.csv", "PVC 125;14"),
    ):
        write(folder / name, f"item;price\n{row}\ngeheim;1\n")
        write(folder / "_defaults.yaml", {"prices": name})
    assert {"office.csv", "client.csv"} < set(rebuilt(write(tmp_path / "a" / "case.yaml", document(FITTED))))


def test_lists_that_cannot_be_joined_are_remarked_on(tmp_path):
    extras = [{"item": "bend-90"}]
    write(tmp_path / "_defaults.yaml", {"prices": {"Bocht 90 125": "50 EUR"}})
    write(tmp_path / "a" / "_defaults.yaml", {"prices": {"bend-90": "41 EUR"}})
    case = document(FITTED, extras=[*extras, {"item": "Bocht 90 125"}], prices={"PVC 125": "14 EUR"})
    results = reportgen.calculate(reportgen.load_case(write(tmp_path / "a" / "case.yaml", case)))
    attachments_of(results, remarks := [])
    assert [remark.code for remark in remarks] == ["pdf.prices-joined"]


@pytest.mark.parametrize("has_bends", [True, False], ids=["bends in every size", "in some"])
def test_of_the_sizes_compared_only_those_in_the_advice_go_along(tmp_path, has_bends):
    rows = [f"{spec.name};{spec.outside * 120:.2f}" for spec in PVC]
    rows += [f"Bocht 90 {spec.size};{spec.outside * 300:.2f}" for spec in (PVC if has_bends else PVC[:-1])]
    write(tmp_path / "prices.csv", "\n".join(["item;price", *rows]))
    design = line(
        LOBE, pipe("300 m", "PVC", fittings=["bend-90", "exit"]), volume="9000 m3/year", closing_time="20 s"
    )
    case = document(design, prices="prices.csv", energy_price="0.25 EUR/kWh")
    results = reportgen.calculate(reportgen.load_case(write(tmp_path / "case.yaml", case)))
    shown = {str(size.designation) for size in results.lines[0].advice.sizes if size.total_cost}
    kept = items_in(rebuilt(results)["prices.csv"])
    assert {item for item in kept if item.startswith("PVC")} == shown and 2 < len(shown) < len(PVC) - 3
    assert len(kept) == len(shown) + (len(shown) if has_bends else 1)


def test_a_price_that_is_not_shown_stays_if_the_advice_rests_on_it(tmp_path):
    narrow = [f"{spec.name};9" for spec in PVC if spec.outside < 0.08]
    write(tmp_path / "prices.csv", "\n".join(["item;price", *narrow]))
    design = line(LOBE | {"flow": "50 m3/h"}, pipe("300 m", "PVC"), interlocked=True)
    path = write(tmp_path / "case.yaml", document(design, prices="prices.csv"))
    assert len(narrow) > 1 and len(items_in(rebuilt(path)["prices.csv"])) == 1


def test_each_revision_keeps_its_own_prices(tmp_path):
    write(
        tmp_path / "prices.csv",
        "item;price\nPVC 110 PN10;11\nPVC 125 PN10;14\nPVC 140 PN10;17\nBocht 90;41\n",
    )
    write(tmp_path / "_defaults.yaml", {"prices": "prices.csv"})
    write(tmp_path / "geheim" / "prices.csv", "item;price\nBocht 90;39\ngeheim;1\n")
    write(tmp_path / "geheim" / "_defaults.yaml", {"prices": "prices.csv"})
    write(
        tmp_path / "geheim" / "a.yaml", document(line(LOBE, pipe(spec="PVC 110 PN10", fittings=["bend-90"])))
    )
    path = write(
        tmp_path / "b.yaml", document(FITTED, project={"title": "Test", "previous": "geheim/a.yaml"})
    )
    texts = rebuilt(path)
    assert items_in(texts["prices.csv"]) == ["PVC 110 PN10", "PVC 125 PN10", "Bocht 90"]
    assert texts["prices-2.csv"] == "item;price\nBocht 90;39\n"
    assert {name: content.decode() for name, content in attached(reportgen.load_case(path)).items()} == texts


@pytest.mark.slow
def test_the_cheapest_pipe_takes_only_its_nearest_rivals_along(tmp_path):
    listed = [
        spec for spec in pipes().values() if spec.family in ("PVC", "PE100") and spec.grade.startswith("PN")
    ]
    rows = (f"{spec.name};{spec.outside**2 * spec.rating / 1e3:.2f}" for spec in listed)
    write(tmp_path / "prices.csv", "\n".join(["item;price", *rows]))
    case = document(line(LOBE, pipe("300 m", "PVC"), closing_time="20 s"), prices="prices.csv")
    results = reportgen.calculate(reportgen.load_case(write(tmp_path / "case.yaml", case)))
    (design,) = results.lines
    shown, chosen = (
        {str(size.designation) for size in design.advice.sizes},
        pipes()[design.pipes[0].designation],
    )
    further = [pipes()[item] for item in set(items_in(rebuilt(results)["prices.csv"])) - shown]
    sizes = sorted({spec.outside for spec in PVC if spec.outside <= chosen.outside})
    assert sizes[2:] and all(spec.family == "PVC" and spec.outside in sizes[-2:] for spec in further)
