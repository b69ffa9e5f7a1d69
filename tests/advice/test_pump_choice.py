"""A pump that is yet to be chosen, its drive, and its diesel."""

import pytest

from reportgen.engine.curves import Tracer
from reportgen.report.key_figures import key_figures
from tests.support import (
    CATTLE,
    KNOWN_CATTLE,
    LOBE,
    centrifugal,
    check,
    codes,
    document,
    judge,
    judged,
    line,
    pipe,
    results,
    solve,
)

TRACTOR = {"pump": "centrifugal", "drive": "tractor"}
MAIN = pipe("300 m", "PVC 160 PN16", rise="5 m")


def specified_for(kind):
    """The pump for 100 m³/h, and the pressure with the margin by the line without a pump."""
    bare, solved = solve(MAIN, flow="100 m3/h"), solve({"pump": kind}, MAIN, flow="100 m3/h")
    worst = bare.required_pressure + 0.15 * bare.friction_loss
    (pump,) = solved.pumps
    wanted = pump.specification
    assert (wanted.type, wanted.flow, solved.verdict) == (kind, pytest.approx(100 / 3600), "pass")
    assert (wanted.pressure, wanted.worst_pressure) == pytest.approx((bare.required_pressure, worst))
    assert any("meets its specification" in condition for condition in solved.conditions)
    return pump, worst


def test_a_displacement_pump_is_relieved_at_three_bar_or_more_and_its_motor_reaches_that():
    pump, worst = specified_for("displacement")
    assert 1.5 * worst < pump.specification.max_pressure == 3e5
    assert pump.peak_power == pytest.approx(3e5 * 100 / 3600 / 0.6)
    assert 15000 < 1.1 * pump.peak_power < pump.motor_power == 18500


def test_a_centrifugal_pump_shuts_off_a_fifth_above_its_duty():
    pump, worst = specified_for("centrifugal")
    assert 0 <= pump.specification.max_pressure - 1.2 * worst <= 0.1e5
    assert pump.peak_power == pytest.approx(worst * 100 / 3600 / 0.55)
    assert pump.motor_power == next(motor for motor in (4000, 5500, 7500) if motor >= 1.1 * pump.peak_power)


def test_a_pump_bought_to_the_specification_passes_as_well():
    wanted = solve({"pump": "any"}, MAIN, flow="60 m3/h", fluid=CATTLE).pumps[0].specification
    keys = {"max_pressure": f"{wanted.max_pressure:.0f} Pa", "npsh": "3 m"}
    assert (wanted.type, solve(LOBE | keys, MAIN, fluid=CATTLE).verdict) == ("displacement", "pass")


def test_a_centrifugal_pump_through_the_specified_points_surges_alike():
    solved = solve({"pump": "centrifugal"}, MAIN, flow="100 m3/h", margin="0 %")
    wanted = solved.pumps[0].specification
    top, duty = (pressure / 998.16 / 9.80665 for pressure in (wanted.max_pressure, wanted.pressure))
    real = centrifugal(*((flow, top - (top - duty) * (flow / 100) ** 2) for flow in range(0, 161, 20)))
    peaks = [design.transients[0].highest_pressure for design in (solved, solve(real, MAIN, margin="0 %"))]
    assert peaks[0] == pytest.approx(peaks[1], rel=0.02)


def test_what_the_case_gives_of_the_pump_holds():
    given = {"pump": "displacement", "efficiency": "40 %", "max_pressure": "1 bar", "npsh": "1 m"}
    solved = solve(given, MAIN, flow="60 m3/h", fluid=CATTLE)
    wanted = solved.pumps[0].specification
    assert (wanted.efficiency, wanted.max_pressure, wanted.npsh) == (0.4, 1e5, 1)
    assert check(solved, "pump-duty").status == "fail"


def test_a_named_pipe_without_a_pump_is_told_which_it_needs():
    solved = results(line(MAIN, flow="60 m3/h", fluid=KNOWN_CATTLE)).lines[0]
    assert solved.pumps == () and check(solved, "pump-duty").status == "skipped"
    assert solved.advice.pump.worst_pressure == pytest.approx(check(solved, "pump-duty").value)


def hose_set(power, length="600 m", **keys):
    return line(TRACTOR | {"power": power}, pipe(length, "supply-hose 152"), **keys)


def test_the_flow_within_reach_just_takes_the_tractor():
    wanted = results(hose_set("60 pk", brief=True)).lines[0].pumps[0].specification
    assert wanted.limited_by == "power"

    def drive(more):
        asked = hose_set("60 pk", flow=f"{wanted.reachable_flow * 3600 + more:.0f} m3/h", brief=True)
        return check(results(asked).lines[0], "drive-power").status

    assert (drive(0), drive(1)) == ("pass", "warn")


