"""Solves a gas line. Each pipe is worked out at its end of known pressure, and corrected for expansion."""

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
    """The pressure runs out before the gas has passed the line."""


@dataclass(frozen=True)
class Passage:
    """The flow through one component. Pressures are absolute, and `losses` exclude the factor `expansion`."""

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
    """A gas line, solved from its inlet if the case gives the pressure there, and else from its outlet."""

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
        """True, since a line that cannot carry its flow raises `Unsolvable`."""
        return bool(self.passages)

    def properties(self, inlet: float, sheet: Worksheet | None = None) -> Rheology:
        """Return the density and the viscosity at the inlet, given its absolute pressure."""
        if self.gas.density and self.gas.viscosity:
            return Rheology(self.gas.density, self.gas.viscosity)
        if self.gas.gas == "biogas":
            return Rheology(*gases.biogas(self.gas.methane, self.gas.temperature, inlet, sheet))
        return Rheology(*gases.pure_gas("air", self.gas.temperature, inlet, sheet))

    def inlet_flow(self, inlet: float, sheet: Worksheet | None = None) -> float:
        """Return the actual flow at the inlet in m³/s, given its absolute pressure."""
        flow = self.line.flow
        if flow and flow.unit.dimension == "normal-flow":
            kelvin = self.gas.temperature + ZERO_CELSIUS
            return float(gas.FLOW_FROM_NORMAL(sheet, Q_n=flow, p_atm=ATMOSPHERE, p_abs=inlet, T=kelvin))
        if flow and flow.unit.dimension == "mass-flow":
            return float(gas.FLOW_FROM_MASS(sheet, Phi_m=flow, rho=self.properties(inlet).density))
        return self.pipework.asked_flow or 0.0

    @cached_property
    def inlet(self) -> float:
        """The absolute pressure at the inlet."""
        if self.from_inlet:
            return ATMOSPHERE + self.line.inlet_pressure
        if (inlet := self._inlet_needed(1.0)) is None:
            raise self._choked_error()
        return inlet

    @cached_property
    def passages(self) -> list[Passage]:
        try:
            return self._march(self.inlet)
        except _Choked:
            raise self._choked_error() from None

    def _inlet_needed(self, scale: float) -> float | None:
        """Return the inlet pressure that gets `scale` times the flow to the outlet, or None if none does."""

        # The flow and the density are those at the inlet, so that pressure is found by iteration.
        def gap(inlet: float) -> float:
            return self._march(inlet, scale)[0].inlet - inlet

        outlet = ATMOSPHERE + self.line.outlet_pressure
        low, high = outlet / 2, outlet
        while gap(high) > 0:
            low, high = high, 2 * high
            if high > _HIGHEST_RATIO * outlet:
                return None
        return root(gap, low, high) if gap(low) > 0 else None

    def _carries(self, scale: float) -> bool:
        try:
            if self.from_inlet:
                return bool(self._march(self.inlet, scale))
            return self._inlet_needed(scale) is not None
        except _Choked:
            return False

    def _choked_error(self) -> Unsolvable:
        """Return the error for too large a flow. It names the most that the line carries."""
        low, high = 1e-9, 1.0
        while high / low > 1.002:
            middle = (low * high) ** 0.5
            low, high = (middle, high) if self._carries(middle) else (low, middle)
        asked = self.line.flow or self.line.velocity or 0.0
        unit = self.line.flow.unit if self.line.flow else None
        shown = unit.from_si(asked * low) if unit else asked * low
        return Unsolvable("error.gas-choked", most=shown, unit=unit.name if unit else "m/s")

    def _march(self, inlet: float, scale: float = 1.0) -> list[Passage]:
        """Return the passages at `scale` times the line's flow, working from the end of known pressure."""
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
        """Return the flow through a component that has the absolute pressure `known` at one end."""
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
                densities = {"rho": density, "rho_air": self._air_density}
                static = gas.BUOYANT_STATIC(sheet, **densities, g=self.gravity, dz=component.rise)
        ends = (known, known - drop - static) if self.from_inlet else (known + drop + static, known)
        return Passage(component, *ends, static, losses, expansion)

    def velocity(self, passage: Passage, pressure: float) -> float:
        """Return the velocity in a pipe at the place where it has this absolute pressure."""
        assert passage.losses
        known = passage.inlet if self.from_inlet else passage.outlet
        return passage.losses.flow.velocity * known / pressure

    @property
    def loss(self) -> float:
        return sum(passage.loss for passage in self.passages)

    @property
    def static_pressure(self) -> float:
        return sum(passage.static for passage in self.passages)
