"""Steady flow in networks, against EPANET, hand formulas, lines and its own balances."""

import math
import re
from collections import Counter
from pathlib import Path

import networkx
import pytest
from scipy.interpolate import PchipInterpolator

import reportgen
from benchmarks.networks import differences
from benchmarks.seeded import case_of, ordinary_design, worked
from benchmarks.seeded_networks import as_network, slurry_network, water_network
from reportgen.catalog import water
from reportgen.hydraulics.network import gradient, newton
from reportgen.physics.friction import pipe_flow
from reportgen.physics.rheology import Rheology
from reportgen.physics.sections import circle
from tests.support import (
    CATTLE,
    LOBE,
    MOUNTAIN,
    PASTE,
    G,
    by_name,
    centrifugal,
    check,
    line,
    link,
    newtonian,
    node,
    pipe,
    sampled,
    smooth,
    solve,
    solve_network,
    tank,
)

EXAMPLES = sorted(Path(__file__).parent.glob("networks/*.yaml"))
OIL = newtonian("500 mPa.s", "900 kg/m3")
PUMP = centrifugal((0, 40), (50, 35), (100, 20))


def figure(text):
    return float(text.split()[0])


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_examples_give_what_epanet_gave(path):
    solved = reportgen.calculate(reportgen.load_case(path)).networks[0]
    flows, pressures = (
        {name: float(value) for name, value in re.findall(r"(\w+) (-?\d+\.\d+)", row)}
        for row in re.findall(r"# (?:Flow|Pressure), [\w/]+: (.*)", path.read_text())
    )
    assert {branch.name: 3600 * branch.flow for branch in solved.links} == pytest.approx(flows, rel=0.025)
    ours = {junction.name: junction.pressure / 1e5 for junction in solved.nodes if junction.name in pressures}
    # One trough has a tenth of a bar left of 1.8, where EPANET's fit to Colebrook shows in the last digit.
    assert ours == pytest.approx(pressures, rel=0.025, abs=0.004)


@pytest.mark.slow
@pytest.mark.parametrize("seed", sampled(range(100), 10))
def test_a_water_network_agrees_with_epanet_through_the_export(seed):
    flow, pressure = differences(water_network(seed))
    assert flow <= 0.02 and pressure <= 0.02


def losses_of(link, fluid):
    """The least and the most that its flow can lose, from the friction formulas alone."""
    (laid,) = link.pipes
    if not link.flow:
        # The laminar term of a fitting adds a little to what a yield stress holds.
        return 0.0, 4 * fluid.yield_stress * (laid.length / laid.bore + 50) + 100 * fluid.consistency
    section = circle(laid.bore, 1.5e-6)
    velocity, frictions = abs(link.flow) / section.area, []
    for side in (1 - 1e-6, 1 + 1e-6):
        frictions.append(pipe_flow(fluid, section, side * velocity).gradient * laid.length)
    fittings = (
        sum(fitting.count * fitting.zeta for fitting in laid.fittings) * fluid.density * velocity**2 / 2
    )
    if link.state == "transition":
        return frictions[0], frictions[1] + 10 * fittings
    return min(frictions) + fittings + link.slack_loss, max(frictions) + fittings + link.slack_loss


