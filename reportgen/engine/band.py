"""A slurry line at the ends of its likely range, and what it delivers there."""

from collections.abc import Sequence

from reportgen.hydraulics.delivery import delivered_flows, dry_matter_limit, running_at_ends
from reportgen.hydraulics.duty_point import settle
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.spread import basis_of
from reportgen.results.band import Band, BandEndResult, Delivery


def band_of(study: LiquidStudy) -> Band | None:
    if not study.band_ends:
        return None
    asked = [settle(study.installation, fluid) for fluid in study.band_ends]
    pressures = [study.expected.required_pressure(), *map(_pressure, asked)]
    flows = [operation.flow for operation in (study.expected, *asked)]
    ends = zip(("thin", "thick"), asked, operations_at_ends(study), strict=True)
    return Band(
        low=min(pressures),
        high=max(pressures),
        lowest_flow=min(flows),
        highest_flow=max(flows),
        basis=basis_of(study.fluid),
        ends=tuple(_end(study, *end) for end in ends),
    )


def _has_delivery(study: LiquidStudy) -> bool:
    return bool(study.band_ends) and study.line.checks and not study.lacks_pump


def operations_at_ends(study: LiquidStudy) -> Sequence[Operation | None]:
    """A design runs as its pumps allow, and a mere calculation keeps its flow."""
    if _has_delivery(study):
        return running_at_ends(study)
    return [settle(study.installation, fluid) for fluid in study.band_ends]


def _pressure(operation: Operation) -> float:
    is_stalled = not operation.delivers and operation.layout.fixed_flow is None
    if is_stalled and not isinstance(operation, NetworkOperation):
        return sum(operation.centrifugal_pressures.values())
    return operation.required_pressure()


def _end(study: LiquidStudy, name: str, asked: Operation, running: Operation | None) -> BandEndResult:
    own, usual = asked.fluid.rheology, study.properties.rheology
    is_laminar = all(each.flow.is_laminar for each in asked.runs)
    at_rest = sum(study.at(0.0, asked.fluid).centrifugal_pressures.values()) + sum(study.line.relief_settings)
    delivers = bool(running and running.delivers)
    return BandEndResult(
        name=name,
        thickness=own.consistency / usual.consistency,
        friction=None if is_laminar else own.turbulent_factor / usual.turbulent_factor,
        delivers=delivers,
        flow=running.flow if running else 0.0,
        pressure=_pressure(running) if running else at_rest,
        shaft_power=running.shaft_power if running and delivers else None,
    )


def delivery_of(study: LiquidStudy) -> Delivery | None:
    """None for another liquid than slurry, for a mere calculation, and while the line lacks its pump."""
    if not _has_delivery(study):
        return None
    flows = delivered_flows(study)
    return Delivery(
        **flows._asdict(),
        dry_matter_limit=dry_matter_limit(study),
        is_slowed=study.layout.has_relief and flows.thick < flows.design,
    )
