"""Vacuum, slack flow, air, and water in gas lines."""

import json

import pytest

import reportgen
from reportgen.engine.curves import Tracer
from tests.support import (
    HILL,
    LOBE,
    MOUNTAIN,
    G,
    centrifugal,
    check,
    judge,
    judged,
    line,
    newtonian,
    pipe,
    results,
    smooth,
    solve,
)

FLAT = smooth("125 mm", rating="14 bar", lay_flat=True)
BIOGAS, AIR = {"type": "gas", "gas": "biogas"}, {"type": "gas", "gas": "air"}
VAPOUR = 2341 - 101325


def profile(*points):
    return [{"distance": f"{x} m", "elevation": f"{z} m"} for x, z in points]


@pytest.mark.parametrize(
    ("keys", "floor"),
    [
        ({"spec": FLAT, "profile": HILL}, 0),
        ({"profile": HILL, "fittings": ["air-valve"]}, 0),
        ({"profile": HILL, "fittings": [{"type": "ontluchter", "at": "50 m"}]}, 0),
        ({"profile": MOUNTAIN}, VAPOUR),
    ],
)
@pytest.mark.slow
def test_a_pump_lifts_to_the_crest_where_no_siphon_holds(keys, floor):
    whole = results(line(LOBE, pipe(**keys), brief=True))
    solved = whole.lines[0]
    crest = solved.fluid.density * G * float(keys["profile"][1]["elevation"].split()[0])
    assert solved.required_pressure == pytest.approx(floor + crest + solved.friction_loss / 2, rel=1e-4)
    assert solved.pumps[0].pressure == pytest.approx(solved.required_pressure)
    assert solved.required_pressure == pytest.approx(solved.friction_loss + solved.slack_loss)
    assert min(Tracer(whole.case).line_curves(solved).long_section.expected.y) == pytest.approx(floor, abs=1)
    assert check(solved, "high-point").status == ("fail" if floor else "pass")


def test_a_siphon_beyond_a_sealed_dip_outlasts_an_air_valve_before_it():
    twice = profile((0, 0), (30, 8), (50, -2), (75, 3), (100, 0))
    solved = solve(LOBE, pipe(profile=twice, fittings=[{"type": "air-valve", "at": "30 m"}]))
    assert (check(solved, "high-point").status, check(solved, "high-point").distance) == ("warn", 75)


@pytest.mark.slow
@pytest.mark.parametrize(
    "design",
    [
        line(LOBE, pipe(profile=MOUNTAIN)),
        line(LOBE, pipe("300 m", rise="-40 m")),
        line(pipe("30 m", rise="25 m"), LOBE, pipe()),
        line(pipe("30 m", rise="25 m"), pipe("2 m"), LOBE, pipe(), checks=False),
        line(pipe(profile=MOUNTAIN), pipe(rise="-30 m"), flow="30 m3/h"),
        line(LOBE, pipe("900 m"), centrifugal((0, 90), (100, 80)), pipe()),
    ],
)
def test_no_pressure_lies_below_vapour(design):
    solved = results(design)
    document = json.loads(solved.to_json())["lines"][0]
    pressures = [laid["start_pressure"] for laid in document["pipes"]] + [
        transient["lowest_pressure"] for transient in document["transients"]
    ]
    pressures += [
        outcome["value"] for outcome in document["checks"] if outcome["unit"] == "Pa" and outcome["value"]
    ]
    pressures += [step["value"] for step in document["steps"] if step["id"] == "pressure-at-point"]
    tracer, (worked,) = Tracer(solved.case), solved.lines
    section = tracer.line_curves(worked).long_section
    drawn = [section.expected, section.lowest, *(tracer.peak_histories(worked) if worked.surges else ())]
    assert min(*pressures, *(y for curve in drawn if curve for y in curve.y)) >= VAPOUR - 1
    assert solved.verdict == ("fail" if design.get("checks", True) else "pass")
    assert "Results" in reportgen.render_html(solved)


