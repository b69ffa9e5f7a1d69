"""What is sold: the parts that a design needs, the extras, what exists already, and the totals."""

import pytest

import reportgen
from reportgen.report.terminal import results_text
from tests.jobs import MAIN, PRICES, PUMP, SUBTOTAL, design, job, printed, rows, worked_out
from tests.support import (
    DRAIN,
    centrifugal,
    codes,
    line,
    link,
    load,
    network,
    node,
    pipe,
    results,
    tank,
    write,
)


def sold(*lines, **keys):
    return reportgen.calculate(load(job(*lines, **keys)))


def of_type(outcome, type):
    return [(part.size, part.quantity) for part in outcome.parts if part.type == type]


def extra(**keys):
    return sold(extras=[{"item": "Work"} | keys]).parts[-1]


def test_a_pump_comes_with_its_motor_relief_valve_and_interlock():
    outcome = sold()
    assert rows(outcome)[-3:] == [
        ("Electric motor", "22 kW", 1),
        ("Relief valve", "6 bar", 1),
        ("Interlock between pump and valves", "", 1),
    ]
    assert (outcome.quotation.subtotal, outcome.quotation.unpriced) == (SUBTOTAL, 0)


def test_a_motor_that_is_left_open_has_the_next_standard_size_and_no_price_of_another():
    outcome = sold(design(PUMP | {"power": None}, MAIN))
    # 6 bar at 60 m³/h and 60 % takes 16.7 kW, and with a tenth in reserve 18.3 kW.
    assert [(part.size, part.price) for part in outcome.parts if part.type == "motor"] == [("18.5 kW", None)]


def test_a_tractor_is_not_sold_and_an_engine_is():
    types = [
        {part.type for part in sold(design(PUMP | {"drive": drive, "power": "60 kW"}, MAIN)).parts}
        for drive in ("tractor", "diesel")
    ]
    assert [found & {"motor", "engine"} for found in types] == [set(), {"engine"}]


def test_one_motor_serves_all_situations():
    uses = [{"name": name, "route": {"Main": {"length": name}}} for name in ("50 m", "900 m")]
    outcome = results(line({"pump": "centrifugal"}, MAIN, flow="90 m3/h", situations=uses, brief=True))
    near, far = (situation.pumps[0].motor_power for situation in outcome.lines[0].situations)
    assert near < far
    assert of_type(outcome, "motor") == [(f"{far / 1000:g} kW", 1)]


def test_a_closing_time_that_the_case_gives_needs_slow_valves_too():
    assert of_type(sold(design(interlocked=None, closing_time="30 s")), "slow-valve") == [("30 s", 1)]


@pytest.mark.parametrize(
    ("item", "left_off"),
    [
        ("Motorreductor 22 kW met frequentieregelaar", "motor"),
        ("Elektromotor, inclusief aansluiten", "motor"),
        ("Overdrukbeveiliging en manometer", "relief-valve"),
        ("Pressure relief valve", "relief-valve"),
        ("Vergrendeling", "interlock"),
        ("Manometer en overdrukventiel 6 bar", "relief-valve"),
        ("Mestpomp met motor", "motor"),
        ("Motor inbegrepen", "motor"),
        ("Vergrendeling tussen pomp en afsluiters", "interlock"),
        ("Motor protection switch", None),
        ("Return pipe for relief valve", None),
        ("Mixer with motor", None),
        ("Motor 30 kW for the mixer", None),
        ("Motor aansluiten", None),
        ("Montage van de motor", None),
        ("Motorkabel", None),
        ("Motor 15 kW", None),
    ],
)
def test_a_part_that_an_extra_names_is_not_listed_twice(item, left_off):
    outcome = sold(extras=[{"item": item, "price": "100 EUR"}])
    assert {"motor", "relief-valve", "interlock"} - {part.type for part in outcome.parts} == {left_off} - {
        None
    }
    assert ("is taken to be" in results_text(outcome, outcome.case.wording())) == bool(left_off)


