"""The few figures that sum up a line or a drain, for the summary page, the index and the terminal."""

from collections.abc import Iterator
from typing import NamedTuple

from reportgen.checks.check import Check
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.results.model import DrainResult, LineResult, Worked

# Below this a liquid's pressure reads better in pascals.
_SMALL_PRESSURE = 5e3


class KeyFigure(NamedTuple):
    label: Message
    value: float | None
    unit: str
    precision: int | str = 3
    note: Message | None = None


def pressure_unit(line: LineResult) -> str:
    largest = max(abs(line.required_pressure), line.loss, abs(line.inlet_pressure), abs(line.outlet_pressure))
    if isinstance(line.study, GasStudy):
        return "mbar" if largest < 1e5 else "bar"
    return "Pa" if largest < _SMALL_PRESSURE and not line.pumps else "bar"


def check_unit(check: Check, part: Worked) -> str:
    """The unit in which a check's value and limit are shown."""
    if check.unit == "Pa" and isinstance(part, LineResult):
        return "bar" if max(abs(check.value or 0), check.limit or 0) >= 1e5 else pressure_unit(part)
    return "cm" if check.id == "drain-capacity" else {"m3/s": "m3/h", "": "%"}.get(check.unit, check.unit)


def key_figures(part: Worked) -> list[KeyFigure]:
    if isinstance(part, DrainResult):
        return list(_of_drain(part))
    assert isinstance(part, LineResult)
    return list(_of_line(part))


def _of_line(line: LineResult) -> Iterator[KeyFigure]:
    study, unit = line.study, pressure_unit(line)
    if isinstance(study, GasStudy):
        yield KeyFigure(Message("label.flow"), line.flow, "m3/h", note=Message("summary.at-inlet"))
        yield KeyFigure(Message("label.loss"), study.loss, unit)
        end = ("outlet", line.outlet_pressure) if study.from_inlet else ("inlet", line.inlet_pressure)
        yield KeyFigure(Message(f"label.{end[0]}-pressure"), end[1], unit)
        return
    if not study.expected.delivers:
        note = Message(f"summary.duty.{line.duty}", flow=line.flow)
        yield KeyFigure(Message("label.flow"), None if line.flow else 0.0, "m3/h", note=note)
        return
    slowest = (
        min(scenario.flow for scenario in study.scenarios)
        if study.line.checks and study.always_delivers
        else line.flow
    )
    yield KeyFigure(
        Message("label.flow"),
        line.flow,
        "m3/h",
        note=Message("summary.at-least", flow=slowest) if slowest < line.flow else None,
    )
    yield _pressure_figure(line, study, unit)
    if (power := study.expected.shaft_power) is not None and line.energy:
        yield KeyFigure(
            Message("label.shaft-power"),
            power,
            "kW",
            note=Message("summary.energy", energy=line.energy.specific_energy),
        )
    elif study.line.checks and (power := study.expected.hydraulic_power):
        yield KeyFigure(
            Message("label.hydraulic-power"),
            power,
            "kW" if power >= 100 else "W",
            note=Message("summary.before-efficiency"),
        )
    if line.energy and line.energy.cost is not None:
        note = Message("summary.for-volume", volume=study.line.volume, time=line.energy.running_time)
        yield KeyFigure(
            Message("label.cost"), line.energy.cost, "EUR", ".0" if line.energy.cost >= 20 else ".2", note
        )
    elif line.energy and line.energy.running_time:
        yield KeyFigure(
            Message("label.running-time"),
            line.energy.running_time,
            "h",
            note=Message("summary.of-volume", volume=study.line.volume),
        )


def _pressure_figure(line: LineResult, study: LiquidStudy, unit: str) -> KeyFigure:
    required, note = line.required_pressure, None
    worst = max(study.running if study.line.checks else (), key=lambda it: it.peak_pressure, default=None)
    is_spare = required < 0 and not line.pumps
    if worst and worst.peak_pressure > 1.005 * max(required, 0):
        fills = worst.peak_pressure > 1.005 * max(worst.required_pressure(), 0)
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
            note=Message("summary.chosen-bore", bore=drain.drain.bore),
        )
        yield KeyFigure(
            Message("label.longest-drain"),
            drain.longest_drain,
            "m",
            note=Message("summary.chosen-length", length=drain.drain.length),
        )
