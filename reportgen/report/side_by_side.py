"""The tables of a line's situations and of its alternatives, for the dossier and the terminal alike."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from reportgen.language.wording import Wording
from reportgen.messages import Message, Phrase
from reportgen.report import worst_case
from reportgen.report.rounding import time_unit
from reportgen.report.shown_units import pressure_unit
from reportgen.report.worst_case import Worst
from reportgen.results.line import LineResult
from reportgen.results.network import NetworkResult


class Figure(NamedTuple):
    """One value for each situation or alternative. A situation's `total` is for all of them."""

    label: Message
    unit: str
    precision: int | str
    values: list[Any]
    total: float | None = None

    def said(self, value: object, words: Wording) -> str:
        return (
            words.quantity(value, self.unit, self.precision) if isinstance(value, float) else words.say(value)
        )


def _energy(line: LineResult, name: str) -> float | None:
    """A flow that opens the relief valve does not come about, and neither does its cost."""
    value: float | None = getattr(line.energy, name, None)
    return None if name not in ("volume", "purchase_cost") and line.opens_relief else value


def _known(figures: Sequence[Figure]) -> list[Figure]:
    return [figure for figure in figures if any(value is not None for value in figure.values)]


def _column(label: str, unit: str, found: Sequence[Worst | None], says_margin: bool = True) -> Figure:
    """Rounded as the key figures are, so that a quantity has one value."""
    values = [worst.shown(unit) if worst else None for worst in found]
    head = Message(f"label.{label}")
    has_margin = says_margin and any(worst and worst.why for worst in found)
    return Figure(Message("label.with-margin", label=head) if has_margin else head, unit, 3, values)


def _duty(line: LineResult, lines: Sequence[LineResult]) -> list[Figure]:
    """Each pump has its own pressure."""
    unit, count = pressure_unit(line), max(len(each.pumps) for each in lines)
    figures = [
        _column("flow", "m3/h", list(map(worst_case.least_flow, lines))),
        _column("lowest-at-outlet", unit, list(map(worst_case.outlet_pressure, lines)), says_margin=False),
    ]
    label = "pressure-needed" if any(map(worst_case.opens_relief, lines)) else "pressure"
    if count < 2 and not isinstance(line, NetworkResult):
        pressures = [
            worst_case.pump_pressure(each, 1) if each.pumps else worst_case.pressure_needed(each)
            for each in lines
        ]
        return [*figures, _column(label, unit, pressures)]
    for number in range(1, count + 1):
        figure = _column(label, unit, [worst_case.pump_pressure(each, number) for each in lines])
        figures.append(figure._replace(label=Message("label.of-pump", label=figure.label, number=number)))
    return figures


def situations_table(line: LineResult) -> list[Figure]:
    def summed(name: str, label: str, unit: str, precision: str) -> Figure:
        values = [_energy(it, name) for it in line.situations]
        return Figure(Message(f"label.{label}"), unit, precision, values, _energy(line, name))

    time, *times = map(worst_case.running_time, (line, *line.situations))
    return _known(
        [
            Figure(
                Message("label.length"),
                "m",
                ".0",
                [None if isinstance(it, NetworkResult) else it.length for it in line.situations],
            ),
            *_duty(line, line.situations),
            summed("volume", "pumped", "m3", ".0"),
            Figure(Message("label.hours"), time_unit(time or 0.0), 2, times, time),
            summed("fuel", "fuel", "l", ".0"),
            summed("cost", "running-cost", "EUR", ".0"),
        ]
    )


def alternatives_table(line: LineResult, years: float) -> list[Figure]:
    options = line.alternatives

    def of_energy(name: str, label: Message, unit: str, precision: int | str = ".0") -> Figure:
        return Figure(label, unit, precision, [_energy(it, name) for it in options])

    pipes = [list(dict.fromkeys(pipe.designation for pipe in it.pipes)) for it in options]
    drives = [[pump.motor_power for pump in it.pumps] for it in options]
    unpriced = [
        sum(part.price is None for part in it.parts) if _energy(it, "purchase_cost") is not None else 0
        for it in options
    ]
    return _known(
        [
            Figure(Message("label.size-and-class"), "", 0, pipes),
            *_duty(line, options),
            Figure(
                Message("label.motor-power"),
                "kW",
                3,
                [sum(filter(None, it)) if it and all(it) else None for it in drives],
            ),
            of_energy("purchase_cost", Message("label.purchase-cost"), "EUR"),
            Figure(Message("label.unpriced"), "", 0, [it or None for it in unpriced]),
            of_energy("fuel", Message("label.fuel-a-year"), "l"),
            of_energy("cost", Message("label.cost-a-year"), "EUR"),
            of_energy("total_cost", Message("label.cost-over-years", years=years), "EUR"),
            of_energy("payback", Message("label.payback"), "year", 2),
        ]
    )


def flagged_in(situation: LineResult, line: LineResult) -> list[Message]:
    """The checks that warn or fail in it, unless they are the same in all situations."""

    def titles(use: LineResult) -> list[Message]:
        return [check.title for check in use.checks if check.is_flagged]

    return [] if all(titles(it) == titles(situation) for it in line.situations) else titles(situation)


def on_outlet_pressure(situation: LineResult) -> Message | None:
    """In the table of situations it is the expected one, unless this says otherwise."""
    outlet = worst_case.outlet_pressure(situation)
    return Message("text.outlet-short", node=outlet.node, why=outlet.why) if outlet and outlet.why else None


def said_of_alternative(option: LineResult) -> list[Phrase]:
    """For one that is not worked out in the dossier: what it takes, and what is wrong with it."""
    pumps = [it.specification.description for it in option.pumps if it.specification]
    own = [it for it in option.conditions if it.code != "remark.condition.specified"]
    flagged = [it.finding for it in option.checks if it.is_flagged]
    return [*pumps, *own, *flagged, *option.warnings]
