"""The likely range: its figures against the samples, its ends against lines that are typed so."""

import math

import numpy as np
import pytest

from benchmarks import band as benchmark
from reportgen import render_html
from reportgen.catalog import accuracy
from reportgen.catalog.slurries import default_source
from tests.reader import mended
from tests.support import (
    CATTLE,
    LOBE,
    PASTE,
    ROOT,
    WATER,
    centrifugal,
    check,
    judged,
    line,
    pipe,
    results,
    smooth,
    solve,
)

CURVE = centrifugal((0, 30), (60, 26), (120, 15), (160, 3))


def power_law(consistency, index, density=1005):
    keys = {"consistency": f"{consistency:.6e} Pa.s^n", "flow_index": f"{index:.6f}"}
    return {"type": "power-law", "density": f"{density} kg/m3", **keys}


@pytest.mark.parametrize("kind", benchmark.KINDS)
def test_the_catalogue_has_the_fits_and_ranges_of_the_samples(kind):
    samples = [sample for sample in benchmark.samples() if sample.kind == kind]
    assert default_source(kind).spread == tuple(
        float(f"{end:.2g}") for end in benchmark.spread(kind, samples)
    )
    for solids in (3, 7) if kind.startswith("digestate") else ():
        fluid = solve(pipe(), flow="40 m3/h", fluid={"type": kind, "dry_matter": f"{solids} %"}).fluid
        assert (fluid.consistency, fluid.flow_index) == pytest.approx(
            benchmark.expected(kind, samples, solids), rel=2e-3
        )


def test_the_errors_of_the_method_are_the_measured_ones():
    ratios = []
    for field_line in benchmark.field_lines():
        study = benchmark.LiquidStudy(field_line, benchmark.STANDARD_GRAVITY)
        for gauge in (benchmark.Gauge(study, row) for row in field_line.measurements):
            if gauge.is_laminar(study.fluid) or gauge.pipe.section.velocity(gauge.flow) > 0.599:
                ratios.append(gauge.measured_loss / gauge.loss(study.fluid))
    assert (len(ratios), *np.percentile(ratios, [5, 95]).round(1)) == (47, *accuracy.METHOD_ERROR)
    samples = [sample for sample in benchmark.samples() if sample.kind == "digestate"]
    errors = [sample.index - benchmark.expected("digestate", samples, sample.solids)[1] for sample in samples]
    assert round(np.std(errors, ddof=2), 2) == accuracy.FLOW_INDEX_SCATTER


def test_the_quoted_coverage_is_the_measured_one():
    def held(losses):
        return round(np.mean([loss.low <= loss.value <= loss.high for loss in losses]), 2)

    assert {
        "samples": held(loss for kind in benchmark.KINDS for loss in benchmark.left_out(kind)),
        "catalogue": held(benchmark.as_catalogue()),
        "own": held(benchmark.as_own_data()),
        "calibrated": held(benchmark.after_calibration()),
    } == accuracy.BAND_COVERAGE
    assert benchmark.tables() in (ROOT / "docs" / "validation.md").read_text("utf-8")


def test_nine_in_ten_samples_lie_in_the_band_of_their_kind():
    inside = []
    for sample in benchmark.samples():
        if (source := default_source(sample.kind)).allowed[1] >= sample.solids / 100:
            usual = {"type": source.fluid_type, "dry_matter": f"{sample.solids} %", "temperature": "20 °C"}
            band, measured = (
                solve(pipe("400 m"), flow="40 m3/h", fluid=fluid, checks=False)
                for fluid in (usual, power_law(sample.consistency, sample.index))
            )
            inside.append(band.band.low <= measured.required_pressure <= band.band.high)
    assert len(inside) == 39 and np.mean(inside) >= 0.9


def test_own_data_keeps_the_error_of_the_method_on_the_loss_alone():
    solved = solve(pipe(rise="10 m"), flow="20 m3/h", fluid=PASTE, checks=False)
    losses = [pressure - 98066.5 for pressure in (solved.band.low, solved.band.high)]
    assert losses == pytest.approx([0.5 * solved.friction_loss, 1.3 * solved.friction_loss])
    assert solved.band.basis == "own-data"


