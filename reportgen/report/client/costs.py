"""Words what the installation costs to buy and to run."""

from collections.abc import Iterator, Sequence

from reportgen.case.model import Case
from reportgen.messages import Message, joined
from reportgen.report.client.facts import Fact
from reportgen.report.worst_case import situations_of
from reportgen.results.line import Energy, LineResult
from reportgen.results.model import Results
from reportgen.results.worked import Part


def costs_of(results: Results) -> list[Fact]:
    lines = [line for line in results.pipework if line.given.checks]
    return [*_purchase(results), *_running(lines, results.case, bool(results.subjects[1:]))]


def _purchase(results: Results) -> Iterator[Fact]:
    if not (quotation := results.quotation):
        return
    code = "client.purchase" if quotation.vat is None else "client.purchase-with-vat"
    value = Message(code, subtotal=quotation.subtotal, total=quotation.total, rate=quotation.vat_rate)
    unpriced = list(
        dict.fromkeys(_named(part, results.parts) for part in results.parts if part.price is None)
    )
    left_out = [Message("client.left-out", parts=unpriced)] if unpriced else []
    if any(part.type.endswith("-pump") and part.price is not None for part in results.parts):
        left_out.append(Message("client.drive-not-listed"))
    yield Fact(Message("label.purchase-cost"), value, [Message("client.only-parts"), *left_out])


def _named(part: Part, parts: Sequence[Part]) -> Message | str:
    """Return the part's name, with its size only if another size of that part does have a price."""
    is_shared = any(other.item == part.item and other.price is not None for other in parts)
    return Message("name.sized", name=part.item, sizes=part.size) if is_shared and part.size else part.item


def _running(lines: Sequence[LineResult], case: Case, is_one_of_several: bool) -> Iterator[Fact]:
    for line in lines:
        if any(situation.opens_relief for situation in situations_of(line)):
            continue
        if not (energy := line.energy) or not line.pumps or not (consumption := _consumption(energy)):
            continue
        label = (
            Message("client.running-of", name=line.name) if is_one_of_several else Message("client.running")
        )
        if energy.cost is None or not energy.volume:
            yield Fact(label, joined(consumption))
            continue
        is_yearly = line.given.volume is not None and line.given.volume.unit.dimension == "yearly-volume"
        value = Message(
            "client.cost-a-year" if is_yearly else "client.cost-of-volume",
            cost=Message("client.euros" if energy.cost >= 20 else "name.euros", value=energy.cost),
            volume=energy.volume,
        )
        yield Fact(label, value, [*consumption, *_prices(line, energy, case)])


def _consumption(energy: Energy) -> list[Message]:
    if energy.fuel:
        return [Message("client.fuel", fuel=energy.fuel, volume=energy.volume, co2=energy.co2)]
    if energy.fuel_rate:
        return [Message("client.fuel-rate", rate=energy.fuel_rate)]
    return [Message("client.energy", energy=energy.specific_energy)] if energy.specific_energy else []


def _prices(line: LineResult, energy: Energy, case: Case) -> Iterator[Message]:
    if case.energy_price is not None and any(station.given.drive == "electric" for station in line.stations):
        yield Message("client.energy-price", price=case.energy_price)
    if case.diesel_price is not None and energy.fuel:
        yield Message("client.diesel-price", price=case.diesel_price)
