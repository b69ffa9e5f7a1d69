"""A liquid line in all the circumstances that its checks consider."""

from functools import cached_property
from itertools import product

from reportgen.case.fluids import Liquid
from reportgen.case.line import Line
from reportgen.case.route import CentrifugalPump
from reportgen.hydraulics.duty_point import settle
from reportgen.hydraulics.layout import Layout
from reportgen.hydraulics.liquid import FluidModel, Properties
from reportgen.hydraulics.operation import Installation, Operation
from reportgen.hydraulics.pump_curve import characteristic


class LiquidStudy:
    def __init__(self, line: Line, gravity: float, fluid: FluidModel | None = None) -> None:
        assert isinstance(line.fluid, Liquid)
        self.line = line
        self.gravity = gravity
        self.fluid = fluid or FluidModel(line.fluid)
        self.properties = self.fluid.at()
        self.layout = Layout(line, self.properties.rheology.density)
        curves = {
            station: characteristic(station.pump)
            for station in self.layout.stations
            if isinstance(station.pump, CentrifugalPump)
        }
        self.installation = Installation(self.layout, gravity, curves)

    def with_line(self, line: Line) -> "LiquidStudy":
        """The same study of a changed design. It keeps its calibration."""
        fluid = self.fluid
        if line.fluid is not fluid.given and isinstance(line.fluid, Liquid):
            fluid = FluidModel(line.fluid, fluid.consistency_factor, fluid.turbulent_factor)
        return LiquidStudy(line, self.gravity, fluid)

    def at(self, flow: float, fluid: Properties | None = None, margin: float = 0.0) -> Operation:
        return Operation(self.installation, fluid or self.properties, flow, margin)

    @cached_property
    def expected(self) -> Operation:
        return settle(self.installation, self.properties)

    @cached_property
    def fluids(self) -> list[Properties]:
        """The expected fluid first, then the corners of the range."""
        limits = self.line.range
        contents: list[float | None] = [*sorted(limits.dry_matter)] if limits else []
        temperatures: list[float | None] = [*sorted(limits.temperature, reverse=True)] if limits else []
        corners = (self.fluid.at(*corner) for corner in product(contents or [None], temperatures or [None]))
        return list(dict.fromkeys([self.properties, *corners]))

    @cached_property
    def scenarios(self) -> list[Operation]:
        """Each fluid without and with the margin: for a crest or for cavitation, the lower loss can be the
        worse.
        """
        cases = product(self.fluids, dict.fromkeys((0.0, self.line.loss_margin)))
        return [self.expected, *(settle(self.installation, *case) for case in list(cases)[1:])]

    @cached_property
    def running(self) -> list[Operation]:
        return [scenario for scenario in self.scenarios if scenario.delivers]

    @property
    def always_delivers(self) -> bool:
        return len(self.running) == len(self.scenarios)

    @cached_property
    def thin_and_thick(self) -> tuple[Properties, Properties]:
        """The fluids that lose least and most."""
        flow = self.expected.flow or max(curve.flows[-1] for curve in self.installation.curves.values()) / 2
        ordered = sorted(self.fluids, key=lambda fluid: self.at(flow, fluid).required_pressure())
        return ordered[0], ordered[-1]
