"""A slurry line at the ends of its band."""

from reportgen.hydraulics.drive import peak_loads, power_to_have
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.spread import basis_of
from reportgen.results.band import Band, BandEndResult


def band_of(study: LiquidStudy) -> Band | None:
    if not (ends := tuple(_end(study, end) for end in study.band_ends)):
        return None
    pressures = [study.expected.required_pressure(), *(end.pressure for end in ends)]
    flows = [study.expected.flow, *(end.flow for end in ends)]
    return Band(
        low=min(pressures),
        high=max(pressures),
        lowest_flow=min(flows),
        highest_flow=max(flows),
        basis=basis_of(study.fluid),
        ends=ends,
        motor_powers=band_motors(study),
    )


def _end(study: LiquidStudy, end: LiquidStudy) -> BandEndResult:
    operation, own, usual = end.expected, end.properties.rheology, study.properties.rheology
    is_stalled = not operation.delivers and study.layout.fixed_flow is None
    is_stalled &= not isinstance(operation, NetworkOperation)
    is_laminar = all(each.flow.is_laminar for each in operation.runs)
    return BandEndResult(
        name=end.properties.band_end or "",
        thickness=own.consistency / usual.consistency,
        friction=None if is_laminar else own.turbulent_factor / usual.turbulent_factor,
        delivers=operation.delivers,
        flow=operation.flow,
        pressure=sum(operation.centrifugal_pressures.values())
        if is_stalled
        else operation.required_pressure(),
        shaft_power=operation.shaft_power if operation.delivers else None,
    )


def band_motors(study: LiquidStudy) -> tuple[float | None, ...]:
    """For each pump, the drive that would do at both ends."""
    peaks = [peak_loads(end) for end in study.band_ends] if study.line.checks else []
    most = {
        at: max((it[at].power or 0.0 for it in peaks if at in it), default=0.0)
        for at in study.layout.stations
    }
    return tuple(power_to_have(station.pump, power) if power else None for station, power in most.items())
