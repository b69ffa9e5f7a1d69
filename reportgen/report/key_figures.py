"""The few figures that sum up a line or a drain, for the summary page, the index and the terminal.

Each is the worst over all situations, and its note says where and when that is.
"""

from collections.abc import Iterator
from typing import NamedTuple

from reportgen.messages import Message, joined
from reportgen.report import worst_case
from reportgen.report.rounding import duration, rounded, time_unit
from reportgen.report.shown_units import pressure_unit
from reportgen.report.worst_case import Worst
from reportgen.results.drain import DrainResult
from reportgen.results.line import Energy, LineResult
from reportgen.results.network import NetworkResult
from reportgen.results.worked import Worked

# The line's own chapter has the pressures and drives of further pumps.
_MOST_DRIVES = 3


class KeyFigure(NamedTuple):
    label: Message
    value: float | None
    unit: str
    precision: int | str = 3
    note: Message | None = None

    @property
    def amount(self) -> Message:
        if self.value and self.unit == "min":
            return duration(self.value)
        return Message("summary.amount", value=self.value, unit=self.unit, precision=self.precision)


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


def _figure(
    line: LineResult, label: str | Message, worst: Worst, unit: str, *notes: Message | None
) -> KeyFigure:
    situation = Message("summary.in-situation", name=worst.use.name) if line.situations[1:] else None
    said = [note for note in (*notes, worst.why, situation) if note]
    return KeyFigure(
        Message(f"label.{label}") if isinstance(label, str) else label,
        worst.shown(unit),
        unit,
        note=joined(said, "summary.comma") if said else None,
    )


def _duty(line: LineResult) -> Iterator[KeyFigure]:
    if line.is_gas:
        yield from _of_gas(line)
        return
    for use in worst_case.uses_of(line):
        if not use.delivers:
            note = Message(f"summary.duty.{use.duty if use.pumps else 'stands-still'}", flow=use.flow)
            figure = _figure(line, "flow", Worst(0.0, use), "m3/h", note)
            yield figure._replace(value=None) if use.flow else figure
            break
    else:
        yield from _flow(line)
    outlet = worst_case.outlet_pressure(line)
    if line.pumps:
        yield from _pump_pressures(line)
    elif line.target and not isinstance(line, NetworkResult):
        yield from _without_pump(line)
    elif not outlet and (uses := worst_case.running_uses(line)):
        fastest = max((Worst(pipe.velocity, use) for use in uses for pipe in use.pipes), key=_value)
        yield _figure(line, "velocity", fastest, "m/s")
    if outlet:
        yield _at_outlet(line, outlet)


def _value(worst: Worst) -> float:
    return worst.value


def _of_gas(line: LineResult) -> Iterator[KeyFigure]:
    unit, use = pressure_unit(line), max(worst_case.uses_of(line), key=lambda use: use.loss)
    yield _figure(line, "flow", Worst(use.flow, use), "m3/h", Message("summary.at-inlet"))
    yield _figure(line, "loss", Worst(use.loss, use), unit)
    if line.given.gives("inlet_pressure"):
        use = min(worst_case.uses_of(line), key=lambda use: use.outlet_pressure)
        yield _figure(line, "outlet-pressure", Worst(use.outlet_pressure, use), unit)
    else:
        use = max(worst_case.uses_of(line), key=lambda use: use.inlet_pressure)
        yield _figure(line, "inlet-pressure", Worst(use.inlet_pressure, use), unit)


def _flow(line: LineResult) -> Iterator[KeyFigure]:
    if not (least := worst_case.least_flow(line)):
        return
    flows = filter(None, map(worst_case.least_flow, worst_case.running_uses(line)))
    varies = any(flow.value > 1.005 * least.value for flow in flows)
    missed = next((use for use in worst_case.running_uses(line) if not worst_case.is_reached(use)), None)
    if missed:
        yield _figure(line, "flow", Worst(missed.flow, missed), "m3/h", Message("summary.not-reached"))
    else:
        # A flow that is the same in all situations needs none named.
        yield _figure(line if varies else least.use, "lowest-flow" if varies else "flow", least, "m3/h")


def _pump_pressures(line: LineResult) -> Iterator[KeyFigure]:
    """No gauge shows their sum. Of many pumps, the one that adds most is told."""
    numbers = range(1, len(line.pumps) + 1)
    found = [(number, worst) for number in numbers if (worst := worst_case.pump_pressure(line, number))]
    if found[_MOST_DRIVES:]:
        found = [max(found, key=lambda pump: pump[1].value)]
    for number, worst in found:
        is_needed = worst_case.opens_relief(worst.use)
        label = Message("label.pressure-needed" if is_needed else "label.pump-pressure")
        if line.pumps[1:]:
            label = Message("label.of-pump", label=label, number=number)
        yield _figure(line, label, worst, pressure_unit(line))


