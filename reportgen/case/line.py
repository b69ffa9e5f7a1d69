"""A line: a fluid, a route, and what is asked about them."""

import math
from collections.abc import Iterator
from typing import Annotated, Any

from reportgen.case.fields import Choice, Count, FreeText, Quantity, Rows, Series, Switch, read_by
from reportgen.case.fluids import Fluid, Gas, Slurry, SlurryTable
from reportgen.case.pipes import Pipe
from reportgen.case.quantities import Bore, DryMatter, Flow, GaugePressure, Temperature, Velocity
from reportgen.case.route import DisplacementPump, Element, Equipment, Pump
from reportgen.case.section import Section, nearest
from reportgen.physics.friction import METHODS
from reportgen.reading import limits
from reportgen.reading.numbers import Amount
from reportgen.reading.raw import Finding, Items, Keys, finding
from reportgen.reading.table_kind import TableKind

SLURRY_MARGIN = 0.25
OTHER_MARGIN = 0.15
CHARTS_BY_DRY_MATTER = ("loss-dry-matter", "critical-velocity", "transport-efficiency", "parameters")
CHARTS = (
    "loss-velocity",
    "loss-flow",
    "water-ratio",
    "shear-rate",
    "friction-diagram",
    "measured-friction",
    *CHARTS_BY_DRY_MATTER,
)
LIQUID_KEYS = (
    "range",
    "measurements",
    "series",
    "calibrate",
    "particle",
    "closing_time",
    "interlocked",
    "charts",
    "volume",
    "method",
)
_CHART_TYPES = Choice(CHARTS)


class Range(Section):
    dry_matter: Annotated[tuple[DryMatter, ...], Count(2, 2)] = ()
    temperature: Annotated[tuple[Temperature, ...], Count(2, 2)] = ()


class Particle(Section):
    """The default is the sand of IMAG's example."""

    size: Annotated[float, Quantity("0.4 mm", 1e-6, 0.2)] = 4e-4
    density: Annotated[float, Quantity("2500 kg/m3", 1001, 20000)] = 2500.0


class Measurement(Section):
    IS_ROW = True
    ONE_OF = (("flow", "velocity"),)
    TABLE = TableKind("log", ONE_OF[0], ("pressure",))

    flow: Flow | None = None
    velocity: Velocity | None = None
    pressure: GaugePressure
    outlet_pressure: GaugePressure | None = None
    dry_matter: DryMatter | None = None
    temperature: Temperature | None = None
    at: FreeText | None = None


class Chart(Section):
    type: Annotated[str, _CHART_TYPES]
    title: FreeText | None = None
    bores: Annotated[tuple[Bore, ...], Count(1, 6)] = ()
    dry_matters: Annotated[tuple[DryMatter, ...], Count(1, 6)] = ()
    temperatures: Annotated[tuple[Temperature, ...], Count(1, 6)] = ()
    velocities: Annotated[tuple[Velocity, ...], Count(1, 6)] = ()

    @classmethod
    def from_shorthand(cls, data: Any) -> Any:
        return Keys.under("type", data)


_AnyChart = Annotated[
    Chart,
    read_by(
        lambda value, info: Chart.model_validate(value, context=info.context),
        Annotated[str, _CHART_TYPES] | Chart,
    ),
]


