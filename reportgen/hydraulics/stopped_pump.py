"""What gravity or the mains still drive through a full line once its pump has stopped."""

from collections.abc import Iterator
from dataclasses import dataclass

from reportgen.case.line import Line
from reportgen.case.nodes import Node
from reportgen.case.pipes import Pipe
from reportgen.case.route import AnyElement, Equipment
from reportgen.formula.formula import Indices
from reportgen.hydraulics.layout import Run, Stage, Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.paths import Path, line_along, track_of


@dataclass(frozen=True, eq=False)
class PumpedPath:
    """The way from a source through a pump to an outlet: a whole line, or a network's `path` to a `node`.

    The levels are those to which the liquid rises by itself at either end.
    """

    study: LiquidStudy
    stages: list[Stage]
    points: Indices
    source_level: float
    outlet_level: float
    ends_in_tank: bool
    path: Path | None = None
    node: Node | None = None

    @property
    def runs(self) -> list[Run]:
        return [stage for stage in self.stages if isinstance(stage, Run)]

    @property
    def has_displacement_pump(self) -> bool:
        return any(isinstance(stage, Station) and stage.pump.pump == "displacement" for stage in self.stages)

    @property
    def crest(self) -> int:
        """Its highest point."""
        return int(self.points[self.study.layout.point_level[self.points].argmax()])

    @property
    def barrier(self) -> float:
        """The level below which nothing passes: where air comes in, or where the column would tear."""
        layout, expected = self.study.layout, self.study.expected
        levels = layout.point_level[self.points]
        vented = levels[layout.point_is_vented[self.points]]
        return float(vented.max(initial=levels.max() + expected.boiling_pressure / expected.weight))

    @property
    def head_onward(self) -> float:
        return self.source_level - max(self.outlet_level, self.barrier)

    @property
    def head_back(self) -> float:
        return self.outlet_level - max(self.source_level, self.barrier)


def pumped_paths(study: LiquidStudy) -> Iterator[PumpedPath]:
    """Not those to outlets that close by themselves, since nothing flows on there."""
    layout, line, expected = study.layout, study.line, study.expected
    if isinstance(expected, NetworkOperation):
        yield from _in_network(study, expected)
    elif layout.stations and not line.closes_by_itself:
        depth = 0.0 if line.ends_in_appliance else line.outlet_pressure / expected.weight
        levels = layout.supply_level(expected.weight), layout.rise + depth
        yield PumpedPath(study, layout.stages, layout.track.points, *levels, ends_in_tank=depth > 0)


def _in_network(study: LiquidStudy, expected: NetworkOperation) -> Iterator[PumpedPath]:
    layout, heads = expected.layout, expected.tank_heads()
    for number in expected.receivers if layout.stations else ():
        node = layout.line.nodes[number]
        if node.demand and not node.at_pressure and layout.line.closes_by_itself:
            continue
        path = list(expected.streams.upstream(number))[::-1]
        stages = [layout.stages[step.position] for step in path]
        if {Run, Station} <= set(map(type, stages)) and (source := layout.origin(path[0])) in heads:
            levels = (
                heads[source] / expected.weight,
                node.elevation + (node.pressure or 0.0) / expected.weight,
            )
            points = track_of(layout, path).points
            is_tank = node.pressure is not None and not node.outfall
            yield PumpedPath(study, stages, points, *levels, is_tank, path, node)


def left_to_gravity(way: PumpedPath) -> LiquidStudy:
    """That path as a full line without its pumps. Its pipes have the same order as `way.runs`."""
    study, expected = way.study, way.study.expected
    line, flow = study.line, expected.flow or way.runs[0].section.area
    appliance = line.outlet_pressure if line.ends_in_appliance else 0.0
    if way.path and way.node and isinstance(expected, NetworkOperation):
        line, flow, appliance = (
            line_along(expected.layout, way.path),
            way.node.demand or flow,
            way.node.at_pressure or 0.0,
        )
    route = [_unpumped(element, flow) for element in line.route if isinstance(element, Pipe | Equipment)]
    keys: dict[str, object] = {"flow": None, "velocity": None, "interlocked": False}
    if appliance:
        route.append(Equipment.model_construct(equipment="", pressure_loss=appliance, at_flow=flow))
        keys["outlet_pressure"] = 0.0
    unpumped: Line = line.model_copy(update=keys | {"route": tuple(route)})
    left = LiquidStudy(unpumped, study.gravity, study.fluid)
    left.layout.is_filled = True
    return left


def _unpumped(element: Pipe | Equipment, flow: float) -> AnyElement:
    """Branches are left out, and no equipment holds back a small flow with its whole loss."""
    if isinstance(element, Pipe):
        return element.model_copy(update={"flow": None})
    return element.model_copy(update={"at_flow": element.at_flow or flow})
