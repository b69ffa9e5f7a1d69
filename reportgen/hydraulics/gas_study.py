"""A gas line: each pipe is worked at the end whose pressure is known, and corrected for expansion."""

from dataclasses import dataclass
from functools import cached_property

from reportgen.case.fluids import Gas
from reportgen.case.line import Line
from reportgen.catalog import gases
from reportgen.errors import Unsolvable
from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.components.component import Component
from reportgen.hydraulics.components.equipment import Equipment
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.losses import PipeLosses, pipe_losses
from reportgen.hydraulics.pipework import Pipework
from reportgen.physics import gas
from reportgen.physics.rheology import Rheology
from reportgen.physics.roots import root
from reportgen.units import ATMOSPHERE, ZERO_CELSIUS

# No inlet pressure is sought beyond this multiple of the outlet's.
_HIGHEST_RATIO = 1e3


class _Choked(Exception):
    pass


@dataclass(frozen=True)
class Passage:
    """The gas through one element. Pressures are absolute; `losses` are before the factor `expansion`."""

    component: Component
    inlet: float
    outlet: float
    static: float = 0.0
    losses: PipeLosses | None = None
    expansion: float = 1.0

    @property
    def loss(self) -> float:
        if self.losses is None:
            return self.inlet - self.outlet
        return self.expansion * self.losses.total


class GasStudy:
    """The inlet's pressure is the known one if the case gives it, else the outlet's."""

    def __init__(self, line: Line, gravity: float) -> None:
        assert isinstance(line.fluid, Gas)
        self.line = line
        self.gas = line.fluid
        self.gravity = gravity
        self.from_inlet = line.gives("inlet_pressure")
        self.pipework = Pipework(line, self.properties(ATMOSPHERE + line.inlet_pressure).density)
        self._air_density = gases.pure_gas("air", self.gas.temperature, ATMOSPHERE)[0]

    def with_line(self, line: Line) -> "GasStudy":
        return GasStudy(line, self.gravity)

    @property
    def always_delivers(self) -> bool:
        return bool(self.passages)

    def properties(self, inlet: float, sheet: Worksheet | None = None) -> Rheology:
        """At the inlet, whose absolute pressure is given."""
        if self.gas.density and self.gas.viscosity:
            return Rheology(self.gas.density, self.gas.viscosity)
        if self.gas.gas == "biogas":
            return Rheology(*gases.biogas(self.gas.methane, self.gas.temperature, inlet, sheet))
        return Rheology(*gases.pure_gas("air", self.gas.temperature, inlet, sheet))

    def inlet_flow(self, inlet: float, sheet: Worksheet | None = None) -> float:
        flow = self.line.flow
        if flow and flow.unit.dimension == "normal-flow":
            kelvin = self.gas.temperature + ZERO_CELSIUS
            return float(gas.FLOW_FROM_NORMAL(sheet, Q_n=flow, p_atm=ATMOSPHERE, p_abs=inlet, T=kelvin))
        if flow and flow.unit.dimension == "mass-flow":
            return float(gas.FLOW_FROM_MASS(sheet, Phi_m=flow, rho=self.properties(inlet).density))
        return self.pipework.asked_flow or 0.0

    @cached_property
    def inlet(self) -> float:
        if self.from_inlet:
            return ATMOSPHERE + self.line.inlet_pressure
        outlet = ATMOSPHERE + self.line.outlet_pressure
        found = self._inlet_for(outlet, 1.0)
        if found is None:
            raise self._too_much()
        return found

    @cached_property
    def passages(self) -> list[Passage]:
        try:
            return self.march(self.inlet)
        except _Choked:
            raise self._too_much() from None

    def _inlet_for(self, outlet: float, scale: float) -> float | None:
        """The flow and the density are the inlet's, so from a known outlet the inlet pressure is iterated."""

        def gap(inlet: float) -> float:
            return self.march(inlet, scale)[0].inlet - inlet

        low, high = outlet / 2, outlet
        while gap(high) > 0:
            low, high = high, 2 * high
            if high > _HIGHEST_RATIO * outlet:
                return None
        return root(gap, low, high) if gap(low) > 0 else None

    def carries(self, scale: float) -> bool:
        try:
            if self.from_inlet:
                return bool(self.march(self.inlet, scale))
            return self._inlet_for(ATMOSPHERE + self.line.outlet_pressure, scale) is not None
        except _Choked:
            return False

    def _too_much(self) -> Unsolvable:
        low, high = 1e-9, 1.0
        while high / low > 1.002:
            middle = (low * high) ** 0.5
            low, high = (middle, high) if self.carries(middle) else (low, middle)
        asked = self.line.flow or self.line.velocity or 0.0
        unit = self.line.flow.unit if self.line.flow else None
        shown = unit.from_si(asked * low) if unit else asked * low
        return Unsolvable("error.gas-choked", most=shown, unit=unit.name if unit else "m/s")

    def march(self, inlet: float, scale: float = 1.0) -> list[Passage]:
        """Through all elements from the known end, at `scale` times the line's flow."""
        known = inlet if self.from_inlet else ATMOSPHERE + self.line.outlet_pressure
        fluid, flow, passages = self.properties(inlet), scale * self.inlet_flow(inlet), []
        for component in self.pipework.components if self.from_inlet else reversed(self.pipework.components):
            passages.append(self.passage(component, known, fluid, flow, inlet))
            known = passages[-1].outlet if self.from_inlet else passages[-1].inlet
            if known <= 0:
                raise _Choked
        return passages if self.from_inlet else passages[::-1]

    def passage(
        self,
        component: Component,
        known: float,
        at_inlet: Rheology,
        inlet_flow: float,
        inlet: float,
        sheet: Worksheet | None = None,
    ) -> Passage:
        note(sheet, "work.gas-from-inlet" if self.from_inlet else "work.gas-from-outlet", pressure=known)
        local = sheet if known != inlet else None
        density = gas.DENSITY_AT_PRESSURE(local, rho_0=at_inlet.density, p_abs=known, p_ref=inlet)
        flow = gas.FLOW_FROM_MASS(local, Phi_m=at_inlet.density * inlet_flow, rho=density)
        static, losses, expansion = 0.0, None, 1.0
        if isinstance(component, Equipment):
            drop = component.loss(flow, sheet)
        else:
            assert isinstance(component, Pipe)
            losses = pipe_losses(component, Rheology(density, at_inlet.consistency), flow, "auto", sheet)
            parts = {"dp_f": losses.friction, "dp_z": losses.fitting_loss}
            ratio = gas.PRESSURE_RATIO(sheet, p_abs=known, **parts)
            if self.from_inlet and ratio >= 0.5:
                raise _Choked
            expansion = (gas.FROM_INLET if self.from_inlet else gas.FROM_OUTLET)(sheet, x_p=ratio)
            drop = gas.EXPANDED_LOSS(sheet, phi=expansion, **parts)
            if component.rise:
                static = gas.BUOYANT_STATIC(
                    sheet, rho=density, rho_air=self._air_density, g=self.gravity, dz=component.rise
                )
        ends = (known, known - drop - static) if self.from_inlet else (known + drop + static, known)
        return Passage(component, *ends, static, losses, expansion)

    def velocity(self, passage: Passage, pressure: float) -> float:
        """In a pipe, where its pressure has this value."""
        assert passage.losses
        return (
            passage.losses.flow.velocity * (passage.inlet if self.from_inlet else passage.outlet) / pressure
        )

    @property
    def loss(self) -> float:
        return sum(passage.loss for passage in self.passages)

    @property
    def static_pressure(self) -> float:
        return sum(passage.static for passage in self.passages)
