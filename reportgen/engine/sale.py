"""Completes a design's parts to what is sold with it: its drives and the extras, with one purchase total."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from reportgen.advice.costs import extra_item, priced
from reportgen.case.extras import Extra
from reportgen.case.model import Case
from reportgen.engine.parts_list import added_up, on_prices, parts_of
from reportgen.hydraulics.components.item import Item, drive_item
from reportgen.language.wording import Wording
from reportgen.message_types import Hint
from reportgen.results.drain import DrainResult
from reportgen.results.line import Energy, LineResult
from reportgen.results.parts import Part, Quotation
from reportgen.results.worked import Worked


def as_sold(line: LineResult, is_alternative: bool, case: Case, words: Wording) -> LineResult:
    """Return the line with its drives and its own extras among its parts, less what an extra stands for."""
    if not line.given.checks:
        return line
    extras = (*line.given.extras, *case.extras)
    stand_ins: dict[Extra, str] = {}

    def is_an_extra(part: Part | Item, power: float = 0.0) -> bool:
        for extra in extras:
            if extra.stands_for(part.type) and (extra.power or power) >= 0.999 * power:
                stand_ins[extra] = part.type
                return True
        return False

    prices = case.origin.prices
    drives = [priced(item, prices) for item, power in _drives(line) if not is_an_extra(item, power)]
    parts = added_up([*(part for part in line.parts if not is_an_extra(part)), *parts_of(drives, words)])
    parts = added_up([*parts, *extra_parts(line.given.extras, [replace(line, parts=parts)], case, words)])
    hints = (Hint(f"remark.stands-for.{part}", item=extra.item) for extra, part in stand_ins.items())
    line = replace(
        line, parts=parts, remarks=(*line.remarks, *map(words.phrase, (*on_prices(drives), *hints)))
    )
    # Of several designs, none bears the extras that do not follow its own quantities.
    bears_all = case.has_one_design and (line.given.has_parts or is_alternative)
    shared = [extra for extra in case.extras if extra.per or bears_all]
    bill = added_up([*parts, *extra_parts(shared, [line], case, words)])
    situations = (_with_purchase(situation, situation.parts, case) for situation in line.situations)
    return _with_purchase(replace(line, situations=tuple(situations)), bill, case)


def _drives(line: LineResult) -> Iterator[tuple[Item, float]]:
    """Yield the motor or engine of each new pump with its power, which will do for all situations."""
    stations = {station.number: station for use in (*line.situations, line) for station in use.stations}
    for station in stations.values():
        pump = station.given
        if not pump.existing and pump.drive != "tractor":
            power = pump.power or station.duty.motor_power
            yield drive_item(pump.drive, power), power or 0.0


def extra_parts(
    extras: Iterable[Extra], subjects: Sequence[Worked], case: Case, words: Wording
) -> tuple[Part, ...]:
    """Return the extras as parts. One that goes `per` something which the subjects lack is left out."""
    counts: dict[str | None, float] = defaultdict(float)
    for subject in subjects:
        for part in subject.parts:
            counts[part.counts_as] += part.quantity
        if isinstance(subject, DrainResult) and subject.parts and subject.given.collector is not True:
            counts["drain"] += subject.count
    counts[None] = 1.0
    prices = case.origin.prices
    return parts_of(
        (extra_item(extra, counts[extra.per], prices) for extra in extras if counts[extra.per]), words
    )


def _with_purchase(line: LineResult, bill: tuple[Part, ...], case: Case) -> LineResult:
    quotation = Quotation.of(bill, case, with_discount=case.has_one_design)
    purchase = quotation.subtotal if quotation else None
    pipes = (part for part in bill if part.type == "pipe")
    longest = max(pipes, key=lambda pipe: pipe.quantity, default=None)
    # Without the price of the longest pipe, a total beside the running cost would mislead.
    if line.energy and purchase is not None and not (longest and longest.lacks_price):
        line = replace(line, energy=_over_the_years(line.energy, purchase, case.years))
    return replace(line, bill=bill, purchase=purchase)


def _over_the_years(energy: Energy, purchase: float, years: float) -> Energy:
    yearly = 0.0 if energy.is_free else energy.cost
    return replace(
        energy, purchase_cost=purchase, total_cost=None if yearly is None else purchase + years * yearly
    )
