"""What differs between two revisions: in the inputs, the results and the verdicts."""

from collections import Counter
from collections.abc import Iterator
from functools import reduce
from typing import Any

from reportgen.engine.changed_inputs import Spot, changed_inputs, paired
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.reading.numbers import PLAIN
from reportgen.results.change import Change, Shown
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.network import NetworkResult
from reportgen.results.worked import Worked
from reportgen.units import UNITS, significant

# The path of each result that is compared, with its label and unit.
_OF_A_SUBJECT = {
    "recommended": ("recommended", ""),
    "flow": ("flow", "m3/h"),
    "required_pressure": ("pressure-needed", "bar"),
    "shaft_power": ("shaft-power", "kW"),
    "energy.running_time": ("running-time", "h"),
    "energy.fuel": ("fuel", "l"),
    "energy.cost": ("cost", "EUR"),
    "spacing": ("spacing", "m"),
    "count": ("drain-count", ""),
    "total_length": ("total-length", "m"),
    "required_bore": ("required-bore", "mm"),
    "capacity_lost": ("capacity-lost", "%"),
    "collector.designation": ("collector", ""),
}
_OF_A_PUMP = {
    "motor_power": ("motor-power", "kW"),
    "specification.max_pressure": ("highest-pump-pressure", "bar"),
}
_OF_THE_CASE = {"quotation.subtotal": ("subtotal", "EUR")}
_KINDS = ("input", "result", "verdict")


def changes_between(old: Results, new: Results) -> tuple[Change, ...]:
    found = [*changed_inputs(old.case, new.case, Wording(new.case.language))]
    for key in ("lines", "networks", "drains"):
        found += _of_subjects(key, old, new, Spot())
    prices = {(it.type, it.item, it.size): it.price for it in old.parts}
    found += _of_machines(old, new)
    for index, part in enumerate(new.parts):
        was = prices.get((part.type, part.item, part.size), part.price)
        found += _figure(
            Spot(f"parts[{index}].price", (part.item, part.size)), "price", "EUR", was, part.price
        )
    found += _figures(_OF_THE_CASE, old, new, Spot())
    found += _status(Spot("verdict"), Message("label.whole-design"), old.verdict, new.verdict)
    return tuple(sorted(found, key=lambda it: _KINDS.index(it.kind)))


def _of_machines(old: Results, new: Results) -> Iterator[Change]:
    """A pump that the program put in, or an extra, shows in no input."""
    counts = [Counter[str]() for _ in (old, new)]
    for count, results in zip(counts, (old, new), strict=True):
        for part in (it for it in results.parts if it.type.endswith(("pump", "extra"))):
            count[part.item] += round(part.quantity)
    for item in counts[0] | counts[1]:
        yield from _figure(Spot("parts", (item,)), "quantity", "", counts[0][item], counts[1][item])


def _of_subjects(key: str, old: Any, new: Any, spot: Spot) -> Iterator[Change]:
    for index, before, after in paired(
        *([_Named(it) for it in getattr(each, key, ())] for each in (old, new))
    ):
        if before and after:
            yield from _of_subject(
                before.subject, after.subject, spot.at(f"{key}[{index}]", after.name), not spot.path
            )


class _Named:
    """Pairs as its line does, without comparing all of its results."""

    def __init__(self, subject: Worked) -> None:
        self.subject, self.name = subject, subject.name


def _of_subject(old: Worked, new: Worked, spot: Spot, in_full: bool) -> Iterator[Change]:
    """A situation or an alternative has only its main figures and its verdict compared."""
    figures = {
        key: it for key, it in _OF_A_SUBJECT.items() if in_full or key in ("flow", "required_pressure")
    }
    yield from _figures(figures, old, new, spot)
    yield from _status(spot.at("verdict"), Message("label.outcome"), old.verdict, new.verdict)
    if not in_full:
        return
    was, now = ({it.id: it for it in each.checks} for each in (old, new))
    for id, check in (was | now).items():
        statuses = [each[id].status if id in each else None for each in (was, now)]
        if set(statuses) != {"pass", None}:
            yield from _status(spot.at(f"checks[{id}].status"), check.title, *statuses)
    if isinstance(old, LineResult) and isinstance(new, LineResult):
        yield from _of_links(old, new, spot) if old.choices or new.choices else ()
        for index, (before, after) in enumerate(zip(old.pipes, new.pipes, strict=False)):
            if (
                len(old.pipes) == len(new.pipes)
                and not isinstance(new, NetworkResult)
                and (old.choices or new.choices)
            ):
                here = spot.at(
                    f"pipes[{index}].designation",
                    after.given.name or Message("name.pipe-number", number=after.number),
                )
                yield from _figure(here, "size-and-class", "", before.designation, after.designation)
        for index, (first, second) in enumerate(zip(old.stations, new.stations, strict=False)):
            yield from _figures(_OF_A_PUMP, first.duty, second.duty, spot.at(f"pumps[{index}]", second.label))
        for key in ("alternatives", "situations"):
            yield from _of_subjects(key, old, new, spot)


def _of_links(old: LineResult, new: LineResult, spot: Spot) -> Iterator[Change]:
    """The pipes that were chosen for them."""
    if not isinstance(old, NetworkResult) or not isinstance(new, NetworkResult):
        return
    earlier = {it.name.casefold(): it.pipes for it in old.links}
    for index, link in enumerate(new.links):
        for at, (before, after) in enumerate(
            zip(earlier.get(link.name.casefold(), ()), link.pipes, strict=False)
        ):
            here = spot.at(f"links[{index}].pipes[{at}].designation", Message("name.link", name=link.name))
            yield from _figure(here, "size-and-class", "", before.designation, after.designation)


def _figures(paths: dict[str, tuple[str, str]], old: Any, new: Any, spot: Spot) -> Iterator[Change]:
    for path, (label, unit) in paths.items():
        values = (
            reduce(lambda it, name: getattr(it, name, None), path.split("."), each) for each in (old, new)
        )
        yield from _figure(spot.at(path), label, unit, *values)


def _figure(spot: Spot, label: str, unit: str, before: Any, after: Any) -> Iterator[Change]:
    """A figure has changed if it prints otherwise."""

    def shown(value: Any) -> Shown | None:
        if value is None or isinstance(value, str):
            return value
        if unit == "EUR":
            return Message("name.euros", value=round(value, 2))
        in_unit = UNITS[unit] if unit else PLAIN
        digits = 5 if label in ("drain-count", "total-length", "quantity") else 3
        return Message(
            "name.amount",
            value=in_unit.to_si(significant(round(in_unit.from_si(value), 4), digits)),
            unit=unit,
        )

    if shown(before) != shown(after):
        yield Change(
            kind="result",
            field=spot.path,
            before=before,
            after=after,
            where=spot.names,
            label=Message(f"label.{label}"),
            shown=(shown(before), shown(after)),
        )


def _status(spot: Spot, label: Message, before: str | None, after: str | None) -> Iterator[Change]:
    if before != after:
        was, now = (Message(f"label.status.{it}") if it else None for it in (before, after))
        yield Change(
            kind="verdict",
            field=spot.path,
            before=before,
            after=after,
            where=spot.names,
            label=label,
            shown=(was, now),
        )