def test_the_thick_end_of_cattle_slurry_by_hand():
    solved = solve(pipe(), flow="20 m3/h", fluid=CATTLE, checks=False)
    middle, half = math.sqrt(0.63 * 2.9), math.log(2.9 / 0.63) / 2
    assert solved.band.high == pytest.approx(
        solved.friction_loss * middle * math.exp(math.hypot(half, math.log(1.3)))
    )


def test_a_centrifugal_pump_finds_its_own_duty_point_at_each_end():
    solved = solve(CURVE, pipe("150 m"), fluid=CATTLE, checks=False)
    fluid, thick = solved.fluid, solved.band.ends[1]
    typed = power_law(thick.thickness * fluid.consistency, fluid.flow_index, 1020)
    there = solve(CURVE, pipe("150 m"), fluid=typed, checks=False)
    assert (solved.band.lowest_flow, solved.band.high) == pytest.approx(
        (there.flow, there.required_pressure), rel=1e-4
    )
    assert solved.band.highest_flow > solved.flow and solved.band.low < solved.required_pressure


@pytest.mark.parametrize("solids", [2, 3, 4, 4.5, 5, 5.5, 6, 7])
@pytest.mark.parametrize("method", ["auto", "imag"])
def test_it_lies_on_both_sides_also_near_the_transition(solids, method):
    fluid = CATTLE | {"dry_matter": f"{solids} %"}
    solved = solve(pipe(), flow="50 m3/h", fluid=fluid, method=method, checks=False)
    assert (
        solved.band.low < 0.9 * solved.required_pressure < 1.2 * solved.required_pressure < solved.band.high
    )


def test_a_thinner_source_does_not_narrow_it():
    usual, thin = (
        solve(pipe(), flow="20 m3/h", fluid=CATTLE | {"source": name}, checks=False)
        for name in ("nakamura", "canadian-1973")
    )
    assert thin.band.high > 0.5 * usual.band.high > 2 * thin.required_pressure


def test_water_has_none():
    assert solve(pipe(), flow="20 m3/h").band is None


def lobe(relief):
    return solve(
        LOBE | {"max_pressure": relief}, pipe("420 m", "PVC 125 PN16"), fluid=CATTLE, interlocked=True
    )


def test_the_thick_end_decides_nothing_but_gives_less_flow():
    low, middle, high = map(lobe, ("3 bar", "6 bar", "10 bar"))
    assert [check(design, "pump-duty").status for design in (low, middle, high)] == ["fail", "pass", "pass"]
    assert middle.delivery.thick < middle.delivery.design == high.delivery.thick == pytest.approx(60 / 3600)


def test_thin_slurry_counts_for_the_drive_and_not_for_the_suction():
    rows = ((0, 30, 0, 1), (60, 26, 60, 2), (90, 22, 60, 4), (140, 12, 28, 11))
    curve = [
        {"flow": f"{q} m3/h", "head": f"{h} m", "efficiency": f"{e} %", "npsh": f"{n} m"}
        for q, h, e, n in rows
    ]
    pump = {"pump": "centrifugal", "curve": curve, "power": "10 kW", "head_factor": 1, "efficiency_factor": 1}
    route = pipe("5 m", "PVC 200 PN10", rise="4.5 m"), pump, pipe("400 m", "PVC 140 PN10")
    solved = solve(*route, fluid=CATTLE, interlocked=True)
    assert check(solved, "drive-power").finding.code == "finding.drive-power.thin"
    assert check(solved, "cavitation").status == "pass"


def test_no_alarm_goes_by_less_friction_than_waters():
    route = centrifugal((0, 30), (60, 25.5), (120, 12)), pipe("300 m", rise="2 m")
    solved, water = (
        solve(*route, fluid=fluid, interlocked=True) for fluid in (CATTLE | {"dry_matter": "3 %"}, WATER)
    )
    assert water.flow * 3600 < 110 and solved.band.highest_flow * 3600 == pytest.approx(120)
    assert check(solved, "pump-duty").status == "pass"


