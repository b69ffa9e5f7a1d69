import math

import fluids
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from reportgen.hydraulics.liquid_study import LiquidStudy
from tests.support import (
    CATTLE,
    LOBE,
    PASTE,
    RELEASED,
    G,
    centrifugal,
    check,
    judge,
    line,
    newtonian,
    pipe,
    results,
    shipped,
    smooth,
    solve,
)


def test_pit_to_silo():
    solved = shipped(RELEASED / "cases/farms/dairy-pit-to-silo.yaml").lines[0]
    for laid, expected in zip(
        solved.pipes, [(0.1476, 0.9741, 582.9, 359.9), (0.1154, 1.5935, 1148.6, 625.3)], strict=True
    ):
        assert (laid.bore, laid.velocity, laid.reynolds, laid.gradient) == pytest.approx(expected, rel=2e-4)
    assert (solved.friction_loss, solved.static_pressure) == pytest.approx((264781, 75021), abs=0.5)
    scenarios = LiquidStudy(solved.given, G).scenarios
    corners = {
        (scenario.fluid.dry_matter, scenario.fluid.temperature): scenario.losses[1].friction
        for scenario in scenarios
    }
    assert (corners[0.06, 20], corners[0.08, 5]) == pytest.approx((1.362e5, 4.256e5), abs=50)


@settings(max_examples=25)
@given(st.integers(1, 99), st.sampled_from([CATTLE, PASTE, newtonian()]), st.integers(5, 200))
def test_a_pipe_cut_in_two_loses_the_same(cut, fluid, flow):
    keys = {"fluid": fluid, "flow": f"{flow} m3/h", "checks": False}
    halves = judge(pipe(f"{cut} m"), pipe(f"{100 - cut} m"), **keys)
    assert halves.required_pressure == pytest.approx(judge(pipe("100 m"), **keys).required_pressure)


def test_the_balance_and_the_cost_of_running():
    cooler = {"equipment": "Cooler", "pressure_loss": "0.4 bar", "at_flow": "72 m3/h"}
    pump = {"pump": "displacement", "displacement": "2 l/rev", "speed": "300 rpm", "efficiency": "50 %"}
    route = (pump, pipe(spec=smooth(), rise="3 m", fittings=[{"type": "custom", "zeta": 2}]), cooler)
    case = line(
        *route,
        fluid=newtonian("500 mPa.s"),
        inlet_pressure="0.2 bar",
        outlet_pressure="1 bar",
        volume="720 m3",
    )
    solved = results(case, energy_price="€ 0,25/kWh").lines[0]
    velocity = 0.01 / (math.pi * 0.05**2)
    needed = 32 * 0.5 * velocity * 100 / 0.01 + 1000 * velocity**2 + 1e4 + 3000 * G + 0.8e5
    assert (solved.required_pressure, solved.pumps[0].shaft_power) == pytest.approx(
        (needed, needed * 0.01 / 0.5)
    )
    assert (solved.energy.running_time, solved.energy.cost) == pytest.approx(
        (20 * 3600, needed * 0.02 / 1000 * 20 * 0.25)
    )


def water_head(flow):
    velocity = flow / (math.pi * 0.05**2)
    return 5 + fluids.friction_factor(velocity * 0.1 / 1e-6, 0) * 3000 * velocity**2 / (2 * G)


@pytest.mark.parametrize(
    ("pumps", "head"),
    [
        ([centrifugal((0, 30), (120, 0))], lambda q: 30 - 900 * q),
        ([centrifugal((0, 30), (120, 0), head_factor="80 %")], lambda q: 0.8 * (30 - 900 * q)),
        (
            [centrifugal((0, 30), (120, 0), curve_speed="1500 rpm", speed="1200 rpm")],
            lambda q: 0.64 * (30 - 900 * q / 0.8),
        ),
        ([centrifugal((0, 30), (120, 0))] * 2, lambda q: 2 * (30 - 900 * q)),
    ],
)
def test_the_duty_point(pumps, head):
    solved = solve(*pumps, pipe("300 m", smooth(), rise="5 m"), fluid=newtonian())
    assert solved.flow == pytest.approx(brentq(lambda q: head(q) - water_head(q), 1e-3, 0.03), rel=1e-6)
    assert sum(pump.pressure for pump in solved.pumps) == pytest.approx(solved.required_pressure)


