"""A route resolved into geometry: where everything lies, and what share of the flow passes it."""

import copy
import math
import re
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from reportgen.case.labels import designation
from reportgen.case.line import Line
from reportgen.case.pipes import Fitting, OwnPipe, Pipe
from reportgen.case.route import CentrifugalPump, DisplacementPump, Equipment, Pump, SpecifiedPump
from reportgen.catalog.pipes import SURGE_ALLOWANCE, CataloguePipe, Material, materials
from reportgen.formula.formula import Array, Indices, Marks, Worksheet
from reportgen.hydraulics.alike import Alike
from reportgen.hydraulics.terrain import Track, falls, highest_tops
from reportgen.messages import Message
from reportgen.physics import sections
from reportgen.physics.sections import Section

# Between the points of its profile a route gets about this many more, since a surge can peak anywhere.
_EVEN_POINTS = 48
# A suction side up to this length, in m, is part of the pump set and no main.
SHORT_SUCTION = 15.0
# A wall of no named material that is this soft, in Pa, is a hose's.
_SOFT_WALL = 0.5e9
# Their loss goes by the pipes on both sides.
_AT_JOINTS = ("tee-run", "tee-branch", "cone")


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
    # Of the line's flow, what each of its taps draws.
    tap_share: float = 0.0

    @property
    def stretch_shares(self) -> list[float]:
        """Of the line's flow, up to each tap."""
        return [
            self.share - passed * self.tap_share
            for passed in range(self.pipe.taps.count if self.pipe.taps else 1)
        ]

    @property
    def name(self) -> str:
        spec = self.pipe.pipe
        return self.pipe.name or (
            spec.name if isinstance(spec, CataloguePipe) else f"pipes[{self.number - 1}]"
        )

    @property
    def title(self) -> Message | str:
        return self.pipe.name or designation(self.pipe.pipe)

    @property
    def label(self) -> Message:
        is_link = isinstance(title := self.title, str) and re.fullmatch(r"\d+-\d+", title)
        return Message(
            "name.numbered", number=self.number, name=Message("name.link", name=title) if is_link else title
        )

    @cached_property
    def kind(self) -> tuple[Any, ...]:
        """Equal for pipes that are the same product on the same side of the pump."""
        return self.pipe.pipe, self.is_suction

    @property
    def likeness(self) -> Hashable:
        """Equal for like pipes that lose as much a metre, and as much in their fittings, at any flow."""
        beyond, pipe = self.following, self.pipe
        near = pipe.fittings + beyond.pipe.fittings if beyond else pipe.fittings
        if self.tap_share or any(it.spacing or it.type in _AT_JOINTS for it in near):
            return self
        joint = beyond and (beyond.section, beyond.share)
        return self.kind, pipe.fouling, self.share, pipe.fittings, joint

    @property
    def material(self) -> Material | None:
        return materials().get(self.pipe.pipe.material or "")

    @property
    def modulus(self) -> float | None:
        own = self.pipe.pipe.modulus if isinstance(self.pipe.pipe, OwnPipe) else None
        return own or (self.material.modulus if self.material else None)

    @property
    def has_known_wall(self) -> bool:
        return bool(self.pipe.pipe.wall and self.modulus)

    @property
    def is_lay_flat(self) -> bool:
        return self.pipe.pipe.lay_flat

    @property
    def is_hose(self) -> bool:
        has_rigid_material = self.material and self.material.modulus
        return self.is_lay_flat or (not has_rigid_material and (self.modulus or math.inf) <= _SOFT_WALL)

    @property
    def has_valve(self) -> bool:
        """Whether it lists a valve that someone could close."""
        return any(fitting.kind.can_be_closed for fitting in self.pipe.fittings)

    def places_of(self, fitting_type: str) -> list[float]:
        """Of air valves or traps, as shares of the length. Without `at` they go where they are of use."""
        places = []
        for fitting in self.pipe.fittings:
            if fitting.type != fitting_type:
                continue
            if fitting.at is not None:
                places.append(fitting.at / self.pipe.length)
                continue
            shares, heights = np.array(self.pipe.heights).T
            upward = heights if fitting_type == "air-valve" else -heights
            places += shares[highest_tops(upward, self.section.diameter, fitting.count)].tolist()
        return places

    @property
    def places_of_taps(self) -> list[float]:
        count = self.pipe.taps.count if self.pipe.taps else 0
        return [number / count for number in range(1, count + 1)]

    def rating_factor(self, temperature: float) -> float:
        return self.material.rating_factor(temperature) if self.material else 1.0

    def nominal_rating(self, in_surge: bool = False) -> float | None:
        spec = self.pipe.pipe
        if not in_surge or not spec.rating:
            return spec.rating
        allowance = SURGE_ALLOWANCE if self.is_hose or spec.material == "pe100" else 1.0
        return spec.surge_rating or allowance * spec.rating

    def rating(self, temperature: float, in_surge: bool = False) -> float | None:
        nominal = self.nominal_rating(in_surge)
        return nominal and nominal * self.rating_factor(temperature)


