"""The charts that every line gets."""

from dataclasses import replace

import numpy as np

from reportgen.case.fluids import Rheogram
from reportgen.checks.rating import ratings
from reportgen.hydraulics.duty_point import flow_range
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.liquid import Properties, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.report.charts.plot import Axis, Plot, Series
from reportgen.report.figures import pressure_unit
from reportgen.results.fill.line_curves import gas_losses
from reportgen.results.model import LineResult
from reportgen.units import ATMOSPHERE

FLOW = Axis(Message("label.flow"), "m3/h")
_POINTS = 48
# A rating far above the pressure would flatten the line that matters.
_RATING_IN_VIEW = 8


def loss_against_flow(line: LineResult) -> Plot:
    study, unit = line.study, pressure_unit(line)
    if isinstance(study, GasStudy):
        series = [Series(Message("chart.gas"), *gas_losses(study, _POINTS // 2))]
    else:
        flows = np.linspace(0.01, 1.6, _POINTS) * line.flow
        fluids = [
            (Message("chart.slurry" if study.line.fluid.IS_SLURRY else "chart.liquid"), study.properties)
        ]
        if study.line.fluid.type != "water":
            fluids.append((Message("chart.water"), plain_water(study.properties.temperature)))
        series = [
            Series(label, flows, [study.at(float(flow), fluid).loss() for flow in flows])
            for label, fluid in fluids
        ]
    series.append(Series(Message("chart.operating-point"), [line.flow], [line.loss], "point"))
    return Plot(Message("chart.loss-against-flow"), FLOW, Axis(Message("label.loss"), unit), series)


def rheogram(study: LiquidStudy) -> Plot:
    fluid, given = study.properties.rheology, study.line.fluid
    rates = sorted({each.flow.wall_shear_rate for each in study.expected.runs} - {0.0})
    measured = [point.shear_rate for point in given.points] if isinstance(given, Rheogram) else []
    grid = np.linspace(0, 1, _POINTS) ** 2 * 1.3 * max(rates + measured, default=100.0)
    model = "chart.calibrated" if study.fluid.consistency_factor != 1 else f"name.model.{fluid.model}"
    series = [Series(Message(model), grid, fluid.stress(grid))]
    if isinstance(given, Rheogram):
        series.append(
            Series(Message("chart.measured"), measured, [point.stress for point in given.points], "readings")
        )
    if rates:
        series.append(
            Series(Message("chart.at-the-wall"), rates[:20], fluid.stress(np.array(rates[:20])), "point")
        )
    return Plot(
        Message("chart.rheogram"),
        Axis(Message("label.shear-rate"), "1/s"),
        Axis(Message("label.shear-stress"), "Pa"),
        series,
    )


def _systems(study: LiquidStudy) -> list[tuple[Message, Properties, float]]:
    thin, thick = study.thin_and_thick
    margin = study.line.loss_margin if study.line.checks else 0.0
    systems = [(Message("chart.system-expected"), study.properties, 0.0)]
    slurry = study.line.fluid.IS_SLURRY
    if thin != study.properties:
        systems.append((Message("chart.system-thin" if slurry else "chart.system-least"), thin, 0.0))
    if thick != study.properties:
        systems.append((Message("chart.system-thick" if slurry else "chart.system-most"), thick, 0.0))
    if margin:
        systems.append((Message("chart.system-worst"), thick, margin))
    return systems


def pump_and_system(line: LineResult, study: LiquidStudy) -> Plot:
    layout, expected = study.layout, study.expected
    low, high = flow_range(study.installation)
    reach = max(high if layout.centrifugals else 1.5 * line.flow, 1.1 * (layout.target or 0), 1.1 * line.flow)
    flows = np.linspace(0.005, 1, _POINTS) * reach
    series = [
        Series(label, flows, [study.at(float(flow), fluid, margin).required_pressure() for flow in flows])
        for label, fluid, margin in _systems(study)
    ]
    highest = max(expected.required_pressure(), float(series[-1].y[0]))
    if layout.centrifugals and low < high:
        covered = np.linspace(low, high, _POINTS)
        given = [sum(study.at(float(flow)).centrifugal_pressures.values()) for flow in covered]
        series.append(
            Series(
                Message("chart.pumps" if len(layout.centrifugals) > 1 else "chart.pump"),
                covered,
                given,
                "ground",
            )
        )
        highest = max(highest, *given)
    if layout.displacers:
        reliefs = [getattr(station.pump, "max_pressure", None) or 0.0 for station in layout.displacers]
        most = max(scenario.required_pressure() for scenario in study.scenarios)
        top = sum(reliefs) + sum(expected.centrifugal_pressures.values()) if all(reliefs) else 1.2 * most
        corners = 3 if all(reliefs) else 2
        series.append(
            Series(
                Message("chart.displacement"),
                [line.flow, line.flow, 0][:corners],
                [0, top, top][:corners],
                "limit",
            )
        )
        highest = max(highest, top, most)
    if expected.delivers:
        pressure = sum(pump.pressure for pump in line.pumps)
        series.append(Series(Message("chart.duty-point"), [line.flow], [pressure], "point"))
    if layout.target and not layout.displacers:
        series.append(Series(Message("chart.target"), [layout.target] * 2, [0, 1.15 * highest], "limit"))
    pressures = Axis(
        Message("label.pressure"), pressure_unit(line), top=1.25 * highest if highest > 0 else None
    )
    return Plot(Message("chart.pump-and-system"), FLOW, pressures, series, wide=True)


def long_section(line: LineResult) -> Plot:
    study = line.study
    layout = study.layout
    distances = layout.point_distance
    if isinstance(study, GasStudy):
        ends = np.array([(each.inlet, each.outlet) for each in study.passages if each.losses])[
            layout.point_run
        ]
        # In isothermal flow it is the square of the pressure that falls evenly.
        squares = ends[:, 0] ** 2 + layout.point_passed * (ends[:, 1] ** 2 - ends[:, 0] ** 2)
        series, temperature = (
            [Series(Message("chart.expected"), distances, np.sqrt(squares) - ATMOSPHERE)],
            study.gas.temperature,
        )
    else:
        series = [Series(Message("chart.expected"), distances, study.expected.pressures)]
        temperature = max(fluid.temperature for fluid in study.fluids)
        if study.line.checks and len(study.running) > 1:
            pressures = np.array([scenario.pressures for scenario in study.running])
            series.append(Series(Message("chart.highest"), distances, pressures.max(axis=0)))
            if (pressures.min(axis=0) < study.expected.pressures - 0.02 * np.ptp(pressures)).any():
                series.append(Series(Message("chart.lowest"), distances, pressures.min(axis=0)))
    limits = ratings(layout, temperature)
    if limits.min() < _RATING_IN_VIEW * max(np.max(each.y) for each in series):
        series.append(
            Series(Message("label.rating"), distances, np.where(np.isfinite(limits), limits, np.nan), "limit")
        )
    ground = (
        Axis(Message("label.elevation"), "m", from_zero=False, least_span=2),
        [Series("", distances, layout.point_level, "ground")],
    )
    pressure = Axis(Message("label.pressure"), pressure_unit(line))
    return Plot(
        Message("chart.long-section"),
        Axis(Message("label.distance"), "m"),
        pressure,
        series,
        wide=True,
        below=ground,
    )


def measured_against_predicted(lines: list[LineResult]) -> Plot:
    unit = pressure_unit(max(lines, key=lambda line: max(row.predicted_loss for row in line.measurements)))
    series = [
        Series(
            line.name if len(lines) > 1 else Message("chart.readings"),
            [row.predicted_loss for row in line.measurements],
            [row.measured_loss for row in line.measurements],
            "readings",
        )
        for line in lines[:6]
    ]
    top = 1.05 * max(max(*each.x, *each.y) for each in series)
    series.append(Series(Message("chart.equal"), [0, top], [0, top], "reference"))
    return Plot(
        Message("chart.measured-against-predicted"),
        Axis(Message("label.predicted-loss"), unit),
        Axis(Message("label.measured-loss"), unit),
        series,
    )


def result_charts(line: LineResult) -> list[Plot]:
    study = line.study
    if isinstance(study, GasStudy):
        return [long_section(line), replace(loss_against_flow(line), wide=True)]
    plots = (
        [long_section(line)]
        if study.expected.delivers and (study.line.checks or study.layout.stations)
        else []
    )
    if study.layout.stations:
        plots.append(pump_and_system(line, study))
    last = [loss_against_flow(line)] if line.flow else []
    last += [rheogram(study)] if study.line.fluid.type != "water" else []
    return plots + [replace(plot, wide=len(last) == 1) for plot in last]
