"""A gauge reading on one line serves another."""

import math

import pytest

from reportgen import render_html
from tests.support import CATTLE, LOBE, PASTE, check, codes, document, line, pipe, results, smooth, solve


def laminar_loss(consistency, index, bore, length, flow):
    """Of a power law, by the textbook."""
    shear = 32 * flow / 3600 / (math.pi * bore**3)
    return 4 * length / bore * consistency * (shear * (3 * index + 1) / (4 * index)) ** index


def nakamura(solids):
    return (0.00213 - 0.000034 * 10) * solids**3.67, (2.76 + 0.184 * solids) / (2.76 + solids)


def old(pressure, flow=30, fluid=CATTLE, **keys):
    readings = [{"flow": f"{flow} m3/h", "pressure": f"{pressure:.0f} Pa"}]
    keys = {"name": "Old", "checks": False, "measurements": readings, "calibrate": True} | keys
    return line(pipe("150 m", smooth()), fluid=fluid, flow=f"{flow} m3/h", **keys)


def new(*route, fluid=CATTLE, **keys):
    return line(*route, fluid=fluid | {"calibrated_by": "old"}, **{"name": "New", "brief": True} | keys)


THICKER = old(1.6 * laminar_loss(*nakamura(7), 0.1, 150, 30))


@pytest.mark.parametrize("solids", [7, 8])
def test_the_new_line_gets_the_slurry_that_the_gauge_shows(solids):
    design = new(
        pipe("400 m", smooth("150 mm")), flow="60 m3/h", fluid=CATTLE | {"dry_matter": f"{solids} %"}
    )
    solved = results(design, THICKER).lines[0]
    assert solved.friction_loss == pytest.approx(
        1.6 * laminar_loss(*nakamura(solids), 0.15, 400, 60), rel=1e-4
    )
    assert (solved.calibration.line, solved.calibration.readings, solved.band.basis) == (
        "Old",
        1,
        "calibrated",
    )


def test_the_band_narrows_most_at_the_shear_rate_of_the_reading():
    lines = [new(pipe(spec=smooth()), flow=f"{flow} m3/h", checks=False) for flow in (30, 3)]
    _, near, far = (worked.band.high / worked.band.low for worked in results(THICKER, *lines).lines)
    gauge = math.log1p(5e3 / (1.6 * laminar_loss(*nakamura(7), 0.1, 150, 30)))
    halves = [math.hypot(math.log(1.25), gauge, 1.645 * 0.15 * math.log(ratio)) for ratio in (1, 10)]
    assert [near, far] == pytest.approx([math.exp(2 * half) for half in halves], rel=1e-4)


def test_a_reading_of_a_few_divisions_narrows_little():
    faint = old(0.04e5, flow=2, fluid=CATTLE | {"dry_matter": "4 %"})
    band = (
        results(new(pipe(spec=smooth()), flow="2 m3/h", fluid=CATTLE | {"dry_matter": "4 %"}), faint)
        .lines[0]
        .band
    )
    assert band.basis == "calibrated" and band.high / band.low > 4


def test_another_dry_matter_brings_the_doubt_back():
    # Two samples of one Danish plant: 0.05325 Pa.s^0.757 at 4.89 %, and 0.7438 Pa.s^0.514 at 6.72 %.
    thin, thick = ({"type": "digestate", "dry_matter": dry_matter} for dry_matter in ("4.89 %", "6.72 %"))
    gauged = old(laminar_loss(0.05325, 0.757, 0.1, 150, 10), flow=10, fluid=thin)
    band = results(new(pipe("600 m", smooth()), fluid=thick, flow="20 m3/h"), gauged).lines[0].band
    assert band.low < laminar_loss(0.7438, 0.514, 0.1, 600, 20) < band.high


@pytest.mark.parametrize(("flow", "pressure"), [(30, 1.5e5), (160, 7e5)])
def test_the_same_pipe_loses_what_was_read_whatever_the_methods(flow, pressure):
    twin = new(pipe("150 m", smooth()), flow=f"{flow} m3/h", method="imag")
    assert results(twin, old(pressure, flow)).lines[0].friction_loss == pytest.approx(pressure, rel=1e-4)


