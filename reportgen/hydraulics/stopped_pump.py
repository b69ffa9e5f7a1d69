"""What gravity or the mains still drive through full pipes once their pump has stopped."""

from dataclasses import dataclass

from reportgen.case import pipes, route
from reportgen.formula.formula import Indices
from reportgen.hydraulics.components.component import Component
from reportgen.hydraulics.components.equipment import Equipment
from reportgen.hydraulics.components.node import Node
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.liquid_study import LiquidStudy, cached_on_study
from reportgen.hydraulics.paths import Path, track_of
from reportgen.hydraulics.solution import Solution


@dataclass(frozen=True, eq=False)
class PumpedPath:
    """The `path` that the `expected` flow takes from a `source` through a pump to an `outlet`."""

    expected: Solution
    path: Path
    points: Indices
    source: Node
    outlet: Node

    @property
    def pipes(self) -> list[Pipe]:
        return self.expected.pipework.pipes_on(self.path)

    @property
    def has_displacement_pump(self) -> bool:
        return any(pump.is_displacement for pump in self.expected.pipework.pumps_on(self.path))

    @property
    def source_level(self) -> float:
        """The level to which the liquid rises by itself at the source."""
        return self.source.level + self.source.end_pressure / self.expected.weight

    @property
    def outlet_level(self) -> float:
        depth = 0.0 if self.outlet.is_appliance else self.outlet.end_pressure / self.expected.weight
        return self.outlet.level + depth

    @property
    def ends_in_tank(self) -> bool:
        return self.outlet.is_tank or self.outlet_level > self.outlet.level

    @property
    def crest(self) -> int:
        """Its highest point."""
        return int(self.points[self.expected.pipework.points.level[self.points].argmax()])

    @property
    def barrier(self) -> float:
        """The level below which nothing passes: where air comes in, or where the column would tear."""
        expected, points = self.expected, self.expected.pipework.points
        levels = points.level[self.points]
        tearing = levels.max() + expected.boiling_pressure / expected.weight
        return float(levels[points.is_vented[self.points]].max(initial=tearing))

    @property
    def head_onward(self) -> float:
        """The head in m that drives the liquid on to the outlet once the pump has stopped."""
        return self.source_level - max(self.outlet_level, self.barrier)

    @property
    def head_back(self) -> float:
        """The head in m that drives it back to the source."""
        return self.outlet_level - max(self.source_level, self.barrier)


@cached_on_study
def pumped_paths(study: LiquidStudy) -> list[PumpedPath]:
    """Return the path to each outlet that does not close by itself."""
    pipework, expected, paths = study.pipework, study.expected, []
    for outlet in expected.receivers if pipework.pumps else ():
        if study.line.closes_by_itself and (outlet.has_fixed_demand or study.line.tapped_flow):
            continue
        path = expected.streams.path_to(outlet.number)
        if pipework.pipes_on(path) and pipework.pumps_on(path) and pipework.origin(path[0]) in pipework.tanks:
            source = pipework.nodes[pipework.origin(path[0])]
            paths.append(PumpedPath(expected, path, track_of(pipework, path).points, source, outlet))
    return paths


@cached_on_study
def left_to_gravity(study: LiquidStudy, pumped: PumpedPath, closing_time: float) -> LiquidStudy:
    """Return that path as a full line without its pumps. Its pipes have the order of `pumped.pipes`."""
    outlet, components = pumped.outlet, study.pipework.components_on(pumped.path)
    flow = outlet.demand or pumped.expected.flow or pumped.pipes[0].section.area
    elements = [
        _unpumped(component, step.is_forward, flow)
        for component, step in zip(components, pumped.path, strict=True)
        if not isinstance(component, Pump)
    ]
    opening = outlet.back_pressure if outlet.is_appliance else outlet.nozzle_pressure
    if opening:
        elements.append(route.Equipment.model_construct(equipment="", pressure_loss=opening, at_flow=flow))
    keys: dict[str, object] = {"route": tuple(elements), "flow": None, "velocity": None, "interlocked": False}
    keys |= {
        "inlet_pressure": pumped.source.end_pressure,
        "outlet_pressure": 0.0 if opening else outlet.end_pressure,
    }
    line = study.line.model_copy(update=keys | {"closing_time": closing_time}).with_graph(None)
    return LiquidStudy(line, study.gravity, study.fluid, is_filled=True)


def _unpumped(component: Component, is_forward: bool, flow: float) -> route.AnyElement:
    """Return the component as an element of a line without branches, laid in the direction of the flow."""
    if not isinstance(component, Pipe):
        assert isinstance(component, Equipment)
        # With a rated flow, equipment does not hold back a small flow with its whole loss.
        return component.given.model_copy(update={"at_flow": component.given.at_flow or flow})
    pipe = component.given.model_copy(update={"flow": None})
    return pipe if is_forward else _turned(pipe)


def _turned(pipe: pipes.Pipe) -> pipes.Pipe:
    profile = tuple(point.model_copy(update={"distance": -point.distance}) for point in pipe.profile)
    fittings = tuple(
        fitting if fitting.at is None else fitting.model_copy(update={"at": pipe.length - fitting.at})
        for fitting in pipe.fittings
    )
    return pipe.model_copy(update={"rise": -pipe.rise, "profile": profile, "fittings": fittings})
