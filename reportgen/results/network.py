"""The form in which the result of a network is published.

The engine fills a `LineResult` for lines and networks alike, and the report goes by the data in it.
"""

from dataclasses import dataclass, field, replace
from typing import Self

from reportgen.results.graph import LinkResult, NodeResult
from reportgen.results.line import LineResult
from reportgen.results.measurements import Accuracy, MeasurementResult
from reportgen.results.route import PipeResult


@dataclass(frozen=True, kw_only=True)
class NetworkResult(LineResult):
    """The result of a network. It has the fields of a line, and differs only in which of them are public.

    `flow` is all that it delivers, and `required_pressure` is what the pumps add to an average m³ of that.
    Without pumps, `required_pressure` is minus the least pressure that any node has to spare.
    """

    nodes: tuple[NodeResult, ...] = ()
    links: tuple[LinkResult, ...] = ()
    # These are sums over all links, or mean something only on a single route.
    pipes: tuple[PipeResult, ...] = field(repr=False)
    friction_loss: float = field(repr=False)
    fitting_loss: float = field(repr=False)
    equipment_loss: float = field(repr=False)
    static_pressure: float = field(repr=False)
    slack_loss: float = field(repr=False)
    inlet_pressure: float = field(repr=False)
    outlet_pressure: float = field(repr=False)
    methods: dict[str, float] = field(repr=False)
    sources: dict[str, float] = field(repr=False)
    water_friction_loss: float | None = field(repr=False)
    measurements: tuple[MeasurementResult, ...] = field(repr=False)
    accuracy: Accuracy | None = field(repr=False)
    capacity: float | None = field(repr=False)
    alternatives: tuple[LineResult, ...] = field(repr=False)
    recommended: str | None = field(repr=False)

    @classmethod
    def of(cls, result: LineResult) -> Self:
        """Return the same result, and each of its situations, in this form."""
        return replace(cls(**vars(result)), situations=tuple(map(cls.of, result.situations)))
