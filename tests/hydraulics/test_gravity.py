"""Lines that run on their head, sewers and taps."""

import math
import random

import fluids
import pytest
from epanet import toolkit

import reportgen
from tests.reader import mended
from tests.support import (
    HILL,
    LOBE,
    PASTE,
    G,
    check,
    codes,
    document,
    judged,
    line,
    newtonian,
    pipe,
    results,
    smooth,
    solve,
)

# EPANET's own viscosity is 1.1e-5 ft²/s.
AS_EPANET = newtonian("1.02193 mPa.s")


def by_epanet(tmp_path, head, pipes, demands=None):
    """Through pipes of (m, mm, roughness, ζ), into a reservoir at level 0 or to junctions that draw l/s.

    Gives the flow in m³/s, and the head at the end.
    """
    last = len(pipes)
    rows = ["[RESERVOIRS]", f"n0 {head}", "" if demands else f"n{last} 0", "[JUNCTIONS]"]
    rows += [f"n{number} 0 {demand}" for number, demand in enumerate(demands or [0] * (last - 1), 1)]
    rows += [
        "[PIPES]",
        *(
            f"p{number} n{number} n{number + 1} {' '.join(map(str, figures))}"
            for number, figures in enumerate(pipes)
        ),
    ]
    rows += ["[OPTIONS]", "UNITS LPS", "HEADLOSS D-W", "ACCURACY 0.00001", "[END]"]
    (tmp_path / "line.inp").write_text("\n".join(rows))
    project = toolkit.createproject()
    toolkit.open(project, str(tmp_path / "line.inp"), str(tmp_path / "line.rpt"), "")
    toolkit.openH(project)
    toolkit.initH(project, 0)
    toolkit.runH(project)
    flow = toolkit.getlinkvalue(project, 1, toolkit.FLOW) / 1000
    end = toolkit.getnodevalue(project, toolkit.getnodeindex(project, f"n{last}"), toolkit.HEAD)
    toolkit.deleteproject(project)
    return flow, end


@pytest.mark.parametrize("seed", range(30))
def test_the_flow_from_a_head_agrees_with_epanet(seed, tmp_path):
    draw = random.Random(seed)
    bore, roughness = draw.choice([40, 80, 150, 300]), draw.choice([0.0015, 0.05, 0.5])
    parts = [
        (draw.randrange(20, 400), draw.uniform(0, 6), draw.uniform(0.3, 3)) for _ in range(draw.randint(2, 3))
    ]
    spec, mains = {"bore": f"{bore} mm", "roughness": f"{roughness:.4f} mm"}, draw.choice([0, 0, 20])
    route = [
        pipe(f"{length} m", spec, rise=f"{-fall:.4f} m", fittings=[{"type": "custom", "zeta": f"{zeta:.4f}"}])
        for length, zeta, fall in parts
    ]
    solved = solve(*route, fluid=AS_EPANET, inlet_pressure=f"{mains} mH2O", checks=False)
    head = mains + sum(fall for _, _, fall in parts)
    # EPANET takes Swamee and Jain's fit to Colebrook, which moves a flow by up to 1.1 %. Its pipes are
    # made as much shorter as that fit lies higher.
    point = solved.pipes[0].reynolds, roughness / bore
    share = fluids.Colebrook(*point) / fluids.friction.Swamee_Jain_1976(*point)
    flow, _ = by_epanet(
        tmp_path, head, [(share * length, bore, roughness, zeta) for length, zeta, _ in parts]
    )
    assert solved.flow == pytest.approx(flow, rel=0.001)


def test_a_row_of_taps_agrees_with_epanet(tmp_path):
    row = pipe("120 m", "PE100 50 PN10", taps={"count": 12, "flow": "15 l/min"})
    solved = solve(row, fluid=AS_EPANET, checks=False)
    flow, end = by_epanet(tmp_path, 100, [(10, 44, 0.0015, 0)] * 12, [0.25] * 12)
    assert (solved.flow, solved.friction_loss / 1000 / G) == pytest.approx((flow, 100 - end), rel=0.01)


def test_taps_equal_as_many_pipes_with_their_own_flow():
    ends = {"flow": "100 l/min", "inlet_pressure": "3 bar", "outlet_pressure": "1 bar"}
    rest = pipe("50 m", "PE100 40 PN10")
    row = solve(rest | {"length": "90 m", "taps": {"count": 3, "flow": "20 l/min"}}, rest, **ends)
    stretches = (rest | {"length": "30 m", "flow": f"{flow} l/min"} for flow in (100, 80, 60))
    split = solve(*stretches, rest | {"flow": "40 l/min"}, **ends)
    assert row.required_pressure == pytest.approx(split.required_pressure)
    assert row.pipes[-1].flow == pytest.approx(40 / 60000)


def test_on_a_falling_pipe_the_first_tap_can_be_the_one_that_falls_short():
    row = pipe("100 m", "PE100 63 PN10", rise="-10 m", taps={"count": 10, "flow": "5 l/min"})
    checked = check(solve(row, inlet_pressure="1.2 bar", outlet_pressure="1.5 bar"), "pump-duty")
    # The first tap lies a metre down, and friction is next to nothing.
    assert (checked.status, checked.value) == ("fail", pytest.approx(0.3e5 - 998 * G, rel=0.02))


