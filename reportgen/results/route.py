"""The results of the elements of a route."""

from dataclasses import dataclass, field

from reportgen.case.pipes import Pipe
from reportgen.case.route import Equipment, Pump
from reportgen.formula.symbols import Citation
from reportgen.messages import Message, Phrase


@dataclass(frozen=True, kw_only=True)
class FittingResult:
    """The loss in `count` like fittings.

    `zeta` is for one piece, after the laminar correction that `correction` cites. `velocity` is that in the
    pipe with the number `velocity_pipe`, which at a joint may be the next pipe.
    """

    type: str
    count: float
    zeta: float
    velocity: float
    loss: float
    source: Citation
    label: Message | str = field(repr=False)
    turbulent_zeta: float = field(repr=False)
    correction: Citation | None = field(repr=False)
    velocity_pipe: int = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Element:
    """A pipe, a pump or a piece of equipment in a route.

    `number` counts the elements of its own sort from 1. `level` is the height of its start above the inlet.
    """

    name: str
    number: int = field(repr=False)
    label: Message | str = field(repr=False)
    level: float = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class PipeResult(Element):
    designation: Phrase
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
    fittings: tuple[FittingResult, ...]
    start_pressure: float
    wall_shear_rate: float | None = None
    apparent_viscosity: float | None = None
    critical_velocity: float | None = None
    deposition_velocity: float | None = None
    eckstaedt_velocity: float | None = None
    wave_speed: float | None = None
    given: Pipe = field(repr=False)
    rise: float = field(repr=False)
    roughness: float = field(repr=False)
    is_uncertain: bool = field(repr=False)

    @property
    def regime_label(self) -> Message:
        return Message(f"label.regime.{'uncertain' if self.is_uncertain else self.regime}")


@dataclass(frozen=True, kw_only=True)
class PumpSpecification:
    """What a pump that is yet to be chosen must do, with the figures that were assumed for it.

    `max_pressure` is its relief setting, or the most that it may give against a shut valve. If the drive's
    power is known, `reachable_flow` is the most flow in the worst case, and `limited_by` is "power", "rating"
    or "velocity".
    """

    type: str
    flow: float
    pressure: float
    worst_pressure: float
    max_pressure: float
    efficiency: float
    npsh: float
    peak_power: float | None
    motor_power: float | None
    reachable_flow: float | None
    limited_by: str | None
    description: Phrase


@dataclass(frozen=True, kw_only=True)
class PumpResult:
    """The duty of a pump.

    `peak_power` is the shaft power in the worst case, and `motor_power` is the rated power to have for that.
    """

    name: str
    flow: float
    pressure: float
    head: float
    efficiency: float | None
    shaft_power: float | None
    npsh_available: float
    npsh_required: float | None
    peak_power: float | None = None
    motor_power: float | None = None
    specification: PumpSpecification | None = None


@dataclass(frozen=True, kw_only=True)
class StationResult(Element):
    """A pump in its place in the route."""

    given: Pump = field(repr=False)
    duty: PumpResult = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class EquipmentResult(Element):
    given: Equipment = field(repr=False)