@pytest.mark.parametrize(
    ("keys", "listed"), [({}, [("22 kW", 2)]), ({"quantity": 2}, []), ({"per": "pump"}, [])]
)
def test_one_motor_among_the_extras_does_not_stand_for_two(keys, listed):
    outcome = sold(design(name="A"), design(name="B"), extras=[{"item": "Motor 22 kW"} | keys])
    assert of_type(outcome, "motor") == listed


def test_the_design_is_checked_with_the_motor_that_an_extra_names():
    def verdict(power):
        return sold(design(PUMP | {"power": None}, MAIN), extras=[{"item": f"Motor {power} kW"}]).verdict

    assert (verdict(22), verdict(3)) == ("pass", "fail")


def test_outlets_along_a_run_get_tees():
    troughs = line(pipe("60 m", "PE100 50 PN10", taps="6 x 10 l/min"), inlet_pressure="3 bar", brief=True)
    assert of_type(results(troughs), "tee") == [("PE100 50 PN10", 5)]
    nodes = [tank("R", pressure="3 bar"), *(node(name, demand="1 m3/h") for name in "ABC")]
    run = network(nodes, [link("R", "A"), link("A", "B"), link("B", "C")])
    assert of_type(results(networks=[run]), "tee") == [("PVC 125 PN10", 2)]


@pytest.mark.parametrize("listed", ["bocht 90 160", "bocht 160"])
def test_a_bend_is_a_bend_of_90_degrees(listed):
    bends = MAIN | {"fittings": ["bocht", "2 bochten", {"type": "bend", "angle": 90}, "bocht 45"]}
    found = sold(design(PUMP, bends), prices={listed: "78 EUR"}).parts
    priced = [(part.item, part.quantity, part.cost) for part in found if part.type.startswith("bend")]
    assert priced == [("Bend 90°", 4, 312), ("Bend 45°", 1, None)]


@pytest.mark.parametrize(
    ("quantity", "price", "expected"),
    [
        ("48 uur", "62 EUR/uur", (48, "h", 2976)),
        ("48 h", "€ 62,- per uur", (48, "h", 2976)),
        ("48", "62 EUR/hour", (48, "h", 2976)),
        ("1,5 dag", "€ 800", (1.5, "day", 1200)),
        ("12 kuub", "30 EUR/m3", (12, "m3", 360)),
        ("3 ritten", "85 EUR/rit", (3, "ritten", 255)),
        ("120 km", "0.90 EUR/km", (120, "km", 108)),
        ("0.35 km", "6.50 EUR/m", (350, "m", 2275)),
        ("4 stuks", "10 EUR", (4, "", 40)),
        ("1", "-500 EUR", (1, "", -500)),
        ("3", "€ -0.0050", (3, "", -0.02)),
    ],
)
def test_an_extra_takes_any_unit_and_a_negative_price(quantity, price, expected):
    part = extra(quantity=quantity, price=price)
    assert (part.quantity, part.unit, part.cost) == expected


def test_hours_print_as_hours_and_can_have_their_price_in_the_list():
    outcome = sold(
        prices=PRICES | {"Montage": "62 EUR/uur"}, extras=[{"item": "Montage", "quantity": "48 h"}]
    )
    assert "Montage 48 uur 62,00 2976,00" in printed(outcome, "dossier", "nl")
    assert "Montage 48 h € 62.00 € 2976.00" in printed(outcome, "quotation")


@pytest.mark.parametrize(
    ("quantity", "price"), [("2 days", "62 EUR/h"), ("8 h", "6 EUR/m"), ("9 m", "5 EUR/h")]
)
def test_a_price_in_another_unit_than_its_quantity_is_refused(quantity, price):
    assert codes(job(extras=[{"item": "Work", "quantity": quantity, "price": price}])) == [
        "price-in-other-unit"
    ]


