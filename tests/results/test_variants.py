"""Situations and alternatives."""

import pytest

import reportgen
from tests.support import (
    CATTLE,
    LOBE,
    centrifugal,
    check,
    codes,
    document,
    line,
    pipe,
    refusal,
    results,
    solve,
)

PUMP = centrifugal((0, 90), (150, 75), (300, 20), efficiency="60 %", drive="diesel")
HOSE = pipe("400 m", "supply-hose 152", name="Supply hose")
FIELDS = [
    {"name": "Near", "volume": "600 m3"},
    {"name": "Far", "volume": "300 m3", "route": {"Supply hose": {"length": "2500 m", "rise": "4 m"}}},
]


def test_each_situation_is_the_line_written_out():
    found = results(line(PUMP, HOSE, situations=FIELDS, flow="160 m3/h", brief=True))
    (whole,), far = found.lines, solve(PUMP, HOSE | {"length": "2500 m", "rise": "4 m"}, flow="160 m3/h")
    assert [it.name for it in whole.situations] == ["Near", "Far"]
    assert [it.flow for it in whole.situations] == [solve(PUMP, HOSE).flow, far.flow]
    assert (whole.name, whole.governing, whole.verdict) == ("Line", "Far", far.verdict)
    assert (check(whole, "pump-duty").status, check(whole, "pump-duty").situation) == ("fail", "Far")
    assert check(whole, "max-velocity").situation == "Near"


def test_the_totals_add_up_and_the_equipment_is_listed_once():
    found = results(line(PUMP, HOSE, situations=FIELDS, brief=True), diesel_price="1.50 EUR/l")
    (whole,) = found.lines
    assert [(it.type, it.quantity) for it in found.parts] == [
        ("pipe", 2500),
        ("centrifugal-pump", 1),
        ("engine", 1),
    ]
    near, far = whole.situations
    assert whole.energy.running_time == pytest.approx(600 / near.flow + 300 / far.flow)
    assert whole.energy.cost == pytest.approx(1500 * (near.energy.fuel + far.energy.fuel))
    # The same engine serves both.
    engine = whole.pumps[0].motor_power
    assert engine == max(it.pumps[0].motor_power for it in whole.situations)
    assert far.energy.fuel_rate * 3.6e9 == pytest.approx(0.22 * far.shaft_power + 0.096 * engine)


def test_a_total_that_would_leave_a_situation_out_is_not_given():
    fields = [FIELDS[0], {"name": "Unknown"}]
    assert results(line(PUMP, HOSE, situations=fields, brief=True)).lines[0].energy.running_time is None


def test_one_size_and_one_setting_serve_all_situations():
    uses = [{"name": "Low"}, {"name": "High", "route": {"pipe": {"rise": "85 m"}}}]
    route = {"pump": "displacement"}, pipe("300 m", "PVC")
    low, high = solve(*route, flow="40 m3/h", interlocked=True, situations=uses).situations
    assert (
        low.pipes[0].designation == high.pipes[0].designation and (low.verdict, high.verdict) == ("pass",) * 2
    )
    assert low.pumps[0].specification.max_pressure == high.pumps[0].specification.max_pressure > 8.3e5


def test_a_fluid_is_merged_and_its_dilution_applied_once():
    uses = [{"name": "As is"}, {"name": "Thinner", "fluid": {"dry_matter": "6 %"}}]
    found = solve(LOBE, pipe(), fluid=CATTLE | {"dilution": "1:1"}, situations=uses)
    assert [it.fluid.dry_matter for it in found.situations] == pytest.approx(
        [it * 1020 / 2020 for it in (0.07, 0.06)]
    )


def two_pipes(volume, narrow="PE100 125 PN10", prices=("14.50", "22.75"), **keys):
    options = [
        {"name": name, "route": {"Main": {"pipe": spec, "price": price and f"{price} EUR/m"}}}
        for name, spec, price in zip("AB", (narrow, "PE100 160 PN10"), prices, strict=True)
    ]
    design = line(
        LOBE, pipe("450 m", name="Main"), volume=volume, interlocked=True, alternatives=options, **keys
    )
    return results(design, energy_price="0.28 EUR/kWh")


