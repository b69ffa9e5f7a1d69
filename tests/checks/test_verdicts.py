"""Invented designs that once got the wrong verdict. Each file says on top what is right, and why."""

from functools import cache
from pathlib import Path

import pytest
import yaml

from tests.reader import mended
from tests.support import LOBE, centrifugal, check, judge, judged, pipe, results, smooth, solve

FOLDER = Path(__file__).parent / "verdicts"
STATUSES = {
    "air-lock": {"air-pockets": "fail"},
    "biogas-sag": {"condensate": "warn"},
    "closure-against-displacement-pump": {"surge": "fail"},
    "coarse-sand": {"min-velocity": "fail"},
    "compressed-air-in-pvc": {"material": "fail"},
    "end-of-the-settling-table": {"min-velocity": "fail"},
    "falling-line": {"surge": "fail"},
    "gauge-on-a-short-line": {},
    "lay-flat-siphon": {"pump-duty": "fail", "high-point": "pass"},
    "lay-flat-suction": {"high-point": "fail"},
    "no-npsh-margin": {"cavitation": "warn"},
    "pump-as-brake": {"pump-duty": "warn"},
    "pump-far-from-its-best": {"operating-region": "warn"},
    "restart-without-yield-stress": {"restart": "pass"},
    "slow-closure-pvc": {"surge": "fail"},
    "slow-closure-steel": {"surge": "fail"},
    "slow-hen-slurry": {"min-velocity": "warn"},
    "sound-header-tank": {"high-point": "pass", "surge": "pass"},
    "sound-mains-supply": {"high-point": "pass", "surge": "pass"},
    "sound-steel-header": {"surge": "pass"},
    "surge-before-the-pump": {"surge": "fail"},
    "trip-at-a-crest": {"pump-trip": "warn"},
    "trip-rebound": {"pump-trip": "fail"},
    "unrated-feed-main": dict.fromkeys(("pressure-rating", "surge", "pump-trip", "blocked-line"), "skipped"),
}


def design(name):
    return yaml.safe_load((FOLDER / f"{name}.yaml").read_text("utf-8"))["lines"][0] | {"brief": True}


@cache
def worked(name):
    return results(design(name)).lines[0]


def changed(name, **keys):
    return judged(design(name) | keys)


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.iterdir()))
def test_the_verdict_is_right(name):
    assert {id: check(worked(name), id).status for id in STATUSES[name]} == STATUSES[name]


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", [name for name, checks in STATUSES.items() if {"warn", "fail"} & {*checks.values()}]
)
def test_its_remedies_clear_it(name):
    for checked in (
        check(worked(name), id) for id, status in STATUSES[name].items() if status in ("warn", "fail")
    ):
        assert checked.remedies
        for remedy in checked.remedies:
            after = judged(mended(design(name), remedy))
            assert check(after, checked.id).status == "pass", remedy


@pytest.mark.parametrize(
    ("name", "id", "value", "within"),
    [
        # By TSNet.
        ("falling-line", "surge", 7.67e5, 0.1),
        ("slow-closure-pvc", "surge", 6.99e5, 0.1),
        ("slow-closure-steel", "surge", 24.8e5, 0.1),
        ("sound-steel-header", "surge", 14.7e5, 0.1),
        ("surge-before-the-pump", "surge", 7.73e5, 0.1),
        # By a separate simulation with cavities.
        ("closure-against-displacement-pump", "surge", 13e5, 0.15),
        ("trip-rebound", "pump-trip", 6.7e5, 0.15),
        # By hand.
        ("air-lock", "air-pockets", 12 * 9807, 0.06),
        ("biogas-sag", "condensate", 196e2, 0.01),
        ("lay-flat-siphon", "pump-duty", 52 / 3600, 0.02),
        ("lay-flat-suction", "high-point", -0.3e5, 0.1),
        ("no-npsh-margin", "cavitation", 3.03, 0.005),
        ("pump-as-brake", "pump-duty", -2.2e5, 0.03),
        ("pump-far-from-its-best", "operating-region", 0.05, 0.1),
        ("sound-mains-supply", "high-point", 3e5, 1e-9),
    ],
)
def test_the_figure_is_right(name, id, value, within):
    assert check(worked(name), id).value == pytest.approx(value, rel=within)


