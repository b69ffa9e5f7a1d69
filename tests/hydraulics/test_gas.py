import math

import fluids
import pytest

import reportgen
from tests.support import check, line, pipe, results, smooth, solve

AIR = {"type": "gas", "gas": "air", "temperature": "20 °C"}
ATMOSPHERE = 101325


def test_air_agrees_with_the_standard_atmosphere():
    solved = solve(pipe(), flow="10 m3/h", fluid=AIR | {"temperature": "15 °C"}, inlet_pressure="0 bar").fluid
    standard = fluids.ATMOSPHERE_1976(0)
    assert (solved.density, solved.viscosity) == pytest.approx((standard.rho, standard.mu), rel=0.01)


def test_biogas_follows_manns_rule():
    def gas(methane):
        return solve(
            pipe(),
            flow="10 m3/h",
            fluid=AIR | {"gas": "biogas", "methane": f"{methane} %"},
            inlet_pressure="0 bar",
        ).fluid

    assert gas(100).density == pytest.approx(ATMOSPHERE * 0.016043 / (8.31446 * 293.15), rel=1e-4)
    assert 1 / gas(60).kinematic_viscosity == pytest.approx(
        0.6 / gas(100).kinematic_viscosity + 0.4 / gas(0).kinematic_viscosity
    )


@pytest.mark.parametrize("known", [{"inlet_pressure": "2 bar"}, {"outlet_pressure": "1 bar"}])
@pytest.mark.parametrize("pieces", [1, 4])
def test_the_loss_agrees_with_isothermal_flow(known, pieces):
    solved = solve(
        *[pipe(f"{2000 / pieces} m", smooth("50 mm"))] * pieces, flow="0.06 kg/s", fluid=AIR, **known
    )
    inlet, friction = (
        ATMOSPHERE + solved.inlet_pressure,
        fluids.friction_factor(0.24 / (math.pi * 0.05 * solved.fluid.viscosity), 0),
    )
    assert solved.friction_loss > 0.15 * inlet
    assert fluids.isothermal_gas(
        solved.fluid.density, friction, inlet, inlet - solved.friction_loss, 2000, 0.05
    ) == pytest.approx(0.06, rel=0.01)


def test_dsms_factor_at_a_fifth_of_the_inlet_pressure():
    gas = {"type": "gas", "density": "2 kg/m3", "viscosity": "0.02 mPa.s"}
    first_guess = fluids.friction_factor(1e5, 0) * 1000 / 0.1 * 100
    solved = solve(
        pipe("1000 m", smooth()),
        velocity="10 m/s",
        fluid=gas,
        inlet_pressure=f"{first_guess / 0.2 - ATMOSPHERE:.2f} Pa",
    )
    assert solved.friction_loss / first_guess == pytest.approx(1.127, abs=5e-4)


def test_normal_flow():
    solved = solve(pipe(), flow="100 Nm3/h", fluid=AIR, inlet_pressure="1 atm")
    assert solved.flow * 3600 == pytest.approx(50 * 293.15 / 273.15)


@pytest.mark.parametrize("known", [{"inlet_pressure": "50 mbar"}, {}])
def test_too_much_flow_gets_a_message_with_the_most_that_fits(known):
    with pytest.raises(reportgen.CalculationError, match="cannot carry") as caught:
        solve(pipe("5000 m", smooth("50 mm")), flow="900 m3/h", fluid=AIR, **known)
    most = caught.value.faults[0].problem.values["most"]
    assert (
        solve(
            pipe("5000 m", smooth("50 mm")), flow=f"{most * 0.99:.2f} m3/h", fluid=AIR, **known
        ).friction_loss
        > 0
    )


def test_a_duct_goes_by_its_equivalent_diameter():
    solved = solve(
        pipe("10 m", {"width": "400 mm", "height": "200 mm", "material": "galvanised-steel"}),
        flow="0.8 m3/s",
        fluid=AIR,
    )
    duct = solved.pipes[0]
    assert (duct.bore, duct.velocity) == pytest.approx((0.8 / 3, 10))
    assert duct.friction_factor == pytest.approx(fluids.friction_factor(duct.reynolds, 0.15e-3 / duct.bore))


def test_nothing_of_slurry_appears():
    solved = results(line(pipe(rise="3 m", fittings=["exit"]), flow="100 m3/h", fluid=AIR))
    assert [outcome.id for outcome in solved.lines[0].checks] == [
        "max-velocity",
        "pressure-rating",
        "material",
    ]
    assert check(solved.lines[0], "max-velocity").limit == 60
    page = reportgen.render_html(solved).lower()
    assert not any(word in page for word in ("slurry", "rheogram", "dry matter", "manure"))


def test_an_outlet_pressure_that_the_inlet_cannot_give_fails():
    ends = {"inlet_pressure": "0 mbar", "outlet_pressure": "50 mbar"}
    assert check(solve(pipe(), flow="20 m3/h", fluid=AIR, **ends), "supply-pressure").status == "fail"


def test_the_speed_limit_holds_in_a_nozzle_too():
    route = pipe("1 m", smooth("100 mm"), fittings=[{"type": "nozzle", "bore": "25 mm"}])
    checked = check(solve(route, velocity="4 m/s", fluid=AIR), "max-velocity")
    assert checked.status == "fail" and checked.value == pytest.approx(64, rel=0.04)


def test_a_gas_line_passes_over_line_defaults_for_liquids():
    lines = (line(pipe(), flow="20 m3/h", fluid=AIR), line(pipe(), flow="20 m3/h"))
    solved = results(*lines, line_defaults={"closing_time": "10 s", "method": "imag"})
    assert [given.closing_time for given in solved.case.lines] == [0, 10]
