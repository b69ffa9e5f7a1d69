"""The design basis, on invented designs. Each file in basis/ says on top what is right."""

from pathlib import Path

import pytest
import yaml

from reportgen import calculate
from reportgen.case.fields import CHECK_IDS
from reportgen.checks.check import GasCheck, LiquidCheck
from reportgen.checks.registry import all_checks
from reportgen.language.wording import Wording
from reportgen.report.summary import headline
from tests.reader import mended
from tests.report.pages import FARMS
from tests.support import (
    CATTLE,
    LOBE,
    centrifugal,
    check,
    codes,
    document,
    judge,
    judged,
    line,
    load,
    node,
    pipe,
    results,
    shipped,
    solve,
    solve_network,
    tank,
)

FOLDER = Path(__file__).parent / "basis"
# The checks that do not pass. Those of a design that fails are named as far as they matter.
OUTCOMES = {
    "biogas-falls-to-engine": ("warn", {"condensate": "warn"}),
    "can-burst-but-passes": ("fail", {"surge": "fail"}),
    "extended-after-a-reading": ("pass", {}),
    "irrigation-trip": ("fail", {"surge": "fail", "pump-trip": "pass"}),
    "long-main": ("fail", {"surge": "fail", "pump-duty": "pass"}),
    "long-suction": ("fail", {"cavitation": "fail"}),
    "more-flow-wanted": ("fail", {"pump-duty": "fail"}),
    "motor-overloaded": ("fail", {"drive-power": "fail"}),
    "motor-stalls-before-relief": ("warn", {"drive-power": "warn"}),
    "no-flow-to-speak-of": ("fail", {"pump-duty": "fail"}),
    "no-relief-valve": ("warn", {"blocked-line": "warn"}),
    "no-restart": ("fail", {"pump-duty": "fail", "restart": "fail", "pressure-rating": "pass"}),
    "pvc-315-for-a-reel": ("pass", {}),
    "raw-slurry-in-40-mm": ("warn", {"least-bore": "warn"}),
    "siphon-empties-silo": ("warn", {"siphon": "warn"}),
    "slurry-ring": ("fail", {"min-velocity": "warn", "surge": "fail", "cavitation": "pass"}),
    "sound-drag-hose": ("pass", {}),
    "sound-open-cattle": ("pass", {}),
    "sound-open-drag-hose": ("pass", {}),
    "sound-open-pig": ("pass", {}),
    "sound-open-pump": ("pass", {}),
    "sound-short-line": ("pass", {}),
    "sound-without-a-valve": ("pass", {}),
    "two-sheds": ("pass", {}),
    "warm-digestate-in-pvc": ("fail", {"material": "fail"}),
    "warns-about-own-setting": ("pass", {}),
    "worst-hydrant": ("warn", {"pump-trip": "warn"}),
}


def worked(name):
    return shipped(FOLDER / f"{name}.yaml").pipework[0]


def design(name):
    return yaml.safe_load((FOLDER / f"{name}.yaml").read_text("utf-8"))["lines"][0] | {"brief": True}


def changed(name, **keys):
    return results(design(name) | keys).lines[0]


def english(text):
    return Wording("en").say(text).replace("\N{NO-BREAK SPACE}", " ")


def hourly(flow):
    return 3600 * flow


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.iterdir()))
def test_the_verdict_is_right(name):
    solved, (verdict, statuses) = worked(name), OUTCOMES[name]
    flagged = {outcome.id: outcome.status for outcome in solved.checks if outcome.status != "pass"}
    named = {id: check(solved, id).status for id in statuses}
    assert (solved.verdict, named if verdict == "fail" else flagged, solved.warnings) == (
        verdict,
        statuses,
        (),
    )


@pytest.mark.parametrize(
    "name",
    [
        "biogas-falls-to-engine",
        "long-main",
        "long-suction",
        "motor-overloaded",
        "motor-stalls-before-relief",
        "no-relief-valve",
        "raw-slurry-in-40-mm",
        "siphon-empties-silo",
    ],
)
def test_each_remedy_removes_its_fault(name):
    for id in (id for id, status in OUTCOMES[name][1].items() if status != "pass"):
        remedies = check(worked(name), id).remedies
        assert remedies
        for remedy in remedies:
            assert check(judged(mended(design(name), remedy)), id).status == "pass", remedy


@pytest.mark.parametrize(
    ("name", "pipes"),
    [
        ("pvc-315-for-a-reel", ["PE100 110 PN16", "PVC 160 PN16"]),
        ("sound-open-cattle", ["PVC 160 PN10"]),
        ("sound-open-drag-hose", ["drag-hose 140", "supply-hose 152"]),
        ("sound-open-pig", ["PE100 110 PN10"]),
    ],
)
def test_the_pipe_is_one_that_the_trade_sells(name, pipes):
    assert sorted({laid.designation for laid in worked(name).pipes}) == pipes


