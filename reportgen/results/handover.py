"""The figures with which a line is tested and handed over."""

from dataclasses import dataclass, field

from reportgen.messages import Message, Phrase


@dataclass(frozen=True)
class Thrust:
    """The force in N on the fittings of one kind of pipe."""

    pipe: Phrase
    bend_90: float
    bend_45: float
    end: float


@dataclass(frozen=True, kw_only=True)
class PressureTest:
    """A test with water at `pressure`, in the lowest point: `distance` along the pipe that is its `place`.

    `design_pressure` is the highest in use, surge included. At the `limit`, the first pipe under test reaches
    its rating. The `thrusts` are at `thrust_pressure`, the higher of the test's and the design's.
    """

    pressure: float
    design_pressure: float
    limit: float | None
    place: Phrase
    distance: float
    thrust_pressure: float
    thrusts: tuple[Thrust, ...]
    # These are the pipes under test, and the pressure to let off if they are of PE.
    pipes: tuple[Phrase, ...] = field(repr=False)
    let_off: float | None = field(repr=False)
    has_polyethylene: bool = field(repr=False)
    has_existing_pipe: bool = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class GaugeReading:
    """What the gauge should show at a `flow`, in a `situation` if the line has several."""

    flow: float
    pressure: float
    situation: str | None
    place: Message = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class HandoverResult:
    """`normal` has the expected reading in each situation, if there is a place for a gauge.

    `predicted` is the reading at the flow and the dry matter that were measured, or else the governing normal
    one. A sewer and a line of only hoses have no `pressure_test`.
    """

    pressure_test: PressureTest | None
    normal: tuple[GaugeReading, ...]
    predicted: GaugeReading | None
