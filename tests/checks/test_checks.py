import math

import pytest

from reportgen.language.wording import Wording
from tests.support import (
    CATTLE,
    LOBE,
    PASTE,
    G,
    centrifugal,
    check,
    line,
    newtonian,
    pipe,
    results,
    smooth,
    solve,
)

CURVE = ((0, 20), (50, 17), (100, 8))


def test_a_check_that_lacks_data_is_skipped_and_never_passes():
    found = solve({"pump": "displacement", "flow": "40 m3/h"}, pipe(spec=smooth()), fluid=CATTLE)
    lacks = {it.id: Wording("en").say(it.finding) for it in found.checks if it.status == "skipped"}
    keys = {
        "pump-duty": "max_pressure",
        "pressure-rating": "rating",
        "surge": "wall",
        "blocked-line": "max_pressure",
        "cavitation": "npsh",
        "restart": "max_pressure",
    }
    assert lacks.keys() == keys.keys() and all(f'"{key}"' in lacks[id] for id, key in keys.items())
    assert found.verdict == "warn"


def test_no_npsh_left_fails_even_if_the_need_is_unknown():
    assert (
        check(
            solve(pipe("20 m", rise="11 m"), {"pump": "displacement", "flow": "1 l/s"}, pipe()), "cavitation"
        ).status
        == "fail"
    )


def test_checks_take_the_worst_corner_with_the_margin():
    limits = {"dry_matter": ["6 %", "8 %"], "temperature": ["5 °C", "20 °C"]}
    found = solve(LOBE, pipe("420 m"), fluid=CATTLE, range=limits)
    assert check(found, "pressure-rating").value == pytest.approx(1.25 * 4.256e5, rel=2e-4)
    water = solve(LOBE, pipe("420 m"))
    assert check(water, "pressure-rating").value == pytest.approx(1.15 * water.friction_loss)


@pytest.mark.parametrize(
    ("spec", "celsius", "bar"),
    [("PVC 125 PN10", 20, 10), ("PVC 125 PN10", 40, 6.3), ("PE100 125 PN10", 30, 8.7)],
)
def test_ratings_fall_with_temperature(spec, celsius, bar):
    found = solve(pipe(spec=spec), flow="1 l/s", fluid={"type": "water", "temperature": f"{celsius} °C"})
    assert check(found, "pressure-rating").limit == pytest.approx(bar * 1e5)


def test_a_rating_is_not_guessed_above_40_degrees():
    assert (
        check(
            solve(pipe(), flow="1 l/s", fluid={"type": "water", "temperature": "50 °C"}), "pressure-rating"
        ).status
        == "skipped"
    )


def test_surge_by_joukowsky_and_michaud():
    def surge(**keys):
        found = solve(pipe("500 m", "PVC 110 PN10"), velocity="1 m/s", fluid=newtonian(), **keys)
        assert found.pipes[0].wave_speed == pytest.approx(343, abs=0.5)
        return check(found, "surge").value - check(found, "pressure-rating").value

    assert surge() == surge(closing_time="2.9 s") == pytest.approx(343e3, rel=2e-3)
    assert surge(closing_time="10 s") == pytest.approx(2 * 1000 * 500 / 10)


def test_a_blocked_line_is_worst_at_its_lowest_point():
    found = check(solve(centrifugal(*CURVE), pipe("900 m", rise="-10 m"), fluid=newtonian()), "blocked-line")
    assert found.value == pytest.approx(30 * 1000 * G)


def test_restart():
    found = check(solve(LOBE, pipe(spec=smooth(), rise="2 m"), fluid=PASTE, margin="0 %"), "restart")
    assert found.value == pytest.approx(4 * 20 * 100 / 0.1 + 2000 * G)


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
    found = solve(pipe(spec=smooth(f"{bore} mm")), velocity=f"{limit} m/s", fluid=fluid)
    assert (check(found, "min-velocity").limit, check(found, "min-velocity").status) == (
        pytest.approx(limit),
        "pass",
    )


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
    assert {"min-velocity", "restart", "fluid-range"}.isdisjoint(it.id for it in solve(LOBE, pipe()).checks)
    assert solve(LOBE, pipe(), checks=False).checks == ()


def test_a_pipe_of_unknown_stiffness_hides_no_surge_failure_elsewhere():
    hose = pipe("2 m", smooth(rating="16 bar"))
    assert check(solve(LOBE, pipe("400 m", "PVC 110 PN6"), hose), "surge").status == "fail"
    assert check(solve(LOBE, pipe("400 m", "PVC 160 PN16"), hose), "surge").status == "skipped"


@pytest.mark.parametrize(("length", "status"), [("1 m", "pass"), ("200 m", "fail")])
def test_a_steel_stub_has_no_wave_of_its_own(length, status):
    steel = {
        "bore": "100 mm",
        "roughness": "0.05 mm",
        "wall": "4 mm",
        "modulus": "210 GPa",
        "rating": "16 bar",
    }
    assert check(solve(LOBE, pipe(length, steel), pipe("600 m", "PE100 125 PN10")), "surge").status == status


def test_a_line_that_falls_needs_no_pump_for_its_inlet_loss():
    found = solve(pipe(rise="-3 m", fittings=["inlet"]), flow="30 m3/h")
    assert check(found, "pump-duty").status == "pass"
    assert check(found, "high-point").finding.code.endswith("throttled")


def test_a_vacuum_at_the_outlet_fills_the_line():
    found = solve(pipe("8 m", rise="3 m"), flow="30 m3/h", outlet_pressure="-0.7 bar")
    assert check(found, "pump-duty").status == "pass"
