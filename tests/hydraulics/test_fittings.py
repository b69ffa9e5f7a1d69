import math
import re

import fluids
import pytest

import reportgen
from reportgen.catalog.fittings import fitting_kinds
from tests.support import CATTLE, line, newtonian, pipe, results, smooth, solve

FRICTION = fluids.friction_factor(1e5, 0)


def fitting_loss(*route, fluid=None, velocity="1 m/s", **keys):
    """In velocity heads of the first pipe. By default that is at Re 100 000."""
    solved = solve(*route, fluid=fluid or newtonian(), velocity=velocity, checks=False, **keys)
    return solved.fitting_loss / (500 * solved.pipes[0].velocity ** 2)


def zeta(fitting, **keys):
    return fitting_loss(pipe(spec=smooth(), fittings=[fitting]), **keys)


@pytest.mark.parametrize(
    ("fitting", "expected"),
    [
        ("schuifafsluiter", 0.5),
        ("globe-valve", 9),
        ("diaphragm-valve", 2.5),
        ("ball-valve", 0.15),
        ("exit", 1),
        ("terugslagklep", 1.2),
        ("disc-check-valve", 6),
        ("bellows-lined", 0),
        ("inlet", fluids.entrance_sharp()),
        ({"type": "gate-valve", "count": 3}, 1.5),
        ({"type": "butterfly-valve", "zeta": 12}, 12),
        ({"type": "custom", "kv": "200 m3/h"}, fluids.Kv_to_K(200, 0.1)),
        (
            "bend-90",
            fluids.bend_rounded(0.1, 90, FRICTION, bend_diameters=1.5) - FRICTION * math.pi / 2 * 1.5,
        ),
        (
            {"type": "bend", "angle": "30°", "radius": "0.4 m"},
            fluids.bend_rounded(0.1, 30, FRICTION, 0.4) - FRICTION * math.pi / 6 * 4,
        ),
        ({"type": "mitre", "angle": 45}, fluids.bend_miter(45)),
        ({"type": "bellows", "length": "0.5 m"}, 3 * FRICTION * 5),
        ({"type": "coil", "diameter": "2 m", "turns": 4}, 5 * 0.30 * FRICTION * math.pi * 20),
        ({"type": "nozzle", "bore": "50 mm"}, 16 * 1.06),
        ({"type": "quick-coupler", "spacing": "6.1 m"}, 0.30 * FRICTION * 1000),
        ({"type": "screen", "open_area": "50 %"}, fluids.round_edge_screen(0.5, 2414)),
    ],
)
def test_turbulent_factors(fitting, expected):
    assert zeta(fitting) == pytest.approx(expected, rel=2e-3)


def test_plates_and_meters_agree_with_the_iso_orifice():
    iso = fluids.discharge_coefficient_to_K(0.1, 0.05, 0.606)
    assert zeta({"type": "orifice", "bore": "50 mm"}) == pytest.approx(iso, rel=0.02)
    # DSM claims 15 % for its own figures.
    assert zeta({"type": "plate", "open_area": "25 %"}) == pytest.approx(iso, rel=0.15)
    assert 0.05 < zeta({"type": "venturi", "bore": "50 mm"}) / 15 < 0.2


# Wires of 1 mm, 4 mm apart, leave (4/5)² open, and those of 2 mm, 2 mm apart, a quarter. At 1 m/s, Re is
# the opening over ν. β is from the table in `fluids`, and ζ = β (1 − m²) / m².
@pytest.mark.parametrize(
    ("wire", "share", "viscosity", "beta"),
    [(1, 0.64, 40, 0.70), (1, 0.64, 20, 0.60), (1, 0.64, 100, 0.95), (2, 0.25, 25, 0.75)],
)
def test_a_screens_reynolds_number_is_that_of_its_opening(wire, share, viscosity, beta):
    screen = {"type": "screen", "open_area": f"{share:.0%}", "wire": f"{wire} mm"}
    solved = zeta(screen, fluid=newtonian(f"{viscosity} mPa.s"))
    assert solved == pytest.approx(beta * (1 - share**2) / share**2)


@pytest.mark.parametrize(("language", "step"), [("en", "Opening of a square mesh"), ("nl", "Maaswijdte")])
def test_the_dossier_works_out_a_screens_opening(language, step):
    screen = {"type": "screen", "open_area": "64 %", "wire": "1.7 mm"}
    solved = results(line(pipe(fittings=[screen]), flow="30 m3/h"))
    text = re.sub("<[^>]+>", "", reportgen.render_html(solved, language))
    assert re.search(r"6[.,]80?\smm", text[text.index(step) :][:300])