def test_a_price_per_metre_without_a_quantity_gets_a_remark():
    (remark,) = sold(extras=[{"item": "Trench", "price": "6 EUR/m"}]).input_remarks
    assert (remark.code, remark.values["items"]) == ("input.extras-counted-once", ["Trench"])


def test_an_extra_follows_the_design():
    pers = ("pipe-metre", "pump", "drain", "drain-metre")
    extras = [{"item": per, "per": per, "quantity": 2, "price": "1 EUR"} for per in pers]
    # One hectare takes five drains of 200 m that lie 10 m apart.
    field = DRAIN | {"area": "1 ha"}
    assert [row[2] for row in rows(sold(extras=extras, drains=[field]))[-4:]] == [400, 2, 10, 2000]
    assert [part.item for part in sold(extras=extras).parts if part.type == "extra"] == ["pipe-metre", "pump"]


def test_an_alternative_has_one_purchase_total_with_all_extras_and_the_discount():
    drilling = {"item": "Drilling", "price": "1000 EUR"}
    options = [
        {"name": "Around", "route": {"Main": {"length": "300 m"}}},
        {"name": "Under", "extras": [drilling]},
    ]
    extras = [
        {"item": "Trench", "per": "pipe-metre", "price": "5 EUR/m"},
        {"item": "Permit", "price": "400 EUR"},
    ]
    two = design(alternatives=options, brief=False)
    outcome = sold(two, extras=extras, quotation={"discount": "500 EUR"})
    around, under = SUBTOTAL + 2137 + 1500 + 400 - 500, SUBTOTAL + 1000 + 1000 + 400 - 500
    assert [option.energy.purchase_cost for option in outcome.lines[0].alternatives] == pytest.approx(
        [around, under]
    )
    assert (outcome.lines[0].recommended, outcome.quotation.subtotal) == ("Under", pytest.approx(under))
    assert "Total without VAT 23 950.59" in printed(outcome, "dossier")
    chosen = sold(two | {"chosen_alternative": "around"}, extras=extras, quotation={"discount": "500 EUR"})
    assert chosen.quotation.subtotal == pytest.approx(around)
    assert codes(job(two | {"chosen_alternative": "Over"})) == ["unknown-alternative"]


def test_calc_names_the_standing_extras_that_a_case_leaves_out(tmp_path):
    write(tmp_path / "_defaults.yaml", {"extras": [{"item": "Trench"}, {"item": "Permit"}]})
    own = worked_out(tmp_path, job(extras=[{"item": "permit"}, {"item": "Drilling"}]))
    (remark,) = map(own.case.wording().say, own.input_remarks)
    assert "these are left out: Trench." in remark
    assert worked_out(tmp_path, job()).input_remarks == ()


def test_markup_is_for_listed_prices_and_the_discount_comes_off_before_vat():
    typed = design(PUMP | {"price": "8000 EUR"}, MAIN)
    outcome = sold(
        typed,
        extras=[{"item": "Permit", "price": "400 EUR"}],
        quotation={"markup": "15 %", "discount": "5 %"},
    )
    # 21.37 × 1.15 is 24.5755, and so on.
    assert [part.price for part in outcome.parts] == [
        24.58,
        8000,
        88.70,
        482.05,
        7329.79,
        898.51,
        565.72,
        400,
    ]
    total = outcome.quotation
    assert (total.discount, total.subtotal, total.vat, total.total) == (1138.47, 21631.00, 4542.51, 26173.51)


def test_the_house_style_gives_the_terms_that_the_case_leaves_out(tmp_path):
    write(tmp_path / "_defaults.yaml", {"quotation": {"markup": "100 %", "price": "fixed"}})
    for own in ({"number": "7"}, "yes"):
        assert worked_out(tmp_path, job(quotation=own)).quotation.subtotal == pytest.approx(2 * SUBTOTAL)