def test_the_specified_motor_reaches_the_specified_relief_setting():
    (pump,) = worked("sound-open-cattle").pumps
    assert (pump.specification.max_pressure, pump.motor_power) == (4.5e5, 15e3)
    assert pump.peak_power == pytest.approx(4.5e5 * 60 / 3600 / 0.6)
    assert "speed control" in pump.specification.description


@pytest.mark.parametrize(
    ("name", "time", "condition", "part"),
    [
        ("sound-short-line", 15, "in at least 15 s", "slow-valve"),
        ("sound-open-pump", 15, "in at least 15 s", "slow-valve"),
        ("sound-without-a-valve", 15, "fitted later must take at least 15 s", None),
        ("pvc-315-for-a-reel", None, "stops first", "interlock"),
    ],
)
def test_the_closing_time_is_specified_and_becomes_a_condition(name, time, condition, part):
    solved = worked(name)
    closers = [row.type for row in solved.parts if row.type in ("slow-valve", "interlock")]
    assert (solved.closing_time, closers) == (time, [part] if part else [])
    assert condition in english(solved.conditions[0])


def test_a_finished_design_that_bursts_as_expected_fails_until_it_says_how_its_valve_closes():
    route = LOBE | {"max_pressure": "5 bar"}, pipe("300 m", "PVC 110 PN6", fittings=["gate-valve", "exit"])
    assert check(judge(*route), "surge").status == "fail"
    assert check(judge(*route, interlocked=True), "surge").status == "pass"


def test_taps_close_at_once_whatever_would_hold():
    solved = solve(pipe("200 m", "PVC 63 PN10", taps="4 x 100 l/min"), inlet_pressure="5 bar")
    assert (solved.closing_time, check(solved, "surge").status) == (0, "fail")


@pytest.mark.parametrize(("spec", "factor"), [("PVC 125 PN10", 1), ("PE100 125 PN10", 1.5)])
def test_only_polyethylene_may_exceed_its_rating_in_a_surge(spec, factor):
    assert check(judge(LOBE, pipe(spec=spec), closing_time="5 s"), "surge").limit == factor * 10e5


def test_the_delivery_is_stated_for_three_slurries():
    solved = worked("long-main")
    delivery = solved.delivery
    assert list(map(hourly, (delivery.thin, delivery.design, delivery.thick))) == pytest.approx(
        [60, 60, 15], rel=0.05
    )
    assert delivery.dry_matter_limit == pytest.approx(0.077)
    assert solved.pumps[0].peak_power == pytest.approx(19.4e3, rel=0.005)
    assert max(end.shaft_power for end in solved.band.ends) <= solved.pumps[0].peak_power
    assert 0 < worked("sound-short-line").delivery.thick < worked("sound-short-line").delivery.design


@pytest.mark.parametrize(("dry_matter", "status"), [("7.7 %", "pass"), ("7.8 %", "fail")])
def test_the_dry_matter_limit_is_where_the_pump_falls_short(dry_matter, status):
    main = design("long-main")
    solved = judged(main | {"fluid": main["fluid"] | {"dry_matter": dry_matter}})
    assert check(solved, "pump-duty").status == status


def test_a_long_main_is_cured_by_a_lower_setting_or_an_interlock():
    advice = check(worked("long-main"), "surge").what_to_do
    assert "Set the relief valve to at most" in advice and "interlocked" in advice


def test_no_pressure_beyond_the_relief_valve_is_said_to_occur():
    solved = worked("no-restart")
    assert check(solved, "pressure-rating").value <= 6.01e5
    assert not any("burst" in f"{outcome.finding} {outcome.what_to_do}" for outcome in solved.checks)


def test_an_appliance_gives_way_when_the_pump_trips():
    solved = worked("irrigation-trip")
    assert check(solved, "surge").value == pytest.approx(12.5e5, rel=0.01)
    # The trip adds nothing to the running pressure of 8.1 bar, which is a little more with the margin.
    assert check(solved, "pump-trip").value == pytest.approx(check(solved, "pressure-rating").value, rel=1e-3)
    assert solved.required_pressure == pytest.approx(8.1e5, abs=5e3)


def test_a_pump_without_a_relief_valve_is_checked_at_the_setting_that_it_should_have():
    solved = worked("no-relief-valve")
    assert "relief valve, set to 3 bar" in check(solved, "blocked-line").what_to_do
    assert check(solved, "pump-duty").limit == check(solved, "restart").limit == 3e5


