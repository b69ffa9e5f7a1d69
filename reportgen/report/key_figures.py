"""The few figures that sum up a line or a drain, for the summary page, the index and the terminal."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reportgen.messages import Message
from reportgen.report.shown_units import pressure_unit
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult, Scenario
from reportgen.results.worked import Worked

# The line's own chapter names the drives of further boosters.
_MOST_DRIVES = 3


class KeyFigure(NamedTuple):
    label: Message
    value: float | None
    unit: str
    precision: int | str = 3
    note: Message | None = None


def key_figures(subject: Worked) -> list[KeyFigure]:
    if isinstance(subject, DrainResult):
        return list(_of_drain(subject))
    assert isinstance(subject, LineResult)
    return list(_of_line(subject))


def _of_line(line: LineResult) -> Iterator[KeyFigure]:
    unit = pressure_unit(line)
    if line.is_gas:
        yield KeyFigure(Message("label.flow"), line.flow, "m3/h", note=Message("summary.at-inlet"))
        yield KeyFigure(Message("label.loss"), line.loss, unit)
        if line.given.gives("inlet_pressure"):
            yield KeyFigure(Message("label.outlet-pressure"), line.outlet_pressure, unit)
        else:
            yield KeyFigure(Message("label.inlet-pressure"), line.inlet_pressure, unit)
        return
    if not line.delivers:
        note = Message(f"summary.duty.{line.duty}", flow=line.flow)
        yield KeyFigure(Message("label.flow"), None if line.flow else 0.0, "m3/h", note=note)
        return
    checked = line.scenarios if line.given.checks else ()
    # A scenario without a duty point leaves no least flow to name.
    slowest = min((scenario.flow or 0.0 for scenario in checked), default=0.0)
    yield KeyFigure(
        Message("label.flow"),
        line.flow,
        "m3/h",
        note=Message("summary.at-least", flow=slowest) if 0 < slowest < line.flow else None,
    )
    yield _pressure_figure(line, checked, unit)
    if (power := line.shaft_power) is not None and line.energy:
        yield KeyFigure(
            Message("label.shaft-power"),
            power,
            "kW",
            note=Message("summary.energy", energy=line.energy.specific_energy),
        )
    elif line.given.checks and (power := line.hydraulic_power):
        yield KeyFigure(
            Message("label.hydraulic-power"),
            power,
            "kW" if power >= 100 else "W",
            note=Message("summary.before-efficiency"),
        )
    yield from _drives(line)
    if line.energy and line.energy.cost is not None:
        note = Message("summary.for-volume", volume=line.given.volume, time=line.energy.running_time)
        yield KeyFigure(
            Message("label.cost"), line.energy.cost, "EUR", ".0" if line.energy.cost >= 20 else ".2", note
        )
    elif line.energy and line.energy.running_time:
        yield KeyFigure(
            Message("label.running-time"),
            line.energy.running_time,
            "h",
            note=Message("summary.of-volume", volume=line.given.volume),
        )


def _drives(line: LineResult) -> Iterator[KeyFigure]:
    for station in line.stations[:_MOST_DRIVES]:
        pump, drive = station.duty, station.given.drive
        if pump.motor_power is not None:
            label = Message(f"label.to-have.{drive}", power=pump.motor_power)
            yield KeyFigure(
                Message("label.of-pump", label=label, number=station.number) if line.pumps[1:] else label,
                pump.motor_power,
                "kW",
                note=Message("summary.peak-power", peak=pump.peak_power),
            )


def _pressure_figure(line: LineResult, checked: Sequence[Scenario], unit: str) -> KeyFigure:
    required, note = line.required_pressure, None
    worst = max(checked, key=lambda it: it.peak_pressure or 0.0, default=None)
    is_spare = required < 0 and not line.pumps
    if worst and worst.peak_pressure and worst.peak_pressure > 1.005 * max(required, 0):
        fills = worst.peak_pressure > 1.005 * max(worst.required_pressure or 0, 0)
        code = "summary.to-fill" if fills else "summary.worst-need" if is_spare else "summary.at-most"
        note = Message(code, value=worst.peak_pressure, unit=unit)
    label = "spare-pressure" if is_spare else "pump-pressure" if line.pumps else "pressure-needed"
    return KeyFigure(Message(f"label.{label}"), -required if is_spare else required, unit, note=note)


def _of_drain(drain: DrainResult) -> Iterator[KeyFigure]:
    if drain.capacity_lost is not None:
        yield KeyFigure(
            Message("label.manning-factor"),
            drain.manning_factor,
            "",
            note=Message("summary.when-new", factor=drain.nominal_manning_factor),
        )
        yield KeyFigure(Message("label.capacity-lost"), max(drain.capacity_lost, 0.0), "%", 2)
    if drain.discharge is not None:
        yield KeyFigure(
            Message("label.required-bore"),
            drain.required_bore,
            "mm",
            note=Message("summary.chosen-bore", bore=drain.given.bore),
        )
        yield KeyFigure(
            Message("label.longest-drain"),
            drain.longest_drain,
            "m",
            note=Message("summary.chosen-length", length=drain.given.length),
        )
