"""Can the full line be got moving again after a stop."""

import numpy as np

from reportgen.checks.check import NO_PUMP, NO_RELIEF, Check, Status, exceeds, skipped
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import DEFINITION
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation
from reportgen.messages import Message
from reportgen.physics.pressure import ASSUMED_YIELD_STRESS, RESTART_PRESSURE


def _stress_at_rest(properties: Properties, sheet: Worksheet | None = None) -> float:
    fluid = properties.at_rest or properties.rheology
    if properties.at_rest and not properties.band_end:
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


def needed_to_start(study: LiquidStudy) -> float:
    """With the margin, for the stiffest fluid of its range; nothing unless it is slurry."""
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
    if study.lacks_relief or (study.lacks_pump and value > 0):
        return skipped("restart", "Pa", DEFINITION, NO_RELIEF if study.lacks_relief else NO_PUMP, value)
    status: Status = "fail" if exceeds(value, limit) else "pass"
    station = next(iter(study.layout.stations), None)
    finding = Message(f"finding.restart.{status}{'' if station else '-by-itself'}", value=value, limit=limit)
    return Check("restart", status, value, limit, "Pa", DEFINITION, finding, station, scenario=scenario)