def test_a_duty_point_in_the_jump_is_reported():
    # At Re 2300 this line loses 7.5 m laminar and 12.8 m turbulent.
    solved = solve(
        centrifugal((0, 10.5), (200, 9.5)), pipe(spec=smooth()), fluid=newtonian("100 mPa.s"), margin="0 %"
    )
    assert (solved.duty, check(solved, "pump-duty").status) == ("transition", "warn")
    assert solved.pipes[0].reynolds == pytest.approx(2300, rel=1e-5)


def test_of_several_duty_points_the_lowest_is_taken():
    # IMAG's factor on ζ drops from 14 to 2.5 at 1 m/s, so the line needs less just above it than just below.
    route = (centrifugal((0, 4.01), (200, 4)), pipe("1 m", smooth(), fittings=["globe-valve"]))
    solved = solve(*route, fluid=newtonian("100 mPa.s"), method="imag", checks=False)
    assert solved.pipes[0].velocity == pytest.approx(
        brentq(lambda v: 320 * v + 126 * 500 * v**2 - 4009 * G, 0, 1), rel=1e-3
    )


CREST = [{"distance": f"{x} m", "elevation": f"{z} m"} for x, z in ((0, 0), (50, 25), (100, 0))]


@pytest.mark.parametrize(
    ("route", "fluid", "duty"),
    [
        ((centrifugal((0, 20), (100, 5)), pipe(rise="25 m")), CATTLE, "no-delivery"),
        ((centrifugal((0, 20), (100, 5)), pipe(profile=CREST)), CATTLE, "no-delivery"),
        ((centrifugal((0, 20), (100, 5)), pipe("400 m")), PASTE, "no-delivery"),
        ((centrifugal((40, 20), (100, 5)), pipe(rise="25 m")), CATTLE, "below-curve"),
        ((centrifugal((0, 20), (30, 15)), pipe("5 m")), CATTLE, "beyond-curve"),
    ],
)
@pytest.mark.parametrize("checks", [True, False])
def test_without_a_duty_point_the_design_fails(route, fluid, duty, checks):
    solved = judge(*route, fluid=fluid, checks=checks)
    assert (solved.duty, solved.verdict, check(solved, "pump-duty").status) == (duty, "fail", "fail")
    assert (solved.flow == 0) == (duty == "no-delivery")


def test_a_booster_relieves_the_displacement_pump():
    solved = judge(LOBE, pipe("400 m"), centrifugal((0, 30), (120, 10)), pipe("400 m"), fluid=CATTLE)
    assert solved.pumps[1].pressure == pytest.approx(20 * 1020 * G)
    assert solved.pumps[0].pressure == pytest.approx(800 * 625.3 - 20 * 1020 * G, rel=1e-3)


def test_npsh_available():
    solved = solve(
        pipe("10 m", smooth(), rise="3 m"),
        LOBE,
        pipe(),
        fluid=newtonian("500 mPa.s") | {"temperature": "20 °C"},
    )
    friction = 32 * 0.5 * (60 / 3600 / (math.pi * 0.05**2)) * 10 / 0.01
    assert solved.pumps[0].npsh_available == pytest.approx((101325 - 2341 - friction) / (1000 * G) - 3)


def test_the_pump_must_fill_the_line_to_its_crest():
    solved = solve(pipe(spec=smooth(), profile=CREST), flow="1 m3/h", fluid=newtonian(), margin="0 %")
    # Once it runs, the siphon beyond the crest helps by no more than the liquid can bear.
    assert solved.required_pressure == pytest.approx(25000 * G - (101325 - 1229), rel=1e-3)
    assert check(solved, "pump-duty").value == pytest.approx(25000 * G, rel=1e-3)


def test_viscosity_by_other_scales_and_of_an_emulsion():
    def viscosity(fluid):
        return solve(pipe(), flow="1 l/s", fluid=fluid).fluid.viscosity

    assert viscosity(newtonian("50 cSt", "900 kg/m3")) == pytest.approx(0.045)
    assert viscosity(newtonian("10 °E", "900 kg/m3")) == pytest.approx(75.8e-6 * 900)
    parts = [
        {"fraction": f"{x} %", "viscosity": f"{eta} mPa.s", "density": "900 kg/m3"}
        for x, eta in ((25, 16), (75, 1))
    ]
    assert viscosity({"type": "emulsion", "components": parts}) == pytest.approx(0.002)
