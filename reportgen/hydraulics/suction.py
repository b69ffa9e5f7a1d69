"""The NPSH and the suction lift at the inlets of the pumps."""

from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.solver import at_rest


def suction_scenarios(study: LiquidStudy) -> list[Solution]:
    """Return the scenarios that run, or else the fluids at rest: the lift alone can still be too much."""
    return study.running or [at_rest(study.installation, fluid) for fluid in study.fluids]


def least_npsh(study: LiquidStudy, pump: Pump) -> float:
    return min(scenario.duty_of(pump).npsh_available() for scenario in suction_scenarios(study))


def suction_lift(study: LiquidStudy) -> float:
    """Return how far the suction pipes rise above the liquid that they draw from, in m."""
    pipework, points = study.pipework, study.pipework.points
    if not pipework.intakes:
        return 0.0
    heads = study.installation.tank_heads(study.properties)
    lowest_head = min(heads[tank] for tank in pipework.intakes.values())
    supply_level = lowest_head / study.installation.weight(study.properties)
    return max(float(points.level[points.is_suction].max()) - supply_level, 0.0)