@pytest.mark.parametrize(("seconds", "bar"), [(60, 6.4), (120, 5.4)])
def test_closing_slowly_helps_little(seconds, bar):
    solved = changed("slow-closure-pvc", closing_time=f"{seconds} s")
    assert check(solved, "surge").value == pytest.approx(bar * 1e5, rel=0.05)


def test_an_interlock_rules_out_the_closure_and_becomes_a_condition():
    solved = changed("closure-against-displacement-pump", interlocked=True)
    assert [transient.event for transient in solved.transients] == ["trip"]
    assert check(solved, "surge").status == "pass"
    assert solved.conditions[0].code == "remark.condition.interlocked"


def test_the_surge_before_the_pump_is_at_its_inlet():
    checked = check(worked("surge-before-the-pump"), "surge")
    assert (checked.place, checked.distance) == ("PVC 110 PN6", 600)


def test_the_trip_at_a_crest_names_an_air_valve_there():
    assert check(worked("trip-at-a-crest"), "pump-trip").what_to_do.startswith("Fit an air valve at 400 m")


def test_the_settling_limit_holds_beyond_the_table():
    assert check(worked("end-of-the-settling-table"), "min-velocity").limit == pytest.approx(0.257, abs=5e-4)


def test_a_gauge_does_not_see_the_velocity_head():
    assert worked("gauge-on-a-short-line").calibration.turbulent_factor == pytest.approx(1, abs=0.005)


def test_a_rigid_pipe_siphons_as_far_as_the_liquid_bears():
    rigid = design("lay-flat-siphon")
    rigid["route"][-1]["pipe"] |= {"lay_flat": False, "modulus": "3 GPa", "wall": "8 mm"}
    assert check(results(rigid).lines[0], "pump-duty").value == pytest.approx(76 / 3600, rel=0.03)


def test_the_valve_at_the_trough_holds_the_rest_back():
    solved = worked("sound-header-tank")
    assert (solved.verdict, solved.pipes[0].start_pressure) == ("pass", 0)
    assert solved.required_pressure == pytest.approx(-2.82e5, rel=2e-3)
    assert "holds back 2.82 bar" in solved.conditions[-1]


def test_restart_takes_the_stress_at_10_per_second():
    solved = worked("restart-without-yield-stress")
    stress = (0.00213 - 0.000034 * 10) * 8**3.67 * 10 ** ((2.76 + 0.184 * 8) / (2.76 + 8))
    needed = 1.25 * 4 * stress * 1005 / 0.1476 + solved.fluid.density * 9.80665 * 3
    assert check(solved, "restart").value == pytest.approx(needed, rel=1e-3)


def test_a_second_valve_does_not_hide_the_first():
    weak = pipe("300 m", "PVC 125 PN6", fittings=["gate-valve"])
    hose = pipe("300 m", smooth("150 mm", rating="14 bar", lay_flat=True), fittings=["gate-valve", "exit"])
    pump = centrifugal((0, 25), (60, 20), (120, 5))
    checked = check(solve(pump, weak, hose, outlet_pressure="1 bar", closing_time="2 s"), "surge")
    assert (checked.status, checked.finding.code) == ("fail", "finding.surge.variant")
    assert "end of pipe 1" in checked.finding and checked.value > 6e5


def test_the_valve_that_holds_pressure_back_is_the_one_that_closes():
    route = [pipe("3 m", "PVC 110 PN6", fittings=["gate-valve"]), pipe("500 m", "PVC 110 PN6", rise="-40 m")]
    solved = judge(*route, flow="50 m3/h")
    assert check(solved, "surge").status == "fail" and "at the outlet" in solved.transients[0].description


def test_a_booster_that_stops_alone_is_a_closing_valve_to_the_pump_before_it():
    feeder = centrifugal((0, 75), (60, 70), (120, 40))
    route = feeder, pipe("2000 m", "PVC 125 PN10"), LOBE, pipe("50 m", "PVC 125 PN16", rise="30 m")
    checked = check(solve(*route, outlet_pressure="2 bar", interlocked=True), "pump-trip")
    assert checked.status != "pass" and checked.value > 10e5


@pytest.mark.slow
def test_every_slower_valve_meets_a_verdict_that_names_a_closing_time():
    peaks = [
        check(changed("closure-against-displacement-pump", closing_time=f"{time} s"), "surge").value
        for time in (0, 1, 3, 7, 15, 25, 40, 55, 80)
    ]
    assert all(later < 1.015 * peak for index, peak in enumerate(peaks) for later in peaks[index:])