def test_the_motor_must_reach_the_relief_setting():
    assert check(worked("motor-stalls-before-relief"), "drive-power").value == pytest.approx(8e5 / 60 / 0.6)


def test_more_flow_than_the_pump_gives_gets_its_pressure_pump_and_motor():
    solved = worked("more-flow-wanted")
    needed = solved.advice.pump
    assert hourly(needed.flow) == pytest.approx(70) and needed.pressure > solved.required_pressure
    assert needed.motor_power >= needed.max_pressure * needed.flow / 0.6
    assert "70 m³/h takes" in english(check(solved, "pump-duty").what_to_do)


@pytest.mark.parametrize(
    "name", ["more-flow-wanted", "motor-overloaded", "warm-digestate-in-pvc", "sound-open-pump"]
)
def test_no_other_pipe_is_recommended_where_that_mends_nothing(name):
    assert not any(size.recommended and not size.chosen for size in worked(name).advice.sizes)


def test_remedies_are_ones_that_can_be_carried_out():
    assert "lower" not in check(worked("long-suction"), "cavitation").what_to_do
    troughs = solve(pipe("300 m", "PE100 25 PN12.5", taps="3 x 40 l/min"), inlet_pressure="3 bar")
    assert troughs.verdict == "fail" and "at the inlet to" not in check(troughs, "pump-duty").what_to_do


def test_a_siphon_runs_on_and_a_check_valve_does_not_stop_it():
    flow = check(worked("siphon-empties-silo"), "siphon").finding.message.values["flow"]
    assert hourly(flow) == pytest.approx(30, rel=0.15)
    outcomes = {}
    for valve in ("swing-check-valve", "gate-valve", "self-closing-valve"):
        solved = solve(LOBE, pipe("400 m", rise="-2 m", fittings=[valve, "exit"]), interlocked=True)
        outcomes[valve] = (
            check(solved, "siphon").status,
            any("after each use" in sentence for sentence in solved.conditions),
        )
    assert list(outcomes.values()) == [("warn", False), ("pass", True), ("pass", False)]


@pytest.mark.parametrize(
    ("valves", "status", "is_condition"),
    [([], "warn", False), (["gate-valve"], "pass", True), (["swing-check-valve"], "pass", False)],
)
def test_a_tank_that_is_filled_from_below_runs_back(valves, status, is_condition):
    solved = solve(LOBE, pipe(fittings=[*valves, "exit"]), outlet_pressure="0.5 bar", interlocked=True)
    assert check(solved, "run-back").status == status
    assert check(solved, "run-back").value == pytest.approx(0.5e5 / 998.2 / 9.80665, rel=1e-3)
    assert any("runs back" in condition for condition in solved.conditions) == is_condition


@pytest.mark.parametrize(
    ("rise", "fittings", "status"),
    [("0 m", [], "warn"), ("2 m", [], "pass"), ("-2 m", [], "warn"), ("-2 m", ["condensate-trap"], "pass")],
)
def test_condensate_needs_somewhere_to_go(rise, fittings, status):
    route = pipe("200 m", "PE100 110 PN10", rise=rise, fittings=fittings)
    solved = results(line(route, fluid={"type": "gas", "gas": "biogas"}, flow="100 m3/h")).lines[0]
    assert check(solved, "condensate").status == status


def test_an_alternative_inherits_the_fit_of_the_line_as_it_was_measured():
    measured, extended = worked("extended-after-a-reading").alternatives
    assert measured.calibration == extended.calibration
    assert (extended.calibration.length, extended.calibration.pipe) == (400, "PVC 160 PN10")
    assert extended.friction_loss == pytest.approx(measured.friction_loss * 1800 / 400)
    assert (extended.required_pressure, extended.verdict) == (pytest.approx(11e5, rel=0.06), "fail")


def test_so_does_the_only_alternative_of_a_line_whose_readings_stand_in_a_situation():
    written = design("extended-after-a-reading")
    written["situations"] = [{"name": "Read", "measurements": written.pop("measurements")}]
    solved = results(written | {"alternatives": written["alternatives"][1:]}).lines[0]
    assert solved.calibration == worked("extended-after-a-reading").calibration


def test_a_fit_beyond_any_sample_warns():
    solved = changed(
        "extended-after-a-reading",
        alternatives=None,
        measurements=[{"flow": "60 m3/h", "pressure": "1.0 bar"}],
    )
    assert (
        check(solved, "fluid-range").status == "warn"
        and "times as thick" in check(solved, "fluid-range").finding
    )


