"""Falls that run slack in a network, against Darcy and Colebrook worked by hand."""

import math

import pytest

import reportgen
from benchmarks.networks import second_opinion
from tests.support import (
    G,
    check,
    document,
    link,
    load,
    network,
    newtonian,
    node,
    pipe,
    smooth,
    solve_network,
    tank,
)

TANK = tank("Tank", 20, "0.3 bar")
DITCH = node("Ditch", outfall=True)
SUPPLY = pipe("150 m", smooth("35 mm"))
FALL = pipe("80 m", smooth("80 mm"))
HOSE = pipe("80 m", "drag-hose 102")
# Water boils at 2339 Pa at 20 °C.
VAPOUR = 2339 - 101325
FLUID = newtonian() | {"temperature": "20 °C"}


def supplied(at_brow):
    """Return the m³/h that 0.3 bar drives through the level supply pipe, to this pressure at its end."""
    root = math.sqrt(2 * 0.035 * (0.3e5 - at_brow) / (1000 * 150))
    velocity = -2 * root * math.log10(2.51e-6 / (0.035 * root))
    return 3600 * velocity * math.pi * 0.035**2 / 4


def flows(nodes, links):
    solved = solve_network([TANK, *nodes], links, fluid=FLUID, checks=False)
    return [3600 * branch.flow for branch in solved.links]


def with_valve(element, at):
    return element | {"fittings": [{"type": "air-valve", "at": at}]}


@pytest.mark.parametrize("demand", [0, 1e-4, 0.1, 2])
@pytest.mark.parametrize(
    ("supply", "fall", "at_brow"),
    [
        (SUPPLY, FALL, VAPOUR),
        (SUPPLY, pipe("80 m", smooth("300 mm")), VAPOUR),
        (SUPPLY, HOSE, 0),
        (SUPPLY, with_valve(FALL, "0 m"), 0),
        (with_valve(SUPPLY, "150 m"), FALL, 0),
        (with_valve(SUPPLY, "140 m"), FALL, 0),
    ],
    ids=["vapour", "wide", "hose", "valve-on-fall", "valve-on-supply", "valve-near-the-top"],
)
def test_a_demand_at_the_top_takes_its_flow_from_the_fall(demand, supply, fall, at_brow):
    links = [link("Tank", "Brow", supply), link("Brow", "Ditch", fall)]
    total, down = flows([node("Brow", 20, demand=f"{demand} m3/h"), DITCH], links)
    assert (total, down) == pytest.approx((supplied(at_brow), supplied(at_brow) - demand), rel=1e-3)


@pytest.mark.parametrize(("keys", "drawn"), [({}, 0.5), ({"at_pressure": "1 bar"}, 0)], ids=["tap", "nozzle"])
def test_a_branch_at_the_top_leaves_the_fall_slack(keys, drawn):
    nodes = [node("Brow", 20), node("Tap", 20, demand="0.5 m3/h", **keys), DITCH]
    links = [link("Tank", "Brow", SUPPLY), link("Brow", "Tap", FALL), link("Ditch", "Brow", FALL)]
    assert flows(nodes, links) == pytest.approx([supplied(VAPOUR), drawn, drawn - supplied(VAPOUR)], rel=1e-3)


@pytest.mark.parametrize("demand", [0, 0.1])
def test_two_falls_from_a_vented_tee_run_equally_fast(demand):
    nodes = [node("Brow", 20, demand=f"{demand} m3/h"), DITCH, node("Deep", -10, outfall=True)]
    links = [link("Tank", "Brow", with_valve(SUPPLY, "150 m")), link("Brow", "Ditch", FALL)]
    links.append(link("Brow", "Deep", pipe("80 m", smooth("160 mm"))))
    left = supplied(0) - demand
    assert flows(nodes, links) == pytest.approx([left + demand, left / 5, 4 * left / 5], rel=1e-3)


def test_the_first_of_two_siphons_from_one_tee_takes_all():
    nodes = [node("Brow", 20, demand="0.1 m3/h"), DITCH, node("Other", outfall=True)]
    links = [link("Tank", "Brow", SUPPLY), link("Brow", "Ditch", FALL), link("Brow", "Other", FALL)]
    assert sorted(flows(nodes, links)[1:]) == pytest.approx([0, supplied(VAPOUR) - 0.1], rel=1e-3)


def test_falls_in_a_row_each_run_slack():
    nodes = [node("Brow", 20, demand="0.1 m3/h"), node("Step", 0, demand="0.2 m3/h")]
    links = [link("Tank", "Brow", SUPPLY), link("Brow", "Step", FALL), link("Step", "Ditch", FALL)]
    expected = [supplied(VAPOUR) - drawn for drawn in (0, 0.1, 0.3)]
    assert flows([*nodes, node("Ditch", -20, outfall=True)], links) == pytest.approx(expected, rel=1e-3)


def test_falls_in_a_loop_run_slack():
    nodes = [node("Brow", 20, demand="0.1 m3/h"), node("Foot"), DITCH]
    links = [link("Tank", "Brow", SUPPLY), *[link("Brow", "Foot", HOSE)] * 2, link("Foot", "Ditch", FALL)]
    left = supplied(0) - 0.1
    assert flows(nodes, links) == pytest.approx([left + 0.1, left / 2, left / 2, left], rel=1e-3)


def test_a_demand_that_takes_more_than_gets_to_the_top_leaves_the_fall_dry():
    links = [link("Tank", "Brow", SUPPLY), link("Brow", "Ditch", FALL)]
    assert flows([node("Brow", 20, demand="7 m3/h"), DITCH], links) == pytest.approx([7, 0])


@pytest.mark.parametrize("demand", [5, 6.5])
def test_a_demand_at_the_foot_goes_before_the_outfall(demand):
    nodes = [node("Brow", 20), node("Foot", demand=f"{demand} m3/h"), node("Ditch", -1, outfall=True)]
    links = [link("Tank", "Brow", SUPPLY), link("Brow", "Foot", FALL), link("Foot", "Ditch", FALL)]
    assert flows(nodes, links)[2] == pytest.approx(max(supplied(VAPOUR) - demand, 0), abs=0.005)


def test_a_demand_under_vacuum_fails_and_its_slack_fall_is_not_exported():
    nodes = [TANK, node("Brow", 20, demand="0.1 m3/h"), DITCH]
    links = [link("Tank", "Brow", SUPPLY), link("Brow", "Ditch", FALL)]
    case = load(document(networks=[network(nodes, links, FLUID, interlocked=True)]))
    solved = reportgen.calculate(case).networks[0]
    assert check(solved, "min-pressure").status == "fail"
    assert solved.links[1].loss == pytest.approx(20 * 1000 * G + VAPOUR, rel=1e-4)
    with pytest.raises(reportgen.CalculationError, match="not run full"):
        second_opinion(case)


def test_slack_pipes_that_are_not_found_are_an_error_and_no_result(monkeypatch):
    monkeypatch.setattr("reportgen.hydraulics.network.crests._MOST_ROUNDS", 1)
    with pytest.raises(reportgen.CalculationError, match="Brow-Ditch may not run full"):
        flows([node("Brow", 20), DITCH], [link("Tank", "Brow", SUPPLY), link("Brow", "Ditch", FALL)])