@pytest.mark.parametrize(("length", "limit"), [("4000 m", "rating"), ("100 m", "velocity")])
def test_a_large_tractor_is_held_to_what_the_hose_bears(length, limit):
    solved = results(hose_set("400 pk", length, brief=True)).lines[0]
    assert (solved.pumps[0].specification.limited_by, solved.verdict) == (limit, "pass")
    assert solved.pumps[0].specification.max_pressure <= 14e5 and solved.pipes[0].velocity <= 5


def test_thick_slurry_slows_such_a_pump_instead_of_failing_it():
    solved = results(hose_set("100 pk", fluid=CATTLE, brief=True)).lines[0]
    assert solved.band.lowest_flow < 0.9 * solved.flow and check(solved, "drive-power").status == "pass"


def test_diesel_by_the_asabe_formula():
    case = results(
        hose_set("100 kW", flow="150 m3/h", volume="900 m3", brief=True), diesel_price="1.50 EUR/l"
    )
    solved = case.lines[0]
    share = solved.shaft_power / 85e3
    litres = (0.22 * share + 0.096) * 85 * 6
    assert (solved.energy.fuel, solved.energy.co2) == pytest.approx((litres / 1000, 2.64 * litres))
    assert solved.energy.cost == pytest.approx(1.5 * litres)


def test_diesel_is_never_costed_as_electricity():
    design = hose_set("100 kW", flow="150 m3/h", volume="900 m3", brief=True)
    assert results(design, energy_price="0.30 EUR/kWh").lines[0].energy.cost is None


def test_each_pump_shows_its_own_pressure():
    hose = pipe("1500 m", "supply-hose 152")
    solved = solve(TRACTOR, hose, TRACTOR, hose | {"length": "500 m"}, flow="150 m3/h")
    shown = [figure.value for figure in key_figures(solved) if figure.unit == "bar"]
    # The booster keeps 0.5 bar at its inlet, and water has a margin of 15 %. The figures are in tenths.
    first, second = (1.15 * laid.friction_loss for laid in solved.pipes)
    assert shown == pytest.approx([round(first + 0.5e5, -4), round(second - 0.5e5, -4)])


def test_the_chart_marks_where_the_asked_flow_takes_a_booster():
    def design(length):
        pump = centrifugal((0, 90), (150, 75), (300, 20))
        return line(pump, pipe(f"{length:.0f} m", "supply-hose 152"), flow="150 m3/h")

    solved = results(design(1500))
    chart = Tracer(solved.case).line_curves(solved.lines[0]).by_length
    statuses = [check(judged(design(chart.booster_from + more)), "pump-duty").status for more in (-5, 5)]
    assert statuses == ["pass", "fail"]
    assert chart.expected.y[-1] == pytest.approx(judged(design(chart.expected.x[-1])).flow, rel=1e-3)


def test_dilution_keeps_the_dry_matter_and_adds_the_water():
    fluid = CATTLE | {"dry_matter": "12 %", "dilution": "1:2"}
    solved = judge(LOBE, pipe(), fluid=fluid, volume="600 m3", range={"dry_matter": ["9 %", "12 %"]})
    assert solved.fluid.dry_matter == pytest.approx(0.12 * 2 * 1020 / (2 * 1020 + 1000))
    assert solved.fluid.density == pytest.approx((2 * 1020 + 1000) / 3)
    assert (solved.energy.added_water, solved.energy.running_time) == pytest.approx((300, 900 / 60 * 3600))
    assert min(scenario.dry_matter for scenario in solved.scenarios) == pytest.approx(0.09 * 2040 / 3040)
    assert judge(LOBE, pipe(), fluid=fluid | {"dilution": "50 %"}).fluid == solved.fluid


def test_named_equipment_gets_a_stated_assumption():
    solved = solve(
        LOBE, pipe(), {"equipment": "Snijverdeler"}, {"equipment": "Filter", "pressure_loss": "1 bar"}
    )
    assert solved.equipment_loss == 1.5e5
    assert any('Assumed: "Snijverdeler" loses 0.5 bar' in remark for remark in solved.remarks)
    assert codes(document(line(LOBE, pipe(), {"equipment": "Heat exchanger"}))) == ["unknown-equipment"]


@pytest.mark.parametrize("name", ["drag-hose 102", "Drag hose 4 in", "drag-hose 4 duim", "drag-hose 102 mm"])
def test_a_hose_from_the_catalogue(name):
    solved = solve(LOBE, pipe(spec=name))
    assert (solved.pipes[0].designation, solved.pipes[0].bore) == ("drag-hose 102", pytest.approx(0.102))
    assert (check(solved, "pressure-rating").limit, check(solved, "surge").limit) == (12e5, 18e5)


@pytest.mark.parametrize("kind", ["displacement", "centrifugal"])
def test_the_flow_within_reach_leaves_room_for_water_hammer(kind):
    solved = solve(TRACTOR | {"pump": kind, "power": "100 pk"}, pipe("600 m"))
    assert (solved.verdict, solved.pumps[0].specification.limited_by) == ("pass", "rating")
