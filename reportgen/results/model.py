"""The results of a case. Values are SI and unrounded, for the expected fluid, without margin.

The fields are those of the JSON document, but for those with `repr=False`, which serve the dossier.
"""

import dataclasses
import json
from dataclasses import dataclass, field
from typing import Any

from reportgen.case.drain import Drain
from reportgen.case.model import Case, PublishedValue
from reportgen.checks.check import Check, Verdict
from reportgen.checks.rules import AnyStudy
from reportgen.formula.formula import Step, Worksheet
from reportgen.hydraulics.losses import FittingLoss, RunLosses
from reportgen.messages import Message


@dataclass(frozen=True, kw_only=True)
class FluidResult:
    model: str
    density: float
    yield_stress: float
    consistency: float
    flow_index: float
    viscosity: float | None
    kinematic_viscosity: float | None


@dataclass(frozen=True, kw_only=True)
class PipeResult:
    name: str
    length: float
    bore: float
    flow: float
    velocity: float
    reynolds: float
    regime: str
    friction_factor: float
    gradient: float
    friction_loss: float
    fitting_loss: float
    fittings: tuple[FittingLoss, ...]
    start_pressure: float
    wall_shear_rate: float | None = None
    apparent_viscosity: float | None = None
    critical_velocity: float | None = None
    deposition_velocity: float | None = None
    eckstaedt_velocity: float | None = None
    wave_speed: float | None = None
    losses: RunLosses = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class PumpResult:
    name: str
    flow: float
    pressure: float
    head: float
    efficiency: float | None
    shaft_power: float | None
    npsh_available: float
    npsh_required: float | None


@dataclass(frozen=True, kw_only=True)
class Energy:
    """Per m³ pumped, and for the line's stated volume."""

    specific_energy: float | None
    running_time: float | None
    cost: float | None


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
    """Errors are relative to the measured loss; `mean_deviation` is relative to the predicted one."""

    count: int
    median_error: float
    largest_error: float
    bias: float
    mean_deviation: float
    correlation: float | None


@dataclass(frozen=True, kw_only=True)
class Calibration:
    consistency_factor: float
    turbulent_factor: float
    readings: int


@dataclass(frozen=True, kw_only=True)
class Worked:
    """A line or a drain, with its checks and its worked calculation. `warnings` reach the summary page."""

    name: str
    verdict: Verdict
    checks: tuple[Check, ...]
    sheets: tuple[Worksheet, ...] = field(repr=False)
    warnings: tuple[Message, ...] = field(repr=False)
    remarks: tuple[Message, ...] = field(repr=False)

    @property
    def steps(self) -> list[Step]:
        return [step for sheet in self.sheets for step in sheet.steps]


@dataclass(frozen=True, kw_only=True)
class LineResult(Worked):
    flow: float
    duty: str
    friction_loss: float
    fitting_loss: float
    equipment_loss: float
    static_pressure: float
    required_pressure: float
    fluid: FluidResult
    methods: dict[str, float]
    pipes: tuple[PipeResult, ...]
    pumps: tuple[PumpResult, ...] = ()
    water_friction_loss: float | None = None
    sources: dict[str, float] = field(default_factory=dict)
    energy: Energy | None = None
    measurements: tuple[MeasurementResult, ...] = ()
    accuracy: Accuracy | None = None
    calibration: Calibration | None = None
    mass_flow: float
    inlet_pressure: float
    outlet_pressure: float
    study: AnyStudy = field(repr=False)

    @property
    def loss(self) -> float:
        return self.friction_loss + self.fitting_loss + self.equipment_loss


@dataclass(frozen=True, kw_only=True)
class ReadingResult:
    distance: float
    head: float
    discharge: float
    manning_factor: float
    visser_factor: float
    plastic_factor: float
    fitted_head: float


@dataclass(frozen=True, kw_only=True)
class DrainResult(Worked):
    """`manning_factor` is the one that the readings give, or without readings the nominal one."""

    manning_factor: float
    nominal_manning_factor: float
    readings: tuple[ReadingResult, ...]
    visser_factor: float | None = None
    plastic_factor: float | None = None
    capacity_lost: float | None = None
    discharge: float | None = None
    head: float | None = None
    required_bore: float | None = None
    longest_drain: float | None = None
    largest_area: float | None = None
    drain: Drain = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Comparison:
    result: str
    source: str
    printed: float
    corrected: float | None
    computed: float
    tolerance: float
    status: str
    entry: PublishedValue = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Results:
    """What `calculate` returns. Its attributes are the fields of the JSON document."""

    format: int
    verdict: Verdict
    lines: tuple[LineResult, ...]
    drains: tuple[DrainResult, ...]
    accuracy: Accuracy | None
    published: tuple[Comparison, ...]
    case: Case = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        document: dict[str, Any] = _plain(self)
        return document

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, allow_nan=False) + "\n"


_EXPORTED: dict[type, tuple[str, ...]] = {
    Step: ("id", "source", "value", "unit", "substituted", "shown"),
    Check: ("id", "status", "value", "limit", "unit", "place"),
    FittingLoss: ("type", "count", "zeta", "velocity", "loss", "source"),
}


def _plain(thing: Any) -> Any:
    if thing is None or isinstance(thing, bool | int):
        return thing
    if isinstance(thing, float):
        return float(thing)
    if isinstance(thing, list | tuple):
        return [_plain(item) for item in thing]
    if isinstance(thing, dict):
        return {key: _plain(value) for key, value in thing.items()}
    if type(thing) in _EXPORTED:
        return {name: _plain(getattr(thing, name)) for name in _EXPORTED[type(thing)]}
    if type(thing).__module__ != __name__:
        return str(thing)
    names = [each.name for each in dataclasses.fields(thing) if each.repr]
    return {name: _plain(getattr(thing, name)) for name in names + ["steps"] * isinstance(thing, Worked)}