def test_a_full_sewer_by_the_explicit_prandtl_colebrook_formula():
    solved = solve(pipe("45 m", "PVC 200 SN8", slope="5 mm/m"), fluid=newtonian())
    bore, root = 0.1882, math.sqrt(2 * G * 0.1882 * 0.005)
    velocity = -2 * root * math.log10(1.5e-6 / (3.7 * bore) + 2.51e-6 / (bore * root))
    assert (solved.pipes[0].velocity, solved.verdict) == (pytest.approx(velocity, rel=1e-3), "pass")
    assert solved.pumps == () and solved.required_pressure == 0 and solved.capacity == solved.flow


@pytest.mark.parametrize("slope", ["0.5 %", "1:200", "50 cm per 100 m", "5 mm per meter", "0,5 cm/m"])
def test_ways_to_write_a_slope(slope):
    assert solve(pipe(slope=slope), checks=False).pipes[0].rise == pytest.approx(-0.5)


def test_a_sewer_that_settles_is_told_the_fall_that_it_needs():
    design = line(
        pipe("45 m", "PVC 200 SN8", slope="3 mm/m"), fluid={"type": "pig-slurry", "dry_matter": "6 %"}
    )
    settles = check(results(design).lines[0], "min-velocity")
    assert settles.status == "fail" and "fall of at least" in settles.what_to_do
    assert check(judged(mended(design, settles.remedies[0])), "min-velocity").status == "pass"


def test_sewer_pipe_is_no_pressure_pipe():
    solved = solve({"pump": "any"}, pipe("200 m", "PVC 160 SN8", rise="8 m"), flow="60 m3/h")
    assert check(solved, "pressure-rating").status == "fail"


@pytest.mark.parametrize(
    ("route", "keys"),
    [
        # A fall of 1 m pushes with 9.8 kPa, and the yield stress resists with 4 × 20 × 100 / 0.1 = 80.
        (pipe(spec=smooth(), rise="-1 m"), {"fluid": PASTE}),
        (pipe(profile=HILL), {"inlet_pressure": "0.3 bar"}),
    ],
)
def test_a_line_that_does_not_start_by_itself_fails(route, keys):
    solved = results(line(route, **keys)).lines[0]
    assert (solved.flow, solved.duty, check(solved, "pump-duty").status) == (0, "no-delivery", "fail")


def test_a_shortfall_of_pressure_is_called_that():
    ends = {"inlet_pressure": "3 bar", "outlet_pressure": "1 bar", "margin": "0 %"}
    solved = results(line(pipe("200 m", "PE100 32 PN10"), flow="10 m3/h", **ends)).lines[0]
    short = check(solved, "pump-duty")
    assert (short.status, short.value) == ("fail", pytest.approx(solved.friction_loss - 2e5))
    assert "pressure falls short" in short.finding and solved.advice.pump is None
    assert not any("pump" in outcome.finding for outcome in solved.checks)
    assert solved.capacity == pytest.approx(solve(pipe("200 m", "PE100 32 PN10"), **ends).flow)


@pytest.mark.parametrize(
    ("design", "code"),
    [
        (line(pipe(rise="1 m")), "no-flow"),
        (line(pipe(rise="-1 m", slope="1 %")), "exclusive"),
        (line(pipe(taps={"count": 12, "flow": "20 l/min"}), flow="1 l/s"), "taps-exceed"),
        (line(pipe(taps={"count": 12, "flow": "20 l/min"}), pipe()), "taps-leave-nothing"),
        (line(pipe(taps={"count": 2, "flow": "1 l/min"}), LOBE, pipe()), "taps-before-pump"),
        (line(pipe(taps={"count": 501, "flow": "1 l/min"})), "too-many"),
    ],
)
def test_refusals(design, code):
    assert codes(document(design)) == [code]


def test_a_half_full_sewer_runs_as_fast_as_a_full_one():
    sewer, keys = (
        pipe("45 m", "PVC 200 SN8", slope="10 mm/m"),
        {"fluid": newtonian(), "margin": "0 %", "particle": {"size": "0.4 mm"}},
    )
    full = solve(sewer, **keys)
    half = solve(sewer, flow=f"{full.flow / 2:.8f} m3/s", **keys)
    assert check(half, "min-velocity").value == pytest.approx(full.pipes[0].velocity, rel=1e-4)


def test_a_line_that_is_too_high_for_its_mains_gets_a_dossier_and_a_sensible_pipe():
    row = pipe("400 m", "PE100", rise="25 m", taps={"count": 4, "flow": "10 l/min"})
    solved = results(line(row, inlet_pressure="3 bar", outlet_pressure="1 bar"))
    # 25 m of water is 2.45 bar, and 2 bar is there.
    assert "the height alone takes 0.45\u00a0bar more" in reportgen.render_html(solved)
    # 40 l/min runs at 1.9 m/s in PE100 25, and at 1.1 m/s in PE100 32.
    assert solved.lines[0].pipes[0].designation == "PE100 32 PN10"
    assert "No pipe mends that" in solved.lines[0].choices[0]
