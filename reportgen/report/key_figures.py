"""The few figures that sum up a line or a drain, for the summary page, the index and the terminal."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reportgen.messages import Message
from reportgen.report.shown_units import pressure_unit
from reportgen.results.drain import DrainResult
from reportgen.results.line import LineResult, Scenario
from reportgen.results.network import NetworkResult, NodeResult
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


def delivered(subject: Worked) -> list[KeyFigure]:
    """For the client's part, which tells of pipes, drives and costs under headings of their own."""
    if isinstance(subject, DrainResult):
        return list(_drained(subject) if subject.checks else _of_drain(subject))
    assert isinstance(subject, LineResult)
    figures = list(_duty(subject))
    if subject.delivers and not subject.is_gas:
        figures += [*(() if subject.checks else _power(subject)), *_time(subject), *_added_water(subject)]
    return figures


def _of_line(line: LineResult) -> Iterator[KeyFigure]:
    yield from _duty(line)
    if line.delivers and not line.is_gas:
        drives, costs = list(_drives(line)), list(_costs(line))
        if len(drives) < 2 and len(costs) < 2:
            yield from _power(line)
        yield from drives
        yield from costs


def _duty(line: LineResult) -> Iterator[KeyFigure]:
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
        note = Message(f"summary.duty.{line.duty if line.pumps else 'stands-still'}", flow=line.flow)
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
        likely=_likely(band.lowest_flow, band.highest_flow, "m3/h", line.flow) if band else None,
    )
    tightest = line.tightest if isinstance(line, NetworkResult) else None
    if 1 < len(line.pumps) <= _MOST_DRIVES:
        yield from _pump_pressures(line, unit)
    elif line.pumps or (line.target and not isinstance(line, NetworkResult)):
        # A network is shown in a situation that fails, where another may ask more of the pump.
        others = [
            it
            for use in line.situations
            for it in use.scenarios
            if checked and isinstance(use, NetworkResult)
        ]
        yield _pressure_figure(line, others or checked, unit)
    elif not tightest:
        yield KeyFigure(Message("label.velocity"), max(pipe.velocity for pipe in line.pipes), "m/s")
    if tightest:
        yield _at_node(tightest)
    if line.target and line.capacity is not None and (line.capacity or line.given.names_its_head):
        yield KeyFigure(
            Message("label.capacity"), line.capacity, "m3/h", note=Message("summary.without-pump")
        )


def _at_node(node: NodeResult) -> KeyFigure:
    """A flow that cannot be drawn has no pressure to show."""
    if (node.pressure or 0.0) < 0 and node.flow:
        note = Message("summary.at-node", node=node.given.label)
        return KeyFigure(
            Message("label.pressure-short"),
            (node.min_pressure or 0.0) - (node.pressure or 0.0),
            "bar",
            note=note,
        )
    note = Message(
        "summary.node-needs" if node.min_pressure else "summary.at-node",
        node=node.given.label,
        least=node.min_pressure,
    )
    return KeyFigure(Message("label.lowest-at-outlet"), node.pressure, "bar", note=note)


def _power(line: LineResult) -> Iterator[KeyFigure]:
    if line.shaft_power is not None and line.energy:
        note = Message("summary.energy", energy=line.shaft_power / line.flow)
        yield KeyFigure(Message("label.shaft-power"), line.shaft_power, "kW", note=note)
    elif (
        line.given.checks
        and (power := line.hydraulic_power)
        and (line.pumps or (line.target and not line.given.names_its_head))
    ):
        note = Message("summary.before-efficiency")
        yield KeyFigure(Message("label.hydraulic-power"), power, "kW" if power >= 100 else "W", note=note)


def _costs(line: LineResult) -> Iterator[KeyFigure]:
    if not (energy := line.energy):
        return
    pumped = {"volume": energy.volume, "time": energy.running_time}
    if energy.fuel:
        yield KeyFigure(Message("label.fuel"), energy.fuel, "l", ".0", Message("summary.co2", co2=energy.co2))
    elif energy.fuel_rate:
        yield KeyFigure(Message("label.fuel"), energy.fuel_rate, "l/h", 2)
    if energy.cost is not None:
        note = Message("summary.for-volume", **pumped)
        yield KeyFigure(Message("label.cost"), energy.cost, "EUR", ".0" if energy.cost >= 20 else ".2", note)
    else:
        yield from _time(line)
    yield from _added_water(line)
    if energy.purchase_cost is not None:
        unpriced = sum(part.price is None for part in line.parts)
        note = Message("summary.unpriced", count=unpriced) if unpriced else Message("summary.without-vat")
        yield KeyFigure(Message("label.purchase-cost"), energy.purchase_cost, "EUR", ".0", note)


def _time(line: LineResult) -> Iterator[KeyFigure]:
    if (energy := line.energy) and energy.running_time:
        note = Message("summary.of-volume", volume=energy.volume)
        yield KeyFigure(Message("label.running-time"), energy.running_time, "h", note=note)


