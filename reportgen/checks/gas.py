"""The checks of a gas line."""

import numpy as np

from reportgen.checks.check import Check, Status, exceeds
from reportgen.checks.rating import worst_strain
from reportgen.checks.strength import PIPE_CLASS
from reportgen.formula.formula import Array, Worksheet
from reportgen.formula.symbols import CASE, DEFINITION, Citation
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.terrain import Fall, crests, is_served
from reportgen.messages import Message
from reportgen.physics.gas import MAX_VELOCITY
from reportgen.physics.pressure import STATIC_PRESSURE, SUPPLY_NEEDED
from reportgen.units import ATMOSPHERE

# From this pressure on, in Pa, a gas counts as compressed: our own choice.
_COMPRESSED = 0.5e5
_WATER_DENSITY = 1000.0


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
    own = study.line.max_velocity
    status: Status
    if own and own < MAX_VELOCITY and not exceeds(value, MAX_VELOCITY):
        status = "warn" if exceeds(value, own) else "pass"
        finding = Message(
            f"finding.max-velocity.{'own' if status == 'warn' else status}", value=value, limit=own
        )
        return Check("max-velocity", status, value, own, "m/s", CASE, finding, run)
    status = "fail" if exceeds(value, MAX_VELOCITY) else "pass"
    finding = Message(f"finding.gas-velocity.{status}", value=value, limit=MAX_VELOCITY)
    return Check(
        "max-velocity", status, value, MAX_VELOCITY, "m/s", Citation("DSM", "section", "1.5"), finding, run
    )


def _highest_pressures(study: GasStudy) -> Array:
    """Of each pipe: at its start, and with the margin where that is reckoned from the outlet."""
    inlets: Array = np.array([each.inlet for each in study.passages if each.losses])
    if not study.from_inlet:
        inlets += study.line.loss_margin * (inlets - study.passages[-1].outlet)
    return inlets - ATMOSPHERE


def pressure_rating(study: GasStudy, sheet: Worksheet | None = None) -> Check:
    layout = study.layout
    strain = worst_strain(
        layout, [(None, study.gas.temperature, _highest_pressures(study)[layout.point_run])]
    )
    strain.work_rating(sheet)
    return strain.check("pressure-rating", PIPE_CLASS).unless(strain.lacking)


def material(study: GasStudy, sheet: Worksheet | None = None) -> Check:
    """With the outlet shut, every pipe stands at the inlet's pressure."""
    value, runs = float(_highest_pressures(study).max()), study.layout.runs
    brittle = next((run for run in runs if run.pipe.pipe.material == "pvc"), None)
    unnamed = next((run for run in runs if run.pipe.pipe.material in (None, "plastic")), None)
    is_compressed = exceeds(value, _COMPRESSED)
    status: Status = "fail" if brittle and is_compressed else "pass"
    limit = _COMPRESSED if brittle else None
    finding = Message(f"finding.material.{status}", value=value, limit=limit)
    check = Check("material", status, value, limit, "Pa", Citation("ASME"), finding, brittle)
    return check.unless(
        Message("finding.needs-material", pipe=unnamed.label) if unnamed and is_compressed else None
    )


def open_sags(layout: Layout) -> list[Fall]:
    """The low points without a trap that water could shut. A sag is a crest of the levels turned over."""
    levels, traps = -layout.point_level, layout.points_with("condensate-trap")
    return [sag for sag in crests(levels, layout.least_bump / 2) if not is_served(levels, sag, traps)]


def condensate(study: GasStudy, sheet: Worksheet | None = None) -> Check | None:
    """Its value is what it takes to push through the sags once they stand full."""
    if study.gas.gas != "biogas":
        return None
    layout, sags = study.layout, open_sags(study.layout)
    if not sags:
        return Check("condensate", "pass", 0.0, None, "Pa", DEFINITION, Message("finding.condensate.pass"))
    depth = sum(min(sag.climb, sag.height) for sag in sags)
    value = STATIC_PRESSURE(sheet, rho=_WATER_DENSITY, g=study.gravity, dz=depth)
    limit = max(study.inlet - ATMOSPHERE - study.line.outlet_pressure, 0.0)
    deepest = max(sags, key=lambda sag: min(sag.climb, sag.height)).top
    distance = float(layout.point_distance[deepest])
    finding = Message("finding.condensate.warn", value=value, limit=limit, distance=distance)
    return Check(
        "condensate", "warn", value, limit, "Pa", DEFINITION, finding, layout.run_at(deepest), distance
    )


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