@pytest.mark.slow
@pytest.mark.parametrize("seed", sampled(range(200), 20))
def test_a_slurry_network_conserves_mass_and_closes_every_loop(seed):
    design = slurry_network(seed)
    solved = reportgen.calculate(case_of(design)).networks[0]
    properties, nodes = solved.fluid, by_name(solved.nodes)
    least = water.viscosity(10) if "dry_matter" in design["fluid"] else 0.0
    fluid = Rheology(
        properties.density, properties.consistency, properties.flow_index, properties.yield_stress, least
    )
    heads = {
        name: junction.pressure + properties.density * G * junction.elevation
        for name, junction in nodes.items()
    }

    left = Counter({name: -junction.flow for name, junction in nodes.items()})
    for branch in solved.links:
        left.update({branch.start: -branch.flow, branch.end: branch.flow})
    assert max(map(abs, left.values())) <= 1e-6 * solved.flow

    for given in (junction for junction in design["nodes"] if "demand" in junction):
        share = max(nodes[given["name"]].pressure, 0) / figure(given.get("at_pressure", "1")) / 1e5
        wanted = figure(given["demand"]) / 3600 * (math.sqrt(share) if "at_pressure" in given else 1)
        assert nodes[given["name"]].flow == pytest.approx(wanted, rel=1e-4)

    loops = networkx.Graph()
    for branch, given in zip(solved.links, design["links"], strict=True):
        drop = heads[branch.start] - heads[branch.end]
        if "curve" in given:
            curve = PchipInterpolator(
                *zip(*(map(figure, point.values()) for point in given["curve"]), strict=True)
            )
            gain = properties.density * G * float(curve(3600 * branch.flow))
            assert branch.flow >= 0
            assert -drop == pytest.approx(gain, rel=1e-4) if branch.flow else -drop >= gain - 1
            continue
        is_one_way = "swing-check-valve" in given["fittings"] or branch.end == "O"
        assert branch.flow >= 0 or not is_one_way
        low, high = losses_of(branch, fluid)
        along = math.copysign(1, branch.flow) * drop if branch.flow else drop if is_one_way else abs(drop)
        assert along <= high + 1 and (not branch.flow or along >= low - 1), branch.name
        if branch.flow:
            loops.add_edge(
                branch.start, branch.end, start=branch.start, loss=math.copysign(branch.loss, branch.flow)
            )
    for loop in networkx.cycle_basis(loops):
        edges = [(start, loops[start][end]) for start, end in zip(loop, [*loop[1:], loop[0]], strict=True)]
        assert (
            abs(sum(edge["loss"] if edge["start"] == start else -edge["loss"] for start, edge in edges)) <= 1
        )


@pytest.mark.slow
@pytest.mark.parametrize("seed", sampled(range(16), 4))
def test_a_network_of_one_path_equals_the_line(seed, monkeypatch):
    design = ordinary_design(seed)

    def both():
        return reportgen.calculate(case_of(as_network(design))).networks[0], worked(design)

    ours, theirs = both()
    assert ours.flow == pytest.approx(theirs.flow, rel=1e-5)
    assert [pump.pressure for pump in ours.pumps] == pytest.approx(
        [pump.pressure for pump in theirs.pumps], rel=1e-4
    )
    assert [pump.motor_power for pump in ours.pumps] == [pump.motor_power for pump in theirs.pumps]
    assert ours.verdict == theirs.verdict
    ids = [outcome.id for outcome in theirs.checks if theirs.pumps or outcome.id != "pump-duty"]
    assert [check(ours, id).status for id in ids] == [check(theirs, id).status for id in ids]
    if any(event.column_parts for event in theirs.transients):
        # On water and thin slurry, the spike of a closing cavity depends on where the reaches are cut.
        monkeypatch.setattr("reportgen.hydraulics.transient.plan.safety_set", lambda study: [])
        ours, theirs = both()
    for expected in (check(theirs, id) for id in ids if id != "air-pockets"):
        if expected.value is not None:
            # The two cut their pipes into other reaches.
            share = 0.05 if expected.id in ("surge", "pump-trip") else 1e-3
            assert check(ours, expected.id).value == pytest.approx(expected.value, rel=share, abs=1), (
                expected.id
            )


@pytest.mark.parametrize(
    "route",
    [
        [pipe("100 m", profile=MOUNTAIN)],
        [pipe("100 m", profile=MOUNTAIN, fittings=["air-valve"])],
        [pipe("200 m", "drag-hose 102", rise="8 m"), pipe("60 m", "drag-hose 102", rise="-8 m")],
        [pipe("150 m", rise="22 m"), pipe("30 m", rise="-11 m"), pipe("30 m", rise="-11 m")],
    ],
    ids=["vapour", "air-valve", "hose", "two-falls"],
)
def test_a_fall_runs_slack_as_in_a_line(route):
    route = [centrifugal((0, 30), (50, 24), (100, 12), (150, 0)), *route]
    expected = solve(*route, checks=False)
    ours = reportgen.calculate(case_of(as_network(line(*route, checks=False)))).networks[0]
    assert expected.slack_loss > 1000
    assert ours.flow == pytest.approx(expected.flow, rel=1e-4)
    assert sum(branch.slack_loss for branch in ours.links) == pytest.approx(expected.slack_loss, rel=1e-3)


def test_laminar_branches_share_the_flow_as_poiseuille_says():
    links = [link("R", "A", pipe("100 m", smooth("100 mm"))), link("A", "R", pipe("50 m", smooth("50 mm")))]
    solved = solve_network(
        [tank(pressure="2 bar"), node("A", demand="9 m3/h")], links, fluid=OIL, checks=False
    )
    assert [3600 * branch.flow for branch in solved.links] == pytest.approx([8, -1], rel=1e-5)
    loss = 128 * 0.5 * 100 * (8 / 3600) / (math.pi * 0.1**4)
    assert [junction.pressure for junction in solved.nodes] == pytest.approx([2e5, 2e5 - loss], rel=1e-6)
    assert [3600 * junction.flow for junction in solved.nodes] == pytest.approx([-9, 9])


