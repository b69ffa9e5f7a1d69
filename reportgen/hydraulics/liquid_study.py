"""Pipework that carries a liquid, in all the circumstances that its checks consider."""

import copy
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import cached_property, wraps
from itertools import product
from typing import Any, Concatenate, ParamSpec, Self, TypeVar

import numpy as np

from reportgen.case.fluids import Liquid
from reportgen.case.line import Line
from reportgen.case.route import CentrifugalPump
from reportgen.formula.formula import Array
from reportgen.hydraulics import band, solver
from reportgen.hydraulics.liquid import FluidModel, Properties
from reportgen.hydraulics.pipework import Pipework
from reportgen.hydraulics.pump_curve import characteristic, in_liquid
from reportgen.hydraulics.solution import Installation, Solution

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

# These keys bear on the closing of a valve and on nothing else.
_CLOSURE_KEYS = ("closing_time", "interlocked")
# Our own choice: a line whose head gives this share of its flow was meant to run on that head.
_NEARLY = 0.5
_MOST_REFITS = 3
# Pipes that lose less than this share of what the main ones do have no say in the fit.
_MINOR = 0.05


class LiquidStudy:
    """One design in one situation, with the solutions that have been asked of it. Each is solved once.

    `closing_time` is that of its valves, or None if the pump stops first. `situations` holds the studies of
    the same design in all its situations. A study that `is_trial` is one of many in a search, and its
    transients are only screened.
    """

    def __init__(
        self,
        line: Line,
        gravity: float,
        fluid: FluidModel | None = None,
        like: Pipework | None = None,
        is_filled: bool = False,
    ) -> None:
        """Set up the study. It reuses the pipes of the pipework `like` if only the pumps differ from that."""
        assert isinstance(line.fluid, Liquid)
        self.line, self.gravity = line, gravity
        self.fluid = fluid or FluidModel(line.fluid)
        density = self.fluid.at().rheology.density
        self.pipework = (like and like.with_pumps_of(line, density)) or Pipework(line, density)
        pumps = self.pipework.curve_pumps
        curves = {
            pump: characteristic(pump.given) for pump in pumps if isinstance(pump.given, CentrifugalPump)
        }
        self.installation = Installation(self.pipework, gravity, curves, is_filled)
        if self.fluid.is_fitted:
            self.fluid = _fitted_for(self.installation, self.fluid)
        self.properties = self.fluid.at()
        self.closing_time = None if line.interlocked else line.closing_time
        self.has_chosen_pipes = self.is_trial = False
        self.situations: Sequence[LiquidStudy] = ()
        self._cache: dict[Hashable, Any] = {}
        self._guesses: dict[tuple[Properties, float, bool], float] = {}

    def with_line(self, line: Line) -> "LiquidStudy":
        """Return the same study of a changed design. It keeps its calibration."""
        is_same = all(value is getattr(self.line, key) for key, value in line if key not in _CLOSURE_KEYS)
        if is_same and line.graph is self.line.graph:
            twin = self.with_closing_time(None if line.interlocked else line.closing_time)
            twin.line, twin.pipework = line, copy.copy(self.pipework)
            twin.pipework.line = line
            return twin
        fluid = self.fluid
        if line.fluid is not fluid.given and isinstance(line.fluid, Liquid):
            fluid = replace(fluid, given=line.fluid)
        changed = LiquidStudy(line, self.gravity, fluid, self.pipework)
        for scenario in self.running if self.pipework.curve_pumps else ():
            key = scenario.fluid, scenario.margin, scenario.installation.is_derated
            changed._guesses[key] = scenario.flow
        changed.has_chosen_pipes = self.has_chosen_pipes or any(pipe.is_open for pipe in self.line.pipes)
        changed.is_trial = self.is_trial
        return changed

    def with_closing_time(self, time: float | None) -> Self:
        """Return a twin that shares the steady flows and the simulations."""
        twin = copy.copy(self)
        twin.closing_time = time
        return twin

    @property
    def specifies_closing(self) -> bool:
        """Whether the case leaves the closing time to the program. Float valves close at once anyway."""
        line = self.line
        return line.checks and not (line.gives("closing_time") or line.interlocked or line.closes_by_itself)

    def solve(self, fluid: Properties, margin: float = 0.0, is_derated: bool = False) -> Solution:
        """Return the steady flow with this fluid, with or without the pumps derated for it."""
        installation = self.derated(fluid) if is_derated else self.installation
        key = fluid, margin, installation.is_derated
        if key not in self._cache:
            self._cache[key] = solver.solve(installation, fluid, margin, self._guesses.get(key, 0.0))
        solution: Solution = self._cache[key]
        return solution

    def derated(self, fluid: Properties) -> Installation:
        """Return the installation with its pump curves derated for the viscosity of this fluid."""
        on_water = self.installation.curves.items()
        curves = {pump: in_liquid(curve, pump.given, fluid.rheology) for pump, curve in on_water}
        return replace(self.installation, curves=curves) if curves else self.installation

    @property
    def expected(self) -> Solution:
        return self.solve(self.properties)

    @cached_property
    def fluids(self) -> list[Properties]:
        """The expected fluid first, and then the corners of the line's range."""
        limits = self.line.range
        contents: list[float | None] = [*sorted(limits.dry_matter)] if limits else []
        temperatures: list[float | None] = [*sorted(limits.temperature, reverse=True)] if limits else []
        corners = (self.fluid.at(*corner) for corner in product(contents or [None], temperatures or [None]))
        return list(dict.fromkeys([self.properties, *corners]))

    @cached_property
    def scenarios(self) -> list[Solution]:
        """The solutions on the design fluid: each of the `fluids` as it is, and with margin and derating.

        For a crest, for cavitation or for a surge, the one without margin can be the worse.
        """
        circumstances = (0.0, False), (self.line.loss_margin, True)
        pairs = product(self.fluids, circumstances)
        solutions = (self.solve(fluid, margin, is_derated) for fluid, (margin, is_derated) in pairs)
        return list(dict.fromkeys(solutions))

    @cached_property
    def running(self) -> list[Solution]:
        """The scenarios whose flow really comes about."""
        delivering = (scenario for scenario in self.scenarios if scenario.delivers)
        return [scenario for scenario in delivering if not self.falls_short(scenario)]

    @property
    def always_delivers(self) -> bool:
        return len(self.running) == len(self.scenarios)

    @cached_property
    def is_fed(self) -> bool:
        """Whether it is meant to run on its head. If that falls short, it lacks pressure and not a pump."""
        if self.pipework.pumps or not self.line.checks:
            return False
        is_meant = self.pipework.runs_by_itself or self.line.names_its_head
        return is_meant or solver.pump_needed_at(_NEARLY, self.expected) <= 0

    def falls_short(self, scenario: Solution) -> bool:
        """Return whether the scenario lacks the pressure for a flow that it takes for granted."""
        lacks_head = self.is_fed and not self.pipework.runs_by_itself and scenario.pump_needed > 0
        return scenario.is_starved or lacks_head

    @property
    def lacks_pump(self) -> bool:
        if self.pipework.pumps or self.is_fed:
            return False
        return any(scenario.pump_needed > 0 for scenario in self.scenarios)

    @property
    def lowest_pressures(self) -> Array:
        """The lowest pressure at each point in steady running."""
        return np.asarray(np.min([scenario.pressures for scenario in self.running], axis=0))

    @property
    def hottest(self) -> float:
        return max(fluid.temperature for fluid in self.fluids)

    @cached_property
    def range_extremes(self) -> tuple[Properties, Properties]:
        """The fluids that need least and most pressure."""
        expected = self.expected
        lift_per_density = expected.static_pressure / self.properties.rheology.density

        def need(fluid: Properties) -> float:
            return solver.loss_with(fluid, expected) + lift_per_density * fluid.rheology.density

        ordered = sorted(self.fluids, key=need) if len(self.fluids) > 1 else self.fluids
        return ordered[0], ordered[-1]

    @cached_property
    def band_ends(self) -> tuple[Properties, ...]:
        """The slurry at the thin and the thick end of its likely range. It is empty for other liquids."""
        return tuple(band.fluids_at_ends(self.expected, self.fluid)) if self.line.fluid.IS_SLURRY else ()


