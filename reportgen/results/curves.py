"""The numbers behind the charts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, Self

from reportgen.messages import Message

# A process that only draws need not import the whole model of a case.
if TYPE_CHECKING:
    from reportgen.case.line import Chart


class Curve(NamedTuple):
    label: Message | str
    x: tuple[float, ...]
    y: tuple[float, ...]

    @classmethod
    def through(cls, label: Message | str, x: Iterable[float], y: Iterable[float]) -> Self:
        return cls(label, tuple(map(float, x)), tuple(map(float, y)))


class Shade(NamedTuple):
    """The likely range around a curve."""

    x: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class LongSection:
    """Against the distance along the route. A pipe without a rating has an infinite one."""

    ground: Curve
    rating: Curve
    expected: Curve
    highest: Curve | None = None
    lowest: Curve | None = None
    band: Shade | None = None


@dataclass(frozen=True, kw_only=True)
class PumpAndSystem:
    """Pressure against flow. The last of the `systems` is the worst.

    `most_needed` is the most that any scenario asks at a displacement pump's flow.
    """

    systems: tuple[Curve, ...]
    centrifugal: Curve | None
    displacement: Curve | None
    most_needed: float | None
    band: Shade | None = None


@dataclass(frozen=True, kw_only=True)
class FlowCurve:
    """Shear stress against shear rate, with the points at the walls of the pipes."""

    model: Curve
    at_walls: Curve


@dataclass(frozen=True, kw_only=True)
class SurgeCurves:
    """Against the distance along the route: each event's `highest`, and the `lowest` of all."""

    ground: Curve
    allowed: Curve
    running: Curve
    highest: tuple[Curve, ...]
    lowest: Curve


@dataclass(frozen=True, kw_only=True)
class FlowByLength:
    """Against the length of the line. Beyond `booster_from` the flow that is `wanted` takes another pump."""

    expected: Curve
    worst: Curve
    wanted: float | None
    booster_from: float | None


@dataclass(frozen=True, kw_only=True)
class LineCurves:
    """`losses` are against flow. What a line has no use for is left out."""

    losses: tuple[Curve, ...]
    long_section: LongSection | None
    pump_and_system: PumpAndSystem | None = None
    flow_curve: FlowCurve | None = None
    loss_band: Shade | None = None
    by_length: FlowByLength | None = None
    pumps: tuple[Curve, ...] = ()


@dataclass(frozen=True)
class DesignCurves:
    """One chart that a case asks for. `conditions` holds what is the same for all its curves."""

    given: "Chart"
    conditions: Mapping[str, float]
    curves: tuple[Curve, ...]
    water: Curve | None = None
    operating_point: Curve | None = None


@dataclass(frozen=True, kw_only=True)
class DrainCurves:
    """The head against the distance from the outlet."""

    fitted: tuple[Curve, ...]
    as_new: Curve | None
    designed: Curve | None