def test_laminar_corrections():
    thick = {"fluid": newtonian("200 mPa.s")}
    assert zeta("gate-valve", **thick) == pytest.approx(0.5 + 300 / 500)
    assert zeta("gate-valve", method="imag", **thick) == pytest.approx(0.5 * 14)
    assert zeta("gate-valve", method="imag-direct", velocity="1.01 m/s", **thick) == pytest.approx(0.5 * 2.5)
    assert zeta({"type": "custom", "zeta": 2}, method="imag", **thick) == pytest.approx(2)


def joint(first, second, cone=None, **keys):
    return fitting_loss(
        pipe(spec=smooth(first), fittings=[cone] if cone else []), pipe(spec=smooth(second)), **keys
    )


def test_changes_of_bore():
    assert joint("100 mm", "200 mm") == pytest.approx(0.75**2)
    assert joint("100 mm", "50 mm") == pytest.approx(16 * fluids.contraction_sharp(0.1, 0.05))
    assert joint("100 mm", "50 mm", {"type": "cone", "angle": "60 °"}) == pytest.approx(16 * 0.06)
    mean = (FRICTION + fluids.friction_factor(2e5, 0)) / 2
    assert joint("100 mm", "50 mm", {"type": "cone", "length": "250 mm"}) == pytest.approx(
        mean * 15 / (8 * 0.1)
    )
    assert joint("100 mm", "200 mm", {"type": "cone", "angle": 10}) == pytest.approx(
        fluids.diffuser_conical(0.1, 0.2, angle=10, fd=FRICTION)
    )


@pytest.mark.parametrize(("index", "expected"), [(1, 1.375), (0.5, 1.129)])
def test_wilkinsons_laminar_enlargement(index, expected):
    fluid = {"type": "power-law", "consistency": "3 Pa.s^n", "flow_index": index, "density": "1000 kg/m3"}
    assert joint("100 mm", "200 mm", fluid=fluid) == pytest.approx(expected, abs=5e-4)


@pytest.mark.parametrize(
    ("type", "after", "bore", "expected"),
    [
        ("tee-run", 6, "100 mm", fluids.K_run_diverging_Crane(0.1, 0.1, 6, 4)),
        ("tee-branch", 4, "80 mm", fluids.K_branch_diverging_Crane(0.1, 0.08, 6, 4)),
        ("tee-run", 20, "100 mm", 4 * fluids.K_run_converging_Crane(0.1, 0.1, 10, 10)),
        ("tee-branch", 20, "100 mm", 4 * fluids.K_branch_converging_Crane(0.1, 0.1, 10, 10)),
    ],
)
def test_tees_refer_to_the_combined_flow(type, after, bore, expected):
    route = (pipe(spec=smooth()), pipe(spec=smooth(bore), flow=f"{after} l/s", fittings=[type]))
    solved = solve(*route, fluid=newtonian(), flow="10 l/s", checks=False)
    assert solved.fitting_loss == pytest.approx(expected * 500 * solved.pipes[0].velocity ** 2)
    assert solved.pipes[1].flow == pytest.approx(after / 1000)


@pytest.mark.parametrize("fluid", [newtonian(), CATTLE])
def test_every_kind_is_worked_and_printed_with_its_source(fluid):
    sizes = {
        "radius": "0.2 m",
        "length": "0.1 m",
        "angle": 30,
        "bore": "60 mm",
        "diameter": "2 m",
        "open_area": "40 %",
        "zeta": 1,
    }
    fittings = [
        {"type": name, **{key: sizes[key] for key in kind.needs[:1]}}
        for name, kind in fitting_kinds().items()
        if name != "condensate-trap"
    ]
    next(fitting for fitting in fittings if fitting["type"] == "diffuser")["bore"] = "200 mm"
    solved = results(line(pipe(fittings=fittings), pipe(spec="PVC 110 PN10"), flow="40 m3/h", fluid=fluid))
    assert {fitting.type for fitting in solved.lines[0].pipes[0].fittings} == set(fitting_kinds()) - {
        "condensate-trap"
    }
    for language in ("nl", "en"):
        page = reportgen.render_html(solved, language)
        assert all(name in page for name in ("Rennels", "Crane TP-410", "Idelchik", "Blevins", "ISO 5167"))
        assert "bend_miter" not in page and "<b>fluids</b>" in page


def test_a_cones_own_zeta_refers_to_the_pipe_that_lists_it():
    narrow = pipe(spec=smooth("100 mm"), fittings=[{"type": "cone", "zeta": 0.2}])
    solved = solve(pipe(spec=smooth("200 mm")), narrow, velocity="0.5 m/s", fluid=newtonian())
    assert solved.fitting_loss == pytest.approx(0.2 * 1000 * 2**2 / 2)