def cached_on_study(
    function: Callable[Concatenate[LiquidStudy, Arguments], Value],
) -> Callable[Concatenate[LiquidStudy, Arguments], Value]:
    """Keep the function's value on the study, and on its twins. It must not depend on the closing time."""

    @wraps(function)
    def cached(study: LiquidStudy, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Value:
        key = function, args, *kwargs.items()
        if key not in study._cache:
            study._cache[key] = function(study, *args, **kwargs)
        value: Value = study._cache[key]
        return value

    return cached


def together(studies: Sequence[LiquidStudy], as_trial: bool = False) -> list[LiquidStudy]:
    """Return copies of one design's studies, each of which has them all as its `situations`."""
    twins = list(map(copy.copy, studies))
    for twin in twins:
        twin.situations, twin.is_trial = twins, as_trial
    return twins


def _fitted_for(installation: Installation, fluid: FluidModel) -> FluidModel:
    """Return the measured slurry fitted for the shear rates in these pipes, whatever its calibration."""
    pipework = installation.pipework
    trial = FluidModel(fluid.given, may_yield=pipework.line.method != "nakamura")
    # The fit moves the flow of a centrifugal pump, and that flow moves the fit.
    for _ in range(_MOST_REFITS):
        before = trial.at()
        # Each shear rate is weighted by its loss on a nearly flat rheogram, on which wide pipes count most.
        weights: defaultdict[float, float] = defaultdict(float)
        for losses in band.trial_losses(solver.solve(installation, before)):
            bore = losses.pipe.section.diameter
            if rate := 8 * losses.flow.velocity / bore:
                weights[rate] += losses.pipe.length / bore * rate**0.15
        rates = (rate for rate, weight in weights.items() if weight >= _MINOR * max(weights.values()))
        trial = replace(trial, shear=tuple(sorted(rates)))
        if pipework.fixed_flow is not None or trial.at() == before:
            break
    return replace(fluid, shear=trial.shear, may_yield=trial.may_yield)