class Line(Section):
    AT_MOST_ONE_OF = (("flow", "velocity"),)

    name: FreeText
    fluid: Fluid
    route: Annotated[tuple[Element, ...], Count(1, limits.ROUTE_ELEMENTS)]
    flow: (
        Annotated[Amount, Quantity("60 m3/h", 1e-4 / 3600, 1e6 / 3600, also=("normal-flow", "mass-flow"))]
        | None
    ) = None
    velocity: Velocity | None = None
    method: Annotated[str, Choice(METHODS)] = "auto"
    margin: Annotated[float, Quantity("25 %", 0, 5)] | None = None
    range: Range | None = None
    inlet_pressure: GaugePressure = 0.0
    outlet_pressure: GaugePressure = 0.0
    closing_time: Annotated[float, Quantity("10 s", 0, 86400, usual=(0, 999))] = 0.0
    interlocked: Switch = False
    max_velocity: Velocity | None = None
    particle: Particle | None = None
    volume: Annotated[float, Quantity("3000 m3", 1e-3, 1e9, usual=(20, 1e9))] | None = None
    checks: Switch = True
    brief: Switch = False
    measurements: Annotated[tuple[Measurement, ...], Rows(Measurement)] = ()
    series: Series = ()
    calibrate: Switch = False
    charts: Annotated[tuple[_AnyChart, ...], Count(0, 30)] = ()

    @property
    def pipes(self) -> list[Pipe]:
        return [element for element in self.route if isinstance(element, Pipe)]

    @property
    def pumps(self) -> list[Pump]:
        return [element for element in self.route if isinstance(element, Pump)]

    @property
    def relief_settings(self) -> list[float]:
        """Of the displacement pumps; 0 where the case gives none."""
        return [pump.max_pressure or 0.0 for pump in self.route if isinstance(pump, DisplacementPump)]

    @property
    def loss_margin(self) -> float:
        default = SLURRY_MARGIN if self.fluid.IS_SLURRY else OTHER_MARGIN
        return default if self.margin is None else self.margin

    @property
    def settling_particle(self) -> Particle | None:
        return self.particle or (Particle.model_construct() if self.fluid.IS_SLURRY else None)

    def positions_of(self, name: str) -> list[int]:
        """Where in the route the pipes of this name stand."""
        return [
            position
            for position, pipe in enumerate(self.route)
            if isinstance(pipe, Pipe) and pipe.name and pipe.name.is_written(name)
        ]

    def cone_joint(self, position: int) -> int | None:
        """The upstream pipe of the joint that a cone on this pipe bridges: at its end, or else at its
        start.
        """
        for upstream in (position, position - 1):
            pair = [each for each in self.route[max(upstream, 0) : upstream + 2] if isinstance(each, Pipe)]
            if len(pair) == 2 and not math.isclose(pair[0].clear_width, pair[1].clear_width):
                return upstream
        return None

    @classmethod
    def key_conflicts(cls, data: Keys) -> Iterator[Finding]:
        yield from super().key_conflicts(data)
        route = data.get("route")
        if isinstance(route, Items) and not data.has("flow") and not data.has("velocity"):
            keys = [key for element in route if isinstance(element, Keys) for key in element]
            if not nearest("pump", set(keys)) and not any(nearest(key, data) for key in ("flow", "velocity")):
                yield finding((), "input.no-flow")

    def conflicts(self) -> Iterator[Finding]:
        if not self.pipes:
            yield finding("route", "input.no-pipe")
            return
        if not (self.flow or self.velocity or self.pumps):
            yield finding((), "input.no-flow")
        yield from self._route_conflicts()
        yield from self._gas_conflicts() if isinstance(self.fluid, Gas) else self._liquid_conflicts()

    def _route_conflicts(self) -> Iterator[Finding]:
        has_flow = (
            self.flow or self.velocity or any(isinstance(pump, DisplacementPump) for pump in self.pumps)
        )
        passing, is_gas = None, isinstance(self.fluid, Gas)
        for position, element in enumerate(self.route):
            if isinstance(element, DisplacementPump):
                if passing and not math.isclose(element.delivery, passing, rel_tol=0.02):
                    yield finding(("route", position), "input.unequal-pumps", flow=passing)
                passing = passing or element.delivery
            if not isinstance(element, Pipe):
                continue
            passing = element.flow or passing
            if element.flow and not has_flow:
                yield finding(("route", position, "flow"), "input.branch-needs-flow")
            if not element.is_round and self.fluid.IS_SLURRY:
                yield finding(("route", position, "pipe"), "input.duct-not-newtonian")
            for index, fitting in enumerate(element.fittings):
                if fitting.type == "cone" and self.cone_joint(position) is None:
                    yield finding(("route", position, "fittings", index), "input.cone-without-change")
                if fitting.type == ("air-valve" if is_gas else "condensate-trap"):
                    yield finding(("route", position, "fittings", index), f"input.misplaced.{fitting.type}")

    def _gas_conflicts(self) -> Iterator[Finding]:
        for key in LIQUID_KEYS:
            if getattr(self, key) != type(self).model_fields[key].default:
                yield finding(key, "input.not-for-gas", key=key)
        for position, element in enumerate(self.route):
            if not isinstance(element, Pipe | Equipment):
                yield finding(("route", position, "pump"), "input.pump-in-gas")

    def _liquid_conflicts(self) -> Iterator[Finding]:
        fluid = self.fluid
        assert not isinstance(fluid, Gas)
        if self.flow and self.flow.unit.dimension == "normal-flow":
            yield finding("flow", "input.only-for", key=self.flow.unit.name, what="type: gas")
        yield_stress: float = getattr(fluid, "yield_stress", 0.0)
        if self.method == "nakamura" and (yield_stress or fluid.type == "hen-slurry"):
            yield finding("method", "input.nakamura-yield")
        if self.calibrate and not self.measurements:
            yield finding("calibrate", "input.needs-key", key="calibrate", other="measurements")
        for index, value in enumerate(self.range.dry_matter if self.range else ()):
            yield from fluid.beyond_data(("range", "dry_matter", index), value, None)
        for index, value in enumerate(self.range.temperature if self.range else ()):
            yield from fluid.beyond_data(("range", "temperature", index), None, value)
        for index, row in enumerate(self.measurements):
            yield from fluid.beyond_data(("measurements", index, "dry_matter"), row.dry_matter, None)
            yield from fluid.beyond_data(("measurements", index, "temperature"), None, row.temperature)
            if row.at and len(self.positions_of(row.at)) != 1:
                names = [pipe.name for pipe in self.pipes if pipe.name][:10]
                yield finding(("measurements", index, "at"), "input.unknown-gauge", names=names or None)
        for index, chart in enumerate(self.charts):
            if chart.type in CHARTS_BY_DRY_MATTER and not isinstance(fluid, Slurry | SlurryTable):
                yield finding(("charts", index), "input.no-dry-matter", type=fluid.type)
            if chart.type == "measured-friction" and not self.measurements:
                yield finding(("charts", index), "input.needs-key", key=chart.type, other="measurements")
            for number, value in enumerate(chart.dry_matters):
                yield from fluid.beyond_data(("charts", index, "dry_matters", number), value, None)
