"""Pipes that are alike are worked out once. Each must get what it would have got on its own."""

import random

import pytest

from reportgen.case.edits import SetElementKey, applied
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import pipe_losses
from tests.support import CATTLE, LOBE, WATER, G, document, line, load, pipe

FITTINGS = [
    [],
    [],
    ["bend-45"],
    ["bend-90", "gate-valve"],
    ["tee-run"],
    ["tee-branch"],
    [{"type": "quick-coupler", "spacing": "6 m"}],
]


def study_of(*route, **keys):
    return LiquidStudy(load(document(line(*route, **keys))).lines[0], G)


def mixed_route(seed):
    dice, flow, route = random.Random(seed), 90, []
    for _ in range(80):
        keys = {"fittings": dice.choice(FITTINGS), "fouling": dice.choice(["0 mm"] * 4 + ["2 mm"])}
        if route and dice.random() < 0.05:
            keys["flow"] = f"{(flow := flow - 6)} m3/h"
        elif dice.random() < 0.05:
            keys["taps"], flow = {"count": 2, "flow": "1 m3/h"}, flow - 2
        spec = dice.choice(["PVC 125 PN10"] * 4 + ["PVC 160 PN10"])
        route.append(pipe(f"{dice.uniform(6, 30):.1f} m", spec, **keys))
    return route


@pytest.mark.parametrize("fluid", [WATER, CATTLE])
@pytest.mark.parametrize("seed", range(4))
def test_each_pipe_loses_what_it_does_on_its_own(seed, fluid):
    solution = study_of(*mixed_route(seed), flow="90 m3/h", fluid=fluid).expected
    pipes = solution.pipework.pipes
    alone = [pipe_losses(pipe, solution.fluid.rheology, solution.flow, "auto") for pipe in pipes]
    assert len(solution.pipework.by_losses.firsts) < len(pipes)
    assert solution.losses == alone
    assert solution.component_losses == [losses.total for losses in alone]
    assert solution.required_pressure == pytest.approx(sum(solution.component_losses), rel=1e-12)


def test_a_cone_counts_at_its_own_joint_only():
    narrow, wide = pipe("10 m"), pipe("10 m", "PVC 160 PN10")
    study = study_of(
        narrow, wide, narrow, wide | {"fittings": [{"type": "cone", "angle": "20 °"}]}, flow="60 m3/h"
    )
    joints = [[fitting.type for fitting in losses.fittings] for losses in study.expected.losses]
    assert joints == [["enlargement"], ["contraction"], ["cone"], []]


def test_another_relief_setting_shares_the_pipes_and_another_flow_does_not():
    study = study_of(LOBE, pipe(), pipe(flow="30 m3/h"))
    relieved = study.with_line(applied(study.line, [SetElementKey(0, "max_pressure", 5e5)]))
    assert relieved.pipework.pipes is study.pipework.pipes
    assert [design.pipework.pumps[0].max_pressure for design in (study, relieved)] == [8e5, 5e5]
    assert relieved.pipework.components[0] is relieved.pipework.pumps[0]
    faster = study.with_line(applied(study.line, [SetElementKey(0, "flow", 120 / 3600)]))
    assert [laid.share for laid in faster.pipework.pipes] == pytest.approx([1, 0.25])
