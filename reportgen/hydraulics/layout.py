"""A route resolved into geometry: where everything lies, and what share of the flow passes it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reportgen.case.labels import designation
from reportgen.case.line import Line
from reportgen.case.pipes import Fitting, OwnPipe, Pipe
from reportgen.case.route import CentrifugalPump, DisplacementPump, Equipment, Pump
from reportgen.catalog.pipes import CataloguePipe, Material, materials
from reportgen.formula.formula import Worksheet
from reportgen.messages import Message
from reportgen.physics import sections
from reportgen.physics.sections import Section


def cross_section(pipe: Pipe, sheet: Worksheet | None = None) -> Section:
    spec, layers = pipe.pipe, 2 * pipe.fouling
    if isinstance(spec, OwnPipe) and spec.width and spec.height:
        return sections.rectangle(spec.width - layers, spec.height - layers, pipe.roughness, sheet)
    if isinstance(spec, OwnPipe) and spec.bore and spec.core:
        return sections.annulus(spec.bore - layers, spec.core + layers, pipe.roughness, sheet)
    bore = (
        sections.BORE(sheet, D_o=spec.outside, e=spec.wall) if isinstance(spec, CataloguePipe) else spec.bore
    )
    if pipe.fouling:
        bore = sections.FOULED_BORE(sheet, d_0=bore, e_f=pipe.fouling)
    return sections.circle(bore or 0.0, pipe.roughness)


@dataclass(eq=False)
class Stage:
    """An element of the route. `number` counts elements of its own sort; `share` is of the line's flow."""

    position: int
    number: int
    distance: float
    level: float
    share: float


@dataclass(eq=False)
class Run(Stage):
    pipe: Pipe
    section: Section
    is_suction: bool
    rise: float
    # The pipes that join it directly, and the cone at its end if there is one.
    previous: "Run | None" = None
    following: "Run | None" = None
    cone: Fitting | None = None

    @property
    def name(self) -> str:
        spec = self.pipe.pipe
        return self.pipe.name or (
            spec.name if isinstance(spec, CataloguePipe) else f"pipes[{self.number - 1}]"
        )

    @property
    def label(self) -> Message:
        return Message(
            "name.numbered", number=self.number, name=self.pipe.name or designation(self.pipe.pipe)
        )

    @cached_property
    def kind(self) -> tuple[Any, ...]:
        """Equal for pipes that are the same product on the same side of the pump."""
        return self.pipe.pipe, self.is_suction

    @property
    def material(self) -> Material | None:
        return materials().get(self.pipe.pipe.material or "")

    @property
    def modulus(self) -> float | None:
        own = self.pipe.pipe.modulus if isinstance(self.pipe.pipe, OwnPipe) else None
        return own or (self.material.modulus if self.material else None)

    def rating_factor(self, temperature: float) -> float:
        return self.material.rating_factor(temperature) if self.material else 1.0

    def rating(self, temperature: float) -> float | None:
        nominal = self.pipe.pipe.rating
        return nominal and nominal * self.rating_factor(temperature)


@dataclass(eq=False)
class Station(Stage):
    pump: Pump

    @property
    def name(self) -> str:
        return self.pump.name or f"pumps[{self.number - 1}]"

    @property
    def label(self) -> Message:
        return Message(
            "name.station", number=self.number, name=self.pump.name or Message(f"name.pump.{self.pump.pump}")
        )


@dataclass(eq=False)
class Apparatus(Stage):
    equipment: Equipment


