import math
import re

import pytest

from reportgen.design.advice import advise
from reportgen.language.wording import Wording
from reportgen.report.figures import key_figures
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

HILL = [{"distance": f"{x} m", "elevation": f"{z} m"} for x, z in ((0, 0), (50, 6), (100, 0))]
MOUNTAIN = [{"distance": f"{x} m", "elevation": f"{z} m"} for x, z in ((0, 0), (50, 20), (100, 0))]
HOSE = smooth(wall="4 mm", modulus="0.3 GPa", rating="6 bar")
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
    ("surge", "fail", line(LOBE, pipe("700 m"), fluid=CATTLE)),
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
    ("fluid-range", "warn", line(LOBE, pipe(), fluid=CATTLE | {"dry_matter": "9 %"})),
    ("supply-pressure", "fail", line(pipe("900 m"), flow="200 m3/h", fluid=AIR, inlet_pressure="15 mbar")),
]


def follow(design, sentence):
    """Edit a line as a reader would after this printed sentence."""
    route = design["route"]
    pumps = [element for element in route if "pump" in element]
    figures = re.findall(r"[\d.]+ (?:m³/h|bar|mbar|rpm|m|s|%)(?!\w)", sentence)
    if swap := re.search(r"se (.*) instead of (.*)\.", sentence):
        for element in route:
            if element.get("pipe") == swap[2]:
                element["pipe"] = swap[1]
            elif isinstance(element.get("pipe"), dict):
                element["pipe"]["bore"] = swap[1].removeprefix("Ø ")
    elif "rated for" in sentence:
        route[-1]["pipe"]["rating"] = figures[0]
    elif "Set the flow" in sentence:
        (pumps[0] if pumps else design)["flow"] = figures[0]
    elif "Choose a pump" in sentence:
        head, flow = (float(figure.split()[0]) for figure in figures)
        pumps[0]["curve"] = centrifugal((0, 1.1 * head), (flow, head), (3 * flow, 0))["curve"]
    elif "lower" in sentence or "upstream" in sentence:
        key, at = ("rise" if "lower" in sentence else "length"), route.index(pumps[-1])
        for element, sign in ((route[at - 1], -1), (route[at + 1], 1)):
            element[key] = (
                f"{float(element.get(key, '0').split()[0]) + sign * float(figures[0].split()[0]):.2f} m"
            )
    else:
        keys = {
            "relief": "max_pressure",
            "Run the": "speed",
            "to close": "closing_time",
            "Hold back": "outlet_pressure",
            "at the inlet": "inlet_pressure",
            "Dilute": "dry_matter",
        }
        (key,) = (key for words, key in keys.items() if words in sentence)
        (
            pumps[0]
            if key in ("max_pressure", "speed")
            else design["fluid"]
            if key == "dry_matter"
            else design
        )[key] = figures[0]


@pytest.mark.parametrize(
    ("id", "status", "design"), FLAGGED, ids=[f"{id}-{n}" for n, (id, _, _) in enumerate(FLAGGED)]
)
def test_every_printed_remedy_clears_its_check(id, status, design):
    found = check(results(design).lines[0], id)
    assert found.status == status
    assert found.remedies
    for remedy in found.remedies:
        mended = line(*design["route"], **{key: value for key, value in design.items() if key != "route"})
        for change in remedy.changes:
            follow(mended, Wording("en").say(change).replace("\u00a0", " "))
        assert check(results(mended).lines[0], id).status == "pass", remedy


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


def test_the_summary_gives_the_pressure_to_fill_a_crest():
    found = solve(LOBE, pipe(profile=MOUNTAIN), fluid=newtonian(), margin="0 %")
    note = key_figures(found)[1].note
    assert note.code == "summary.to-fill"
    assert note.values["value"] == pytest.approx(20 * 1000 * G + found.friction_loss / 2)


@pytest.mark.parametrize(
    "route",
    [
        (centrifugal((0, 18), (50, 17), (100, 8)), pipe(profile=MOUNTAIN)),
        (LOBE, pipe("900 m"), LOBE | {"max_pressure": "1 bar"}, pipe(rise="20 m", spec="PVC 160 PN10")),
    ],
)
def test_no_reach_is_promised_for_a_pump_that_is_stuck(route):
    found = solve(*route, flow="60 m3/h")
    assert check(found, "pump-duty").status == "fail"
    assert advise(found.study).reach is None


def test_a_slower_pump_is_still_held_to_the_flow_that_was_asked():
    found = check(
        solve(LOBE, pipe("20 m", "PVC 90 PN10"), flow="60 m3/h", closing_time="9 s"), "max-velocity"
    )
    assert {it.changes[0].code: it.upsets for it in found.remedies} == {
        "remedy.pipe": (),
        "remedy.flow": ("pump-duty",),
    }


def test_a_wider_pipe_is_tried_at_the_same_flow_when_a_velocity_is_given():
    found = check(solve(pipe(spec="PVC 110 PN10"), velocity="2.5 m/s"), "max-velocity")
    advice = Wording("en").say(found.remedies[0].changes[0]).replace("\u00a0", " ")
    # 2.5 m/s in a bore of 101.6 mm, and under 2 m/s from 113.6 mm on.
    assert "PVC 125 PN10" in advice and "73 m³/h" in advice
