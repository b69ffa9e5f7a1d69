"""Whether the design stays within what was measured of its slurry.

Data that is used a little beyond its range still passes, and its finding becomes a note.
"""

from collections.abc import Iterator, Sequence

from reportgen.case.fluids import Rheogram, Slurry, SlurryTable
from reportgen.catalog.slurries import ORDINARY_DRY_MATTER, Span
from reportgen.checks.check import NO_DUTY_POINT, Check, Status, exceeds, skipped
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import CASE, Citation
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.spread import range_of_samples
from reportgen.messages import Message

# Our own choices of what is a little: in dry matter, in kelvin, and as a factor on the shear rate.
_DRY_MATTER_REACH, _TEMPERATURE_REACH, _SHEAR_REACH = 0.01, 5.0, 1.5


def _within(
    quantity: str, values: Sequence[float], span: Span, tolerated: Span, unit: str, source: Citation
) -> Check:
    """Reports the value that comes nearest to its bound, or lies furthest beyond it."""
    low, high = span
    value, limit = (max(values), high) if max(values) - high >= low - min(values) else (min(values), low)
    is_outside = exceeds(value, high) or exceeds(low, value)
    is_far = exceeds(max(values), tolerated[1]) or exceeds(tolerated[0], min(values))
    status: Status = "warn" if is_far else "pass"
    outcome = f"{quantity}{'-single' if low == high else ''}" if is_outside else "pass"
    finding = Message(f"finding.fluid-range.{outcome}", value=value, low=low, high=high)
    return Check("fluid-range", status, value, limit, unit, source, finding, is_minimum=limit < high)


def _by_shear_rate(study: LiquidStudy, measured: Sequence[float]) -> Iterator[Check]:
    rates = [
        each.flow.wall_shear_rate
        for scenario in study.running
        for each in scenario.in_use
        if each.flow.velocity
    ]
    if not rates:
        yield skipped("fluid-range", "1/s", CASE, NO_DUTY_POINT)
        return
    span, tolerated = (
        (min(measured), max(measured)),
        (min(measured) / _SHEAR_REACH, max(measured) * _SHEAR_REACH),
    )
    yield _within("shear-rate", rates, span, tolerated, "1/s", CASE)
    # A fitted yield stress lifts the wall's rate, also where no point shows that it is there.
    if (slowest := min(scenario.shear for scenario in study.running)) < span[0]:
        yield _within("shear-rate", [slowest], span, tolerated, "1/s", CASE)


def _of_slurry(study: LiquidStudy, slurry: Slurry) -> Iterator[Check]:
    """Nobody waters down ordinary slurry to suit a table, and no default of the program warns."""
    data, contents = slurry.data, [each.dry_matter or 0 for each in study.fluids]
    span = data.confirmed if data.measured[1] < max(contents) <= data.confirmed[1] else data.measured
    tolerated = 0.0, max(data.measured[1] + _DRY_MATTER_REACH, ORDINARY_DRY_MATTER)
    yield _within("dry-matter", contents, span, tolerated, "", data.citation)
    if data.temperatures:
        temperatures = [each.temperature for each in study.fluids]
        low, high = data.temperatures[0] - _TEMPERATURE_REACH, data.temperatures[1] + _TEMPERATURE_REACH
        usual = Slurry.model_fields["temperature"].default
        yield _within(
            "temperature", temperatures, data.temperatures, (min(low, usual), high), "°C", data.citation
        )


def _ranges(study: LiquidStudy) -> Iterator[Check]:
    fluid = study.line.fluid
    if isinstance(fluid, Slurry):
        yield from _of_slurry(study, fluid)
    elif isinstance(fluid, Rheogram):
        yield from _by_shear_rate(study, [point.shear_rate for point in fluid.points])
    elif isinstance(fluid, SlurryTable):
        # A table is refused further than a little beyond its rows.
        contents = [each.dry_matter or 0 for each in study.fluids]
        yield _within("dry-matter", contents, fluid.measured, fluid.allowed, "", CASE)
        if measured := [row.shear_rate for row in fluid.table if row.shear_rate and not row.consistency]:
            yield from (check for check in _by_shear_rate(study, measured) if check.status != "skipped")
    if fluid.IS_SLURRY and study.fluid.gauging and study.fluid.gauging.laminar:
        span, factor = range_of_samples(study.fluid), study.fluid.thickening
        if (check := _within("fitted", [factor], span, span, "", Citation("Aarhus"))).is_flagged:
            yield check


def fluid_range(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    return max(_ranges(study), key=lambda check: (check.is_flagged, check.outcome != "pass"), default=None)
