"""How each column of the result tables is headed and shown in the workbook."""

from collections.abc import Callable
from typing import Any, NamedTuple

from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.report.findings import finding_of, shown_limit
from reportgen.report.shown_units import check_unit
from reportgen.results.tables import Row
from reportgen.units import UNITS

# Stands for the unit that the dossier gives the pressures of its lines.
PRESSURE = "pressure"

Shown = Callable[[Row, Wording], Any]


class Column(NamedTuple):
    """`shown` gives what a person reads, where that is not the table's own value."""

    head: str
    unit: str = ""
    shown: Shown | None = None


def _worded(code: str) -> Shown:
    return lambda row, _: Message(code.format_map(row.cells))


def _attribute(name: str) -> Shown:
    return lambda row, _: getattr(row.thing, name)


def _check_unit(row: Row) -> str:
    return check_unit(row.thing, row.owners[0])


def _in_check_unit(value: float | None, row: Row) -> float | None:
    return None if value is None else UNITS[_check_unit(row)].from_si(value)


def _where_and_when(row: Row, words: Wording) -> str:
    check = row.thing
    at = None if check.distance is None else Message("text.at-distance", distance=check.distance)
    return "; ".join(words.say(it) for it in (check.element, at, check.circumstances) if it)


def _fitting_sources(row: Row, words: Wording) -> str:
    return "; ".join(words.say(it.message) for it in (row.thing.source, row.thing.correction) if it)


def _arithmetic(row: Row, words: Wording) -> str:
    """In the signs of a pocket calculator, where the results have those of Python."""
    text: str = row.thing.substituted.replace("**", "^").replace("log(", "ln(")
    return text.replace(",", ";").replace(".", ",") if words.decimal_sign == "," else text


_LINE = Column("label.line")
_SUBJECT = Column("label.line-or-drain", shown=lambda row, _: row.owners[0].name)
_VERDICT = Column("label.outcome", shown=_worded("label.status.{verdict}"))
_FLOW = Column("label.flow", "m3/h")
_VELOCITY = Column("label.velocity", "m/s")
_SHAFT_POWER = Column("label.shaft-power", "kW")
_FRICTION = Column("label.friction", PRESSURE)
_FITTINGS = Column("label.fittings", PRESSURE)

