"""The checks of a gas line."""

import numpy as np

from reportgen.checks.check import Check, Status, exceeds
from reportgen.checks.rating import rating_lacking, worst_strain
from reportgen.checks.strength import PIPE_CLASS
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import CASE, Citation
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.layout import Run
from reportgen.messages import Message
from reportgen.physics.gas import MAX_VELOCITY
from reportgen.physics.pressure import SUPPLY_NEEDED
from reportgen.units import ATMOSPHERE


def _narrowing(run: Run) -> float:
    """How many times faster the gas is in the narrowest nozzle or meter than in their pipe."""
    throats = [it.bore for it in run.pipe.fittings if it.bore and it.kind.rule in ("nozzle", "meter")]
    return max([1.0, *((run.section.diameter / bore) ** 2 for bore in throats)])


def max_velocity(study: GasStudy, sheet: Worksheet | None = None) -> Check:
    speeds = [
        (study.velocity(each, min(each.inlet, each.outlet)) * _narrowing(each.losses.run), each.losses.run)
        for each in study.passages
        if each.losses
    ]
    value, run = max(speeds, key=lambda pair: pair[0])
    status: Status = "fail" if exceeds(value, MAX_VELOCITY) else "pass"
    finding = Message(f"finding.gas-velocity.{status}", value=value, limit=MAX_VELOCITY)
    return Check(
        "max-velocity", status, value, MAX_VELOCITY, "m/s", Citation("DSM", "section", "1.5"), finding, run
    )


def pressure_rating(study: GasStudy, sheet: Worksheet | None = None) -> Check:
    layout, temperature = study.layout, study.gas.temperature
    inlets = np.array([each.inlet for each in study.passages if each.losses])
    if not study.from_inlet:
        inlets += study.line.loss_margin * (inlets - study.passages[-1].outlet)
    strain = worst_strain(layout, [(None, temperature, inlets[layout.point_run] - ATMOSPHERE)])
    strain.work_rating(sheet)
    return strain.check("pressure-rating", PIPE_CLASS).unless(rating_lacking(layout, temperature))


def supply_pressure(study: GasStudy, sheet: Worksheet | None = None) -> Check | None:
    """Whether a given inlet pressure drives the flow through."""
    line = study.line
    # With no pressure at the inlet and none asked at the outlet, a fan there draws what it takes.
    if line.inlet_pressure <= 0 and not (study.from_inlet and line.gives("outlet_pressure")):
        return None
    value = SUPPLY_NEEDED(
        sheet,
        margin=line.loss_margin,
        dp_loss=study.loss,
        dp_s=study.static_pressure,
        p_out=line.outlet_pressure,
    )
    status: Status = "fail" if exceeds(value, line.inlet_pressure) else "pass"
    finding = Message(f"finding.supply-pressure.{status}", value=value, limit=line.inlet_pressure)
    return Check("supply-pressure", status, value, line.inlet_pressure, "Pa", CASE, finding)
