"""Links that join a tank under its liquid, against statics and against the same pipes with a node there."""

import re

import pytest

import reportgen
from benchmarks.networks import second_opinion
from tests.support import (
    PASTE,
    G,
    centrifugal,
    check,
    codes,
    document,
    link,
    load,
    network,
    newtonian,
    node,
    pipe,
    smooth,
    solve,
    solve_network,
    tank,
    write,
)

PUMP = centrifugal((0, 20), (20, 17), (40, 11), (60, 3))
SHORT = pipe("5 m", "PVC 110 PN10")
NODES = [tank("Pit"), node("A"), tank("Silo", 7)]
DIP = [{"distance": f"{x} m", "elevation": f"{z} m"} for x, z in ((0, 0), (10, -1), (20, 0.5))]


def test_a_silo_on_a_short_pipe_fills_as_in_epanet():
    links = [link("Pit", "A", PUMP), link("A", "Silo", SHORT)]
    solved = solve_network(NODES, links, fluid="water", interlocked=True)
    assert 3600 * solved.flow == pytest.approx(50.3, abs=0.05)
    assert check(solved, "high-point").value == pytest.approx(7 * solved.fluid.density * G)
    assert any("A-Silo at 7.00 m below the level of Silo" in remark for remark in solved.remarks)


@pytest.mark.parametrize("ends", [("A", "Silo"), ("Silo", "A")], ids="-".join)
@pytest.mark.parametrize("held", [0.0, 0.4, -0.3])
def test_the_pipe_is_checked_as_if_a_node_at_the_foot_held_the_static_pressure(ends, held):
    links = [link("Pit", "A", PUMP), link(*ends, pipe("5 m", "PVC 110 PN10", fittings=["gate-valve"]))]
    ours, at_foot = (
        solve_network([*NODES[:2], silo], links, fluid=newtonian(), closing_time="1 s")
        for silo in (tank("Silo", 7, f"{held} bar"), tank("Silo", 0, f"{held + 7 * G / 100} bar"))
    )
    assert ours.flow == pytest.approx(at_foot.flow)
    assert ours.pipes[0].start_pressure == pytest.approx(at_foot.pipes[0].start_pressure)
    for id in ("pressure-rating", "blocked-line", "surge", "pump-trip", "high-point", "run-back"):
        assert check(ours, id).value == pytest.approx(check(at_foot, id).value, rel=1e-4), id


@pytest.mark.parametrize(
    ("element", "depths"),
    [
        ({"route": [pipe("2 m"), pipe("3 m")]}, [7, 7]),
        ({"route": [pipe("20 m", rise="2 m"), pipe("1 m")]}, [7, 5]),
        ({"route": [pipe("20 m", profile=DIP), pipe("9 m", rise="0 m")]}, [7, 6.5]),
    ],
    ids=["route", "rise", "profile"],
)
def test_pipes_lie_level_unless_they_have_a_rise_of_their_own(element, depths):
    solved = solve_network(NODES[1:], [link("A", "Silo", element)], fluid=newtonian(), checks=False)
    assert [laid.start_pressure / 1000 / G for laid in solved.pipes] == pytest.approx(depths)


def test_a_pump_under_a_silo_is_fed_by_its_depth():
    links = [link("Silo", "Tap", {"route": [PUMP, SHORT]})]
    solved = solve_network([tank("Silo", 7), node("Tap", demand="20 m3/h")], links, fluid=newtonian())
    assert solved.pipes[0].start_pressure == pytest.approx((7 + 17) * 1000 * G)
    # The air gives 10.1 m above the vapour pressure.
    assert check(solved, "cavitation").value == pytest.approx(7 + 10.1, abs=0.15)


def test_two_tanks_on_a_short_pipe_flow_as_in_epanet():
    case = load(document(networks=[network([tank("A", 9), tank("B", 2)], [link("B", "A", SHORT)])]))
    ours = reportgen.calculate(case).networks[0]
    assert ours.links[0].flow == pytest.approx(second_opinion(case).flows["B-A"], rel=0.02)
    assert (ours.pipes[0].level, check(ours, "high-point").status) == (2, "pass")


@pytest.mark.parametrize("ends", [("A", "Silo"), ("Silo", "A")], ids="-".join)
def test_a_restart_lifts_to_the_liquid_level(ends):
    """4 × 20 Pa × 5 m / 0.1 m is 4 kPa."""
    links = [link("Pit", "A", PUMP), link(*ends, pipe("5 m", smooth()))]
    solved = solve_network(NODES, links, fluid=PASTE, margin="0 %", interlocked=True)
    assert check(solved, "restart").value == pytest.approx(4000 + 7 * 1000 * G)


def test_a_silo_runs_on_through_its_stopped_pump_as_a_line_does():
    route = [pipe("2 m", "PE100 50 PN10"), PUMP, pipe("3 m", "PE100 50 PN10")]
    nodes = [tank("Silo", 7), node("Ditch", outfall=True)]
    ours = solve_network(nodes, [link("Silo", "Ditch", {"route": route})], fluid=newtonian())
    theirs = solve(*route, inlet_pressure=f"{7 * G} kPa", fluid=newtonian())
    flows = [re.search(r"([\d.]+)\sm³/h", check(result, "siphon").finding)[1] for result in (ours, theirs)]
    assert flows[0] == flows[1]


def test_a_tank_in_a_table_is_joined_under_its_liquid_too(tmp_path):
    write(tmp_path / "nodes.csv", "name,elevation [m],pressure [bar],demand [l/s]\nSilo,7,0,\nA,0,,1\n")
    write(tmp_path / "links.csv", "from,to,pipe,length [m]\nSilo,A,PVC 125 PN10,1\n")
    path = write(tmp_path / "case.yaml", document(networks=[network("nodes.csv", "links.csv", newtonian())]))
    (laid,) = reportgen.calculate(reportgen.load_case(path)).networks[0].pipes
    assert laid.start_pressure == pytest.approx(7 * 1000 * G)


@pytest.mark.parametrize(
    ("end", "element", "code"),
    [
        (tank("End", -7), SHORT, "link-too-short"),
        (node("End", 7, outfall=True), SHORT, "link-too-short"),
        (tank("End", 7), pipe(rise="9 m"), "link-rise"),
    ],
    ids=["level-below", "outfall", "ends-above"],
)
def test_a_pipe_that_cannot_reach_the_liquid_is_refused(end, element, code):
    links = [link("Pit", "A", PUMP), link("A", "End", element)]
    assert codes(document(networks=[network([*NODES[:2], end], links)])) == [code]
