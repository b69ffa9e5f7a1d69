"""What EPANET makes of an exported line or network. The seeded networks are in tests/hydraulics."""

import math
from itertools import combinations

import pytest

import reportgen
from benchmarks.networks import second_opinion
from reportgen.export.command import export_epanet
from tests.support import (
    CATTLE,
    LOBE,
    MOUNTAIN,
    G,
    centrifugal,
    cli,
    document,
    line,
    link,
    load,
    network,
    newtonian,
    node,
    pipe,
    tank,
    write,
)

PUMP = centrifugal((0, 40), (50, 35), (100, 20))
FILTER = {"equipment": "Filter", "pressure_loss": "0.3 bar"}
TAPS = {"count": 6, "flow": "20 l/min"}


@pytest.mark.parametrize(
    "given",
    [
        line(
            pipe("5 m", rise="1 m", fittings=["inlet"]), PUMP, pipe("900 m", rise="12 m", fittings=["exit"])
        ),
        line(PUMP | {"speed": "1300 rpm", "curve_speed": "1450 rpm"}, FILTER, pipe("900 m", rise="5 m")),
        line(PUMP, FILTER | {"at_flow": "40 m3/h"}, pipe("600 m"), pipe("100 m", "PVC 90 PN10")),
        line(LOBE, pipe("900 m", rise="5 m"), outlet_pressure="1 bar"),
        line(pipe("500 m", rise="-8 m")),
        line(pipe("80 m", "PE100 50 PN10"), pipe("90 m", "PE100 50 PN10", taps=TAPS), inlet_pressure="3 bar"),
        line(pipe("400 m", rise="5 m"), pipe("300 m", flow="20 m3/h"), flow="60 m3/h"),
        line(pipe("400 m", rise="5 m"), flow="20 m3/h", fluid=newtonian("300 mPa.s", "880 kg/m3")),
    ],
    ids=["pump", "speed", "equipment", "displacement", "gravity", "taps", "branch", "oil"],
)
def test_a_line_comes_out_the_same(given):
    case = load(document(given | {"checks": False}))
    ours, theirs = reportgen.calculate(case).lines[0], second_opinion(case)
    assert theirs.flows["pipe1"] == pytest.approx(ours.pipes[0].flow, rel=0.02)
    last = ours.route.index(ours.pipes[-1])
    if last or ours.required_pressure:
        at_start = theirs.pressures[f"n{last}" if last else "inlet"] * ours.fluid.density * G
        assert at_start == pytest.approx(ours.pipes[-1].start_pressure, rel=0.02)