def test_readings_that_are_not_used_are_pointed_out():
    solved = changed("extended-after-a-reading", alternatives=None, calibrate=False)
    assert any("calibrate: true" in remark for remark in solved.remarks)


def test_a_ring_is_shown_at_its_worst_hydrant():
    solved = worked("worst-hydrant")
    assert (solved.governing, solved.tightest.name) == ("Alleen H3", "H3")
    assert solved.tightest.pressure == pytest.approx(3.42e5, abs=500)


def test_the_operating_region_is_worst_where_the_pump_is_furthest_from_its_best():
    pump = centrifugal((0, 30), (100, 22), (200, 5))
    for point, efficiency in zip(pump["curve"], ("0 %", "70 %", "20 %"), strict=True):
        point["efficiency"] = efficiency
    situations = [{"name": length, "route": {"pipe": {"length": length}}} for length in ("2000 m", "9000 m")]
    solved = solve(pump, pipe(), interlocked=True, situations=situations)
    assert [check(use, "operating-region").status for use in solved.situations] == ["warn", "warn"]
    assert check(solved, "operating-region").situation == "9000 m"


def test_the_slow_side_of_a_ring_only_warns_and_gets_a_section_valve():
    assert "section valve" in check(worked("slurry-ring"), "min-velocity").what_to_do
    text = (
        (FOLDER / "slurry-ring.yaml").read_text("utf-8").replace("closing_time: 20 s", "closing_time: 30 s")
    )
    assert calculate(load(text)).verdict == "warn"


def test_pumps_that_take_turns_each_show_their_own_duty():
    solved = worked("two-sheds")
    chosen = next(size for size in solved.advice.sizes if size.chosen)
    assert chosen.velocity == pytest.approx(0.86, abs=0.005)
    assert all(pump.pressure > 0.6e5 for pump in solved.pumps)


def test_an_accepted_warning_keeps_its_reason_and_leaves_the_verdict():
    solved = changed("siphon-empties-silo", accepted={"siphon": "The farmer shuts the silo"})
    kept = check(solved, "siphon")
    assert (solved.verdict, kept.status, kept.accepted, kept.remedies) == (
        "pass",
        "warn",
        "The farmer shuts the silo",
        (),
    )


@pytest.mark.parametrize(
    ("name", "id"), [("no-relief-valve", "blocked-line"), ("motor-overloaded", "drive-power")]
)
def test_a_failure_or_a_missing_relief_valve_cannot_be_accepted(name, id):
    solved = changed(name, accepted={id: "It has always worked"})
    assert (solved.verdict, check(solved, id).accepted) == (OUTCOMES[name][0], None)


@pytest.mark.parametrize(
    ("accepted", "code"),
    [
        (["siphon"], "accepted-form"),
        ({"siphon": None}, "accepted-reason"),
        ({"sifon": "Why"}, "unknown-name"),
        ({"max-velocty": "Why"}, "misspelt-key"),
    ],
)
def test_accepting_takes_a_check_and_a_reason(accepted, code):
    assert codes(document(line(LOBE, pipe(), fluid=CATTLE, accepted=accepted))) == [code]


def test_every_check_can_be_named():
    assert set(CHECK_IDS.names) == {*all_checks(LiquidCheck), *all_checks(GasCheck)}


def test_a_valve_that_must_be_slow_even_with_the_pump_stopped_gets_both_conditions():
    falling = pipe("900 m", "PVC 110 PN6", rise="-25 m", fittings=["gate-valve"])
    design = line({"pump": "centrifugal"}, falling, flow="60 m3/h")
    surge = check(results(design).lines[0], "surge")
    (remedy,) = (remedy for remedy in surge.remedies if remedy.changes[-1].code == "remedy.closing-time")
    after = results(mended(design, remedy))
    assert (surge.status, check(after.lines[0], "surge").status) == ("fail", "pass")
    assert {"remark.condition.interlocked", "remark.condition.closing-time"} <= {
        condition.code for condition in after.lines[0].conditions
    }
    assert "stopped before a valve closes and valves take at least" in Wording("en").say(headline(after))


def test_at_its_dry_matter_limit_a_named_drive_still_turns():
    def with_dry_matter(dry_matter):
        pump, fluid = LOBE | {"max_pressure": "7 bar", "power": "17 kW"}, CATTLE | {"dry_matter": dry_matter}
        return solve(pump, pipe("1200 m", "PVC 160 PN16"), fluid=fluid, interlocked=True)

    limit = 100 * with_dry_matter("6 %").delivery.dry_matter_limit
    assert [with_dry_matter(f"{share:.1f} %").verdict for share in (limit, limit + 0.1)] == ["warn", "fail"]


