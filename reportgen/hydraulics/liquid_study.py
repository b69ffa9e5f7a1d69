"""A liquid line in all the circumstances that its checks consider."""

import copy
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import Any, Self

import numpy as np

from reportgen.case.flat_network import FlatNetwork
from reportgen.case.fluids import Liquid
from reportgen.case.line import Line
from reportgen.case.route import CentrifugalPump
from reportgen.formula.formula import Array
from reportgen.hydraulics import band
from reportgen.hydraulics.duty_point import settle, telling_flow
from reportgen.hydraulics.layout import Layout
from reportgen.hydraulics.liquid import FluidModel, Properties
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.operation import Installation, Operation
from reportgen.hydraulics.pump_curve import characteristic
from reportgen.hydraulics.refit import fitted_for
from reportgen.hydraulics.viscous_pump import in_liquid

# These keys bear on the closing of a valve and on nothing else.
_CLOSURE_KEYS = ("closing_time", "interlocked")
# Our own choice: a line whose head gives this share of its flow was meant to run on that.
_NEARLY = 0.5


class LiquidStudy:
    """Its `scenarios` are the design fluid: each corner of the line's range, with and without the margin.

    `closing_time` is that of its valves, or None if the pump stops first. `situations` has all studies of
    the same installation. `kept` holds what other modules have worked out for it, such as simulations.
    """

    def __init__(
        self, line: Line, gravity: float, fluid: FluidModel | None = None, like: Layout | None = None
    ) -> None:
        """It shares the pipes of the layout that it is `like`, if only its pumps differ."""
        assert isinstance(line.fluid, Liquid)
        self.line = line
        self.gravity = gravity
        self.fluid = fluid or FluidModel(line.fluid)
        self._lay_out(like)
        if self.fluid.is_fitted:
            self.fluid = fitted_for(self.installation, self.fluid)
        self.properties = self.fluid.at()
        self.closing_time = _closing_time(line)
        self.has_chosen_pipes = False
        self.situations: Sequence[LiquidStudy] = ()
        self.kept: dict[Hashable, Any] = {}
        self._known: dict[tuple[Properties, float, bool], float] = {}

    def _lay_out(self, like: Layout | None = None) -> None:
        line, density = self.line, self.fluid.at().rheology.density
        if isinstance(line, FlatNetwork):
            self.layout: Layout = NetworkLayout(line)
        else:
            self.layout = (like and like.with_pumps_of(line, density)) or Layout(line, density)
        curves = {
            station: characteristic(station.pump)
            for station in self.layout.centrifugals
            if isinstance(station.pump, CentrifugalPump)
        }
        self.installation = Installation(self.layout, self.gravity, curves)

    def along(self, path: Line) -> "LiquidStudy":
        """One way through a network as a line of its own, with the same fluids. It is for use at rest."""
        twin = copy.copy(self)
        twin.line, twin.fluids, twin.is_fed = path, self.fluids, True
        twin._lay_out()
        return twin

    def with_line(self, line: Line) -> "LiquidStudy":
        """The same study of a changed design. It keeps its calibration."""
        if all(value is getattr(self.line, key) for key, value in line if key not in _CLOSURE_KEYS):
            return self._with_closure(line)
        fluid = self.fluid
        if line.fluid is not fluid.given and isinstance(line.fluid, Liquid):
            fluid = replace(fluid, given=line.fluid)
        changed = LiquidStudy(line, self.gravity, fluid, self.layout)
        changed._known = {(it.fluid, it.margin, it.installation.is_derated): it.flow for it in self.running}
        changed.has_chosen_pipes = self.has_chosen_pipes or any(pipe.is_open for pipe in self.line.pipes)
        return changed

    def _with_closure(self, line: Line) -> Self:
        twin = self.with_closing_time(_closing_time(line))
        twin.line, twin.layout = line, copy.copy(self.layout)
        twin.layout.line = line
        return twin

    def with_closing_time(self, time: float | None) -> Self:
        """A twin that shares the steady flows and the simulations."""
        twin = copy.copy(self)
        twin.closing_time = time
        return twin

    def at(self, flow: float, fluid: Properties | None = None, margin: float = 0.0) -> Operation:
        kind = NetworkOperation if isinstance(self.layout, NetworkLayout) else Operation
        return kind(self.installation, fluid or self.properties, flow, margin)

    @cached_property
    def expected(self) -> Operation:
        return self._settled(self.installation, self.properties, 0.0)

    def _settled(self, installation: Installation, fluid: Properties, margin: float) -> Operation:
        return settle(
            installation, fluid, margin, self._known.get((fluid, margin, installation.is_derated), 0.0)
        )

    @cached_property
    def fluids(self) -> list[Properties]:
        """The expected fluid first, then the corners of the range."""
        limits = self.line.range
        contents: list[float | None] = [*sorted(limits.dry_matter)] if limits else []
        temperatures: list[float | None] = [*sorted(limits.temperature, reverse=True)] if limits else []
        corners = (self.fluid.at(*corner) for corner in product(contents or [None], temperatures or [None]))
        return list(dict.fromkeys([self.properties, *corners]))

    def derated(self, fluid: Properties) -> Installation:
        curves = {at: in_liquid(it, at.pump, fluid.rheology) for at, it in self.installation.curves.items()}
        return Installation(self.layout, self.gravity, curves)

    def worst_at(self, flow: float, fluid: Properties) -> Operation:
        return Operation(self.derated(fluid), fluid, flow, self.line.loss_margin)

    @cached_property
    def scenarios(self) -> list[Operation]:
        """Each fluid as it is, and with the margin on the losses and the pumps derated for it.

        For a crest, for cavitation or for a surge, the first can be the worse.
        """
        found, margin = [], self.line.loss_margin
        for fluid in self.fluids:
            found.append(
                self.expected if fluid is self.properties else self._settled(self.installation, fluid, 0.0)
            )
            if (derated := self.derated(fluid)).is_derated or margin:
                found.append(self._settled(derated, fluid, margin))
        return found

    @cached_property
    def running(self) -> list[Operation]:
        return [it for it in self.scenarios if it.delivers and not self.falls_short(it)]

    @cached_property
    def is_fed(self) -> bool:
        """It is meant to run on its head: if that falls short, it lacks pressure and not a pump."""
        line, layout = self.line, self.layout
        if layout.stations or not line.checks:
            return False
        return (
            layout.runs_by_itself
            or line.names_its_head
            or self.at(_NEARLY * self.expected.flow).pump_needed <= 0
        )

    def falls_short(self, scenario: Operation) -> bool:
        return scenario.is_starved or (
            self.is_fed and not self.layout.runs_by_itself and scenario.pump_needed > 0
        )

    @cached_property
    def derated_without_margin(self) -> list[Operation]:
        """A derated pump takes most power so, since the margin would hold its flow back."""
        derated = ((self.derated(fluid), fluid) for fluid in self.fluids if self.line.loss_margin)
        settled = (settle(installation, fluid) for installation, fluid in derated if installation.is_derated)
        return [operation for operation in settled if operation.delivers]

    @property
    def lowest_pressures(self) -> Array:
        """At the layout's points, in steady running."""
        return np.asarray(np.min([scenario.pressures for scenario in self.running], axis=0))

    @property
    def always_delivers(self) -> bool:
        return len(self.running) == len(self.scenarios)

    @property
    def lacks_pump(self) -> bool:
        if self.layout.stations or self.is_fed or isinstance(self.layout, NetworkLayout):
            return False
        return any(scenario.pump_needed > 0 for scenario in self.scenarios)

    @property
    def hottest(self) -> float:
        return max(fluid.temperature for fluid in self.fluids)

    @cached_property
    def range_extremes(self) -> tuple[Properties, Properties]:
        """The fluids that lose least and most."""
        flow = telling_flow(self.expected)
        ordered = sorted(self.fluids, key=lambda fluid: self.at(flow, fluid).required_pressure())
        return ordered[0], ordered[-1]

    @cached_property
    def band_ends(self) -> tuple[Properties, ...]:
        """The slurry at the thin and the thick end of its likely range; nothing for another liquid."""
        return tuple(band.fluids_at_ends(self.expected, self.fluid)) if self.line.fluid.IS_SLURRY else ()


def together(studies: Sequence[LiquidStudy]) -> list[LiquidStudy]:
    """Twins of these situations of one installation, which know of each other."""
    twins = list(map(copy.copy, studies))
    for twin in twins:
        twin.situations = twins
    return twins


def _closing_time(line: Line) -> float | None:
    return None if line.interlocked else line.closing_time