def test_pressure_to_spare_is_reckoned_from_the_inlet():
    solved = solve(pipe(rise="-5 m"), pipe(), flow="30 m3/h", inlet_pressure="2 bar", fluid=newtonian())
    first, second = solved.pipes
    assert (first.start_pressure, second.start_pressure) == pytest.approx(
        (2e5, 2e5 + 5000 * G - first.friction_loss)
    )


def test_a_gauge_on_such_a_line_is_reckoned_from_the_inlet_too():
    readings = [{"flow": "30 m3/h", "pressure": "2.4 bar", "at": "Second"}]
    solved = solve(
        pipe(rise="-5 m"), pipe(name="Second"), flow="30 m3/h", inlet_pressure="2 bar", measurements=readings
    )
    assert solved.measurements[0].predicted == pytest.approx(solved.pipes[1].start_pressure)


@pytest.mark.parametrize(
    ("design", "outcome"),
    [
        (line(LOBE, pipe("900 m", FLAT), centrifugal((0, 50), (100, 40)), pipe()), "flat"),
        (line(LOBE, pipe(spec=FLAT), outlet_pressure="-0.5 bar"), "flat"),
        (line(LOBE, pipe("900 m", FLAT), LOBE, pipe(spec=FLAT)), "pass"),
        (line(pipe("8 m", FLAT, rise="-3 m"), LOBE, pipe()), "pass"),
        (line(pipe("8 m", rise="2 m", fittings=["air-valve"]), LOBE, pipe()), "draws-air"),
        (
            line(pipe("8 m", smooth("150 mm", wall="3 mm", modulus="0.3 GPa"), rise="3 m"), LOBE, pipe()),
            "buckles",
        ),
    ],
)
@pytest.mark.slow
def test_what_suction_does_to_hoses_and_air_valves(design, outcome):
    assert check(judged(design), "high-point").finding.code.endswith(outcome)


def test_a_trip_warns_at_half_the_collapse_pressure():
    checked = check(solve(LOBE, pipe("400 m", "PVC 160 PN6", rise="3 m")), "pump-trip")
    assert (checked.status, checked.limit) == ("warn", pytest.approx(-3e9 / (1 - 0.4**2) * (4 / 156) ** 3))


@pytest.mark.parametrize(("rise", "status"), [("-4 m", "pass"), ("-6 m", "skipped")])
def test_a_suction_pipe_needs_a_rating_only_under_pressure(rise, status):
    solved = solve(pipe("8 m", smooth("150 mm"), rise=rise), LOBE, pipe(rise="9 m"))
    assert check(solved, "pressure-rating").status == check(solved, "blocked-line").status == status


@pytest.mark.parametrize(
    ("flow", "relief", "status", "costs"),
    [
        ("60 m3/h", "1 bar", "pass", False),
        ("20 m3/h", "8 bar", "pass", True),
        ("20 m3/h", "0.8 bar", "fail", True),
    ],
)
def test_air_costs_pressure_only_where_the_flow_is_too_slow_to_clear_it(flow, relief, status, costs):
    # In a bore of 115 mm on this slope, air is carried down from 0.97 m/s, which is 36 m³/h.
    hills = profile((0, 0), (50, 6), (100, 0), (150, 6), (200, 0))
    solved = judge(LOBE | {"flow": flow, "max_pressure": relief}, pipe("200 m", profile=hills))
    assert (check(solved, "air-pockets").status, check(solved, "air-pockets").value > 0.8e5) == (
        status,
        costs,
    )


def test_a_line_that_only_rises_or_falls_from_its_tank_has_no_air_pockets():
    assert check(solve(LOBE, pipe(rise="5 m")), "air-pockets") is None
    assert check(solve(pipe(rise="-5 m"), flow="5 m3/h"), "air-pockets") is None


@pytest.mark.parametrize(
    ("spec", "pressure", "status"),
    [
        ("PVC 63 PN16", "0.5 bar", "pass"),
        ("PVC 63 PN16", "0.6 bar", "fail"),
        ({"bore": "50 mm", "material": "pvc"}, "6 bar", "fail"),
        ("PE100 63 PN10", "6 bar", "pass"),
        (smooth(), "6 bar", "skipped"),
        (smooth(), "80 mbar", "pass"),
    ],
)
def test_pvc_takes_no_compressed_gas(spec, pressure, status):
    assert (
        check(solve(pipe("9 m", spec), flow="9 m3/h", fluid=AIR, inlet_pressure=pressure), "material").status
        == status
    )