def _added_water(line: LineResult) -> Iterator[KeyFigure]:
    if (energy := line.energy) and energy.added_water:
        note = Message("summary.of-slurry", volume=(energy.volume or 0.0) - energy.added_water)
        yield KeyFigure(Message("label.added-water"), energy.added_water, "m3", ".0", note)


def _pump_pressures(line: LineResult, unit: str) -> Iterator[KeyFigure]:
    """No gauge shows their sum."""
    for at, pump in enumerate(line.pumps):
        worst = max((it.pump_pressures[at] for it in line.scenarios if it.pump_pressures), default=0.0)
        note = (
            _worst(line, "summary.at-most", value=worst, unit=unit) if worst > 1.005 * pump.pressure else None
        )
        label = Message("label.of-pump", label=Message("label.pump-pressure"), number=at + 1)
        yield KeyFigure(label, pump.pressure, unit, note=note)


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
    duty = next((it for it in line.checks if it.id == "pump-duty"), None)
    if duty and duty.status == "fail" and not line.pumps:
        return KeyFigure(Message("label.pressure-short"), duty.value, unit, note=Message("name.with-margin"))
    required, note = line.required_pressure, None
    worst = max(checked, key=lambda it: it.peak_pressure or 0.0, default=None)
    is_spare = required < 0 and not line.pumps
    if worst and worst.peak_pressure and worst.peak_pressure > 1.005 * max(required, 0):
        fills = worst.peak_pressure > 1.005 * max(worst.required_pressure or 0, 0)
        code = "summary.to-fill" if fills else "summary.worst-need" if is_spare else "summary.at-most"
        note = _worst(line, code, value=worst.peak_pressure, unit=unit)
    label = "spare-pressure" if is_spare else "pump-pressure" if line.pumps else "pressure-needed"
    sign = -1 if is_spare else 1
    likely = (
        _likely(sign * line.band.low, sign * line.band.high, unit, sign * required) if line.band else None
    )
    return KeyFigure(Message(f"label.{label}"), sign * required, unit, note=note, likely=likely)


def _likely(first: float, second: float, unit: str, expected: float) -> Message | None:
    """Two digits are all that such a range is sure of. Rounded, it still holds the expected figure."""
    low, high = sorted(significant(UNITS[unit].from_si(it), 2) for it in (first, second))
    if low < high:
        shown = significant(UNITS[unit].from_si(expected), 3)
        low, high = min(low, shown), max(high, shown)
    return Message("summary.likely", low=low, high=UNITS[unit].to_si(high), unit=unit) if low < high else None


def _worst(line: LineResult, code: str, /, **values: object) -> Message:
    """The band can reach beyond the worst case of the checks, which then may not be called that."""
    return Message(f"{code}-with-margin" if line.band and code != "summary.to-fill" else code, **values)


def _drained(drain: DrainResult) -> Iterator[KeyFigure]:
    given = drain.given
    if drain.capacity_lost is not None:
        note = Message("summary.against-new")
        yield KeyFigure(Message("label.capacity-lost"), max(drain.capacity_lost, 0.0), "%", 2, note)
    if given.soil or drain.discharge is not None:
        each = Message("summary.of-one-drain", discharge=drain.discharge) if drain.discharge else None
        yield KeyFigure(Message("label.design-discharge"), given.design_discharge, "mm/day", note=each)
    if given.soil:
        note = Message("summary.water-table", depth=given.soil.water_table)
        yield KeyFigure(Message("label.widest-spacing-short"), drain.widest_spacing, "m", 4, note)
    if drain.discharge is not None:
        note = Message("summary.available-fall", fall=given.available_fall)
        yield KeyFigure(Message("label.head-needed"), drain.head, "cm", note=note)


def _of_drain(drain: DrainResult) -> Iterator[KeyFigure]:
    if drain.capacity_lost is not None:
        yield KeyFigure(
            Message("label.manning-factor"),
            drain.manning_factor,
            "",
            note=Message("summary.when-new", factor=drain.nominal_manning_factor),
        )
        yield KeyFigure(Message("label.capacity-lost"), max(drain.capacity_lost, 0.0), "%", 2)
    if drain.widest_spacing:
        note = (
            Message("summary.widest-spacing", spacing=drain.widest_spacing) if drain.given.spacing else None
        )
        yield KeyFigure(Message("label.spacing"), drain.spacing, "m", note=note)
    if drain.given.is_field:
        note = Message("summary.in-all", length=drain.total_length)
        yield KeyFigure(Message("label.drain-count"), drain.count, "", 6, note)
    for each in filter(None, (drain, drain.collector)):
        if each.discharge is not None:
            note = (
                Message("summary.chosen-bore", bore=each.bore)
                if each.given.bore
                else each.designation.message
            )
            label = "label.collector-bore" if each is drain.collector else "label.required-bore"
            yield KeyFigure(Message(label), each.required_bore, "mm", note=note)
    if drain.discharge is not None and drain.given.bore and drain.given.collector is not True:
        yield KeyFigure(
            Message("label.longest-drain"),
            drain.longest_drain,
            "m",
            note=Message("summary.chosen-length", length=drain.given.length),
        )