@pytest.mark.parametrize(("length", "flows"), [(260, False), (240, True)])
def test_a_yield_stress_stops_a_branch_until_the_push_exceeds_it(length, flows):
    """4 × 20 Pa × 250 m / 0.1 m is 2 bar."""
    nodes = [tank(pressure="2 bar"), node("Near", outfall=True), node("Far", outfall=True)]
    links = [link("R", "Near", pipe("100 m", smooth())), link("R", "Far", pipe(f"{length} m", smooth()))]
    solved = solve_network(nodes, links, fluid=PASTE, checks=False)
    assert (solved.links[1].flow > 0, solved.links[1].state) == (flows, "flowing" if flows else "stagnant")
    assert any("R-Far" in warning for warning in solved.warnings) != flows
    share = min(length / 250, 1)
    buckingham = math.pi * 0.1**4 * 2e5 / (128 * 0.05 * length) * (1 - 4 * share / 3 + share**4 / 3)
    assert solved.links[1].flow == pytest.approx(buckingham, rel=1e-4)


def test_a_head_within_the_jump_holds_the_flow_at_re_2300():
    """At Re 2300 this pipe loses 74 kPa if laminar, and 125 kPa if turbulent."""
    links = [link("R", "O", pipe("100 m", smooth()))]
    fluid = newtonian("100 mPa.s")
    (solved,) = solve_network(
        [tank(pressure="1 bar"), node("O", outfall=True)], links, fluid=fluid, checks=False
    ).links
    assert (solved.state, solved.pipes[0].reynolds) == ("transition", pytest.approx(2300))
    assert solved.loss == solved.pipes[0].friction_loss == pytest.approx(1e5)


def test_an_outfall_never_feeds_and_a_tank_does():
    links = [link("R", "A"), link("A", "Low"), link("High", "A")]
    flows = [
        solve_network([tank(elevation=5), node("A"), node("Low", outfall=True), high], links, checks=False)
        .links[2]
        .flow
        for high in (node("High", 9, outfall=True), tank("High", 9))
    ]
    assert flows[0] == 0 and flows[1] > 0.01


def test_a_check_valve_passes_one_way():
    nodes, valve = [tank("A", 5), tank("B")], pipe(fittings=["swing-check-valve"])
    solved = solve_network(nodes, [link("A", "B", valve), link("B", "A", valve)], checks=False)
    assert solved.links[0].flow > 0.01 and (solved.links[1].flow, solved.links[1].state) == (0, "still")


def test_a_route_against_its_direction_loses_what_the_turned_line_does():
    route = [pipe("5 m", "PVC 160 PN10"), pipe("5 m", "PVC 75 PN10")]
    solved = solve_network(
        [tank(pressure="1 bar"), node("A", demand="30 m3/h")], [link("A", "R", {"route": route})]
    )
    assert solved.links[0].flow == pytest.approx(-30 / 3600)
    assert solved.links[0].loss == pytest.approx(solve(*route[::-1], flow="30 m3/h").required_pressure)


@pytest.mark.parametrize(
    ("ends", "shape"), [(("RA", "RA"), (2, 1)), (("RM", "MA"), (1, 2))], ids=["parallel", "series"]
)
def test_two_like_pumps_act_as_one_with_twice_the_flow_or_head(ends, shape):
    nodes = [tank(), node("A"), node("O", 10, outfall=True), *[node("M")] * (shape[1] - 1)]
    links = [*(link(*pair, PUMP) for pair in ends), link("A", "O", pipe("1500 m"))]
    doubled = centrifugal(
        *((shape[0] * flow, shape[1] * head) for flow, head in ((0, 40), (50, 35), (100, 20)))
    )
    expected = solve(doubled, pipe("1500 m", rise="10 m"), checks=False).flow
    assert solve_network(nodes, links, checks=False).flow == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("length", [500, 2500, 3500, 5000, 8000, 50000])
