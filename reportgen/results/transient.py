"""What a closing valve or a pump trip does to a line."""

from dataclasses import dataclass, field

from reportgen.messages import Message, Phrase


@dataclass(frozen=True, kw_only=True)
class Peak:
    """Where the pressure comes nearest to what the pipe allows, with Joukowsky's wave in that scenario."""

    pressure: float
    allowed: float | None
    running_pressure: float
    at_shut_valve: float | None
    joukowsky: float
    element: Message
    distance: float
    # The index of the simulation and of the point, from which a chart traces its history.
    simulation: int
    point: int


@dataclass(frozen=True, kw_only=True)
class TransientResult:
    """The extremes are over the whole route and all scenarios; `place` and `distance` are of the highest.

    `variants` counts the other valves, or the pumps on their own, that only the checks tell of.
    """

    event: str
    highest_pressure: float
    lowest_pressure: float
    place: str
    distance: float
    column_parts: bool
    time_step: float
    duration: float
    description: Phrase
    peak: Peak = field(repr=False)
    variants: int = field(repr=False)
    scenarios: int = field(repr=False)
