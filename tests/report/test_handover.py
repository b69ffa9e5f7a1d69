"""The hand-over document, and the figures behind it."""

import pytest

import reportgen
from tests.jobs import MAIN, PUMP, design, job, printed
from tests.support import DRAIN, G, codes, line, link, load, network, node, pipe, tank

DIP = [{"distance": f"{x} m", "elevation": f"{z} m"} for x, z in ((0, 0), (40, -3), (100, 0))]


def worked(*lines, **keys):
    return reportgen.calculate(load(job(*lines, **keys)))


def pressure_test(*route, **keys):
    return worked(design(*route), **keys).lines[0].handover.pressure_test


@pytest.mark.parametrize(
    ("relief", "spec", "expected"),
    [(4, "PVC 160 PN10", 6), (8, "PVC 160 PN10", 10), (10.5, "PVC 160 PN16", 15.5)],
    ids=["one and a half times", "the rating", "five bar more"],
)
def test_the_test_pressure(relief, spec, expected):
    test = pressure_test(PUMP | {"max_pressure": f"{relief} bar", "power": None}, pipe("50 m", spec))
    assert (test.design_pressure, test.pressure) == pytest.approx((relief * 1e5, expected * 1e5))


def test_it_is_read_in_the_lowest_point_and_leaves_out_suction_and_hose():
    suction, hose = pipe("3 m", "PVC 200 PN6", rise="-2 m"), pipe("20 m", "supply-hose 152")
    test = pressure_test(suction, PUMP, pipe(spec="PVC 160 PN16", name="Ditch", profile=DIP), hose)
    assert (test.place, test.distance, test.limit, test.pipes) == ("2. Ditch", 40, 16e5, ("PVC 160 PN16",))
    assert test.design_pressure == pytest.approx(6e5 + 1020 * G * 3, rel=1e-3)


def test_a_light_pipe_on_a_hill_does_not_hold_the_test_down_in_the_valley():
    strong = PUMP | {"max_pressure": "12 bar", "power": None}
    test = pressure_test(strong, pipe(spec="PE100 125 PN16", rise="70 m"), pipe("20 m", "PVC 125 PN6"))
    # The light pipe bears 6 bar, on top of 70 m of water.
    assert (test.limit, test.pressure) == pytest.approx((6e5 + 1000 * G * 70, 12.8e5))


def test_the_pipes_of_every_situation_are_tested():
    uses = [{"name": "Far"}, {"name": "Near", "route": {"Main": {"pipe": "PVC 125 PN16", "length": "30 m"}}}]
    assert worked(design(situations=uses)).lines[0].handover.pressure_test.pipes == (
        "PVC 160 PN10",
        "PVC 125 PN16",
    )


def test_a_low_test_pressure_or_a_high_reading_is_pointed_out():
    outcome = worked(
        design(PUMP, pipe(spec="PE100 160 PN16")), handover={"test_pressure": "3 bar", "pressure": "5 bar"}
    )
    text = printed(outcome, "handover")
    for phrase in ("is below the highest pressure", "Thrust at 6 bar", "higher than the design allows for"):
        assert phrase in text
    # Of 3 bar, 3.2 bar cannot be let off.
    assert "let off" not in text.partition("Settings")[0]


def test_the_thrust():
    (thrust,) = pressure_test(handover={"test_pressure": "10 bar"}).thrusts
    # 10 bar on a circle of 160 mm is 20.1 kN; a bend takes 2·sin(θ/2) times that.
    assert (thrust.end, thrust.bend_90, thrust.bend_45) == pytest.approx((20106, 28434, 15389), abs=1)


@pytest.mark.parametrize(("spec", "let_off"), [("PE100 160 PN10", "2 bar"), ("PE100 160 PN16", "3.2 bar")])
def test_polyethylene_is_tested_by_contraction(spec, let_off):
    assert f"Then let off {let_off}." in printed(worked(design(PUMP, pipe(spec=spec))), "handover")


def test_a_test_pressure_over_the_rating_is_refused_at_its_place():
    with pytest.raises(reportgen.CalculationError, match=r"handover.test_pressure.* above 10.bar a pipe"):
        worked(handover={"test_pressure": "12 bar"})


def test_the_prediction_is_for_the_flow_that_was_measured():
    oil = {"type": "newtonian", "viscosity": "500 mPa.s", "density": "1000 kg/m3"}
    duct = pipe("100 m", {"bore": "100 mm", "roughness": "0 mm", "rating": "16 bar"})
    outcome = worked(design(PUMP, duct, fluid=oil), handover={"flow": "36 m3/h", "pressure": "2.2 bar"})
    # Hagen-Poiseuille: 128 × 0.5 × 100 × 0.01 / (π × 0.1⁴) is 2.04 bar, and 3.40 bar at 60 m³/h.
    figures = outcome.lines[0].handover
    assert (figures.predicted.pressure, figures.normal[0].pressure) == pytest.approx(
        (2.037e5, 3.395e5), rel=1e-3
    )
    assert "Pressure behind the pump 2.0 bar at 36 m³/h 2.2 bar" in printed(outcome, "handover")


def test_a_slurry_line_has_its_settings_and_a_page_for_the_farmer_but_no_price():
    text = printed(
        worked(design(PUMP | {"speed": "280 rpm"}, MAIN), handover={"notes": "Gate <left>"}), "handover"
    )
    for phrase in (
        "Test with water only",
        "Do not test through pumps",
        "Relief valve 6 bar Pump speed 280 rpm Closing time of the valves Only after the pump",
        "Gate <left>",
        "Signature Contractor Client",
        "Normal pressure behind the pump: about",
        *("Starting", "Stopping", "Higher than normal", "Lower than normal", "Thick slurry", "Before frost"),
        "hydrogen sulphide",
    ):
        assert phrase in text
    assert "€" not in text


def test_a_water_network_has_no_word_on_manure():
    nodes = [tank("Mains", pressure="3 bar"), node("Trough", demand="1 m3/h", min_pressure="1 bar")]
    outcome = worked(lines=[], networks=[network(nodes, [link("Mains", "Trough")])])
    text = printed(outcome, "handover")
    assert "Normal pressure at Trough: about 3.0 bar" in text
    assert "slurry" not in text.lower() and "manure" not in text.lower()


def test_a_gas_line_and_a_drain_get_no_water_test():
    gas = line(pipe(spec="PE100 110 PN10"), fluid={"type": "gas", "gas": "air"}, flow="50 m3/h")
    text = printed(worked(gas, drains=[DRAIN]), "handover")
    assert "gives no test for a gas line" in text
    assert "Inspection of the drains" in text
    assert "Test pressure" not in text


def test_readings_must_say_of_which_line_they_are():
    two = design(name="A"), design(name="B")
    assert codes(job(*two, handover={"pressure": "2 bar"})) == ["handover-of-which"]
    text = printed(worked(*two, handover={"pressure": "2.25 bar", "line": "b"}), "handover")
    assert text.index("2.25 bar") > text.rindex("Reading at the hand-over")


def test_a_design_that_fails_is_not_handed_over():
    with pytest.raises(reportgen.RenderError, match=r"No hand-over document is made. The design fails"):
        printed(worked(design(PUMP | {"max_pressure": "14 bar"}, MAIN)), "handover")
