import re

import pytest

from reportgen.language.wording import Wording
from tests.support import (
    CATTLE,
    HILL,
    LOBE,
    MOUNTAIN,
    PASTE,
    centrifugal,
    check,
    line,
    pipe,
    results,
    smooth,
    solve,
)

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
