"""The solver against the exact waves of pipes without friction."""

import numpy as np
import pytest

from reportgen.hydraulics.transient.solver import simulate
from reportgen.hydraulics.transient.system import LAW_STEPS, Link, Nodes, Reaches, System

STEP, FLOW, IMPEDANCE, TANK = 0.01, 0.01, 4e7, 6e5
JOUKOWSKY = IMPEDANCE * FLOW


def system(pairs, flows, impedances, floor=-1e9, seconds=4.0):
    """Node 0 is a tank. A valve shuts at once between the last node of `pairs` and a second tank."""
    start, end = np.array(pairs).T
    last, nothing = int(end.max()), np.zeros(len(pairs))
    return System(
        nodes=Nodes(np.full(last + 2, TANK), np.full(last + 2, floor), (0, last + 1)),
        reaches=Reaches(
            start,
            end,
            np.array(flows),
            np.array(impedances),
            nothing,
            nothing,
            nothing + FLOW,
            nothing.astype(int),
            [np.ones(LAW_STEPS)],
        ),
        links=[Link(start=last, end=last + 1, flow=FLOW, valve=1.0)],
        time_step=STEP,
        period=0.0,
        earliest_end=seconds,
        latest_end=seconds,
    )


def straight(reaches=20, **keys):
    return system(
        [(node, node + 1) for node in range(reaches)], [FLOW] * reaches, [IMPEDANCE] * reaches, **keys
    )


def at_valve(system):
    return simulate([system], keep_history=True)[0].history[1:, -2]


def test_an_instant_closure_gives_joukowskys_square_wave_with_a_period_of_4l_over_a():
    pressures = at_valve(straight())
    square = np.where(np.arange(len(pressures)) % 80 < 40, TANK + JOUKOWSKY, TANK - JOUKOWSKY)
    assert len(pressures) >= 400 and pressures == pytest.approx(square, abs=1)


def test_a_cavity_closes_with_more_than_joukowsky():
    # With h from the tank down to vapour, each round trip adds 2h/B to the flow at the cavity. Joukowsky is
    # 2.5h here, so that flow runs −1.5, 0.5 and 2.5, and the cavity is gone 0.4 into the third trip. The
    # wave of that trip returns to a closed valve with 4.5h above vapour.
    depth = JOUKOWSKY / 2.5
    pressures = at_valve(straight(floor=TANK - depth, seconds=2.0))
    assert pressures[40:135] == pytest.approx(TANK - depth)
    assert pressures[140:160] == pytest.approx(TANK + 1.5 * depth, rel=1e-6)
    assert pressures.max() == pytest.approx(TANK + 3.5 * depth, rel=1e-6)


def test_a_wave_divides_over_the_pipes_that_meet_at_a_node():
    # From the tank to a tee at node 5, with a dead end of half the impedance, and on to the valve.
    feed, dead = [(node, node + 1) for node in range(5)], [(5, 6), (6, 7), (7, 8), (8, 9)]
    on = [(5, 10), (10, 11), (11, 12)]
    tee = system(
        feed + dead + on,
        [FLOW] * 5 + [0.0] * 4 + [FLOW] * 3,
        [IMPEDANCE] * 5 + [IMPEDANCE / 2] * 4 + [IMPEDANCE] * 3,
    )
    history = simulate([tee], keep_history=True)[0].history
    passed = 2 * 1 / (1 + 2 + 1) * JOUKOWSKY
    assert history[3:5, 5] == pytest.approx([TANK, TANK + passed])
    assert history[8, 9] == pytest.approx(TANK + 2 * passed)


def test_a_system_does_not_notice_the_others_in_its_batch():
    middle = straight(floor=TANK - 1e5, seconds=1.0)
    alone, together = simulate([middle])[0], simulate([straight(7), middle, straight(33, seconds=9.0)])[1]
    assert alone.duration == together.duration
    assert [heads.tolist() for heads in alone[:3]] == [heads.tolist() for heads in together[:3]]