def test_a_curve_with_a_hump_gives_the_duty_point_of_the_line(length):
    route = centrifugal((0, 30), (30, 33), (60, 30), (120, 10)), pipe(f"{length} m", rise="20 m")
    solved = reportgen.calculate(case_of(as_network(line(*route, checks=False)))).networks[0]
    assert solved.flow == pytest.approx(solve(*route, checks=False).flow, rel=1e-4)


@pytest.mark.parametrize("flow", range(10, 75, 5))
def test_a_demand_reads_its_pressure_off_a_curve_with_a_hump(flow):
    points = (0, 40), (30, 46), (60, 42), (80, 30)
    nodes = [tank(), node("A"), node("H", demand=f"{flow} m3/h")]
    solved = solve_network(nodes, [link("R", "A", centrifugal(*points)), link("A", "H")], checks=False)
    head = float(PchipInterpolator(*zip(*points, strict=True))(flow))
    assert solved.nodes[1].pressure == pytest.approx(solved.fluid.density * G * head, rel=1e-5)


@pytest.mark.parametrize(("crest", "flows"), [(12, True), (22, False)])
def test_a_siphon_runs_only_if_the_head_reaches_its_crest_while_the_rest_draws(crest, flows):
    """With only the near outlet open the junction has 15 m of head, and the tank has 30."""
    nodes = [
        tank(elevation=30),
        node("T"),
        node("Near", outfall=True),
        node("Top", crest),
        node("Far", 5, outfall=True),
    ]
    links = [link("R", "T"), link("T", "Near"), link("T", "Top"), link("Top", "Far", pipe("400 m"))]
    solved = solve_network(nodes, links, checks=False)
    assert (solved.links[3].flow > 0, any("Top-Far" in warning for warning in solved.warnings)) == (
        flows,
        not flows,
    )


def test_a_displacement_pump_on_fixed_demands_gives_the_least_pressure_that_serves():
    nodes = [tank(), node("A"), node("H", 3, demand="60 m3/h", min_pressure="2 bar")]
    solved = solve_network(nodes, [link("R", "A", LOBE), link("A", "H")], fluid=CATTLE, checks=False)
    expected = solve(LOBE, pipe(rise="3 m"), outlet_pressure="2 bar", fluid=CATTLE, checks=False)
    assert [junction.pressure for junction in solved.nodes] == pytest.approx(
        [0, expected.required_pressure, 2e5]
    )
    assert [solved.band.low, solved.band.high] == pytest.approx([expected.band.low, expected.band.high])


def test_a_situation_opens_outlets_and_closes_links():
    nodes = [tank(pressure="3 bar"), node("A", demand="10 m3/h"), node("B", demand="20 m3/h"), node("C")]
    links = [link("R", "A"), link("A", "B"), link("R", "B"), link("B", "C")]
    uses = [{"name": "All"}, {"name": "B by A", "open": ["b"], "closed": ["R-B", "B-C"]}]
    everything, one = solve_network(nodes, links, situations=uses, checks=False).situations
    assert 3600 * everything.flow == pytest.approx(30)
    assert [3600 * branch.flow for branch in one.links] == pytest.approx([20, 20, 0, 0])
    assert [branch.state for branch in one.links] == ["flowing", "flowing", "closed", "closed"]
    assert (everything.nodes[3].pressure, one.nodes[3].pressure) == (
        pytest.approx(everything.nodes[2].pressure),
        None,
    )


def test_a_situation_may_close_an_outlet_and_name_a_link_from_its_other_end():
    nodes = [tank(pressure="3 bar"), node("A", demand="10 m3/h"), node("B", demand="20 m3/h")]
    uses = [{"name": "Winter", "closed": ["B-A", "B"]}]
    solved = solve_network(nodes, [link("R", "A"), link("A", "B")], situations=uses, checks=False)
    assert (3600 * solved.flow, solved.links[1].state) == (pytest.approx(10), "closed")


def test_what_does_not_converge_is_an_error_and_no_result(monkeypatch):
    monkeypatch.setattr(gradient, "_MOST_STEPS", 2)
    monkeypatch.setattr(newton, "_MOST_STEPS", 2)
    with pytest.raises(reportgen.CalculationError, match=r"networks\[0\].*did not converge"):
        reportgen.calculate(case_of(water_network(3)))


def test_a_set_flow_with_nowhere_to_go_is_an_error():
    nodes = [tank(), node("A", demand="10 m3/h"), node("B")]
    with pytest.raises(reportgen.CalculationError, match="at A has no way"):
        solve_network(nodes, [link("R", "A", LOBE), link("R", "B"), link("B", "A", PUMP)])
