"""Checks that the design stays within the range in which its slurry was measured.

Data that is used a little beyond its range still passes, and its finding becomes a note.
"""

from collections.abc import Iterator, Sequence

from reportgen.case.fluids import Rheogram, Slurry, SlurryTable
from reportgen.catalog.slurries import ORDINARY_DRY_MATTER, Span
from reportgen.checks.check import LiquidCheck, Outcome, Status, Strategy
from reportgen.checks.judging import NO_DUTY_POINT, exceeds
from reportgen.checks.remedies.flows import thinner_slurry
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import CASE, Citation
from reportgen.hydraulics.band import range_of_samples
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import nominal_shear_rate
from reportgen.messages import Message

# Our own choices of what is a little: in dry matter, in kelvin, and as a factor on the shear rate.
_DRY_MATTER_REACH, _TEMPERATURE_REACH, _SHEAR_REACH = 0.01, 5.0, 1.5
_UNITS = {"dry-matter": "", "temperature": "°C", "shear-rate": "1/s", "fitted": ""}


class FluidRange(LiquidCheck):
    id = "fluid-range"
    order = 200
    source = CASE
    needs_flow = False
    warns_about_size = False

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome | None:
        outcomes = self._ranges(study)
        return max(outcomes, key=lambda outcome: (outcome.is_flagged, outcome.reason != "pass"), default=None)

    def _ranges(self, study: LiquidStudy) -> Iterator[Outcome]:
        fluid, contents = study.line.fluid, [fluid.dry_matter or 0 for fluid in study.fluids]
        if isinstance(fluid, Slurry):
            yield from self._of_slurry(study, fluid, contents)
        elif isinstance(fluid, Rheogram):
            yield from self._of_shear_rates(study, [point.shear_rate for point in fluid.points])
        elif isinstance(fluid, SlurryTable):
            # A table is refused further than a little beyond its rows.
            yield self._within("dry-matter", contents, fluid.measured, fluid.allowed)
            measured = [row.shear_rate for row in fluid.table if row.shear_rate and not row.consistency]
            if measured and study.running:
                yield from self._of_shear_rates(study, measured)
        if fluid.IS_SLURRY and study.fluid.gauging and study.fluid.gauging.laminar:
            span = range_of_samples(study.fluid)
            fitted = self._within("fitted", [study.fluid.thickening], span, span, Citation("Aarhus"))
            if fitted.is_flagged:
                yield fitted

    def _of_slurry(self, study: LiquidStudy, slurry: Slurry, contents: list[float]) -> Iterator[Outcome]:
        """Yield the outcomes for the dry matter and the temperature of a slurry from published data."""
        data = slurry.data
        span = data.confirmed if data.measured[1] < max(contents) <= data.confirmed[1] else data.measured
        # Nobody waters down ordinary slurry to suit a table, and no default of the program should warn.
        tolerated = 0.0, max(data.measured[1] + _DRY_MATTER_REACH, ORDINARY_DRY_MATTER)
        yield self._within("dry-matter", contents, span, tolerated, data.citation)
        if data.temperatures:
            (low, high), usual = data.temperatures, Slurry.model_fields["temperature"].default
            tolerated = min(low - _TEMPERATURE_REACH, usual), high + _TEMPERATURE_REACH
            temperatures = [fluid.temperature for fluid in study.fluids]
            yield self._within("temperature", temperatures, data.temperatures, tolerated, data.citation)

    def _of_shear_rates(self, study: LiquidStudy, measured: Sequence[float]) -> Iterator[Outcome]:
        flows = (losses.flow for scenario in study.running for losses in scenario.in_use)
        if not (rates := [flow.wall_shear_rate for flow in flows if flow.velocity]):
            yield self.skipped(NO_DUTY_POINT, unit="1/s")
            return
        span = min(measured), max(measured)
        tolerated = span[0] / _SHEAR_REACH, span[1] * _SHEAR_REACH
        yield self._within("shear-rate", rates, span, tolerated)
        # A fitted yield stress lifts the rate at the wall, also where no point shows that it is there.
        if (slowest := min(nominal_shear_rate(scenario.losses) for scenario in study.running)) < span[0]:
            yield self._within("shear-rate", [slowest], span, tolerated)

    def _within(
        self, quantity: str, values: Sequence[float], span: Span, tolerated: Span, source: Citation = CASE
    ) -> Outcome:
        """Return the outcome for the value that comes nearest to its bound, or lies furthest beyond it."""
        low, high = span
        value, limit = (max(values), high) if max(values) - high >= low - min(values) else (min(values), low)
        is_far = exceeds(max(values), tolerated[1]) or exceeds(tolerated[0], min(values))
        status: Status = "warn" if is_far else "pass"
        reason = "pass"
        if exceeds(value, high) or exceeds(low, value):
            reason = f"{quantity}-single" if low == high else quantity
        fields = {"unit": _UNITS[quantity], "source": source, "is_minimum": limit < high}
        # A fitted factor is a plain number, while other values without a unit are shown as percentages.
        fields["shown_unit"] = "" if quantity == "fitted" else None
        return self.outcome(status, value, limit, reason, {"low": low, "high": high}, **fields)

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return (thinner_slurry,) if outcome.reason in ("dry-matter", "dry-matter-single") else ()

    def general_advice(self, outcome: Outcome, has_remedies: bool) -> Message:
        """Return the advice to measure the slurry, which applies even when there are remedies."""
        return Message("remedy.general.fitted" if outcome.reason == "fitted" else f"remedy.general.{self.id}")