def _without_pump(line: LineResult) -> Iterator[KeyFigure]:
    if not (needed := worst_case.pressure_needed(line)):
        return
    unit, use = pressure_unit(line), needed.use
    duty = next((check for check in use.checks if check.id == "pump-duty" and check.status == "fail"), None)
    if duty and duty.value is not None:
        yield _figure(line, "pressure-short", needed._replace(value=duty.value), unit)
    elif needed.value < 0:
        yield _figure(line, "spare-pressure", needed._replace(value=-needed.value), unit)
    else:
        yield _figure(line, "pressure-needed", needed, unit)
    # The finding of a line that falls short tells what it carries, with the margin.
    capacities = [
        Worst(use.capacity, use) for use in worst_case.running_uses(line) if use.capacity is not None
    ]
    least = min(capacities, key=_value, default=None)
    if least and not duty and (least.value or line.given.names_its_head):
        yield _figure(line, "capacity", least, "m3/h", Message("summary.without-pump"))


def _at_outlet(line: LineResult, outlet: Worst) -> KeyFigure:
    """A flow that cannot be drawn has no pressure to show."""
    place = Message("summary.at-node", node=outlet.node)
    if outlet.value < 0:
        short = outlet._replace(value=(outlet.limit or 0.0) - outlet.value, limit=None)
        return _figure(line, "pressure-short", short, "bar", place)
    if outlet.limit:
        place = Message("summary.node-needs", node=outlet.node, least=outlet.limit)
    return _figure(line, "lowest-at-outlet", outlet, "bar", place)


def _power(line: LineResult) -> Iterator[KeyFigure]:
    """Behind a relief valve that opens, the power that the full flow would take is never drawn."""
    uses = [use for use in worst_case.running_uses(line) if use.flow]
    if not uses or any(use.opens_relief for use in uses):
        return
    if line.energy and all(use.shaft_power is not None for use in uses):
        most = max((Worst(use.shaft_power or 0.0, use) for use in uses), key=_value)
        yield _figure(
            line, "shaft-power", most, "kW", Message("summary.energy", energy=most.value / most.use.flow)
        )
    elif line.given.checks and (line.pumps or (line.target and not line.given.names_its_head)):
        most = max((Worst(use.hydraulic_power or 0.0, use) for use in uses), key=_value)
        if most.value:
            unit = "kW" if most.value >= 100 else "W"
            yield _figure(line, "hydraulic-power", most, unit, Message("summary.before-efficiency"))


def _costs(line: LineResult) -> Iterator[KeyFigure]:
    if not (energy := line.energy):
        return
    if not any(use.opens_relief for use in worst_case.uses_of(line)):
        yield from _running_costs(line, energy)
    yield from _added_water(line)
    if energy.purchase_cost is not None:
        unpriced = sum(part.price is None for part in line.parts)
        note = Message("summary.unpriced", count=unpriced) if unpriced else Message("summary.without-vat")
        yield KeyFigure(Message("label.purchase-cost"), energy.purchase_cost, "EUR", ".0", note)


def _running_costs(line: LineResult, energy: Energy) -> Iterator[KeyFigure]:
    if energy.fuel:
        yield KeyFigure(Message("label.fuel"), energy.fuel, "l", ".0", Message("summary.co2", co2=energy.co2))
    elif energy.fuel_rate:
        yield KeyFigure(Message("label.fuel"), energy.fuel_rate, "l/h", 2)
    if energy.cost is not None and (time := worst_case.running_time(line)):
        note = Message("summary.for-volume", volume=energy.volume, time=duration(time))
        yield KeyFigure(Message("label.cost"), energy.cost, "EUR", ".0" if energy.cost >= 20 else ".2", note)
    else:
        yield from _time(line)


def _time(line: LineResult) -> Iterator[KeyFigure]:
    if line.energy and (time := worst_case.running_time(line)) and not worst_case.opens_relief(line):
        note = Message("summary.of-volume", volume=line.energy.volume)
        yield KeyFigure(Message("label.running-time"), time, time_unit(time), 2, note)


def _added_water(line: LineResult) -> Iterator[KeyFigure]:
    if (energy := line.energy) and energy.added_water:
        note = Message("summary.of-slurry", volume=(energy.volume or 0.0) - energy.added_water)
        yield KeyFigure(Message("label.added-water"), energy.added_water, "m3", ".0", note)


def _drives(line: LineResult) -> Iterator[KeyFigure]:
    drives_pass = any(check.id == "drive-power" and check.status == "pass" for check in line.checks)
    for station in line.stations[:_MOST_DRIVES]:
        pump, drive = station.duty, station.given.drive
        # A drive that the case names and that passes may lack the reserve of one that is still to be bought.
        keeps_own_drive = drives_pass and 0 < (station.given.power or 0) < (pump.motor_power or 0)
        if pump.motor_power is not None and not keeps_own_drive:
            label = Message(f"label.to-have.{drive}", power=pump.motor_power)
            yield KeyFigure(
                Message("label.of-pump", label=label, number=station.number) if line.pumps[1:] else label,
                pump.motor_power,
                "kW",
                note=Message("summary.peak-power", peak=pump.peak_power),
            )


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
        yield KeyFigure(Message("label.widest-spacing-short"), drain.widest_spacing, "m", note=note)
    if drain.discharge is not None:
        fall = given.available_fall
        note = Message("summary.available-fall", fall=fall and rounded(fall, "cm"))
        # Rounded as its finding is, if it has one.
        head = drain.head and rounded(drain.head, "cm", fall if drain.head > (fall or 0.0) else None)
        yield KeyFigure(Message("label.head-needed"), head, "cm", note=note)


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