class Layout:
    """`target` is the flow that the case asks for, and `fixed_flow` the flow unless centrifugal pumps
    settle it.

    The arrays hold the points at which pressure is reckoned: each pipe's start, before and after the
    fittings there, and its profile up to its end.
    """

    def __init__(self, line: Line, density: float) -> None:
        self.line = line
        self.target = _target(line, density)
        self.stages: list[Stage] = []
        self.runs: list[Run] = []
        self.stations: list[Station] = []
        self.apparatus: list[Apparatus] = []
        self._place(self._reference_flow())
        self._join()
        self.displacers = [each for each in self.stations if isinstance(each.pump, DisplacementPump)]
        self.centrifugals = [each for each in self.stations if isinstance(each.pump, CentrifugalPump)]
        self.fixed_flow = self._reference_flow() if self.displacers or not self.stations else None
        last = self.runs[-1]
        self.length, self.rise = last.distance + last.pipe.length, last.level + last.rise
        points = [
            (index, passed, run.distance + passed * run.pipe.length, run.level + height, step == 0)
            for index, run in enumerate(self.runs)
            for step, (passed, height) in enumerate(((0.0, 0.0), *run.pipe.heights))
        ]
        self.point_run, self.point_passed, self.point_distance, self.point_level, self.point_is_start = (
            np.array(values) for values in zip(*points, strict=True)
        )
        self.point_position = np.array([run.position for run in self.runs])[self.point_run]
        self.point_is_suction = np.array([run.is_suction for run in self.runs])[self.point_run]

    @property
    def balancing_position(self) -> int:
        """Of the pump that gives whatever the rest of the line leaves wanting; −1 without pumps."""
        return next((station.position for station in (*self.displacers, *self.stations)), -1)

    def run_at(self, point: int) -> Run:
        return self.runs[int(self.point_run[point])]

    def main_run(self, suction: bool = False) -> Run:
        """The first pipe of the kind that resists most."""
        runs = [run for run in self.runs if run.is_suction == suction] or self.runs
        resistance: dict[Any, float] = {}
        for run in runs:
            resistance[run.kind] = (
                resistance.get(run.kind, 0.0) + run.pipe.length * run.share / run.section.diameter**4
            )
        return max(runs, key=lambda run: resistance[run.kind])

    def _reference_flow(self) -> float | None:
        """The flow at the start of the route, of which branch flows are shares."""
        branched = False
        for element in self.line.route:
            if isinstance(element, DisplacementPump):
                return self.target if branched and self.target else element.delivery
            branched = branched or (isinstance(element, Pipe) and bool(element.flow))
        return self.target

    def _place(self, reference: float | None) -> None:
        distance, level, share = 0.0, 0.0, 1.0
        has_pump = bool(self.line.pumps)
        for position, element in enumerate(self.line.route):
            if isinstance(element, Pipe):
                if element.flow and reference:
                    share = element.flow / reference
                rise, is_suction = element.heights[-1][1], has_pump and not self.stations
                self.runs.append(
                    Run(
                        position,
                        len(self.runs) + 1,
                        distance,
                        level,
                        share,
                        element,
                        cross_section(element),
                        is_suction,
                        rise,
                    )
                )
                self.stages.append(self.runs[-1])
                distance, level = distance + element.length, level + rise
            elif isinstance(element, Equipment):
                self.apparatus.append(
                    Apparatus(position, len(self.apparatus) + 1, distance, level, share, element)
                )
                self.stages.append(self.apparatus[-1])
            else:
                self.stations.append(
                    Station(position, len(self.stations) + 1, distance, level, share, element)
                )
                self.stages.append(self.stations[-1])

    def _join(self) -> None:
        for upstream, downstream in zip(self.runs, self.runs[1:], strict=False):
            if downstream.position == upstream.position + 1:
                upstream.following, downstream.previous = downstream, upstream
        for run in self.runs:
            for cone in (fitting for fitting in run.pipe.fittings if fitting.type == "cone"):
                owner = run if self.line.cone_joint(run.position) == run.position else run.previous
                if owner:
                    owner.cone = cone


def _target(line: Line, density: float) -> float | None:
    if line.velocity:
        return line.velocity * cross_section(line.pipes[0]).area
    if line.flow and line.flow.unit.dimension == "mass-flow":
        return line.flow / density
    return float(line.flow) if line.flow else None
