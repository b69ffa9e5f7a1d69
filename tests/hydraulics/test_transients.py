"""Whole lines in the simulation."""

import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import transients as benchmark
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.transient.plan import EVENTS, plans_of
from reportgen.hydraulics.transient.solver import simulate
from tests.support import (
    CATTLE,
    HILL,
    LOBE,
    PASTE,
    WATER,
    G,
    centrifugal,
    check,
    document,
    judge,
    line,
    load,
    newtonian,
    pipe,
    smooth,
    solve,
)

PUMP = centrifugal((0, 60), (40, 55), (80, 40), (120, 15))
STEEL = {"bore": "100 mm", "wall": "4 mm", "material": "steel", "rating": "16 bar"}
FLAT = smooth("125 mm", rating="14 bar", lay_flat=True)
FILTER = {"equipment": "Filter", "pressure_loss": "0.3 bar", "at_flow": "60 m3/h"}
ROUTES = {
    "tank": ([pipe("300 m", rise="-30 m", fittings=["inlet", "gate-valve", "exit"])], {"flow": "30 m3/h"}),
    "mixed": (
        [pipe("6 m", rise="1 m"), PUMP, pipe("40 m", STEEL), FILTER, pipe("200 m", "PE100 125 PN10")],
        {},
    ),
    "boosted": ([LOBE, pipe("200 m", fittings=["gate-valve"]), LOBE, pipe("100 m", rise="9 m"), FILTER], {}),
    "twin": (
        [PUMP, PUMP, pipe("2 m", fittings=["ball-valve"]), pipe("500 m", "PVC 90 PN16", rise="50 m")],
        {},
    ),
    "shut before a booster": ([PUMP, pipe("200 m", fittings=["gate-valve"]), LOBE, pipe(rise="40 m")], {}),
    "slack": ([LOBE, pipe(spec=FLAT, profile=HILL)], {}),
    "branch": ([LOBE, pipe(), pipe("200 m", flow="30 m3/h", fittings=["tee-run"])], {}),
}


def event(solved, name):
    return next(transient for transient in solved.transients if transient.event == name)


@pytest.mark.parametrize("fluid", [WATER, PASTE], ids=["water", "yield-stress"])
@pytest.mark.parametrize("name", ROUTES)
def test_a_line_with_no_event_stays_at_its_steady_state(name, fluid):
    route, keys = ROUTES[name]
    study = LiquidStudy(load(document(line(*route, fluid=fluid, **keys))).lines[0], G)
    assert study.running
    events = EVENTS[: 1 + bool(study.pipework.pumps)]
    batches = [batch for event in events for plan in plans_of(study, event) for batch in plan.in_full()]
    systems = [setup.system for batch in batches for setup in batch.setups()]
    idle = [
        replace(
            system,
            links=[link._replace(valve=0.0, run_down=math.inf) for link in system.links],
            earliest_end=system.latest_end,
        )
        for system in systems
    ]
    for system, waves in zip(idle, simulate(idle), strict=True):
        assert np.abs([waves.highest - system.nodes.head, waves.lowest - system.nodes.head]).max() < 1


def test_an_instant_closure_on_a_line_without_friction_gives_joukowsky():
    fluid, wide = newtonian("0.01 mPa.s"), smooth("1 m", wall="40 mm", modulus="3 GPa", rating="25 bar")
    solved = solve(pipe("50 m", wide), velocity="1 m/s", fluid=fluid, inlet_pressure="8 bar")
    wave = 1000 * math.sqrt(2.19e6 / (1 + 2.19 * 1 / (3 * 0.04)))
    closure = event(solved, "closure")
    assert (closure.highest_pressure, closure.lowest_pressure) == pytest.approx(
        (8e5 + wave, 8e5 - wave), rel=2e-3
    )


def test_a_slow_trip_gives_the_pressure_of_a_rigid_column():
    # The flow falls as 1/(1 + t/5 s), so the column slows by v/5 s at first. A sudden start doubles that.
    pump, wide = LOBE | {"run_down": "5 s", "flow": "20 m3/h"}, STEEL | {"bore": "150 mm"}
    solved = solve(
        pump, pipe("100 m", wide, fittings=["exit"]), outlet_pressure="3 bar", margin="0 %", fluid=newtonian()
    )
    fall = solved.pipes[0].start_pressure - event(solved, "trip").lowest_pressure
    assert fall == pytest.approx(2 * 1000 * 100 * solved.pipes[0].velocity / 5, rel=0.1)


