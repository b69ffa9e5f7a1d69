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
    own = [it for it in benchmark.samples() if it.kind == kind]
    assert default_source(kind).spread == tuple(float(f"{it:.2g}") for it in benchmark.spread(kind, own))
    for solids in (3, 7) if kind.startswith("digestate") else ():
        fluid = solve(pipe(), flow="40 m3/h", fluid={"type": kind, "dry_matter": f"{solids} %"}).fluid
        assert (fluid.consistency, fluid.flow_index) == pytest.approx(
            benchmark.expected(kind, own, solids), rel=2e-3
        )


def test_the_errors_of_the_method_are_the_measured_ones():
    ratios = []
    for each in benchmark.field_lines():
        study = benchmark.LiquidStudy(each, benchmark.STANDARD_GRAVITY)
        for gauge in (benchmark.Gauge(study, row) for row in each.measurements):
            if gauge.is_laminar(study.fluid) or gauge.run.section.velocity(gauge.flow) > 0.599:
                ratios.append(gauge.measured_loss / gauge.loss(study.fluid))
    assert (len(ratios), *np.percentile(ratios, [5, 95]).round(1)) == (47, *accuracy.METHOD_ERROR)
    own = [it for it in benchmark.samples() if it.kind == "digestate"]
    errors = [it.index - benchmark.expected("digestate", own, it.solids)[1] for it in own]
    assert round(np.std(errors, ddof=2), 2) == accuracy.FLOW_INDEX_SCATTER


