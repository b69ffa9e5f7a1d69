"""Gauge readings beside their prediction."""

from dataclasses import dataclass

from reportgen.messages import Phrase


@dataclass(frozen=True, kw_only=True)
class MeasurementResult:
    measured: float
    predicted: float
    reynolds: float
    friction_factor: float
    flow: float
    velocity: float
    regime: str
    dry_matter: float | None
    temperature: float
    consistency: float
    flow_index: float
    fanning_factor: float
    measured_loss: float
    predicted_loss: float
    uncalibrated_loss: float
    measured_friction_factor: float | None
    measured_friction_head: float
    plausible: bool


@dataclass(frozen=True, kw_only=True)
class Accuracy:
    """How well the predicted losses agree with the measured ones.

    The errors and the bias are relative to the measured loss, and `mean_deviation` to the predicted one.
    """

    count: int
    median_error: float
    largest_error: float
    bias: float
    mean_deviation: float
    correlation: float | None


@dataclass(frozen=True, kw_only=True)
class Calibration:
    """The factors that were fitted to gauge readings.

    The readings were taken on `length` metres of pipe, most of which is `pipe`. If they were taken on another
    line, `line` is its name.
    """

    consistency_factor: float
    turbulent_factor: float
    readings: int
    line: str | None = None
    pipe: Phrase | None = None
    length: float | None = None
