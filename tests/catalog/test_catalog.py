import math

import pytest

from reportgen.catalog import water
from reportgen.catalog.pipes import pipes, standard_name
from tests.support import CATTLE, check, codes, document, line, pipe, results, solve


def fluid(**keys):
    return solve(pipe(), flow="60 m3/h", fluid=keys).fluid


def test_nakamura_matches_his_table():
    slurry = fluid(type="cattle-slurry", dry_matter="4.7 %", temperature="6 °C")
    assert (slurry.consistency, slurry.flow_index, slurry.density) == pytest.approx(
        (0.564, 0.486, 1021), abs=5e-4
    )


def test_the_canadian_table_holds_the_pipe_consistency():
    slurry = fluid(type="cattle-slurry", source="canadian-1973", dry_matter="5.8 %")
    assert slurry.flow_index == pytest.approx(0.744)
    assert slurry.consistency * ((3 * 0.744 + 1) / (4 * 0.744)) ** 0.744 == pytest.approx(0.0277)


def test_achkari_begdouri():
    slurry = fluid(type="rundveedrijfmest", source="achkari-begdouri", dry_matter="7 %", temperature="20 °C")
    assert slurry.consistency == pytest.approx(8.722e-10 * math.exp(4830 / 293.15 + 0.58319 * 7))
    assert slurry.flow_index == pytest.approx(0.6894 + 0.0046831 * 20.15 - 0.042813 * 7)


@pytest.mark.parametrize(("dry_matter", "viscosity"), [(1, 0.004), (7, 0.030), (4, math.sqrt(0.004 * 0.030))])
def test_pig_slurry(dry_matter, viscosity):
    assert fluid(type="Varkensmengmest", dry_matter=f"{dry_matter} %").viscosity == pytest.approx(viscosity)


def test_hen_slurry_is_imags_example():
    hen = {"type": "kippenmest", "dry_matter": "17.4 %"}
    solved = solve(pipe("1 m", {"bore": "90 mm", "roughness": "0.25 mm"}), velocity="1 m/s", fluid=hen)
    assert solved.friction_loss == pytest.approx(1143.3, abs=0.05)


def test_extrapolation_warns_and_then_asks_for_data():
    statuses = [
        check(solve(pipe(), flow="60 m3/h", fluid=CATTLE | {"dry_matter": dry_matter}), "fluid-range").status
        for dry_matter in ("9 %", "9.5 %")
    ]
    assert statuses == ["pass", "warn"]
    assert codes(document(line(pipe(), flow="60 m3/h", fluid=CATTLE | {"dry_matter": "14 %"}))) == [
        "beyond-source"
    ]


def test_the_other_cattle_sources_are_worked_out_too():
    others = [
        line(pipe(), flow="60 m3/h", fluid=CATTLE | {"source": name})
        for name in ("nakamura", "canadian-1973", "achkari-begdouri")
    ]
    lines = results(*others).lines
    assert list(lines[0].sources.values()) == pytest.approx([solved.friction_loss for solved in lines])


def test_water_matches_its_table():
    assert (water.density(20), water.viscosity(20), water.vapour_pressure(20)) == pytest.approx(
        (998.16, 1.0014e-3, 2341)
    )


def test_pipe_names():
    assert standard_name("pvc ø125 pn 12,5") == "PVC 125 PN12.5"
    assert pipes()[standard_name("PE 110 PN16")].bore == pytest.approx(0.090)
