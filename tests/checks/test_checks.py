import math

import pytest

from reportgen.language.wording import Wording
from tests.support import (
    CATTLE,
    LOBE,
    MOUNTAIN,
    PASTE,
    G,
    centrifugal,
    check,
    judge,
    line,
    newtonian,
    pipe,
    results,
    smooth,
    solve,
)

CURVE = ((0, 20), (50, 17), (100, 8))


def test_a_check_that_lacks_data_is_skipped_and_never_passes():
    solved = solve({"pump": "displacement", "flow": "40 m3/h"}, pipe(spec=smooth()), fluid=CATTLE)
    lacks = {
        outcome.id: Wording("en").say(outcome.finding)
        for outcome in solved.checks
        if outcome.status == "skipped"
    }
    keys = {
        "pressure-rating": "rating",
        "surge": "wall",
        "pump-trip": "wall",
    }
    assert lacks.keys() == keys.keys() and all(f'"{key}"' in lacks[id] for id, key in keys.items())
    assert solved.verdict == "warn"


def test_no_npsh_left_fails_even_if_the_need_is_unknown():
    assert (
        check(
            solve(pipe("20 m", rise="11 m"), {"pump": "displacement", "flow": "1 l/s"}, pipe()), "cavitation"
        ).status
        == "fail"
    )


def test_checks_take_the_worst_corner_with_the_margin():
    limits = {"dry_matter": ["6 %", "8 %"], "temperature": ["5 °C", "20 °C"]}
    solved = judge(LOBE, pipe("420 m"), fluid=CATTLE, range=limits)
    assert check(solved, "pressure-rating").value == pytest.approx(1.25 * 4.256e5, rel=2e-4)
    water = judge(LOBE, pipe("420 m"))
    assert check(water, "pressure-rating").value == pytest.approx(1.15 * water.friction_loss)


@pytest.mark.parametrize(
    ("spec", "celsius", "bar"),
    [("PVC 125 PN10", 20, 10), ("PVC 125 PN10", 40, 6.3), ("PE100 125 PN10", 30, 8.7)],
)
def test_ratings_fall_with_temperature(spec, celsius, bar):
    solved = solve(pipe(spec=spec), flow="1 l/s", fluid={"type": "water", "temperature": f"{celsius} °C"})
    assert check(solved, "pressure-rating").limit == pytest.approx(bar * 1e5)


def test_a_rating_is_not_guessed_above_40_degrees():
    assert (
        check(
            solve(pipe(), flow="1 l/s", fluid={"type": "water", "temperature": "50 °C"}), "pressure-rating"
        ).status
        == "skipped"
    )


def test_joukowsky_is_worked_beside_the_simulation():
    solved = solve(pipe("500 m", "PVC 110 PN10"), velocity="1 m/s", fluid=newtonian(), inlet_pressure="5 bar")
    steps = {step.id: step.value for step in solved.steps}
    assert (steps["wave-speed"], steps["surge"]) == pytest.approx((343, 343e3), rel=2e-3)
    # The friction head comes back on top of it.
    assert check(solved, "surge").value == pytest.approx(5e5 + 343e3, rel=0.01)
    assert steps["peak-pressure"] < check(solved, "surge").value - 0.9 * solved.friction_loss


def test_a_closure_does_not_pass_without_the_pump_that_the_line_needs():
    checked = check(solve(pipe(spec="PVC 125 PN16", rise="9 m"), flow="20 m3/h"), "surge")
    assert (checked.status, checked.finding.code) == ("skipped", "finding.needs-pump")


def test_a_surge_rating_holds_for_a_surge_only():
    hose = smooth(rating="9 bar", surge_rating="14 bar", lay_flat=True)
    solved = solve(LOBE, pipe(spec=hose))
    assert [check(solved, id).limit for id in ("surge", "pump-trip", "blocked-line")] == [14e5, 14e5, 9e5]


@pytest.mark.parametrize(
    ("spec", "keys", "limit"),
    [
        ("PVC 110 PN10", {"closing_time": "0 s"}, 2),
        ("PVC 110 PN10", {"interlocked": True}, 3),
        (smooth(), {"closing_time": "60 s"}, 2),
        (smooth(wall="9 mm", modulus="3 GPa", rating="40 bar"), {}, 3),
        (smooth(lay_flat=True), {}, 5),
        ("PVC 110 PN10", {"max_velocity": "1.5 m/s"}, 1.5),
    ],
)
def test_2_metres_a_second_is_the_limit_only_until_the_surge_is_shown_safe(spec, keys, limit):
    assert check(judge(LOBE, pipe(spec=spec), **keys), "max-velocity").limit == limit


def test_the_settling_limit_has_no_step_at_2_mm():
    def limit(size):
        solved = solve(pipe(), flow="30 m3/h", fluid=CATTLE, particle={"size": f"{size} mm"})
        return check(solved, "min-velocity").limit

    assert limit(0.9) <= limit(1.5) < limit(1.99) == pytest.approx(limit(2.01), rel=0.011)


@pytest.mark.parametrize(
    ("velocity", "keys", "outcome"),
    [(0.55, {}, "slow"), (0.6, {}, "pass"), (1, {"particle": {"size": "0.5 mm"}}, "laminar")],
)
def test_slow_flow_and_named_sand_in_laminar_flow_warn(velocity, keys, outcome):
    solved = solve(pipe(), velocity=f"{velocity} m/s", fluid=CATTLE, **keys)
    assert check(solved, "min-velocity").finding.code.endswith(outcome)


