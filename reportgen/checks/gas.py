"""The checks of a gas line."""

import numpy as np

from reportgen.checks.check import Check, Status, exceeds
from reportgen.checks.rating import worst_strain
from reportgen.checks.strength import PIPE_CLASS
from reportgen.checks.vacuum import hardest_sucked, wall_lacking
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import CASE, DEFINITION, Citation
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.terrain import Fall, crests, falls, is_served
from reportgen.hydraulics.water_hammer import collapse_pressure
from reportgen.messages import Message
from reportgen.physics.gas import MAX_VELOCITY
from reportgen.physics.pressure import STATIC_PRESSURE, SUPPLY_NEEDED
from reportgen.units import ATMOSPHERE

# From this pressure on, in Pa, a gas counts as compressed: our own choice.
_COMPRESSED = 0.5e5
_WATER_DENSITY = 1000.0
# Our own choice: a pipe with less than this slope is level.
_LEVEL = 1e-4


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


def _highest_pressure(study: GasStudy) -> float:
    """With the outlet shut, every pipe stands at it. It has the margin if it is reckoned from the outlet."""
    highest = max(each.inlet for each in study.passages)
    margin = 0.0 if study.from_inlet else study.line.loss_margin * (highest - study.passages[-1].outlet)
    return highest + margin - ATMOSPHERE


def pressure_rating(study: GasStudy, sheet: Worksheet | None = None) -> Check:
    pressures = np.full(len(study.layout.point_run), _highest_pressure(study))
    strain = worst_strain(study.layout, [(None, study.gas.temperature, pressures)])
    strain.work_rating(sheet)
    return strain.check("pressure-rating", PIPE_CLASS).unless(strain.lacking)


def vacuum(study: GasStudy, sheet: Worksheet | None = None) -> Check | None:
    """For a line that a fan or a vacuum pump draws on."""
    layout = study.layout
    lows = np.array([min(it.inlet, it.outlet) - ATMOSPHERE for it in study.passages if it.losses])[
        layout.point_run
    ]
    if lows.min() >= -DUST:
        return None
    point, collapse = hardest_sucked(layout, lows)
    if (flat := np.flatnonzero(layout.point_is_lay_flat & (lows < -DUST))).size:
        point, collapse = int(flat[-1]), 0.0
    value, limit = float(lows[point]), -collapse if np.isfinite(collapse) else None
    outcome = "borne" if value >= -collapse else "buckles" if collapse else "flat"
    distance, run = float(layout.point_distance[point]), layout.run_at(point)
    collapse_pressure(run, sheet)
    finding = Message(f"finding.high-point.{outcome}", value=value, limit=limit, distance=distance)
    status: Status = "pass" if outcome == "borne" else "fail"
    return Check(
        "high-point", status, value, limit, "Pa", DEFINITION, finding, run, distance, is_minimum=True
    ).unless(wall_lacking(layout, lows))


def material(study: GasStudy, sheet: Worksheet | None = None) -> Check:
    value, runs = _highest_pressure(study), study.layout.runs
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


def level_end(layout: Layout) -> int | None:
    """Where a line that is level for most of its length stops being so, unless that part has a trap."""
    distances, levels, least = layout.point_distance, layout.point_level, layout.least_bump / 2
    lengths = np.diff(distances)
    is_level = (np.abs(np.diff(levels)) <= _LEVEL * lengths) | (np.ptp(levels) < least)
    flat = np.flatnonzero(is_level & (lengths > 0))
    if lengths[flat].sum() <= layout.length / 2:
        return None
    traps = distances[layout.points_with("condensate-trap"), np.newaxis]
    has_trap = ((distances[flat] <= traps) & (traps <= distances[flat + 1])).any()
    return None if has_trap else int(flat[-1]) + 1


def low_end(layout: Layout) -> int | None:
    """The last point, if water runs to there with no trap to take it.

    Water that runs back to the start goes into the digester or the gas holder.
    """
    traps, levels = layout.points_with("condensate-trap"), layout.point_level
    last = falls(levels, layout.least_bump / 2)[-1:]
    if not last or levels[last[0].bottom :].max() - levels[last[0].bottom] >= layout.least_bump / 2:
        return None
    is_at_foot = levels <= levels[last[0].bottom] + last[0].height / 10
    return None if (traps & is_at_foot)[last[0].top :].any() else len(levels) - 1


def condensate(study: GasStudy, sheet: Worksheet | None = None) -> Check | None:
    """Its value is what it takes to push through the sags once they stand full."""
    if study.gas.gas != "biogas":
        return None
    layout, sags = study.layout, open_sags(study.layout)
    level = level_end(layout)
    if not sags and (point := level or low_end(layout)):
        finding = Message(f"finding.condensate.{'level' if level else 'low-end'}")
        where = layout.run_at(point), float(layout.point_distance[point])
        return Check("condensate", "warn", None, None, "Pa", DEFINITION, finding, *where)
    if not sags:
        return Check("condensate", "pass", 0.0, None, "Pa", DEFINITION, Message("finding.condensate.pass"))
    depth = sum(min(sag.climb, sag.height) for sag in sags)
    value = STATIC_PRESSURE(sheet, rho=_WATER_DENSITY, g=study.gravity, dz=depth)
    limit = max(study.inlet - ATMOSPHERE - study.line.outlet_pressure, 0.0)
    deepest = max(sags, key=lambda sag: min(sag.climb, sag.height)).top
    distance = float(layout.point_distance[deepest])
    finding = Message("finding.condensate.warn", value=value, limit=limit, distance=distance, loss=study.loss)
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
