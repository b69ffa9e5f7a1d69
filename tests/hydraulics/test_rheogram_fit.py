"""A rheogram's loss against Rabinowitsch's integral over its points, worked here with scipy."""

import math
import random

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from tests.support import LOBE, centrifugal, check, line, pipe, results, smooth, solve

WIDE = [round(10 ** (step / 3 - 1), 3) for step in range(13)]
SHAPES = {
    "cross": lambda rate: 20 * rate / (1 + (rate / 8) ** 0.75),
    "casson": lambda rate: (3 + (0.4 * rate) ** 0.5) ** 2,
    "plateau": lambda rate: 40 * (1 - math.exp(-3 * rate)) + 1.5 * rate**0.7,
    "two slopes": lambda rate: 30 * rate**0.15 + 0.5 * rate,
}


def rheogram(points, **keys):
    rows = [{"shear_rate": f"{x:.5e} 1/s", "shear_stress": f"{y:.5e} Pa"} for x, y in points]
    return {"type": "rheogram", "points": rows, "density": "1000 kg/m3", **keys}


def integrated(points, result):
    rates, stresses = np.log(points).T

    def nominal(wall):
        rate = lambda stress: math.exp(np.interp(math.log(stress), stresses, rates))  # noqa: E731
        return (
            4
            / wall**3
            * quad(lambda stress: stress**2 * rate(stress), points[0][1], wall, limit=200, epsrel=1e-4)[0]
        )

    wall = brentq(lambda wall: nominal(wall) - 8 * result.velocity / result.bore, points[0][1], points[-1][1])
    return 4 * wall * result.length / result.bore


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("velocity", [0.05, 0.4, 2.0])
def test_the_loss_follows_the_points(shape, velocity):
    points = [(rate, SHAPES[shape](rate)) for rate in WIDE]
    solved = solve(
        pipe(spec=smooth("50 mm")), fluid=rheogram(points), velocity=f"{velocity} m/s", checks=False
    )
    assert solved.pipes[0].regime == "laminar"
    assert solved.friction_loss == pytest.approx(integrated(points, solved.pipes[0]), rel=0.05)
    assert solved.warnings == ()


POINTS = [(rate, SHAPES["cross"](rate)) for rate in WIDE]


def test_at_a_pumps_own_duty_point_and_in_two_bores():
    route = (
        centrifugal((0, 40), (30, 32), (60, 10)),
        pipe("20 m", smooth("150 mm")),
        pipe("15 m", smooth("80 mm")),
    )
    for laid in solve(*route, fluid=rheogram(POINTS), checks=False).pipes:
        assert laid.friction_loss == pytest.approx(integrated(POINTS, laid), rel=0.05)


def test_a_dense_noisy_sweep():
    noise = random.Random(2)
    noisy = [(x, SHAPES["cross"](x) * noise.gauss(1, 0.05)) for x in np.logspace(-1, 3, 200).tolist()]
    solved = solve(pipe(), fluid=rheogram(noisy), flow="20 m3/h", checks=False)
    assert solved.friction_loss == pytest.approx(integrated(POINTS, solved.pipes[0]), rel=0.05)


def test_a_slurry_table_is_fitted_in_the_same_way():
    rows = [
        {"dry_matter": "8 %", "shear_rate": f"{x:.4e} 1/s", "viscosity": f"{y / x:.4e} Pa.s"}
        for x, y in POINTS
    ]
    fluid = {"type": "slurry-table", "table": rows, "dry_matter": "8 %"}
    solved = solve(pipe(), fluid=fluid, flow="20 m3/h", checks=False)
    assert solved.friction_loss == pytest.approx(integrated(POINTS, solved.pipes[0]), rel=0.05)


def test_another_size_is_fitted_as_if_it_had_been_typed():
    def worked(spec):
        return results(line(LOBE, pipe("20 m", spec), fluid=rheogram(POINTS), interlocked=True)).lines[0]

    widest = worked("PVC 125 PN10").advice.sizes[-1]
    assert widest.required_pressure == worked(str(widest.designation)).required_pressure


def test_a_model_that_cannot_follow_warns():
    solved = solve(pipe(), fluid=rheogram(POINTS[::4], model="newtonian"), flow="20 m3/h", checks=False)
    assert {warning.code for warning in solved.warnings} & {"remark.model-below", "remark.poor-fit"}


def test_a_fit_to_the_fast_points_does_not_lose_the_yield_stress():
    points = [(rate, SHAPES["two slopes"](rate)) for rate in WIDE]
    solved = solve(
        LOBE, pipe("10 m", smooth("80 mm")), fluid=rheogram(points, model="power-law"), margin="0 %"
    )
    assert solved.own_data.fit.window[0] > 10
    assert check(solved, "restart").value == pytest.approx(4 * SHAPES["two slopes"](10) * 10 / 0.08, rel=0.1)


def test_a_wide_pipe_has_its_say_where_the_rheogram_is_flat():
    points = [(x, min(3 * x**0.8, 25 + 0.03 * x)) for x in np.logspace(-1, 3, 40).tolist()]
    route = pipe("400 m", "PVC 250 PN10"), pipe("300 m", "PVC 90 PN10")
    solved = solve(*route, fluid=rheogram(points), flow="30 m3/h", checks=False)
    errors = [abs(laid.friction_loss / integrated(points, laid) - 1) for laid in solved.pipes]
    assert (max(errors) > 0.05) == bool(solved.warnings) and max(errors) < 0.3


def test_a_flow_slower_than_all_points_is_an_extrapolation():
    points = [(x, min(3 * x**0.8, 25 + 0.03 * x)) for x in range(10, 1001, 90)]
    solved = solve(pipe("300 m", "PVC 200 PN10"), fluid=rheogram(points), flow="10 m3/h")
    assert check(solved, "fluid-range").status == "warn"