def test_a_blocked_line_is_worst_at_its_lowest_point():
    checked = check(
        solve(centrifugal(*CURVE), pipe("900 m", rise="-10 m"), fluid=newtonian()), "blocked-line"
    )
    assert checked.value == pytest.approx(30 * 1000 * G)


def test_restart():
    checked = check(solve(LOBE, pipe(spec=smooth(), rise="2 m"), fluid=PASTE, margin="0 %"), "restart")
    assert checked.value == pytest.approx(4 * 20 * 100 / 0.1 + 2000 * G)


@pytest.mark.parametrize(
    ("fluid", "bore", "limit"),
    [
        (CATTLE | {"dry_matter": "6 %"}, 150, 0.45),
        (CATTLE | {"dry_matter": "8 %"}, 225, 0.315),
        (CATTLE, 63, 0.18),
        ({"type": "pig-slurry", "dry_matter": "7 %"}, 150, 0.60),
    ],
)
def test_eckstaedts_classes_and_boundaries(fluid, bore, limit):
    solved = solve(pipe(spec=smooth(f"{bore} mm")), velocity=f"{limit} m/s", fluid=fluid)
    assert check(solved, "min-velocity").limit == pytest.approx(limit)
    assert check(solved, "min-velocity").status == ("pass" if limit >= 0.6 else "warn")


@pytest.mark.parametrize(
    ("viscosity", "size", "limit"),
    [(30, 0.4, 0.1691), (4, 0.4, 0.605), (4, 3, 1.35 * math.sqrt(2 * 10 * 0.15 * 1.5))],
)
def test_imags_appendix_3_and_coarse_particles(viscosity, size, limit):
    design = line(
        pipe(spec=smooth("150 mm")),
        velocity="1 m/s",
        fluid=newtonian(f"{viscosity} mPa.s", "1030 kg/m3"),
        particle={"size": f"{size} mm"},
    )
    assert check(results(design, gravity="10 m/s2").lines[0], "min-velocity").limit == pytest.approx(
        limit, rel=1e-3
    )


def test_water_gets_no_slurry_checks_and_a_calculation_none():
    assert {"min-velocity", "restart", "fluid-range"}.isdisjoint(
        outcome.id for outcome in solve(LOBE, pipe()).checks
    )
    assert solve(LOBE, pipe(), checks=False).checks == ()


def test_a_pipe_of_unknown_stiffness_hides_no_surge_failure_elsewhere():
    hose = pipe("2 m", smooth(rating="16 bar"))
    weak, strong = (
        check(judge(LOBE, pipe("400 m", spec), hose, closing_time="0 s"), "surge")
        for spec in ("PVC 110 PN6", "PVC 160 PN16")
    )
    assert (weak.status, strong.status) == ("fail", "skipped")


@pytest.mark.parametrize(("length", "has_wave"), [("1 m", False), ("200 m", True)])
@pytest.mark.slow
def test_a_steel_stub_has_no_wave_of_its_own(length, has_wave):
    steel = {
        "bore": "100 mm",
        "roughness": "0.05 mm",
        "wall": "4 mm",
        "modulus": "210 GPa",
        "rating": "16 bar",
    }
    main = pipe("600 m", "PE100 125 PN10")
    alone, with_steel = (
        check(judge(LOBE, *route, closing_time="0 s"), "surge").value
        for route in ([main], [main, pipe(length, steel)])
    )
    assert (with_steel > 1000 * 1200 * 2) == has_wave
    assert has_wave or with_steel == pytest.approx(alone, rel=0.1)


def test_a_line_that_falls_needs_no_pump_for_its_inlet_loss():
    solved = solve(pipe(rise="-3 m", fittings=["inlet"]), flow="30 m3/h")
    assert check(solved, "pump-duty").status == "pass"
    assert check(solved, "high-point").status == "pass"


def test_a_vacuum_at_the_outlet_fills_the_line():
    solved = solve(pipe("8 m", rise="3 m"), flow="30 m3/h", outlet_pressure="-0.7 bar")
    assert check(solved, "pump-duty").status == "pass"


def test_restart_over_a_crest_that_holds_no_siphon():
    hose = smooth(lay_flat=True)
    checked = check(solve(LOBE, pipe(spec=hose, profile=MOUNTAIN), fluid=PASTE, margin="0 %"), "restart")
    assert checked.value == pytest.approx(4 * 20 * 50 / 0.1 + 20_000 * G)


def test_restart_over_a_crest_that_is_too_high_for_a_siphon():
    checked = check(solve(LOBE, pipe(spec=smooth(), profile=MOUNTAIN), fluid=PASTE, margin="0 %"), "restart")
    assert checked.value == pytest.approx(4 * 20 * 50 / 0.1 + 20_000 * G - (101325 - 1229))


def test_the_rating_of_a_plastic_without_a_name_is_not_known_when_warm():
    spec = {"bore": "100 mm", "material": "plastic", "rating": "6 bar"}
    solved = solve(pipe(spec=spec), flow="1 l/s", fluid={"type": "water", "temperature": "38 °C"})
    assert check(solved, "pressure-rating").status == "skipped"


def test_a_surge_rating_that_looks_like_the_burst_pressure_warns():
    solved = solve(LOBE, pipe(spec=smooth(rating="10 bar", surge_rating="30 bar", lay_flat=True)))
    assert [warning.code for warning in solved.warnings] == ["remark.burst-pressure"]