# In the order of the sheets and their columns. None leaves out what another column already tells a person.
SHEETS: dict[str, dict[str, Column | None]] = {
    "lines": {
        "name": _LINE,
        "verdict": _VERDICT,
        "duty": Column("label.duty", shown=_worded("name.duty.{duty}")),
        "flow": _FLOW,
        "required_pressure": Column("label.pressure-needed", PRESSURE),
        "shaft_power": _SHAFT_POWER,
        "friction_loss": _FRICTION,
        "fitting_loss": _FITTINGS,
        "equipment_loss": Column("label.equipment", PRESSURE),
        "static_pressure": Column("label.static", PRESSURE),
        "inlet_pressure": Column("label.inlet-pressure", PRESSURE),
        "outlet_pressure": Column("label.outlet-pressure", PRESSURE),
        "water_friction_loss": Column("label.water-friction", PRESSURE),
        "mass_flow": Column("label.mass-flow", "kg/h"),
        "specific_energy": Column("label.specific-energy", "kWh/m3"),
        "running_time": Column("label.running-time", "h"),
        "cost": Column("label.cost", "EUR"),
        "model": Column("label.model", shown=_worded("name.model.{model}")),
        "dry_matter": Column("label.dry-matter", "%"),
        "density": Column("label.density", "kg/m3"),
        "yield_stress": Column("label.yield-stress", "Pa"),
        "consistency": Column("label.consistency", "Pa.s^n"),
        "flow_index": Column("label.flow-index"),
        "viscosity": Column("label.viscosity", "mPa.s"),
        "kinematic_viscosity": Column("label.kinematic-viscosity", "mm2/s"),
        "warnings": Column("label.warnings"),
        "remarks": Column("text.assumptions"),
    },
    "pipes": {
        "line": _LINE,
        "pipe_number": Column("label.number"),
        "name": Column("label.pipe", shown=lambda row, _: row.thing.given.name or row.thing.designation),
        "designation": Column("label.size-and-class"),
        "length": Column("label.length", "m"),
        "bore": Column("label.bore", "mm"),
        "flow": _FLOW,
        "velocity": _VELOCITY,
        "reynolds": Column("label.reynolds"),
        "regime": Column("label.regime", shown=_attribute("regime_label")),
        "friction_factor": Column("label.friction-factor"),
        "gradient": Column("label.gradient", "Pa/m"),
        "friction_loss": _FRICTION,
        "fitting_loss": _FITTINGS,
        "start_pressure": Column("label.start-pressure", PRESSURE),
        "wall_shear_rate": Column("label.wall-shear-rate", "1/s"),
        "apparent_viscosity": Column("label.apparent-viscosity", "mPa.s"),
        "critical_velocity": Column("label.critical-velocity", "m/s"),
        "deposition_velocity": Column("label.deposition-velocity", "m/s"),
        "eckstaedt_velocity": Column("label.eckstaedt-velocity", "m/s"),
        "wave_speed": Column("label.wave-speed", "m/s"),
    },
    "fittings": {
        "line": _LINE,
        "pipe_number": Column("label.pipe"),
        "type": Column("label.fitting", shown=_attribute("label")),
        "count": Column("label.count"),
        "zeta": Column("label.zeta"),
        "velocity": _VELOCITY,
        "loss": Column("label.loss", "Pa"),
        "source": Column("label.source", shown=_fitting_sources),
    },
    "pumps": {
        "line": _LINE,
        "name": Column("label.pump", shown=_attribute("label")),
        "flow": _FLOW,
        "pressure": Column("label.pressure", PRESSURE),
        "head": Column("label.head", "m"),
        "efficiency": Column("label.efficiency", "%"),
        "shaft_power": _SHAFT_POWER,
        "npsh_available": Column("label.npsh-available", "m"),
        "npsh_required": Column("label.npsh", "m"),
        # Without it, the end of a pump's curve would pass for its duty point.
        "duty": Column("label.duty", shown=lambda row, _: Message(f"name.duty.{row.owners[0].duty}")),
    },
    "checks": {
        "line": _SUBJECT,
        "drain": None,
        "id": Column("label.check", shown=_attribute("title")),
        "status": Column("label.outcome", shown=_worded("label.status.{status}")),
        "value": Column("label.value", shown=lambda row, _: _in_check_unit(row.thing.value, row)),
        "limit": Column("label.limit", shown=lambda row, _: _in_check_unit(shown_limit(row.thing), row)),
        "unit": Column("label.unit", shown=lambda row, words: words.unit(_check_unit(row))),
        "place": Column("label.where-and-when", shown=_where_and_when),
        "finding": Column("label.finding", shown=lambda row, _: finding_of(row.thing, row.owners[0])),
        "what_to_do": Column("label.what-to-do"),
    },
    "steps": {
        "line": _SUBJECT,
        "drain": None,
        "sheet": Column("label.section", shown=lambda row, _: row.owners[1].title),
        "id": Column("label.step", shown=_worded("step.{id}")),
        "substituted": Column("label.arithmetic", shown=_arithmetic),
        "value": Column("label.value"),
        "shown": None,
        "unit": Column("label.unit", shown=lambda row, words: words.unit(row.thing.unit)),
        "source": Column("label.source", shown=lambda row, _: row.thing.formula.source.message),
    },
    "parts": {
        "type": None,
        "item": Column("label.part"),
        "size": Column("label.size"),
        "quantity": Column("label.quantity"),
        "unit": Column("label.unit", shown=lambda row, _: row.thing.unit or Message("name.pieces")),
        "price": Column("label.price", "EUR"),
        "cost": Column("label.amount", "EUR"),
    },
    "drains": {
        "name": Column("label.drain"),
        "verdict": _VERDICT,
        "discharge": Column("label.discharge", "l/s"),
        "head": Column("label.head-needed", "cm"),
        "required_bore": Column("label.required-bore", "mm"),
        "longest_drain": Column("label.longest-drain", "m"),
        "largest_area": Column("label.largest-area", "ha"),
        "manning_factor": Column("label.manning-factor"),
        "nominal_manning_factor": Column("label.nominal-manning"),
        "capacity_lost": Column("label.capacity-lost", "%"),
        "visser_factor": Column("label.visser-factor"),
        "plastic_factor": Column("label.plastic-factor"),
        "warnings": Column("label.warnings"),
        "remarks": Column("text.assumptions"),
    },
}