def test_lay_flat_hose_and_an_air_valve_hold_atmospheric_pressure():
    assert event(solve(LOBE, pipe("600 m", FLAT, rise="4 m")), "trip").lowest_pressure == 0
    ridge = [{"distance": f"{x} m", "elevation": f"{z} m"} for x, z in ((0, 0), (333, 12), (900, 10))]
    for fittings, lowest in (([], -0.99e5), (["air-valve"], 0)):
        curves = solve(LOBE, pipe("900 m", profile=ridge, fittings=fittings), interlocked=True).surges
        assert np.interp(333, curves.lowest.x, curves.lowest.y) == pytest.approx(lowest, abs=100)


def test_lay_flat_hose_of_unknown_stiffness_gets_an_assumed_wave():
    solved = solve(LOBE, pipe("600 m", FLAT))
    assert solved.pipes[0].wave_speed == 150 and any("150 m/s" in remark for remark in solved.remarks)


def test_the_valve_that_closes_is_the_last_one_beyond_the_pumps():
    near = judge(
        pipe("5 m", fittings=["gate-valve"]),
        PUMP,
        pipe("3 m", fittings=["gate-valve"]),
        pipe("900 m", rise="9 m"),
    )
    assert "end of pipe 2 " in event(near, "closure").description
    assert event(near, "closure").column_parts
    none = judge(pipe("5 m", fittings=["gate-valve"]), PUMP, pipe("900 m", rise="9 m"))
    assert "at the outlet" in event(none, "closure").description


def test_against_a_displacement_pump_slower_valves_than_the_fastest_are_tried():
    def closure(**keys):
        return event(solve(LOBE, pipe("100 m", "PVC 110 PN10"), **keys), "closure")

    instant, by_hand, checked = (
        closure(closing_time="0 s", checks=False),
        closure(closing_time="4 s"),
        closure(closing_time="0 s"),
    )
    assert instant.highest_pressure < 10e5 < by_hand.highest_pressure
    assert checked.highest_pressure == pytest.approx(by_hand.highest_pressure, rel=0.03)
    assert "worse here than a faster valve" in checked.description


def test_a_pipe_in_many_pieces_gives_the_wave_of_the_whole():
    whole = judge(LOBE, pipe("400 m", rise="4 m"), fluid=CATTLE, closing_time="10 s")
    pieces = judge(LOBE, *[pipe("2 m", rise="0.02 m")] * 200, fluid=CATTLE, closing_time="10 s")
    assert event(pieces, "closure").highest_pressure == pytest.approx(
        event(whole, "closure").highest_pressure, rel=1e-3
    )


@pytest.mark.parametrize(
    ("length", "closing_time"), [("0.5 m", "24 h"), ("5 m", "120 s"), ("90 km", "0.1 s")]
)
def test_extreme_lines_end_and_reach_the_relief_setting(length, closing_time):
    solved = judge(LOBE | {"flow": "5 m3/h"}, pipe(length), closing_time=closing_time)
    closure = event(solved, "closure")
    assert closure.duration / closure.time_step < 10_000
    assert 8e5 <= check(solved, "surge").value < 8e5 + 1.5 * 1000 * 340 * solved.pipes[0].velocity


@pytest.mark.slow
def test_a_sample_of_closure_peaks_agrees_with_the_peer_and_holds_when_the_step_is_halved():
    differences = benchmark.measured(mains=15, ordinary=15)
    assert len(differences.against_peer) >= 9
    assert max(differences.against_peer + differences.parted_first_blow) < 0.1
    assert len(differences.halved) >= 20 and max(differences.halved) < 0.02


@pytest.mark.slow
@pytest.mark.exhaustive
def test_closure_peaks_agree_with_the_peer_and_hold_when_the_step_is_halved():
    differences = benchmark.measured()
    assert (
        len(differences.against_peer) >= 60
        and max(differences.against_peer + differences.parted_first_blow) < 0.1
    )
    assert len(differences.halved) >= 200 and max(differences.halved) < 0.02
    assert benchmark.table(differences) in (benchmark.DOCS).read_text("utf-8")
