"""The design basis: each input with where it came from."""

from collections.abc import Iterator
from typing import NamedTuple

from reportgen.case import fluids
from reportgen.case.flat_network import FlatNetwork
from reportgen.case.model import Case
from reportgen.case.route import CentrifugalPump, SpecifiedPump
from reportgen.case.section import Section
from reportgen.catalog import water
from reportgen.catalog.slurries import TYPICAL_DENSITY_SOURCE
from reportgen.formula.symbols import ASSUMPTION, CASE, Citation
from reportgen.messages import Message
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult
from reportgen.results.route import StationResult

DEFAULT = Citation("default")
CALCULATED = Citation("calculated")


class Input(NamedTuple):
    label: Message
    value: Message | str
    origin: Citation


def _row(label: str, value: float | None, unit: str, origin: Citation = CASE) -> Input:
    return Input(Message(f"label.{label}"), Message("name.amount", value=value, unit=unit), origin)


def _keys(section: Section, **units: str) -> Iterator[Input]:
    """A row for each of these keys that has a value."""
    for key, unit in units.items():
        if (value := getattr(section, key, None)) is not None:
            unit = value.unit.name if hasattr(value, "unit") and value.unit.name else unit
            yield _row(key.replace("_", "-"), value, unit, CASE if section.gives(key) else DEFAULT)


def line_basis(result: LineResult, case: Case) -> list[Input]:
    line = result.given
    rows = [*_fluid(result), *_keys(line, flow="m3/h", velocity="m/s")]
    if line.pumps and (line.flow or line.velocity):
        rows[-1] = rows[-1]._replace(label=Message("label.target"))
    for key in ("dry_matter", "temperature"):
        if span := sorted(getattr(line.range, key, ())):
            value = Message("name.span", low=span[0], high=span[1], unit="%" if key == "dry_matter" else "°C")
            rows.append(Input(Message(f"label.range-{key.replace('_', '-')}"), value, CASE))
    if not result.is_gas:
        rows.append(
            Input(
                Message("label.method"),
                Message(f"name.method.{line.method}"),
                CASE if line.gives("method") else DEFAULT,
            )
        )
        pressures = (
            ["min_pressure"] if isinstance(line, FlatNetwork) else ["inlet_pressure", "outlet_pressure"]
        )
        rows += _keys(line, **dict.fromkeys(pressures, "bar"))
    else:
        ends = [key for key in ("inlet_pressure", "outlet_pressure") if line.gives(key)] or [
            "outlet_pressure"
        ]
        rows += _keys(
            line,
            **dict.fromkeys(ends, "mbar" if max(line.inlet_pressure, line.outlet_pressure) < 1e5 else "bar"),
        )
    if line.checks:
        rows.append(_row("margin", line.loss_margin, "%", CASE if line.gives("margin") else DEFAULT))
    rows += _keys(line, max_velocity="m/s") if line.checks else ()
    if not result.is_gas and (line.checks or line.interlocked or line.gives("closing_time")):
        rows.append(_closing(result))
    if (particle := line.settling_particle) and (line.checks or line.particle):
        value = Message("name.particle", size=particle.size, density=particle.density)
        rows.append(Input(Message("label.particle"), value, CASE if particle.model_fields_set else DEFAULT))
    rows += _keys(line, volume="m3")
    drives = {pump.drive == "electric" for pump in line.pumps} or {True}
    rows += _keys(case, energy_price="EUR/kWh") if line.volume and True in drives else ()
    rows += _keys(case, diesel_price="EUR/l") if line.volume and False in drives else ()
    if line.volume and result.energy and result.energy.total_cost is not None:
        origin = CASE if case.gives("years") else DEFAULT
        rows.append(Input(Message("label.years"), Message("name.years-of-volume", years=case.years), origin))
    rows += _keys(case, gravity="m/s2") if case.gives("gravity") else ()
    return rows


def _closing(result: LineResult) -> Input:
    line, time, label = result.given, result.closing_time, Message("label.closing-time")
    if time is None:
        origin = ASSUMPTION if line.is_sewer else CASE if line.interlocked else CALCULATED
        return Input(label, Message("name.interlocked"), origin)
    origin = CASE if line.gives("closing_time") else CALCULATED if time else DEFAULT
    return _row("closing-time", time, "s", origin) if time else Input(label, Message("name.instant"), origin)


def fluid_name(result: LineResult) -> Message:
    fluid = result.given.fluid
    gas = fluid.gas if isinstance(fluid, fluids.Gas) else None
    return Message(f"name.gas.{gas}" if gas else f"name.fluid.{fluid.type}")