@pytest.mark.parametrize(
    ("route", "status"),
    [
        ([pipe(rise="-1 m"), pipe(rise="2 m")], "warn"),
        ([pipe(rise="-1 m", fittings=["condensate-trap"]), pipe(rise="2 m")], "pass"),
        ([pipe(rise="-1 m", fittings=[{"type": "condensate-trap", "at": "20 m"}]), pipe(rise="2 m")], "warn"),
        ([pipe(rise="1 m"), pipe(rise="-2 m")], "warn"),
        ([pipe(rise="1 m"), pipe(rise="-2 m", fittings=["condensate-trap"])], "pass"),
        ([pipe(rise="1 m")], "pass"),
    ],
)
def test_wet_gas_needs_a_trap_in_each_sag(route, status):
    assert check(solve(*route, flow="90 m3/h", fluid=BIOGAS), "condensate").status == status
    assert check(solve(*route, flow="90 m3/h", fluid=AIR), "condensate") is None


def test_a_closure_can_buckle_the_pipe_beyond_the_valve():
    thin = {"bore": "192 mm", "wall": "3 mm", "material": "pvc", "rating": "6 bar"}
    route = pipe("5 m", "PVC 200 PN16", fittings=["gate-valve"]), pipe("200 m", thin, rise="-15 m")
    solved = judge(LOBE | {"max_pressure": "2 bar"}, *route, outlet_pressure="1.6 bar", closing_time="0 s")
    assert solved.transients[0].lowest_pressure < -0.26e5 and check(solved, "surge").finding.code.endswith(
        "vacuum"
    )


@pytest.mark.parametrize(
    ("spec", "status"),
    [
        (FLAT, "fail"),
        (smooth("156 mm", wall="2 mm", modulus="1.1 GPa"), "fail"),
        (smooth(), "skipped"),
        ("PE100 110 PN10", "pass"),
    ],
)
def test_gas_under_vacuum(spec, status):
    assert (
        check(
            solve(pipe("9 m", spec), flow="9 m3/h", fluid=AIR, inlet_pressure="-0.8 bar"), "high-point"
        ).status
        == status
    )


def test_a_deep_vacuum_on_a_wall_that_is_not_known_is_not_passed():
    assert (
        check(solve(pipe("8 m", smooth("150 mm"), rise="6 m"), LOBE, pipe()), "high-point").status
        == "skipped"
    )


def test_filling_a_vacuum_tank_is_meant_to_be_under_vacuum():
    solved = solve(pipe("8 m", rise="3 m"), flow="30 m3/h", outlet_pressure="-0.7 bar")
    assert check(solved, "high-point").status == "pass"


def test_with_its_outlet_shut_a_whole_gas_line_stands_at_the_inlet_pressure():
    steel = {"bore": "25 mm", "material": "steel", "rating": "16 bar"}
    solved = solve(
        pipe("400 m", steel), pipe("9 m", "PE100 63 PN10"), flow="25 m3/h", fluid=AIR, inlet_pressure="12 bar"
    )
    assert solved.pipes[1].start_pressure < 10e5
    assert (check(solved, "pressure-rating").status, check(solved, "pressure-rating").value) == (
        "fail",
        pytest.approx(12e5),
    )


def test_air_valves_and_traps_are_conditions_of_the_verdict():
    vented = solve(LOBE, pipe(profile=HILL, fittings=["air-valve"]))
    assert any("at 50 m along pipe 1" in condition for condition in vented.conditions)
    trapped = solve(
        pipe(rise="-1 m", fittings=["condenspot"]), pipe(rise="2 m"), flow="90 m3/h", fluid=BIOGAS
    )
    assert "at 100 m along pipe 1" in trapped.conditions[0]
