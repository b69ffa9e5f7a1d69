"""Whether the design stays within what was measured of its slurry."""

from collections.abc import Sequence

from reportgen.case.fluids import Rheogram, Slurry, SlurryTable
from reportgen.catalog.slurries import Span
from reportgen.checks.check import NO_DUTY_POINT, Check, Status, exceeds, skipped
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import CASE, Citation
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message


def _within(quantity: str, values: Sequence[float], span: Span, unit: str, source: Citation) -> Check:
    """Reports the value that comes nearest to its bound, or lies furthest beyond it."""
    low, high = span
    value, limit = (max(values), high) if max(values) - high >= low - min(values) else (min(values), low)
    outside = exceeds(value, high) or exceeds(low, value)
    status: Status = "warn" if outside else "pass"
    single = "-single" if outside and low == high else ""
    finding = Message(
        f"finding.fluid-range.{quantity}{single}" if outside else "finding.fluid-range.pass",
        value=value,
        low=low,
        high=high,
    )
    return Check("fluid-range", status, value, limit, unit, source, finding)


def _by_shear_rate(study: LiquidStudy, measured: Sequence[float]) -> Check:
    rates = [
        each.flow.wall_shear_rate
        for scenario in study.running
        for each in scenario.in_use
        if each.flow.velocity
    ]
    if not rates:
        return skipped("fluid-range", "1/s", CASE, NO_DUTY_POINT)
    span = min(measured), max(measured)
    check = _within("shear-rate", rates, span, "1/s", CASE)
    # A fitted yield stress lifts the wall's rate, also where no point shows that it is there.
    slowest = min(scenario.shear for scenario in study.running)
    return (
        check
        if check.is_flagged or slowest >= span[0]
        else _within("shear-rate", [slowest], span, "1/s", CASE)
    )


def fluid_range(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    fluid = study.line.fluid
    if isinstance(fluid, Rheogram):
        return _by_shear_rate(study, [point.shear_rate for point in fluid.points])
    if not study.fluid.measured:
        return None
    source = fluid.data.citation if isinstance(fluid, Slurry) else CASE
    contents = [each.dry_matter or 0 for each in study.fluids]
    check = _within("dry-matter", contents, study.fluid.measured, "", source)
    if check.is_flagged and isinstance(fluid, Slurry) and fluid.data.confirmed != fluid.data.measured:
        confirmed = _within("dry-matter", contents, fluid.data.confirmed, "", source)
        check = check if confirmed.is_flagged else confirmed
    if check.status == "pass" and isinstance(fluid, Slurry) and fluid.data.temperatures:
        temperatures = [each.temperature for each in study.fluids]
        by_temperature = _within("temperature", temperatures, fluid.data.temperatures, "°C", source)
        return by_temperature if by_temperature.is_flagged else check
    if check.status == "pass" and isinstance(fluid, SlurryTable):
        measured = [row.shear_rate for row in fluid.table if row.shear_rate and not row.consistency]
        if measured and (by_rate := _by_shear_rate(study, measured)).is_flagged:
            return by_rate
    return check
