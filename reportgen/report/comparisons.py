"""Makes the rows of the tables that compare figures: shares, ratios and differences.

A difference is rounded to the decimals that are printed, so that numerical noise does not show as a digit.
"""

from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from reportgen.case.fluids import Rheogram, Slurry
from reportgen.catalog.slurries import sources_for
from reportgen.formula.symbols import Citation
from reportgen.messages import Message
from reportgen.physics.rheogram import Fit
from reportgen.report.worst_case import exceeds_relief
from reportgen.results.line import Band, BandEndResult, LineResult, Scenario
from reportgen.results.measurements import Accuracy, MeasurementResult
from reportgen.results.model import Comparison

_MOST_PRINTED_DECIMALS = 12


class Share(NamedTuple):
    """One term of the pressure that a line needs. `width` is that of its bar, in per cent of the largest."""

    label: Message
    pressure: float
    width: int


def pressure_shares(line: LineResult) -> list[Share]:
    """Return the terms of the pressure that the line needs, or an empty list if there is only one."""
    terms = {
        "label.friction": line.friction_loss,
        "label.fittings": line.fitting_loss,
        "label.equipment": line.equipment_loss,
        "label.slack": line.slack_loss,
        "label.static": line.static_pressure,
        "label.outlet-pressure": line.given.outlet_pressure,
        "label.inlet-pressure": -line.given.inlet_pressure,
    }
    largest = max(map(abs, terms.values()))
    shares = [
        Share(Message(code), pressure, round(100 * abs(pressure) / largest))
        for code, pressure in terms.items()
        if pressure
    ]
    return shares if len(shares) > 1 else []


def without_and_with_margin(line: LineResult) -> list[tuple[Scenario, Scenario]]:
    """Return both scenarios for each fluid of the range, or an empty list if there is only one scenario."""
    if len(line.scenarios) < 2:
        return []
    fluids = groupby(line.scenarios, lambda scenario: (scenario.dry_matter, scenario.temperature))
    by_fluid = [list(scenarios) for _, scenarios in fluids]
    return [(scenarios[0], scenarios[-1]) for scenarios in by_fluid]


def band_rows(line: LineResult, band: Band) -> list[tuple[Message, BandEndResult]]:
    """Return thin, expected and thick slurry with labels, without a power that a relief valve rules out."""

    def row(label: Message, figures: BandEndResult, opens_relief: bool) -> tuple[Message, BandEndResult]:
        is_slowed = bool(line.delivery and line.delivery.is_slowed and figures.name == "thick")
        if not figures.delivers:
            state = "off-curve" if figures.flow else "no-flow"
        elif opens_relief:
            state = "relief-opens"
        else:
            state = "slowed" if is_slowed and figures.flow < line.flow else ""
        label = Message(f"label.band.{state}", slurry=label) if state else label
        return label, replace(figures, shaft_power=None) if opens_relief else figures

    expected = BandEndResult(
        name="expected",
        thickness=1.0,
        friction=1.0 if any(pipe.regime == "turbulent" for pipe in line.pipes) else None,
        delivers=line.delivers,
        flow=line.flow,
        pressure=line.required_pressure,
        shaft_power=line.shaft_power,
    )
    # In a design, the ends of the range run at the flow that its pumps allow, so the relief valve stays shut.
    thin, thick = (
        row(Message(f"label.band.{end.name}"), end, not line.delivery and exceeds_relief(line, end.pressure))
        for end in band.ends
    )
    return [thin, row(Message("chart.expected"), expected, line.opens_relief), thick]


class Friction(NamedTuple):
    """A friction loss, compared with the line's own and with water's. The line's own has no `difference`."""

    loss: float
    difference: float | None
    water_ratio: float


class OtherFrictions(NamedTuple):
    by_method: list[tuple[Message, Friction]]
    by_source: list[tuple[Citation, Friction]]
    as_water: Friction


def other_frictions(line: LineResult) -> OtherFrictions | None:
    fluid, water = line.given.fluid, line.water_friction_loss
    if not water or fluid.type == "water":
        return None

    def compared(loss: float, is_own: bool = False) -> Friction:
        return Friction(loss, None if is_own else round(loss / line.friction_loss - 1, 2), loss / water)

    by_method = [
        (Message(f"name.method.{method}"), compared(loss, method == line.given.method))
        for method, loss in line.methods.items()
    ]
    by_source = [
        (sources_for(fluid.animal)[name].citation, compared(loss))
        for name, loss in line.sources.items()
        if isinstance(fluid, Slurry) and name != fluid.data.name
    ]
    return OtherFrictions(by_method, by_source, compared(water))


class Residual(NamedTuple):
    shear_rate: float
    measured: float
    fitted: float
    residual: float


def residuals(rheogram: Rheogram, fit: Fit) -> list[Residual]:
    """Return a row for each point of the rheogram that was fitted."""
    return [
        Residual(point.shear_rate, point.stress, point.stress * (1 + residual), round(residual, 3))
        for point, residual in zip(rheogram.points, fit.residuals, strict=True)
        if not fit.window or fit.window[0] <= point.shear_rate <= fit.window[1]
    ]


def scatter(fit: Fit) -> float | None:
    return None if fit.scatter is None else round(fit.scatter, 4)


def prediction_error(row: MeasurementResult) -> float | None:
    return round(row.predicted_loss / row.measured_loss - 1, 2) if row.measured_loss > 0 else None


def errors(accuracy: Accuracy) -> list[tuple[Message, float]]:
    by_label = {
        "label.median-error": accuracy.median_error,
        "label.largest-error": accuracy.largest_error,
        "label.bias": accuracy.bias,
        "label.mean-deviation": accuracy.mean_deviation,
    }
    return [(Message(code), round(error, 3)) for code, error in by_label.items()]


class AgainstPrint(NamedTuple):
    """A comparison with a published value, in its `unit` and decimals. The shares are None if it is zero."""

    unit: str
    places: str
    difference: float | None
    tolerance: float | None


def against_print(row: Comparison) -> AgainstPrint:
    expected = row.printed if row.corrected is None else row.corrected
    return AgainstPrint(
        row.entry.printed.unit.name,
        f".{min(row.entry.printed.decimals, _MOST_PRINTED_DECIMALS)}",
        round(row.computed / row.printed - 1, 5) if row.printed else None,
        row.tolerance / abs(expected) if expected else None,
    )