def test_a_situation_that_no_slurry_gets_through_leaves_no_dry_matter_limit():
    uses = [{"name": "Near"}, {"name": "High", "route": {"Main": {"rise": "90 m"}}}]
    solved = solve(LOBE, pipe(name="Main"), fluid=CATTLE, interlocked=True, situations=uses)
    assert solved.situations[0].delivery.dry_matter_limit and solved.delivery.dry_matter_limit is None


def test_accepting_a_warning_does_not_change_the_size():
    route = {"pump": "displacement"}, pipe("700 m", "PVC")
    keys = {"fluid": CATTLE | {"dry_matter": "8 %"}, "flow": "15 m3/h"}
    plain, kept = (judge(*route, **keys, **more) for more in ({}, {"accepted": {"min-velocity": "flushed"}}))
    assert kept.pipes[0].designation == plain.pipes[0].designation


@pytest.mark.slow
@pytest.mark.parametrize("name", FARMS)
def test_the_example_farms_pass_but_for_the_drain_that_has_silted_up(name):
    faults = [
        outcome.id
        for subject in shipped(name).subjects
        for outcome in subject.checks
        if outcome.status != "pass"
    ]
    assert faults == (["drain-resistance"] if name == "whole-farm" else [])


def test_a_tank_of_a_network_runs_back_and_an_outfall_does_not():
    def run_back(end):
        pumped = {"from": "R", "to": "Silo", "route": [LOBE, pipe()]}
        return check(solve_network([tank(), end], [pumped], interlocked=True), "run-back")

    solved = run_back(node("Silo", 7, pressure="0 bar"))
    assert (solved.status, solved.value) == ("warn", pytest.approx(7))
    assert [remedy.changes[0].code for remedy in solved.remedies] == ["remedy.swing-check-valve"]
    assert run_back(node("Silo", 7, outfall=True)) is None


@pytest.mark.parametrize("order", [1, -1])
def test_a_riser_does_not_hide_a_level_gas_line(order):
    route = [pipe("400 m", "PE100 110 PN10"), pipe("2 m", "PE100 110 PN10", rise="2 m")][::order]
    design = line(*route, flow="90 m3/h", fluid={"type": "gas", "gas": "biogas"})
    checked = check(results(design).lines[0], "condensate")
    assert checked.status == "warn"
    assert check(judged(mended(design, checked.remedies[0])), "condensate").status == "pass"


def test_the_pump_for_more_flow_is_one_for_the_flow_that_is_asked():
    solved = solve(centrifugal((0, 19), (100, 13.5), (220, 4)), pipe("350 m"), fluid=CATTLE, flow="90 m3/h")
    assert "90 m³/h takes" in " ".join(check(solved, "pump-duty").what_to_do.split())


def test_an_air_valve_cures_the_vacuum_over_a_silo_wall():
    heights = (0, 0), (100, 0), (106, 6), (108, 6), (114, 0.5)
    profile = [{"distance": f"{distance} m", "elevation": f"{level} m"} for distance, level in heights]
    route = {"pump": "centrifugal"}, {"pipe": "PVC 160 PN10", "profile": profile, "fittings": ["exit"]}
    checked = check(solve(*route, fluid=CATTLE, flow="70 m3/h"), "high-point")
    assert [remedy.changes[0].code for remedy in checked.remedies] == ["remedy.air-valve"]


def test_no_higher_class_is_bought_for_its_narrower_bore():
    # 34 m³/h runs at 0.55 m/s in PVC 160 PN10, and at 0.61 m/s in PN16.
    solved = solve(LOBE | {"flow": "34 m3/h"}, pipe(spec="PVC 160"), fluid=CATTLE, interlocked=True)
    assert (solved.pipes[0].designation, check(solved, "min-velocity").status) == ("PVC 160 PN10", "warn")


def test_a_lower_relief_setting_leaves_a_reserve_and_is_in_half_bars():
    # 0.8 times 6 bar is 4.8 bar.
    checked = check(solve(LOBE, pipe(spec="PVC 125 PN6"), interlocked=True), "blocked-line")
    assert checked.remedies[0].changes[0].message.values["pressure"] == pytest.approx(4.5e5)


def test_a_pump_to_be_chosen_that_would_burst_its_hose_gets_a_wider_one():
    route = {"pump": "centrifugal"}, pipe("1900 m", "supply-hose 152"), pipe("300 m", "drag-hose 125")
    checked = check(solve(*route, fluid=CATTLE | {"dry_matter": "6 %"}, flow="130 m3/h"), "blocked-line")
    assert checked.status == "fail" and "Supply hose 204" in checked.what_to_do