def test_a_situation_with_routes_and_odd_names_comes_out_the_same():
    names = ["Put [1]; oud", "Silo één", "Silo één!", "x" * 50]
    nodes = [
        tank(names[0]),
        node("T"),
        node(names[1], 6, outfall=True),
        node(names[2], 3, demand="20 m3/h"),
        node(names[3], 1, outfall=True),
    ]
    links = [
        link(names[0], "T", {"name": "feed", "route": [pipe("5 m"), PUMP, pipe("600 m")]}),
        link(names[1], "T", pipe("300 m", name="turned")),
        link("T", names[2], pipe(name="drawn")),
        link("T", names[3], pipe(name="shut")),
    ]
    uses = [{"name": "All"}, {"name": "Two", "closed": ["shut"]}]
    case = load(document(networks=[network(nodes, links, situations=uses, checks=False)]))
    ours, theirs = reportgen.calculate(case).networks[0].situations[1], second_opinion(case, situation="two")
    expected = {branch.name: abs(branch.flow) for branch in ours.links}
    assert {name: theirs.flows[name] for name in expected} == pytest.approx(expected, rel=0.02, abs=1e-6)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (line(LOBE, pipe(), fluid=CATTLE), "only Newtonian"),
        (line(pipe(), flow="9 m3/h", fluid={"type": "gas", "gas": "air"}), "only liquids"),
        (line(LOBE, pipe(), method="nakamura"), "method of friction"),
        (line(LOBE, pipe(spec={"width": "9 cm", "height": "5 cm", "material": "steel"})), "round pipes"),
        (line(PUMP, pipe(rise="50 m")), "no duty point"),
        (line(LOBE, pipe(profile=MOUNTAIN)), "not run full"),
        (
            line(centrifugal((0, 30), (30, 33), (60, 30), (120, 10)), pipe("50 km", rise="20 m")),
            "does not fall",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_epanet_would_get_wrong_is_refused(given, words):
    with pytest.raises(reportgen.CalculationError, match=words):
        second_opinion(load(document(given)))


def exported(case, folder):
    """Return the rows of each section by their first cell."""
    export_epanet(load(case), folder / "out.inp")
    sections = {}
    for block in (folder / "out.inp").read_text().split("\n\n")[1:]:
        title, *rows = block.splitlines()
        sections[title.strip("[]")] = {row.split()[0]: row.split()[1:] for row in rows[1:]}
    return sections


def places_in(section):
    return {name: tuple(map(float, cells)) for name, cells in section.items()}


def between_tanks(*links, **keys):
    return document(networks=[network([tank("A", 9), tank("B")], list(links), **keys)])


def ring(**places):
    nodes = [tank(pressure="3 bar"), *(node(name, demand="5 m3/h") for name in "ABC")]
    nodes = [given | dict(zip("xy", places.get(given["name"], ()), strict=False)) for given in nodes]
    route = {"route": [pipe(), FILTER, pipe()]}
    links = [link("R", "A", route), link("A", "R", route), link("A", "B"), link("B", "C"), link("C", "A")]
    return document(networks=[network(nodes, links, checks=False)])


def star(count):
    taps = [node(f"T{number}", demand="1 l/min") for number in range(count)]
    links = [link("R", tap["name"]) for tap in taps]
    return document(networks=[network([tank(pressure="3 bar"), *taps], links, checks=False)])


@pytest.mark.parametrize(
    "case",
    [
        document(line(pipe(), inlet_pressure="3 bar", outlet_pressure="1 bar")),
        document(line(pipe(), pipe(taps=TAPS), inlet_pressure="3 bar")),
        between_tanks(link("A", "B"), link("B", "A"), link("A", "B")),
        ring(),
        ring(B=(155000, 463000)),
        ring(R=(0, 0), B=(40, 0), C=(40, 30)),
        star(210),
    ],
    ids=["one-pipe", "taps", "tanks", "ring", "one-place", "some-places", "star"],
)
def test_an_export_has_a_junction_and_every_node_a_spot_of_its_own(case, tmp_path):
    sections = exported(case, tmp_path)
    places = places_in(sections["COORDINATES"])
    assert places.keys() == sections["JUNCTIONS"].keys() | sections["RESERVOIRS"].keys()
    assert min(math.dist(*pair) for pair in combinations(places.values(), 2)) > 0.1


def test_the_map_keeps_the_coordinates_of_the_case(tmp_path):
    given = {"R": (500000.125, 5800000.125), "B": (500040, 5800000)}
    places = places_in(exported(ring(**given), tmp_path)["COORDINATES"])
    assert {name: places[name] for name in given} == given
    assert all(math.dist(place, given["B"]) < 100 for place in places.values())


def test_parallel_links_bow_apart_on_the_map(tmp_path):
    sections = exported(between_tanks(*(link("A", "B", pipe(name=name)) for name in "PQRS")), tmp_path)
    middles = [places_in(sections["COORDINATES"])["P.1"], *places_in(sections["VERTICES"]).values()]
    assert len(set(middles)) == 4


@pytest.mark.parametrize("ends", ["AB", "BA"])
@pytest.mark.parametrize("valve", ["gate-valve", "swing-check-valve"])
def test_the_added_junction_changes_no_flow(ends, valve):
    case = load(between_tanks(link(*ends, pipe("20 m", name="P", fittings=[valve, "exit"])), link("A", "B")))
    ours, theirs = reportgen.calculate(case).networks[0].links[0], second_opinion(case)
    assert [theirs.flows["P"], theirs.flows["P.2"]] == pytest.approx([ours.flow] * 2, rel=0.02, abs=1e-6)


def test_the_command_asks_which_and_replaces_only_its_own_file(tmp_path):
    write(tmp_path / "case.yaml", document(line(LOBE, pipe(), name="A"), line(LOBE, pipe(), name="B")))

    def export(*arguments):
        return cli("export", "case.yaml", "--epanet", *arguments, cwd=tmp_path)

    asked = export("out.inp")
    assert asked.returncode == 1 and "--name and one of: A, B" in asked.stderr
    assert [export("out.inp", "--name", name).returncode for name in "AB"] == [0, 0]
    assert "Case: B" in (tmp_path / "out.inp").read_text()
    assert export("case.yaml", "--name", "A").returncode == 1
    assert reportgen.load_case(tmp_path / "case.yaml").lines
