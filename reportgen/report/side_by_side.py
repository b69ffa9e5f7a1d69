"""The tables of a line's situations and of its alternatives, for the dossier and the terminal alike."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from reportgen.language.wording import Wording
from reportgen.messages import Message, Phrase
from reportgen.report.network_tables import spare_pressure
from reportgen.report.shown_units import pressure_places, pressure_unit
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
    value: float | None = getattr(line.energy, name, None)
    return value


def _known(figures: Sequence[Figure]) -> list[Figure]:
    return [figure for figure in figures if any(value is not None for value in figure.values)]


def _duty(line: LineResult, lines: Sequence[LineResult]) -> list[Figure]:
    """Each pump has its own pressure."""

    def of(value: Callable[[LineResult], Any]) -> list[Any]:
        return [value(it) if it.delivers else None for it in lines]

    unit, count = pressure_unit(line), max(len(it.pumps) for it in lines)
    figures = [Figure(Message("label.flow"), "m3/h", 3, of(lambda it: it.flow))]
    if isinstance(line, NetworkResult) and any(isinstance(it, NetworkResult) and it.tightest for it in lines):
        lowest = of(
            lambda it: it.tightest.pressure if isinstance(it, NetworkResult) and it.tightest else None
        )
        spare = of(
            lambda it: spare_pressure(it.tightest) if isinstance(it, NetworkResult) and it.tightest else None
        )
        figures.append(Figure(Message("label.lowest-at-outlet"), unit, pressure_places(unit), lowest))
        figures.append(Figure(Message("label.spare-pressure"), unit, pressure_places(unit), spare))
    if count < 2 and not isinstance(line, NetworkResult):
        pressures = of(lambda it: it.required_pressure)
        return [*figures, Figure(Message("label.pressure"), unit, pressure_places(unit), pressures)]
    for at in range(count):
        label = Message("label.of-pump", label=Message("label.pressure"), number=at + 1)
        pressures = [it.pumps[at].pressure if it.delivers and it.pumps[at:] else None for it in lines]
        figures.append(Figure(label, unit, pressure_places(unit), pressures))
    return figures


def situations_table(line: LineResult) -> list[Figure]:
    def summed(name: str, label: str, unit: str, precision: str) -> Figure:
        values = [_energy(it, name) for it in line.situations]
        return Figure(Message(f"label.{label}"), unit, precision, values, _energy(line, name))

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
            summed("running_time", "hours", "h", ".1"),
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


def said_of_alternative(option: LineResult) -> list[Phrase]:
    """For one that is not worked out in the dossier: what it takes, and what is wrong with it."""
    pumps = [it.specification.description for it in option.pumps if it.specification]
    own = [it for it in option.conditions if it.code != "remark.condition.specified"]
    flagged = [it.finding for it in option.checks if it.is_flagged]
    return [*pumps, *own, *flagged, *option.warnings]