@pytest.mark.parametrize(("volume", "best"), [(4000, "A"), (400000, "B")])
def test_the_cheapest_over_the_years_is_recommended(volume, best):
    found = two_pipes(f"{volume} m3 per year")
    (whole,) = found.lines
    narrow, wide = whole.alternatives
    saved = (narrow.required_pressure - wide.required_pressure) / 0.6 * volume / 3.6e6 * 0.28
    assert (narrow.energy.purchase_cost, wide.energy.purchase_cost) == (6525, 10237.5)
    assert (narrow.energy.payback, wide.energy.payback) == (None, pytest.approx(3712.5 / saved))
    assert whole.recommended == best == "AB"[10 * saved > 3712.5]
    assert found.parts == whole.alternatives["AB".index(best)].parts


def test_an_alternative_that_fails_or_lacks_its_price_is_not_the_cheapest():
    (failing,) = two_pipes("100 m3", narrow="PVC 125 PN6").lines
    assert (failing.recommended, failing.verdict, failing.alternatives[0].verdict) == ("B", "pass", "fail")
    (unpriced,) = two_pipes("100 m3", prices=("", "22.75")).lines
    assert unpriced.recommended == "B" and unpriced.alternatives[0].energy.purchase_cost is None
    assert (
        "only this one has enough prices" in unpriced.choices[0] and "costs least" not in unpriced.choices[0]
    )


def test_if_all_alternatives_fail_none_is_recommended():
    (whole,) = two_pipes("100 m3", outlet_pressure="9 bar").lines
    assert (whole.recommended, whole.verdict) == (None, "fail")


def test_each_alternative_is_used_in_all_situations():
    options = [{"name": it, "route": {"Supply hose": {"pipe": f"supply-hose {it}"}}} for it in ("125", "180")]
    found = results(line(PUMP, HOSE, situations=FIELDS, alternatives=options, brief=True))
    assert [[each.pipes[0].bore for each in it.situations] for it in found.lines[0].alternatives] == [
        pytest.approx([bore] * 2) for bore in (0.125, 0.18)
    ]


@pytest.mark.parametrize("language", ["nl", "en"])
def test_the_dossier_has_one_chapter_and_a_parts_list_for_each_alternative(language):
    fields = reportgen.render_html(results(line(PUMP, HOSE, situations=FIELDS)), language)
    assert fields.count("</span> Line</h2>") == 1 and ">Near<" in fields and ">Far<" in fields
    offer = reportgen.render_html(two_pipes("4000 m3"), language).replace("\u00a0", "").replace(",", ".")
    assert ">6525.00<" in offer and ">10237.50<" in offer


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"situations": [{"name": "A", "route": {"Suply": {"length": "5 m"}}}]}, "unknown-element"),
        ({"situations": [{"name": "A", "route": {"Supply hose": "5 m"}}]}, "element-keys"),
        ({"situations": [{"name": "A"}, {"name": "a"}]}, "same-name"),
        ({"situations": [{"volume": "5 m3"}]}, "missing"),
        ({"situations": ["Near"]}, "variants-form"),
        ({"situations": [{"name": "A", "alternatives": [{"name": "B"}]}]}, "nested-variants"),
        ({"alternatives": [{"name": str(it)} for it in range(9)]}, "too-many"),
    ],
)
def test_refusals(keys, code):
    assert codes(document(line(PUMP, HOSE, **keys))) == [code]


def test_a_fault_is_told_once_and_where_it_stands():
    fields = [FIELDS[0], {"name": "Far", "route": {"Supply hose": {"length": "far"}}}]
    first, second = refusal(document(line(PUMP, HOSE, margin="wide", situations=fields))).faults
    assert (first.field, first.value) == ("lines[0].margin", "wide")
    assert second.field.startswith("lines[0].situations[1].route") and second.line > first.line


def test_a_pipe_that_all_alternatives_share_needs_no_price():
    options = [
        {"name": size, "route": {"Main": {"pipe": f"PE100 {size} PN10", "price": price}}}
        for size, price in (("125", "30 EUR/m"), ("160", "20 EUR/m"))
    ]
    design = line(pipe("3 m"), LOBE, pipe("450 m", name="Main"), interlocked=True, alternatives=options)
    assert results(design).lines[0].recommended == "160"
