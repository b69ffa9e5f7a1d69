"""The drive, the pump's working range, and priming."""

import pytest

import reportgen
from reportgen.case.route import CentrifugalPump, CurvePoint
from reportgen.hydraulics.pump_curve import Characteristic, in_liquid
from reportgen.physics.rheology import Rheology
from reportgen.reading.numbers import Amount
from tests.support import (
    CATTLE,
    LOBE,
    RELEASED,
    G,
    centrifugal,
    check,
    judge,
    judged,
    line,
    newtonian,
    pipe,
    shipped,
    solve,
)


def with_efficiencies(*points, **keys):
    pump = centrifugal(*(point[:2] for point in points), **keys)
    for point, (_, _, efficiency) in zip(pump["curve"], points, strict=True):
        point["efficiency"] = f"{efficiency} %"
    return pump


PUMP = with_efficiencies((0, 25, 0), (30, 23, 50), (60, 20, 65), (100, 10, 45))
# The example of ANSI/HI 9.6.7 has its best point at 110 m³/h and 77 m.
HI_POINTS = (0, 95, 0), (66, 87.3, 60), (110, 77, 68), (132, 69.7, 66)


def test_the_example_of_the_hydraulic_institute():
    curve = tuple(
        CurvePoint.model_construct(flow=flow / 3600, head=Amount(head), efficiency=share / 100)
        for flow, head, share in HI_POINTS
    )
    pump = CentrifugalPump.model_construct(curve=curve, curve_speed=2950 / 60)
    derated = in_liquid(Characteristic(pump), pump, Rheology(900, 0.108))
    flow = 110 / 3600 * derated.derating.flow
    pressure, efficiency = derated.pressure(flow, 900, G), derated.efficiency(flow)
    actual = (
        derated.derating.number,
        flow * 3600,
        pressure / 900 / G,
        efficiency,
        pressure * flow / efficiency / 1000,
    )
    assert actual == pytest.approx((5.52, 103.2, 72.2, 0.502, 36.4), rel=2e-3)


def test_the_worst_case_is_derated_unless_the_case_gives_its_own_factors():
    def pump(**keys):
        given = with_efficiencies(*HI_POINTS, curve_speed="2950 rpm", **keys)
        lifted, oil = pipe("80 m", "PVC 315 PN16", rise="72.2 m"), newtonian("120 cSt", "900 kg/m3")
        return solve(given, lifted, fluid=oil, margin="0 %").pumps[0]

    assert (pump().peak_power, pump().motor_power) == (pytest.approx(36.4e3, rel=0.015), 45e3)
    with_factors = pump(head_factor="100 %", efficiency_factor="100 %")
    assert with_factors.peak_power == with_factors.shaft_power == pump().shaft_power
    assert pump(head_factor="100 %").peak_power == pytest.approx(
        with_factors.peak_power * 0.68 / 0.502, rel=2e-3
    )


@pytest.mark.slow
def test_the_summary_names_the_motor_that_reaches_the_relief_setting():
    solved = shipped(RELEASED / "cases/farms/dairy-pit-to-silo.yaml")
    (pump,) = solved.lines[0].pumps
    assert pump.peak_power == pytest.approx(8e5 * 60 / 3600 / 0.6)
    assert pump.motor_power == 30e3 and check(solved.lines[0], "drive-power") is None
    summary = reportgen.render_html(solved, "en").partition('class="summary"')[2].partition("Parts list")[0]
    assert "Electric motor of at least 30\u00a0kW" in summary


@pytest.mark.parametrize(
    ("power", "drive", "status", "to_have"),
    [
        ("9.9 kW", "electric", "fail", 11e3),
        ("10.5 kW", "electric", "warn", 11e3),
        ("11 kW", "elektromotor", "pass", 11e3),
        ("11 kW", "tractor", "fail", 13e3),
        ("18 pk", "trekker", "pass", 13e3),
        ("11 kW", "diesel", "pass", 11e3),
    ],
)
def test_the_drive_against_a_pump_that_takes_just_under_10_kw(power, drive, status, to_have):
    pump = LOBE | {"power": power, "drive": drive, "max_pressure": "3.595 bar"}
    solved = judge(pump, pipe("1 m", "PVC 315 PN10"), outlet_pressure="3.59 bar", interlocked=True)
    assert (check(solved, "drive-power").status, solved.pumps[0].motor_power) == (status, to_have)


@pytest.mark.parametrize(("power", "status"), [("3 kW", "fail"), ("11 kW", "warn"), ("30 kW", "pass")])
def test_without_an_efficiency_a_drive_is_checked_on_the_assumed_one(power, status):
    """At 60 % the pump takes about 9 kW as it runs, and 16.7 kW at its relief setting."""
    pump = {"pump": "displacement", "flow": "60 m3/h", "max_pressure": "6 bar", "power": power}
    solved = solve(pump, pipe(), outlet_pressure="3 bar", interlocked=True)
    assert (check(solved, "drive-power").status, solved.pumps[0].motor_power) == (status, 18.5e3)
    assert "remark.maker.efficiency" in [condition.code for condition in solved.conditions]


@pytest.mark.parametrize(("back", "outcome"), [("2.3 bar", "low"), ("1.8 bar", "pass"), ("0.8 bar", "high")])
def test_the_preferred_region(back, outcome):
    solved = judge(PUMP, pipe(), outlet_pressure=back)
    assert check(solved, "operating-region").value == pytest.approx(solved.flow * 3600 / 60)
    assert check(solved, "operating-region").finding.code.endswith(outcome)


def test_a_best_point_that_the_curve_does_not_show_becomes_a_condition():
    rising = with_efficiencies((0, 25, 0), (30, 23, 50), (60, 20, 65))
    solved = solve(rising, pipe(), outlet_pressure="2 bar")
    assert check(solved, "operating-region").status == "pass"
    assert "remark.maker.best-point" in [condition.code for condition in solved.conditions]


@pytest.mark.parametrize(
    ("pump", "suction", "keys", "warns"),
    [
        (PUMP, {"rise": "1 m"}, {}, True),
        (
            PUMP,
            {
                "profile": [
                    {"distance": f"{x} m", "elevation": f"{z} m"} for x, z in ((0, 0), (3, 2), (8, -1))
                ]
            },
            {},
            True,
        ),
        (PUMP, {"rise": "-1 m"}, {}, False),
        (PUMP, {"rise": "1 m"}, {"inlet_pressure": "0.2 bar"}, False),
        (PUMP, {"rise": "1 m", "fittings": ["voetklep"]}, {}, False),
        (PUMP | {"self_priming": True}, {"rise": "1 m"}, {}, False),
        (LOBE, {"rise": "1 m"}, {}, False),
    ],
)
def test_a_lift_that_a_centrifugal_pump_must_be_primed_for(pump, suction, keys, warns):
    design = line(pipe("8 m", **suction), pump, pipe("200 m"), fluid=CATTLE, **keys)
    checked = check(judged(design), "priming")
    assert bool(checked and checked.status == "warn") == warns
