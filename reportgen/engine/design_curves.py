"""Traces the design charts that a case can ask for, for its own slurry and bores."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from reportgen.case.line import Chart
from reportgen.hydraulics import sweeps
from reportgen.hydraulics.liquid import Properties, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.physics.laminar import wall_shear_rate
from reportgen.results.curves import Curve, DesignCurves

_TEMPERATURES = (5.0, 15.0, 25.0)
_VELOCITIES = (0.5, 1.0, 1.5)
_POINTS = 80


def _amount(value: float, unit: str) -> Message:
    return Message("name.amount", value=value, unit=unit)


class _Tracer:
    """What a chart leaves out is taken from the line."""

    def __init__(self, study: LiquidStudy, chart: Chart) -> None:
        self.study, self.chart = study, chart
        self.main = study.pipework.main_pipe()
        self.main_flow = study.expected.losses[self.main.number - 1].flow
        own = dict.fromkeys(pipe.section.diameter for pipe in (self.main, *study.pipework.pipes))
        self.bores = chart.bores or tuple(own)[:3]
        self.temperature = chart.temperatures[0] if chart.temperatures else study.properties.temperature
        self.own_velocity = self.main_flow.velocity or 1.0
        self.velocities = np.linspace(0.1, max(chart.velocities or (3.0, 1.2 * self.own_velocity)), _POINTS)

    def traced(
        self,
        curves: Iterable[Curve],
        water: Curve | None = None,
        point: Curve | None = None,
        **conditions: float,
    ) -> DesignCurves:
        return DesignCurves(
            self.chart, {"temperature": self.temperature, **conditions}, tuple(curves), water, point
        )

    def fluids(self) -> list[tuple[Message, Properties]]:
        measured = self.study.fluid.measured
        if not measured:
            return [(Message("chart.liquid"), self.study.fluid.at(temperature=self.temperature))]
        contents = self.chart.dry_matters or sorted({round(x, 3) for x in np.linspace(*measured, 4).tolist()})
        return [
            (Message("chart.at-dry-matter", value=each), self.study.fluid.at(each, self.temperature))
            for each in contents
        ]

    def over_dry_matter(
        self, label: Message | str, value: Callable[[Properties], float], temperature: float | None = None
    ) -> Curve:
        low, high = self.study.fluid.measured or (0, 0)
        if len(self.chart.dry_matters) > 1:
            low, high = min(self.chart.dry_matters), max(self.chart.dry_matters)
        elif low == high:
            low, high = self.study.fluid.allowed or (0, 0)
        contents = np.linspace(low, high, _POINTS).tolist()
        at = self.temperature if temperature is None else temperature
        return Curve.through(label, contents, (value(self.study.fluid.at(each, at)) for each in contents))

    def by_velocity(self) -> Iterator[DesignCurves]:
        by_flow, ratio = self.chart.type == "loss-flow", self.chart.type == "water-ratio"
        for bore in self.bores:
            water = sweeps.gradients(self.study, plain_water(self.temperature), bore, self.velocities)
            x = self.velocities * (sweeps.section_of(self.study, bore).area if by_flow else 1)
            curves = [
                Curve.through(
                    label,
                    x,
                    sweeps.gradients(self.study, fluid, bore, self.velocities) / (water if ratio else 1),
                )
                for label, fluid in self.fluids()
            ]
            yield self.traced(
                curves, None if ratio else Curve.through(Message("chart.water"), x, water), bore=bore
            )

    def shear_rate(self) -> Iterator[DesignCurves]:
        fluid = self.study.properties.rheology
        velocities = np.array([0.1, max(self.velocities)])
        curves = [
            Curve.through(
                _amount(bore, "mm"),
                velocities * sweeps.section_of(self.study, bore).area,
                wall_shear_rate(fluid, bore, velocities),
            )
            for bore in self.bores
        ]
        yield self.traced(curves, index=fluid.flow_index)

    def loss_by_temperature(self) -> Iterator[DesignCurves]:
        velocity, bore = (self.chart.velocities or (self.own_velocity,))[0], self.bores[0]
        curves = [
            self.over_dry_matter(
                _amount(each, "°C"), lambda it: sweeps.gradients(self.study, it, bore, [velocity])[0], each
            )
            for each in self.chart.temperatures or _TEMPERATURES
        ]
        yield self.traced(curves, bore=bore, velocity=velocity)

    def critical_velocity(self) -> Iterator[DesignCurves]:
        def in_bore(bore: float) -> Curve:
            return self.over_dry_matter(
                _amount(bore, "mm"), lambda it: sweeps.critical_velocity(self.study, it, bore)
            )

        yield self.traced(map(in_bore, self.bores))

    def transport_efficiency(self) -> Iterator[DesignCurves]:
        def at(velocity: float) -> Curve:
            return self.over_dry_matter(
                _amount(velocity, "m/s"),
                lambda it: sweeps.transport_efficiency(self.study, it, self.bores[0], velocity),
            )

        yield self.traced(map(at, self.chart.velocities or _VELOCITIES), bore=self.bores[0])

    def parameters(self) -> Iterator[DesignCurves]:
        consistency = self.over_dry_matter("", sweeps.pipe_consistency)
        yield self.traced([consistency, self.over_dry_matter("", lambda it: it.rheology.flow_index)])

    def friction_diagram(self) -> Iterator[DesignCurves]:
        study, section, flow = self.study, self.main.section, self.main_flow
        own, water = (
            Curve.through(Message(code), *sweeps.friction_curve(study, fluid, section))
            for code, fluid in (
                ("chart.this-fluid", study.properties),
                ("chart.water", plain_water(self.temperature)),
            )
        )
        point = Curve.through(Message("chart.operating-point"), [flow.reynolds], [flow.friction_factor])
        yield self.traced([own], water, point if study.expected.flow else None, bore=section.diameter)

    def from_measurements(self) -> Iterator[DesignCurves]:
        """The line's `measurements` hold its points already."""
        yield self.traced([])


_TRACES: dict[str, Callable[[_Tracer], Iterator[DesignCurves]]] = {
    "loss-velocity": _Tracer.by_velocity,
    "loss-flow": _Tracer.by_velocity,
    "water-ratio": _Tracer.by_velocity,
    "shear-rate": _Tracer.shear_rate,
    "loss-dry-matter": _Tracer.loss_by_temperature,
    "critical-velocity": _Tracer.critical_velocity,
    "transport-efficiency": _Tracer.transport_efficiency,
    "parameters": _Tracer.parameters,
    "friction-diagram": _Tracer.friction_diagram,
    "measured-friction": _Tracer.from_measurements,
}


def design_curves(study: LiquidStudy) -> tuple[DesignCurves, ...]:
    return tuple(each for chart in study.line.charts for each in _TRACES[chart.type](_Tracer(study, chart)))
