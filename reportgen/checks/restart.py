"""Can the full line be got moving again after a stop."""

from dataclasses import replace

import numpy as np

from reportgen.checks.check import NO_PUMP, Check, Status, exceeds, skipped
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import DEFINITION
from reportgen.hydraulics.layout import Run, Stage, Station
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.edges import to_shear
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.paths import Path, best_arrivals, line_along
from reportgen.hydraulics.operation import Operation
from reportgen.messages import Message, some
from reportgen.physics.pressure import ASSUMED_YIELD_STRESS, RESTART_PRESSURE


def _stress_at_rest(properties: Properties, sheet: Worksheet | None = None) -> float:
    fluid = properties.at_rest or properties.rheology
    if properties.at_rest:
        note(sheet, "work.fitted-at-rest")
    if fluid.yield_stress:
        return fluid.yield_stress
    note(sheet, "work.no-yield-stress")
    return float(ASSUMED_YIELD_STRESS(sheet, K=fluid.consistency, n=fluid.flow_index))


def restart_pressure(scenario: Operation, stress: float, sheet: Worksheet | None = None) -> float:
    """Up to the outlet, or up to a crest that cannot hold the siphon if that takes more."""
    layout = scenario.layout
    bores = layout.summed_to_points(np.array([run.pipe.length / run.section.diameter for run in layout.runs]))

    def up_to(point: int, beyond: float, sheet: Worksheet | None = None) -> float:
        return float(
            RESTART_PRESSURE(
                sheet,
                margin=scenario.margin,
                tau_0=stress,
                L_d=float(bores[point]),
                rho=scenario.fluid.rheology.density,
                g=scenario.installation.gravity,
                dz=float(layout.point_level[point]),
                p_out=beyond,
                p_in=layout.line.inlet_pressure,
            )
        )

    needs = (1 + scenario.margin) * 4 * stress * bores + scenario.weight * layout.point_level
    floors, beyond = scenario.drops.floors, np.flatnonzero(layout.point_is_past_pumps)
    crest = [(int(it), float(floors[it])) for it in beyond[np.argsort((needs + floors)[beyond])[-1:]]]
    return up_to(*max([(-1, layout.line.outlet_pressure), *crest], key=lambda end: up_to(*end)), sheet)


def _hardest_start(study: LiquidStudy) -> tuple[LiquidStudy, Path] | None:
    """Of a network, the easiest way to the outlet that is hardest to get going, as a line."""
    expected, layout = study.expected, study.layout
    assert isinstance(expected, NetworkOperation) and isinstance(layout, NetworkLayout)
    stress = (1 + study.line.loss_margin) * max(map(_stress_at_rest, study.fluids))
    held, receivers = expected.tank_heads(), expected.receivers

    def beyond(stage: Stage, head: float) -> float:
        return head - to_shear(stage, stress) if isinstance(stage, Run) else expected.pumped_to(stage, head)

    best = best_arrivals(layout, {at: it for at, it in held.items() if at not in receivers}, beyond)
    spares = {
        at: best[at].head - held.get(at, expected.weight * layout.levels[at])
        for at in receivers
        if at in best
    }
    paths = (best[at].path for at in sorted(spares, key=spares.__getitem__))
    path = next(
        (it for it in paths if any(isinstance(layout.stages[step.position], Run) for step in it)), None
    )
    if not path:
        return None
    return study.along(line_along(layout, path).model_copy(update={"margin": study.line.margin})), path


def network_restart(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    if not study.line.fluid.IS_SLURRY or not (found := _hardest_start(study)):
        return None
    (way, path), layout = found, study.layout
    assert isinstance(layout, NetworkLayout)
    node = layout.line.nodes[layout.goal(path[-1])]
    links = dict.fromkeys(layout.span_of[it.position].name for it in path)
    note(sheet, "work.restart-path", end=node.name, links=some(list(links)))
    check = restart(way, sheet)
    assert check
    stage = layout.stages[path[check.stage.position].position] if check.stage else None
    scenario = check.scenario and study.at(0.0, check.scenario.fluid, check.scenario.margin)
    return replace(check, stage=stage if isinstance(stage, Station) else None, scenario=scenario, node=node)


def needed_to_start(study: LiquidStudy) -> float:
    """With the margin, for the stiffest fluid of its range; nothing unless it is slurry."""
    if isinstance(study.layout, NetworkLayout):
        found = _hardest_start(study) if study.line.fluid.IS_SLURRY else None
        return needed_to_start(found[0]) if found else 0.0
    at_rest = (study.at(0.0, it, study.line.loss_margin) for it in study.fluids if study.line.fluid.IS_SLURRY)
    return max((restart_pressure(it, _stress_at_rest(it.fluid)) for it in at_rest), default=0.0)


def restart(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    if not study.line.fluid.IS_SLURRY:
        return None
    reliefs = sum(study.line.relief_settings)

    def needed(scenario: Operation, sheet: Worksheet | None = None) -> float:
        return restart_pressure(scenario, _stress_at_rest(scenario.fluid, sheet), sheet)

    def available(scenario: Operation) -> float:
        return sum(scenario.centrifugal_pressures.values()) + reliefs

    at_rest = [study.at(0.0, fluid, study.line.loss_margin) for fluid in study.fluids]
    scenario = max(at_rest, key=lambda it: needed(it) - available(it))
    value, limit = needed(scenario, sheet), available(scenario)
    if study.lacks_pump and value > 0:
        return skipped("restart", "Pa", DEFINITION, NO_PUMP, value)
    status: Status = "fail" if exceeds(value, limit) else "pass"
    station = next(iter(study.layout.stations), None)
    finding = Message(f"finding.restart.{status}{'' if station else '-by-itself'}", value=value, limit=limit)
    return Check("restart", status, value, limit, "Pa", DEFINITION, finding, station, scenario=scenario)