def _fluid(result: LineResult) -> Iterator[Input]:
    fluid = result.given.fluid
    yield Input(Message("label.fluid"), fluid_name(result), CASE)
    if isinstance(fluid, fluids.Slurry):
        data = Message(f"source.short.{fluid.data.citation.work}")
        if fluid.has_stand_in:
            data = Message("name.stand-in", kind=Message(f"name.fluid.{fluid.data.fluid_type}"), source=data)
        origin = CASE if fluid.source else ASSUMPTION if fluid.has_stand_in else DEFAULT
        yield Input(Message("label.slurry-data"), data, origin)
    if result.calibration and result.calibration.line:
        yield Input(Message("label.calibrated-by"), result.calibration.line, CASE)
    if isinstance(fluid, fluids.Gas) and fluid.gas == "biogas":
        yield from _keys(fluid, methane="%")
    for number, part in enumerate(getattr(fluid, "components", ()), 1):
        value = Message(
            "name.component",
            fraction=part.fraction,
            viscosity=part.viscosity,
            unit=part.viscosity.unit.name,
            density=part.density,
        )
        yield Input(Message("label.component", name=part.name or number), value, CASE)
    dry_matter_origin = ASSUMPTION if isinstance(fluid, fluids.Slurry) and fluid.is_typical else CASE
    if isinstance(fluid, fluids.Dilutable) and fluid.dilution:
        yield _row("undiluted", fluid.undiluted.dry_matter, "%", dry_matter_origin)
        yield Input(Message("label.dilution"), Message("name.dilution", water=fluid.dilution), CASE)
        yield _row("dry-matter", round(fluid.dry_matter, 4), "%", CALCULATED)
        yield from _keys(fluid, temperature="°C")
        yield _row("density", round(result.fluid.density, 1), "kg/m3", CALCULATED)
        return
    yield from (row._replace(origin=dry_matter_origin) for row in _keys(fluid, dry_matter="%"))
    yield from _keys(fluid, temperature="°C", density="kg/m3")
    if not getattr(fluid, "density", None):
        yield _row(
            "density",
            round(result.fluid.density, 3 if result.fluid.density < 100 else 1),
            "kg/m3",
            _density_origin(fluid),
        )
    yield from _keys(fluid, yield_stress="Pa", consistency="Pa.s^n", flow_index="", viscosity="mPa.s")
    if isinstance(fluid, fluids.Water):
        yield _row("viscosity", water.viscosity(fluid.temperature), "mPa.s", water.SOURCE)


def _density_origin(fluid: fluids.AnyFluid) -> Citation:
    if isinstance(fluid, fluids.Slurry):
        return fluid.data.density_source
    if isinstance(fluid, fluids.SlurryTable):
        return CASE if any(row.density for row in fluid.table) else TYPICAL_DENSITY_SOURCE
    return water.SOURCE if isinstance(fluid, fluids.Water) else CALCULATED


def pump_basis(result: StationResult) -> list[Input]:
    pump = result.given.asked if isinstance(result.given, SpecifiedPump) else result.given
    rows = [*_keys(pump, flow="m3/h", displacement="l/rev", curve_speed="rpm", speed="rpm")]
    rows += _keys(pump, max_pressure="bar", efficiency="%", npsh="m", power="kW")
    if pump.gives("drive"):
        rows.append(Input(Message("label.drive"), Message(f"name.drive.{pump.drive}"), CASE))
    rows += _keys(pump, run_down="s") if pump.gives("run_down") else ()
    if isinstance(pump, CentrifugalPump) and pump.self_priming:
        rows.append(Input(Message("label.priming"), Message("name.self-priming"), CASE))
    if isinstance(pump, CentrifugalPump) and pump.gives_derating:
        rows += [
            row._replace(origin=ASSUMPTION) for row in _keys(pump, head_factor="%", efficiency_factor="%")
        ]
    return rows


def drain_basis(result: DrainResult) -> list[Input]:
    drain = result.given
    rows = [
        *_keys(drain, bore="mm"),
        _row("length", drain.length, "m", CASE if drain.gives("length") else CALCULATED),
    ]
    if not drain.manning_factor or drain.gives("material"):
        rows.append(
            Input(
                Message("label.material"),
                Message(f"name.drain.{drain.material}"),
                CASE if drain.gives("material") else DEFAULT,
            )
        )
    rows.append(
        _row(
            "nominal-manning",
            result.nominal_manning_factor,
            "",
            CASE
            if drain.manning_factor
            else Citation("FAO" if drain.material == "corrugated" else "Wesseling"),
        )
    )
    if drain.fall or drain.soil:
        rows += _keys(drain, spacing="m", area="ha", design_discharge="mm/day")
    if drain.fall:
        rows.append(_row("fall", drain.available_fall, "cm"))
    if drain.soil:
        depths = dict.fromkeys(("drain_depth", "water_table", "impervious_layer", "radius"), "m")
        rows += _keys(drain.soil, conductivity="m/day", conductivity_above="m/day", **depths)
    return rows
