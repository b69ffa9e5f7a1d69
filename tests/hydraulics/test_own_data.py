import math

import pytest

from tests.support import CATTLE, LOBE, G, check, judge, newtonian, pipe, smooth, solve

POINTS = [
    {"shear_rate": f"{rate} 1/s", "shear_stress": f"{4.78 + 0.86 * rate**0.68:.5f} Pa"}
    for rate in (5, 20, 60, 150, 400)
]


def test_a_rheogram_gives_imags_example_and_warns_outside_its_rates():
    def design(velocity):
        return solve(
            pipe("1 m", smooth("90 mm")),
            velocity=velocity,
            fluid={"type": "rheogram", "points": POINTS, "density": "1050 kg/m3"},
        )

    assert design("1 m/s").friction_loss == pytest.approx(1143.3, abs=0.05)
    assert [check(design(velocity), "fluid-range").status for velocity in ("1 m/s", "0.02 m/s")] == [
        "pass",
        "warn",
    ]


@pytest.mark.parametrize(
    "rows",
    [
        [
            {"dry_matter": f"{ds} %", "consistency": f"{k} Pa.s^n", "flow_index": n}
            for ds, k, n in ((9, 4, 0.4), (5, 1, 0.6))
        ],
        [
            {
                "dry_matter": f"{ds} %",
                "shear_rate": f"{rate} 1/s",
                "viscosity": f"{k * rate ** (n - 1):.7f} Pa.s",
            }
            for ds, k, n in ((9, 4, 0.4), (5, 1, 0.6))
            for rate in (10, 50, 200)
        ],
    ],
)
def test_a_slurry_table_is_interpolated(rows):
    solved = solve(
        pipe(), flow="60 m3/h", fluid={"type": "slurry-table", "table": rows, "dry_matter": "7 %"}
    ).fluid
    assert (solved.consistency, solved.flow_index) == pytest.approx((2, 0.5), rel=1e-4)


def reading(pascals, flow="60 m3/h", **keys):
    return {"flow": flow, "pressure": f"{pascals:.4f} Pa", **keys}


def test_a_gauge_reads_what_lies_downstream_of_it():
    rows = [reading(1e5), reading(1e5, at="far"), reading(-1e3, at="b")]
    route = (pipe("2 m"), pipe("3 m", name="B"), LOBE, pipe("300 m", rise="2 m"), pipe("120 m", name="Far"))
    solved = solve(*route, fluid=CATTLE, measurements=rows).measurements
    assert [row.predicted for row in solved] == pytest.approx(
        [420 * 625.3 + 2040 * G, 120 * 625.3, -2 * 625.3 - 1020 * 1.5935**2 / 2], rel=2e-4
    )
    assert solved[1].reynolds == pytest.approx(1148.6, abs=0.05)


def test_a_laminar_reading_fits_the_consistency():
    rows = [reading(1.4 * 100 * 625.3 + 1020 * G)]
    solved = solve(pipe(rise="1 m"), flow="30 m3/h", fluid=CATTLE, measurements=rows, calibrate=True)
    assert (solved.calibration.consistency_factor, solved.calibration.turbulent_factor) == pytest.approx(
        (1.4, 1), rel=2e-4
    )
    assert solved.pipes[0].gradient == pytest.approx(1.4 * 625.3 * 0.5**0.41475, rel=3e-4)


def test_a_turbulent_reading_fits_the_friction():
    plain = solve(pipe(), flow="60 m3/h")
    solved = solve(pipe(), flow="60 m3/h", measurements=[reading(1.2 * plain.friction_loss)], calibrate=True)
    assert (solved.calibration.consistency_factor, solved.calibration.turbulent_factor) == pytest.approx(
        (1, 1.2)
    )


@pytest.mark.parametrize("pascals", [100e5, 100, 2e4])
def test_a_reading_that_no_slurry_explains_is_flagged_and_not_used(pascals):
    solved = solve(
        LOBE,
        pipe(rise="3 m"),
        fluid=CATTLE,
        measurements=[reading(pascals)],
        calibrate=True,
        interlocked=True,
    )
    assert (solved.measurements[0].plausible, solved.calibration, solved.verdict) == (False, None, "warn")


def test_error_statistics():
    poiseuille = 32 * 0.5 * 100 / 0.01 / (math.pi * 0.05**2)
    rows = [
        reading(poiseuille * litres / 1000 * factor, f"{litres} l/s")
        for litres, factor in ((1, 1.25), (2, 0.8), (3, 1))
    ]
    solved = solve(
        pipe(spec=smooth()), flow="1 l/s", fluid=newtonian("500 mPa.s"), measurements=rows
    ).accuracy
    assert (solved.count, solved.median_error, solved.largest_error, solved.mean_deviation) == pytest.approx(
        (3, 0.2, 0.25, 0.15)
    )


@pytest.mark.parametrize(("factor", "verdict"), [(1.2, "pass"), (1.4, "warn")])
def test_a_reading_beyond_the_margin_is_not_passed_over(factor, verdict):
    rows = [reading(factor * 100 * 625.3)]
    assert solve(LOBE, pipe(), fluid=CATTLE, measurements=rows, interlocked=True).verdict == verdict


def test_calibration_never_thickens_turbulent_water():
    plain = solve(pipe(), flow="60 m3/h")
    solved = solve(pipe(), flow="60 m3/h", measurements=[reading(2.5 * plain.friction_loss)], calibrate=True)
    assert (solved.measurements[0].plausible, solved.calibration) == (False, None)


def test_a_table_of_viscosities_warns_beyond_its_shear_rates():
    rows = [{"dry_matter": f"{x} %", "shear_rate": "11 1/s", "viscosity": f"{x}0 mPa.s"} for x in (6, 8)]
    solved = judge(LOBE, pipe(), fluid={"type": "slurry-table", "table": rows, "dry_matter": "7 %"})
    assert (check(solved, "fluid-range").status, check(solved, "fluid-range").limit) == ("warn", 11)


def test_a_rheogram_that_no_model_fits_warns():
    pairs = ((1, 1), (10, 20), (50, 4), (100, 60), (300, 15), (500, 90))
    points = [{"shear_rate": f"{rate} 1/s", "shear_stress": f"{stress} Pa"} for rate, stress in pairs]
    solved = judge(LOBE, pipe(), fluid={"type": "rheogram", "points": points, "density": "1000 kg/m3"})
    assert [warning.code for warning in solved.warnings] == ["remark.poor-fit"]