def test_the_quoted_coverage_is_the_measured_one():
    def held(found):
        return round(np.mean([it.low <= it.value <= it.high for it in found]), 2)

    assert {
        "samples": held(it for kind in benchmark.KINDS for it in benchmark.left_out(kind)),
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
            band, own = (
                solve(pipe("400 m"), flow="40 m3/h", fluid=fluid, checks=False)
                for fluid in (usual, power_law(sample.consistency, sample.index))
            )
            inside.append(band.band.low <= own.required_pressure <= band.band.high)
    assert len(inside) == 39 and np.mean(inside) >= 0.9


def test_own_data_keeps_the_error_of_the_method_on_the_loss_alone():
    found = solve(pipe(rise="10 m"), flow="20 m3/h", fluid=PASTE, checks=False)
    losses = [it - 98066.5 for it in (found.band.low, found.band.high)]
    assert losses == pytest.approx([0.5 * found.friction_loss, 1.3 * found.friction_loss])
    assert found.band.basis == "own-data"


def test_the_thick_end_of_cattle_slurry_by_hand():
    found = solve(pipe(), flow="20 m3/h", fluid=CATTLE, checks=False)
    middle, half = math.sqrt(0.63 * 2.9), math.log(2.9 / 0.63) / 2
    assert found.band.high == pytest.approx(
        found.friction_loss * middle * math.exp(math.hypot(half, math.log(1.3)))
    )


def test_a_centrifugal_pump_finds_its_own_duty_point_at_each_end():
    found = solve(CURVE, pipe("150 m"), fluid=CATTLE, checks=False)
    fluid, thick = found.fluid, found.band.ends[1]
    typed = power_law(thick.thickness * fluid.consistency, fluid.flow_index, 1020)
    there = solve(CURVE, pipe("150 m"), fluid=typed, checks=False)
    assert (found.band.lowest_flow, found.band.high) == pytest.approx(
        (there.flow, there.required_pressure), rel=1e-4
    )
    assert found.band.highest_flow > found.flow and found.band.low < found.required_pressure


@pytest.mark.parametrize("solids", [2, 3, 4, 4.5, 5, 5.5, 6, 7])
@pytest.mark.parametrize("method", ["auto", "imag"])
def test_it_lies_on_both_sides_also_near_the_transition(solids, method):
    fluid = CATTLE | {"dry_matter": f"{solids} %"}
    found = solve(pipe(), flow="50 m3/h", fluid=fluid, method=method, checks=False)
    assert found.band.low < 0.9 * found.required_pressure < 1.2 * found.required_pressure < found.band.high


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
    assert [check(it, "pump-duty").status for it in (low, middle, high)] == ["fail", "pass", "pass"]
    assert middle.delivery.thick < middle.delivery.design == high.delivery.thick == pytest.approx(60 / 3600)


def test_thin_slurry_counts_for_the_drive_and_not_for_the_suction():
    rows = ((0, 30, 0, 1), (60, 26, 60, 2), (90, 22, 60, 4), (140, 12, 28, 11))
    curve = [
        {"flow": f"{q} m3/h", "head": f"{h} m", "efficiency": f"{e} %", "npsh": f"{n} m"}
        for q, h, e, n in rows
    ]
    pump = {"pump": "centrifugal", "curve": curve, "power": "10 kW", "head_factor": 1, "efficiency_factor": 1}
    route = pipe("5 m", "PVC 200 PN10", rise="4.5 m"), pump, pipe("400 m", "PVC 140 PN10")
    found = solve(*route, fluid=CATTLE, interlocked=True)
    assert check(found, "drive-power").finding.code == "finding.drive-power.thin"
    assert check(found, "cavitation").status == "pass"


def test_no_alarm_goes_by_less_friction_than_waters():
    route = centrifugal((0, 30), (60, 25.5), (120, 12)), pipe("300 m", rise="2 m")
    found, water = (
        solve(*route, fluid=it, interlocked=True) for it in (CATTLE | {"dry_matter": "3 %"}, WATER)
    )
    assert water.flow * 3600 < 110 and found.band.highest_flow * 3600 == pytest.approx(120)
    assert check(found, "pump-duty").status == "pass"


def test_the_thick_end_is_the_worst_at_its_own_duty_point():
    route, fluid = (centrifugal((0, 20), (100, 17), (200, 8)), pipe("300 m")), CATTLE | {"dry_matter": "5 %"}
    found = solve(*route, fluid=fluid, checks=False)
    thicker = power_law(2.9 * found.fluid.consistency, found.fluid.flow_index, 1020)
    assert found.band.lowest_flow <= solve(*route, fluid=thicker, checks=False).flow


def test_nothing_bursts_at_a_pressure_that_the_relief_valve_prevents():
    found = solve(LOBE, pipe("300 m"), fluid=CATTLE | {"dry_matter": "9 %"}, interlocked=True)
    assert found.band.high > 10e5
    assert [check(found, it).status for it in ("pump-duty", "pressure-rating")] == ["pass", "pass"]


def test_a_remedy_for_the_drive_reaches_the_relief_setting():
    design = line(LOBE | {"power": "4 kW"}, pipe("200 m"), fluid=CATTLE, interlocked=True, brief=True)
    for remedy in check(results(design).lines[0], "drive-power").remedies:
        assert check(results(mended(design, remedy)).lines[0], "drive-power").status == "pass"
    assert remedy


def test_a_gravity_line_that_thick_slurry_would_slow():
    found = solve(pipe("100 m", "PVC 200 PN10", rise="-5 m"), flow="70 m3/h", fluid=CATTLE, interlocked=True)
    assert check(found, "pump-duty").status == "pass" and found.delivery.thick < 70 / 3600


def test_imag_beyond_the_margin_is_a_note():
    def notes(**keys):
        found = solve(pipe(spec=smooth("127 mm")), flow="150 m3/h", fluid=CATTLE, **keys)
        assert 1.25 < found.methods["imag"] / found.methods["auto"] < 1.8
        return "remark.imag-beyond-margin" in [it.code for it in found.remarks]

    assert [notes(), notes(margin="80 %"), notes(method="imag"), notes(checks=False)] == [
        True,
        False,
        False,
        False,
    ]


@pytest.mark.parametrize(
    ("name", "animal", "said"),
    [
        ("dunne fractie", "cattle", "Rundveedrijfmest als benadering"),
        ("Zeugenmest", "pig", "Varkensdrijfmest als benadering"),
        ("kalvermest", "cattle", "Rundveedrijfmest als benadering"),
    ],
)
def test_a_stand_in_is_named_and_widens_the_band(name, animal, said):
    own, other = (
        results(line(pipe(), flow="10 m3/h", fluid={"type": it, "dry_matter": "5 %"}, checks=False))
        for it in (name, f"{animal}-slurry")
    )
    assert own.lines[0].friction_loss == other.lines[0].friction_loss
    assert own.lines[0].band.basis == "assumed" and own.lines[0].band.high >= other.lines[0].band.high
    assert said in render_html(own, "nl").replace("\N{SOFT HYPHEN}", "")


@pytest.mark.parametrize(("kind", "solids"), [("cattle", 8.5), ("pig", 9.3)])
def test_ordinary_slurry_is_not_told_to_be_diluted(kind, solids):
    fluid = {"type": f"{kind}-slurry", "dry_matter": f"{solids} %"}
    found = check(solve(LOBE, pipe(), fluid=fluid), "fluid-range")
    assert (found.status, found.remedies) == ("pass", ())


def test_the_charts_and_the_sources_show_it():
    fluid = {"type": "digestaat", "dry_matter": "7 %", "temperature": "38 °C"}
    found = results(line(LOBE, pipe("200 m"), fluid=fluid, interlocked=True))
    page = render_html(found)
    assert page.count(">Likely range</text>") == 3 and "S. D. Hafner" in page
    assert found.tables()["lines"]["band_high"][0] == found.lines[0].band.high