def test_an_impossible_discount_is_refused_at_its_place():
    assert (
        codes(job(quotation={"discount": 5}))
        == codes(job(quotation={"discount": "120 %"}))
        == ["discount-form"]
    )
    with pytest.raises(reportgen.CalculationError, match=r"quotation.discount.* more than the total"):
        sold(quotation={"discount": "30000 EUR"})


OLD_PUMP = {"pump": "displacement", "flow": "35 m3/h", "max_pressure": "6 bar", "power": "11 kW"}


def upgraded(**alternative):
    readings = {"measurements": [{"flow": "35 m3/h", "pressure": "0.9 bar"}], "calibrate": True}
    return sold(
        design(OLD_PUMP, MAIN, existing=True, alternatives=[{"name": "New"} | alternative], **readings)
    )


def test_an_existing_line_is_checked_and_drawn_but_not_sold():
    outcome = sold(design(existing=True))
    assert (outcome.parts, outcome.quotation) == ((), None)
    assert outcome.lines[0].checks == sold().lines[0].checks


@pytest.mark.parametrize("route", [{"pump": PUMP}, [PUMP, MAIN]], ids=["by name", "whole"])
def test_an_upgrade_sells_only_what_its_alternative_changes(route):
    outcome = upgraded(route=route)
    assert [part.type for part in outcome.parts] == [
        "displacement-pump",
        "motor",
        "relief-valve",
        "interlock",
    ]
    assert outcome.lines[0].energy.purchase_cost == outcome.quotation.subtotal == 15566.16
    assert outcome.lines[0].calibration
    text = printed(outcome, "quotation")
    assert "200 m of PVC 160 PN10 (existing)" in text
    assert "200 m ↑ 2 m existing" in text


def test_a_pump_that_is_chosen_for_an_upgrade_does_not_keep_the_old_motor():
    (station,) = upgraded(flow="120 m3/h", route={"pump": {"pump": "any"}}).lines[0].stations
    assert (station.given.power, station.given.existing) == (None, False)


def test_a_fitting_that_is_added_to_an_existing_pipe_is_sold_alone():
    outcome = upgraded(route={"Main": {"fittings": ["3 bends", "gate-valve", "air-valve", "exit"]}})
    assert [(part.type, part.quantity) for part in outcome.parts[:2]] == [("bend-90", 1), ("air-valve", 1)]
    assert of_type(outcome, "pipe") == of_type(outcome, "gate-valve") == []


def test_a_pipe_that_replaces_an_existing_one_is_sold_with_its_fittings():
    outcome = upgraded(route={"Main": {"pipe": "PVC 125 PN10"}})
    assert [row[1:] for row in rows(outcome)[:3]] == [("PVC 125 PN10", count) for count in (200, 2, 1)]


def test_an_extension_needs_an_adapter_and_only_its_own_trench():
    route = centrifugal((0, 30), (90, 10), existing=True), pipe(existing=True), pipe("40 m", "PVC 110 PN10")
    outcome = results(line(*route, brief=True), extras=[{"item": "Trench", "per": "pipe-metre"}])
    assert [(part.type, part.quantity) for part in outcome.parts] == [
        ("pipe", 40),
        ("adapter", 1),
        ("extra", 40),
    ]


def test_a_new_branch_on_an_existing_network():
    nodes = [tank("R", pressure="3 bar"), node("A"), *(node(name, demand="1 m3/h") for name in "BC")]
    links = [link("R", "A"), link("A", "B"), link("A", "C", pipe("30 m", existing=False))]
    outcome = results(networks=[network(nodes, links, existing=True)])
    assert [(part.type, part.quantity) for part in outcome.parts] == [("pipe", 30), ("tee", 1), ("tap", 1)]
    assert "Light grey: existing." in printed(outcome, "dossier")


def test_an_existing_pipe_must_have_its_size():
    assert codes(job(design(PUMP, pipe(spec="PVC"), existing=True))) == ["existing-is-open"]
