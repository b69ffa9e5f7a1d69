import pytest

from reportgen.language.wording import Wording
from tests.reader import mended
from tests.support import (
    CATTLE,
    HILL,
    LOBE,
    MOUNTAIN,
    PASTE,
    centrifugal,
    check,
    judged,
    line,
    pipe,
    results,
    smooth,
    solve,
)

HOSE = smooth(wall="4 mm", modulus="0.3 GPa", rating="6 bar")
FLAT = smooth("125 mm", rating="8 bar", lay_flat=True)
RIDGE = [{"distance": f"{x} m", "elevation": f"{z} m"} for x, z in ((0, 0), (300, 12), (900, 10))]
CURVE = ((0, 20), (50, 17), (100, 8))
AIR = {"type": "gas", "gas": "air"}

FLAGGED = [
    ("min-velocity", "fail", line(LOBE | {"flow": "10 m3/h"}, pipe(spec="PVC 160 PN10"), fluid=CATTLE)),
    ("min-velocity", "fail", line(pipe(), pipe(spec="PVC 140 PN10"), flow="6 m3/h", fluid=CATTLE)),
    ("max-velocity", "warn", line(pipe(spec="PVC 90 PN10"), flow="60 m3/h")),
    ("max-velocity", "fail", line(pipe("5 m", "PVC 63 PN10"), flow="600 m3/h", fluid=AIR)),
    (
        "pressure-rating",
        "fail",
        line(LOBE | {"max_pressure": "9 bar"}, pipe("900 m", "PVC 125 PN6"), fluid=CATTLE),
    ),
    ("pressure-rating", "fail", line(pipe("900 m", HOSE), flow="60 m3/h", fluid=CATTLE)),
    ("surge", "fail", line(LOBE, pipe("700 m", fittings=["gate-valve"]), fluid=CATTLE)),
    ("surge", "fail", line(LOBE, pipe("700 m", FLAT | {"surge_rating": "8 bar"}), closing_time="5 s")),
    ("pump-trip", "warn", line(LOBE, pipe("400 m", "PVC 125 PN6", rise="5 m"))),
    ("pump-trip", "warn", line(LOBE, pipe("900 m", "PVC 125 PN6", profile=RIDGE))),
    ("drive-power", "fail", line(LOBE | {"power": "4 kW"}, pipe("420 m"), fluid=CATTLE)),
    ("drive-power", "fail", line(LOBE | {"power": "10 pk", "drive": "tractor"}, pipe("420 m"), fluid=CATTLE)),
    ("high-point", "fail", line(pipe("8 m", FLAT, rise="2 m"), LOBE, pipe())),
    ("cavitation", "warn", line(pipe("8 m", rise="7.6 m"), LOBE, pipe())),
    ("material", "fail", line(pipe(), flow="40 m3/h", fluid=AIR, inlet_pressure="6 bar")),
    ("blocked-line", "fail", line(LOBE | {"max_pressure": "12 bar"}, pipe(), fluid=CATTLE)),
    (
        "blocked-line",
        "fail",
        line(centrifugal((0, 70), (100, 8), curve_speed="2900 rpm"), pipe("600 m", HOSE)),
    ),
    ("high-point", "warn", line(LOBE, pipe(profile=HILL))),
    ("high-point", "fail", line(LOBE, pipe(profile=MOUNTAIN))),
    ("cavitation", "fail", line(pipe("20 m", rise="8 m"), LOBE, pipe(), fluid=CATTLE)),
    (
        "cavitation",
        "fail",
        line(LOBE, pipe("300 m"), centrifugal((0, 60), (100, 50)), pipe("600 m"), fluid=CATTLE),
    ),
    ("restart", "fail", line(LOBE | {"max_pressure": "3 bar"}, pipe("400 m"), fluid=PASTE)),
    ("pump-duty", "fail", line(LOBE | {"max_pressure": "3 bar"}, pipe("420 m"), fluid=CATTLE)),
    (
        "pump-duty",
        "fail",
        line(centrifugal(*CURVE, curve_speed="1450 rpm"), pipe("260 m"), flow="60 m3/h", fluid=CATTLE),
    ),
    ("pump-duty", "fail", line(centrifugal(*CURVE), pipe(rise="30 m"), flow="40 m3/h")),
    ("pump-duty", "fail", line(centrifugal(*CURVE), pipe("5 m"))),
    ("fluid-range", "warn", line(LOBE, pipe(), fluid=CATTLE | {"dry_matter": "9.8 %"})),
    ("supply-pressure", "fail", line(pipe("900 m"), flow="200 m3/h", fluid=AIR, inlet_pressure="15 mbar")),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("id", "status", "design"), FLAGGED, ids=[f"{id}-{n}" for n, (id, _, _) in enumerate(FLAGGED)]
)
def test_every_printed_remedy_clears_its_check(id, status, design):
    design = design | {"brief": True}
    before = results(design).lines[0]
    flagged = check(before, id)
    assert flagged.status == status
    assert flagged.remedies
    for remedy in flagged.remedies:
        after = judged(mended(design, remedy))
        assert check(after, id).status == "pass", remedy
        failing = {outcome.id for outcome in after.checks if outcome.status == "fail"}
        assert failing - {outcome.id for outcome in before.checks if outcome.status == "fail"} == set(
            remedy.upsets
        )


def test_a_remedy_that_upsets_another_check_is_left_out_while_one_does_not():
    design = {"flow": "60 m3/h", "interlocked": True, "max_velocity": "2 m/s"}
    flagged = check(solve(LOBE, pipe("20 m", "PVC 90 PN10"), **design), "max-velocity")
    assert {remedy.changes[0].code: remedy.upsets for remedy in flagged.remedies} == {"remedy.pipe": ()}


def test_the_only_remedy_says_in_plain_words_what_it_breaks():
    hose = {"bore": "100 mm", "roughness": "0.05 mm", "rating": "16 bar", "lay_flat": True}
    solved = solve(
        centrifugal((0, 100), (300, 60)), pipe(spec=hose, length="400 m", rise="170 m"), flow="60 m3/h"
    )
    (remedy,) = check(solved, "pump-duty").remedies
    assert "pressure-rating" in remedy.upsets
    assert 'But then the design fails on "Working pressure"' in check(solved, "pump-duty").what_to_do
    assert "It can burst" in check(solved, "pump-duty").what_to_do


def test_no_closing_time_over_two_minutes_is_offered():
    steel = {"bore": "100 mm", "wall": "4 mm", "material": "steel", "rating": "4 bar"}
    flagged = check(solve(pipe("6000 m", steel), flow="20 m3/h", inlet_pressure="3.9 bar"), "surge")
    assert flagged.status == "fail" and flagged.remedies
    assert "remedy.closing-time" not in [
        change.code for remedy in flagged.remedies for change in remedy.changes
    ]


def test_a_wider_pipe_is_tried_at_the_same_flow_when_a_velocity_is_given():
    flagged = check(solve(pipe(spec="PVC 110 PN10"), velocity="2.5 m/s"), "max-velocity")
    advice = Wording("en").say(flagged.remedies[0].changes[0]).replace("\u00a0", " ")
    # 2.5 m/s in a bore of 101.6 mm, and under 2 m/s from 113.6 mm on.
    assert "PVC 125 PN10" in advice and "73 m³/h" in advice
