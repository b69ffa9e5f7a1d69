"""The few figures that sum up a line or a drain, for the summary page, the index and the terminal."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reportgen.messages import Message
from reportgen.report.shown_units import pressure_unit
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult, Scenario
from reportgen.results.worked import Worked
from reportgen.units import UNITS, significant

# The line's own chapter names the drives of further boosters.
_MOST_DRIVES = 3


class KeyFigure(NamedTuple):
    label: Message
    value: float | None
    unit: str
    precision: int | str = 3
    note: Message | None = None
    likely: Message | None = None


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
    checked, band = line.scenarios if line.given.checks else (), line.band
    # A scenario without a duty point leaves no least flow to name.
    slowest = min((scenario.flow or 0.0 for scenario in checked), default=0.0)
    yield KeyFigure(
        Message("label.flow"),
        line.flow,
        "m3/h",
        note=_worst(line, "summary.at-least", flow=slowest) if 0 < slowest < line.flow else None,
        likely=_likely(band.lowest_flow, band.highest_flow, "m3/h") if band else None,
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
        note = _worst(line, code, value=worst.peak_pressure, unit=unit)
    label = "spare-pressure" if is_spare else "pump-pressure" if line.pumps else "pressure-needed"
    sign = -1 if is_spare else 1
    likely = _likely(sign * line.band.low, sign * line.band.high, unit) if line.band else None
    return KeyFigure(Message(f"label.{label}"), sign * required, unit, note=note, likely=likely)


def _likely(first: float, second: float, unit: str) -> Message | None:
    """Two digits are all that such a range is sure of."""
    low, high = sorted(significant(UNITS[unit].from_si(it), 2) for it in (first, second))
    return Message("summary.likely", low=low, high=UNITS[unit].to_si(high), unit=unit) if low < high else None


def _worst(line: LineResult, code: str, /, **values: object) -> Message:
    """The band can reach beyond the worst case of the checks, which then may not be called that."""
    return Message(f"{code}-with-margin" if line.band and code != "summary.to-fill" else code, **values)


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