def along_pipes(places: Mapping[Run, Sequence[float]]) -> list[Message]:
    """Names places by their distance along each pipe, as a case gives them."""
    return [
        Message(
            "name.along",
            distances=[Message("name.distance", distance=round(at, 1)) for at in distances],
            number=run.number,
            pipe=run.title,
        )
        for run, distances in places.items()
        if distances
    ]


@dataclass(eq=False)
class Station(Stage):
    pump: Pump
    # Another pump feeds it.
    is_booster: bool = False

    @property
    def name(self) -> str:
        return self.pump.name or f"pumps[{self.number - 1}]"

    @property
    def relief(self) -> float | None:
        """The setting of a displacement pump's relief valve."""
        return self.pump.max_pressure if isinstance(self.pump, DisplacementPump) else None

    @property
    def label(self) -> Message:
        if self.pump.name == f"P{self.number}":
            return Message("name.as-is", name=self.pump.name)
        return Message(
            "name.station", number=self.number, name=self.pump.name or Message(f"name.pump.{self.pump.pump}")
        )


@dataclass(eq=False)
class Apparatus(Stage):
    equipment: Equipment


class Layout:
    """`target` is the flow that the case asks for, and `fixed_flow` the flow unless centrifugal pumps
    or the head settle it.

    The arrays hold the points at which pressure is reckoned: each pipe's start, before and after the
    fittings there, and then up to its end its profile, its air valves and traps, and points in between.
    """

    # Only a network has pumps that stand idle in a situation.
    stopped: frozenset[Station] = frozenset()
    inlet_level = 0.0
    # A line that a pump has just filled runs on over a crest that its own head would not reach.
    is_filled = False

    def __init__(self, line: Line, density: float) -> None:
        self.line = line
        self.target = _target(line, density)
        self.stages: list[Stage] = []
        self.runs: list[Run] = []
        self.stations: list[Station] = []
        self.apparatus: list[Apparatus] = []
        self._place(self._reference_flow())
        self._join()
        self._sort_pumps()
        self.fixed_flow = self._reference_flow() if self.displacers or not self.stations else None
        last = self.runs[-1]
        self.length, self.rise = last.distance + last.pipe.length, last.level + last.rise
        self._mark_points()
        self.point_is_past_pumps = self.point_position > (self.stations[-1].position if self.stations else -1)

    def _sort_pumps(self) -> None:
        self.displacers = [each for each in self.stations if isinstance(each.pump, DisplacementPump)]
        self.centrifugals = [each for each in self.stations if isinstance(each.pump, CentrifugalPump)]

    def with_pumps_of(self, line: Line, density: float) -> Self | None:
        """A twin that shares the pipes, if that line differs from its own in the keys of its pumps only."""
        own, places = self.line, {it.position for it in self.stations}
        if len(line.route) != len(own.route) or any(
            type(new) is not type(old) if at in places else new is not old
            for at, (new, old) in enumerate(zip(line.route, own.route, strict=True))
        ):
            return None
        twin = copy.copy(self)
        twin.line, twin.target = line, _target(line, density)
        if (twin.target, twin._reference_flow()) != (self.target, self._reference_flow()):
            return None
        twin.stations = [replace(it, pump=pump) for it, pump in zip(self.stations, line.pumps, strict=True)]
        twin.stages = list(self.stages)
        for station in twin.stations:
            twin.stages[station.position] = station
        twin._sort_pumps()
        return twin

    def _mark_points(self) -> None:
        points = [
            (index, passed, run.distance + passed * run.pipe.length, run.level + height, step == 0)
            for index, run in enumerate(self.runs)
            for step, (passed, height) in enumerate(((0.0, 0.0), *self._heights(run)))
        ]
        self.point_run, self.point_passed, self.point_distance, self.point_level, self.point_is_start = (
            np.array(values) for values in zip(*points, strict=True)
        )
        self.point_position = np.array([run.position for run in self.runs])[self.point_run]
        self.point_is_suction = np.array([run.is_suction for run in self.runs])[self.point_run]
        self.point_is_lay_flat = np.array([run.is_lay_flat for run in self.runs])[self.point_run]
        self.point_has_air_valve = self.points_with("air-valve")

    def _heights(self, run: Run) -> Sequence[tuple[float, float]]:
        parts = math.ceil(_EVEN_POINTS * run.pipe.length / self.length)
        fitted = [*run.places_of("air-valve"), *run.places_of("condensate-trap"), *run.places_of_taps]
        if parts == 1 and not fitted:
            return run.pipe.heights
        shares, heights = np.array(run.pipe.heights).T
        passed = sorted({*shares.tolist(), *fitted, *(part / parts for part in range(parts))})
        return list(zip(passed, np.interp(passed, shares, heights).tolist(), strict=True))

    def points_with(self, fitting_type: str) -> Marks:
        marks = np.zeros(len(self.point_run), bool)
        for index, run in enumerate(self.runs):
            for place in run.places_of(fitting_type):
                marks |= (self.point_run == index) & (self.point_passed == place) & ~self.point_is_start
        return marks

    @cached_property
    def alike(self) -> Alike[Run]:
        """By what they lose."""
        return Alike(self.runs, lambda run: run.likeness)

    @cached_property
    def products(self) -> Alike[Run]:
        """By what the pipe is, whatever its length, flow and fittings."""
        return Alike(self.runs, lambda run: (run.kind, run.pipe.fouling))

    @cached_property
    def lengths(self) -> list[float]:
        return [run.pipe.length for run in self.runs]

    @cached_property
    def stage_rises(self) -> Array:
        return np.array([it.rise if isinstance(it, Run) else 0.0 for it in self.stages])

    @cached_property
    def point_kind(self) -> Indices:
        """Of its pipe, among those that are `alike`."""
        kinds: Indices = np.array(self.alike.kinds)[self.point_run]
        return kinds

    @cached_property
    def point_rise(self) -> Array:
        """From the start of its pipe."""
        rises: Array = self.point_level - np.array([run.level for run in self.runs])[self.point_run]
        return rises

    @cached_property
    def point_is_tap(self) -> Marks:
        marks = np.zeros(len(self.point_run), bool)
        for index, run in enumerate(self.runs):
            if run.tap_share:
                marks |= (self.point_run == index) & np.isin(self.point_passed, run.places_of_taps)
        return marks

    def summed_to_points(self, by_run: Array) -> Array:
        """From the inlet, of something that builds up evenly along each pipe."""
        sums: Array = (by_run.cumsum() - by_run)[self.point_run] + self.point_passed * by_run[self.point_run]
        return sums

    @property
    def track(self) -> Track:
        return Track(np.arange(len(self.point_run)), self.point_distance)

    def points_fed_by(self, station: Station) -> Marks:
        """Up to the next pump."""
        following = (it.position for it in self.stations if it.position > station.position)
        end = next(following, math.inf)
        marks: Marks = (self.point_position > station.position) & (self.point_position < end)
        return marks

    def feeder_of(self, run: Run) -> Station | None:
        return next((it for it in reversed(self.stations) if it.position < run.position), None)

    @property
    def has_open_pump(self) -> bool:
        """Whether a pump is yet to be chosen, and not only its relief setting."""
        return any(isinstance(at.pump, SpecifiedPump) and at.pump.asked.is_open for at in self.stations)

    @property
    def lacks_relief(self) -> bool:
        return not all(it.relief for it in self.displacers)

    @property
    def intakes(self) -> list[Run]:
        """The pipes that start in a tank."""
        return self.runs[:1]

    def supply_level(self, weight: float) -> float:
        """To which the liquid rises by itself in the suction pipe."""
        return self.line.inlet_pressure / weight

    @cached_property
    def tops(self) -> list[int]:
        """The points from which the route falls."""
        return [fall.top for fall in falls(self.point_level, self.least_bump)]

    def points_between(self, first: int, last: int) -> slice:
        """Those of the pipes between two positions in the route."""
        return slice(*np.searchsorted(self.point_position, (first + 1, last)).tolist())

    @cached_property
    def point_is_vented(self) -> Marks:
        """Where the pressure cannot fall below atmospheric: the hose goes flat, or air comes in."""
        marks: Marks = self.point_is_lay_flat | self.point_has_air_valve
        return marks

    @cached_property
    def has_short_suction(self) -> bool:
        return sum(run.pipe.length for run in self.runs if run.is_suction) <= SHORT_SUCTION

    @cached_property
    def mains(self) -> list[Run]:
        """All pipes but a short suction side, unless that is all there is."""
        return [run for run in self.runs if not (run.is_suction and self.has_short_suction)] or self.runs

    @cached_property
    def least_bump(self) -> float:
        """Over a bump lower than the bore, air passes along the top of the pipe."""
        return min(run.section.diameter for run in self.runs)

    @cached_property
    def only_climbs(self) -> bool:
        """Beyond its one pump, if it has one."""
        return len(self.stations) <= 1 and not (np.diff(self.point_level[~self.point_is_suction]) < 0).any()

    @property
    def has_relief(self) -> bool:
        return any(isinstance(it.pump, DisplacementPump) and it.pump.has_relief for it in self.stations)

    @property
    def specified(self) -> list[Station]:
        """The pumps that are yet to be chosen."""
        return [it for it in self.stations if isinstance(it.pump, SpecifiedPump) and it not in self.stopped]

    @property
    def is_at_limit(self) -> bool:
        """No flow was asked for, so that it is the most that its pumps may give."""
        return any(isinstance(it.pump, SpecifiedPump) and it.pump.limit for it in self.stations)

    @property
    def runs_by_itself(self) -> bool:
        """On its fall or its inlet pressure, at whatever flow that gives."""
        return not self.stations and self.fixed_flow is None

    @property
    def has_set_flow(self) -> bool:
        """Whether the case or a pump sets the flow, whatever pressure that takes."""
        return self.fixed_flow is not None

    @property
    def balancing_position(self) -> int:
        """Of the pump that gives whatever the rest of the line leaves wanting; −1 without pumps."""
        return next((station.position for station in (*self.displacers, *self.stations)), -1)

    def run_at(self, point: int) -> Run:
        return self.runs[int(self.point_run[point])]

    def longest_run(self) -> Run:
        """The first pipe of the kind of which there is most. Unlike `main_run` it does not go by the bore."""
        lengths: Counter[Any] = Counter()
        for run in (runs := [run for run in self.runs if not run.is_suction] or self.runs):
            lengths[run.kind] += round(1000 * run.pipe.length)
        return max(runs, key=lambda run: lengths[run.kind])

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
            if isinstance(element, DisplacementPump) and element.delivery:
                return self.target if branched and self.target else element.delivery
            branched = branched or (isinstance(element, Pipe) and bool(element.flow))
        return self.target

    def _place(self, reference: float | None) -> None:
        distance, level, share = 0.0, 0.0, 1.0
        has_pump = bool(self.line.pumps)
        for position, element in enumerate(self.line.route):
            if isinstance(element, Pipe) and element.flow and reference:
                share = element.flow / reference
            run = self._add(position, distance, level, share, has_pump and not self.stations)
            if isinstance(run, Run):
                distance, level = distance + run.pipe.length, level + run.rise
                if (taps := run.pipe.taps) and reference:
                    run.tap_share = min(taps.flow / reference, share / taps.count)
                    share -= taps.count * run.tap_share

    def _add(self, position: int, distance: float, level: float, share: float, is_suction: bool) -> Stage:
        element, place = self.line.route[position], (distance, level, share)
        if isinstance(element, Pipe):
            shape = cross_section(element), is_suction, element.heights[-1][1]
            self.runs.append(Run(position, len(self.runs) + 1, *place, element, *shape))
            self.stages.append(self.runs[-1])
        elif isinstance(element, Equipment):
            self.apparatus.append(Apparatus(position, len(self.apparatus) + 1, *place, element))
            self.stages.append(self.apparatus[-1])
        else:
            self.stations.append(
                Station(position, len(self.stations) + 1, *place, element, bool(self.stations))
            )
            self.stages.append(self.stations[-1])
        return self.stages[-1]

    def _is_joined(self, upstream: Run, downstream: Run) -> bool:
        return True

    def _join(self) -> None:
        for upstream, downstream in zip(self.runs, self.runs[1:], strict=False):
            if downstream.position == upstream.position + 1 and self._is_joined(upstream, downstream):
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
    if line.flow:
        return float(line.flow)
    return None if line.pump_with_flow else line.tapped_flow or None
