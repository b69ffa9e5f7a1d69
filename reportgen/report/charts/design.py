"""The design charts that a case can ask for, for its own slurry and bores."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from reportgen.case.line import Chart
from reportgen.hydraulics import sweeps
from reportgen.hydraulics.liquid import Properties, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.physics.laminar import wall_shear_rate
from reportgen.report.charts.lines import FLOW
from reportgen.report.charts.plot import Axis, Label, Plot, Series
from reportgen.results.model import LineResult

_VELOCITY = Axis(Message("label.velocity"), "m/s")
_DRY_MATTER = Axis(Message("label.dry-matter"), "%", from_zero=False)
_GRADIENT = Axis(Message("label.loss"), "kPa/100 m")
_TEMPERATURES = (5.0, 15.0, 25.0)
_VELOCITIES = (0.5, 1.0, 1.5)
_POINTS = 80


def _amount(value: float, unit: str) -> Message:
    return Message("name.amount", value=value, unit=unit)


class _Charts:
    """What a chart leaves out is taken from the line."""

    def __init__(self, line: LineResult, study: LiquidStudy, chart: Chart) -> None:
        self.line, self.study, self.chart = line, study, chart
        self.main = study.layout.main_run()
        own = dict.fromkeys(run.section.diameter for run in (self.main, *study.layout.runs))
        self.bores = chart.bores or tuple(own)[:3]
        self.temperature = chart.temperatures[0] if chart.temperatures else study.properties.temperature
        self.own_velocity = line.pipes[self.main.number - 1].velocity or 1.0
        self.velocities = np.linspace(0.1, max(chart.velocities or (3.0, 1.2 * self.own_velocity)), _POINTS)

    def fluids(self) -> list[tuple[Label, Properties]]:
        measured = self.study.fluid.measured
        if not measured:
            return [(Message("chart.liquid"), self.study.fluid.at(temperature=self.temperature))]
        contents = self.chart.dry_matters or sorted({round(x, 3) for x in np.linspace(*measured, 4).tolist()})
        return [
            (Message("chart.at-dry-matter", value=each), self.study.fluid.at(each, self.temperature))
            for each in contents
        ]

    def over_dry_matter(
        self, label: Label, value: Callable[[Properties], float], temperature: float | None = None
    ) -> Series:
        low, high = self.study.fluid.measured or (0, 0)
        if len(self.chart.dry_matters) > 1:
            low, high = min(self.chart.dry_matters), max(self.chart.dry_matters)
        elif low == high:
            low, high = self.study.fluid.allowed or (0, 0)
        contents = np.linspace(low, high, _POINTS).tolist()
        at = self.temperature if temperature is None else temperature
        return Series(label, contents, [value(self.study.fluid.at(each, at)) for each in contents])

    def caption(self, **values: object) -> Message:
        return Message(f"chart.{self.chart.type}", temperature=self.temperature, **values)

    def by_velocity(self) -> Iterator[Plot]:
        by_flow, ratio = self.chart.type == "loss-flow", self.chart.type == "water-ratio"
        for bore in self.bores:
            water = sweeps.gradients(self.study, plain_water(self.temperature), bore, self.velocities)
            x = self.velocities * (sweeps.section_of(self.study, bore).area if by_flow else 1)
            series = [
                Series(
                    label,
                    x,
                    sweeps.gradients(self.study, fluid, bore, self.velocities) / (water if ratio else 1),
                )
                for label, fluid in self.fluids()
            ]
            series += [] if ratio else [Series(Message("chart.water"), x, water, "reference")]
            y = Axis(Message("label.water-ratio"), log=True) if ratio else _GRADIENT
            yield Plot(self.caption(bore=bore), FLOW if by_flow else _VELOCITY, y, series)

    def shear_rate(self) -> Iterator[Plot]:
        fluid = self.study.properties.rheology
        velocities = np.array([0.1, max(self.velocities)])
        series = [
            Series(
                _amount(bore, "mm"),
                velocities * sweeps.section_of(self.study, bore).area,
                wall_shear_rate(fluid, bore, velocities),
            )
            for bore in self.bores
        ]
        yield Plot(
            self.caption(index=fluid.flow_index),
            replace(FLOW, log=True),
            Axis(Message("label.shear-rate"), "1/s", log=True),
            series,
        )

    def loss_by_temperature(self) -> Iterator[Plot]:
        velocity, bore = (self.chart.velocities or (self.own_velocity,))[0], self.bores[0]
        series = [
            self.over_dry_matter(
                _amount(each, "°C"), lambda it: sweeps.gradients(self.study, it, bore, [velocity])[0], each
            )
            for each in self.chart.temperatures or _TEMPERATURES
        ]
        yield Plot(self.caption(bore=bore, velocity=velocity), _DRY_MATTER, _GRADIENT, series)

    def critical_velocity(self) -> Iterator[Plot]:
        def in_bore(bore: float) -> Series:
            return self.over_dry_matter(
                _amount(bore, "mm"), lambda it: sweeps.critical_velocity(self.study, it, bore)
            )

        yield Plot(self.caption(), _DRY_MATTER, _VELOCITY, list(map(in_bore, self.bores)))

    def transport_efficiency(self) -> Iterator[Plot]:
        def at(velocity: float) -> Series:
            return self.over_dry_matter(
                _amount(velocity, "m/s"),
                lambda it: sweeps.transport_efficiency(self.study, it, self.bores[0], velocity),
            )

        series = list(map(at, self.chart.velocities or _VELOCITIES))
        yield Plot(
            self.caption(bore=self.bores[0]), _DRY_MATTER, Axis(Message("label.transport-efficiency")), series
        )

    def parameters(self) -> Iterator[Plot]:
        consistency = Axis(Message("label.pipe-consistency"), "Pa.s^n", log=True)
        index = (
            Axis(Message("label.flow-index-short"), from_zero=False),
            [self.over_dry_matter("", lambda it: it.rheology.flow_index)],
        )
        yield Plot(
            self.caption(),
            _DRY_MATTER,
            consistency,
            [self.over_dry_matter("", sweeps.pipe_consistency)],
            below=index,
        )

    def friction_diagram(self) -> Iterator[Plot]:
        study, section = self.study, self.main.section
        series = [
            Series(Message("chart.this-fluid"), *sweeps.friction_curve(study, study.properties, section)),
            Series(
                Message("chart.water"),
                *sweeps.friction_curve(study, plain_water(self.temperature), section),
                "reference",
            ),
        ]
        if self.line.flow:
            pipe = self.line.pipes[self.main.number - 1]
            series.append(
                Series(Message("chart.operating-point"), [pipe.reynolds], [pipe.friction_factor], "point")
            )
        axes = Axis(Message("label.reynolds"), log=True), Axis(Message("label.friction-factor"), log=True)
        yield Plot(self.caption(bore=section.diameter), *axes, series)

    def measured_friction(self) -> Iterator[Plot]:
        rows = [row for row in self.line.measurements if (row.measured_friction_factor or 0) > 0]
        measured = [row.measured_friction_factor or 0 for row in rows]
        ends = [min(measured, default=0.01), max(measured, default=0.1)]
        series = [
            Series(Message("chart.readings"), [row.friction_factor for row in rows], measured, "readings"),
            Series(Message("chart.equal"), ends, ends, "reference"),
        ]
        yield Plot(
            self.caption(),
            Axis(Message("label.predicted-friction"), log=True),
            Axis(Message("label.measured-friction"), log=True),
            series,
        )


_MAKERS: dict[str, Callable[[_Charts], Iterator[Plot]]] = {
    "loss-velocity": _Charts.by_velocity,
    "loss-flow": _Charts.by_velocity,
    "water-ratio": _Charts.by_velocity,
    "shear-rate": _Charts.shear_rate,
    "loss-dry-matter": _Charts.loss_by_temperature,
    "critical-velocity": _Charts.critical_velocity,
    "transport-efficiency": _Charts.transport_efficiency,
    "parameters": _Charts.parameters,
    "friction-diagram": _Charts.friction_diagram,
    "measured-friction": _Charts.measured_friction,
}


def design_charts(line: LineResult) -> Sequence[Plot]:
    study = line.study
    return [
        replace(plot, caption=Message("chart.titled", title=chart.title, caption=plot.caption))
        if chart.title
        else plot
        for chart in study.line.charts
        if isinstance(study, LiquidStudy)
        for plot in _MAKERS[chart.type](_Charts(line, study, chart))
    ]