def test_a_gauge_cannot_tell_the_yield_stress_from_the_viscosity():
    route, stiffer = [pipe("550 m", smooth("150 mm"))], PASTE | {"yield_stress": "40 Pa"}
    reading, true = (
        solve(*pipes, fluid=stiffer, flow=flow, checks=False).friction_loss
        for pipes, flow in (([pipe("150 m", smooth())], "60 m3/h"), (route, "45 m3/h"))
    )
    solved = results(new(*route, fluid=PASTE, flow="45 m3/h"), old(reading, 60, PASTE)).lines[0]
    assert 1.25 * solved.friction_loss < true < solved.band.high


def test_a_reading_that_the_fit_cannot_explain_warns_on_both_lines():
    solved = results(new(pipe(), fluid=PASTE, flow="45 m3/h"), old(0.6e5, 35, PASTE)).lines
    assert [worked.warnings[-1].code for worked in solved] == [
        "remark.calibrator-in-doubt",
        "remark.implausible",
    ]


def test_a_reading_settles_whether_the_pump_will_do():
    route, usual = (LOBE | {"max_pressure": "6 bar"}, pipe("420 m")), laminar_loss(*nakamura(7), 0.1, 150, 30)
    before = results(line(*route, fluid=CATTLE, interlocked=True, brief=True)).lines[0]
    after = [results(new(*route, interlocked=True), old(factor * usual)).lines[0] for factor in (1.1, 2.5)]
    assert [check(design, "pump-duty").status for design in (before, *after)] == ["pass", "pass", "fail"]


def test_a_turbulent_reading_says_little_of_laminar_flow():
    fluid = CATTLE | {"dry_matter": "5 %"}
    lines = [new(pipe(spec=smooth()), fluid=fluid, flow=f"{flow} m3/h") for flow in (110, 8)]
    _, fast, slow = results(old(2.6e5, 110, fluid), *lines).lines
    assert (fast.pipes[0].regime, slow.pipes[0].regime) == ("turbulent", "laminar")
    assert fast.band.high / fast.band.low == pytest.approx(1.25 / 0.8, rel=0.02)
    assert slow.band.high / slow.band.low > 4
    assert "remark.calibrated-elsewhere" in [warning.code for warning in slow.warnings]


def test_readings_that_calibrate_nothing_are_no_comfort():
    solved = results(new(pipe(), flow="30 m3/h"), old(90e5)).lines[0]
    assert (solved.calibration, solved.band.basis) == (None, "samples")
    assert "remark.not-calibrated" in [warning.code for warning in solved.warnings]


def test_line_defaults_may_name_the_gauged_line_itself():
    lines = [
        {key: value for key, value in design.items() if key != "fluid"}
        for design in (THICKER, new(LOBE, pipe()))
    ]
    solved = results(*lines, line_defaults={"fluid": CATTLE | {"calibrated_by": "Old"}}).lines
    assert [worked.calibration.consistency_factor for worked in solved] == pytest.approx([1.6, 1.6], rel=1e-4)


def test_the_dossier_says_where_the_calibration_comes_from():
    page = render_html(results(new(LOBE, pipe(), brief=False), THICKER))
    assert (
        "takes over the calibration of &#34;Old&#34;" in page and "1.6 times that of the slurry data" in page
    )


@pytest.mark.parametrize(
    ("others", "code"),
    [
        ([], "no-gauged-line"),
        ([THICKER | {"name": "Older"}], "unknown-line"),
        ([THICKER, THICKER], "unknown-line"),
        ([THICKER | {"calibrate": False}], "line-not-calibrated"),
        ([THICKER | {"fluid": CATTLE | {"type": "pig-slurry"}}], "other-slurry"),
        ([THICKER | {"fluid": CATTLE | {"source": "canadian-1973"}}], "other-slurry"),
    ],
)
def test_a_line_that_cannot_serve(others, code):
    assert codes(document(new(LOBE, pipe()), *others)) == [code]
