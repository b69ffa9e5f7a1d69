"""What a closing valve or a pump trip does to a line."""

from dataclasses import dataclass, field

from reportgen.messages import Message, Phrase


@dataclass(frozen=True, kw_only=True)
class Peak:
    """The place where the pressure comes nearest to what the pipe allows, with Joukowsky's wave there."""

    pressure: float
    allowed: float | None
    running_pressure: float
    at_shut_valve: float | None
    joukowsky: float
    element: Message
    distance: float
    # With these two indices a chart traces the pressure at that place against time.
    simulation: int
    point: int


@dataclass(frozen=True, kw_only=True)
class TransientResult:
    """The extreme pressures of one event, over the whole route and all scenarios.

    `place` and `distance` tell where the highest pressure occurs. `variants` counts the further simulations,
    of other valves or of single pumps, which only the checks report on.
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
