"""Jobs as a new user would type them. They are model-written, and the farms are invented."""

import shutil
from pathlib import Path

import pytest

from reportgen import calculate, load_case
from tests.support import refusal

FOLDER = Path(__file__).parent / "first-attempts"
HOUR = 3600


def designations(line):
    return [pipe.pipe.name for pipe in line.pipes]


def fittings(pipe):
    return [(fitting.type, fitting.count) for fitting in pipe.fittings]


@pytest.mark.slow
@pytest.mark.parametrize("number", ["1", "3", "4", "5b", "6", "7", "8"])
def test_it_is_worked_out_as_it_stands(number):
    (path,) = FOLDER.glob(f"{number}-*.yaml")
    assert calculate(load_case(path)).verdict in ("pass", "warn", "fail")


def test_a_slurry_by_its_name_gets_a_dry_matter_that_is_said_to_be_assumed():
    case = load_case(FOLDER / "1-silo.yaml")
    (line,) = case.lines
    assert (line.fluid.dry_matter, line.flow * HOUR, line.pipes[0].rise) == (0.085, pytest.approx(60), 5)
    assert fittings(line.pipes[0]) == [("bend-90", 4), ("gate-valve", 1)]
    (remark,) = (
        remark for remark in calculate(case).lines[0].remarks if remark.code == "remark.typical-dry-matter"
    )
    assert "aangenomen is 8,5 %" in remark


def test_digestate_through_tyleen():
    line = load_case(FOLDER / "3-digestaat.yaml").lines[0]
    assert (line.fluid.temperature, line.pumps[0].pump, designations(line)) == (
        38,
        "displacement",
        ["PE100 110"],
    )
    assert fittings(line.pipes[0]) == [("bend-90", 6), ("swing-check-valve", 1), ("gate-valve", 1)]


def test_drinking_water_with_its_meter_and_troughs():
    (line,) = load_case(FOLDER / "5b-drinkwater.yaml").lines
    first, meter, last = line.route
    assert fittings(first) == [("ball-valve", 1), ("elbow", 3)]
    assert (line.fluid.type, meter.equipment, meter.rated_loss) == ("water", "Watermeter", 0.3e5)
    assert (last.taps.count, last.taps.flow) == (12, pytest.approx(0.020 / 60))


@pytest.mark.slow
def test_the_hose_set_takes_one_round_of_the_edits_that_are_named(tmp_path):
    path = Path(shutil.copy(FOLDER / "2-sleepslang.yaml", tmp_path))
    message, text = str(refusal(path)), path.read_text("utf-8")
    edits = {"pipe: 5 duim platte slang": "pipe: aanvoerslang 5 duim", "length: 1.400 m": "length: 1400 m"}
    diesel = "diesel: 1,45 euro per liter"
    assert len(message.splitlines()) == 3 and all(
        f'"{edit}"' in message for edit in (*edits.values(), diesel)
    )
    for old, new in edits.items():
        text = text.replace(old, new)
    path.write_text(f"{diesel}\n" + text.replace(f"    {diesel}\n", ""), "utf-8")
    case = load_case(path)
    (line,) = case.lines
    assert designations(line) == ["supply-hose 125", "drag-hose 102"]
    assert (line.dilution, line.volume, line.pumps[0].speed, case.diesel_price) == (0.5, 1200, 9, 1450)
    assert [element.equipment for element in line.route[-2:]] == ["Verdeler", "Sleepvoetbemester"]
    assert calculate(case).lines[0].flow * HOUR == pytest.approx(150)


def pasted(path):
    (fault,) = refusal(path).faults
    assert str(refusal(path)).endswith(fault.replacement)
    path.write_text(path.read_text("utf-8").partition("lines:")[0] + fault.replacement, "utf-8")
    return load_case(path)


@pytest.mark.slow
def test_the_ring_is_shown_as_a_network_that_can_be_pasted(tmp_path):
    (network,) = calculate(pasted(Path(shutil.copy(FOLDER / "5a-ring.yaml", tmp_path)))).networks
    assert len(network.situations) == 5
    for situation in network.situations:
        (hydrant,) = (node for node in situation.nodes if node.name == situation.name)
        assert abs(hydrant.flow) * HOUR == pytest.approx(120) and hydrant.pressure >= 4e5


def test_a_ring_keeps_its_pump_heights_and_other_fittings(tmp_path):
    text = (FOLDER / "5a-ring.yaml").read_text("utf-8").partition("    route:")[0]
    (tmp_path / "ring.yaml").write_text(
        text
        + """    tracé:
      - {buis: PVC 200, lengte: 5 m, hoogte: 1 m}
      - {pomp: lobbenpomp, vermogen: 30 kW}
      - {buis: PVC 160, lengte: 300 m, hoogte: "2,5 m", hulpstukken: [2 bochten, hydrant]}
      - {buis: PVC 160, lengte: 200 m, hoogte: -1 m}
      - {buis: PVC 160, lengte: 100 m, hoogte: "-1,5 m", hulpstukken: hydrant}
""",
        "utf-8",
    )
    (network,) = pasted(tmp_path / "ring.yaml").networks
    assert [(node.elevation, bool(node.demand)) for node in network.nodes] == [
        (0, False),
        (1, True),
        (3.5, True),
        (2.5, False),
    ]
    assert network.links[0].route[1].power == 30e3
    assert fittings(network.links[1].route[0]) == [("bend-90", 2)]


def test_hydrants_on_one_pipe_are_spread_round_the_ring(tmp_path):
    text = (FOLDER / "5a-ring.yaml").read_text("utf-8").partition("    route:")[0]
    (tmp_path / "ring.yaml").write_text(
        text + "    route: [{pipe: PVC, length: 900 m, fittings: 8 hydranten}]", "utf-8"
    )
    (network,) = pasted(tmp_path / "ring.yaml").networks
    assert [link.route[0].length for link in network.links[1:]] == [100] * 9 and len(network.situations) == 8


def test_two_lines_that_are_called_alternatives_are_remarked_on():
    (remark,) = load_case(FOLDER / "4-offerte.yaml").origin.remarks
    assert remark.code == "input.lines-as-alternatives"
