"""Pipes that are alike are worked out once. Each must get what it would have got on its own."""

import random

import pytest
from reportgen.advice.trial_lines import with_elements

from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import run_losses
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
    operation = study_of(*mixed_route(seed), flow="90 m3/h", fluid=fluid).expected
    runs = operation.layout.runs
    alone = [run_losses(run, operation.fluid.rheology, operation.flow, "auto") for run in runs]
    assert len(operation.patterns) < len(runs)
    assert operation.runs == alone
    assert operation.stage_losses == [it.whole for it in alone]


def test_a_cone_counts_at_its_own_joint_only():
    narrow, wide = pipe("10 m"), pipe("10 m", "PVC 160 PN10")
    study = study_of(
        narrow, wide, narrow, wide | {"fittings": [{"type": "cone", "angle": "20 °"}]}, flow="60 m3/h"
    )
    joints = [[it.type for it in each.fittings] for each in study.expected.runs]
    assert joints == [["enlargement"], ["contraction"], ["cone"], []]


def test_another_relief_setting_shares_the_pipes_and_another_flow_does_not():
    study = study_of(LOBE, pipe(), pipe(flow="30 m3/h"))
    relieved = study.with_line(with_elements(study.line, {0: {"max_pressure": 5e5}}))
    assert relieved.layout.runs is study.layout.runs
    assert [it.layout.displacers[0].relief for it in (study, relieved)] == [8e5, 5e5]
    assert relieved.layout.stages[0] is relieved.layout.stations[0]
    faster = study.with_line(with_elements(study.line, {0: {"flow": 120 / 3600}}))
    assert [it.share for it in faster.layout.runs] == pytest.approx([1, 0.25])
