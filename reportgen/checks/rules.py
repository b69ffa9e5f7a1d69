"""Which checks a line gets, and in what order."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from reportgen.case.accepted import ON_STRENGTH
from reportgen.checks import (
    air,
    data_range,
    drive,
    gas,
    pumping,
    restart,
    siphon,
    strength,
    supply,
    surge,
    vacuum,
    velocity,
)
from reportgen.checks.check import Check
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.hydraulics.transient.events import Event

AnyStudy = LiquidStudy | GasStudy
Rule = Callable[[Any, Worksheet | None], Check | None]

FOR_LIQUIDS: dict[str, Rule] = {
    "pump-duty": pumping.pump_duty,
    "drive-power": drive.drive_power,
    "operating-region": drive.operating_region,
    "min-velocity": velocity.min_velocity,
    "max-velocity": velocity.max_velocity,
    "least-bore": velocity.least_bore,
    "material": strength.material,
    "pressure-rating": strength.pressure_rating,
    "surge": surge.surge_check,
    "pump-trip": surge.pump_trip,
    "blocked-line": strength.blocked_line,
    "high-point": vacuum.high_point,
    "air-pockets": air.air_pockets,
    "cavitation": vacuum.cavitation,
    "priming": vacuum.priming,
    "siphon": siphon.siphon,
    "run-back": siphon.run_back,
    "restart": restart.restart,
    "fluid-range": data_range.fluid_range,
}
FOR_NETWORKS: dict[str, Rule] = {"min-pressure": supply.min_pressure} | FOR_LIQUIDS
FOR_NETWORKS |= {"pump-duty": pumping.network_duty, "restart": restart.network_restart}
FOR_GAS: dict[str, Rule] = {
    "supply-pressure": gas.supply_pressure,
    "max-velocity": gas.max_velocity,
    "pressure-rating": gas.pressure_rating,
    "high-point": gas.vacuum,
    "material": gas.material,
    "condensate": gas.condensate,
}
# The checks that rest on a simulation, which is cheaper for many studies at once.
SIMULATED: dict[str, Event] = {"surge": "closure", "max-velocity": "closure", "pump-trip": "trip"}


def rules_for(study: AnyStudy) -> dict[str, Rule]:
    """A rule returns None where it does not apply."""
    if isinstance(study, GasStudy):
        return FOR_GAS
    return FOR_NETWORKS if isinstance(study.layout, NetworkLayout) else FOR_LIQUIDS


def judged(rule: Rule, study: AnyStudy, sheet: Worksheet | None = None) -> Check | None:
    """The rule's outcome, with the contractor's reason if it is a warning that he accepts."""
    check = rule(study, sheet)
    if check and check.status == "warn" and check.id not in ON_STRENGTH:
        return replace(check, accepted=dict(study.line.accepted).get(check.id))
    return check


def run_checks(study: AnyStudy) -> list[Check]:
    return [check for rule in rules_for(study).values() if (check := judged(rule, study))]