def test_the_thick_end_is_the_worst_at_its_own_duty_point():
    route, fluid = (centrifugal((0, 20), (100, 17), (200, 8)), pipe("300 m")), CATTLE | {"dry_matter": "5 %"}
    solved = solve(*route, fluid=fluid, checks=False)
    thicker = power_law(2.9 * solved.fluid.consistency, solved.fluid.flow_index, 1020)
    assert solved.band.lowest_flow <= solve(*route, fluid=thicker, checks=False).flow


def test_nothing_bursts_at_a_pressure_that_the_relief_valve_prevents():
    solved = solve(LOBE, pipe("300 m"), fluid=CATTLE | {"dry_matter": "9 %"}, interlocked=True)
    assert solved.band.high > 10e5
    assert [check(solved, id).status for id in ("pump-duty", "pressure-rating")] == ["pass", "pass"]


def test_a_remedy_for_the_drive_reaches_the_relief_setting():
    design = line(LOBE | {"power": "4 kW"}, pipe("200 m"), fluid=CATTLE, interlocked=True, brief=True)
    for remedy in check(results(design).lines[0], "drive-power").remedies:
        assert check(judged(mended(design, remedy)), "drive-power").status == "pass"
    assert remedy


def test_a_gravity_line_that_thick_slurry_would_slow():
    solved = solve(pipe("100 m", "PVC 200 PN10", rise="-5 m"), flow="70 m3/h", fluid=CATTLE, interlocked=True)
    assert check(solved, "pump-duty").status == "pass" and solved.delivery.thick < 70 / 3600


def test_imag_beyond_the_margin_is_a_note():
    def notes(**keys):
        solved = solve(pipe(spec=smooth("127 mm")), flow="150 m3/h", fluid=CATTLE, **keys)
        assert 1.25 < solved.methods["imag"] / solved.methods["auto"] < 1.8
        return "remark.imag-beyond-margin" in [remark.code for remark in solved.remarks]

    assert [notes(), notes(margin="80 %"), notes(method="imag"), notes(checks=False)] == [
        True,
        False,
        False,
        False,
    ]


@pytest.mark.parametrize(
    ("name", "animal", "words"),
    [
        ("dunne fractie", "cattle", "Rundveedrijfmest als benadering"),
        ("Zeugenmest", "pig", "Varkensdrijfmest als benadering"),
        ("kalvermest", "cattle", "Rundveedrijfmest als benadering"),
    ],
)
def test_a_stand_in_is_named_and_widens_the_band(name, animal, words):
    stand_in, other = (
        results(line(pipe(), flow="10 m3/h", fluid={"type": fluid_type, "dry_matter": "5 %"}, checks=False))
        for fluid_type in (name, f"{animal}-slurry")
    )
    assert stand_in.lines[0].friction_loss == other.lines[0].friction_loss
    assert (
        stand_in.lines[0].band.basis == "assumed" and stand_in.lines[0].band.high >= other.lines[0].band.high
    )
    assert words in render_html(stand_in, "nl").replace("\N{SOFT HYPHEN}", "")


@pytest.mark.parametrize(("kind", "solids"), [("cattle", 8.5), ("pig", 9.3)])
def test_ordinary_slurry_is_not_told_to_be_diluted(kind, solids):
    fluid = {"type": f"{kind}-slurry", "dry_matter": f"{solids} %"}
    checked = check(solve(LOBE, pipe(), fluid=fluid), "fluid-range")
    assert (checked.status, checked.remedies) == ("pass", ())


def test_the_charts_and_the_sources_show_it():
    fluid = {"type": "digestaat", "dry_matter": "7 %", "temperature": "38 °C"}
    solved = results(line(LOBE, pipe("200 m"), fluid=fluid, interlocked=True))
    page = render_html(solved)
    assert page.count(">Likely range</text>") == 3 and "S. D. Hafner" in page
    assert solved.tables()["lines"]["band_high"][0] == solved.lines[0].band.high
