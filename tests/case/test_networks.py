"""What a network may say, and what it is told when it is wrong."""

import openpyxl
import pytest

import reportgen
from reportgen.reading import limits
from tests.support import LOBE, document, link, load, network, node, pipe, refusal, tank, write

NODES = [tank(pressure="3 bar"), node("A", 1), node("B", 2, demand="10 m3/h")]
LINKS = [link("R", "A"), link("A", "B")]
VALVE = pipe(fittings=["swing-check-valve"])


def case(nodes=NODES, links=LINKS, **keys):
    return document(networks=[network(nodes, links, **keys)])


@pytest.mark.parametrize(
    ("faulty", "field", "code"),
    [
        (case(links=[LINKS[0], link("A", "C")]), "links[1].to", "unknown-node"),
        (case([node("R"), *NODES[1:]]), "nodes", "no-held-pressure"),
        (case([*NODES, node("C"), node("D")], [*LINKS, link("C", "D")]), "nodes[3].name", "no-source"),
        (case([*NODES, node("C")]), "nodes[3].name", "loose-node"),
        (case([*NODES, node("a")]), "nodes[3].name", "same-name"),
        (case([*NODES[:2], {"name": "B"}]), "nodes[2].elevation", "missing-value"),
        (case([NODES[0] | {"demand": "1 l/s"}, *NODES[1:]]), "nodes[0].demand", "node-roles"),
        (case([*NODES[:2], node("B", at_pressure="3 bar")]), "nodes[2].at_pressure", "needs-key"),
        (case(links=[LINKS[0], link("B", "A", VALVE)]), "links[1].from", "turned-link"),
        (case([NODES[0], node("A", outfall=True), NODES[2]]), "nodes[2].name", "wrong-way"),
        (case(links=[*LINKS, link("A", "A")]), "links[2].to", "link-to-itself"),
        (case(links=[LINKS[0], {"from": "A", "to": "B"}]), "links[1]", "link-without-element"),
        (case(links=[LINKS[0], link("A", "B", pipe("long"))]), "links[1].length", None),
        (case(links=[LINKS[0], {"form": "A", "to": "B", **pipe()}]), "links[1].form", "misspelt-key"),
        (case(links=[LINKS[0], link("A", "B", pipe(rise="3 m"))]), "links[1]", "link-rise"),
        (case(links=[LINKS[0], link("A", "B", pipe("0.5 m"))]), "links[1]", "link-too-short"),
        (case(links=[LINKS[0], link("A", "B", pipe(flow="3 l/s"))]), "links[1].flow", "flow-in-network"),
        (case(situations=[{"name": "S", "open": ["C"]}]), "situations[0].open[0]", "unknown-node"),
        (case(situations=[{"name": "S", "open": ["A"]}]), "situations[0].open[0]", "not-an-outlet"),
        (case(situations=[{"name": "S", "closed": ["A"]}]), "situations[0].closed[0]", "unknown-link"),
        (case(situations=[{"name": "S", "closed": ["R-A"]}]), "situations[0].closed", "closed-off"),
        (case(fluid={"type": "gas", "gas": "air"}), "fluid", "gas-network"),
        (case(inlet_pressure="3 bar"), "inlet_pressure", "not-for-network"),
        (case(links=LINKS * (limits.LINKS // 2 + 1)), "links", "too-many"),
        (
            case(links=LINKS * 101, situations=[{"name": number} for number in range(50)]),
            "situations",
            "network-too-large",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_told_once_with_its_place(faulty, field, code):
    (fault,) = refusal(faulty).faults
    assert fault.field == f"networks[0].{field}" and fault.line
    assert not code or fault.problem.code == f"input.{code}"


def test_a_fault_in_a_link_of_one_element_is_on_its_own_line(tmp_path):
    path = write(tmp_path / "case.yaml", case(links=[LINKS[0], link("A", "B", pipe(spec="PVX 125"))]))
    (fault,) = refusal(path).faults
    assert "PVX 125" in path.read_text().splitlines()[fault.line - 1]


def test_the_rise_of_a_link_goes_to_the_pipes_that_give_none():
    route = [pipe("10 m", rise="-2 m"), LOBE, pipe("100 m"), pipe("200 m")]
    flat = load(case(links=[LINKS[0], link("A", "B", {"route": route})])).networks[0].variants[0]
    assert [laid.rise for laid in flat.pipes] == pytest.approx([1, -2, 1, 2])


def test_a_network_takes_those_line_defaults_that_it_has():
    defaults = {"margin": "40 %", "outlet_pressure": "2 bar", "flow": "5 l/s"}
    loaded = load(case() | {"line_defaults": defaults}).networks[0]
    assert (loaded.margin, loaded.flow) == (0.4, None)


INLINE = case(
    [
        tank("1", 2.5),
        node("NA", 0.5),
        node("3", 4, demand="12.5 m3/h", at_pressure="2 bar"),
        node("4", 6, outfall=True),
    ],
    [
        link("1", "NA", {"pump": "centrifugal", "curve": "pump.csv"}),
        link("NA", "3", pipe("120.5 m", fittings=[{"type": "bend-90", "count": 2}, "gate-valve"])),
        link(
            "NA",
            "4",
            pipe("900 m", {"bore": "50 mm", "material": "steel"}, fittings=[{"type": "custom", "zeta": 1.5}]),
        ),
    ],
    checks=False,
)
NODE_ROWS = [
    ["Knoop", "Hoogte [m]", "Druk [bar]", "Afname [m3/h]", "Bij druk [bar]", "Uitloop"],
    [1, 2.5, 0, None, None, None],
    ["NA", 0.5, None, 0, None, "nee"],
    [3, 4, None, 12.5, 2, None],
    [4, 6, "-", None, None, "ja"],
]
LINK_ROWS = [
    ["Van", "Naar", "Buis", "Lengte (m)", "Hulpstukken", "Bore [mm]", "Materiaal", "zeta", "Pomp", "curve"],
    [1, "NA", None, None, None, None, None, None, "centrifugaal", "pump.csv"],
    ["NA", 3, "PVC 125 PN10", 120.5, "2x bocht 90, schuif", None, None, None, None, None],
    ["NA", 4, None, 900, None, 50, "staal", 1.5, None, None],
]


def as_csv(folder):
    for name, rows in (("nodes", NODE_ROWS), ("links", LINK_ROWS)):
        cells = [
            [
                "" if cell is None else str(cell).replace(".", ",") if type(cell) is float else str(cell)
                for cell in row
            ]
            for row in rows
        ]
        write(folder / f"{name}.csv", "".join(";".join(row) + "\r\n" for row in cells))
    return "nodes.csv", "links.csv"


def as_workbook(folder):
    book = openpyxl.Workbook()
    for sheet, rows in ((book.active, LINK_ROWS), (book.create_sheet("Knopen"), NODE_ROWS)):
        for row in rows:
            sheet.append(row)
    book.save(folder / "net.xlsx")
    return "net.xlsx", "net.xlsx"


@pytest.mark.parametrize("saved", [as_csv, as_workbook])
def test_tables_give_what_the_same_lists_do(saved, tmp_path):
    write(tmp_path / "pump.csv", "flow [m3/h],head [m]\n0,40\n50,35\n100,20\n")
    cases = [
        reportgen.load_case(write(tmp_path / "case.yaml", written))
        for written in (INLINE, case(*saved(tmp_path), checks=False))
    ]
    inline, from_files = (reportgen.calculate(loaded).to_dict()["networks"][0] for loaded in cases)
    assert (from_files["nodes"], from_files["links"]) == (inline["nodes"], inline["links"])
    assert not cases[1].origin.remarks


def test_a_fault_in_a_table_names_its_cell(tmp_path):
    write(tmp_path / "links.csv", "from,to,pipe,length [m]\nR,A,PVC 125 PN10,100\nA,C,PVC 125 PN10,100\n")
    (fault,) = refusal(write(tmp_path / "case.yaml", case(links="links.csv"))).faults
    assert (fault.file, fault.line, fault.value) == (str(tmp_path / "links.csv"), 3, "C") and fault.column


def test_slips_in_a_table_are_told(tmp_path):
    row = "R,A,PVC 125 PN10,100\n"
    write(tmp_path / "nodes.csv", "name,pressure [bar],demand [l/s]\nR,3,\nA,,1\nB,,\n")
    write(tmp_path / "links.csv", f"from,to,pipe,length [m]\n{row}{row}A,B,PVC 125 PN10,100\n")
    path = write(tmp_path / "case.yaml", case("nodes.csv", "links.csv"))
    remarks = reportgen.load_case(path).origin.remarks
    assert [remark.code for remark in remarks] == ["input.link-twice", "input.end-without-demand"]
    write(tmp_path / "links.csv", f"from,to,pipe,length [m]\n{row}A,B,PVC 125 PN10,\n")
    assert 'row 3, column "length [m]"' in str(refusal(path)) and "Fill it in" in str(refusal(path))
